"""GLU's box filters. An image is indexed by layer, row, column and component."""

from __future__ import annotations

import numpy as np


def resize(image: np.ndarray, shape: tuple[int, ...], blur: bool) -> np.ndarray:
    """Average the source area under each new pixel, as floats.

    With `blur`, that area is never less than one source pixel, and wraps round at the image's edges.
    """
    exact_in_float32 = image.dtype.itemsize < 4 or image.dtype == np.float32
    image = image.astype(np.float32 if exact_in_float32 else np.float64)
    for axis, size in enumerate(shape):
        if size != image.shape[axis]:
            image = _resize_axis(image, axis, size, blur)
    return image


def _resize_axis(image: np.ndarray, axis: int, size: int, blur: bool) -> np.ndarray:
    step = image.shape[axis] / size
    span = max(step, 1) if blur else step
    low = (np.arange(size) + 0.5) * step - span / 2
    result = np.zeros((*image.shape[:axis], size, *image.shape[axis + 1 :]), image.dtype)
    for tap in range(int(np.ceil(span)) + 1):
        pixel = np.floor(low).astype(int) + tap
        overlap = np.maximum(np.minimum(pixel + 1, low + span) - np.maximum(pixel, low), 0)
        weights = (overlap / span).astype(image.dtype).reshape(-1, *[1] * (image.ndim - axis - 1))
        result += image.take(pixel, axis, mode="wrap") * weights
    return result


def truncate(values: np.ndarray, dtype: np.dtype) -> np.ndarray:
    """Averages back in the image's type. The nudge keeps a flat colour from falling a step through rounding error."""
    return (values if dtype.kind == "f" else values + np.copysign(0.02, values)).astype(dtype)


def halve(image: np.ndarray) -> np.ndarray:
    """The next mipmap level. GLU rounds the mean of four integers to nearest, and other means down."""
    total = image.astype(np.float32 if image.dtype.kind == "f" else f"i{2 * image.dtype.itemsize}")
    for axis in range(3):
        if total.shape[axis] > 1:
            before = (slice(None),) * axis
            total = total[(*before, slice(0, None, 2))] + total[(*before, slice(1, None, 2))]
    count = image.size // total.size
    return (total / count if image.dtype.kind == "f" else (total + 2 * (count == 4)) // count).astype(image.dtype)
