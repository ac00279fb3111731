"""A real X server of our own, whose pixels can be read as a file."""

import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from bootstrap.shell import SetupError


@dataclass(frozen=True)
class Screen:
    display: str
    pixels: Path

    @property
    def variables(self) -> dict[str, str]:
        return {"DISPLAY": self.display, "QT_QPA_PLATFORM": "xcb"}


@contextmanager
def virtual_screen() -> Iterator[Screen]:
    """Black until a window paints on it."""
    with tempfile.TemporaryDirectory() as folder:
        command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1600x1000x24", "-fbdir", folder]
        command += ["-br", "-nocursor", "-noreset", "-nolisten", "tcp"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
            try:
                number = server.stdout.readline().strip() if server.stdout else ""
                if not number:
                    raise SetupError("Xvfb did not start.")
                yield Screen(f":{number}", Path(folder, "Xvfb_screen0"))
            finally:
                server.terminate()
