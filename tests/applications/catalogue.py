"""The applications, one for each file in `drivers`, and their installation. docs/applications.md describes a driver."""

import runpy
import shutil
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

DRIVERS = Path(__file__).with_name("drivers")
SYSTEM_PYTHON = "/usr/bin/python3"  # the only one that Debian's wx and GTK are built for
COMMON = [
    *("PyOpenGL==3.1.10", "PyOpenGL-accelerate==3.1.10", "numpy<2", "glfw", "Pillow>=10.1"),
    *("PyQt5", "pygame", "scipy", "matplotlib", "setuptools"),
]


@dataclass
class Application:
    path: Path
    toolkit: str
    packages: list[str]
    drive: Callable
    frame_ends_with: str | None
    has_control: bool
    es_version: str
    apis: list[str]

    @classmethod
    def read(cls, path):
        driver = runpy.run_path(str(path))
        has_control = "CONTROL" in driver or "start_control" in driver
        optional = driver.get("FRAME_ENDS_WITH"), has_control, driver.get("ES_VERSION", "3.0")
        apis = driver.get("APIS", ["core", "es"])
        return cls(path, driver["TOOLKIT"], driver["PACKAGES"], driver["drive"], *optional, apis)

    @property
    def name(self):
        return self.path.stem


def applications():
    return [Application.read(path) for path in sorted(DRIVERS.glob("*.py"))]


class Shelf:
    """One Python with what most applications need, and a folder for each other package, so that versions can differ."""

    def __init__(self, home):
        self.home = home
        self.python = home / "python/bin/python"
        stamp = home / "python/installed.txt"
        if not stamp.exists() or stamp.read_text().split() != COMMON:
            _run(SYSTEM_PYTHON, "-m", "venv", "--without-pip", "--system-site-packages", home / "python")
            self._pip(*COMMON)
            stamp.write_text("\n".join(COMMON))

    def folder(self, package):
        """Install "name==version" from PyPI or unpack "debian:name", without dependencies, unless that is done."""
        source, _, name = package.rpartition(":")
        folder = self.home / "packages" / f"{source or 'pypi'}-{name.replace('==', '-')}"
        if not folder.exists():
            partial = folder.with_name(f"{folder.name}.partial")
            shutil.rmtree(partial, ignore_errors=True)
            partial.mkdir(parents=True)
            if source == "debian":
                _run("apt-get", "download", "-qq", name, cwd=partial)
                _run("dpkg-deb", "--extract", *partial.glob("*.deb"), partial)
            else:
                self._pip("--no-deps", "--target", partial, name)
            partial.rename(folder)
        return folder

    def import_path(self, package):
        return self.folder(package) / ("usr/lib/python3/dist-packages" if package.startswith("debian:") else "")

    def version(self, package):
        if package.startswith("debian:"):
            return _run("dpkg-deb", "--field", *self.folder(package).glob("*.deb"), "Version").partition("-")[0]
        return package.partition("==")[2]

    def _pip(self, *words):
        _run(self.python, "-m", "pip", "install", "--quiet", "--no-compile", "--disable-pip-version-check", *words)


def _run(*words, cwd=None):
    done = subprocess.run(list(map(str, words)), cwd=cwd, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"{' '.join(done.args)} failed:\n{done.stderr}")
    return done.stdout.strip()
