"""Compare pictures in tests. The pytest fixture `assert_image` wraps this; any other test runner can call it."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

__all__ = ["assert_image"]

Pixels = NDArray[np.uint8]


def assert_image(
    actual: Any,
    expected: Any,
    *,
    tolerance: int = 0,
    max_differing: int = 0,
    update: bool = False,
    evidence: str | os.PathLike[str] | None = None,
) -> None:
    """Raise AssertionError if more than `max_differing` pixels differ by more than `tolerance` (0..255) in a channel.

    Either picture may be a headless target, a Pillow image, a PNG's path, or an array (grey, RGB or RGBA; top row
    first). Alpha counts only if both have it. With `update`, an `expected` file that is missing or fails is written.
    A failure leaves expected.png, actual.png and difference.png in the folder `evidence`.
    """
    __tracebackhide__ = True
    if not (tolerance >= 0 and max_differing >= 0):
        raise ValueError(f"tolerance and max_differing cannot be negative; got {tolerance} and {max_differing}")
    got = _pixels(actual)
    stored = Path(expected) if isinstance(expected, str | os.PathLike) else None
    pictures = {"actual": got}
    if stored is not None and not stored.exists():
        fault = f"{stored} does not exist; pytest --gl-update writes it"
    else:
        wanted = pictures["expected"] = _pixels(expected)
        distance = _distance(got, wanted)
        differs = distance > tolerance
        if got.shape[:2] != wanted.shape[:2]:
            fault = f"the picture is {_size(got)}, expected {_size(wanted)}"
        elif differs.sum() > max_differing:
            row, column = np.argwhere(differs)[0]
            fault = (
                f"{differs.sum()} of {differs.size} pixels differ by more than {tolerance} "
                f"(allowed: {max_differing}), by up to {distance.max()}. The first is at row {row}, column {column}: "
                f"{got[row, column].tolist()}, expected {wanted[row, column].tolist()}"
            )
        else:
            return
        pictures["difference"] = _highlighted(wanted, differs)
    if update and stored is not None:
        _save(got, stored)
        return
    if evidence is not None:
        for name, picture in pictures.items():
            _save(picture, Path(evidence, f"{name}.png"))
        fault += f"\nPictures ({', '.join(pictures)}): {evidence}"
    raise AssertionError(fault)


def _pixels(picture: Any) -> Pixels:
    """Any accepted picture as (height, width, 3 or 4) bytes."""
    if isinstance(picture, str | os.PathLike):
        with Image.open(picture) as image:
            return _pixels(image)
    if isinstance(picture, Image.Image):
        return np.asarray(picture.convert("RGBA" if picture.has_transparency_data else "RGB"))
    array = np.asarray(picture.read() if hasattr(picture, "read") else picture)
    if array.ndim == 2:
        array = np.dstack([array] * 3)
    if array.ndim != 3 or array.shape[2] not in (3, 4) or not array.size:
        raise ValueError(f"a picture has the shape (height, width) or (height, width, 3 or 4); got {array.shape}")
    if array.dtype == bool:
        return array.astype(np.uint8) * np.uint8(255)
    if array.dtype.kind not in "iu" or array.min() < 0 or array.max() > 255:
        raise ValueError(f"a picture holds booleans or integers from 0 to 255; this one, of {array.dtype}, does not")
    return array.astype(np.uint8)


def _distance(first: Pixels, second: Pixels) -> Pixels:
    """The largest channel difference of each pixel; 255 where only one of the pictures reaches."""
    rows, columns, channels = map(min, first.shape, second.shape)
    distance = np.full(np.maximum(first.shape[:2], second.shape[:2]), 255, np.uint8)
    common = np.s_[:rows, :columns, :channels]
    distance[:rows, :columns] = np.abs(first[common].astype(np.int16) - second[common]).max(axis=2)
    return distance


def _highlighted(expected: Pixels, differs: NDArray[np.bool_]) -> Pixels:
    """The expected picture, dimmed, with the differing pixels in magenta."""
    picture = np.zeros((*differs.shape, 3), np.uint8)
    picture[: expected.shape[0], : expected.shape[1]] = expected[..., :3].mean(axis=2, keepdims=True) // 3
    picture[differs] = (255, 0, 255)
    return picture


def _size(picture: Pixels) -> str:
    return f"{picture.shape[1]} x {picture.shape[0]}"


def _save(picture: Pixels, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray(picture).save(path, "PNG")
