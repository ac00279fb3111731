"""The best partial-selling plan: a scan and refinement over the last sale, for every number of sales at once.

A family is a number of sales with an interval ratio. Within one, stock and cycle both grow with the last sale's
age, so the limits only say how late it may be.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.interface.model import within
from engine.interface.results import Array
from engine.models.partial_selling.cycle import Counts, Schedules
from engine.models.partial_selling.pricing import Pricing
from engine.numerics.panels import NODES, Panels
from engine.numerics.search import rising_roots, root_between
from engine.task import Task

EARLIEST_LAST_SALE = 1e-9
LARGEST_RATIO = 10.0
_EVERY_COUNT_UP_TO = 40
_LOG_RATIOS = np.array([0, *np.geomspace(0.005, math.log(LARGEST_RATIO), 10)])
_ZOOM = np.linspace(0, 1, 9)


class Found(NamedTuple):
    """The best plan with some number of sales. Its profit is −∞ if none fits."""

    profit: float
    sales: int
    age: float
    log_ratio: float


class Search:
    def __init__(self, pricing: Pricing, capacity: float, max_cycle: float | None, task: Task) -> None:
        self.pricing, self.capacity, self.task = pricing, capacity, task
        self.earliest = float(pricing.age_at(EARLIEST_LAST_SALE))
        self.season_end = math.inf if max_cycle is None else self._age_that_fills(max_cycle)

    def _age_that_fills(self, max_cycle: float) -> float:
        """−∞ if even the earliest last sale is too late, and ∞ if the capacity always stops the plan first."""

        def excess(age: float) -> float:
            return math.log(self.pricing.cycle_at(np.array([age]))[1][0] / max_cycle)

        latest = min(float(self.pricing.age_at(max_cycle)), self.pricing.age_of_order(self.capacity), math.log(1e6))
        if self.earliest > math.log(1e6):
            return math.inf
        if (at_earliest := excess(self.earliest)) > 0:
            return -math.inf
        if latest <= self.earliest or (at_latest := excess(latest)) < 0:
            return math.inf
        return root_between(excess, self.earliest, latest, at_earliest, at_latest, 1e-13 * self.pricing.shape.beta)

    def best_by_sales(self, most: int, looser: int) -> tuple[Found, Found]:
        """The best plan with up to `most` sales, and with up to `looser`."""
        counts = {*range(1, min(looser, _EVERY_COUNT_UP_TO) + 1), most, most + 1, looser}
        if looser > _EVERY_COUNT_UP_TO:
            counts |= set(np.geomspace(_EVERY_COUNT_UP_TO, looser, 8).round().astype(int).tolist())
        found: dict[int, Found] = {}
        while counts:
            for group in ([n for n in counts if n <= most], [n for n in counts if n > most]):
                # Apart, because only a group's winner is refined to full precision.
                found |= {plan.sales: plan for plan in self._best_of(np.array(sorted(group)), found, most)}
            tried = sorted(found)
            counts = set()
            for bound in (most, looser):
                index = tried.index(max((n for n in tried if n <= bound), key=lambda n: found[n].profit))
                around = np.linspace(tried[max(index - 1, 0)], tried[min(index + 1, len(tried) - 1)], 7)
                counts |= set(around.round().astype(int).tolist()) - found.keys()
        best, beyond = (
            max((p for p in found.values() if p.sales <= n), key=lambda p: p.profit) for n in (most, looser)
        )
        return best, beyond

    def _best_of(self, sales: Counts, found: dict[int, Found], most: int) -> list[Found]:
        if not len(sales):
            return []
        floor = max((plan.profit for plan in found.values() if plan.sales <= most), default=-math.inf)
        if self.pricing.model.formulation == "published":
            return self._best_ratios(sales, floor)
        profits, ages = self._best_ages(sales, np.zeros(len(sales)), floor)
        return [Found(*plan, 0.0) for plan in zip(profits.tolist(), sales.tolist(), ages.tolist(), strict=True)]

    def _best_ratios(self, sales: Counts, floor: float) -> list[Found]:
        """Zooms in on each count's best ratio, since the best often lies on a corner between two limits."""
        found: dict[int, Found] = {}
        ratios = np.tile(_LOG_RATIOS, (len(sales), 1)) * (sales > 1)[:, None]
        for _ in range(16):
            flat = self._best_ages(np.repeat(sales, ratios.shape[1]), ratios.ravel(), None)
            profits, ages = (values.reshape(ratios.shape) for values in flat)
            rows, top = np.arange(len(sales)), profits.argmax(1)
            best = profits[rows, top]
            for row, count in enumerate(sales.tolist()):
                plan = Found(float(best[row]), count, float(ages[row, top[row]]), float(ratios[row, top[row]]))
                if count not in found or plan.profit > found[count].profit + 1e-13 * abs(plan.profit):
                    found[count] = plan
            left, right = np.maximum(top - 1, 0), np.minimum(top + 1, ratios.shape[1] - 1)
            spread = best - np.minimum(profits[rows, left], profits[rows, right])
            floor = max(floor, best.max())
            hopeful = np.isfinite(best) & (best + 2 * spread >= floor) & (spread > 1e-11 * np.abs(best))
            if not hopeful.any():
                break
            low, high = ratios[rows, left][hopeful, None], ratios[rows, right][hopeful, None]
            sales, ratios = sales[hopeful], low * (1 - _ZOOM) + high * _ZOOM
        return list(found.values())

    def _best_ages(self, sales: Counts, log_ratios: Array, floor: float | None) -> tuple[Array, Array]:
        """Each family's best profit and age. Peaks that cannot win keep their scanned value, unless `floor` is None."""
        self.task.check()
        latest = self._latest_ages(sales, log_ratios)
        fits = latest >= self.earliest
        profits, ages = np.full(len(sales), -np.inf), np.full(len(sales), self.earliest)
        if not fits.any():
            return profits, ages
        grid = self._scan_ages(float(latest.max()))
        # Each family's points: the grid up to its latest age, then one just before that age, which shows its slope.
        near_end = np.maximum(latest - 1e-4 * self.pricing.shape.beta, self.earliest)
        points = np.column_stack([np.tile(grid, (len(sales), 1)), near_end, latest])
        taken = np.column_stack([grid < near_end[:, None], fits, fits])
        family, scanned = np.nonzero(taken)[0], points[taken]
        values = self._profits(sales[family], scanned, log_ratios[family])
        index = np.arange(len(family))
        before = np.where(np.append(False, family[1:] == family[:-1]), index - 1, index)
        after = np.where(np.append(family[1:] == family[:-1], False), index + 1, index)
        peaks = np.flatnonzero((values >= values[before]) & (values >= values[after]))
        inner = peaks[(after[peaks] != peaks) & (scanned[after[peaks]] > scanned[before[peaks]])]
        hope = 2 * values[inner] - np.minimum(values[before[inner]], values[after[inner]])
        # A peak beside the latest age has one neighbour too close to bound it.
        hope[scanned[inner] == near_end[family[inner]]] += np.abs(values[inner] - values[before[inner]]).max(initial=0)
        if floor is None:
            np.maximum.at(profits, family, values)
            inner = inner[hope >= profits[family[inner]]]
        else:
            inner = inner[hope >= max(floor, values.max())]
        if len(inner):
            low, high = scanned[before[inner]], scanned[after[inner]]
            self._refine(sales[family[inner]], log_ratios[family[inner]], low, high, inner, scanned, values)
        order = peaks[np.argsort(values[peaks])]
        profits[family[order]], ages[family[order]] = values[order], scanned[order]
        return profits, ages

    def _refine(
        self, sales: Counts, log_ratios: Array, low: Array, high: Array, where: Counts, ages: Array, values: Array
    ) -> None:
        """Moves the scanned points `where` to the top of a polynomial through each bracket."""
        nodes = low[:, None] + (high - low)[:, None] * (1 + NODES) / 2
        sampled = self._profits(np.repeat(sales, len(NODES)), nodes.ravel(), np.repeat(log_ratios, len(NODES)))
        for row, index in enumerate(where.tolist()):
            age, profit = Panels([low[row], high[row]]).highest(sampled.reshape(nodes.shape)[row : row + 1])
            if profit > values[index] and low[row] < age < high[row]:
                ages[index], values[index] = age, profit

    def _profits(self, sales: Counts, ages: Array, log_ratios: Array) -> Array:
        profits = np.empty(len(sales))
        # In blocks of similar counts, which keeps both the padding and the memory small.
        size = max(64, 12_000 // int(sales.max()))
        for start in range(0, len(sales), size):
            self.task.check()
            block = slice(start, start + size)
            profits[block] = self.pricing.outcomes(sales[block], ages[block], log_ratios[block]).profit
        if not np.isfinite(profits).all():
            raise OverflowError
        return profits

    def _scan_ages(self, latest: float) -> Array:
        """Steps of about 1 in ln tₙ or less near the latest, widening where the last sale no longer matters."""
        shape = self.pricing.shape
        ages, age = [], latest
        while age > self.earliest:
            ages.append(age)
            step = 0.5 if age > -1 else 0.5 - 0.5 * (age + 1)
            age -= min(step, 1.2 / shape.m)
            if len(ages) > 2000:
                raise OverflowError
        return np.array([self.earliest, *ages[:0:-1]])

    def _latest_ages(self, sales: Counts, log_ratios: Array) -> Array:
        """How late each family's last sale may be; −∞ where none fits."""
        pricing, capacity = self.pricing, self.capacity
        # Some interval is at least uₙ/n long, and over this length its surplus alone would overflow the pen.
        log_room = (pricing.age_of_order(capacity) - math.log(2)) * pricing.shape.m
        longest = np.maximum(2, log_room + np.log(2 * sales / min(pricing.shape.m, 1)) + 3)
        high = np.minimum(np.log(sales * longest), min(pricing.age_of_order(capacity), self.season_end))
        latest = np.full(len(sales), -np.inf)
        rows = np.flatnonzero(high >= self.earliest)
        if len(rows):
            first = pricing.stocking(sales[rows], np.full(len(rows), self.earliest), log_ratios[rows])
            rows = rows[within(first.peak, capacity)]
        if not len(rows):
            return latest
        last = pricing.stocking(sales[rows], high[rows], log_ratios[rows])
        latest[rows] = high[rows]
        rows = rows[~(last.peak <= capacity)]
        like: Schedules | None = None

        def excess(ages: Array) -> Array:
            nonlocal like
            self.task.check()
            stocking = pricing.stocking(sales[rows], ages, log_ratios[rows], like)
            like = stocking.schedules
            return np.asarray(np.nan_to_num(np.log(stocking.peak / capacity), nan=np.inf))

        if len(rows):
            low, high = np.full(len(rows), self.earliest), high[rows]
            start = np.maximum(high - min(1.5, 0.5 / pricing.shape.m), (low + high) / 2)
            latest[rows] = rising_roots(excess, low, high, start, 1e-11)
        return latest
