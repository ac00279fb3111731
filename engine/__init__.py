"""Inventory models for stock that grows. The names in `__all__` are the public API; all submodules are internal."""

from engine.errors import Cancelled, InputError
from engine.interface.results import Solution
from engine.models import MODELS
from engine.solver import evaluate, solve
from engine.task import Task

__all__ = ["MODELS", "Cancelled", "InputError", "Solution", "Task", "evaluate", "solve"]
