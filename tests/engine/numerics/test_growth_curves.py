import numpy as np
import pytest

from engine.numerics.growth_curves import CURVES, progress_at, share_grown, weight_at

AGES = np.linspace(15, 120, 22)
X = np.exp(-0.04 * (AGES - 38))
FORMULAS = {
    "gompertz": 7 * np.exp(-X),
    "logistic": 7 / (1 + X),
    "von-bertalanffy": 7 * (1 - X / 3) ** 3,
    "richards": 7 * (1 + 0.4 * X) ** (-1 / 0.4),
}


@pytest.mark.parametrize("curve", CURVES)
def test_each_curve_follows_its_formula(curve):
    assert weight_at(curve, AGES, 7, 0.04, 38, 0.4) == pytest.approx(FORMULAS[curve], rel=1e-13)


@pytest.mark.parametrize("curve", CURVES)
def test_progress_is_the_inverse_of_the_share_grown(curve):
    shares = np.array([1e-4, 0.1, 0.5, 0.999])
    assert share_grown(curve, progress_at(curve, shares, 2.5), 2.5) == pytest.approx(shares, rel=1e-12)


def test_richards_becomes_gompertz_as_its_shape_nears_zero():
    assert weight_at("richards", AGES, 7, 0.04, 38, 1e-15) == pytest.approx(FORMULAS["gompertz"], rel=1e-12)


@pytest.mark.parametrize("curve", ["gompertz", "logistic", "richards"])
def test_far_ages_give_no_warning(curve):
    assert weight_at(curve, np.array([-1e6, 1e6]), 7, 0.04, 38, 0.4).tolist() == [0, 7]
