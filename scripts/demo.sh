#!/usr/bin/env bash
# Install glcompat into .venv and run its demo. Arguments go to `glcompat demo`.
set -euo pipefail
source "$(dirname "$0")/setup.sh"

need_debian_packages "${DRIVER_PACKAGES[@]}"
install_into_venv .
exec .venv/bin/glcompat demo "$@"
