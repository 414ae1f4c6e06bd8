#!/usr/bin/env bash
# Install real applications into build/applications, drive each natively, on core and on ES, and compare.
# Arguments go to `python tests/applications`: names such as 'silx*', or --help.
set -euo pipefail
source "$(dirname "$0")/setup.sh"

need_debian_packages "${DRIVER_PACKAGES[@]}" libgles2 xvfb xdotool 'libglut3.12|freeglut3' libgle3 fonts-dejavu-core \
    libfltk-forms1.3 libfltk-gl1.3 libfltk-images1.3 libosmesa6 libglew2.2 libnetcdf19 \
    libcoin80c libsoqt520 libqwtplot3d-qt5-0 libqt5test5 libqt5xml5 libqt5printsupport5 \
    libsfml-graphics2.5 libsfml-audio2.5 libsfml-network2.5 libgmsh4.8 libnglib-dev tix libcctbx0 libboost-numpy1.74.0 \
    python3-pip python3-venv python3-tk python3-wxgtk4.0 python3-gi-cairo gir1.2-gtk-3.0 libx11-dev \
    libdbus-1-3 libfontconfig1 libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 \
    libxcb-image0 libxcb-keysyms1 libxcb-render-util0 libxcb-shape0 libxcb-xinerama0
install_into_venv --editable '.[test]'

unset PYTHONDONTWRITEBYTECODE
.venv/bin/python tests/applications "$@"
