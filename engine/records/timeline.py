"""A table's ages or dates as numbers in one unit."""

from datetime import date
from typing import NamedTuple

import numpy as np

from engine.records.observations import Floats
from engine.records.options import DAYS_IN, Choice, Question, Role
from engine.records.reading import LeftOut
from engine.records.roles import Roles
from engine.records.values import Numbers
from engine.records.vocabulary import unit_in_heading

_OFTEN = 0.4


class Timeline(NamedTuple):
    """One time per record, NaN where it has none. Dates count as days since `start_date`."""

    times: Floats
    unit: str | None
    start_date: date | None = None


def timeline_of(roles: Roles, index: int) -> Timeline:
    line = _as_written(roles, index)
    return line._replace(times=_carried_down(roles, index, line.times))


def _carried_down(roles: Roles, index: int, times: Floats) -> Floats:
    """A log may give the date once for several rows. A few blanks are gaps, though, or unlabelled totals."""
    if np.isnan(times).mean() < _OFTEN:
        return times
    blank = np.array([cell == "" for cell in roles.layout.column(index)])
    above = np.maximum.accumulate(np.where(blank, 0, np.arange(len(times))))
    if blank.mean() < _OFTEN or len(np.unique(above[blank])) < 0.6 * (~blank).sum():
        return times
    roles.layout.notes.append(f"A blank in {roles.layout.name(index)} is taken to mean the same as above it.")
    return np.asarray(times[above])


def _as_written(roles: Roles, index: int) -> Timeline:
    values, options = roles.values, roles.values.options
    if roles.taken[index] is Role.DATE or values.profiles[index].is_date:
        days = values.days(index)
        if not np.isfinite(days).any():
            return Timeline(days, "day")
        origins = [column for column, score in roles.named[Role.DATE].items() if score == 0 and column != index]
        if origins and not options.start_date:
            roles.layout.notes.append(f"Ages are counted from {roles.layout.name(origins[0])}.")
            return Timeline(days - values.days(origins[0]), "day")
        start = options.start_date or date.fromordinal(int(np.nanmin(days)))
        return Timeline(days - start.toordinal(), "day", start)
    numbers = _without_summaries(roles, values.ages(index))
    stated = options.time_unit or unit_in_heading(roles.layout.headings[index], DAYS_IN)
    return Timeline(*numbers.in_one_unit(DAYS_IN, stated))


def _without_summaries(roles: Roles, numbers: Numbers) -> Numbers:
    """A row for "week 6" among rows for its days sums them up, and would count them twice."""
    present = sorted({unit for unit in numbers.units or () if unit in DAYS_IN}, key=DAYS_IN.__getitem__)
    if len(present) < 2 or numbers.units is None:
        return numbers
    units, values, layout = np.array(numbers.units), numbers.values.copy(), roles.layout
    fine = np.sort(values[units == present[0]]) * DAYS_IN[present[0]]
    for unit in present[1:]:
        for index in np.flatnonzero(units == unit).tolist():
            end, row = values[index] * DAYS_IN[unit], layout.records[index]
            inside = np.searchsorted(fine, end, "right") - np.searchsorted(fine, end - DAYS_IN[unit], "right")
            if (inside > 1 or end in fine) and row not in roles.values.options.included_rows:
                layout.left_out.append(LeftOut(row, f"It sums up a {unit} that has rows of its own", True))
                values[index] = np.nan
    return Numbers(values, numbers.units)


def time_unit_question(text: str) -> Question:
    choices = tuple(Choice(f"{unit}s", {"time_unit": unit}, f"--time-unit {unit}") for unit in list(DAYS_IN)[1:])
    return Question("time_unit", text, choices, blocking=False)
