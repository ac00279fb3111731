"""The Windows release: a per-user installer and a portable .zip, signed if a certificate is given."""

import base64
import os
import shutil
import tempfile
from pathlib import Path

from bootstrap.shell import PACKAGING, SetupError, call, require, say
from bundling.icons import write_icon
from bundling.product import BUILD, NAME, SCENARIO_ENDING, VERSION, fill, release_file, size_of

TEMPLATES = PACKAGING / "windows"
ICON = BUILD / "ameliorate.ico"
NSIS_INSTALLERS = (
    ["choco", "install", "nsis", "--yes", "--no-progress"],
    ["winget", "install", "--exact", "--id", "NSIS.NSIS", "--silent"],
)


def program_options() -> dict[str, str]:
    """The icon and the version that Explorer shows for each program."""
    details = BUILD / "version.txt"
    icon = write_icon(ICON, 256)
    details.write_text(fill(TEMPLATES / "version.txt", numbers=(*map(int, VERSION.split(".")), 0)), encoding="utf-8")
    return {"icon": str(icon), "version": str(details)}


def release(bundle: Path) -> list[Path]:
    _sign(*bundle.glob("*.exe"))
    portable = shutil.make_archive(str(release_file("-portable")), "zip", bundle.parent, bundle.name)
    installer = write_installer(bundle, release_file("-setup.exe"), ICON)
    _sign(installer)
    return [installer, Path(portable)]


def write_installer(bundle: Path, installer: Path, icon: Path) -> Path:
    values = {
        "NAME": NAME,
        "VERSION": VERSION,
        "ENDING": SCENARIO_ENDING,
        "FILES": bundle / "*",
        "KILOBYTES": size_of(bundle) // 1024,
        "ICON": icon,
        "INSTALLER": installer,
    }
    defines = (f"-D{name}={value}" for name, value in values.items())
    require([_makensis(), "-V2", "-WX", *defines, TEMPLATES / "installer.nsi"])
    return installer


def _makensis() -> str:
    folders = os.pathsep.join([os.environ["PATH"], os.path.expandvars(r"%ProgramFiles(x86)%\NSIS")])
    for command in NSIS_INSTALLERS:
        if not shutil.which("makensis", path=folders) and shutil.which(command[0]):
            call(command)
    if program := shutil.which("makensis", path=folders):
        return program
    raise SetupError("The installer is built with NSIS. Install it from nsis.sourceforge.io, and try again.")


def _sign(*files: Path) -> None:
    if not (certificate := os.environ.get("WINDOWS_CERTIFICATE")):
        say(f"Not signed, since WINDOWS_CERTIFICATE is not set: {', '.join(file.name for file in files)}")
        return
    tools = sorted(Path(os.path.expandvars("%ProgramFiles(x86)%")).glob("Windows Kits/10/bin/*/x64/signtool.exe"))
    if not tools:
        raise SetupError("Signing needs signtool.exe, from the Windows SDK.")
    with tempfile.TemporaryDirectory() as folder:
        key = Path(folder, "certificate.pfx")
        key.write_bytes(base64.b64decode(certificate))
        password = os.environ.get("WINDOWS_CERTIFICATE_PASSWORD", "")
        stamped = ["/fd", "SHA256", "/td", "SHA256", "/tr", "http://timestamp.digicert.com"]
        # Not require(), whose message would show the password.
        if call([tools[-1], "sign", "/f", key, "/p", password, *stamped, *files]):
            raise SetupError("Signing failed; signtool says why above.")
