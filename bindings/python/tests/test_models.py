"""Models and fits as functions, against closed forms."""

import math
import pickle

import numpy as np
import pytest
from support import QUICK

import pickands
from pickands import _native, models


def test_every_family_has_a_function():
    assert sorted(models.__all__) == sorted(_native.families())


def test_the_logistic_model_on_arrays_of_any_shape():
    model, z = models.logistic(0.4, dim=3), np.random.default_rng(1).random((5, 60, 3))
    tail = (z ** (1 / 0.4)).sum(axis=-1) ** 0.4
    np.testing.assert_allclose(model.stable_tail(z), tail)
    np.testing.assert_allclose(model(z), tail / z.sum(axis=-1))
    np.testing.assert_allclose(model.copula(np.exp(-z)), np.exp(-tail))
    assert isinstance(model([1, 1, 1]), float) and model(np.empty((0, 3))).shape == (0,)


def test_husler_reiss_has_its_theta_in_each_form():
    theta = 1 + math.erf(0.6 / math.sqrt(2))
    for parameters in ({"lambda_": 0.6, "dim": 2}, {"gamma": 1.44 * (1 - np.eye(2))}):
        assert models.husler_reiss(**parameters).extremal_coefficient.estimate == pytest.approx(
            theta
        )


def test_a_density_is_the_mixed_derivative_of_its_copula(annual):
    fit = pickands.fit(annual, columns=["upper", "lower"], **QUICK)
    u, step = np.array([0.6, 0.8]), 1e-4
    corners = u + step * np.array([[1, 1], [-1, -1], [1, -1], [-1, 1]])
    for function in (models.dirichlet([1, 3]), fit):
        expected = function.copula(corners) @ [1, 1, -1, -1] / (4 * step**2)
        assert function.density(u) == pytest.approx(expected, rel=1e-5)
    with pytest.warns(RuntimeWarning, match="no density"):
        assert np.isnan(models.complete_dependence(2).density(u))


def test_samples_follow_the_copula_and_the_seed(annual):
    for function in (models.extremal_t(0.5, nu=2, dim=3), pickands.fit(annual, smoothing=0.1)):
        sample = function.sample(20_000, seed=2, margins="uniform")
        u = [0.5, 0.7, 0.9]
        assert (sample <= u).all(axis=1).mean() == pytest.approx(function.copula(u), abs=0.012)
        np.testing.assert_array_equal(function.sample(9, seed=2, margins="uniform"), sample[:9])
        assert not np.array_equal(function.sample(9, seed=3), function.sample(9, seed=2))


def test_models_are_saved_pickled_and_passed_on(annual):
    model = models.logistic(0.5, dim=3)
    model.save("model.json")
    for copy in (pickands.load("model.json"), pickle.loads(pickle.dumps(model)), eval(repr(model))):
        assert copy == model and copy([1, 2, 3]) == model([1, 2, 3])
    assert pickands.evaluate(model_file="model.json") == pickands.evaluate(model)
    for overlay in (model, "model.json", "logistic:alpha=0.5"):
        assert "logistic:alpha=0.5" in pickands.fit(annual, overlay=overlay, **QUICK).plot().svg
    comparison = pickands.compare(annual, families="husler-reiss", method="likelihood")
    theta = comparison.models[0].extremal_coefficient.estimate
    assert comparison.best.extremal_coefficient.estimate == pytest.approx(theta)


def test_a_fit_without_a_sieve_is_its_pilot(annual):
    fit = pickands.fit(annual, sieve="none", band="none", no_check=True)
    assert fit([point.weights for point in fit.points]) == pytest.approx(
        fit.to_frame().pilot.values
    )


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: models.logistic(1.5, dim=2), ValueError, "alpha"),
        (lambda: models.logistic(np.nan, dim=2), ValueError, "`alpha` must be finite"),
        (lambda: models.logistic(0.5, dim=1), ValueError, "`dim`"),
        (lambda: models.logistic(0.5, dim=2.5), TypeError, "`dim`"),
        (lambda: pickands.Model("logistic", alpha=0.5), ValueError, "`dim`"),
        (lambda: pickands.Model("logistic", beta=1), ValueError, "beta"),
        (lambda: models.independence(2)([1, 2, 3]), ValueError, r"`w` needs 2.*\(3,\)"),
        (lambda: models.independence(2)([[1, 1]] * 99 + [[1, -1]]), ValueError, "`w`: point 100"),
        (lambda: models.independence(2).copula([0.5, np.nan]), ValueError, "`u`: point 1"),
        (lambda: models.independence(2).sample(0), ValueError, "`rows`"),
        (lambda: models.independence(2).sample(10**18), MemoryError, "`rows`"),
    ],
)
def test_bad_input_names_its_keyword(call, error, words):
    with pytest.raises(error, match=words):
        call()
