"""A parametric model."""

import json
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from . import _native
from ._forms import SourceForms
from ._function import DependenceFunction
from ._lazy import lazy
from ._numbers import as_whole
from ._options import plain
from ._record import Record
from ._result import Presented

_LONGEST_SHOWN = 300


class Theta(Record):
    """An extremal coefficient that has no interval."""

    estimate: float


class Model(DependenceFunction, Presented):
    """A parametric model: call it for A, or use its copula, density and sampler.

    :mod:`pickands.models` has a function for each family.

    Parameters
    ----------
    model : str
        A family, or the program's short form, such as ``"logistic:alpha=0.5"``.
    dim : int, optional
        The number of variables, where the parameters do not fix it.
    **parameters
        Those of the family.

    Attributes
    ----------
    model, parameters
        The family, and its parameters in full.
    relative_error : float
        A bound on the relative error of A, which matters only with many variables.

    Examples
    --------
    >>> model = pickands.Model("logistic:alpha=0.5", dim=4)
    >>> model
    pickands.Model('logistic:alpha=0.5', dim=4)
    >>> model.extremal_coefficient
    Theta(estimate=2)
    >>> model == pickands.Model("logistic", alpha=0.5, dim=4)
    True
    """

    _OPTION: ClassVar[str] = "model"

    model: str
    parameters: Mapping[str, Any]
    relative_error: float
    _given: _native.Given
    _function: _native.Function

    def __init__(self, model: str, dim: int | None = None, **parameters: Any) -> None:
        if not isinstance(model, str):
            raise TypeError(f"`model` must be text, not {type(model).__name__}")
        named = {key.rstrip("_"): one for key, one in parameters.items() if one is not None}
        if named:
            whole = {"model": model, "parameters": {k: _json(v, k) for k, v in named.items()}}
            model = json.dumps(whole)
        try:
            read = _native.read_model(model, None if dim is None else as_whole(dim, "dim"))
        except ValueError as error:
            # The place in JSON that the user never wrote would only puzzle.
            raise ValueError(str(error).partition(" at line 1 ")[0] if named else error) from None
        given, text, short, function, relative_error = read
        short = short if len(short) <= _LONGEST_SHOWN else short[:_LONGEST_SHOWN] + "..."
        call = f"pickands.Model({short!r}, dim={function.dimension})"
        vars(self).update(
            columns=tuple(f"x{number}" for number in range(1, function.dimension + 1)),
            relative_error=relative_error,
            _given=given,
            _function=function,
            _forms=SourceForms("model", text, call),
        )

    def _as_given(self) -> _native.Given:
        return self._given

    def _as_function(self) -> _native.Function:
        return self._function

    @lazy
    def extremal_coefficient(self) -> Theta:
        """Theta, from 1 (complete dependence) to ``dim`` (independence)."""
        return Theta._of_fields({"estimate": float(self.stable_tail([1.0] * self.dim))})

    def __repr__(self) -> str:
        return self._forms.call

    def __reduce__(self) -> tuple[Any, ...]:
        return Model, (self._forms.text("Json"),)


def _json(value: Any, keyword: str) -> Any:
    if isinstance(value, Sequence) and value and all(isinstance(one, Mapping) for one in value):
        return [{key: _json(item, key) for key, item in one.items()} for one in value]
    value = plain(value, keyword)
    try:
        json.dumps(value, allow_nan=False)
    except ValueError:
        raise ValueError(f"`{keyword}` must be finite") from None
    return value
