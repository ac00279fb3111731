"""How long the frozen app takes to show its window, beside a bare frozen PySide6 and pyqtgraph window."""

import mmap
import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

from bootstrap.shell import SetupError
from bundling.freeze import freeze
from verifying.frozen import check_checksums, from_archive
from verifying.installation import Installation, awkward_folder, expect, new_home
from verifying.screen import Screen, virtual_screen

ROUNDS = 11
MOST_TIMES_SLOWER = 1.5
HEADER_BYTES = 4096  # the screen's file starts with a header and a colour table
SAMPLE_STEP = 4099
WINDOW_SHARE = 0.25  # of the screen: a main window covers more, and a dialog or a splash less


def verify() -> None:
    check_checksums()
    bare = freeze(bare=True) / "bare"
    with awkward_folder() as folder, virtual_screen() as screen, from_archive(folder) as programs:
        times: dict[Path, list[float]] = {bare: [], programs / "ameliorate": []}
        for round_number in range(ROUNDS + 1):
            for program, seconds in times.items():
                seconds.append(_seconds_to_window(program, new_home(folder / f"{program.name}{round_number}"), screen))
    medians = []
    for program, (_warming_up, *seconds) in times.items():
        medians.append(statistics.median(seconds))
        print(f"{program.name:<11} median {medians[-1]:.3f} s, from {min(seconds):.3f} to {max(seconds):.3f}")
    ratio = medians[1] / medians[0]
    expect(
        ratio <= MOST_TIMES_SLOWER, f"the window shows in {ratio:.2f} times the bare time ({MOST_TIMES_SLOWER} allowed)"
    )


def _seconds_to_window(program: Path, home: Path, screen: Screen) -> float:
    """From starting the process until its window's pixels are on the screen."""
    variables = Installation(program.parent, home, screen.variables).variables() | screen.variables
    with screen.pixels.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as pixels:

        def lit_share() -> float:
            sample = pixels[HEADER_BYTES::SAMPLE_STEP]
            return 1 - sample.count(0) / len(sample)

        _wait_until(lambda: lit_share() == 0, "The screen did not clear.")
        started = time.perf_counter()
        with subprocess.Popen([program], cwd=home, env=variables) as process:
            try:
                _wait_until(lambda: lit_share() > WINDOW_SHARE, f"{program.name} showed no window.")
                return time.perf_counter() - started
            finally:
                process.kill()


def _wait_until(condition: Callable[[], bool], failure: str) -> None:
    deadline = time.perf_counter() + 60
    while not condition():
        if time.perf_counter() > deadline:
            raise SetupError(failure)
        time.sleep(0.002)
