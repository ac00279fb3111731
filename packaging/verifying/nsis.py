"""The Windows installer's script, compiled on Linux around stand-in files. This shows no more than that it compiles."""

import tempfile
from pathlib import Path

from bootstrap import system
from bundling.icons import write_icon
from bundling.windows import write_installer
from verifying.installation import expect


def verify() -> None:
    system.provide([system.Need("makensis", "nsis", "nsis")])
    with tempfile.TemporaryDirectory() as name:
        bundle = Path(name, "bundle")
        (bundle / "_internal").mkdir(parents=True)
        for file in ("ameliorate.exe", "ameliorate-cli.exe", "_internal/library.dll"):
            (bundle / file).write_text("stand-in", encoding="utf-8")
        installer = write_installer(bundle, Path(name, "ameliorate-setup.exe"), write_icon(Path(name, "icon.ico"), 256))
        expect(installer.read_bytes().startswith(b"MZ"), "the NSIS script compiles with no warning")
