"""From a function's arguments to a request, and its answer."""

import json
import os
import reprlib
from dataclasses import dataclass
from typing import Any

from . import _native
from ._diagnostics import warn_of
from ._forms import Forms
from ._inputs import Source
from ._lazy import is_instance
from ._numbers import as_whole
from ._options import check_keywords, given_stations, in_order, labelled, option_value
from ._pilot import is_own_pilot
from ._progress import listening
from ._registry import COMMANDS, Command
from ._tables.convert import table_input
from ._tables.layout import Layout

_ONE_FOR_EACH_COLUMN = ("threshold", "return_period", "sum")
_BRIEFLY = reprlib.Repr()
_BRIEFLY.maxstring = _BRIEFLY.maxother = 200
_BRIEFLY.maxlist = _BRIEFLY.maxtuple = _BRIEFLY.maxdict = 20


@dataclass(frozen=True)
class Request:
    options: dict[str, object]
    threads: int | None
    progress: object
    layout: Layout | None


def request_of(command: Command, function: str, arguments: dict[str, Any]) -> Request:
    """None stands for a keyword that was not given."""
    arguments = dict(arguments)
    threads, progress = arguments.pop("threads", None), arguments.pop("progress", None)
    source = arguments.pop("source", None) if "fit" in command.options else None
    check_keywords(command, function, arguments)
    given = {keyword: value for keyword, value in arguments.items() if value is not None}
    if "fit" in command.options and isinstance(given.get("table"), Source):
        source = given.pop("table")
    if source is not None:
        if not isinstance(source, Source):
            raise TypeError(f"`source` must be a Fit or a Model, not {type(source).__name__}")
        if given.setdefault(source._OPTION, source) is not source:
            raise TypeError(f"{function}() got two values for `{source._OPTION}`")
    if "at_file" not in given and has_names(given.get("at")):
        given["at_file"] = given.pop("at")
    if threads is None and (is_own_pilot(given.get("pilot")) or callable(given.get("sum"))):
        # More would only contend for the GIL.
        threads = 1

    options: dict[str, object] = {}
    layout, is_planar = None, bool(given.get("planar"))
    if "table" in given:
        table = table_input(given.pop("table"), given)
        options, layout = {"table": table.value, **table.options}, table.layout
    by_name = {key: labelled(given.get(key)) for key in _ONE_FOR_EACH_COLUMN}
    for keyword, value in given.items():
        if by_name.get(keyword) is None:
            option = command.options[keyword]
            options[option.name] = option_value(option, value, is_planar)
    for keyword, entries in by_name.items():
        if entries is not None:
            values = in_order(entries, _columns(given, options), keyword)
            options[keyword] = option_value(command.options[keyword], values, is_planar)
    if layout and "stations" in command.options and "stations" not in options:
        if places := layout.kilometres if is_planar else layout.degrees:
            options["stations"] = given_stations(places, is_planar)
    threads = None if threads is None else as_whole(threads, "threads")
    return Request(options, threads, progress, layout)


def has_names(points: Any) -> bool:
    is_frame = any(is_instance(points, package, "DataFrame") for package in ("pandas", "polars"))
    return is_frame and all(isinstance(name, str) for name in points.columns)


def _columns(given: dict[str, Any], options: dict[str, object]) -> list[str]:
    """Those that the request will have."""
    for value in given.values():
        if isinstance(value, Source):
            return list(value.columns)
    name = "table" if "table" in options else "eval"
    own = {key: value for key, value in options.items() if key in COMMANDS[name].options}
    answer = _native.run(name, own, (1, None))
    return list(json.loads(answer.outline or answer.form("Json", "", (1, None)))["columns"])


def run(name: str, arguments: dict[str, Any], call: str | None = None) -> Forms:
    """Run a command, and warn of its diagnostics."""
    command = COMMANDS[name]
    request = request_of(command, command.function, arguments)
    with listening(request.progress) as listener:
        answer = _native.run(name, request.options, (request.threads, listener))
    warn_of(answer.diagnostics())
    call = call or written_call(command.function, arguments)
    return Forms(name, answer, call, request.threads, request.layout)


def written_call(function: str, arguments: dict[str, Any]) -> str:
    """The call as a report shows it, without what changes no result."""
    shown = (
        _brief(value) if keyword in ("table", "source") else f"{keyword}={_brief(value)}"
        for keyword, value in arguments.items()
        if value is not None and keyword not in ("threads", "progress")
    )
    return f"pickands.{function}({', '.join(shown)})"


def _brief(value: Any) -> str:
    if isinstance(value, os.PathLike):
        value = os.fsdecode(value)
    if isinstance(value, str | int | float):
        return _BRIEFLY.repr(value)
    if isinstance(value, list | tuple) and len(value) <= _BRIEFLY.maxlist:
        return f"[{', '.join(map(_brief, value))}]"
    shape = getattr(value, "shape", None) if hasattr(type(value), "shape") else None
    if shape == ():
        return str(value.item())
    size = f" of {' x '.join(map(str, shape))}" if isinstance(shape, tuple) else ""
    return f"<{getattr(value, '__name__', type(value).__name__)}{size}>"
