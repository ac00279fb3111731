"""Running PyInstaller."""

import sys
from pathlib import Path

from bootstrap.shell import PACKAGING, require
from bundling import linux
from bundling.product import BUILD, FROZEN, SYSTEM


def freeze(bare: bool = False) -> Path:
    """Freeze the app, or the bare window that its start is compared with, and return the folder."""
    name = "bare" if bare else "ameliorate"
    options = ["--noconfirm", "--clean", "--log-level=WARN", f"--distpath={FROZEN}", f"--workpath={BUILD / name}"]
    spec = ["ameliorate.spec", *(["--", "--bare"] if bare else [])]
    require([sys.executable, "-m", "PyInstaller", *options, *spec], PACKAGING, {"PYTHONPATH": str(PACKAGING)})
    if SYSTEM == "linux":
        linux.strip_python(FROZEN / name)
    return FROZEN / name
