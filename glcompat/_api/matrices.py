"""The matrix stacks."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from OpenGL import GL

from glcompat._api.commands import command, declare
from glcompat._api.kinds import DOUBLE, ENUM, FLOAT, Array
from glcompat._api.queries import COMPUTED, MATRICES, MatricesRead
from glcompat._batch.recorder import NOTHING
from glcompat._context.context import Context
from glcompat._errors import (
    INVALID_OPERATION,
    INVALID_VALUE,
    STACK_OVERFLOW,
    STACK_UNDERFLOW,
    Fault,
    Unsupported,
    require,
)
from glcompat._state import matrices
from glcompat._state.matrices import Matrix
from glcompat._state.variables import AFFINE, VARIABLES

_MODELVIEW, _TEXTURE = int(GL.GL_MODELVIEW), int(GL.GL_TEXTURE)
_NO_PERSPECTIVE = (0.0, 0.0, 0.0, 1.0)
_DEPTH_LIMITS = {
    GL.GL_MODELVIEW: GL.GL_MAX_MODELVIEW_STACK_DEPTH,
    GL.GL_PROJECTION: GL.GL_MAX_PROJECTION_STACK_DEPTH,
    GL.GL_TEXTURE: GL.GL_MAX_TEXTURE_STACK_DEPTH,
}
_DEEPEST = {int(mode): VARIABLES[limit].default for mode, limit in _DEPTH_LIMITS.items()}


class _Modelview:
    has_had_perspective = False
    """That holds for good, which spares glPopMatrix a look at the matrix."""


def _stack(gl: Context, mode: int) -> list[Matrix]:
    if mode != _TEXTURE:
        return gl.modelview if mode == _MODELVIEW else gl.projection
    unit = gl.active_unit
    require(unit < len(gl.texture_matrices), INVALID_OPERATION)
    return gl.texture_matrices[unit]


def _change(gl: Context, operation: Callable[..., Matrix], *arguments: Any) -> None:
    """Replace the current matrix by `operation(matrix, *arguments)`."""
    mode = gl.matrix_mode
    stack = _stack(gl, mode)
    matrix = stack[-1] = operation(stack[-1], *arguments)
    gl.batch.ready_for = NOTHING
    if mode == _TEXTURE:
        gl.set((gl.active_unit, GL.GL_TEXTURE_MATRIX), matrix)
    elif mode != _MODELVIEW:
        gl.batch.state = None  # under a program, blocks do not merge across projections
        gl.set(AFFINE, matrix[3::4] == _NO_PERSPECTIVE and not gl.parts[_Modelview].has_had_perspective)
    elif matrix[3::4] != _NO_PERSPECTIVE:
        gl.set(AFFINE, False)
        gl.parts[_Modelview].has_had_perspective = True


def _replaced(_: Matrix, matrix: Matrix) -> Matrix:
    return matrix


@command(ENUM)
def glMatrixMode(gl: Context, mode: int) -> None:
    if mode not in _DEEPEST:
        require(mode == GL.GL_COLOR)
        raise Unsupported("glMatrixMode(GL_COLOR) is not supported: it belongs to the imaging subset")
    gl.matrix_mode = mode


@command()
def glPushMatrix(gl: Context) -> None:
    mode = gl.matrix_mode
    stack = gl.modelview if mode == _MODELVIEW else _stack(gl, mode)
    if len(stack) >= _DEEPEST[mode]:
        raise Fault(STACK_OVERFLOW)
    stack.append(stack[-1])


@command()
def glPopMatrix(gl: Context) -> None:
    mode = gl.matrix_mode
    stack = gl.modelview if mode == _MODELVIEW else _stack(gl, mode)
    if len(stack) < 2:
        raise Fault(STACK_UNDERFLOW)
    if mode == _MODELVIEW:
        gl.batch.ready_for = NOTHING
    else:
        _change(gl, _replaced, stack[-2])
    del stack[-1]


@command()
def glLoadIdentity(gl: Context) -> None:
    if gl.matrix_mode != _MODELVIEW:
        return _change(gl, _replaced, matrices.IDENTITY)
    gl.modelview[-1] = matrices.IDENTITY
    gl.batch.ready_for = NOTHING


@command(*[DOUBLE] * 6)
def glOrtho(gl: Context, left: float, right: float, bottom: float, top: float, near: float, far: float) -> None:
    require(left != right and bottom != top and near != far, INVALID_VALUE)
    _change(gl, matrices.multiply, matrices.ortho(left, right, bottom, top, near, far))


@command(*[DOUBLE] * 6)
def glFrustum(gl: Context, left: float, right: float, bottom: float, top: float, near: float, far: float) -> None:
    require(left != right and bottom != top and near != far and not (near <= 0 or far <= 0), INVALID_VALUE)
    _change(gl, matrices.multiply, matrices.frustum(left, right, bottom, top, near, far))


# Programs call the next five once per object, so each spells out the modelview case of `_change`.
def translate(gl: Context, x: float, y: float, z: float) -> None:
    if gl.matrix_mode != _MODELVIEW:
        return _change(gl, matrices.translated, x, y, z)
    gl.modelview[-1] = matrices.translated(gl.modelview[-1], x, y, z)
    gl.batch.ready_for = NOTHING


def scale(gl: Context, x: float, y: float, z: float) -> None:
    if gl.matrix_mode != _MODELVIEW:
        return _change(gl, matrices.scaled, x, y, z)
    gl.modelview[-1] = matrices.scaled(gl.modelview[-1], x, y, z)
    gl.batch.ready_for = NOTHING


def rotate(gl: Context, angle: float, x: float, y: float, z: float) -> None:
    if gl.matrix_mode != _MODELVIEW:
        return _change(gl, matrices.rotated, angle, x, y, z)
    gl.modelview[-1] = matrices.rotated(gl.modelview[-1], angle, x, y, z)
    gl.batch.ready_for = NOTHING


def load(gl: Context, m: Matrix) -> None:
    if read := gl.parts[MatricesRead]:
        m = read.get(m, m)
    if gl.matrix_mode != _MODELVIEW or m[3::4] != _NO_PERSPECTIVE:
        return _change(gl, _replaced, m)
    gl.modelview[-1] = m
    gl.batch.ready_for = NOTHING


def multiply(gl: Context, m: Matrix) -> None:
    if read := gl.parts[MatricesRead]:
        m = read.get(m, m)
    if gl.matrix_mode != _MODELVIEW or m[3::4] != _NO_PERSPECTIVE:
        return _change(gl, matrices.multiply, m)
    gl.modelview[-1] = matrices.composed(gl.modelview[-1], m)
    gl.batch.ready_for = NOTHING


def _transposing(body: Callable[[Context, Matrix], None]) -> Callable[[Context, Matrix], None]:
    return lambda gl, m: body(gl, matrices.transposed(m))


for _suffix, _kind in (("f", FLOAT), ("d", DOUBLE)):
    declare(f"glTranslate{_suffix}", translate, *[_kind] * 3)
    declare(f"glScale{_suffix}", scale, *[_kind] * 3)
    declare(f"glRotate{_suffix}", rotate, *[_kind] * 4)
    for _verb, _body in (("Load", load), ("Mult", multiply)):
        declare(f"gl{_verb}Matrix{_suffix}", _body, Array(_kind, 16))
        declare(f"gl{_verb}TransposeMatrix{_suffix}", _transposing(_body), Array(_kind, 16))


def _declare_queries(name: str) -> None:
    mode = getattr(GL, f"GL_{name}")
    MATRICES[getattr(GL, f"GL_{name}_MATRIX")] = lambda gl: _stack(gl, mode)[-1]
    MATRICES[getattr(GL, f"GL_TRANSPOSE_{name}_MATRIX")] = lambda gl: matrices.transposed(_stack(gl, mode)[-1])
    COMPUTED[getattr(GL, f"GL_{name}_STACK_DEPTH")] = lambda gl: len(_stack(gl, mode))


for _name in ("MODELVIEW", "PROJECTION", "TEXTURE"):
    _declare_queries(_name)
COMPUTED[GL.GL_MATRIX_MODE] = lambda gl: gl.matrix_mode
