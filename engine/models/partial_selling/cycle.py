"""Many partial-selling cycles at once, in closed form.

Time is measured by u = αt^β, and stock in orders, z = q/S. With m = 1/β − 1 and ρ = (u/uₙ)^m, stock obeys
z' = z − ρ, so a cycle's shape depends on m and its sale times alone. Between sales z = p + c·eᵘ, where p is an
incomplete gamma function: the lower one for early last sales and the upper one for late, which keeps p near 1.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.interface.results import Array, Mask
from engine.numerics.panels import Panels

Counts = NDArray[np.int64]
_OVER_LOG_TIME = Panels([-36, -14, -5, -1.5, 0])
_SHARES = np.exp(_OVER_LOG_TIME.nodes.ravel())
_SHARE_WEIGHTS = _OVER_LOG_TIME.weights.ravel() * _SHARES
_GAMMA_UNDERFLOWS = 600
_COLUMN = np.s_[:, None]


class Schedules(NamedTuple):
    """One row per cycle. Rows end together, at the last sale; a row with fewer sales starts with zeros."""

    ends: Array
    """u at each sale."""
    used: Mask
    last: Array

    @property
    def starts(self) -> Array:
        return _shifted(self.ends, 0.0)


class Shape:
    """The cycle's mathematics for one growth shape β, or for an array with one for each cycle."""

    def __init__(self, growth_shape: Any) -> None:
        from scipy.special import gammaln

        self.shared = np.ndim(growth_shape) == 0
        self.beta = growth_shape
        self.a = 1 / growth_shape
        self.m = (1 - growth_shape) / growth_shape
        self._log_gamma = gammaln(self.a)

    def _of(self, chosen: Any) -> "Shape":
        """For some of the cycles, or with a further axis."""
        return self if self.shared else Shape(self.beta[chosen])

    def _repeated(self, times: Any) -> "Shape":
        return self if self.shared else Shape(np.repeat(self.beta, times))

    def particular(self, u: Array, last: Array) -> Array:
        """p(u), in cycles whose last sale is at `last`, of the same shape."""
        early = last < self.a + 2
        if early.all():
            return self._lower(u, last)
        values = np.empty_like(u)
        values[early] = self._of(early)._lower(u[early], last[early])
        values[~early] = self._of(~early)._upper(u[~early], last[~early])
        return values

    def _lower(self, u: Array, last: Array) -> Array:
        if not len(u):
            return u
        highest, least, terms, size = float(u.max()), float(np.min(self.a)), 0, 1.0
        while size > 1e-17 and terms < 2000:
            terms += 1
            size *= highest / (least + terms)
        series = np.ones_like(u)
        for term in range(terms, 0, -1):
            series *= u
            series *= 1 / (self.a + term)
            series += 1
        values: Array = -self.beta * u * (u / last) ** self.m * series
        return values

    def _upper(self, u: Array, last: Array) -> Array:
        from scipy.special import gammaincc

        values: Array = np.exp(u + self._log_gamma - self.m * np.log(last)) * gammaincc(self.a, u)
        if len(u) and u.max() > _GAMMA_UNDERFLOWS:
            far = u > _GAMMA_UNDERFLOWS
            m, series = self._of(far).m, np.ones_like(u[far])
            for term in range(40, -1, -1):
                series = 1 + series * (m - term) / u[far]
            values[far] = np.where(m < _GAMMA_UNDERFLOWS / 3, (u[far] / last[far]) ** m * series, np.nan)
        return values

    def _at_sales(self, schedules: Schedules) -> tuple[Array, Array]:
        """p at the start and at the end of each interval."""
        ends, used, last = schedules
        at_zero = np.where(last < self.a + 2, 0, np.exp(self._log_gamma - self.m * np.log(last)))[:, None]
        at_ends = np.repeat(at_zero, ends.shape[1], axis=1)
        sales = used.sum(1)
        at_ends[used] = self._repeated(sales).particular(ends[used], np.repeat(last, sales))
        return _shifted(at_ends, at_zero), at_ends

    def surpluses(self, schedules: Schedules) -> Array:
        """What each interval leaves to sell, in orders."""
        at_starts, at_ends = self._at_sales(schedules)
        surplus: Array = at_ends - at_starts + (1 - at_starts) * np.expm1(schedules.ends - schedules.starts)
        return surplus

    def equal_lots(self, sales: Counts, last: Array, like: Schedules | None = None) -> tuple[Schedules, Array]:
        """The sale times that make every lot the same, and that lot: Newton's method on all cycles together."""
        position, used = _positions(sales)
        if like is None:
            evenness = 1 - 0.5 / (1 + last / sales / 3 + self.m / sales / 2)
            ends = last[:, None] * (1 - (1 - position / sales[:, None]) ** evenness[:, None])
        else:
            ends = like.ends * (last / like.last)[:, None]
        for _ in range(60):
            ends[:, -1] = last
            schedules = Schedules(ends, used, last)
            lots = np.where(used, self.surpluses(schedules), 1)
            gaps, slack = ends - schedules.starts, 1 - (ends / last[:, None]) ** self._of(_COLUMN).m
            # Each sale's correction follows from the one before and from the change in the common lot.
            stiffness = lots + slack
            carried = np.where(position > 1, np.exp(gaps) * _shifted(slack, 1.0) / stiffness, 1).cumprod(1)
            push = np.where(used, lots / stiffness / carried, 0)
            errors = np.where(used, np.log(lots / lots[:, -1:]), 0)
            per_lot, per_error = push.cumsum(1), (push * errors).cumsum(1)
            lot_change = per_error[:, -1:] / per_lot[:, -1:]
            moves = carried * (per_lot * lot_change - per_error)
            stretch = np.where(used, (moves - _shifted(moves, 0.0)) / gaps, 0)
            worst = np.abs(stretch).max()
            if not math.isfinite(worst):
                break
            ends = (gaps * np.exp(stretch.clip(-1, 1))).cumsum(1)
            ends *= (last / ends[:, -1])[:, None]
            # Convergence is quadratic, so the step just taken leaves only about the square of this.
            if worst < 2e-7:
                return Schedules(ends, used, last), lots[:, -1] * np.exp(lot_change[:, 0])
        raise OverflowError

    def geometric(self, sales: Counts, last: Array, log_ratio: Array) -> Schedules:
        """Sale times whose intervals in t grow by a constant ratio."""
        position, used = _positions(sales)
        rate, count = np.maximum(log_ratio, 1e-200)[:, None], sales[:, None]
        share = np.exp(rate * (position - count)) * np.expm1(-rate * position) / np.expm1(-rate * count)
        return Schedules(last[:, None] * np.abs(share) ** self._of(_COLUMN).beta, used, last)

    def run_out(self, last: Array) -> tuple[Array, Array]:
        """u when stock runs out, and the time until then since the last sale, in units of S/R."""
        at_last = self.particular(last, last)
        upper = np.where(last < self.a + 2, at_last + np.exp(last + self._log_gamma - self.m * np.log(last)), at_last)
        wait = np.maximum(1, -np.log(upper - 1))
        # From this lower bound, Newton's method on a concave function cannot overshoot.
        for _ in range(80):
            since = last * np.expm1(self.beta * np.log1p(wait * self.a / last))
            step = self.particular(last + since, last) + (1 - at_last) * np.exp(since)
            wait = wait + step
            if np.abs(step).max() < 1e-7:
                return last * (1 + wait * self.a / last) ** self.beta, wait
        raise OverflowError

    def stock_held(self, schedules: Schedules, end: Array) -> Array:
        """∫z·ρ du over each whole cycle, which is ∫q dt in units of S²/R."""
        ends, used, last = schedules
        at_starts, at_ends = self._at_sales(schedules)
        swept = np.zeros_like(ends)
        swept[used] = self._repeated(used.sum(1))._swept(ends[used], np.repeat(last, used.sum(1)))
        between = (1 - at_starts) * (np.exp(ends - schedules.starts) * swept - _shifted(swept, 0.0))
        after = (1 - at_ends[:, -1]) * (np.exp(end - last) * self._swept(end, last) - swept[:, -1])
        # The particular solution runs through the whole cycle, so cycles that end together share its integral.
        first, back = self.distinct(last)
        points = end[first, None] * _SHARES ** self._of(_COLUMN).beta
        at_points = self._repeated(len(_SHARES)).particular(points.ravel(), np.repeat(last[first], len(_SHARES)))
        mean = at_points.reshape(points.shape) @ _SHARE_WEIGHTS
        held: Array = between.sum(1) + after + mean[back] * self.beta * end * (end / last) ** self.m
        return held

    def distinct(self, last: Array) -> tuple[Any, Any]:
        """Indices that pick the cycles whose last sales differ, and that spread their results back."""
        if not self.shared or len(last) == 1:
            return slice(None), slice(None)
        return np.unique(last, return_index=True, return_inverse=True)[1:]

    def _swept(self, u: Array, last: Array) -> Array:
        """e^−u·∫eᵛ·ρ dv from 0."""
        from scipy.special import hyp1f1

        swept: Array = self.beta * u * (u / last) ** self.m * hyp1f1(1, self.a + 1, -u)
        return swept

    def levels(self, u: Array, since: Array, last: float) -> Array:
        """z at u, for stock that was 1 at `since`."""
        now, then = (self.particular(v.ravel(), np.full(v.size, last)).reshape(v.shape) for v in (u, since))
        levels: Array = now + (1 - then) * np.exp(u - since)
        return levels


def _positions(sales: Counts) -> tuple[Array, Mask]:
    """Each cell's sale number, or 0 before a row's first."""
    width = int(sales.max())
    position = np.maximum(np.arange(1.0, width + 1) - (width - sales)[:, None], 0)
    return position, position > 0


def _shifted(values: Array, first: float | Array) -> Array:
    shifted = np.empty_like(values)
    shifted[:, :1], shifted[:, 1:] = first, values[:, :-1]
    return shifted
