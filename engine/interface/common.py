"""Inputs and outputs that several models share, so that they read the same everywhere."""

from typing import Any

from engine.interface.dimensions import PLAIN, STOCK, TIME
from engine.interface.parameters import Parameter, parameter

LIMITS = "Limits"

CYCLE_LENGTH = Parameter(
    "Time between orders", "T", TIME, key="cycle_length", above=0, help="From one delivery to the next."
)
ORDER_QUANTITY = Parameter("Order", "", STOCK, key="order_quantity")
PEAK_STOCK = Parameter("Highest stock", "", STOCK, key="peak_stock")


def capacity_parameter(help: str = "The most stock that you have room for at any moment.") -> Any:
    return parameter("Capacity", "", STOCK, above=0, default=None, group=LIMITS, help=help)


def max_cycle_parameter(help: str = "The longest that one cycle may last, such as a season.") -> Any:
    return parameter("Longest cycle", "", TIME, above=0, default=None, usual=(1 / 365, 200), group=LIMITS, help=help)


def formulation_parameter(help: str) -> Any:
    choices = {"exact": "Exact", "published": "As published"}
    return parameter(
        "Formulation", "", PLAIN, kind="choice", choices=choices, default="exact", group="Method", help=help
    )
