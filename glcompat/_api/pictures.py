"""Putting an image, or a bitmap too large for the atlas, at the raster position."""

from __future__ import annotations

import weakref
from collections.abc import Callable
from typing import Any

import numpy as np

from glcompat._context.context import Context
from glcompat._render import images
from glcompat._render.images import Placement, Tile

_MOST_RECENT, _MOST_RECENT_BYTES = 128, 1 << 16


class _Uploaded:
    """Textures that last as long as this does."""

    def __init__(self, gl: Context, texels: np.ndarray, version: Any) -> None:
        self.tiles, self.version, self.size = images.upload(gl.driver, texels), version, texels.nbytes
        # It can die at any moment, with any context current.
        weakref.finalize(self, gl.shared.garbage.extend, [("Textures", it.texture) for it in self.tiles]).atexit = False


class _Resident(weakref.WeakKeyDictionary[Any, _Uploaded]):
    pass


class _Recent(dict[tuple, _Uploaded]):
    """Small images, by their contents, the latest last. Programs draw the same labels as images in every frame."""

    def find(self, gl: Context, texels: np.ndarray) -> _Uploaded:
        if texels.nbytes > _MOST_RECENT_BYTES:
            return _Uploaded(gl, texels, None)
        key = texels.shape, texels.tobytes()
        uploaded = self[key] = self.pop(key) if key in self else _Uploaded(gl, texels, None)
        if len(self) > _MOST_RECENT:
            del self[next(iter(self))]
        return uploaded


def draw(gl: Context, placement: Placement, texels: Callable[[], np.ndarray], owner: Any, version: Any = None) -> None:
    """Draw `texels()`, shaped (rows, columns, channels). They stay in the driver while an owner lives at `version`."""
    resident = gl.shared.parts[_Resident]
    uploaded = None if owner is None else resident.get(owner)
    size = 0
    if uploaded is None or uploaded.version != version:
        if owner is None:
            uploaded = gl.shared.parts[_Recent].find(gl, texels())
        else:
            uploaded = resident[owner] = _Uploaded(gl, texels(), version)
        size = uploaded.size // 8
    for tile in uploaded.tiles:
        draw_tile(gl, placement, tile, uploaded, size)


def draw_tile(gl: Context, placement: Placement, tile: Tile, owner: Any = None, size: int = 0) -> None:
    gl.open()
    for subject in images.subjects(gl.driver, placement, tile, gl.raster(bool(gl.features.textured)), gl.values()):
        subject.owner = owner
        gl.add(subject, size)
