"""Draw for a shader that reads the framebuffer from a copy. No primitive may overlap one drawn since the copy."""

from __future__ import annotations

import functools
from collections.abc import Iterator

import numpy as np
from OpenGL import GL

from glcompat._batch.commands import DrawState, Geometry
from glcompat._driver import settings, surface
from glcompat._driver.guest import Guest
from glcompat._errors import Unsupported
from glcompat._options import options
from glcompat._render import canvas, poses
from glcompat._render.draw import Draw
from glcompat._render.visit import Visit
from glcompat._state import slots
from glcompat._state.variables import ATTENUATED

Box = tuple[int, int, int, int]
"""Left, bottom, right and top."""

_READ_BUFFER = settings.Number("glReadBuffer", GL.GL_READ_BUFFER)
_LEAST_LIMIT = 2048
"""How far a copy reaches past the viewport, in a framebuffer whose size is not known."""
_SLACK = 2
_SIZES = {"lines": slots.LINE_WIDTH, "points": slots.POINT_SIZE}


class _Destination(canvas.Canvas):
    pass


class CopyingDraw(Draw):
    def prepare(self, visit: Visit, state: DrawState, subject: Geometry, pose: int) -> None:
        super().prepare(visit, state, subject, pose)
        self._issue_run, self.issue = self.issue, functools.partial(self._issue_in_runs, visit, state, subject, pose)

    def _issue_in_runs(
        self, visit: Visit, state: DrawState, subject: Geometry, pose: int, first: int, count: int
    ) -> None:
        self.issue = self._issue_run  # a draw may outlast its visit and its mesh
        guest, driver = visit.guest, visit.driver
        if not count:
            return
        if driver.integer(GL.GL_DRAW_BUFFER1):
            raise Unsupported("this driver cannot apply that logic operation to several draw buffers: use the core api")
        framebuffer, buffer = driver.integer(GL.GL_DRAW_FRAMEBUFFER_BINDING), driver.integer(GL.GL_DRAW_BUFFER0)
        x, y, width, height = state.viewport
        limit = (not framebuffer and surface.size()) or (max(x + width, _LEAST_LIMIT), max(y + height, _LEAST_LIMIT))
        unit = settings.SCRATCH_UNIT
        guest.set(settings.sampler_binding(unit), 0)
        self.program.set("glc_Destination", (unit,))
        with Guest(driver) as reader:
            reader.set(settings.READ_FRAMEBUFFER, framebuffer)
            reader.set(_READ_BUFFER, buffer)
            can_copy = buffer and canvas.can_snapshot(visit.resources)
            boxes = self._boxes(visit, state, subject, pose, slice(first, first + count)).clip(0, limit * 2).astype(int)
            for start, end, box in _runs(np.broadcast_to(boxes, (count, 4))) if can_copy else [(0, count, None)]:
                if box and box[0] < box[2] and box[1] < box[3]:
                    guest.bind_texture(unit, canvas.snapshot(visit.resources, box, _Destination))
                self._issue_run(first + start, end - start)

    @np.errstate(all="ignore")
    def _boxes(self, visit: Visit, state: DrawState, subject: Geometry, pose: int, rows: slice) -> np.ndarray:
        """For each row, or for them all, a box that holds every pixel drawn."""
        mesh, primitive = subject.mesh, self.chosen.primitive
        corners = self.rows.vertices[:, : {"points": 1, "lines": 2}.get(primitive, 3)]
        corners = corners.reshape(1, -1) if self.is_placed else corners[rows]
        if primitive == "rectangles":
            places = mesh.positions[corners, :2]
        elif self.chosen.pipeline.vertex.writes_window and not state.features[ATTENUATED]:
            window = poses.window_positions(subject, visit.pose_tables.table(poses.THROUGH_WINDOW), pose)[corners]
            places = np.where(window[..., 2:] > 0, window[..., :2] / window[..., 2:] / 256 + state.viewport[:2], np.nan)
        else:
            places = np.full((1, 1, 2), np.nan)
        reach = _SLACK + _largest_size(state, subject, primitive) * options.scale
        low = np.nan_to_num(np.floor(places.min(axis=1) - reach), nan=-np.inf)
        high = np.nan_to_num(np.ceil(places.max(axis=1) + reach), nan=np.inf)
        return np.hstack([low, high])


def _largest_size(state: DrawState, subject: Geometry, primitive: str) -> float:
    if primitive not in _SIZES:
        return 0
    least = [state.parameters[it] for it in (GL.GL_POINT_SIZE_MIN, GL.GL_POINT_FADE_THRESHOLD_SIZE)]
    return max(subject.mesh.column(_SIZES[primitive], subject.values)[:, 0].max(), *least)


def _runs(boxes: np.ndarray) -> Iterator[tuple[int, int, Box]]:
    """Ranges of rows, none of which meets the box around those before it, each with the box around them all."""
    start, (left, bottom, right, top) = 0, boxes[0].tolist()
    for row, box in enumerate(boxes[1:].tolist(), 1):
        if box[0] < right and left < box[2] and box[1] < top and bottom < box[3]:
            yield start, row, (left, bottom, right, top)
            start, (left, bottom, right, top) = row, box
        else:
            left, bottom, right, top = min(left, box[0]), min(bottom, box[1]), max(right, box[2]), max(top, box[3])
    yield start, len(boxes), (left, bottom, right, top)
