"""The drawing rules on the CPU, in exact arithmetic: what any driver must draw through glcompat.

Positions are window coordinates in pixels, with the origin at the bottom left, so (0.5, 0.5) is the centre of the
first pixel. `size` is (width, height). Pictures have shape (height, width) and their top row first, as
`headless(...).read()` has. This package needs no OpenGL and shares no code with the renderer.
"""

from glcompat.oracle._aliased import Fragment, line_fragments, lines
from glcompat.oracle._polygon import polygon_stipple
from glcompat.oracle._smooth import smooth_lines

__all__ = ["Fragment", "line_fragments", "lines", "polygon_stipple", "smooth_lines"]
