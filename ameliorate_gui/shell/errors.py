"""An unexpected error is logged and shown calmly, and the app goes on."""

import contextlib
import logging
import sys
import threading
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from engine.version import __version__

LOG = logging.getLogger("ameliorate")


def report_unexpected_errors(log: Path) -> None:
    with contextlib.suppress(OSError):
        log.parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log, maxBytes=500_000, backupCount=1, encoding="utf-8", errors="replace")
        handler.setFormatter(logging.Formatter(f"%(asctime)s {__version__} %(levelname)s %(message)s"))
        LOG.addHandler(handler)
    logging.raiseExceptions = False

    def report(kind: type[BaseException], error: BaseException, traceback: TracebackType | None) -> None:
        from ameliorate_gui.window import open_windows

        if issubclass(kind, KeyboardInterrupt):
            sys.exit(130)
        LOG.error("Unexpected error", exc_info=(kind, error, traceback))
        if open_windows and threading.current_thread() is threading.main_thread():
            window = next((each for each in open_windows if each.isActiveWindow()), open_windows[-1])
            window.banner.warn(f"Something went wrong inside Ameliorate. Your work is safe. The details are in {log}.")

    sys.excepthook = report
