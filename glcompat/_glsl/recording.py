"""The outputs that transform feedback records, as the program names them.

Translation splits arrays, matrices and blocks, and keeps fixed function's varyings to itself. So each of those that is
recorded gets a further output of its own.
"""

from __future__ import annotations

import re

from .datatypes import UNKNOWN, Type
from .linking import Joined, Port
from .names import to_driver

_STEP = re.compile(r"\.(\w+)|\[(\d+)\]")
_DRIVERS_OWN = ("glc_Position", "glc_PointSize")


def _part(shader: Joined, type: Type, path: str) -> Type:
    for member, index in _STEP.findall(path):
        if index:
            type = type.element if int(index) < (type.length or 0) else UNKNOWN
        else:
            fields = shader.structs[type.name].fields.values() if type.name in shader.structs else ()
            type = next((field.type for field in fields if field.name == member), UNKNOWN)
    return type


def recorded_ports(last: Joined, names: list[str]) -> dict[str, Port]:
    """A name that is left out is the driver's to take or refuse. A port with no expression is an output already."""
    built_in = [it for it in last.builtins.values() if it.storage == "out" and it.name not in _DRIVERS_OWN]
    outputs = {it.block if it.is_block else it.name: it for it in (*last.variables("out"), *built_in)}
    ports = {}
    for name in names:
        head, path = re.split(r"(?=[.[]|$)", to_driver(name), maxsplit=1)
        if (variable := outputs.get(head)) is None:
            continue
        type = _part(last, variable.type, path)
        if not Type(type.name).scalar:
            continue
        is_whole = [port.name for port in last.ports(variable)] == [head]
        if is_whole and variable not in built_in and "noperspective" not in variable.qualifiers:
            ports[name] = Port(head, type, "")
        else:
            ports[name] = Port(f"glcr_{len(ports)}", type, variable.name + path)
    return ports
