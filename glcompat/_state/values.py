"""State as a value: variables in dictionaries that hold only what differs from GL's defaults.

A draw keeps references to those that it depends on, and so does glPushAttrib. They are therefore replaced, never
changed; being sparse makes that cheap.
"""

from __future__ import annotations

import itertools
import operator
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from glcompat._state.slots import TEXTURE_UNITS
from glcompat._state.variables import DEFAULTS, TEXTURE_TARGETS, VARIABLES

Derived = TypeVar("Derived")

_MOST_FEATURE_SETS = 512
_MOST_STEPS = 256
_UNITS_AND_TARGETS = [(unit, int(target)) for unit in range(TEXTURE_UNITS) for target in TEXTURE_TARGETS]


class Values(dict[Hashable, Any]):
    __slots__ = ()
    __missing__ = DEFAULTS.__getitem__

    def changed(self, key: Hashable, value: Any) -> Values:
        result = Values(self)
        if value == DEFAULTS[key]:
            result.pop(key, None)
        else:
            result[key] = value
        return result

    def restored(self, saved: Values, groups: int) -> Values:
        """These values, but for the attribute groups given, which are as in `saved`."""
        result = Values(self)
        for key in self.keys() | saved.keys():
            value = saved.get(key)
            if value is not self.get(key) and VARIABLES[key].groups & groups:
                if value is None:
                    del result[key]
                else:
                    result[key] = value
        return result

    def restore(self, saved: dict[Hashable, Any], groups: int) -> None:
        """The same in place, for values that are changed in place and so never lose a key."""
        for key in itertools.compress(self, map(operator.is_not, self.values(), map(saved.get, self))):
            if VARIABLES[key].groups & groups:
                self[key] = saved.get(key, DEFAULTS[key])


class Features(Values):
    """The switches and choices that decide which shaders draw.

    Equal sets are one object, which remembers the sets that it has led to and what has been worked out from it.
    """

    __slots__ = ("_derived", "_steps", "textured")
    __hash__ = object.__hash__  # type: ignore[assignment]
    textured: tuple[tuple[int, int], ...]
    """The units and targets that fixed function would sample, each unit's in order of priority."""
    _steps: dict[Any, Features]
    _derived: dict[Callable[..., Any], Any]

    @classmethod
    def of(cls, values: dict[Hashable, Any]) -> Features:
        key = frozenset(values.items())
        features = _interned.get(key)
        if features is None:
            if len(_interned) >= _MOST_FEATURE_SETS:
                for old in list(_interned.values()):
                    old._steps.clear()
                _interned.clear()
            features = cls(values)
            features._steps, features._derived = {}, {}
            features.textured = tuple([each for each in _UNITS_AND_TARGETS if each in values])
            _interned[key] = features
        return features

    def changed(self, key: Hashable, value: Any) -> Features:
        try:
            return self._steps[key, value]
        except KeyError:
            return self._remember((key, value), super().changed(key, value))

    def restored(self, saved: Values, groups: int) -> Features:
        try:
            return self._steps[saved, groups]
        except KeyError:
            return self._remember((saved, groups), super().restored(saved, groups))

    def _remember(self, step: Any, values: Values) -> Features:
        if len(self._steps) >= _MOST_STEPS:
            self._steps.clear()
        features = self._steps[step] = Features.of(values)
        return features

    def derived(self, compute: Callable[[Features], Derived]) -> Derived:
        """`compute(self)`, worked out once."""
        try:
            return self._derived[compute]
        except KeyError:
            value = self._derived[compute] = compute(self)
            return value


_interned: dict[frozenset, Features] = {}


def merged(features: Features, parameters: Values) -> Values:
    """Both, for code that need not know where a variable lives."""
    both = Values(features)
    both.update(parameters)
    return both
