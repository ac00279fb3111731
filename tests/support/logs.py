"""Small farm records with known answers."""

import math

AGES = [0, 7, 14, 21, 28, 35, 42, 49, 56]
GRAMS = [
    round(5200 * math.exp(-math.exp(-0.047 * (age - 33))) + 6 * (-1) ** index, 1) for index, age in enumerate(AGES)
]
ROWS = list(zip(AGES, GRAMS, strict=True))


def table(header, rows, separator=",", decimal="."):
    def cell(value):
        return str(value).replace(".", decimal) if isinstance(value, float) else str(value)

    return "".join(separator.join(map(cell, row)) + "\n" for row in ([header] if header else []) + list(rows))


CLEAN = table(["Age (days)", "Weight (g)"], ROWS)
