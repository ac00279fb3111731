"""Which columns of a weigh-in log hold the ages, weights, counts, deaths and feed."""

import re

import numpy as np

from engine.records.options import KILOGRAMS_IN, Ambiguous, Question, Role
from engine.records.roles import Roles, rank_correlation
from engine.records.vocabulary import CONTAINERS, folded, is_total, unit_in_heading

WEIGHTS = (Role.WEIGHT, Role.TOTAL_WEIGHT)
COUNTS = (Role.SAMPLE_SIZE, Role.COUNT)
FEEDS = (Role.CUMULATIVE_FEED, Role.FEED)
LOSSES = (Role.SURVIVAL, Role.DEATHS, Role.CUMULATIVE_DEATHS, Role.CUMULATIVE_MORTALITY, Role.MORTALITY)
_GROWS_WITH_AGE = 0.6


def settle_growth_roles(roles: Roles) -> None:
    _find_time(roles)
    for role in (*COUNTS, *LOSSES):
        roles.take_named(role)
    roles.taken = {
        i: role for i, role in roles.taken.items() if i in roles.given or role not in COUNTS or _is_a_count(roles, i)
    }
    if not roles.with_role(*FEEDS):
        roles.take_named(FEEDS[0] if roles.best_named(FEEDS[0]) else FEEDS[1])
    if not roles.with_role(*WEIGHTS):
        _find_weights(roles)
        _find_group(roles)
        _settle_totals(roles)
    _find_group(roles)


def _is_a_count(roles: Roles, index: int) -> bool:
    """Not a column of row numbers headed "No."."""
    values = roles.values.profiles[index].values
    counts_rows = roles.numbers_the_rows(index) and np.nanmin(values) <= 1
    return not counts_rows and bool(np.nanmax(values % 1) == 0)


def _find_time(roles: Roles) -> None:
    if roles.with_role(Role.AGE, Role.DATE):
        return
    profiles, headings = roles.values.profiles, roles.layout.headings
    ages = {index: score for index, score in roles.named[Role.AGE].items() if profiles[index].distinct > 1}
    dates = [index for index in roles.best_named(Role.DATE) if profiles[index].distinct > 1]
    weights = roles.with_role(*WEIGHTS) or roles.best_named(Role.WEIGHT) or roles.best_named(Role.TOTAL_WEIGHT)

    def merit(index: int) -> tuple[float, int]:
        """A day of the week or an animal's tag does not follow the weights; a week's number is coarser than a day's."""
        follows = rank_correlation(profiles[index].values, profiles[weights[0]].values) if weights else 1.0
        return follows > _GROWS_WITH_AGE / 2, profiles[index].distinct

    age = max(ages, key=lambda index: (merit(index)[0], ages[index], merit(index)[1], -index), default=None)
    date = max(dates, key=merit, default=None)
    if age is not None and (
        date is None or (merit(age) >= (merit(date)[0], merit(date)[1] / 2) and np.nanmin(profiles[age].values) < 1900)
    ):
        # Tables set side by side each have their own.
        roles.take(Role.AGE, (index for index in ages if headings[index] == headings[age]))
    elif date is not None:
        roles.take(Role.DATE, (index for index in dates if headings[index] == headings[date]))
    elif constant := roles.best_named(Role.AGE) or roles.best_named(Role.DATE):
        roles.take(Role.AGE if roles.best_named(Role.AGE) else Role.DATE, constant[:1])
    else:
        _find_time_by_values(roles, weights)


def _find_time_by_values(roles: Roles, weights: list[int]) -> None:
    """Ages are whole and evenly spaced far more often than weights are."""
    profiles, free = roles.values.profiles, [index for index in roles.free() if not roles.has_weight_unit(index)]
    if len(free) > (1 if weights else 2):
        free = [index for index in free if not roles.numbers_the_rows(index)] or free

    def regularity(index: int) -> float:
        steps = np.diff(np.unique(profiles[index].values[np.isfinite(profiles[index].values)]))
        commonest = np.unique(steps.round(6), return_counts=True)[1].max()
        return float(commonest / len(steps) + (steps % 1 == 0).all())

    others = weights or roles.free()
    grow = [
        i
        for i in free
        if any(rank_correlation(profiles[i].values, profiles[o].values) > _GROWS_WITH_AGE for o in others if o != i)
    ]
    ranked = sorted(grow, key=regularity, reverse=True)
    # Among many nameless columns, an animal's number can pass for an age. Only the first is taken on trust.
    crowded = not weights and len(free) > 2 and ranked[:1] != free[:1]
    if not ranked or crowded or (len(ranked) > 1 and regularity(ranked[0]) < regularity(ranked[1]) + 0.25):
        raise roles.ask_which(Role.AGE, "the age or date", ranked or free)
    roles.take(Role.AGE, ranked[:1])
    roles.note_by_values(Role.AGE, "the age")


def _find_weights(roles: Roles) -> None:
    profiles = roles.values.profiles
    time = profiles[roles.with_role(Role.AGE, Role.DATE)[0]].values
    named, totals = roles.best_named(Role.WEIGHT), roles.best_named(Role.TOTAL_WEIGHT)
    if totals and roles.with_role(*COUNTS) and (not named or roles.named[Role.WEIGHT][named[0]] < 2):
        roles.take(Role.TOTAL_WEIGHT, totals)
        return

    def grows(index: int) -> bool:
        is_the_age_again = (np.isfinite(time) & np.isfinite(profiles[index].values)).sum() > 3 and _proportional(
            time - np.nanmin(time), profiles[index].values - np.nanmin(profiles[index].values)
        )
        return rank_correlation(time, profiles[index].values) > _GROWS_WITH_AGE and not is_the_age_again

    if totals and not named:
        text = (
            f"{roles.layout.name(totals[0])} reads as a total, but no column says how many "
            "were weighed. Is it one animal's weight?"
        )
        raise Ambiguous(Question("total", text, (roles.choice("yes, it is per head", Role.WEIGHT, totals),)))
    pens = [index for index in roles.named[Role.GROUP] if index not in roles.taken and profiles[index].is_numeric]
    unnamed = [i for i in sorted([*roles.free(), *pens]) if grows(i) and not roles.numbers_the_rows(i)]
    columns = [index for index in named if grows(index)] or named or unnamed
    if not columns:
        raise roles.ask_which(Role.WEIGHT, "the weight", roles.free())
    columns = [index for index in columns if not is_total(roles.layout.headings[index])] or columns
    # The same weights in another unit are no second pen.
    columns = [
        i for n, i in enumerate(columns) if not any(_same_in_other_unit(roles, i, earlier) for earlier in columns[:n])
    ]
    sizes = [_typical_kilograms(roles, index, columns) for index in columns]
    if max(sizes) > 3 * min(sizes) and len(roles.with_role(Role.AGE, Role.DATE)) == 1:
        error = roles.ask_which(Role.WEIGHT, "the weight of one animal", columns)
        assert isinstance(error, Ambiguous)
        every = roles.choice("all, one for each pen", Role.WEIGHT, columns)
        raise Ambiguous(Question("weight", error.question.text, (*error.question.choices, every)))
    roles.take(Role.WEIGHT, columns)
    if not named:
        roles.note_by_values(Role.WEIGHT, "the weight")


def _proportional(one: np.ndarray, other: np.ndarray, tolerance: float = 1e-6) -> bool:
    ratios = (one / other)[np.isfinite(one / other) & (one != 0)]
    return len(ratios) > 2 and bool(np.ptp(ratios) <= tolerance * abs(ratios[0]))


def _same_in_other_unit(roles: Roles, index: int, earlier: int) -> bool:
    units = [unit_in_heading(roles.layout.headings[i], KILOGRAMS_IN) for i in (index, earlier)]
    one, other = (roles.values.profiles[i].values for i in (index, earlier))
    return None not in units and units[0] != units[1] and _proportional(one, other, 0.3)


def _typical_kilograms(roles: Roles, index: int, columns: list[int]) -> float:
    """Over the rows that all the columns share, if there are any."""
    table = np.array([roles.values.profiles[i].values for i in columns])
    shared = np.isfinite(table).all(0)
    units = [unit_in_heading(roles.layout.headings[i], KILOGRAMS_IN) for i in columns]
    unit = units[columns.index(index)] if all(units) else None
    values = roles.values.profiles[index].values
    return float(np.nanmedian(values[shared] if shared.any() else values)) * KILOGRAMS_IN.get(unit or "", 1.0)


def _find_group(roles: Roles) -> None:
    """The one that tells the most animals or pens apart."""
    if not roles.with_role(Role.GROUP):
        columns = [index for index, score in roles.named[Role.GROUP].items() if index not in roles.taken and score > 1]
        counts = {index: len(set(roles.layout.column(index, roles.values.sample))) for index in columns}
        columns = [index for index in columns if counts[index] < len(roles.values.sample)]
        roles.take(Role.GROUP, sorted(columns, key=counts.__getitem__)[-1:])


def _settle_totals(roles: Roles) -> None:
    """A plain "weight" beside a count may be one animal's or the whole sample's."""
    weights, counts = roles.with_role(Role.WEIGHT), roles.with_role(Role.SAMPLE_SIZE) or roles.with_role(Role.COUNT)
    if not weights or len(weights) != len(counts) or roles.named[Role.WEIGHT].get(weights[0], 0) > 2:
        return
    heading = folded(roles.layout.headings[weights[0]])
    if re.search(r"body|live|vivo|vif|lebend|corporal|\b[bl]w\b", heading) or roles.named[Role.TOTAL_WEIGHT]:
        return
    in_bags = any(CONTAINERS.search(folded(roles.layout.headings[i])) for i in roles.with_role(Role.GROUP))
    follows = _follows_the_count(roles, weights[0], counts[0])
    if follows is None and not in_bags and not _is_the_living_stock(roles, counts[0]):
        text = (
            f"Is {roles.layout.name(weights[0])} the weight of one animal, or of all "
            f"those in {roles.layout.name(counts[0])}?"
        )
        choices = (roles.choice("of one", Role.WEIGHT, weights), roles.choice("of all", Role.TOTAL_WEIGHT, weights))
        raise Ambiguous(Question("total", text, choices))
    if in_bags if follows is None else follows:
        roles.take(Role.TOTAL_WEIGHT, weights)


def _follows_the_count(roles: Roles, weights: int, counts: int) -> bool | None:
    """Whether the weight jumps with the count. None where the count moves too little, or too smoothly, to tell."""
    columns = (roles.with_role(Role.AGE, Role.DATE)[0], weights, counts)
    table = np.array([roles.values.profiles[index].values for index in columns])
    time, weight, count = table[:, np.isfinite(table).all(0) & (table[1:] > 0).all(0)]
    if len(time) < 6 or np.ptp(time) == 0:
        return None
    trend = np.vander((time - time.mean()) / np.ptp(time), 3 if len(time) < 8 else 4)
    logs = np.log([weight, count]).T
    jumps, moves = (logs - trend @ np.linalg.lstsq(trend, logs, rcond=None)[0]).T
    if moves.std() < 0.07:
        return None
    slope = float(jumps @ moves / (moves @ moves))
    error = float(np.sqrt(((jumps - slope * moves) ** 2).sum() / (len(time) - trend.shape[1] - 1) / (moves @ moves)))
    return None if abs(slope - 0.5) < max(2 * error, 0.2) else slope > 0.5


def _is_the_living_stock(roles: Roles, index: int) -> bool:
    """So its heading says, or there are deaths beside it, or it only ever dwindles."""
    if roles.taken[index] is Role.SAMPLE_SIZE:
        return False
    if roles.named[Role.COUNT].get(index, 0) > 2 or roles.with_role(*LOSSES):
        return True
    time, count = (roles.values.profiles[i].values for i in (roles.with_role(Role.AGE, Role.DATE)[0], index))
    groups = roles.with_role(Role.GROUP)
    names = np.array(
        list(map(str, roles.layout.column(groups[0], roles.values.sample))) if groups else [""] * len(time)
    )
    order = np.lexsort((time, names))
    order = order[np.isfinite(time[order] + count[order])]
    steps = np.diff(count[order])[names[order][1:] == names[order][:-1]]
    return bool(len(steps) and (steps <= 0).all() and (steps < 0).any())
