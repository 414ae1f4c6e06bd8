import os

import pytest

from support.display import display  # noqa: F401

pytest_plugins = ["glcompat.pytest_plugin"]
pytest.register_assert_rewrite("support.scenes")

# Mesa would give ES 3.2, which forgives more than glcompat may rely on.
os.environ["MESA_GLES_VERSION_OVERRIDE"] = "3.0"
