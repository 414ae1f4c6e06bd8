"""Run a snippet in a Python process of its own, for what depends on import order or patches PyOpenGL."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path


def run_python(source, **environment):
    """What it printed. The test fails if it exits with an error."""
    inherited = {name: value for name, value in os.environ.items() if name not in ("DISPLAY", "PYOPENGL_PLATFORM")}
    path = os.pathsep.join(filter(None, [str(Path(__file__).parents[1]), os.environ.get("PYTHONPATH")]))
    result = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(source)],
        env=inherited | {"PYTHONPATH": path} | environment,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert result.returncode == 0, result.stderr
    return result.stdout.strip()
