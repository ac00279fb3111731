"""Independently computed answers, and the discrete-time paper's printed sensitivity table."""

import json
from pathlib import Path

HERE = Path(__file__).parent
CASES = json.loads((HERE / "reference_cases.json").read_text(encoding="utf-8"))
# Rows of parameter, change in per cent, steps, objective, order quantity.
PRINTED_SENSITIVITY = json.loads((HERE / "printed_sensitivity.json").read_text(encoding="utf-8"))


def parameters_of(model, name):
    return dict(next(case for case in CASES if (case["model"], case["name"]) == (model, name))["parameters"])
