"""Moves that change or read state. Each gives a list of calls, (name, *arguments)."""

import numpy as np
from fuzz_queries import OWNED_QUERIES, enums
from OpenGL.GL import *

_FACES = (GL_FRONT, GL_BACK, GL_FRONT_AND_BACK)
_COMPARISONS = enums("LESS LEQUAL GREATER GEQUAL ALWAYS")
_COLOR_PARTS = enums("AMBIENT DIFFUSE SPECULAR EMISSION AMBIENT_AND_DIFFUSE")
_FACTORS = enums("ZERO ONE SRC_ALPHA ONE_MINUS_SRC_ALPHA DST_COLOR ONE_MINUS_SRC_COLOR CONSTANT_COLOR")
_SOURCES = enums("TEXTURE PREVIOUS CONSTANT PRIMARY_COLOR")
_ASKED = enums(
    "CURRENT_COLOR CURRENT_NORMAL CURRENT_TEXTURE_COORDS EDGE_FLAG MODELVIEW_MATRIX LINE_WIDTH LINE_STIPPLE "
    "LINE_STIPPLE_PATTERN LIST_MODE ATTRIB_STACK_DEPTH CURRENT_RASTER_POSITION_VALID TEXTURE_BINDING_2D"
)


class Chance:
    def pick(self, *choices):
        return self.random.choice(choices)

    def enum(self, names):
        return self.pick(*enums(names))

    def number(self, low=0.0, high=1.0):
        return round(self.random.uniform(low, high), 3)

    def numbers(self, count, low=0.0, high=1.0):
        return tuple(self.number(low, high) for _ in range(count))

    def switch(self, capability, on=0.75):
        return ("glEnable" if self.random.random() < on else "glDisable", capability)

    def some(self, *calls):
        return [call for call in calls if self.random.random() < 0.5]

    def some_after(self, always, *calls):
        return always + self.some(*calls)

    def image(self, *shape):
        """Gentle slopes, so that a rounding of texture coordinates is not a change of colour."""
        ramps = np.indices(shape).T @ self.numbers(len(shape), -1, 1)
        return (128 + 100 * np.sin(ramps.T + self.number(0, 6))).astype(np.uint8)


class StateMoves(Chance):
    def set_lights(self):
        light = self.pick(GL_LIGHT0, GL_LIGHT1, GL_LIGHT7)
        return self.some_after(
            [self.switch(GL_LIGHTING, 0.85), self.switch(light)],
            ("glLightfv", light, self.enum("AMBIENT DIFFUSE SPECULAR"), self.numbers(4)),
            ("glLightfv", light, GL_POSITION, (*self.numbers(2, -2, 2), self.number(1, 3), self.pick(0, 1, 2))),
            ("glLightf", light, self.enum("LINEAR_ATTENUATION QUADRATIC_ATTENUATION"), self.number(0, 0.3)),
            ("glLightfv", light, GL_SPOT_DIRECTION, (*self.numbers(2, -0.5, 0.5), -1)),
            ("glLightf", light, GL_SPOT_CUTOFF, self.pick(180, 180, 35, 80)),
            ("glLightf", light, GL_SPOT_EXPONENT, self.pick(0, 2, 5)),
        )

    def set_light_model(self):
        return self.some_after(
            [self.switch(GL_LIGHTING, 0.85), ("glEnable", GL_LIGHT0)],
            ("glLightModelfv", GL_LIGHT_MODEL_AMBIENT, self.numbers(4)),
            ("glLightModeli", self.enum("LIGHT_MODEL_TWO_SIDE LIGHT_MODEL_LOCAL_VIEWER"), self.pick(0, 1, 1)),
            ("glLightModeli", GL_LIGHT_MODEL_COLOR_CONTROL, GL_SINGLE_COLOR + self.pick(0, self.may_sum)),
            self.switch(self.pick(GL_NORMALIZE, GL_RESCALE_NORMAL)),
        )

    def material(self):
        if self.random.random() < 0.2:
            return ("glMaterialf", self.pick(*_FACES), GL_SHININESS, self.pick(1, 4, 20))
        return ("glMaterialfv", self.pick(*_FACES), self.pick(*_COLOR_PARTS), self.numbers(4))

    def set_material(self):
        tracking = ("glColorMaterial", self.pick(*_FACES), self.pick(*_COLOR_PARTS))
        lit = [("glEnable", GL_LIGHTING), ("glEnable", GL_LIGHT0)]
        return self.some(*lit, self.material(), tracking, self.switch(GL_COLOR_MATERIAL, 0.5), self.material())

    def set_current_values(self):
        summing = self.switch(GL_COLOR_SUM, 0.75 * self.may_sum)
        return self.some(*self.attributes(), ("glShadeModel", self.enum("FLAT SMOOTH")), summing)

    def attributes(self):
        return [
            self.pick(("glColor4f", *self.numbers(4, 0.1, 1.1)), ("glColor3ub", *self.random.randbytes(3))),
            ("glNormal3f", *self.numbers(2, -0.7, 0.7), self.pick(0.8, 1.2, -0.8)),
            ("glSecondaryColor3f", *self.numbers(3, 0, 0.5)),
            ("glTexCoord2f", *self.numbers(2, -0.2, 1.2)),
            ("glMultiTexCoord4f", GL_TEXTURE1, *self.numbers(3), self.number(0.8, 1.2)),
            ("glFogCoordf", self.number()),
            ("glEdgeFlag", self.pick(0, 1, 1)),
        ]

    def set_fog(self):
        return self.some_after(
            [self.switch(GL_FOG, 0.75 * self.may_fog)],
            ("glFogi", GL_FOG_MODE, self.enum("LINEAR EXP EXP2")),
            ("glFogfv", GL_FOG_COLOR, self.numbers(4)),
            ("glFogf", GL_FOG_DENSITY, self.number(0, 0.6)),
            ("glFogf", GL_FOG_START, self.number(-1, 0.5)),
            ("glFogf", GL_FOG_END, self.number(2, 8)),
            ("glFogi", GL_FOG_COORD_SRC, self.enum("FOG_COORD FRAGMENT_DEPTH")),
        )

    def set_clip_plane(self):
        plane = self.pick(GL_CLIP_PLANE0, GL_CLIP_PLANE1, GL_CLIP_PLANE5)
        return [("glClipPlane", plane, (*self.numbers(3, -1, 1), self.number(0.2, 0.8))), self.switch(plane, 0.6)]

    def set_blending(self):
        return self.some_after(
            [self.switch(GL_BLEND)],
            ("glBlendFunc", self.pick(*_FACTORS[1:]), self.pick(*_FACTORS)),
            ("glBlendColor", *self.numbers(4)),
            ("glColorMask", *(self.pick(0, 1, 1, 1) for _ in range(4))),
        )

    def set_alpha_test(self):
        return [
            self.switch(GL_ALPHA_TEST, 0.6),
            ("glAlphaFunc", self.pick(*_COMPARISONS), self.number(0.2, 0.8) + 3e-4),
        ]

    def set_depth(self):
        return self.some_after(
            [self.switch(GL_DEPTH_TEST)],
            ("glDepthFunc", self.enum("LESS LEQUAL ALWAYS")),
            ("glDepthMask", self.pick(0, 1, 1)),
            ("glDepthRange", self.number(0, 0.3), self.number(0.7, 1)),
            ("glClear", GL_DEPTH_BUFFER_BIT),
        )

    def set_stencil(self):
        return self.some_after(
            [self.switch(GL_STENCIL_TEST)],
            ("glStencilFunc", self.pick(*_COMPARISONS), self.pick(0, 1, 2), 255),
            ("glStencilOp", *(self.enum("KEEP INCR REPLACE INVERT") for _ in range(3))),
            ("glClear", GL_STENCIL_BUFFER_BIT),
        )

    def set_polygons(self):
        calls = self.some(
            self.switch(GL_CULL_FACE, 0.4),
            ("glCullFace", self.enum("FRONT BACK")),
            ("glFrontFace", self.enum("CW CCW")),
            self.switch(GL_POLYGON_STIPPLE),
            ("glPolygonStipple", self.random.randbytes(128)),
            self.switch(GL_POLYGON_OFFSET_FILL),
            ("glPolygonOffset", self.number(-2, 2), self.number(-2, 2)),
        )
        # Slanted edges are for the oracle to judge; draw_upright has polygon modes that Mesa can.
        modes = [] if self.portable else self.some(("glPolygonMode", self.pick(*_FACES), self.enum("POINT LINE FILL")))
        return calls + modes

    def set_lines_and_points(self):
        calls = self.some(
            ("glLineWidth", self.pick(1, 3, 5)),
            ("glPointSize", self.pick(1, 3, 7)),
            self.switch(GL_LINE_STIPPLE),
            ("glLineStipple", self.pick(1, 2, 3), self.random.getrandbits(16)),
        )
        # GL leaves coverage open.
        return calls if self.portable else calls + self.some(self.switch(self.enum("LINE_SMOOTH POINT_SMOOTH"), 0.5))

    def set_window(self):
        box = (self.random.randrange(12), self.random.randrange(12), *(self.random.randint(40, 64) for _ in range(2)))
        return self.some(("glScissor", *box), self.switch(GL_SCISSOR_TEST, 0.5), ("glViewport", *box))

    def transformation(self):
        return self.pick(
            ("glTranslatef", *self.numbers(3, -0.2, 0.2)),
            ("glRotatef", self.number(-30, 30), *self.numbers(3, 0.1, 1)),
            ("glScalef", self.pick(-1, 0.8, 1.2), *self.numbers(2, 0.8, 1.2)),
            ("glMultMatrixf", tuple(np.eye(4).ravel() + self.numbers(16, -0.08, 0.08))),
            ("glLoadIdentity",),
        )

    def set_modelview(self):
        return [self.pick(self.transformation(), self.transformation(), ("glPushMatrix",), ("glPopMatrix",))]

    def set_projection(self):
        perspective = [("glFrustum", -0.4, 0.4, -0.4, 0.4, 1, 6), ("glTranslatef", 0, 0, -3)]
        view = self.pick(perspective, [("glOrtho", -1.1, 1.2, -1.3, 1.1, -2, 2)])
        return [("glMatrixMode", GL_PROJECTION), ("glLoadIdentity",), *view, ("glMatrixMode", GL_MODELVIEW)]

    def _on_a_unit(self, calls):
        return [("glActiveTexture", self.pick(GL_TEXTURE0, GL_TEXTURE0, GL_TEXTURE1)), *calls]

    def set_texture(self):
        flat = self.random.random() < 0.8
        target, size = (GL_TEXTURE_2D, (4, 4)) if flat else (GL_TEXTURE_1D, (4,))
        internal = self.enum("RGB RGBA LUMINANCE LUMINANCE_ALPHA ALPHA INTENSITY")
        pixels = (GL_RGBA, GL_UNSIGNED_BYTE, self.image(*size, 4))
        calls = [("glBindTexture", target, self.pick(0, 1, 2) if flat else self.pick(0, 3)), self.switch(target, 0.85)]
        if self.random.random() < 0.7:
            calls.append((f"glTexImage{len(size)}D", target, 0, internal, *size, 0, *pixels))
            calls.append(("glTexParameteri", target, GL_TEXTURE_MIN_FILTER, GL_LINEAR))
        wrap = self.enum("TEXTURE_WRAP_S TEXTURE_WRAP_T"), self.enum("REPEAT CLAMP_TO_EDGE MIRRORED_REPEAT")
        return self._on_a_unit(calls + self.some(("glTexParameteri", target, *wrap)))

    def set_environment(self):
        def environment(name, choices):
            return ("glTexEnvi", GL_TEXTURE_ENV, name, self.enum(choices))

        place = self.pick(0, 1, 2)
        # GL_DECAL is undefined for some formats; scales and GL_DOT3 multiply the filter's rounding past the tolerance.
        settings = self.some(
            environment(GL_TEXTURE_ENV_MODE, "MODULATE REPLACE BLEND ADD COMBINE COMBINE"),
            environment(self.enum("COMBINE_RGB COMBINE_ALPHA"), "REPLACE MODULATE ADD ADD_SIGNED INTERPOLATE SUBTRACT"),
            environment(GL_OPERAND0_RGB + place, "SRC_COLOR ONE_MINUS_SRC_COLOR SRC_ALPHA ONE_MINUS_SRC_ALPHA"),
            ("glTexEnvi", GL_TEXTURE_ENV, self.enum("SRC0_RGB SRC0_ALPHA") + place, self.pick(*_SOURCES)),
            ("glTexEnvfv", GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, self.numbers(4)),
        )
        return self.set_texture() + settings

    def set_texture_coordinates(self):
        axis = self.pick(0, 1)
        generated = self.some(
            self.switch(GL_TEXTURE_GEN_S + axis),
            (
                "glTexGeni",
                GL_S + axis,
                GL_TEXTURE_GEN_MODE,
                self.enum("OBJECT_LINEAR EYE_LINEAR SPHERE_MAP NORMAL_MAP"),
            ),
            ("glTexGenfv", GL_S + axis, self.enum("OBJECT_PLANE EYE_PLANE"), self.numbers(4, -0.6, 0.6)),
        )
        moved = [("glMatrixMode", GL_TEXTURE), self.transformation(), ("glMatrixMode", GL_MODELVIEW)]
        return self.set_texture() + self.pick(generated, generated, moved)

    def set_program(self):
        """The number is a place in `fuzz_running.PROGRAMS`."""
        return [("glUseProgram", self.pick(0, 1, 2, 3))]

    def set_pixel_transfer(self):
        scale = ("glPixelTransferf", self.enum("RED_SCALE GREEN_SCALE"), self.pick(1, 0.5))
        return self.some(scale, ("glPixelZoom", self.pick(1, 2, -1), self.pick(1, 3)))

    def mistake(self):
        return [
            self.pick(
                *(("glEnable", 0x1234), ("glLineWidth", 0), ("glPointSize", -1), ("glShadeModel", GL_FILL)),
                *(("glLightf", GL_LIGHT0, GL_SPOT_CUTOFF, 99), ("glFogf", GL_FOG_DENSITY, -1), ("glDepthFunc", 3)),
                *(("glPolygonMode", GL_FILL, GL_FILL), ("glMatrixMode", 7), ("glViewport", 0, 0, -1, 1)),
                *(("glAlphaFunc", 1, 0.5), ("glOrtho", 1, 1, 0, 1, 0, 1), ("glPopAttrib",), ("glPopClientAttrib",)),
                *(("glEnd",), ("glEndList",), ("glBindTexture", 5, 1)),
            )
        ]

    def question(self):
        name, arguments = self.pick(*OWNED_QUERIES)
        return [self.pick((name, *arguments), ("glGetFloatv", self.pick(*_ASKED)), ("glGetError",), ("glFlush",))]
