"""What glcompat knows of texture objects. The driver holds their images, and says which are bound."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from OpenGL import GL

from glcompat._driver.settings import OWN_UNITS, TEXTURE_TARGET_NAMES, Setting
from glcompat._state.texture_formats import Format

Derived = TypeVar("Derived")

_MOST_DERIVED = 256
CUBE_FACES = range(GL.GL_TEXTURE_CUBE_MAP_POSITIVE_X, GL.GL_TEXTURE_CUBE_MAP_NEGATIVE_Z + 1)
WRAPS = (GL.GL_TEXTURE_WRAP_S, GL.GL_TEXTURE_WRAP_T, GL.GL_TEXTURE_WRAP_R)
SWIZZLES = range(GL.GL_TEXTURE_SWIZZLE_R, GL.GL_TEXTURE_SWIZZLE_A + 1)
UNMIPMAPPED_FILTERS = (GL.GL_NEAREST, GL.GL_LINEAR)
LINEAR_FILTERS = (GL.GL_LINEAR, GL.GL_LINEAR_MIPMAP_NEAREST, GL.GL_LINEAR_MIPMAP_LINEAR)
NOT_ON_ES = (GL.GL_TEXTURE_1D, GL.GL_TEXTURE_RECTANGLE, GL.GL_TEXTURE_BUFFER)
"""There, a 2D texture stands in for these."""
DEPTH_MODES = {GL.GL_LUMINANCE: "l", GL.GL_INTENSITY: "i", GL.GL_ALPHA: "a", GL.GL_RED: "r"}

PROXIES = {
    getattr(GL, f"GL_PROXY_TEXTURE_{name}"): getattr(GL, f"GL_TEXTURE_{name}") for name in TEXTURE_TARGET_NAMES[:8]
}

DEFAULTS: dict[int, Any] = {
    GL.GL_TEXTURE_MIN_FILTER: GL.GL_NEAREST_MIPMAP_LINEAR,
    GL.GL_TEXTURE_MAG_FILTER: GL.GL_LINEAR,
    **dict.fromkeys(WRAPS, GL.GL_REPEAT),
    **{name: GL.GL_RED + place for place, name in enumerate(SWIZZLES)},
    GL.GL_TEXTURE_BORDER_COLOR: (0.0, 0.0, 0.0, 0.0),
    GL.GL_TEXTURE_BASE_LEVEL: 0,
    GL.GL_TEXTURE_MAX_LEVEL: 1000,
    GL.GL_TEXTURE_MIN_LOD: -1000.0,
    GL.GL_TEXTURE_MAX_LOD: 1000.0,
    GL.GL_TEXTURE_LOD_BIAS: 0.0,
    GL.GL_TEXTURE_COMPARE_MODE: GL.GL_NONE,
    GL.GL_TEXTURE_COMPARE_FUNC: GL.GL_LEQUAL,
    GL.GL_DEPTH_TEXTURE_MODE: GL.GL_LUMINANCE,
    GL.GL_GENERATE_MIPMAP: 0,
    GL.GL_TEXTURE_PRIORITY: 1.0,
}
RECTANGLE_DEFAULTS = {GL.GL_TEXTURE_MIN_FILTER: GL.GL_LINEAR, **dict.fromkeys(WRAPS, GL.GL_CLAMP_TO_EDGE)}


class Parameters(dict[int, Any]):
    """A texture's. They never change, and equal ones are mostly one object, which is quick to look things up by."""

    __hash__ = object.__hash__  # type: ignore[assignment]

    def changed(self, changes: dict[int, Any]) -> Parameters:
        return _changed(self, *changes.items())


@functools.lru_cache(maxsize=_MOST_DERIVED)
def _changed(parameters: Parameters, *changes: tuple[int, Any]) -> Parameters:
    return _interned(*(parameters | dict(changes)).items())


@functools.lru_cache(maxsize=_MOST_DERIVED)
def _interned(*items: tuple[int, Any]) -> Parameters:
    return Parameters(items)


_AT_FIRST = _interned(*DEFAULTS.items())
_OF_RECTANGLES = _AT_FIRST.changed(RECTANGLE_DEFAULTS)


class Level(NamedTuple):
    size: tuple[int, int, int]
    asked: int
    """The internal format as the program gave it."""
    format: Format
    blocks: bytes | None = None
    """On ES, which cannot read them back: a compressed image's bytes."""


class Lookup(NamedTuple):
    """What a shader's source needs to know of a texture."""

    target: int
    base: str
    comparison: int = 0
    """For a depth texture that compares, the function."""
    borders: tuple[int, ...] = ()
    """Each axis's wrap mode if the shader must supply the border, or else 0; empty if it need not at all."""
    biased: bool = False
    """The shader must apply the texture's level-of-detail bias, as the driver has none."""
    is_plainly_linear: bool = False
    """It has borders, and is filtered linearly within one level."""
    samplers: tuple[int, ...] = ()
    """Under the program's own shaders, the locations of the samplers that read it."""


class Sampling(NamedTuple):
    lookup: Lookup
    name: int
    border: tuple[float, ...] = ()
    filters: tuple[float, ...] = ()
    """See texenv.glsl."""
    bias: float = 0.0
    is_foreign: bool = False
    """It was filled from C, which may change it again before a batch would end."""


_size_and_format = operator.attrgetter("size", "format")

Lookups = tuple[tuple[int, Lookup], ...]
"""Each with its key: its unit for fixed function, and then those of the program's own samplers."""
PROGRAM_KEYS = range(100, 100 + OWN_UNITS[-1])
"""By unit."""


@functools.lru_cache(maxsize=1024)
def _manner(lookups: Lookups) -> object:
    return object()


class Sampled:
    """The textures that a draw samples: `units` by their keys in `Lookups`, and all of them by their `bindings`."""

    def __init__(
        self, units: dict[int, Sampling], bindings: dict[Setting, int], held: dict[Setting, int], is_urgent: bool
    ) -> None:
        self.units, self.bindings, self.names = units, bindings, set(bindings.values())
        self.held = held
        """What else the draw needs of the driver. Unlike the bindings, that might disturb the next."""
        self.lookups: Lookups = tuple([(unit, each.lookup) for unit, each in units.items()])
        self.manner = _manner(self.lookups)
        """Stands for `lookups` in keys, as it is quicker to compare."""
        self.is_urgent = is_urgent or any(each.is_foreign for each in units.values())
        """The draw cannot wait: C code may change a texture, or the driver may refuse the mixture."""


UNTEXTURED = Sampled({}, {}, {}, False)


class Texture:
    def __init__(self, target: int, name: int) -> None:
        self.target = target
        self.name = name
        """The driver's name for it."""
        self.levels: dict[tuple[int, int], Level] = {}
        """By image target and level. Images that came from C are not here."""
        self.parameters = _OF_RECTANGLES if target == GL.GL_TEXTURE_RECTANGLE else _AT_FIRST
        """As the program set them."""
        self.sent = dict(self.parameters)
        """The parameters as the driver has them."""
        self.is_ours = False
        """glcompat saw it made."""
        self.needs_shader = False
        """It has state that the driver lacks, so that a shader that samples it must apply that."""
        self.is_drawn_into = False
        """It has been attached to a framebuffer."""
        self.store: Any = None
        """Of a buffer texture that the driver lacks: what it shows."""
        self.sampling: Sampling | None = None
        """How fixed function samples it, until it changes."""
        self.alone: tuple[Sampling | None, Any, Sampled] = None, (), UNTEXTURED
        """A sampling, a unit and target, and what a draw samples if that is all."""
        self.settings: dict[int, Setting] = {}
        """By name, the parameters that have changed while draws that use it were pending."""

    @property
    def faces(self) -> range | tuple[int]:
        return CUBE_FACES if self.target == GL.GL_TEXTURE_CUBE_MAP else (self.target,)

    @property
    def base_level(self) -> Level | None:
        return self.levels.get((self.faces[0], self.parameters[GL.GL_TEXTURE_BASE_LEVEL]))

    def chain(self, size: tuple[int, int, int], first: int, last: int) -> dict[int, tuple[int, int, int]]:
        """The size of each mipmap, given that of the first."""
        axes = {GL.GL_TEXTURE_3D: 3, GL.GL_TEXTURE_1D_ARRAY: 1}.get(self.target, 2)
        sizes = {}
        for step in range(min(max(size[:axes]).bit_length(), last - first + 1)):
            width, height, depth = (max(it >> step, 1) if axis < axes else it for axis, it in enumerate(size))
            sizes[first + step] = width, height, depth
        return sizes

    def complete_base(self, parameters: dict[int, Any], level_at: Callable[[Any], Level | None]) -> Level | None:
        """The base level, if the texture is complete: GL 2.1, 3.8.10."""
        first, last = parameters[GL.GL_TEXTURE_BASE_LEVEL], parameters[GL.GL_TEXTURE_MAX_LEVEL]
        base = level_at((self.faces[0], first))
        if parameters[GL.GL_TEXTURE_MIN_FILTER] in UNMIPMAPPED_FILTERS:
            last = first
        if base is None or not all(base.size) or last < first:
            return None
        for number, size in self.chain(base.size, first, last).items():
            for face in self.faces:
                level = level_at((face, number))
                if level is None or level.size != size or level.format != base.format:
                    return None
        return base


class SharedTextures:
    """A share group's textures.

    Core binds only names that it generated, and glcompat's own textures take names too. So a name that the program
    made up may be an alias of another in the driver.
    """

    def __init__(self) -> None:
        self.by_name: dict[int, Texture] = {}
        self.aliases: dict[int, int] = {}
        self.any_needed_shader = self.any_has_store = False
        self._derived: dict[tuple, Any] = {}

    def derive(self, texture: Texture, compute: Callable[..., Derived], *arguments: Any) -> Derived:
        """`compute(*arguments)`, remembered for any texture with such levels and parameters.

        Programs switch filters for every draw, and make a texture for every line of text.
        """
        levels = texture.levels
        key = compute, texture.target, texture.parameters, *levels, *map(_size_and_format, levels.values())
        try:
            return self._derived[key]
        except KeyError:
            if len(self._derived) >= _MOST_DERIVED:
                self._derived.clear()
            return self._derived.setdefault(key, compute(*arguments))

    def program_name(self, name: int) -> int:
        return next((alias for alias, real in self.aliases.items() if real == name), name)


class Units:
    """One context's texture units."""

    def __init__(self) -> None:
        self.bound: dict[tuple[int, int], Texture] = {}
        """By unit and target, the bindings seen since the last draw, while a batch is open."""
        self.checked: dict[tuple[int, int], Texture] = {}
        """By target and the program's name, those that have been bound without error while the batch is open."""
        self.deleted: set[int] = set()
        """The textures that this context has deleted, but that the driver keeps until the batch ends."""
        self.defaults: dict[int, Texture] = {}
        """Texture 0, by target."""
        self.stand_ins: dict[tuple[int, int], Texture] = {}
        """By unit and target, the bindings that ES lacks."""
        self.proxies: dict[tuple[int, int], Level] = {}
        self.used = 1
        """How many units the program has made active."""

    def forget(self) -> None:
        """Drop what holds only while a batch is open and no texture is deleted."""
        self.bound.clear()
        self.checked.clear()
