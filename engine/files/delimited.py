"""Cells as CSV or tab-separated text that a spreadsheet reads rightly."""

import csv
import io
from collections.abc import Iterable, Sequence
from datetime import date

from engine.interface.results import Cell

_FORMULA_STARTS = ("=", "+", "-", "@")


def delimited(rows: Iterable[Sequence[Cell]], separator: str, decimal_mark: str) -> str:
    text = io.StringIO()
    # Text is always quoted in a CSV, since a spreadsheet may split at a semicolon as well as at a comma.
    writer = csv.writer(text, delimiter=separator, lineterminator="\n")
    for row in rows:
        if separator == "\t":
            writer.writerow(_written(cell, decimal_mark) for cell in row)
        else:
            text.write(separator.join(_quoted(cell, decimal_mark) for cell in row) + "\r\n")
    return text.getvalue()


def _quoted(cell: Cell, decimal_mark: str) -> str:
    written = _written(cell, decimal_mark)
    return '"' + written.replace('"', '""') + '"' if isinstance(cell, str) and cell else written


def _written(cell: Cell, decimal_mark: str) -> str:
    if isinstance(cell, str):
        # The apostrophe is how a spreadsheet is told that this is text, not a formula to run.
        return f"'{cell}" if cell.lstrip().startswith(_FORMULA_STARTS) else cell
    return cell.isoformat() if isinstance(cell, date) else f"{cell:.12g}".replace(".", decimal_mark)
