"""The other ways in which a program may spell the same argument."""

import array
import ctypes

import numpy as np
from fuzz_plausible import SIGNATURES


def _integers(value, ctype):
    forms = {"int64": np.int64(value), "uint32": np.uint32(value), "0-d array": np.array(value)}
    forms |= {"float": float(value), "float32": np.float32(value), "str": str(value), "None": None}
    if value in (0, 1):
        forms |= {"bool": bool(value), "numpy bool": np.bool_(value)}
    return forms | _own_ctype(value, ctype)


def _floats(value, ctype):
    forms = {"int": int(value), "int64": np.int64(value), "float32": np.float32(value), "float64": np.float64(value)}
    return forms | {"0-d array": np.array(value), "str": str(value), "None": None} | _own_ctype(value, ctype)


def _own_ctype(value, ctype):
    codes = "fd" if isinstance(value, float) else "bBhHiIlL?"
    is_number = isinstance(ctype, type) and getattr(ctype, "_type_", None) in list(codes)
    return {"ctypes": ctype(value)} if is_number else {}


def _arrays(value):
    flat, ctype = value.ravel(), np.ctypeslib.as_ctypes_type(value.dtype)
    as_ctypes = np.ctypeslib.as_ctypes(value.copy())
    return {
        "list": value.tolist(),
        "tuple": tuple(value.tolist()),
        "list of numpy": list(value),
        "list of floats": value.astype(float).tolist(),
        "float64 array": value.astype("f8"),
        "int64 array": value.astype("i8"),
        "strided array": np.repeat(value, 2, axis=-1)[..., ::2],
        "Fortran array": np.asfortranarray(value),
        "row": value.reshape(1, *value.shape),
        "ctypes array": as_ctypes,
        "ctypes pointer": ctypes.cast(as_ctypes, ctypes.POINTER(ctype)),
        "void pointer": ctypes.cast(as_ctypes, ctypes.c_void_p),
        "byref": ctypes.byref(as_ctypes),
        "bytes": value.tobytes(),
        "bytearray": bytearray(value.tobytes()),
        "memoryview": memoryview(value.copy()),
        "array.array": array.array(value.dtype.char, flat.tolist()),
    }


def forms_of(name, arguments, parameters):
    """By label, (arguments, keywords) that mean the same, or that PyOpenGL refuses."""
    signature = SIGNATURES[name]
    types = dict(zip(signature.argNames, signature.argtypes or (), strict=True))
    forms = {"plain": (arguments, {})}
    for place, (value, parameter) in enumerate(zip(arguments, parameters, strict=False)):
        if isinstance(value, np.ndarray):
            others = _arrays(value)
        elif isinstance(value, bytes):
            others = {"str": value.decode()}
        else:
            others = (_floats if isinstance(value, float) else _integers)(value, types.get(parameter))
        for label, other in others.items():
            forms[f"{parameter} as {label}"] = ((*arguments[:place], other, *arguments[place + 1 :]), {})
    forms["keywords"] = ((), dict(zip(parameters, arguments, strict=False)))
    return forms
