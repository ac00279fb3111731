"""What comes out of a table: numbers to fit, each with the row that it came from."""

from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Survival:
    """The share of each group still alive at each age, in order of group and age."""

    age: Floats
    alive: Floats
    group: Integers
    row: Integers


@dataclass(frozen=True, eq=False)
class Feed:
    """Feed eaten per live head between two ages, in the unit of the weights, in order of group and age."""

    start: Floats
    end: Floats
    amount: Floats
    group: Integers
    row: Integers


@dataclass(frozen=True, eq=False)
class GrowthObservations:
    """Weights per head in the file's own units, in order of age. A unit is None where the file does not state it.

    `group` numbers the pens or animals. Where the file has dates, ages are days since `start_date`.
    """

    age: Floats
    weight: Floats
    row: Integers
    group: Integers
    time_unit: str | None = None
    weight_unit: str | None = None
    start_date: date | None = None
    survival: Survival | None = None
    feed: Feed | None = None
    deaths: float | None = None
    heads_placed: float | None = None

    def __len__(self) -> int:
        return len(self.age)


@dataclass(frozen=True, eq=False)
class DemandObservations:
    """Quantities sold, each in one `period` of `time_unit`, in order of time.

    `price`, `stock` and `time` are None where the file lacks them, and NaN in a row that does. Where the file has
    dates, times are days since `start_date`.
    """

    quantity: Floats
    row: Integers
    price: Floats | None = None
    stock: Floats | None = None
    time: Floats | None = None
    period: float = 1.0
    time_unit: str | None = None
    quantity_unit: str | None = None
    start_date: date | None = None

    def __len__(self) -> int:
        return len(self.quantity)
