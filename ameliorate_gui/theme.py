"""Colours for light and dark. The series are Okabe and Ito's, which survive colour blindness."""

from typing import NamedTuple

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QApplication


class Theme(NamedTuple):
    paper: str
    ink: str
    muted: str
    grid: str
    error: str
    warning: str
    warning_paper: str
    notice_paper: str
    series: tuple[str, ...]


LIGHT = Theme(
    paper="#ffffff",
    ink="#1b1f23",
    muted="#59636e",
    grid="#dde1e6",
    error="#b3261e",
    warning="#7a4b00",
    warning_paper="#fff1cc",
    notice_paper="#e1effa",
    series=("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6b6b6b"),
)
DARK = Theme(
    paper="#1e2226",
    ink="#e8eaed",
    muted="#a9b1ba",
    grid="#3a4148",
    error="#ff8a80",
    warning="#ffcc66",
    warning_paper="#463a17",
    notice_paper="#1c3a52",
    series=("#56b4e9", "#f08a3c", "#2fc79a", "#e19ac3", "#f0e442", "#3d8fd1", "#b0b0b0"),
)


def current_theme() -> Theme:
    return DARK if QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128 else LIGHT
