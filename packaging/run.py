"""Set Ameliorate up in .venv, then open it, test it or package it. Run with --help for the commands."""

# Any Python, however old, must be able to read this file far enough to say that it is too old.
import sys

if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        found = sys.version.split()[0]
        sys.exit("Ameliorate needs Python 3.11 or newer, and this is " + found + ". Get one from python.org.")

    from bootstrap.commands import main

    sys.exit(main(sys.argv[1:]))
