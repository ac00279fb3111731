import tomllib
from importlib import metadata

import pytest
from packaging.requirements import Requirement

from bootstrap.pins import canonical, read_pins
from bootstrap.shell import PACKAGING, ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
GROUPS = sorted(path.stem for path in (PACKAGING / "pins").glob("*.txt"))
SYSTEMS = [
    {"sys_platform": "linux", "os_name": "posix", "platform_system": "Linux"},
    {"sys_platform": "darwin", "os_name": "posix", "platform_system": "Darwin"},
    {"sys_platform": "win32", "os_name": "nt", "platform_system": "Windows"},
]


@pytest.mark.parametrize(
    ("declared", "group"),
    [(PROJECT["project"]["dependencies"], "app"), (PROJECT["build-system"]["requires"], "install")],
)
def test_pyproject_asks_for_the_pinned_versions(declared, group):
    asked = {(canonical(each.name), str(each.specifier)) for each in map(Requirement, declared)}
    assert asked <= {(pin.name, f"=={pin.version}") for pin in read_pins(group)}


def test_no_library_is_pinned_twice():
    names = [pin.name for group in GROUPS for pin in read_pins(group)]
    assert len(names) == len(set(names))


def needs(name, system):
    """What an installed library asks for on that system, under any supported Python."""
    pythons = [{"python_version": f"3.{minor}", "python_full_version": f"3.{minor}.0"} for minor in range(11, 15)]
    return [
        requirement
        for requirement in map(Requirement, metadata.requires(name) or [])
        if not requirement.marker or any(requirement.marker.evaluate({**system, **python}) for python in pythons)
    ]


@pytest.mark.parametrize("system", SYSTEMS, ids=lambda system: system["sys_platform"])
@pytest.mark.parametrize("groups", ["app", "app install test", "app install test check", "app install package"])
def test_what_a_pinned_library_needs_is_pinned_too(groups, system):
    pins = (pin for group in groups.split() for pin in read_pins(group))
    pinned = {pin.name: pin.version for pin in pins if pin.applies_to(system["sys_platform"])}
    installed = {canonical(each.name): each.version for each in metadata.distributions()}
    present = [name for name, version in pinned.items() if installed.get(name) == version]
    assert present
    for name in present:
        for requirement in needs(name, system):
            version = pinned.get(canonical(requirement.name))
            assert version and requirement.specifier.contains(version), f"{name} needs {requirement}"


def test_the_app_pins_hold_nothing_that_pyproject_does_not_lead_to():
    reached = set()
    waiting = [Requirement(text) for text in PROJECT["project"]["dependencies"]]
    while waiting:
        name = canonical(waiting.pop().name)
        reached.add(name)
        waiting += [requirement for system in SYSTEMS for requirement in needs(name, system)]
    assert reached == {pin.name for pin in read_pins("app")}
