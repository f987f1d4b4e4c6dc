"""Pilots in Python, beside the built-in ones that they copy."""

import pickle

import numpy as np
import pytest

import pickands

MODEL = pickands.models.logistic(0.5, dim=2)
BUILT_IN = {"pilot": "pickands", "uncorrected": True}


def least(u, w):
    with np.errstate(divide="ignore"):
        return (-np.log(u)[:, None] / w).min(axis=2)


def own(u, w):
    return 1 / least(u, w).mean(axis=0)


def influence(u, w):
    """For margins that are known."""
    return -(least(u, w) - 1 / own(u, w)) * own(u, w) ** 2


def test_it_is_projected_and_given_a_band():
    sample = MODEL.sample(100)
    ours, theirs = (pickands.fit(sample, degree=5, **one) for one in ({"pilot": own}, BUILT_IN))
    assert ours.pilot == "own"
    np.testing.assert_allclose(ours.sieve.coefficients, theirs.sieve.coefficients, atol=1e-7)
    widths = [fit.to_frame().eval("upper - lower").mean() for fit in (ours, theirs)]
    assert widths[0] == pytest.approx(widths[1], rel=0.3)
    assert pickle.loads(pickle.dumps(ours))([1, 2]) == pytest.approx(ours([1, 2]))


def test_a_bootstrap_band_is_that_of_the_built_in_pilot():
    options = {"degree": 5, "band": "pointwise", "replicates": 40, "no_check": True}
    sample = MODEL.sample(60)
    ours = pickands.fit(sample, pilot=own, threads=2, **options)
    theirs = pickands.fit(sample, **BUILT_IN, **options)
    np.testing.assert_allclose(ours.to_frame(), theirs.to_frame(), atol=1e-6)


def test_influence_values_give_the_variance():
    sample, options = MODEL.sample(100, margins="uniform"), {"margins": "uniform", "degree": 5}
    ours = pickands.fit(sample, pilot=pickands.Pilot(own, "mine", influence), **options)
    theirs = pickands.fit(sample, **BUILT_IN, **options)
    assert ours.pilot == "mine"
    np.testing.assert_allclose(ours.to_frame(), theirs.to_frame(), atol=1e-5)


def test_it_is_put_in_a_study_and_in_its_shards():
    grid = {
        "models": [MODEL],
        "sizes": [30, 60],
        "sieves": ["none", "bernstein:4"],
        "replicates": 6,
    }
    both = grid | {"pilots": [own, "pickands-uncorrected"]}
    study = pickands.study("mise", both)
    cells = study.to_frame().set_index(["pilot", "n", "sieve"]).value
    alone = pickands.study("mise", grid | {"pilots": ["pickands-uncorrected"]}).to_frame().value
    assert len(cells) == 8
    np.testing.assert_allclose(cells["own"], alone, rtol=1e-5)
    parts = [pickands.study_shard("mise", both, shard=shard, shards=2) for shard in (1, 2)]
    assert pickands.merge_shards(parts) == study


def test_other_commands_take_it():
    sample, pilot = MODEL.sample(60), pickands.Pilot(own, influence=influence)
    ours, theirs = (pickands.pairs(sample, degree=4, **one) for one in ({"pilot": pilot}, BUILT_IN))
    assert ours.pairs[0].estimate == pytest.approx(theirs.pairs[0].estimate)
    assert pickands.risk(sample, pilot=pilot, return_period=10, replicates=0).pilot == "own"


@pytest.mark.parametrize("calls", [0, 5])
def test_its_exception_is_raised_and_spoils_no_shard(calls):
    left = [calls]

    def failing(u, w):
        left[0] -= 1
        if left[0] < 0:
            raise KeyError("my own fault")
        return own(u, w)

    with pytest.raises(KeyError, match="my own fault") as caught:
        pickands.fit(MODEL.sample(30), pilot=failing)
    assert caught.traceback[-1].name == "failing"

    left[0] = calls
    grid = {
        "models": [MODEL],
        "sizes": [30],
        "sieves": ["none"],
        "pilots": [failing],
        "replicates": 9,
    }
    with pytest.raises(KeyError):
        pickands.study_shard("mise", grid, shard=1, shards=1, path="part")
    left[0] = 10**6
    resumed = pickands.study_shard("mise", grid, shard=1, shards=1, path="part")
    assert pickands.merge_shards([resumed]) == pickands.study("mise", grid)


@pytest.mark.parametrize(
    ("pilot", "options", "error", "words"),
    [
        (lambda u, w: 1.0, {}, ValueError, "`pilot` must give a value for each point"),
        (lambda u, w: np.full(len(w), np.nan), {}, ValueError, "`pilot` gave.*not finite"),
        (lambda u, w: ["a"] * len(w), {}, TypeError, "`pilot` must hold real numbers"),
        (lambda u, w: u.sort(), {}, ValueError, "read-only"),
        (pickands.Pilot(own, influence=own), {}, ValueError, "an influence for each row"),
        (own, {"focus": 5}, ValueError, "`focus`.*of your own"),
    ],
)
def test_a_bad_pilot_is_refused(pilot, options, error, words):
    with pytest.raises(error, match=words):
        pickands.fit(MODEL.sample(30), pilot=pilot, **options)
