"""Read the framebuffer and textures. Pictures are (rows, columns[, 4]), bottom row first; flush before asking.

ES reads nothing but RGBA from a colour buffer. So depth and stencil are copied to a texture, and drawn from there
into an integer colour buffer.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from ctypes import c_uint

import numpy as np
from OpenGL import GL

from glcompat._driver import settings
from glcompat._driver.functions import Driver, pointer
from glcompat._driver.guest import Guest
from glcompat._errors import INVALID_OPERATION, Unsupported, require
from glcompat._geometry.pixels import Encoding, encoding
from glcompat._render.program import link
from glcompat._render.resources import Resources
from glcompat._render.stages import UNITS, defines, shader_file
from glcompat._render.storage import new_texture
from glcompat._state.textures import CUBE_FACES

_READ, _DRAW, _2D = GL.GL_READ_FRAMEBUFFER, GL.GL_DRAW_FRAMEBUFFER, GL.GL_TEXTURE_2D
_BINDINGS = {_READ: settings.READ_FRAMEBUFFER, _DRAW: settings.DRAW_FRAMEBUFFER}
_SWITCHES = (GL.GL_SCISSOR_TEST, GL.GL_BLEND, GL.GL_DEPTH_TEST, GL.GL_STENCIL_TEST, GL.GL_CULL_FACE)
_ALL_OFF = dict.fromkeys((*_SWITCHES, GL.GL_RASTERIZER_DISCARD), False)
_PLAIN_SAMPLING = {GL.GL_TEXTURE_MIN_FILTER: GL.GL_NEAREST, GL.GL_TEXTURE_MAG_FILTER: GL.GL_NEAREST}
_PLAIN_SAMPLING |= {GL.GL_TEXTURE_COMPARE_MODE: 0} | {GL.GL_TEXTURE_SWIZZLE_R + i: GL.GL_RED + i for i in range(4)}
# By depth bits and whether there is a stencil buffer: ES blits only between equal formats.
_DEPTH_FORMATS = {(16, False): GL.GL_DEPTH_COMPONENT16, (24, False): GL.GL_DEPTH_COMPONENT24}
_DEPTH_FORMATS |= {(32, False): GL.GL_DEPTH_COMPONENT32F, (24, True): GL.GL_DEPTH24_STENCIL8}
_DEPTH_FORMATS |= {(32, True): GL.GL_DEPTH32F_STENCIL8, (0, True): GL.GL_STENCIL_INDEX8}
_SHAPES = {_2D: "2D", GL.GL_TEXTURE_3D: "3D", GL.GL_TEXTURE_CUBE_MAP: "Cube", GL.GL_TEXTURE_2D_ARRAY: "2DArray"}
_COLOR_ENCODINGS = {
    GL.GL_FLOAT: (GL.GL_RGBA, GL.GL_FLOAT),
    GL.GL_INT: (GL.GL_RGBA_INTEGER, GL.GL_INT),
    GL.GL_UNSIGNED_INT: (GL.GL_RGBA_INTEGER, GL.GL_UNSIGNED_INT),
}


def encoded(resources: Resources, x: int, y: int, width: int, height: int, chosen: Encoding) -> np.ndarray:
    """Pixels in an encoding that the driver itself can give."""
    pixels = np.zeros((height, width, chosen.elements), chosen.dtype)
    with Guest(resources.driver) as guest:
        guest.pack_plainly()
        resources.driver.glReadPixels(x, y, width, height, chosen.format, chosen.type, pointer(pixels))
    resources.driver.check()
    return pixels


def _ask(driver: Driver, attachment: int, question: int) -> int:
    """Zero if the read framebuffer has no such attachment."""
    function = "glGetFramebufferAttachmentParameteriv"
    present = driver.ask(function, _READ, attachment, GL.GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE)
    return present and driver.ask(function, _READ, attachment, question)


def component_type(driver: Driver) -> int:
    """Of the colour buffer being read; 0 for a window's."""
    attachment = driver.integer(GL.GL_READ_FRAMEBUFFER_BINDING) and driver.integer(GL.GL_READ_BUFFER)
    return attachment and _ask(driver, attachment, GL.GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE)


def colors(resources: Resources, x: int, y: int, width: int, height: int) -> np.ndarray:
    """uint8, or float32 from a deeper buffer; an integer buffer gives its integers."""
    driver = resources.driver
    kind = component_type(driver)
    bits = _ask(driver, driver.integer(GL.GL_READ_BUFFER), GL.GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE) if kind else 8
    if kind in _COLOR_ENCODINGS or bits <= 8:
        return encoded(
            resources, x, y, width, height, encoding(*_COLOR_ENCODINGS.get(kind, (GL.GL_RGBA, GL.GL_UNSIGNED_BYTE)))
        )
    deep_on_es = GL.GL_UNSIGNED_SHORT if bits > 10 else GL.GL_UNSIGNED_INT_2_10_10_10_REV
    chosen = encoding(GL.GL_RGBA, GL.GL_FLOAT if driver.has.converting_reads else deep_on_es)
    return chosen.decode(encoded(resources, x, y, width, height, chosen))


def _has_wide_fixed_depth(driver: Driver) -> bool:
    """Mesa gives such a buffer to a GLUT window, and no ES texture has its format."""
    attachment = GL.GL_DEPTH_ATTACHMENT if driver.integer(GL.GL_READ_FRAMEBUFFER_BINDING) else GL.GL_DEPTH
    return (
        _ask(driver, attachment, GL.GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE) == 32
        and _ask(driver, attachment, GL.GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) != GL.GL_FLOAT
    )


def depths(resources: Resources, x: int, y: int, width: int, height: int) -> np.ndarray:
    if resources.driver.has.converting_reads:
        return encoded(resources, x, y, width, height, encoding(GL.GL_DEPTH_COMPONENT, GL.GL_FLOAT))[..., 0]
    if _has_wide_fixed_depth(resources.driver):
        if not resources.driver.has.depth_reads:
            raise Unsupported("OpenGL ES cannot read back a 32-bit fixed-point depth buffer: ask for 24 bits")
        words = encoded(resources, x, y, width, height, encoding(GL.GL_DEPTH_COMPONENT, GL.GL_UNSIGNED_INT))
        return (words[..., 0] / 0xFFFFFFFF).astype(np.float32)
    with _Bench(resources) as bench:
        x, y = bench.copy_buffer(GL.GL_DEPTH_BUFFER_BIT, x, y, width, height)
        bench.attach(GL.GL_DEPTH_STENCIL_ATTACHMENT, 0)
        bench.prepare(x + width, y + height)
        return bench.draw(x, y, width, height).view(np.float32)[..., 0]


def stencils(resources: Resources, x: int, y: int, width: int, height: int) -> np.ndarray:
    driver = resources.driver
    if driver.has.converting_reads:
        return encoded(resources, x, y, width, height, encoding(GL.GL_STENCIL_INDEX, GL.GL_UNSIGNED_BYTE))[..., 0]
    result = np.zeros((height, width), np.uint8)
    with _Bench(resources) as bench:
        x, y = bench.copy_buffer(GL.GL_STENCIL_BUFFER_BIT, x, y, width, height)
        bench.prepare(x + width, y + height, "MARK")
        bench.guest.switch(_ALL_OFF | {GL.GL_STENCIL_TEST: True})
        bench.guest.set(settings.FRONT_FACE, GL.GL_CCW)
        bench.guest.set(settings.STENCIL_MASK[0], (0,))
        for bit in range(8):
            bench.guest.set(settings.STENCIL_FUNC[0], (GL.GL_EQUAL, 255, 1 << bit))
            result |= bench.draw(x, y, width, height)[..., 0].astype(np.uint8) << bit
    return result


def texels(resources: Resources, name: int, face: int, level: int, size: tuple[int, int, int]) -> np.ndarray:
    """On ES, an image of the bound texture, by layer and typed as by `colors`. `face` is what glTexImage took."""
    driver, (width, height, depth), layers = resources.driver, size, []
    target = GL.GL_TEXTURE_CUBE_MAP if face in CUBE_FACES else face
    with _sampled_plainly(driver, target, level), _Bench(resources) as bench:
        bench.bind_framebuffer()
        for layer in range(depth):
            if face in (GL.GL_TEXTURE_3D, GL.GL_TEXTURE_2D_ARRAY):
                driver.glFramebufferTextureLayer(_DRAW, GL.GL_COLOR_ATTACHMENT0, name, level, layer)
            else:
                driver.glFramebufferTexture2D(_DRAW, GL.GL_COLOR_ATTACHMENT0, face, name, level)
            if driver.glCheckFramebufferStatus(_READ) != GL.GL_FRAMEBUFFER_COMPLETE:
                break
            layers.append(colors(resources, 0, 0, width, height))
        else:
            return np.stack(layers)
        bench.prepare(width, height, _SHAPES[target])
        bench.guest.bind_texture(bench.unit, name, target)
        chosen = [CUBE_FACES.index(face)] if face in CUBE_FACES else range(depth)
        return np.stack([bench.draw(0, 0, width, height, layer) for layer in chosen]).view(np.float32)


def blit_within(
    resources: Resources, source: tuple[int, ...], destination: tuple[int, ...], mask: int, filter: int
) -> None:
    """ES blits only from one buffer to another, so go by way of a copy."""
    driver, own = resources.driver, resources.driver.integer(GL.GL_DRAW_FRAMEBUFFER_BINDING)
    largest = driver.integer(GL.GL_MAX_TEXTURE_SIZE)
    width, height = (min(max(source[axis], source[axis + 2], 1), largest) for axis in (0, 1))
    require(filter == GL.GL_NEAREST or mask == GL.GL_COLOR_BUFFER_BIT, INVALID_OPERATION)
    for bit in (GL.GL_COLOR_BUFFER_BIT, GL.GL_DEPTH_BUFFER_BIT, GL.GL_STENCIL_BUFFER_BIT):
        if mask & bit:
            with _Bench(resources) as bench:
                if bit == GL.GL_COLOR_BUFFER_BIT:
                    bench.copy_colors(width, height)
                else:
                    bench.copy_buffer(bit, 0, 0, width, height)
                bench.guest.hold({})  # the program's scissor counts
                bench.bind_framebuffer(_READ)
                bench.guest.set(settings.DRAW_FRAMEBUFFER, own)
                driver.glBlitFramebuffer(*source, *destination, bit, filter)
                driver.check()


@contextmanager
def _sampled_plainly(driver: Driver, target: int, level: int) -> Iterator[None]:
    wanted = _PLAIN_SAMPLING | {GL.GL_TEXTURE_BASE_LEVEL: level, GL.GL_TEXTURE_MAX_LEVEL: level}
    found = {name: driver.ask("glGetTexParameteriv", target, name) for name in wanted}
    try:
        for name, value in wanted.items():
            driver.glTexParameteri(target, name, value)
        yield
    finally:
        for name, value in found.items():
            driver.glTexParameteri(target, name, value)


class _Programs(dict[str, int]):
    pass


class _Bench(ExitStack):
    """Temporary objects and borrowed state for one read on ES."""

    def __init__(self, resources: Resources) -> None:
        super().__init__()
        self.resources, self.driver, self.unit = resources, resources.driver, UNITS["glc_Image"]
        self.guest = self.enter_context(Guest(resources.driver))

    def _temporary(self, kind: str, name: int = 0) -> int:
        name = name or self.driver.create(kind)
        self.callback(self.driver.delete, kind, name)
        return name

    def _storage(self, internal: int, width: int, height: int) -> int:
        name = self._temporary("Textures", new_texture(self.guest, self.unit))
        self.driver.glTexStorage2D(_2D, 1, internal, max(width, 1), max(height, 1))
        return name

    def bind_framebuffer(self, *targets: int) -> None:
        if not hasattr(self, "_framebuffer"):
            self._framebuffer = self._temporary("Framebuffers")
        for target in targets or _BINDINGS:
            self.guest.set(_BINDINGS[target], self._framebuffer)

    def attach(self, attachment: int, name: int) -> None:
        self.driver.glFramebufferTexture2D(_DRAW, attachment, _2D, name, 0)

    def copy_colors(self, width: int, height: int) -> None:
        """Copy the colours being read to a texture that is left attached."""
        is_float = component_type(self.driver) == GL.GL_FLOAT
        name = self._storage(GL.GL_RGBA32F if is_float else GL.GL_RGBA8, width, height)
        self.bind_framebuffer(_DRAW)
        self.attach(GL.GL_COLOR_ATTACHMENT0, name)
        self.guest.switch(_ALL_OFF)
        self.driver.glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL.GL_COLOR_BUFFER_BIT, GL.GL_NEAREST)
        self.driver.check()

    def copy_buffer(self, mask: int, x: int, y: int, width: int, height: int) -> tuple[int, int]:
        """Copy depth or stencil to a texture that is left bound and attached. Gives where in it (x, y) has gone."""
        driver = self.driver
        own = driver.integer(GL.GL_READ_FRAMEBUFFER_BINDING)
        depth = _ask(driver, GL.GL_DEPTH_ATTACHMENT if own else GL.GL_DEPTH, GL.GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE)
        stencil = GL.GL_STENCIL_ATTACHMENT if own else GL.GL_STENCIL
        has_stencil = _ask(driver, stencil, GL.GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE) > 0
        require(depth if mask == GL.GL_DEPTH_BUFFER_BIT else has_stencil, INVALID_OPERATION)
        if (depth, has_stencil) not in _DEPTH_FORMATS:
            raise Unsupported(f"OpenGL ES cannot read back this framebuffer's {depth}-bit depth and its stencil")
        corners = left, bottom, right, top = max(x, 0), max(y, 0), max(x + width, 0), max(y + height, 0)
        self.guest.set(settings.DRAW_FRAMEBUFFER, own)
        # A small copy is far quicker, but a multisampled blit may not move the picture.
        across, down = (0, 0) if driver.integer(GL.GL_SAMPLE_BUFFERS) else (left, bottom)
        moved = left - across, bottom - down, right - across, top - down
        name = self._storage(_DEPTH_FORMATS[depth, has_stencil], *moved[2:])
        self.bind_framebuffer(_DRAW)
        for attachment, present in ((GL.GL_DEPTH_ATTACHMENT, depth), (GL.GL_STENCIL_ATTACHMENT, has_stencil)):
            self.attach(attachment, name if present else 0)
        self.guest.switch(_ALL_OFF)
        driver.glBlitFramebuffer(*corners, *moved, mask, GL.GL_NEAREST)
        driver.check()
        return x - across, y - down

    def prepare(self, width: int, height: int, shape: str = "2D") -> None:
        """Get ready to copy the bound texture's values, or with "MARK" to mark where the stencil test passes."""
        driver, guest, programs = self.driver, self.guest, self.resources.parts[_Programs]
        guest.activate(self.unit)
        source = driver.integer(GL.GL_TEXTURE_BINDING_2D)
        self.bind_framebuffer()
        self.attach(GL.GL_COLOR_ATTACHMENT0, self._storage(GL.GL_RGBA32UI, width, height))
        guest.bind_texture(self.unit, source)
        if shape not in programs:
            header = "#version 300 es\nprecision highp float;\n" + defines(**{shape: True})
            programs[shape] = link(driver, header + shader_file("readback.vert"), header + shader_file("readback.frag"))
            self.resources.objects.append(("Programs", programs[shape]))
        guest.use_program(programs[shape])
        driver.glUniform1i(driver.glGetUniformLocation(programs[shape], b"glc_Image"), self.unit)
        self._layer_location = driver.glGetUniformLocation(programs[shape], b"glc_Layer")
        guest.bind_vertex_array(self._temporary("VertexArrays"))
        guest.switch(_ALL_OFF)
        guest.set(settings.COLOR_MASK, (1, 1, 1, 1))

    def draw(self, x: int, y: int, width: int, height: int, layer: int = 0) -> np.ndarray:
        self.driver.glUniform1i(self._layer_location, layer)
        left, bottom = max(x, 0), max(y, 0)
        self.guest.set(settings.VIEWPORT, (left, bottom, max(x + width - left, 0), max(y + height - bottom, 0)))
        self.driver.glClearBufferuiv(GL.GL_COLOR, 0, (c_uint * 4)())
        self.driver.glDrawArrays(GL.GL_TRIANGLES, 0, 3)
        return encoded(self.resources, x, y, width, height, encoding(GL.GL_RGBA_INTEGER, GL.GL_UNSIGNED_INT))
