"""The examples that ship with the app: scenario files in `resources/examples/<model id>/`, the default first."""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from engine.files.scenario_file import read_scenario
from engine.resources import resource_path
from engine.scenario import Scenario


class Example(NamedTuple):
    """The file's "example" key holds all but the scenario."""

    scenario: Scenario
    about: str
    """Where the numbers come from, or why the paper's answer differs."""
    from_paper: bool
    printed: Mapping[str, float]
    """What the paper prints, by policy key or "objective", in the scenario's units."""


@cache
def examples_of(model_id: str) -> tuple[Example, ...]:
    examples = []
    for path in sorted(resource_path("examples", model_id).glob("*.json")):
        scenario = read_scenario(path)
        details = scenario.extras["example"]
        from_paper, printed = details.get("from_paper", False), details.get("printed", {})
        examples.append(Example(scenario.with_extras(example=None), details["about"], from_paper, printed))
    return tuple(examples)


def default_scenario(model_id: str) -> Scenario:
    return examples_of(model_id)[0].scenario


def example_behind(scenario: Scenario) -> Example | None:
    """The example whose numbers a scenario still has, unchanged."""
    for example in examples_of(scenario.model):
        if (example.scenario.values, example.scenario.time_unit) == (scenario.values, scenario.time_unit):
            return example
    return None
