"""Dates as people write them, in five languages. The order of day and month is settled for a whole column at once."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from typing import NamedTuple

from engine.records.vocabulary import folded

ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_MONTHS = (
    "jan(uary|vier|v|uar|eiro|ner)?|ene(ro)?",
    "feb(ruary|ruar|rero)?|fev(rier|r|ereiro)?",
    "mar(ch|s|z|zo|co)?|mrz|maerz",
    "apr(il)?|abr(il)?|avr(il)?",
    "may(o)?|mai(o)?",
    "jun(e|i|io|ho)?|juin",
    "jul(y|i|io|ho)?|juil(let|l)?",
    "aug(ust)?|ago(sto)?|aout?",
    "sept?(ember|embre|iembre)?|set(embro|iembre)?",
    "o[ck]t(ober|obre|ubre)?|out(ubro)?",
    "nov(ember|embre|iembre|embro)?",
    "de[cz](ember|embre|embro)?|dic(iembre)?",
)
_MONTH_PATTERNS = [re.compile(names) for names in _MONTHS]
_FILLER = re.compile(
    r"de|del|of|st|nd|rd|th|er|o|feira|(mon|tue|wed|thu|fri|sat|sun|lun|mar|mie|jue|vie|sab|dom|seg|ter|qua|qui|sex|mer|"
    r"jeu|ven|sam|dim|die|mit|don|fre|son)[a-z]{0,7}|mo|di|mi|do|fr|sa|so"
)
_CLOCK = re.compile(
    r"[T ,]*(?<!\d)\d{1,2}:\d\d(:\d\d([.,]\d+)?)?\s*([ap]\.?m\.?)?\s*(Z|UTC|GMT|[+-]\d\d:?\d\d)?$", re.I
)
_NUMERIC = re.compile(r"(?:[^\W\d]{2,12}\.?,? )?(\d{1,4})([-/.]) ?(\d{1,2})(?:\2 ?(\d{4}|\d\d?))?(\.?)")
_LONGEST_DATE = 48
_SPREADSHEET_EPOCH = date(1899, 12, 30)
_NO_YEAR = 2004
"""A leap year, so that 29 February is a date."""


class Parts(NamedTuple):
    """Up to three numbers, and the orders in which they might be read. A missing year is None, and comes last."""

    numbers: tuple[int, int, int | None]
    orders: tuple[str, ...]
    dotted: bool = False


def date_parts(text: str) -> Parts | None:
    if not 3 <= len(text) <= _LONGEST_DATE:
        return None
    text = _CLOCK.sub("", text.strip())
    if found := _NUMERIC.fullmatch(text):
        first, mark, second, third, closed = found.groups()
        if third is None:
            if len(first) == 4:
                return Parts((int(first), int(second), 1), ("ymd",)) if mark != "." else None
            # "3.4" is a number, and "3.4." is a date.
            orders = ("dmy", "mdy") if mark != "." else ("dmy",) if closed else ()
            return Parts((int(first), int(second), None), orders) if orders and len(first) < 3 else None
        numbers = (int(first), int(second), int(third))
        if len(first) > 2:
            return Parts(numbers, ("ymd",)) if len(first) == 4 else None
        return Parts(numbers, ("dmy", "mdy") if len(third) == 4 else ("dmy", "mdy", "ymd"), mark == ".")
    return _with_month_name(folded(text).split())


def _with_month_name(words: list[str]) -> Parts | None:
    numbers = [word for word in words if word.isascii() and word.isdigit()]
    month, names = 0, [word for word in words if word not in numbers]
    for name in names:
        number = next((n for n, pattern in enumerate(_MONTH_PATTERNS, 1) if pattern.fullmatch(name)), 0)
        if not number and not _FILLER.fullmatch(name):
            return None
        month = number or month
    if not month or not 1 <= len(numbers) <= 2:
        return None
    if len(numbers[0]) == 4:
        return Parts((int(numbers[0]), month, int(numbers[1]) if numbers[1:] else 1), ("ymd",))
    return Parts((int(numbers[0]), month, int(numbers[1]) if numbers[1:] else None), ("dmy",))


def date_from(parts: Parts, order: str) -> date | None:
    """Parts that can be read in only one order keep it."""
    a, b, c = parts.numbers
    order = order if order in parts.orders else parts.orders[0]
    day, month, year = {"dmy": (a, b, c), "mdy": (b, a, c), "ymd": (c, b, a)}[order]
    if year is not None and year < 100:
        year += 2000 if year < 70 else 1900
    try:
        found = date(_NO_YEAR if year is None else year, month, day or 0)
    except (ValueError, OverflowError):
        return None
    return found if 1800 <= found.year <= 2200 else None


def possible_orders(written: Iterable[Parts]) -> list[str]:
    """The orders that read the most of these as dates, less any that would give the same dates as another."""
    unclear = [parts for parts in written if len(parts.orders) > 1]
    readings = {
        order: [date_from(parts, order) for parts in unclear]
        for order in ORDERS
        if any(order in parts.orders for parts in unclear)
    }
    if not readings:
        return ["dmy"]
    most = max(sum(map(bool, dates)) for dates in readings.values())
    readings = {order: dates for order, dates in readings.items() if sum(map(bool, dates)) == most}
    if "dmy" in readings and all(parts.dotted for parts in unclear):
        return ["dmy"]  # nobody writes the month first with dots
    # With two-digit years, the wrong end turns days into years.
    spans = {order: _span(dates) for order, dates in readings.items()}
    short = min(spans.values())
    kept = {tuple(readings[order]): order for order in reversed(readings) if spans[order] <= short + 366}
    return sorted(kept.values())


def _span(dates: list[date | None]) -> int:
    known = [day for day in dates if day]
    return (max(known) - min(known)).days if known else 0


def date_from_number(number: float) -> date | None:
    """A spreadsheet's serial day, or digits such as 20250604."""
    if 20_000 <= number <= 80_000:
        return _SPREADSHEET_EPOCH + timedelta(int(number))
    if 19_000_101 <= number <= 22_001_231:
        return date_from(Parts((int(number) // 10_000, int(number) // 100 % 100, int(number) % 100), ("ymd",)), "ymd")
    return None


def near(day: date, previous: date | None) -> date:
    """A date written without its year, in the year that puts it nearest to the one before."""
    if previous is None:
        return day if (day.month, day.day) == (2, 29) else day.replace(year=2001)
    years = (previous.year - 1, previous.year, previous.year + 1)
    options = (date(year, day.month, 1) + timedelta(day.day - 1) for year in years if 1 < year < 9999)
    return min(options, key=lambda option: abs(option - previous))
