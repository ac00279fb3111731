"""The .deb in a minimal Debian root, where nothing but its declared dependencies can help it."""

import os
import platform
import shutil
import sys
import tempfile
from pathlib import Path

from bootstrap import system
from bootstrap.shell import SetupError, output, require
from bundling.product import BUILD, release_file
from verifying.features import try_every_feature
from verifying.frozen import check_checksums
from verifying.installation import NOBODY, Installation, expect, new_home, screen_variables

APT = ["apt-get", "--yes", "--quiet", "--no-install-recommends"]


def verify() -> None:
    if sys.platform != "linux" or os.geteuid() != 0:
        raise SetupError("This needs root, on Debian or Ubuntu.")
    check_checksums()
    system.provide([system.Need("debootstrap", "debootstrap", "debootstrap")])
    with tempfile.TemporaryDirectory(dir=BUILD) as name, screen_variables() as screen:
        root = Path(name)
        root.chmod(0o755)
        _make_minimal_system(root)
        shutil.copy(release_file(".deb"), root / "tmp/ameliorate.deb")
        # The mounts are private to each command, and go when it ends.
        enter = [str(shutil.which("unshare")), "--mount", "--pid", "--fork", "--mount-proc", f"--root={root}"]
        require([*enter, *APT, "install", "/tmp/ameliorate.deb"], variables={"DEBIAN_FRONTEND": "noninteractive"})
        expect(not list(root.glob("usr/bin/python*")), "the .deb installs, and brings no Python")

        as_user = [f"--setuid={NOBODY}", f"--setgid={NOBODY}", "--wd=/home/user", "/usr/bin/env", "HOME=/home/user"]
        home = new_home(root / "home/user", NOBODY)
        try_every_feature(Installation(Path("/usr/bin"), home, screen, launcher=[*enter, *as_user]))

        require([*enter, *APT, "purge", "ameliorate"])
        expect(not list(root.glob("usr/**/*ameliorate*")), "removing it leaves nothing behind")


def _make_minimal_system(root: Path) -> None:
    """The same release as this machine, from the mirror that this machine uses."""
    suite = platform.freedesktop_os_release()["VERSION_CODENAME"]
    mirrors = output(["apt-get", "indextargets", "--format", "$(REPO_URI)", f"Release: {suite}"]).split()
    if not mirrors:
        raise SetupError("apt knows no mirror yet. Run: apt-get update")
    require(["debootstrap", "--variant=minbase", suite, root, mirrors[0]])
