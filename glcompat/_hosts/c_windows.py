"""What a redirected library gets for each import: our GL, our contexts, and a flush before swaps and switches."""

from __future__ import annotations

import functools
from collections.abc import Callable
from ctypes import addressof, c_void_p
from typing import Any

from glcompat._bindings.c import addresses, reporting, signatures, survey, threads
from glcompat._context import current
from glcompat._errors import Fault
from glcompat._hosts import c_toolkits, own_contexts, own_egl, own_glx, own_osmesa
from glcompat._hosts.hooks import frame_ended
from glcompat._patching.import_tables import library_with

_SWITCHES = {
    "glXMakeCurrent": "iPPP",
    "glXMakeContextCurrent": "iPPPP",
    "eglMakeCurrent": "IPPPP",
    "eglReleaseThread": "I",
    "OSMesaMakeCurrent": "BPPIii",
    "glfwMakeContextCurrent": "vP",
    "SDL_GL_MakeCurrent": "iPP",
    "glutSetWindow": "vi",
}
_SWAPS = {
    "glXSwapBuffers": "vPP",
    "eglSwapBuffers": "IPP",
    "glfwSwapBuffers": "vP",
    "SDL_GL_SwapWindow": "iP",
    "glutSwapBuffers": "v",
}
_DESTROYERS = {"glXDestroyContext": "vPP", "eglDestroyContext": "IPP", "OSMesaDestroyContext": "vP"}
_FLUSHING = _SWITCHES | _SWAPS | _DESTROYERS
_CREATORS = own_glx.CREATORS | own_egl.CREATORS | own_osmesa.CREATORS
_NEXT = c_void_p(-1).value

on_look_up: set[Callable[[str], object]] = set()
"""Told each name that a redirected library finds with dlsym."""


def replacement(name: str, real_address: Callable[[str], int | None]) -> int | None:
    """None for an import that stays as it is."""
    if name.startswith(survey.EPOXY):
        variable = real_address(name)
        ours = replacement(
            name.removeprefix(survey.EPOXY), lambda _: variable and c_void_p.from_address(variable).value
        )
        return ours and addressof(_variable(ours))
    if name == "dlsym":
        real = real_address(name)
        return real and _symbol_finder(real, real_address)
    if name in survey.RESOLVERS:
        real = real_address(name)
        return real and _resolver(real)
    if name in _CREATORS:
        real = real_address(name)
        return real and _creating(name, real)
    if name in c_toolkits.HOOKS:
        real = real_address(name)
        return real and c_toolkits.in_place_of(name, real)
    if name in _FLUSHING:
        real = real_address(name)
        return real and _flushing(name, real)
    return addresses.address_of(name)


@functools.cache
def _variable(function: int) -> c_void_p:
    """In the place of libepoxy's own, which GTK draws through too."""
    return c_void_p(function)


@functools.cache
def _resolver(real: int) -> int:
    resolve = signatures.prototype("Ps")(real)

    def call(name: bytes | None) -> int | None:
        theirs = resolve(name) if name else None
        return replacement((name or b"").decode(errors="replace"), lambda _: theirs) or theirs

    return addresses.callback("Ps", call)


def _symbol_finder(real: int, in_callers_scope: Callable[[str], int | None]) -> int:
    find = signatures.prototype("PPs")(real)

    def call(library: int | None, symbol: bytes) -> int | None:
        name, theirs = symbol.decode(errors="replace"), find(library, symbol)
        if not theirs and library in (None, _NEXT):  # these depend on who asks, and dlsym sees ctypes asking
            theirs = in_callers_scope(name)
        if not theirs or name == "dlsym":
            return theirs or find(library, symbol)  # again, for dlerror
        for listener in on_look_up:
            listener(name)
        return replacement(name, lambda _: theirs) or theirs

    return addresses.callback("PPs", call)


@functools.cache
def _creating(name: str, real: int) -> int:
    codes, ours = _CREATORS[name]
    if name not in own_glx.CREATORS:  # a process may have several of these libraries
        ours = functools.partial(ours, library_with(real))
    function = signatures.prototype(codes)(real)
    return addresses.callback(codes, lambda *arguments: ours(*arguments) or function(*arguments))


@functools.cache
def _flushing(name: str, real: int) -> int:
    codes = _FLUSHING[name]
    function = signatures.prototype(codes)(real)

    def call(*arguments: Any) -> Any:
        try:
            _finish_drawing(ends_frame=name in _SWAPS)
            if name in _DESTROYERS:
                own_contexts.forget(arguments[-1])
        except SystemExit:
            pass  # a headless run has its frames. This cannot pass through C, so the next frame or a timer ends it
        except Exception as error:
            reporting.warn(f"the drawing before {name}, called from C, failed: {error!r}")
        if name in _SWITCHES:
            threads.let_go()
        return function(*arguments)

    return addresses.callback(codes, call)


def _finish_drawing(ends_frame: bool) -> None:
    if (gl := current.thread.gl) is not None:
        try:
            gl.pause()
        except Fault as fault:
            gl.note(fault.code)
    if ends_frame:
        frame_ended()
        own_contexts.note_swap()
