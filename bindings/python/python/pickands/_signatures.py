"""Gives each command's function the keywords, defaults and help that its request declares."""

import inspect
import textwrap
from collections.abc import Callable
from typing import Any, TypeVar

from ._registry import COMMANDS, Option

_F = TypeVar("_F", bound=Callable[..., Any])

_KINDS = {
    "Switch": "bool",
    "Integer": "int",
    "Number": "float",
    "Text": "str or number",
    "Point": "array_like",
    "Input": "path",
    "Model": "Model, str or path",
}
_TYPES = {
    "at": "array_like or DataFrame",
    "at_file": "path or DataFrame",
    "fit": "Fit or path",
    "lower": "str, a sequence of them, or True for all",
    "model": "Model or str",
    "sum": '"equal", array_like, mapping, or an increasing function of a row',
    "stations": "path, DataFrame, or mapping of names to (longitude, latitude)",
}
_TABLE = """\
table : array_like, DataFrame, DataArray, Table, path or list of paths
    A row for each time, and a column for each variable. NaN, None, null and masked values are
    missing. An index or column of dates gives the dates. Each cell of a DataArray is a column."""
_MANNER = """\
threads : int, optional
    How many to use, which changes no result [default: one a core, or 1 with a pilot in Python]
progress : bool or callable, optional
    Show a bar on standard error; or call ``progress(stage, done, total)`` now and then"""


def default_of(option: Option) -> object:
    if option.default is None:
        return None
    if option.kind == "Switch":
        return option.default == "true"
    if option.takes_several:
        return option.default
    return {"Integer": int, "Number": float}.get(option.kind, str)(option.default)


def _described(option: Option) -> str:
    kind = _KINDS.get(option.kind, "str")
    if option.choices:
        kind = "{" + ", ".join(f'"{choice}"' for choice in option.choices) + "}"
    if option.takes_several and option.kind != "Point":
        kind += ", or a sequence of them"
    kind = _TYPES.get(option.name, kind) + (", Pilot or callable" if option.name == "pilot" else "")
    default = default_of(option)
    if not option.is_required:
        kind += ", optional" if default is None else f", default {default!r}"
    words = textwrap.fill(option.help, 96, initial_indent="    ", subsequent_indent="    ")
    return f"{option.keyword} : {kind}\n{words}"


def command(name: str) -> Callable[[_F], _F]:
    """For a function that takes ``**options``. Its docstring has ``{table}`` and ``{options}``."""

    def decorate(function: _F) -> _F:
        Parameter = inspect.Parameter
        *own, _ = inspect.signature(function).parameters.values()
        own = [parameter.replace(annotation=Parameter.empty) for parameter in own]
        taken = {parameter.name for parameter in own}
        options = [one for key, one in COMMANDS[name].options.items() if key not in taken]
        defaults = {
            one.keyword: Parameter.empty if one.is_required else default_of(one) for one in options
        }
        defaults |= {"threads": None, "progress": False}
        added = [Parameter(k, Parameter.KEYWORD_ONLY, default=v) for k, v in defaults.items()]
        vars(function).update(__signature__=inspect.Signature(own + added), _command=name)
        if function.__doc__:
            listed = "\n".join([*map(_described, options), _MANNER])
            text = inspect.cleandoc(function.__doc__)
            function.__doc__ = text.replace("{table}", _TABLE).replace("{options}", listed)
        return function

    return decorate
