import subprocess
import sys
import zipfile

import pytest

from bootstrap import environment, pins
from bootstrap.commands import main
from bootstrap.environment import Environment
from bootstrap.shell import PACKAGING, SetupError


def write_wheel(folder, version):
    with zipfile.ZipFile(folder / f"hen_house-{version}-py3-none-any.whl", "w") as wheel:
        wheel.writestr("hen_house.py", f"VERSION = '{version}'")
        record = f"hen_house-{version}.dist-info"
        wheel.writestr(f"{record}/METADATA", f"Metadata-Version: 2.1\nName: Hen-House\nVersion: {version}\n")
        wheel.writestr(f"{record}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
        wheel.writestr(f"{record}/RECORD", "")


def installed_version(venv):
    code = "import hen_house; print(hen_house.VERSION)"
    return subprocess.run([venv.python, "-Bc", code], capture_output=True, text=True).stdout.strip()


def test_an_environment_is_made_mended_moved_and_kept_up_to_date(tmp_path, monkeypatch):
    """One long story, since making an environment takes seconds. pip sees only a folder of two tiny wheels."""
    shelf = tmp_path / "pins"
    shelf.mkdir()
    write_wheel(shelf, "1.0")
    write_wheel(shelf, "2.0")
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", shelf.as_uri())
    monkeypatch.setattr(pins, "PACKAGING", tmp_path)
    monkeypatch.setattr(Environment, "_install_project", lambda self: None)
    (shelf / "app.txt").write_text('Hen-House==1.0\nelsewhere==1.0 ; sys_platform == "amiga"\n')

    venv = Environment(tmp_path / "Àkúrẹ́ farm")
    venv.folder.mkdir()
    (venv.folder / "pyvenv.cfg").write_text("home = gone\n")
    venv.prepare(["app"])
    assert installed_version(venv) == "1.0"

    (venv.site_packages / "hen_house.py").unlink()
    (venv.site_packages / "hen_house-1.0.dist-info" / "INSTALLER").unlink()
    venv.prepare(["app"])
    assert installed_version(venv) == "1.0"

    (shelf / "app.txt").write_text("Hen-House==2.0\n")
    venv.prepare(["app"])
    assert installed_version(venv) == "2.0"

    for wheel in shelf.glob("*.whl"):
        wheel.unlink()
    venv = Environment(venv.folder.rename(tmp_path / "moved"))
    venv.prepare(["app"])
    assert installed_version(venv) == "2.0"

    (shelf / "app.txt").write_text("Hen-House==3.0\n")
    with pytest.raises(SetupError, match="needs the internet"):
        venv.prepare(["app"])
    assert installed_version(venv) == "2.0"


def test_a_python_without_venv_is_told_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setattr(environment.importlib.util, "find_spec", lambda name: None)
    with pytest.raises(SetupError, match=rf"apt-get install python3\.{sys.version_info.minor}-venv"):
        Environment(tmp_path / "venv").prepare([])


def test_an_old_python_is_told_so():
    code = "import runpy, sys; sys.version_info = (3, 9); runpy.run_path(sys.argv[1], run_name='__main__')"
    result = subprocess.run([sys.executable, "-c", code, PACKAGING / "run.py"], capture_output=True, text=True)
    assert result.returncode == 1
    assert result.stderr.startswith("Ameliorate needs Python 3.11 or newer")


def test_run_py_needs_only_the_standard_library():
    result = subprocess.run([sys.executable, "-S", PACKAGING / "run.py", "--help"], capture_output=True, text=True)
    assert "test [PYTEST ARGS]" in result.stdout


def test_a_mistyped_command_is_not_taken_for_a_scenario(capsys):
    assert main(["tets"]) == 1
    assert '"tets" is neither a command nor a scenario file' in capsys.readouterr().err
