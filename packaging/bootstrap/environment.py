"""The virtual environment: made when absent, mended when broken, and left alone when right."""

import hashlib
import importlib.util
import os
import shutil
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from bootstrap.pins import canonical, pin_file, read_pins
from bootstrap.shell import ROOT, SetupError, call, require, say, succeeds

# Fails in a folder that is no virtual environment, or whose packages were made for another Python.
HEALTH_CHECK = """
import os, sys, sysconfig
assert sys.version_info >= (3, 11) and sys.prefix != sys.base_prefix
assert os.path.isdir(sysconfig.get_path("purelib"))
"""

NO_VENV_MODULE = """This Python cannot make a virtual environment, because its venv module is missing or incomplete.
On Debian or Ubuntu, run this and try again:
    sudo apt-get install python{}.{}-venv""".format(*sys.version_info)

INSTALL_FAILED = """The libraries could not be installed; pip says why above.
The first start needs the internet and about 1 GB of disk. Run the same command again to carry on.
If pip finds "no matching distribution" while online, docs/installing.md lists the systems and Pythons that work."""


@dataclass(frozen=True)
class Environment:
    folder: Path

    def program(self, name: str) -> Path:
        return self.folder / "Scripts" / f"{name}.exe" if os.name == "nt" else self.folder / "bin" / name

    @property
    def python(self) -> Path:
        return self.program("python")

    @property
    def site_packages(self) -> Path:
        if os.name == "nt":
            return self.folder / "Lib" / "site-packages"
        return next(self.folder.glob("lib/python*/site-packages"))

    def prepare(self, groups: Sequence[str]) -> None:
        """Make it hold these groups of pins and the project. Needs no network if it already holds the pins."""
        if not succeeds([self.python, "-c", HEALTH_CHECK]):
            self.create()
        if self.missing(groups):
            self._install_pins(groups)
        self._install_project()

    def create(self) -> None:
        if not all(importlib.util.find_spec(module) for module in ("venv", "ensurepip")):
            raise SetupError(NO_VENV_MODULE)
        say(f"Making {self.folder}")
        # Not sys.executable, which may be the very environment that is about to be cleared.
        python = getattr(sys, "_base_executable", sys.executable)
        if call([python, "-m", "venv", "--clear", self.folder]):
            raise SetupError(f"Could not make {self.folder}. Check that its folder is writable and the disk not full.")

    def missing(self, groups: Sequence[str]) -> list[str]:
        """The pinned libraries that are absent, at another version, or only half installed."""
        # pip writes INSTALLER once every file of a library is in place.
        whole = (path.parent.stem.rpartition("-") for path in self.site_packages.glob("*.dist-info/INSTALLER"))
        installed = {canonical(name): version for name, _, version in whole}
        return [name for name, version in read_pins(*groups).items() if installed.get(name) != version]

    def pip_install(self, *arguments: str | Path) -> list[str | Path]:
        return [self.python, "-m", "pip", "install", "--disable-pip-version-check", *arguments]

    def _install_pins(self, groups: Sequence[str]) -> None:
        if not succeeds([self.python, "-m", "pip", "--version"]):
            self.create()
        for record in self.site_packages.glob("*.dist-info"):
            if not (record / "INSTALLER").exists():
                shutil.rmtree(record)  # or pip would take the half-installed library for a whole one
        say("Installing the pinned libraries. This happens once, and needs the internet.")
        files = (f"--requirement={pin_file(group)}" for group in groups)
        if call(self.pip_install("--only-binary=:all:", *files)):
            raise SetupError(INSTALL_FAILED)

    def _install_project(self) -> None:
        """Link the checkout into the environment, again if it has moved or its commands have changed."""
        stamp = self.folder / "ameliorate.stamp"
        digest = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).digest()
        if stamp.exists() and stamp.read_bytes() == digest and self.program("ameliorate").exists():
            return
        require(self.pip_install("--quiet", "--no-index", "--no-deps", "--no-build-isolation", "--editable", "."))
        # Python 3.11 reads these files in the system's code page, so an accent in an absolute path would break it.
        for link in self.site_packages.glob("*ameliorate*.pth"):
            link.write_text(os.path.relpath(ROOT, self.site_packages) + "\n", encoding="utf-8")
        stamp.write_bytes(digest)
