"""What Linux binaries need from the system, read from the binaries themselves."""

import re
from collections.abc import Iterable
from pathlib import Path

from bootstrap.shell import output
from bundling.product import files_in

GLIBC = re.compile(r"ld-linux.*|lib(c|dl|m|mvec|pthread|rt|util)\.so\.\d")


def binaries_in(folder: Path) -> list[Path]:
    return [path for path in files_in(folder) if _is_elf(path)]


def needed_by(binaries: Iterable[Path]) -> set[str]:
    """The libraries that these name directly, less those of glibc."""
    names = re.findall(r"^ +NEEDED +(\S+)$", _headers(binaries), re.MULTILINE)
    return {name for name in names if not GLIBC.fullmatch(name)}


def oldest_glibc(binaries: Iterable[Path]) -> str:
    """The oldest glibc that runs them all, which is the newest that any asks for."""
    headers = _headers(binaries).replace("GLIBC_ABI_DT_RELR", "GLIBC_2.36")
    minor = max(map(int, re.findall(r"\bGLIBC_2\.(\d+)", headers)))
    return f"2.{minor}"


def _headers(binaries: Iterable[Path]) -> str:
    return output(["objdump", "--private-headers", *binaries])


def _is_elf(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) == b"\x7fELF"
