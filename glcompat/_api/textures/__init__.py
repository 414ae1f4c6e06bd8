"""Texturing: GL 2.1, 3.8."""

from glcompat._api.textures import (
    attachments,
    buffer_textures,
    compressed,
    copies,
    environment,
    images,
    objects,
    parameters,
    queries,
)

__all__ = [
    "attachments",
    "buffer_textures",
    "compressed",
    "copies",
    "environment",
    "images",
    "objects",
    "parameters",
    "queries",
]
