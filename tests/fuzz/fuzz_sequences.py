"""Random but repeatable legacy programs, as data: a list of moves, each a list of calls.

Any subset of a program's moves is a program too, which is what lets a failure be shrunk.
"""

import random

from fuzz_drawing import DrawingMoves
from fuzz_queries import enums
from fuzz_state import StateMoves
from OpenGL.GL import *

_LISTS = (1, 2, 3)
_GROUPS = enums(
    "CURRENT_BIT POINT_BIT LINE_BIT POLYGON_BIT POLYGON_STIPPLE_BIT PIXEL_MODE_BIT LIGHTING_BIT FOG_BIT "
    "DEPTH_BUFFER_BIT STENCIL_BUFFER_BIT VIEWPORT_BIT TRANSFORM_BIT ENABLE_BIT COLOR_BUFFER_BIT HINT_BIT LIST_BIT "
    "TEXTURE_BIT SCISSOR_BIT"
)


class Generator(StateMoves, DrawingMoves):
    """`portable` keeps to what GL pins down and Mesa gets right; otherwise a program is fit only to judge batching."""

    def __init__(self, seed, portable=True):
        self.random = random.Random(seed)
        self.portable = portable
        self.compiling = None
        # Mesa does not clamp the sum of the two colours before it fogs it.
        self.may_fog = self.pick(True, False) or not portable
        self.may_sum = not (self.may_fog and portable)
        # Each program dwells on a few subjects, so that their settings meet often.
        subjects = [getattr(self, name) for name in dir(StateMoves) if name.startswith("set_")]
        self.subjects = self.random.sample(subjects, self.random.randint(3, 8))
        self.drawings = [getattr(self, name) for name in dir(DrawingMoves) if name.startswith("draw_")]
        self.drawings += [self.draw_block] * 4

    def program(self, length):
        moves = []
        while len(moves) < length:
            moves += self._some_moves(depth=0, compiling=None)
        return moves

    def _some_moves(self, depth, compiling):
        def inner(compiling=compiling):
            return [move for _ in range(self.random.randint(1, 6)) for move in self._some_moves(depth + 1, compiling)]

        self.compiling = compiling
        luck = self.random.random() * (1 if depth < 2 else 0.84)
        if luck < 0.5:
            return [self.pick(*self.subjects)()]
        if luck < 0.72:
            return [self.pick(*self.drawings)()]
        if luck < 0.75:
            return [self.mistake()]
        if luck < 0.79:
            return [self.question()]
        if luck < 0.84:
            # A list calls only those of lower names, so none calls itself.
            names = [self.random.randrange(1, compiling or len(_LISTS) + 1) if compiling != 1 else 9 for _ in range(2)]
            return [[self.pick(("glCallList", names[0]), ("glCallLists", bytes(names)))]]
        if luck < 0.91 and not compiling:
            name, mode = self.pick(*_LISTS), self.pick(GL_COMPILE, GL_COMPILE_AND_EXECUTE)
            return [[("glNewList", name, mode)], *inner(name), [("glEndList",)], [("glCallList", name)]]
        if luck < 0.96:
            # Mesa's outer pop misses what changed inside an inner push of other groups.
            partial = (depth == 0 or not self.portable) and self.random.random() < 0.7
            mask = sum(self.random.sample(_GROUPS, 6)) if partial else GL_ALL_ATTRIB_BITS
            if mask & GL_ENABLE_BIT and self.portable:
                mask |= GL_LIGHTING_BIT  # without which Mesa does not restore the lights' enables
            return [[("glPushAttrib", mask)], *inner(), self.pop()]
        if luck < 0.98 or compiling:
            return [[("glPushClientAttrib", self.pick(1, 2, 3))], *inner(), [("glPopClientAttrib",)]]
        drawn = [self.draw_block() for _ in range(3)]
        named = [move for name, block in enumerate(drawn) for move in ([("glPushName", name)], block)]
        return [[("glSelectBuffer", 256), ("glRenderMode", GL_SELECT)], *named, [("glRenderMode", GL_RENDER)]]


def shrink(moves, fails):
    """A short program for which `fails` still holds."""
    step = len(moves) // 2
    while step:
        at = 0
        while at < len(moves):
            fewer = moves[:at] + moves[at + step :]
            moves, at = (fewer, at) if fails(fewer) else (moves, at + step)
        step //= 2
    return moves
