"""Moves that draw. Each gives a list of calls, (name, *arguments)."""

import math

import numpy as np
from fuzz_state import Chance
from OpenGL.GL import *

SIZE = (64, 64)
BUFFERS = (1, 2, 3, 4, 5)

_TRIANGLES = {GL_TRIANGLES: 6, GL_TRIANGLE_STRIP: 5, GL_TRIANGLE_FAN: 5}
_POLYGONS = {GL_QUADS: 4, GL_POLYGON: 5}
_THIN = {GL_POINTS: 5, GL_LINES: 4, GL_LINE_STRIP: 5, GL_LINE_LOOP: 4}
_NO_CLIPPING = [("glDisable", plane) for plane in (GL_CLIP_PLANE0, GL_CLIP_PLANE1, GL_CLIP_PLANE5)]
_ARRAYS = (GL_VERTEX_ARRAY, GL_COLOR_ARRAY, GL_NORMAL_ARRAY, GL_TEXTURE_COORD_ARRAY)


class DrawingMoves(Chance):
    def _figure(self):
        """A mode and its vertices, around a tilted circle."""
        # Mesa only approximates slanted lines, and drops or keeps a clipped wide point as it likes.
        # In a list it takes a quad strip's flat colour from the wrong vertex.
        counts = _TRIANGLES | _POLYGONS | ({} if self.portable else _THIN | {GL_QUAD_STRIP: 4})
        if self.portable and self.may_fog:
            counts = _TRIANGLES  # fog shows a diagonal even on a flat polygon
        mode = self.pick(*counts)
        count = counts[mode]
        order = {GL_TRIANGLE_STRIP: (0, 1, 4, 2, 3), GL_QUAD_STRIP: (0, 1, 3, 2)}.get(mode, range(count))
        centre, tilt, radius = self.numbers(3, -0.5, 0.5), self.numbers(2, -0.5, 0.5), self.number(0.3, 0.6)
        start, turn = self.number(0, 6), self.pick(-1, 1, 1) * math.tau / count
        flat = np.array([(math.cos(start + turn * at), math.sin(start + turn * at)) for at in order]) * radius
        return mode, (np.column_stack([flat, flat @ tilt]) + centre).round(3)

    def _block(self, mode, vertices):
        varying = [place for place in range(3 if self._is_flat(mode) else 7) if self.random.random() < 0.4]
        calls = [("glBegin", mode)]
        material = self.material()[:3] if self.random.random() < 0.1 else None
        for at, vertex in enumerate(vertices):
            # In a list, Mesa gives a value that first appears midway to the vertices before it too, or crashes.
            chance = 1 if self.portable and not at else 0.8
            attributes = self.attributes()
            calls += [attributes[place] for place in varying if self.random.random() < chance]
            if material and material[2] != GL_SHININESS and self.random.random() < chance:
                calls.append((*material, self.numbers(4)))
            if self.random.random() < 0.01:
                calls.append(self.pick(*self._misplaced()))
            calls.append(("glVertex3f", *map(float, vertex)))
        calls += [("glEnd",), *self._afresh()]
        if material and material[2] != GL_SHININESS and self._afresh():
            calls.append((*material, self.numbers(4)))
        return self._shaded(mode, calls)

    def _afresh(self):
        """After a block in a list, Mesa may leave the current values as they were before it."""
        return self.attributes() if self.portable and self.compiling else []

    def _is_flat(self, mode):
        """GL leaves a polygon's diagonals open, and Mesa's differ between a list and a direct call."""
        return self.portable and mode in _POLYGONS

    def _shaded(self, mode, calls):
        return [("glShadeModel", GL_FLAT), *calls, ("glShadeModel", GL_SMOOTH)] if self._is_flat(mode) else calls

    def _misplaced(self):
        return ("glEnable", GL_FOG), ("glLineWidth", 3), ("glPushMatrix",), ("glBindTexture", GL_TEXTURE_2D, 1)

    def draw_block(self):
        return self._block(*self._figure())

    def draw_moved_blocks(self):
        calls = []
        for _ in range(3):
            calls += [("glPushMatrix",), self.transformation(), *self.some(self.material()), *self.draw_block()]
            calls.append(("glPopMatrix",))
        return calls

    def draw_long_strip(self):
        """Long enough for a display list to keep it in driver memory."""
        y, z = self.numbers(2, -0.6, 0.6)
        vertices = [("glVertex3f", at // 2 / 45 - 0.7, y + 0.31 * (at % 2), z) for at in range(132)]
        first, last = self.attributes()[: self.random.randrange(4)], self.attributes()[:4]
        last = last[: len(first)] if self.portable else last
        return [
            ("glBegin", GL_TRIANGLE_STRIP),
            *first,
            *vertices[:66],
            *last,
            *vertices[66:],
            ("glEnd",),
            *self._afresh(),
        ]

    def draw_rectangle(self):
        rectangle = ("glRectf", *self.numbers(4, -0.9, 0.9))
        return [("glTranslatef", 0, 0, self.number(-0.05, 0.05)), *self._shaded(GL_QUADS, [rectangle])]

    def draw_arrays(self):
        mode, vertices = self._figure()
        count, buffered = len(vertices), self.pick(False, True)
        rows = [np.array([self.numbers(size) for _ in range(count)]) for size in (4, 3, 2)]
        if self._is_flat(mode):
            rows[2][:] = rows[2][0]
        arrays = [
            ("glVertexPointer", (3,), *self.pick((GL_FLOAT, vertices.astype("f")), (GL_DOUBLE, vertices))),
            ("glColorPointer", (4,), GL_UNSIGNED_BYTE, (rows[0] * 255).astype("B")),
            ("glNormalPointer", (), GL_FLOAT, rows[1].astype("f")),
            ("glTexCoordPointer", (2,), GL_FLOAT, rows[2].astype("f")),
        ]
        calls = []
        for state, buffer, (name, size, kind, data) in zip(_ARRAYS, BUFFERS, arrays, strict=False):
            if state == GL_VERTEX_ARRAY or self.pick(False, True):
                calls += [("glEnableClientState", state), ("glBindBuffer", GL_ARRAY_BUFFER, buffer * buffered)]
                calls += [("glBufferData", GL_ARRAY_BUFFER, data, GL_STATIC_DRAW)] * buffered
                calls.append((name, *size, kind, 0, None if buffered else data))
        indices = np.arange(count, dtype="H")
        calls += self.pick(
            [("glDrawArrays", mode, 0, count)],
            [("glDrawElements", mode, count, GL_UNSIGNED_SHORT, indices)],
            [("glBegin", mode), *(("glArrayElement", at) for at in range(count)), ("glEnd",)],
            [
                ("glBindBuffer", GL_ELEMENT_ARRAY_BUFFER, BUFFERS[-1]),
                ("glBufferData", GL_ELEMENT_ARRAY_BUFFER, indices, GL_STATIC_DRAW),
                ("glDrawElements", mode, count, GL_UNSIGNED_SHORT, None),
                ("glBindBuffer", GL_ELEMENT_ARRAY_BUFFER, 0),
            ],
        )
        # After a draw, GL leaves the current value of each enabled array undefined.
        calls += [("glDisableClientState", state) for state in _ARRAYS]
        return self._shaded(mode, calls) + self.attributes()[:4]

    def draw_upright(self):
        """Points and lines along pixel centres, clear of any clipping, where Mesa follows the rules."""
        x, y = self.random.randint(8, 24) + 0.5, self.random.randint(8, 50) + 0.5
        mode, z = self.pick(GL_POINTS, GL_LINES), self.number(-0.9, 0.9)
        calls = [("glPushAttrib", GL_ALL_ATTRIB_BITS), ("glViewport", 0, 0, *SIZE)]
        calls += _NO_CLIPPING
        for matrix in (GL_MODELVIEW, GL_PROJECTION):
            calls += [("glMatrixMode", matrix), ("glPushMatrix",), ("glLoadIdentity",)]
        ends = [((x + run) / 32 - 1, y / 32 - 1, z) for run in (0, 32)]
        calls += self._block(mode, ends)
        return [*calls, ("glPopMatrix",), ("glMatrixMode", GL_MODELVIEW), ("glPopMatrix",), *self.pop()]

    def pop(self):
        if not self.portable:
            return [("glPopAttrib",)]
        # Mesa's glPopAttrib forgets these two, and any current value that no draw or query has used yet.
        forgotten = [self.switch(GL_COLOR_SUM, 0.5 * self.may_sum), ("glFogi", GL_FOG_COORD_SRC, GL_FRAGMENT_DEPTH)]
        forgotten += _NO_CLIPPING  # It goes on clipping by a plane from before the pop.
        # Its lists leave out a glShadeModel that repeats the last, even across a pop.
        shading = [("glShadeModel", GL_FLAT), ("glShadeModel", GL_SMOOTH)] if self.compiling else []
        return [("glPopAttrib",), *forgotten, *shading, *self.attributes()]

    def _raster_position(self):
        move = self.pick(
            ("glRasterPos3f", *self.numbers(3, -0.7, 0.7)),
            ("glWindowPos3f", self.random.randrange(50), self.random.randrange(50), self.number()),
        )
        # Mesa ignores the raster distance, secondary colour and texture coordinates, and lights the position wrongly.
        avoided = (GL_FOG, GL_COLOR_SUM, GL_LIGHTING) if self.portable else ()
        calls = [("glDisable", capability) for capability in avoided]
        for unit in (GL_TEXTURE1, GL_TEXTURE0) if self.portable else ():
            calls += [("glActiveTexture", unit), ("glDisable", GL_TEXTURE_1D), ("glDisable", GL_TEXTURE_2D)]
        return [*calls, ("glUseProgram", 0), move] if self.portable else [move]

    def draw_bitmaps(self):
        bitmaps = [("glBitmap", 8, 8, 0, 0, 9, 1, self.random.randbytes(32)) for _ in range(2)]
        return [*self.some(self.attributes()[0]), *self._raster_position(), *bitmaps]

    def draw_copy(self):
        if self.portable:  # a native pbuffer has no accumulation buffer, and Mesa's copies skip some fragment tests
            return self.draw_block()
        accumulated = [("glAccum", GL_LOAD, 0.5), *self.draw_block(), ("glAccum", GL_ACCUM, 0.5)]
        copied = [*self._raster_position(), ("glCopyPixels", 20, 20, 16, 16, GL_COLOR)]
        return self.pick([*accumulated, ("glAccum", GL_RETURN, 1)], copied)

    def draw_pixels(self):
        return [*self._raster_position(), ("glDrawPixels", 8, 8, GL_RGBA, GL_UNSIGNED_BYTE, self.image(8, 8, 4))]
