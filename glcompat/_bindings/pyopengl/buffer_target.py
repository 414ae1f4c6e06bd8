"""The passed-through calls that may name GL_TEXTURE_BUFFER. They are guarded once a driver is found to lack it."""

from __future__ import annotations

from typing import Any

from glcompat._api import buffer_target
from glcompat._api.buffer_target import CALLS, TARGET
from glcompat._bindings.pyopengl.passthrough import PassedThrough
from glcompat._context import current


class OnAnyTarget(PassedThrough):
    def _guard(self, *arguments: Any, **keywords: Any) -> Any:
        if TARGET not in arguments[: CALLS[self.__name__]]:
            return PassedThrough._guard(self, *arguments, **keywords)

        def call(*retargeted: Any) -> Any:
            return PassedThrough._guard(self, *retargeted, **keywords)

        try:
            gl = current.thread.gl or current.look_up()
        except current.Unavailable:
            return call(*arguments)
        count = CALLS[self.__name__]
        return buffer_target.call(gl, call, arguments[:count], *arguments[count:])
