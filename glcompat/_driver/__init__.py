"""The real OpenGL and EGL, reached through ctypes and so untouched by PyOpenGL's settings."""
