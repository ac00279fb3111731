"""The shape of each species' growth and feeding, which a quick set-up keeps. Weights are in kg."""

from typing import NamedTuple


class Species(NamedTuple):
    label: str
    young: str
    curve: str
    mature_weight: float
    feed_per_gain: float
    feed_upkeep: float
    """Only the ratio of the two feed terms is kept."""
    arrival_share: float
    """How much of all deaths comes on arrival."""


SPECIES = {
    "broilers": Species("Broilers", "chicks", "gompertz", 7.02, 0.676, 0.064, 0.2),
    "tilapia": Species("Tilapia", "fingerlings", "von-bertalanffy", 1.5, 1.1, 0.005, 0.3),
    "catfish": Species("Catfish", "fingerlings", "gompertz", 2.5, 1.1, 0.005, 0.3),
    "pigs": Species("Finishing pigs", "piglets", "gompertz", 230.0, 1.3, 0.045, 0.1),
}
