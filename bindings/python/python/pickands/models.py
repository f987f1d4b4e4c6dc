"""Parametric models. Each function gives a :class:`pickands.Model`."""

from collections.abc import Mapping, Sequence
from typing import Any

from numpy.typing import ArrayLike

from ._model import Model

__all__ = [
    "asymmetric_logistic",
    "brown_resnick",
    "complete_dependence",
    "dirichlet",
    "extremal_skew_t",
    "extremal_t",
    "husler_reiss",
    "independence",
    "logistic",
    "max_linear",
    "negative_logistic",
    "tawn_trivariate",
]


def logistic(alpha: float, dim: int) -> Model:
    """The logistic model, whose copula is Gumbel's.

    Parameters
    ----------
    alpha : float
        In (0, 1]. Small values give strong dependence.
    dim : int
        The number of variables.

    Examples
    --------
    >>> pickands.models.logistic(0.5, dim=4).extremal_coefficient
    Theta(estimate=2)
    """
    return Model("logistic", dim, alpha=alpha)


def asymmetric_logistic(subsets: Sequence[Mapping[str, Any]]) -> Model:
    """Tawn's asymmetric logistic model.

    Parameters
    ----------
    subsets : sequence of mappings
        Each has ``indices``, counted from 0, ``alpha`` and ``weights``. A variable's weights sum
        to 1.

    Examples
    --------
    >>> pickands.models.asymmetric_logistic(
    ...     [
    ...         {"indices": [0, 1], "alpha": 0.4, "weights": [0.3, 1]},
    ...         {"indices": [0], "alpha": 1, "weights": [0.7]},
    ...     ]
    ... ).extremal_coefficient
    Theta(estimate=1.71943)
    """
    return Model("asymmetric_logistic", subsets=subsets)


def tawn_trivariate(alpha: float, theta: float, phi: float, psi: float) -> Model:
    """An asymmetric logistic model of three variables.

    Parameters
    ----------
    alpha : float
        In (0, 1].
    theta, phi, psi : float
        The two weights of each pair, and that of the triple. Their sum is at most 1.

    Examples
    --------
    >>> pickands.models.tawn_trivariate(0.5, 0.6, 0.3, 0).extremal_coefficient
    Theta(estimate=2.31246)
    """
    return Model("tawn_trivariate", alpha=alpha, theta=theta, phi=phi, psi=psi)


def negative_logistic(theta: float, dim: int) -> Model:
    """The negative logistic model, whose copula is Galambos's.

    Parameters
    ----------
    theta : float
        Above 0. Large values give strong dependence.
    dim : int
        The number of variables.

    Examples
    --------
    >>> pickands.models.negative_logistic(1, dim=2).extremal_coefficient
    Theta(estimate=1.5)
    """
    return Model("negative_logistic", dim, theta=theta)


def husler_reiss(
    gamma: ArrayLike | None = None, *, lambda_: ArrayLike | None = None, dim: int | None = None
) -> Model:
    """The Husler-Reiss model.

    Parameters
    ----------
    gamma : array_like, optional
        The variogram: a matrix, its upper triangle row by row, or one value for all pairs.
    lambda_ : array_like, optional
        In its place, and in the same forms: gamma = 4 lambda^2.
    dim : int, optional
        The number of variables, where the parameters do not fix it.

    Examples
    --------
    >>> pickands.models.husler_reiss(lambda_=[0.8, 0.3, 0.7]).extremal_coefficient
    Theta(estimate=1.72444)
    """
    return Model("husler_reiss", dim, gamma=gamma, lambda_=lambda_)


def brown_resnick(
    range_km: float,
    smoothness: float,
    *,
    longitude: ArrayLike | None = None,
    latitude: ArrayLike | None = None,
    x: ArrayLike | None = None,
    y: ArrayLike | None = None,
) -> Model:
    """The Brown-Resnick model: Husler-Reiss with gamma = (distance / range)^smoothness.

    Parameters
    ----------
    range_km : float
        The distance at which theta is 1.38.
    smoothness : float
        In (0, 2].
    longitude, latitude : array_like, optional
        The stations, in degrees.
    x, y : array_like, optional
        In their place, kilometres on a plane.

    Examples
    --------
    >>> pickands.models.brown_resnick(40, 1.5, x=[0, 40], y=[0, 0]).extremal_coefficient
    Theta(estimate=1.38292)
    """
    return Model(
        "brown_resnick",
        range_km=range_km,
        smoothness=smoothness,
        longitude=longitude,
        latitude=latitude,
        x=x,
        y=y,
    )


def extremal_t(corr: ArrayLike, nu: float, dim: int | None = None) -> Model:
    """The extremal-t model.

    Parameters
    ----------
    corr : array_like
        The correlations: a matrix, its upper triangle row by row, or one value for all pairs.
    nu : float
        The degrees of freedom. Few give strong dependence.
    dim : int, optional
        The number of variables, where the parameters do not fix it.

    Examples
    --------
    >>> pickands.models.extremal_t(0.6, nu=2.5, dim=3).extremal_coefficient
    Theta(estimate=2.0195)
    """
    return Model("extremal_t", dim, corr=corr, nu=nu)


def extremal_skew_t(corr: ArrayLike, slant: ArrayLike, nu: float, dim: int | None = None) -> Model:
    """The extremal skew-t model.

    Parameters
    ----------
    corr : array_like
        As for :func:`extremal_t`.
    slant : array_like
        The joint slant, with a value for each variable or one for all.
    nu : float
        The degrees of freedom.
    dim : int, optional
        The number of variables, where the parameters do not fix it.

    Examples
    --------
    >>> pickands.models.extremal_skew_t(0.9, slant=[7, -10, 1], nu=3).extremal_coefficient
    Theta(estimate=1.51903)
    """
    return Model("extremal_skew_t", dim, corr=corr, slant=slant, nu=nu)


def dirichlet(alpha: ArrayLike, dim: int | None = None) -> Model:
    """The Dirichlet model of Coles and Tawn.

    Parameters
    ----------
    alpha : array_like
        A positive value for each variable, or one for all. Large ones give strong dependence.
    dim : int, optional
        The number of variables, where the parameters do not fix it.

    Examples
    --------
    >>> pickands.models.dirichlet([1, 1]).extremal_coefficient
    Theta(estimate=1.5)
    """
    return Model("dirichlet", dim, alpha=alpha)


def max_linear(coefficients: ArrayLike) -> Model:
    """A max-linear model.

    Parameters
    ----------
    coefficients : array_like
        A row for each variable, with sum 1, and a column for each factor.

    Examples
    --------
    >>> pickands.models.max_linear([[0.5, 0.5], [1, 0]]).extremal_coefficient
    Theta(estimate=1.5)
    """
    return Model("max_linear", coefficients=coefficients)


def independence(dim: int) -> Model:
    """Independent variables.

    Parameters
    ----------
    dim : int
        The number of variables.

    Examples
    --------
    >>> pickands.models.independence(3).extremal_coefficient
    Theta(estimate=3)
    """
    return Model("independence", dim)


def complete_dependence(dim: int) -> Model:
    """Variables that move in step.

    Parameters
    ----------
    dim : int
        The number of variables.

    Examples
    --------
    >>> pickands.models.complete_dependence(3).extremal_coefficient
    Theta(estimate=1)
    """
    return Model("complete_dependence", dim)
