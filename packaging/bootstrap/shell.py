"""Running other programs, and saying so when they fail."""

import os
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PACKAGING = ROOT / "packaging"

Command = Sequence[str | Path]


class SetupError(Exception):
    """A failure whose message tells the user what to do, and needs no traceback."""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def call(command: Command, cwd: Path | None = ROOT, variables: Mapping[str, str] | None = None) -> int:
    """Run a command with these extra environment variables, and return its exit code."""
    try:
        return subprocess.call(command, cwd=cwd, env={**os.environ, **(variables or {})})
    except OSError as error:
        raise SetupError(f"Could not start {command[0]}: {error.strerror}.") from error


def require(command: Command, cwd: Path | None = ROOT, variables: Mapping[str, str] | None = None) -> None:
    """Run a command that has to succeed."""
    if code := call(command, cwd, variables):
        raise SetupError(f"This command failed with exit code {code}:\n    {' '.join(map(str, command))}")


def succeeds(command: Command) -> bool:
    """Whether a command starts and exits 0. Its output is dropped."""
    try:
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False


def output(command: Command) -> str:
    """What a command that has to succeed prints, in the C locale so that it can be parsed."""
    result = subprocess.run(command, capture_output=True, env={**os.environ, "LC_ALL": "C"})
    if result.returncode:
        raise SetupError(f"{command[0]} failed: {os.fsdecode(result.stderr)}")
    return os.fsdecode(result.stdout)


def has_display() -> bool:
    return sys.platform != "linux" or any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY"))


def on_a_display(command: Command) -> Command:
    """The command, under a virtual X server if there is no screen."""
    return command if has_display() else ["xvfb-run", "-a", "-s", "-screen 0 1600x1000x24", *command]
