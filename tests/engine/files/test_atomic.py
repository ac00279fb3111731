import errno
import os
import subprocess
import sys

import pytest

from engine import InputError
from engine.files.atomic import write_atomically
from tests.support.commands import ROOT

KILLED_AT_A_LINE = """
import os, sys
from pathlib import Path
from engine.files import atomic
left = int(sys.argv[2])
def trace(frame, event, argument):
    global left
    if frame.f_code is atomic.write_atomically.__code__:
        left -= event == "line"
        if left < 0:
            os.kill(os.getpid(), 9)
        return trace
sys.settrace(trace)
atomic.write_atomically(Path(sys.argv[1]), b"new" * 100_000)
"""
WITH_A_FULL_DISK = """
import resource, signal, sys
from engine.cli import main
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))
sys.exit(main(sys.argv[1:]))
"""


@pytest.fixture
def old(tmp_path):
    (path := tmp_path / "plan.csv").write_bytes(b"old")
    return path


def test_killed_at_any_line_of_a_save_the_file_is_old_or_new(old):
    seen = set()
    for line in range(60):
        old.write_bytes(b"old")
        finished = subprocess.run([sys.executable, "-c", KILLED_AT_A_LINE, old, str(line)], cwd=ROOT).returncode == 0
        if finished:
            break
        seen.add(old.read_bytes())
    assert finished and seen == {b"old", b"new" * 100_000}


@pytest.mark.skipif(sys.platform == "win32", reason="the limit on a file's size is Unix's")
def test_a_write_that_the_system_cuts_short_leaves_the_old_file(old):
    arguments = ["export", ROOT / "tests/fixtures/format-1.ameliorate", "--to", old]
    ran = subprocess.run(
        [sys.executable, "-B", "-c", WITH_A_FULL_DISK, *arguments], cwd=ROOT, capture_output=True, encoding="utf-8"
    )
    assert ran.returncode == 2 and "disk is full" in ran.stderr
    assert [path.read_bytes() for path in old.parent.iterdir()] == [b"old"]


@pytest.mark.parametrize(
    ("step", "error", "cause"),
    [
        ("fsync", OSError(errno.ENOSPC, ""), "disk is full"),
        ("fsync", OSError(errno.EROFS, ""), "read-only"),
        ("replace", PermissionError(errno.EACCES, "", "draft", None, "plan.csv"), "open in another program"),
    ],
)
def test_a_failed_save_says_why(old, monkeypatch, step, error, cause):
    def fail(*_):
        raise error

    monkeypatch.setattr(os, step, fail)
    with pytest.raises(InputError, match=cause):
        write_atomically(old, b"new")
    assert [path.read_bytes() for path in old.parent.iterdir()] == [b"old"]


def test_a_read_only_file_is_not_replaced(old):
    old.chmod(0o444)
    with pytest.raises(InputError, match="read-only"):
        write_atomically(old, b"new")
    assert old.read_bytes() == b"old"
