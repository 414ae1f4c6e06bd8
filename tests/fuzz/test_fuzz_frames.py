"""Frames of small draws among changes of state give the same pictures and answers batched, unbatched and natively.

A draw that is put off has to keep the state of its own moment, and a copy of the driver's state must not go stale.
FUZZ_SEEDS=100 tries that many seeds of each theme, on both drivers. A failure prints the few moves that it needs.
"""

import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from unittest.mock import patch

import numpy as np
import pytest
from fuzz_frame_state import ASKED
from fuzz_frames import THEMES, Frames, is_whole
from fuzz_player import SIDE, Player
from fuzz_queries import differences
from fuzz_running import as_source, seeds
from fuzz_sequences import shrink
from OpenGL.GL import GL_RENDER

from glcompat._api import assemblies, flattening, lists
from glcompat._batch import repeats
from glcompat._render import ordering
from support.pictures import differing
from support.scenes import APIS, draw, draw_native

LENGTHS = {"softpipe": 130, "default": 80}
CASES = [("softpipe", theme, True) for theme in THEMES if theme != "blending and stencil"] + [
    ("softpipe", "anything", False)
]
CASES += [("default", theme, True) for theme in (THEMES if "FUZZ_SEEDS" in os.environ else ["blending and stencil"])]
SIZE = (SIDE, SIDE)
ENDING = [("glEndList",), ("glRenderMode", GL_RENDER), *ASKED, ("ask_bindings",), ("ask_uniforms",)]
ENDING += [("snapshot",), ("reveal",), ("snapshot",)]


def scene_of(moves):
    return lambda gl: Player(gl, [*moves, ENDING])


def faults(ours, expected, tolerance):
    found = differences(ours.answers, expected.answers)
    for place, pictures in enumerate(zip(ours.pictures, expected.pictures, strict=True)):
        if (wrong := differing(*pictures, tolerance, shift=False)).any():
            y, x = np.argwhere(wrong)[0]
            colors = " for ".join(str(picture[y, x]) for picture in pictures)
            found.append(f"{wrong.sum()} pixels of snapshot {place}, first at x={x}, row {y}: {colors}")
    return found


@contextmanager
def eagerly():
    """Take at once the economies that wait for long frames, or for what comes again and again."""
    with (
        patch.multiple(ordering, LEAST_SWITCHES=1, _LEAST_SWITCHES_PER_RANK=0, _MOST_RESPITES=0, _RESPITE=1),
        patch.multiple(assemblies, _FEWEST_PARTS=2, _FEWEST_VERTICES=1),
        patch.multiple(flattening, _LEAST_STEPS_SAVED=-100),
        patch.multiple(lists, _CALLS_BEFORE_FLATTENING=1, _FEWEST_LETTERS=1),
        patch.multiple(repeats, _LEAST_BYTES=1),
    ):
        yield


def judge(moves, api, portable):
    batched, unbatched = (draw(scene_of(moves), api, SIZE, batch=batch)[1] for batch in (True, False))
    found = [f"against unbatched: {fault}" for fault in faults(batched, unbatched, 0)]
    if portable:
        native = draw_native(scene_of(moves), SIZE)[1]
        return found + [f"against native: {fault}" for fault in faults(batched, native, 2)]
    twice = scene_of([*moves, ENDING, *moves])
    with eagerly():
        thrifty = draw(twice, api, SIZE, batch=True)[1]
    return found + [f"eagerly: {fault}" for fault in faults(thrifty, draw(twice, api, SIZE, batch=False)[1], 0)]


def report(seed, theme, api, portable, driver):
    """What differs, after the few moves that it takes; empty if nothing does."""
    frames = Frames(f"{seed} {api} {portable}", theme, api, portable, driver == "softpipe")
    moves = frames.frame(LENGTHS[driver])
    if not judge(moves, api, portable):
        return ""
    moves = shrink(moves, lambda fewer: is_whole(fewer) and judge(fewer, api, portable))
    return "\n".join([as_source(moves), *judge(moves, api, portable)])


@pytest.fixture(scope="module")
def softpipe():
    """A process for a driver that compiles nothing. llvmpipe spends most of its time on each new state's code."""
    environment = {"GALLIUM_DRIVER": "softpipe", "DRAW_USE_LLVM": "0", "LIBGL_ALWAYS_SOFTWARE": "1"}
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), set_environment, (environment,)) as process:
        yield process


def set_environment(values):
    os.environ.update(values)


@pytest.mark.parametrize("api", APIS)
@pytest.mark.parametrize(("driver", "theme", "portable"), CASES)
@pytest.mark.parametrize("seed", seeds(1))
def test_a_frame_is_the_same_batched_unbatched_and_natively(softpipe, seed, driver, theme, portable, api):
    arguments = seed, theme, api, portable, driver
    if found := softpipe.submit(report, *arguments).result() if driver == "softpipe" else report(*arguments):
        pytest.fail(found, pytrace=False)
