"""The calls where PyOpenGL lets a program leave out a count, a stride or a type suffix."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from glcompat._api.kinds import BY_SUFFIX, UBYTE, UINT
from glcompat._api.table import COMMANDS
from glcompat._api.textures import objects
from glcompat._bindings.pyopengl.arguments import anything, as_array, number, shape_of, to_int, to_uint
from glcompat._bindings.pyopengl.entry_points import Function, by_name, declared, entry_point, form, published
from glcompat._bindings.pyopengl.pointers import Argument, fill
from glcompat._bindings.pyopengl.vertices import by_argument_count
from glcompat._context.context import Context


def _counted(count: Any, given: Any) -> tuple[int, Argument]:
    """With no count, all that there are."""
    if count is not None:
        return to_int(count), Argument(given)
    array = as_array(() if given is None else given, UINT)
    return array.size, Argument(array)


def _call_lists() -> Function:
    command = COMMANDS["glCallLists"]

    def capture(gl: Context, lists: Any, *rest: Any) -> tuple[Any, ...]:
        """PyOpenGL takes bytes, an array of names, or C's (n, type, lists)."""
        if not rest:
            return (as_array(lists, UBYTE if isinstance(lists, (bytes, str)) else UINT).ravel().tolist(),)
        if len(rest) != 2:
            raise TypeError(f"glCallLists takes 1 or 3 arguments ({1 + len(rest)} given)")
        assert command.capture is not None
        return command.capture(gl, to_int(lists), to_uint(rest[0]), Argument(rest[1]))

    return entry_point(command._replace(kinds=(anything,) * 3, capture=capture), required=1)


def _draw_buffers() -> Function:
    command = COMMANDS["glDrawBuffers"]

    def capture(gl: Context, n: Any = None, bufs: Any = None) -> tuple[Any, ...]:
        assert command.capture is not None
        return command.capture(gl, *(_counted(None, n) if bufs is None else _counted(n, bufs)))

    return entry_point(command._replace(kinds=(anything,) * 2, capture=capture), required=1)


def _delete_textures(gl: Context, size: Any, array: Any = None) -> None:
    objects.glDeleteTextures(gl, *(_counted(None, size) if array is None else _counted(size, array)))


def _are_resident(gl: Context, *arguments: Any) -> Any:
    """Takes (textures), (n, textures), (textures, residences) or all three."""
    counted = len(arguments) > 1 and isinstance(arguments[0], (int, np.integer))
    textures, *given = arguments[counted:]
    residences = objects.glAreTexturesResident(gl, *_counted(arguments[0] if counted else None, textures))
    return fill(residences, *given) if given else residences


def _map(axes: int, suffix: str) -> Function:
    name, kind = f"glMap{axes}{suffix}", BY_SUFFIX[suffix]
    command = COMMANDS[name]

    def capture(gl: Context, *arguments: Any) -> tuple[Any, ...]:
        """PyOpenGL gives two numbers per axis, and the points' shape tells the stride and order that C adds."""
        if len(arguments) not in (2 + 2 * axes, 2 + 4 * axes):
            raise TypeError(f"{name} takes {2 + 2 * axes} or {2 + 4 * axes} arguments ({len(arguments)} given)")
        numbers, points = list(arguments[:-1]), as_array(arguments[-1], kind)
        if len(arguments) == 2 + 2 * axes:
            shape = shape_of(arguments[-1])
            if len(shape) != axes + 1:
                raise ValueError(f"{name} needs an array of {axes + 1} dimensions, not one shaped {shape}")
            for axis in range(axes):
                numbers[3 + 4 * axis : 3 + 4 * axis] = math.prod(shape[axis + 1 :]), shape[axis]
        assert command.capture is not None
        values = [number(each)(value) for each, value in zip(command.kinds, numbers, strict=False)]
        return command.capture(gl, *values, Argument(points))

    return entry_point(command._replace(kinds=(anything,) * 10, capture=capture), required=0)


def _texture_parameter(target: int, pname: int, parameter: Any) -> None:
    suffix = "f" if isinstance(parameter, float) else "i" if isinstance(parameter, int) else "fv"
    declared(f"glTexParameter{suffix}")(target, pname, parameter)


_material = declared("glMaterialfv")


def _material_by_either_name(
    face: Any = None, name: Any = None, values: Any = None, *, faces: Any = None, constant: Any = None
) -> None:
    """`faces` and `constant` are PyOpenGL's names for the first two."""
    _material(face if faces is None else faces, name if constant is None else constant, values)


FUNCTIONS = by_name(
    _call_lists(),
    _draw_buffers(),
    form("glDeleteTextures", _delete_textures, anything, anything, listed=False),
    form("glAreTexturesResident", _are_resident, anything, anything, anything, required=1, listed=False),
    *(_map(axes, suffix) for axes in (1, 2) for suffix in "fd"),
    by_argument_count("glRasterPos", (2, 3, 4), declared),
    published("glTexParameter", _texture_parameter),
    published("glMaterial", _material_by_either_name),
)
