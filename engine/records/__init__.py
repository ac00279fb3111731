"""Reading a farm's own records: from a file, pasted text or typed cells to observations that can be fitted."""

from engine.records.cells import Cell, cell_text
from engine.records.observations import DemandObservations, Feed, GrowthObservations, Survival
from engine.records.options import (
    DAYS_IN,
    DEMAND_ROLES,
    GROWTH_ROLES,
    KILOGRAMS_IN,
    Ambiguous,
    Choice,
    Question,
    ReadOptions,
    Role,
)
from engine.records.reading import Column, LeftOut, Reading

__all__ = [
    "DAYS_IN",
    "DEMAND_ROLES",
    "GROWTH_ROLES",
    "KILOGRAMS_IN",
    "Ambiguous",
    "Cell",
    "Choice",
    "Column",
    "DemandObservations",
    "Feed",
    "GrowthObservations",
    "LeftOut",
    "Question",
    "ReadOptions",
    "Reading",
    "Role",
    "Survival",
    "cell_text",
]
