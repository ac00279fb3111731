"""The project installed outside its checkout: from a built wheel, and from a git URL."""

import subprocess
import sys
from pathlib import Path

from bootstrap.environment import Environment
from bootstrap.shell import ROOT, require, say
from bundling.product import files_in
from verifying.features import try_models_and_window
from verifying.installation import Installation, awkward_folder, expect, new_home, screen_variables


def verify() -> None:
    with awkward_folder() as folder, screen_variables() as screen:
        require([sys.executable, "-m", "hatchling", "build", "--directory", folder])
        venv = Environment(folder / "venv")
        venv.create()
        sources = {"wheel": str(next(folder.glob("*.whl"))), "git": f"git+{ROOT.as_uri()}"}
        for kind, source in sources.items():
            say(f"Installing from {source}")
            require(venv.pip_install("--quiet", "--no-compile", source), folder)
            installed = _names(venv.site_packages / "ameliorate_resources")
            expect(installed == _names(ROOT / "resources"), f"{kind}: all {len(installed)} resources are installed")
            try_models_and_window(Installation(venv.python.parent, new_home(folder / kind), screen))
            uninstall = [str(venv.python), "-m", "pip", "uninstall", "--yes", "ameliorate"]
            subprocess.run(uninstall, check=True, capture_output=True)


def _names(folder: Path) -> set[Path]:
    return {path.relative_to(folder) for path in files_in(folder)}
