"""Entry points by subject: convert, validate, record."""

# First, since after install() importing it imports this whole package.
import OpenGL.GL  # noqa: F401
