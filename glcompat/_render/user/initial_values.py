"""Uniform initialisers, which ES lacks, and `layout(binding = n)`, which translated source leaves out."""

from __future__ import annotations

import ctypes
import re

from OpenGL import GL

from glcompat._driver.guest import Guest
from glcompat._glsl import standalone
from glcompat._render.program import active_uniforms, link
from glcompat._render.user import capture, mirror
from glcompat._render.user.linked import Linked


def bind(guest: Guest, linked: Linked) -> None:
    """Give the samplers and uniform blocks of a program that has just been linked their units and binding points."""
    driver, program = guest.driver, linked.name
    firsts = {name: first for shader in linked.translated_stages() for name, first in shader.bindings.items()}
    if not firsts:
        return
    guest.use_program(program)
    for uniform in active_uniforms(driver, program):
        if uniform.name in firsts and uniform.location >= 0:
            for unit, name in enumerate(mirror.elements(uniform), firsts[uniform.name]):
                driver.glUniform1i(driver.glGetUniformLocation(program, name.encode()), unit)
    room = ctypes.create_string_buffer(1024)
    for block in range(driver.ask("glGetProgramiv", program, GL.GL_ACTIVE_UNIFORM_BLOCKS)):
        driver.glGetActiveUniformBlockName(program, block, len(room), None, room)
        name, _, index = room.value.decode().rstrip("]").partition("[")
        if name in firsts:
            driver.glUniformBlockBinding(program, block, firsts[name] + int(index or 0))


def assign(guest: Guest, linked: Linked) -> None:
    """Give a program that has just been linked the values that its source asks for."""
    driver = guest.driver
    for shader in linked.translated_stages():
        initialised = {variable.name for variable in shader.variables("uniform") if variable.initializer}
        targets = [
            (name, mirror.type_of(uniform.type))
            for uniform in (active_uniforms(driver, linked.name) if initialised else ())
            if re.split(r"\W", uniform.name)[0] in initialised
            for name in mirror.elements(uniform)
        ]
        if not targets:
            continue
        columns = [
            (f"{name}[{column}]", type.element) if type.columns > 1 else (name, type)
            for name, type in targets
            for column in range(type.columns)
        ]
        stand_in = standalone.stand_in("fragment", shader.es, shader.language)
        sources = standalone.initial_value_probe(shader, columns), stand_in
        probe, layout = link(driver, *sources, capture.recording(guest, "glc_value")), driver.create("VertexArrays")
        guest.use_program(probe)
        guest.bind_vertex_array(layout)
        values = capture.per_vertex(guest, len(columns), 4)
        guest.use_program(linked.name)
        guest.bind_vertex_array(0)
        driver.glDeleteProgram(probe)
        driver.delete("VertexArrays", layout)
        for name, type in targets:
            value, values = values[: type.columns, : type.rows], values[type.columns :]
            mirror.setter(driver, type)(driver.glGetUniformLocation(linked.name, name.encode()), value.tobytes())
