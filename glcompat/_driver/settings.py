"""The driver's own state, as settings that can each be read and set on their own.

That one form serves for borrowing state, for rewinding it to what a recorded draw saw, and for the attribute stack.
"""

from __future__ import annotations

import functools
from array import array
from collections.abc import Callable, Sequence
from typing import Any

from OpenGL import GL

from glcompat._driver.functions import Driver

OWN_UNITS = range(31, 26, -1)
"""The texture units of our samplers: the highest that every driver has, far above those that programs use."""
SCRATCH_UNIT = 26


class Setting:
    """Compared by identity, so each is made once."""

    groups = 0
    """The glPushAttrib bits that save it."""
    needs: tuple[tuple[Setting, Any], ...] = ()
    """What must hold for it to be read or set, such as its texture unit being active."""
    may_fail = True
    bears_on_draws = True
    queries: Sequence[tuple[int, int, bool]] = ()
    """What glGet reads it by: each a name, a number of values, and whether those are floats."""

    def read(self, driver: Driver) -> Any:
        raise NotImplementedError

    def send(self, driver: Driver, value: Any) -> None:
        raise NotImplementedError

    def sender(self, driver: Driver, value: Any) -> Callable[[], object]:
        """For sending that value many times."""
        return functools.partial(self.send, driver, value)


class Capability(Setting):
    def __init__(self, name: int, groups: int = 0) -> None:
        self._name, self.groups, self.queries = int(name), groups, [(int(name), 1, False)]
        self.may_fail = not groups  # every driver has those that GL 2.1 saves

    def read(self, driver: Driver) -> bool:
        return driver.glIsEnabled(self._name) != 0

    def send(self, driver: Driver, value: bool) -> None:
        (driver.glEnable if value else driver.glDisable)(self._name)

    def sender(self, driver: Driver, value: bool) -> Callable[[], object]:
        return functools.partial(driver.glEnable if value else driver.glDisable, self._name)


class Number(Setting):
    """The integer that `query` reads, and that `function(*leading, value)` sets."""

    def __init__(self, function: str, query: int, *leading: int, groups: int = 0) -> None:
        self._function, self._query, self.groups = function, int(query), groups
        self._leading, self.queries = tuple(map(int, leading)), [(int(query), 1, False)]

    def read(self, driver: Driver) -> int:
        return driver.integer(self._query)

    def send(self, driver: Driver, value: int) -> None:
        if self._leading:
            getattr(driver, self._function)(self._leading[0], value)
        else:
            getattr(driver, self._function)(value)

    def sender(self, driver: Driver, value: int) -> Callable[[], object]:
        return functools.partial(getattr(driver, self._function), *self._leading, value)


class Numbers(Setting):
    """A function's arguments after `leading`, as a tuple. `queries` name them; `f` marks floats, and `*` a count."""

    def __init__(self, function: str, queries: str, *leading: int, groups: int = 0) -> None:
        self._function, self._leading, self.groups = function, leading, groups
        words = [(word[0] == "f", *word.removeprefix("f").partition("*")) for word in queries.split()]
        self.queries = [(int(getattr(GL, f"GL_{name}")), int(count or 1), real) for real, name, _, count in words]

    def read(self, driver: Driver) -> tuple:
        values: tuple = ()
        for query, count, is_float in self.queries:
            values += driver.floats(query, count) if is_float else driver.integers(query, count)
        return values

    def send(self, driver: Driver, value: tuple) -> None:
        getattr(driver, self._function)(*(self._leading + value))


class _Depths(Numbers):
    def send(self, driver: Driver, value: tuple) -> None:
        getattr(driver, self._function if driver.has.doubles else f"{self._function}f")(*value)


class _BlendEquation(Numbers):
    def send(self, driver: Driver, value: tuple) -> None:
        # Only the plain function takes KHR_blend_equation_advanced's modes.
        driver.glBlendEquation(value[0]) if value[0] == value[1] else super().send(driver, value)


class _TextureParameter(Setting):
    def __init__(self, target: int, texture: int, name: int) -> None:
        self._target, self._name = target, name
        unit = SCRATCH_UNIT
        self.needs = (texture_binding(unit, target), texture), (ACTIVE_TEXTURE, GL.GL_TEXTURE0 + unit)

    def read(self, driver: Driver) -> Any:
        if self._name in (GL.GL_TEXTURE_BASE_LEVEL, GL.GL_TEXTURE_MAX_LEVEL):  # a float would round these
            return driver.ask("glGetTexParameteriv", self._target, self._name)
        values = driver.ask_floats("glGetTexParameterfv", self._target, self._name)
        return values[:4] if self._name == GL.GL_TEXTURE_BORDER_COLOR else values[0]

    def send(self, driver: Driver, value: Any) -> None:
        send_texture_parameter(driver, self._target, self._name, value)


def send_texture_parameter(driver: Driver, target: int, name: int, value: Any) -> None:
    if isinstance(value, tuple):
        driver.glTexParameterfv(target, name, array("f", value).tobytes())
    else:
        (driver.glTexParameterf if isinstance(value, float) else driver.glTexParameteri)(target, name, value)


_COLOR, _DEPTH, _STENCIL = GL.GL_COLOR_BUFFER_BIT, GL.GL_DEPTH_BUFFER_BIT, GL.GL_STENCIL_BUFFER_BIT
_POLYGON, _MULTISAMPLE = GL.GL_POLYGON_BIT, GL.GL_MULTISAMPLE_BIT

CAPABILITIES = {
    name: Capability(name, groups | GL.GL_ENABLE_BIT)
    for groups, names in (
        (_COLOR, (GL.GL_BLEND, GL.GL_DITHER)),
        (_DEPTH, (GL.GL_DEPTH_TEST,)),
        (_STENCIL, (GL.GL_STENCIL_TEST,)),
        (_POLYGON, (GL.GL_CULL_FACE, GL.GL_POLYGON_OFFSET_FILL)),
        (GL.GL_SCISSOR_BIT, (GL.GL_SCISSOR_TEST,)),
        (_MULTISAMPLE, (GL.GL_SAMPLE_ALPHA_TO_COVERAGE, GL.GL_SAMPLE_COVERAGE)),
    )
    for name in names
}
"""Those that GL 2.1 has, and that are the driver's alone."""
_other_capability = functools.lru_cache(maxsize=256)(Capability)


def capability(name: int) -> Capability:
    return CAPABILITIES.get(name) or _other_capability(int(name))


BLEND_COLOR = Numbers("glBlendColor", "fBLEND_COLOR*4", groups=_COLOR)
BLEND_EQUATION = _BlendEquation("glBlendEquationSeparate", "BLEND_EQUATION_RGB BLEND_EQUATION_ALPHA", groups=_COLOR)
BLEND_FUNC = Numbers(
    "glBlendFuncSeparate", "BLEND_SRC_RGB BLEND_DST_RGB BLEND_SRC_ALPHA BLEND_DST_ALPHA", groups=_COLOR
)
CLEAR_COLOR = Numbers("glClearColor", "fCOLOR_CLEAR_VALUE*4", groups=_COLOR)
CLEAR_DEPTH = _Depths("glClearDepth", "fDEPTH_CLEAR_VALUE", groups=_DEPTH)
CLEAR_STENCIL = Number("glClearStencil", GL.GL_STENCIL_CLEAR_VALUE, groups=_STENCIL)
COLOR_MASK = Numbers("glColorMask", "COLOR_WRITEMASK*4", groups=_COLOR)
CULL_FACE_MODE = Number("glCullFace", GL.GL_CULL_FACE_MODE, groups=_POLYGON)
DEPTH_FUNC = Number("glDepthFunc", GL.GL_DEPTH_FUNC, groups=_DEPTH)
DEPTH_MASK = Number("glDepthMask", GL.GL_DEPTH_WRITEMASK, groups=_DEPTH)
DEPTH_RANGE = _Depths("glDepthRange", "fDEPTH_RANGE*2", groups=GL.GL_VIEWPORT_BIT)
FRONT_FACE = Number("glFrontFace", GL.GL_FRONT_FACE, groups=_POLYGON)
POLYGON_OFFSET = Numbers("glPolygonOffset", "fPOLYGON_OFFSET_FACTOR fPOLYGON_OFFSET_UNITS", groups=_POLYGON)
SAMPLE_COVERAGE = Numbers("glSampleCoverage", "fSAMPLE_COVERAGE_VALUE SAMPLE_COVERAGE_INVERT", groups=_MULTISAMPLE)
SCISSOR = Numbers("glScissor", "SCISSOR_BOX*4", groups=GL.GL_SCISSOR_BIT)
VIEWPORT = Numbers("glViewport", "VIEWPORT*4", groups=GL.GL_VIEWPORT_BIT)
ACTIVE_TEXTURE = Number("glActiveTexture", GL.GL_ACTIVE_TEXTURE, groups=GL.GL_TEXTURE_BIT)
CLEAR_VALUES = {_COLOR: CLEAR_COLOR, _DEPTH: CLEAR_DEPTH, _STENCIL: CLEAR_STENCIL}
for _setting in (ACTIVE_TEXTURE, *CLEAR_VALUES.values()):
    _setting.bears_on_draws = False


def _front_and_back(function: str, parts: str) -> tuple[Setting, ...]:
    return tuple(
        Numbers(function, " ".join(prefix + part for part in parts.split()), face, groups=_STENCIL)
        for face, prefix in ((GL.GL_FRONT, "STENCIL_"), (GL.GL_BACK, "STENCIL_BACK_"))
    )


STENCIL_FUNC = _front_and_back("glStencilFuncSeparate", "FUNC REF VALUE_MASK")
STENCIL_OP = _front_and_back("glStencilOpSeparate", "FAIL PASS_DEPTH_FAIL PASS_DEPTH_PASS")
STENCIL_MASK = _front_and_back("glStencilMaskSeparate", "WRITEMASK")

SAVED_BY_GROUPS: tuple[Setting, ...] = (
    *CAPABILITIES.values(),
    *(BLEND_COLOR, BLEND_EQUATION, BLEND_FUNC, CLEAR_COLOR, CLEAR_DEPTH, CLEAR_STENCIL, COLOR_MASK, CULL_FACE_MODE),
    *(DEPTH_FUNC, DEPTH_MASK, DEPTH_RANGE, FRONT_FACE, POLYGON_OFFSET, SAMPLE_COVERAGE, SCISSOR, VIEWPORT),
    *(ACTIVE_TEXTURE, *STENCIL_FUNC, *STENCIL_OP, *STENCIL_MASK),
)

CULLING, OFFSETTING = CAPABILITIES[GL.GL_CULL_FACE], CAPABILITIES[GL.GL_POLYGON_OFFSET_FILL]
LOGIC_OP = Number("glLogicOp", GL.GL_LOGIC_OP_MODE)
PROVOKING_VERTEX = Number("glProvokingVertex", GL.GL_PROVOKING_VERTEX)
DRAW_BUFFER = Number("glDrawBuffer", GL.GL_DRAW_BUFFER0)
RESTART_INDEX = Number("glPrimitiveRestartIndex", GL.GL_PRIMITIVE_RESTART_INDEX)

PROGRAM = Number("glUseProgram", GL.GL_CURRENT_PROGRAM)
VERTEX_ARRAY = Number("glBindVertexArray", GL.GL_VERTEX_ARRAY_BINDING)
RENDERBUFFER = Number("glBindRenderbuffer", GL.GL_RENDERBUFFER_BINDING, GL.GL_RENDERBUFFER)
DRAW_FRAMEBUFFER = Number("glBindFramebuffer", GL.GL_DRAW_FRAMEBUFFER_BINDING, GL.GL_DRAW_FRAMEBUFFER)
READ_FRAMEBUFFER = Number("glBindFramebuffer", GL.GL_READ_FRAMEBUFFER_BINDING, GL.GL_READ_FRAMEBUFFER)
BUFFERS = {
    target: Number("glBindBuffer", query, target)
    for target, query in (
        (GL.GL_ARRAY_BUFFER, GL.GL_ARRAY_BUFFER_BINDING),
        (GL.GL_PIXEL_UNPACK_BUFFER, GL.GL_PIXEL_UNPACK_BUFFER_BINDING),
        (GL.GL_PIXEL_PACK_BUFFER, GL.GL_PIXEL_PACK_BUFFER_BINDING),
        (GL.GL_COPY_READ_BUFFER, GL.GL_COPY_READ_BUFFER),
    )
}

TEXTURE_TARGET_NAMES = (
    *("1D", "2D", "3D", "CUBE_MAP", "RECTANGLE", "1D_ARRAY", "2D_ARRAY", "CUBE_MAP_ARRAY"),
    *("BUFFER", "2D_MULTISAMPLE", "2D_MULTISAMPLE_ARRAY"),
)
TEXTURE_BINDINGS = {
    getattr(GL, f"GL_TEXTURE_{name}"): getattr(GL, f"GL_TEXTURE_BINDING_{name}") for name in TEXTURE_TARGET_NAMES
} | {0x8D65: 0x8D67}  # OES_EGL_image_external
"""The query for each target."""


def _on_unit(setting: Setting, unit: int) -> Setting:
    setting.needs = ((ACTIVE_TEXTURE, GL.GL_TEXTURE0 + unit),)
    return setting


@functools.cache
def texture_binding(unit: int, target: int) -> Setting:
    return _on_unit(Number("glBindTexture", TEXTURE_BINDINGS[target], target), unit)


@functools.cache
def sampler_binding(unit: int) -> Setting:
    return _on_unit(Number("glBindSampler", GL.GL_SAMPLER_BINDING, unit), unit)


@functools.cache
def pixel_store(name: int) -> Setting:
    return Number("glPixelStorei", name, name)


def texture_parameter(target: int, texture: int, name: int) -> Setting:
    """The caller keeps it, since it lasts no longer than the texture."""
    return _TextureParameter(target, texture, name)
