"""What fits and models can both do."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._call import has_names, run
from ._diagnostics import warn
from ._inputs import Source
from ._numbers import as_floats
from ._options import in_order, labelled
from ._types import Array


class DependenceFunction(Source):
    """A Pickands dependence function A: a fit or a model.

    Each method takes points along the last axis of an array, and gives an array of the other axes,
    or a number for one point. A frame, series or mapping is matched to ``columns`` by name.
    """

    def _as_function(self) -> _native.Function:
        raise NotImplementedError

    @property
    def dim(self) -> int:
        """The number of variables."""
        return len(self.columns)

    def __call__(self, w: ArrayLike) -> Array:
        """Give A.

        Parameters
        ----------
        w : array_like of shape (..., dim)
            Weights, which are scaled to sum to 1.

        Examples
        --------
        >>> model = pickands.models.logistic(0.5, dim=2)
        >>> model([[1, 0], [0.5, 0.5], [3, 4]]).round(4)
        array([1.    , 0.7071, 0.7143])
        """
        return self._evaluate("value", w, "w")

    def stable_tail(self, z: ArrayLike) -> Array:
        """Give the stable tail dependence function, l(z) = sum(z) A(z / sum(z)).

        Parameters
        ----------
        z : array_like of shape (..., dim)
            Numbers of 0 or more.

        Examples
        --------
        >>> print(pickands.models.logistic(0.5, dim=2).stable_tail([3, 4]).round(6))
        5.0
        """
        return self._evaluate("stable_tail", z, "z")

    def copula(self, u: ArrayLike) -> Array:
        """Give the chance that no variable is above its quantile ``u``.

        Parameters
        ----------
        u : array_like of shape (..., dim)
            Numbers from 0 to 1.

        Examples
        --------
        >>> print(pickands.models.independence(2).copula([0.5, 0.5]).round(6))
        0.25
        """
        return self._evaluate("copula", u, "u")

    def log_density(self, u: ArrayLike) -> Array:
        """Give the logarithm of the copula's density.

        It is NaN, with a RuntimeWarning, where there is none. Above two variables only the
        logistic model has one, and a function with kinks has none.

        Parameters
        ----------
        u : array_like of shape (..., dim)
            Numbers strictly between 0 and 1.

        Examples
        --------
        >>> print(pickands.models.logistic(0.5, dim=2).log_density([0.9, 0.9]).round(3))
        1.411
        """
        values = self._evaluate("log_density", u, "u")
        if np.isnan(values).any():
            warn(
                RuntimeWarning("some of `u` have no density; str(pickands.evaluate(...)) says why")
            )
        return values

    def density(self, u: ArrayLike) -> Array:
        """Give the copula's density; see :meth:`log_density`."""
        return np.exp(self.log_density(u))

    def sample(
        self,
        rows: int,
        *,
        seed: int | None = None,
        margins: Literal["frechet", "uniform", "gumbel", "fitted"] | None = None,
    ) -> Array:
        """Draw an exact sample, as :func:`pickands.simulate` does.

        Parameters
        ----------
        rows : int
            Its size.
        seed : int, optional
            The same seed gives the same sample, and so does leaving it out.
        margins : {"frechet", "uniform", "gumbel", "fitted"}, optional
            The distribution of each column; by default unit Frechet. ``fitted`` gives the data's
            units, for a fit with ``margins="gev"`` or ``"gpd"``.

        Returns
        -------
        ndarray of shape (rows, dim)

        Examples
        --------
        >>> pickands.models.logistic(0.5, dim=3).sample(1000, seed=7, margins="uniform").shape
        (1000, 3)
        """
        options = {"source": self, "rows": rows, "seed": seed, "margins": margins}
        drawn = run("simulate", options).live_answer("Csv").sample()
        return np.frombuffer(drawn).reshape(-1, self.dim)

    def _evaluate(self, quantity: str, points: Any, keyword: str) -> Array:
        function = self._as_function()
        entries = {name: points[name] for name in points.columns} if has_names(points) else None
        if entries := entries or labelled(points):
            ordered = in_order(entries, self.columns, keyword)
            points = np.stack(
                np.broadcast_arrays(*(as_floats(one, keyword) for one in ordered)), -1
            )
        array = as_floats(points, keyword)
        if array.shape[-1:] != (function.dimension,):
            raise ValueError(
                f"`{keyword}` needs {function.dimension} numbers for each point, along its last "
                f"axis, but has the shape {array.shape}"
            )
        values = np.frombuffer(function.evaluate(quantity, array.tobytes(), keyword))
        return values.reshape(array.shape[:-1]).copy()[()]
