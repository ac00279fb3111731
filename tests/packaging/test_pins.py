import tomllib
from importlib import metadata

import pytest
from packaging.requirements import Requirement

from bootstrap.pins import canonical, pin_file, read_pins
from bootstrap.shell import PACKAGING, ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
GROUPS = sorted(path.stem for path in (PACKAGING / "pins").glob("*.txt"))
SYSTEMS = {"linux": ("posix", "Linux"), "darwin": ("posix", "Darwin"), "win32": ("nt", "Windows")}
MACHINES = [{"platform": platform, "minor": minor} for platform in SYSTEMS for minor in range(11, 16)]


def applying(texts, platform, minor):
    """The requirements that pip would act on, on that system and Python."""
    markers = dict(zip(("os_name", "platform_system"), SYSTEMS[platform], strict=True))
    markers |= {"sys_platform": platform, "python_version": f"3.{minor}", "python_full_version": f"3.{minor}.0"}
    return [each for each in map(Requirement, texts or []) if not each.marker or each.marker.evaluate(markers)]


def exact(requirements):
    return sorted((canonical(each.name), str(each.specifier).removeprefix("==")) for each in requirements)


def test_run_py_reads_the_pins_as_pip_does_and_each_library_is_pinned_once():
    lines = [line for group in GROUPS for line in pin_file(group).read_text().splitlines() if line[:1].isalpha()]
    for machine in MACHINES:
        assert sorted(read_pins(*GROUPS, **machine).items()) == exact(applying(lines, **machine))


@pytest.mark.parametrize(
    ("declared", "group"),
    [(PROJECT["project"]["dependencies"], "app"), (PROJECT["build-system"]["requires"], "install")],
    ids=["dependencies", "build"],
)
def test_pyproject_asks_for_the_pinned_versions(declared, group):
    for machine in MACHINES:
        assert set(exact(applying(declared, **machine))) <= set(read_pins(group, **machine).items())


@pytest.mark.parametrize("groups", ["app", "app install test", "app install test check", "app install package"])
def test_what_a_pinned_library_needs_is_pinned_too(groups):
    installed = {(canonical(each.name), each.version): each.requires for each in metadata.distributions()}
    for machine in MACHINES:
        pinned = read_pins(*groups.split(), **machine)
        present = pinned.items() & installed.keys()
        assert present
        for library in present:
            for needed in applying(installed[library], **machine):
                version = pinned.get(canonical(needed.name))
                assert version and needed.specifier.contains(version), f"{library} needs {needed} on {machine}"


def test_the_app_pins_hold_nothing_that_pyproject_does_not_lead_to():
    machine = MACHINES[0]
    reached = set()
    waiting = applying(PROJECT["project"]["dependencies"], **machine)
    while waiting:
        name = canonical(waiting.pop().name)
        reached.add(name)
        waiting += applying(metadata.requires(name), **machine)
    assert reached == set(read_pins("app", **machine))
