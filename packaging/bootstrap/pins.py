"""The exact versions to install, read from packaging/pins."""

import re
import sys
from dataclasses import dataclass
from pathlib import Path

from bootstrap.shell import PACKAGING, SetupError

PIN = re.compile(r'([\w.-]+)==([\w.]+)(?: ; sys_platform == "(\w+)")?')


@dataclass(frozen=True)
class Pin:
    name: str
    version: str
    platform: str | None

    def applies_to(self, platform: str = sys.platform) -> bool:
        return self.platform in (None, platform)


def canonical(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()


def pin_file(group: str) -> Path:
    return PACKAGING / "pins" / f"{group}.txt"


def read_pins(group: str) -> list[Pin]:
    pins = []
    for line in pin_file(group).read_text(encoding="utf-8").splitlines():
        if found := PIN.fullmatch(line):
            pins.append(Pin(canonical(found[1]), found[2], found[3]))
        elif line and not line.startswith("#"):
            raise SetupError(f"{pin_file(group)} holds a line that is not name==version: {line}")
    return pins
