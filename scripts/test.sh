#!/usr/bin/env bash
# Install all that the tests need, then run ruff, mypy, import-linter and pytest. Arguments go to pytest.
set -euo pipefail
source "$(dirname "$0")/setup.sh"

need_debian_packages "${DRIVER_PACKAGES[@]}" libgles2 mesa-vulkan-drivers libvulkan1 glslang-tools git \
    xvfb xauth xdotool 'libglut3.12|freeglut3' libgle3 libtogl2 libosmesa6 weston binutils \
    libdbus-1-3 libfontconfig1 'libglib2.0-0t64|libglib2.0-0' libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 \
    libxcb-image0 libxcb-keysyms1 libxcb-render-util0 libxcb-shape0 libxcb-xinerama0
need_debian_packages python3-venv python3-wxgtk4.0 python3-gi gir1.2-gtk-3.0 gir1.2-gtk-4.0 python3-fltk \
    python3-pyside2.qtopengl
need_compiler
python3 -c 'import tkinter' 2>/dev/null || need_debian_packages python3-tk
install_into_venv --editable '.[test]'
install_beside pyopengl-4 PyOpenGL==4.0.0
install_beside pyopengl-3.1.6 PyOpenGL==3.1.6
install_beside pygame-ce pygame-ce
install_beside pyglet-1 pyglet==1.5.31
install_beside pyglet-2 pyglet==2.0.21
# wx, GTK, FLTK and PySide2 are built for the system's own Python.
[[ -x .venv/debian/bin/pip ]] || /usr/bin/python3 -m venv --system-site-packages .venv/debian
.venv/debian/bin/pip install --quiet --disable-pip-version-check --editable . PyOpenGL==3.1.10

# Many tests start a Python of their own, which is slow without cached bytecode.
unset PYTHONDONTWRITEBYTECODE
.venv/bin/ruff check .
.venv/bin/ruff format --check .
.venv/bin/mypy
.venv/bin/lint-imports --no-cache --no-logo
if (($# == 0)); then
    echo "The facade again, on PyOpenGL 4 without accelerate:"
    PYTHONPATH=$PWD/.venv/pyopengl-4 PYOPENGL_USE_ACCELERATE=0 .venv/bin/pytest --quiet --numprocesses auto \
        tests/api tests/core/test_installing.py tests/hosts/test_redbook_lines.py
    echo "And on PyOpenGL 3.1.6:"
    PYTHONPATH=$PWD/.venv/pyopengl-3.1.6 PYOPENGL_USE_ACCELERATE=0 .venv/bin/pytest --quiet --numprocesses auto tests/api
fi
.venv/bin/pytest --numprocesses auto "$@"
