"""Text by glCallLists, where each list may bind a texture, draws a few blocks, and moves on.

A string of such letters joins the batch in one step.
"""

from __future__ import annotations

from collections.abc import Sequence

from glcompat._api.commands import COMMANDS
from glcompat._batch.commands import DrawState
from glcompat._batch.lists import Letter
from glcompat._context.context import Context
from glcompat._errors import Fault
from glcompat._state.matrices import translated
from glcompat._state.textures import Texture


def draw(gl: Context, letters: Sequence[Letter]) -> None:
    """Between blocks, under no program, and with the modelview matrix current."""
    gl.open()
    matrix, state, binding = gl.modelview[-1], None, None
    known: dict[tuple, DrawState] = {}
    states, matrices, blocks = [], [], []
    for texture, inset, records, advance in letters:
        if texture:
            # A texture is bound only if its state cannot be told otherwise, and once more if it is the last.
            if texture not in known:
                checked: Texture | None = gl.units.checked.get(texture) if binding else None
                if checked and state and (found := gl.with_texture(state, checked)):
                    known[texture] = found
                elif _bind(gl, texture):
                    known[texture] = gl.find_state()
            if texture in known:
                state, binding = known[texture], texture
        if records:
            states.append(state := state or gl.find_state())
            matrices.append(translated(matrix, *inset) if inset else matrix)
            blocks.append(records)
        if advance:
            matrix = translated(matrix, *advance)
    if binding:
        _bind(gl, binding)
    gl.modelview[-1] = matrix
    gl.put_placed(states, matrices, blocks)


def _bind(gl: Context, texture: tuple) -> bool:
    try:
        COMMANDS["glBindTexture"].body(gl, *texture)
    except Fault as fault:
        gl.note(fault.code)
        return False
    return True
