"""Single cells."""

from datetime import date, datetime

Cell = str | float | date | datetime


def cell_text(cell: Cell) -> str:
    """A cell as a preview shows it."""
    return f"{cell:.12g}" if isinstance(cell, float) else str(cell)
