"""Put this folder on PYTHONPATH, and any program answers SIGUSR1 with the driver's own version string."""

import ctypes
import signal


def describe_context(number, frame):
    driver = ctypes.CDLL("libGL.so.1")
    driver.glGetString.restype = ctypes.c_char_p
    print("context", driver.glGetString(0x1F02).decode())


signal.signal(signal.SIGUSR1, describe_context)
