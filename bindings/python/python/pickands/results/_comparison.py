"""The result of ``compare``."""

from collections.abc import Mapping
from typing import Any

from .._lazy import lazy
from .._model import Model, Theta
from .._record import Record, frame_of_records
from .._result import Result
from ._shared import Interval, RowCounts


class ParameterEstimate(Record):
    """One number of a model that was fitted by likelihood."""

    parameter: str
    columns: tuple[str, ...]
    estimate: float
    standard_error: float | None
    lower: float | None
    upper: float | None
    at_edge: bool


class RankedModel(Record):
    """The best member of one family, and its score."""

    model: str
    parameters: Mapping[str, Any]
    parameter_count: int
    converged: bool
    extremal_coefficient: Theta
    distance: float | None
    cross_validated: float | None
    standard_error: float | None
    log_likelihood: float | None
    effective_parameters: float | None
    criterion: float | None
    standard_errors: Mapping[str, Any] | None
    estimates: tuple[ParameterEstimate, ...] | None
    p_value: float | None


class Nonparametric(Record):
    """The nonparametric fit, scored in the same way."""

    extremal_coefficient: Interval
    distance: float | None
    cross_validated: float | None
    standard_error: float | None


class Skipped(Record):
    """A family that could not be fitted."""

    model: str
    problem: str


class Comparison(Result):
    """Parametric families, fitted and ranked.

    Attributes
    ----------
    models : tuple of RankedModel
        The best comes first.
    nonparametric : Nonparametric or None
        What they are up against.
    """

    columns: tuple[str, ...]
    left_out: tuple[str, ...]
    rows: RowCounts
    method: str
    pilot: str
    focus: float | None
    folds: int | None
    level: float | None
    models: tuple[RankedModel, ...]
    nonparametric: Nonparametric | None
    skipped: tuple[Skipped, ...]

    @lazy
    def best(self) -> Model:
        """The first of ``models``, to call and sample."""
        return self.to_model(self.models[0].model)

    def to_model(self, family: str) -> Model:
        """Give the fitted member of a family, such as ``"husler_reiss"``, to call and sample."""
        for ranked in self._fields["models"]:
            if ranked["model"] == str(family).replace("-", "_"):
                return Model(ranked["model"], len(self.columns), **ranked["parameters"])
        fitted = ", ".join(ranked.model for ranked in self.models)
        raise ValueError(f"`family`: there is no {family!r} among {fitted}")

    def to_frame(self) -> Any:
        """Give ``models`` as a pandas DataFrame, whose index is the family."""
        frame = frame_of_records(RankedModel, self._fields["models"]).set_index("model")
        thetas = [ranked.extremal_coefficient.estimate for ranked in self.models]
        frame.insert(0, "extremal_coefficient", thetas)
        return frame
