"""GL 1.x calls that the driver still has. It hears of them at once; what is pending keeps the state that it had."""

from __future__ import annotations

from typing import Any

from OpenGL import GL

from glcompat._api import accumulation
from glcompat._api.commands import FORWARDED, command, declare
from glcompat._api.kinds import BOOLEAN, DOUBLE, ENUM, FLOAT, INT, UINT, Scalar
from glcompat._api.values import as_enum, clamp
from glcompat._context.context import Context
from glcompat._driver import settings
from glcompat._driver.settings import Setting
from glcompat._errors import INVALID_VALUE, require
from glcompat._state.materials import FACES
from glcompat._state.variables import PIXEL_STORE

_DRIVER_BUFFERS = GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT | GL.GL_STENCIL_BUFFER_BIT
_CPU_ONLY_STORE = (GL.GL_PACK_LSB_FIRST, GL.GL_UNPACK_LSB_FIRST, GL.GL_PACK_SWAP_BYTES, GL.GL_UNPACK_SWAP_BYTES)
_DESKTOP_ONLY_STORE = (GL.GL_PACK_IMAGE_HEIGHT, GL.GL_PACK_SKIP_IMAGES)


def _forward(name: str, setting: Setting, *kinds: Scalar, repeats: int = 1, keyword: str = "mode") -> None:
    """A call whose arguments, that many times over, are a setting's value."""

    def of_number(gl: Context, value: int) -> None:
        gl.forward(setting, value)

    def of_numbers(gl: Context, *arguments: Any) -> None:
        gl.forward(setting, arguments * repeats)

    of_number.__code__ = of_number.__code__.replace(co_varnames=("gl", keyword))
    FORWARDED.add(name)
    declare(name, of_number if isinstance(setting, settings.Number) else of_numbers, *kinds)


def _forward_by_face(name: str, front_and_back: tuple[Setting, ...], *kinds: Scalar) -> None:
    def separate(gl: Context, face: int, *arguments: int) -> None:
        require(face in FACES)
        for side in FACES[face]:
            gl.forward(front_and_back[side], arguments)

    FORWARDED.update((name, f"{name}Separate"))
    declare(name, lambda gl, *arguments: separate(gl, GL.GL_FRONT_AND_BACK, *arguments), *kinds)
    declare(f"{name}Separate", separate, ENUM, *kinds)


_forward("glBlendColor", settings.BLEND_COLOR, FLOAT, FLOAT, FLOAT, FLOAT)
_forward("glBlendEquation", settings.BLEND_EQUATION, ENUM, repeats=2)
_forward("glBlendEquationSeparate", settings.BLEND_EQUATION, ENUM, ENUM)
_forward("glBlendFunc", settings.BLEND_FUNC, ENUM, ENUM, repeats=2)
_forward("glBlendFuncSeparate", settings.BLEND_FUNC, ENUM, ENUM, ENUM, ENUM)
_forward("glClearColor", settings.CLEAR_COLOR, FLOAT, FLOAT, FLOAT, FLOAT)
_forward("glClearStencil", settings.CLEAR_STENCIL, INT, keyword="s")
_forward("glColorMask", settings.COLOR_MASK, BOOLEAN, BOOLEAN, BOOLEAN, BOOLEAN)
_forward("glCullFace", settings.CULL_FACE_MODE, ENUM)
_forward("glDepthFunc", settings.DEPTH_FUNC, ENUM, keyword="func")
_forward("glDepthMask", settings.DEPTH_MASK, BOOLEAN, keyword="flag")
_forward("glFrontFace", settings.FRONT_FACE, ENUM)
_forward("glPolygonOffset", settings.POLYGON_OFFSET, FLOAT, FLOAT)
_forward("glSampleCoverage", settings.SAMPLE_COVERAGE, FLOAT, BOOLEAN)
_forward("glScissor", settings.SCISSOR, INT, INT, INT, INT)
_forward_by_face("glStencilFunc", settings.STENCIL_FUNC, ENUM, INT, UINT)
_forward_by_face("glStencilMask", settings.STENCIL_MASK, UINT)
_forward_by_face("glStencilOp", settings.STENCIL_OP, ENUM, ENUM, ENUM)
FORWARDED.update(("glFinish", "glFlush", "glViewport"))


@command(INT, INT, INT, INT)
def glViewport(gl: Context, x: int, y: int, width: int, height: int) -> None:
    widest, highest = gl.driver.largest_viewport
    gl.forward(settings.VIEWPORT, (x, y, min(width, widest), min(height, highest)))


@command(listed=False)
def glFlush(gl: Context) -> None:
    gl.flush()
    gl.driver.glFlush()
    gl.driver.check()


@command(listed=False)
def glFinish(gl: Context) -> None:
    gl.flush()
    gl.driver.glFinish()
    gl.driver.check()


@command(UINT)
def glClear(gl: Context, mask: int) -> None:
    require(not mask & ~(_DRIVER_BUFFERS | GL.GL_ACCUM_BUFFER_BIT), INVALID_VALUE)
    if gl.sink is None:
        gl.clear(mask & _DRIVER_BUFFERS)
        if mask & GL.GL_ACCUM_BUFFER_BIT:
            accumulation.clear(gl)


@command(DOUBLE)
def glClearDepth(gl: Context, depth: float) -> None:
    gl.forward(settings.CLEAR_DEPTH, (clamp(depth),))


@command(DOUBLE, DOUBLE)
def glDepthRange(gl: Context, near: float, far: float) -> None:
    gl.forward(settings.DEPTH_RANGE, (FLOAT.cast(clamp(near)), FLOAT.cast(clamp(far))))


@command(ENUM, INT, listed=False)
def glPixelStorei(gl: Context, pname: int, param: int) -> None:
    require(pname in PIXEL_STORE)
    if pname in _CPU_ONLY_STORE:
        gl.state[pname] = param != 0
        return
    is_alignment = pname in (GL.GL_PACK_ALIGNMENT, GL.GL_UNPACK_ALIGNMENT)
    require(param in (1, 2, 4, 8) if is_alignment else param >= 0, INVALID_VALUE)
    gl.state[pname] = param
    if gl.driver.has.desktop_pixel_store or pname not in _DESKTOP_ONLY_STORE:
        gl.driver.glPixelStorei(pname, param)


@command(ENUM, FLOAT, listed=False)
def glPixelStoref(gl: Context, pname: int, param: float) -> None:
    glPixelStorei(gl, pname, as_enum(param + 0.5 if param > 0 else param - 0.5))
