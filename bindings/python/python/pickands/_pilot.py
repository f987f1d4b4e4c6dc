"""Pilot estimators that are written in Python."""

import atexit
from dataclasses import dataclass
from functools import partial

import numpy as np

from . import _native
from ._numbers import as_floats
from ._types import PilotFunction

atexit.register(_native.stop_pilots)


@dataclass(frozen=True)
class Pilot:
    """A raw estimator of A of your own, for the keyword ``pilot`` or a study's ``pilots``.

    A bare function serves there too. This class adds a name and influence values.

    Parameters
    ----------
    estimate : callable
        ``estimate(u, w)`` gives A at each point. ``u`` is the sample on the uniform scale, of shape
        (rows, d), and ``w`` the points of the simplex, of shape (points, d). Both are read-only.
    name : str, optional
        What results call it; by default the function's name. Shards of a study are matched by it.
    influence : callable, optional
        ``influence(u, w)`` gives each row's influence at each point, in the shape (rows, points).
        A column sums to 0, and its mean square over the number of rows is the pilot's variance.
        Without it, variances come from 200 half-samples, which takes about 200 times the calls.

    Examples
    --------
    >>> def pickands_1981(u, w):
    ...     with np.errstate(divide="ignore"):
    ...         return 1 / (-np.log(u)[:, None] / w).min(axis=2).mean(axis=0)
    >>> sample = pickands.models.logistic(0.5, dim=2).sample(200)
    >>> fit = pickands.fit(sample, pilot=pickands.Pilot(pickands_1981, "mine"), degree=6)
    >>> fit.pilot, fit.extremal_coefficient.lower < 2**0.5 < fit.extremal_coefficient.upper
    ('mine', True)
    """

    estimate: PilotFunction
    name: str | None = None
    influence: PilotFunction | None = None

    def __post_init__(self) -> None:
        if not callable(self.estimate):
            raise TypeError("`estimate` must be a function of (u, w)")
        if not (self.influence is None or callable(self.influence)):
            raise TypeError("`influence` must be a function of (u, w)")
        if not (self.name is None or isinstance(self.name, str)):
            raise TypeError("`name` must be text")


class _OnSample:
    """What the Rust side calls."""

    def __init__(self, pilot: Pilot, columns: bytes, dimension: int) -> None:
        self._pilot, self._dimension = pilot, dimension
        self._u = np.frombuffer(columns).reshape(dimension, -1).T

    def values(self, weights: bytes) -> bytes:
        return self._call(self._pilot.estimate, weights, (), "a value for each point")

    def influence(self, weights: bytes) -> bytes:
        assert self._pilot.influence is not None
        what = "an influence for each row and point"
        return self._call(self._pilot.influence, weights, (len(self._u),), what)

    def _call(
        self, function: PilotFunction, weights: bytes, rows: tuple[int, ...], what: str
    ) -> bytes:
        w = np.frombuffer(weights).reshape(-1, self._dimension)
        values, shape = as_floats(function(self._u, w), "pilot"), (*rows, len(w))
        if values.shape != shape:
            raise ValueError(f"`pilot` must give {what}: the shape {shape}, not {values.shape}")
        if not np.isfinite(values).all():
            point = w[np.argwhere(~np.isfinite(values))[0, -1]].tolist()
            raise ValueError(f"`pilot` gave a number that is not finite at the point {point}")
        return values.tobytes()


def is_own_pilot(value: object) -> bool:
    return isinstance(value, Pilot) or callable(value)


def given_pilot(value: Pilot | PilotFunction) -> _native.Given:
    pilot = value if isinstance(value, Pilot) else Pilot(value)
    function = pilot.estimate.func if isinstance(pilot.estimate, partial) else pilot.estimate
    name = pilot.name or getattr(function, "__name__", type(function).__name__)
    return _native.Given.pilot(name, partial(_OnSample, pilot), pilot.influence is not None)
