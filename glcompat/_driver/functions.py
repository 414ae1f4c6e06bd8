"""Call the driver directly: no error check, no array conversion, and nothing that the program can patch."""

from __future__ import annotations

import ctypes
import re
from collections import defaultdict
from collections.abc import Callable
from ctypes import c_char_p, c_double, c_float, c_int, c_ssize_t, c_ubyte, c_uint, c_void_p
from functools import cached_property
from typing import Any

import numpy as np

from glcompat._driver.abilities import Abilities
from glcompat._errors import Fault, Unsupported

FUNCTION_TYPE = getattr(ctypes, "WINFUNCTYPE", ctypes.CFUNCTYPE)
_TYPES = {"i": c_int, "f": c_float, "d": c_double, "n": c_ssize_t, "p": c_void_p}

# Any other function takes ints, bytes and ctypes objects as they are, which is also ctypes' fastest path.
_PARAMETERS = {
    "glBlendColor": "ffff",
    "glBufferData": "inpi",
    "glBufferSubData": "innp",
    "glClearColor": "ffff",
    "glClearDepth": "d",
    "glClearDepthf": "f",
    "glCopyBufferSubData": "iinnn",
    "glDepthRange": "dd",
    "glDepthRangef": "ff",
    "glGetBufferSubData": "innp",
    "glMapBufferRange": "inni",
    "glPolygonOffset": "ff",
    "glSampleCoverage": "fi",
    "glTexParameterf": "iif",
    "glUniform1f": "if",
}
_RESULTS = {"glGetString": c_char_p, "glGetStringi": c_char_p, "glMapBufferRange": c_void_p, "glUnmapBuffer": c_ubyte}

_VERSION, _EXTENSIONS, _NUM_EXTENSIONS = 0x1F02, 0x1F03, 0x821D
_PROFILE_MASK, _COMPATIBILITY_BIT = 0x9126, 2
_MAX_VIEWPORT_DIMS, _MAX_VERTEX_UNIFORM_COMPONENTS = 0x0D3A, 0x8B4A
_Integers, _Floats = c_int * 16, c_float * 16


def pointer(array: np.ndarray) -> c_void_p:
    """The address of a contiguous array, which the caller keeps alive."""
    return c_void_p(array.__array_interface__["data"][0])


def readable(array: np.ndarray) -> bytes | c_void_p:
    """The same for an array that the driver only reads. Copying a small one is quicker than asking its address."""
    return array.tobytes() if array.nbytes < 1 << 15 else pointer(array)


class Driver:
    """One context's entry points, as attributes named as in C."""

    def __init__(self, address_of: Callable[[bytes], int | None]) -> None:
        self._address_of = address_of
        self._integers = _Integers()
        self.integer = self._integer_query()
        self.has_stand_in_vertex_array = False
        self._extensions: frozenset[str] | None = None
        self.own_names: dict[str, set[int]] = defaultdict(set)
        """By kind, the names that `create` has taken: a program that binds one means another object."""
        self.own_textures = self.own_names["Textures"]
        self.version_string: bytes = self.glGetString(_VERSION) or b""
        self.is_es = self.version_string.startswith(b"OpenGL ES")
        self.version = tuple(map(int, re.findall(rb"\d+", self.version_string)[:2]))

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("gl"):
            raise AttributeError(name)
        address = self._address_of(name.encode())
        if not address:
            raise Unsupported(f"{name} is not offered by this driver")
        function = FUNCTION_TYPE(c_ubyte if name.startswith("glIs") else _RESULTS.get(name, c_int))(address)
        function.argtypes = [_TYPES[letter] for letter in _PARAMETERS[name]] if name in _PARAMETERS else None
        setattr(self, name, function)
        return function

    # A query that the driver refuses writes nothing. Its answer is then zeros, and not the last query's.
    def _integer_query(self) -> Callable[[int], int]:
        """A closure, since `__getattr__` slows every attribute of ours and this is the commonest of all calls."""
        room = _Integers()
        answers = memoryview(room).cast("B").cast("i")

        def integer(pname: int) -> int:
            answers[0] = 0
            self.glGetIntegerv(pname, room)
            return answers[0]

        return integer

    def integers(self, pname: int, count: int) -> tuple[int, ...]:
        values = _Integers()
        self.glGetIntegerv(pname, values)
        return tuple(values[:count])

    def floats(self, pname: int, count: int) -> tuple[float, ...]:
        values = _Floats()
        self.glGetFloatv(pname, values)
        return tuple(values[:count])

    def ask(self, function: str, *arguments: int) -> int:
        """The one integer that a query such as glGetProgramiv writes through its last parameter."""
        room = self._integers
        room[0] = 0
        getattr(self, function)(*arguments, room)
        return room[0]

    def ask_floats(self, function: str, *arguments: int) -> tuple[float, ...]:
        values = _Floats()
        getattr(self, function)(*arguments, values)
        return tuple(values[:4])

    def check(self) -> None:
        """Raise the error, if any, of a call just made."""
        if code := self.glGetError():
            raise Fault(code)

    def refused(self, *expected: int) -> bool:
        """Check a call that may fail in these ways, and say whether it did."""
        try:
            self.check()
        except Fault as fault:
            if fault.code not in expected:
                raise
            return True
        return False

    @cached_property
    def has(self) -> Abilities:
        return Abilities(self.is_es, self.version, self.extensions)

    @cached_property
    def is_compatibility(self) -> bool:
        return not self.is_es and bool(self.integer(_PROFILE_MASK) & _COMPATIBILITY_BIT)

    @cached_property
    def largest_viewport(self) -> tuple[int, ...]:
        return self.integers(_MAX_VIEWPORT_DIMS, 2)

    @cached_property
    def vertex_uniform_vectors(self) -> int:
        return self.integer(_MAX_VERTEX_UNIFORM_COMPONENTS) // 4

    def create(self, kind: str) -> int:
        """A new name; `kind` is the plural in the function's name, as in glGenBuffers."""
        name = self.ask(f"glGen{kind}", 1) & 0xFFFFFFFF
        self.own_names[kind].add(name)
        return name

    def delete(self, kind: str, name: int) -> None:
        self.own_names[kind].discard(name)
        if kind == "Programs":
            self.glDeleteProgram(name)
        else:
            getattr(self, f"glDelete{kind}")(1, ctypes.byref(c_uint(name)))

    @property
    def extensions(self) -> frozenset[str]:
        if self._extensions is None:
            count = self.integer(_NUM_EXTENSIONS)
            self._extensions = frozenset(self.glGetStringi(_EXTENSIONS, index).decode() for index in range(count))
        return self._extensions
