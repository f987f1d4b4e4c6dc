"""Sums, functions of a row, and lower tails."""

import pytest
from support import numbers

import pickands

pytestmark = pytest.mark.filterwarnings("ignore::pickands.PickandsWarning")


def test_a_function_gives_what_the_same_sum_gives(annual):
    weights = {"lower": 0.5, "upper": 1, "middle": 2}
    summed = pickands.risk(annual, sum=weights, return_period=50).sum
    own = pickands.risk(annual, sum=lambda x: x[0] + 2 * x[1] + x[2] / 2, return_period=50).sum
    assert own.weights is None and summed.weights.tolist() == [1, 2, 0.5]
    assert numbers(own, "weights") == pytest.approx(numbers(summed, "weights"))


def test_a_function_that_fails_or_falls_is_reported(annual):
    with pytest.raises(ValueError, match="must be increasing"):
        pickands.risk(annual, sum=lambda x: x[0] - x[1], threshold=1)
    with pytest.raises(ValueError, match="gave NaN"):
        pickands.risk(annual, sum=lambda x: float("nan"), threshold=1)
    with pytest.raises(IndexError):
        pickands.risk(annual, sum=lambda x: x[7], threshold=1)


def test_true_takes_every_lower_tail(annual):
    turned = pickands.risk(-annual, lower=True, return_period=50)
    assert turned.at_least == pickands.risk(annual, lower=False, return_period=50).at_least
