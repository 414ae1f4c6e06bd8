"""Geometry in numpy: primitive assembly, segment set-up and shapes. Nothing here calls the driver."""
