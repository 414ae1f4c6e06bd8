"""Random legacy programs give PyOpenGL's pictures, queries and errors, whether batched or not.

FUZZ_SEEDS=1000 tries that many seeds in place of the few here. About one in a hundred still meets a quad's diagonal
or a fault of Mesa's glPopAttrib, which the shrunk program makes plain.
"""

import pytest
from fuzz_running import against_native, against_unbatched, as_source, seeds
from fuzz_sequences import Generator, shrink

from support.scenes import APIS

LENGTH = 30


def check(judge, seed, portable):
    moves, api = Generator(seed, portable).program(LENGTH), APIS[seed % 2]
    if judge(moves, api):
        moves = shrink(moves, lambda fewer: judge(fewer, api))
        pytest.fail("\n".join([f"on {api}:", as_source(moves), *judge(moves, api)]))


@pytest.mark.parametrize("seed", seeds(40))
def test_a_program_runs_as_on_a_compatibility_context(seed):
    check(against_native, seed, portable=True)


@pytest.mark.parametrize("seed", seeds(12))
def test_batching_changes_no_pixel_and_no_answer(seed):
    check(against_unbatched, seed, portable=False)
