"""The Tk hosts: pyopengltk's frame, and `OpenGL.Tk`, which PyOpenGL 3 builds on Togl and 4 on a frame of its own."""

from __future__ import annotations

import copy
import ctypes
import sys
from types import ModuleType
from typing import Any

from glcompat._context import session
from glcompat._hosts import glx, own_contexts, togl
from glcompat._hosts.hooks import Function, address, around, end_frame_before, flush_before, frame_ended
from glcompat._hosts.request import CORE_VERSION, ES_VERSION, Request, requests, warn_refused
from glcompat._patching.imports import when_imported

_ES_PROFILE = "es"  # PyOpenGL's ContextAttributes has no such profile, so only our hook reads it


def hook_pyopengltk(pyopengltk: ModuleType) -> None:
    frame = getattr(pyopengltk, "OpenGLFrame", None)  # it has none on macOS
    around(frame, "__init__", _create_frame)
    around(frame, "tkCreateContext", _create_frame_context)
    flush_before(frame, "tkMakeCurrent")
    around(frame, "tkSwapBuffers", _swap)


def _swap(original: Function, frame: Any) -> None:
    if frame.winfo_ismapped():
        frame_ended()
    else:
        session.flush()
    original(frame)


def _create_frame(original: Function, /, *args: Any, **kwargs: Any) -> None:
    original(*args, **kwargs)
    glx.require_driver("pyopengltk")  # later, in Tk's callbacks, errors are only printed


@own_contexts.standing_aside()
def _create_frame_context(original: Function, frame: Any) -> None:
    """Let pyopengltk choose the buffers, and answer its one call for a context ourselves."""
    session.flush()
    binding = getattr(sys.modules.get("pyopengltk.linux"), "GLX", None)
    context = None
    if binding is None:
        original(frame)
    else:
        create_legacy = binding.glXCreateNewContext

        def create(display: Any, config: Any, *rest: Any) -> Any:
            nonlocal context
            context = glx.create(address(display), address(config), frame.winfo_id())
            return ctypes.cast(context.handle, binding.GLXContext) if context else create_legacy(display, config, *rest)

        binding.glXCreateNewContext = create
        try:
            original(frame)
        finally:
            binding.glXCreateNewContext = create_legacy
    if context:
        togl.destroy_with(frame, context, session.host_context())
    else:
        warn_refused("pyopengltk")


def hook_pyopengl(tk: ModuleType) -> None:
    for name in ("RawOpengl", "Opengl"):
        togl.batch_redrawing(getattr(tk, name, None))
    if hasattr(tk, "GLFrame"):
        around(sys.modules["OpenGL.Tk.widget"], "createContext", _create_context)
        flush_before(tk.GLFrame, "makeCurrent")
        end_frame_before(tk.GLFrame, "swapBuffers")
        around(tk.GLFrame, "destroyContext", _destroy_context)
        when_imported("OpenGL.Tk.glx", lambda module: around(module, "contextAttributes", _glx_attributes))


@own_contexts.standing_aside()
def _create_context(original: Function, frame: Any, attributes: Any) -> Any:
    from OpenGL.Tk import TkContextError, windowingSystem

    session.flush()
    for request in requests(attributes.version or CORE_VERSION):
        if request.es and windowingSystem(frame) != "x11":
            continue
        modern = copy.copy(attributes)
        modern.profile, modern.version = _ES_PROFILE if request.es else "core", request.version
        modern.forwardCompatible |= sys.platform == "darwin"
        try:
            context = original(frame, modern)
        except TkContextError:
            continue
        if context.makeCurrent():
            frame._glcompat_token = session.host_context()
        return context
    context = original(frame, attributes)
    warn_refused("OpenGL.Tk")
    return context


def _glx_attributes(original: Function, attributes: Any) -> list[int]:
    if attributes.profile != _ES_PROFILE:
        return original(attributes)
    return glx.attribute_list(glx.context_attributes(Request(True, ES_VERSION)))


def _destroy_context(original: Function, frame: Any) -> None:
    session.flush()
    session.forget(vars(frame).pop("_glcompat_token", None))
    original(frame)
