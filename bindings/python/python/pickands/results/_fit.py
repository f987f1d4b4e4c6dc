"""The result of ``fit``."""

import json
from collections.abc import Mapping
from typing import Any, ClassVar

from .. import _native
from .._forms import SourceForms
from .._function import DependenceFunction
from .._inputs import as_path
from .._lazy import lazy, needed
from .._record import Record, frame_of_records
from .._result import Result
from .._types import Array, FilePath
from ._shared import Gev, Gpd, Interval, RowCounts, Rung, Treatment


class Sieve(Record):
    """The fitted function: a Bernstein polynomial, a spectral mixture, or none."""

    kind: str
    degree: int | None
    coefficients: Array | None
    smoothing: float | None
    atoms: Array | None
    masses: Array | None


class Solve(Record):
    """How the projection was solved."""

    name: str
    status: str
    iterations: int
    residual: float
    ridge: float
    tolerance: float | None


class Adequacy(Record):
    """Whether the sieve can express the data."""

    reference_residual: float
    pilot_variance: float
    adequate: bool


class MaxStability(Record):
    """The test of max-stability."""

    p_value: float
    statistic: float
    rows: int
    replicates: int
    failed: int


class Band(Record):
    """How the band was made."""

    kind: str
    replicates: int
    failed: int


class FitPoint(Record):
    """A at one point: raw, fitted, and the band's limits."""

    weights: Array
    pilot: float
    estimate: float
    lower: float | None
    upper: float | None


class Fit(DependenceFunction, Result):
    """An estimate of the Pickands dependence function A. Call it for A at any points.

    Attributes
    ----------
    extremal_coefficient : Interval
        Theta, from 1 (complete dependence) to the number of columns (independence).
    pairwise_coefficients : ndarray
        Theta of each pair of ``columns``.
    points : tuple of FitPoint
        A with its band, at the points of the keyword ``at``.
    max_stability : MaxStability or None
        The test of the assumption behind it.

    Notes
    -----
    Every other key of the program's JSON is an attribute too; ``dir()`` lists them.
    """

    _OPTION: ClassVar[str] = "fit"

    format: str
    version: int
    columns: tuple[str, ...]
    left_out: tuple[str, ...]
    rows: RowCounts
    margins: str
    ties: str
    gev: tuple[Gev, ...]
    gpd: tuple[Gpd, ...]
    treatment: Treatment
    run_length: int
    pilot: str
    pilot_parameters: Mapping[str, float]
    focus: float | None
    pilot_reason: str | None
    by_level: tuple[Rung, ...]
    sieve: Sieve
    automatic: bool
    design_points: int | None
    solver: Solve | None
    mean_squared_residual: float | None
    adequacy: Adequacy | None
    level: float
    seed: int
    extremal_coefficient: Interval
    pairwise_coefficients: Array
    max_stability: MaxStability | None
    band: Band | None
    points: tuple[FitPoint, ...]

    @classmethod
    def _of_json(cls, text: str, call: str) -> "Fit":
        saved = _native.read_fit(text)
        fit = cls._of_forms(SourceForms("fit", saved[1], call))
        vars(fit)["_saved"] = saved
        return fit

    @classmethod
    def _of_fields(cls, fields: dict[str, Any]) -> "Fit":
        return cls._of_json(json.dumps(fields), "pickands.cluster(...)")

    @lazy
    def _saved(self) -> tuple[_native.Given, str, _native.Function | None, str]:
        return _native.read_fit(self._forms.text("Json"))

    @lazy
    def _function(self) -> _native.Function:
        if self._forms.answer is not None and not isinstance(self._forms, SourceForms):
            return self._forms.answer.function()
        _, _, function, problem = self._saved
        if function is None:
            raise ValueError(problem)
        return function

    def _as_given(self) -> _native.Given:
        return self._saved[0]

    def _as_function(self) -> _native.Function:
        return self._function

    def _headline(self) -> str:
        theta = self.extremal_coefficient
        return (
            f"theta = {theta.estimate:.3f} ({100 * self.level:g}% interval {theta.lower:.3f} to "
            f"{theta.upper:.3f}) for {self.dim} columns, from {self.rows.used} rows"
        )

    def to_frame(self) -> Any:
        """Give ``points`` as a pandas DataFrame, whose index is their weights."""
        points = self._fields["points"]
        weights = [tuple(point["weights"]) for point in points]
        index = needed("pandas").MultiIndex.from_tuples(weights, names=self.columns)
        return frame_of_records(FitPoint, points, index)

    def to_xarray(self, like: Any = None) -> Any:
        """Give ``pairwise_coefficients`` as a DataArray.

        It has the dimensions of the table's grid twice, the second time with ``_with`` added.

        Parameters
        ----------
        like : DataArray, optional
            The grid, if the table was a file or a frame.
        """
        theta = self._layout(like).spread_pairs(self.columns, self.pairwise_coefficients)
        return theta.rename("pairwise_coefficients")

    def export_problem(self, path: FilePath) -> None:
        """Write the problem that the solver was given, for other solvers to try.

        Parameters
        ----------
        path : str or path
            A name that ends in ``.qps`` or ``.mps`` for QPS, or in ``.json`` for the listed form.
        """
        place = as_path(path, "path")
        if not place.lower().endswith((".qps", ".mps", ".json")):
            raise ValueError("`path`: give a name that ends in .qps, .mps or .json")
        self._forms.write("ListedForm" if place.lower().endswith(".json") else "Qps", place)
