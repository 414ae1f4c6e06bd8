"""Buffer textures: GL 3.3, 3.8.7.

Where the driver has none, the texture is a 2D one, filled from the buffer before a draw that finds it out of date. It
holds the number of texels, the texels, and at least one of zeros, row by row: see _glsl/sampling.py.
"""

from __future__ import annotations

import ctypes
import weakref
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from OpenGL import GL

from glcompat._api import buffers
from glcompat._api.commands import FORWARDED, command
from glcompat._api.kinds import ENUM, SIZE, UINT
from glcompat._api.object_names import BEFORE_DELETION, BUFFERS
from glcompat._api.queries import COMPUTED
from glcompat._context.context import Context
from glcompat._context.textures import bound
from glcompat._driver.functions import pointer
from glcompat._driver.guest import Guest
from glcompat._driver.settings import SCRATCH_UNIT
from glcompat._errors import INVALID_OPERATION, INVALID_VALUE, Fault, require
from glcompat._state.textures import Texture

_TARGET, _2D = GL.GL_TEXTURE_BUFFER, GL.GL_TEXTURE_2D
_WIDTH = 2048
"""The least GL_MAX_TEXTURE_SIZE that ES 3.0 allows."""
_ALIGNMENT = 16
_FORMAT_QUERY = 0x8C2E  # ARB_texture_buffer_object's
_CHANNELS = ("R", "RG", "RGB", "RGBA")
_ELEMENTS = {"8": "u1", "16": "u2", "16F": "f2", "32F": "f4"}
_ELEMENTS |= {f"{8 * size}{name}": f"{name[0].lower()}{size}" for size in (1, 2, 4) for name in ("I", "UI")}
_STORAGE = {"F": (np.float32, GL.GL_FLOAT), "I": (np.int32, GL.GL_INT), "UI": (np.uint32, GL.GL_UNSIGNED_INT)}
_CHANNEL_NAMES = ("RED", "GREEN", "BLUE", "ALPHA")
_SIZE_QUERIES = [getattr(GL, f"GL_TEXTURE_{name}_SIZE") for name in _CHANNEL_NAMES]
_TYPE_QUERIES = [getattr(GL, f"GL_TEXTURE_{name}_TYPE") for name in _CHANNEL_NAMES]
_ABSENT = "BORDER COMPRESSED DEPTH_SIZE DEPTH_TYPE STENCIL_SIZE SHARED_SIZE LUMINANCE_SIZE INTENSITY_SIZE SAMPLES"

FORWARDED.update(("glTexBuffer", "glTexBufferRange"))


class _Format(NamedTuple):
    channels: int
    element: np.dtype
    kind: str
    """A key of _STORAGE, or empty for fixed point."""


_FORMATS = {
    getattr(GL, f"GL_{name}{size}"): _Format(count, np.dtype(element), size.lstrip("0123456789"))
    for count, name in enumerate(_CHANNELS, 1)
    for size, element in _ELEMENTS.items()
    if count != 3 or size.startswith("32")
}


class _Store:
    """What a buffer texture shows."""

    def __init__(self, internal: int = GL.GL_R8, buffer: int = 0, offset: int = 0, size: int | None = None) -> None:
        self.internal, self.buffer, self.offset, self.size = internal, buffer, offset, size
        self.remains: buffers.Copy | None = None if buffer else buffers.Copy(bytearray(), False)
        """The bytes of a buffer that has been deleted, which last while a texture shows them."""
        self.shown: buffers.Copy | None = None
        self.twin = 0
        """The driver's own buffer texture, for shaders that are written for ES 3.2."""

    @property
    def identity(self) -> tuple:
        return self.internal, self.buffer, self.offset, self.size, self.remains

    def _copy(self, gl: Context) -> buffers.Copy:
        return self.remains or buffers.contents(gl, self.buffer)

    def bytes(self, gl: Context) -> np.ndarray:
        return self._copy(gl).data[self.offset :][: self.size]

    def texels(self, gl: Context) -> np.ndarray:
        channels, element, _ = _FORMATS[self.internal]
        data, step = self.bytes(gl), channels * element.itemsize
        return data[: step * min(len(data) // step, _most_texels(gl))].view(element).reshape(-1, channels)

    def catch_up(self, gl: Context, texture: Texture) -> None:
        if (copy := self._copy(gl)) is not self.shown:
            _fill(gl, texture, self.texels(gl), _FORMATS[self.internal].kind)
            self.shown = copy


def _most_texels(gl: Context) -> int:
    """A float must hold the number."""
    return min(_WIDTH * gl.driver.integer(GL.GL_MAX_TEXTURE_SIZE), 1 << 24) - 2


def _fill(gl: Context, texture: Texture, texels: np.ndarray, kind: str) -> None:
    driver, (count, channels), (dtype, type) = gl.driver, texels.shape, _STORAGE[kind or "F"]
    width = min(count + 2, _WIDTH)
    height = -(-(count + 2) // width)
    table = np.zeros((width * height, channels), dtype)
    table[0], table[1 : count + 1] = count, texels if kind else texels / np.iinfo(texels.dtype).max
    name = _CHANNELS[channels - 1]
    format = getattr(GL, f"GL_{'RED' if channels == 1 else name}{'_INTEGER' * kind.endswith('I')}")
    with Guest(driver) as guest:
        guest.bind_texture(SCRATCH_UNIT, texture.name)
        guest.activate(SCRATCH_UNIT)
        guest.unpack_plainly(alignment=4)
        for parameter in (GL.GL_TEXTURE_MIN_FILTER, GL.GL_TEXTURE_MAG_FILTER):
            driver.glTexParameteri(_2D, parameter, GL.GL_NEAREST)
        internal = getattr(GL, f"GL_{name}32{kind or 'F'}")
        driver.glTexImage2D(_2D, 0, internal, width, height, 0, format, type, pointer(table))
    driver.check()


def _attach_in_driver(gl: Context, target: int, internal: int, buffer: int, part: tuple[int, ...], suffix: str) -> None:
    function = getattr(gl.driver, f"glTexBuffer{'Range' * bool(part)}{suffix}")
    function(target, internal, buffer, *map(ctypes.c_ssize_t, part))


def _attach(gl: Context, target: int, internal: int, buffer: int, *part: int) -> None:
    driver = gl.driver
    gl.flush()
    if driver.has.buffer_textures:
        _attach_in_driver(gl, target, internal, buffer, part, "")
        return driver.check()
    require(not buffer or driver.glIsBuffer(buffer), INVALID_OPERATION)
    require(target == _TARGET)
    if part := part if buffer else ():
        offset, size = part
        require(offset >= 0 and offset % _ALIGNMENT == 0, INVALID_VALUE)
        require(0 < size <= len(buffers.contents(gl, buffer).data) - offset, INVALID_VALUE)
    require(internal in _FORMATS)
    texture, store = bound(gl, _TARGET), _Store(internal, buffer, *part)
    gl.shared.textures.any_has_store = True
    if texture.store is None or texture.store.identity != store.identity:  # programs do repeat the call for each frame
        texture.store = store
        _make_twin(gl, store, part)


def _make_twin(gl: Context, store: _Store, part: tuple[int, ...]) -> None:
    driver = gl.driver
    if driver.has.es_buffer_textures:
        store.twin = driver.create("Textures")
        weakref.finalize(store, gl.shared.garbage.append, ("Textures", store.twin))
        driver.check()
        driver.glBindTexture(_TARGET, store.twin)
        _attach_in_driver(gl, _TARGET, store.internal, store.buffer, part, "EXT" * (driver.version < (3, 2)))
        driver.glGetError()  # it has fewer formats, and may want offsets further apart


@command(ENUM, ENUM, UINT, listed=False)
def glTexBuffer(gl: Context, target: int, internalformat: int, buffer: int) -> None:
    _attach(gl, target, internalformat, buffer)


@command(ENUM, ENUM, UINT, SIZE, SIZE, listed=False)
def glTexBufferRange(gl: Context, target: int, internalformat: int, buffer: int, offset: int, size: int) -> None:
    _attach(gl, target, internalformat, buffer, offset, size)


def _bound_store(gl: Context) -> _Store:
    return bound(gl, _TARGET).store or _Store()


def level_parameter(gl: Context, number: int, name: int) -> int:
    """glGetTexLevelParameter, for a driver that has no buffer textures."""
    require(number == 0, INVALID_VALUE)
    store = _bound_store(gl)
    channels, element, kind = _FORMATS[store.internal]
    present = range(channels if store.buffer else 0)
    type = _STORAGE[kind][1] if kind else GL.GL_UNSIGNED_NORMALIZED
    answers = {
        **{getattr(GL, f"GL_TEXTURE_{it}"): 0 for it in _ABSENT.split()},
        **{it: 8 * element.itemsize * (place in present) for place, it in enumerate(_SIZE_QUERIES)},
        **{it: type * (place in present) for place, it in enumerate(_TYPE_QUERIES)},
        **dict.fromkeys((GL.GL_TEXTURE_HEIGHT, GL.GL_TEXTURE_DEPTH), int(bool(store.buffer))),
        GL.GL_TEXTURE_WIDTH: len(store.texels(gl)),
        GL.GL_TEXTURE_INTERNAL_FORMAT: store.internal,
        GL.GL_TEXTURE_BUFFER_DATA_STORE_BINDING: BUFFERS.in_program(gl, store.buffer),
        GL.GL_TEXTURE_BUFFER_OFFSET: store.offset,
        GL.GL_TEXTURE_BUFFER_SIZE: store.size or len(store.bytes(gl)),
    }
    require(name in answers)
    return answers[name]


def _keep_remains(gl: Context, doomed: list[int]) -> None:
    if gl.shared.textures.any_has_store:
        for texture in (*gl.shared.textures.by_name.values(), *gl.units.defaults.values()):
            if (store := texture.store) and not store.remains and store.buffer in doomed:
                try:
                    store.remains = buffers.contents(gl, store.buffer)
                except Fault:  # it is mapped, and so what it would hold is undefined
                    store.remains = store.shown or _Store().remains


def _declare_query(pname: int, emulated: Callable[[Context], int], is_buffer: bool = False) -> None:
    def query(gl: Context) -> int:
        answer = gl.driver.integer(pname) if gl.driver.has.buffer_textures else emulated(gl)
        gl.driver.check()
        return BUFFERS.in_program(gl, answer) if is_buffer else answer

    COMPUTED[pname] = query


BEFORE_DELETION[BUFFERS].append(_keep_remains)
_declare_query(GL.GL_TEXTURE_BUFFER_DATA_STORE_BINDING, lambda gl: _bound_store(gl).buffer, is_buffer=True)
_declare_query(_FORMAT_QUERY, lambda gl: _bound_store(gl).internal)
_declare_query(GL.GL_MAX_TEXTURE_BUFFER_SIZE, _most_texels)
_declare_query(GL.GL_TEXTURE_BUFFER_OFFSET_ALIGNMENT, lambda gl: _ALIGNMENT)
