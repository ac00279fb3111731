import sys

import pytest

from bootstrap import system
from bootstrap.shell import SetupError

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system packages")

PRESENT = system.Library("libm.so.6", "libc6", "glibc")
ABSENT = system.Library("libabsent.so.0", "libabsent0", "absent")
TOOL = system.Need("barn-door", "barn-tools", "barn")


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """A PATH with one make-believe package manager, which logs its arguments and "installs" TOOL."""

    def set_up(manager, user):
        program = tmp_path / manager
        program.write_text(f'#!/bin/sh\necho "$@" >> "{tmp_path}/log"\n/bin/ln -sf /bin/sh "{tmp_path}/{TOOL.name}"\n')
        program.chmod(0o755)
        monkeypatch.setenv("PATH", str(tmp_path))
        monkeypatch.setattr("os.geteuid", lambda: user)
        return tmp_path / "log"

    return set_up


@pytest.mark.parametrize(
    ("manager", "command"),
    [
        ("apt-get", "sudo apt-get update && sudo apt-get install -y --no-install-recommends libabsent0"),
        ("dnf", "sudo dnf install -y 'libabsent.so.0()(64bit)'"),
        ("zypper", "sudo zypper install -y 'libabsent.so.0()(64bit)'"),
        ("pacman", "sudo pacman -S --needed --noconfirm absent"),
        ("other", "Install with the system's package manager."),
    ],
)
def test_an_ordinary_user_is_given_the_exact_command(machine, manager, command):
    log = machine(manager, user=1000)
    with pytest.raises(SetupError, match=r"lacks libabsent\.so\.0\. ") as failure:
        system.provide([PRESENT, ABSENT])
    assert str(failure.value).endswith(command)
    assert not log.exists()


def test_root_installs_only_what_is_missing_and_only_once(machine):
    log = machine("apt-get", user=0)
    system.provide([PRESENT, TOOL])
    system.provide([PRESENT, TOOL])
    assert log.read_text().splitlines() == ["update", "install -y --no-install-recommends barn-tools"]


def test_an_install_that_did_not_help_is_an_error(machine):
    machine("apt-get", user=0)
    with pytest.raises(SetupError, match="libabsent0"):
        system.provide([ABSENT])


def test_a_tool_that_is_only_wanted_does_not_stop_the_run(machine, capsys):
    machine("apt-get", user=1000)
    system.provide([PRESENT], wanted=[TOOL])
    assert "barn-tools" in capsys.readouterr().err


def test_a_font_is_found_at_any_depth(tmp_path, monkeypatch):
    monkeypatch.setattr(system, "FONT_FOLDERS", [str(tmp_path / "none"), str(tmp_path)])
    font = system.Font("a font", "", "")
    (tmp_path / "truetype").mkdir()
    assert not font.is_met()
    (tmp_path / "truetype" / "Sans.ttf").touch()
    assert font.is_met()
