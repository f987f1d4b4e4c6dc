"""Write ``python/pickands/__init__.pyi`` from the installed package, after an option has changed.

The functions take their keywords from the Rust library when they are imported, which editors and
type checkers cannot see.
"""

import inspect
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pickands
from pickands._registry import COMMANDS, Option

STUB = Path(__file__).parent / "python" / "pickands" / "__init__.pyi"
HEAD = """\
# Written by make_stub.py.
# fmt: off
# ruff: noqa: E501, I001
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

from numpy.typing import ArrayLike

from . import models as models
from . import results as results
from ._types import FilePath, Listener, PilotFunction, TableLike
"""
KINDS = {
    "Switch": "bool",
    "Integer": "int",
    "Number": "float",
    "Text": "str | float",
    "Point": "ArrayLike",
    "Input": "FilePath",
    "Model": "Model | FilePath",
}
BY_COLUMN = "ArrayLike | Sequence[str | float] | Mapping[str, str | float]"
TYPES = {
    "at_file": "TableLike",
    "fit": "Fit | FilePath",
    "header": 'bool | Literal["yes", "no"]',
    "lower": "bool | str | float | Sequence[str | float] | ArrayLike",
    "model": "Model | str",
    "sum": 'Literal["equal"] | ArrayLike | Mapping[str, float] | Callable[[Any], float]',
    "progress": "bool | Listener",
    "return_period": BY_COLUMN,
    "stations": "TableLike",
    "threads": "int",
    "threshold": BY_COLUMN,
}
OWN = {
    "grid": "Mapping[str, Any] | FilePath",
    "measure": f"Literal{json.dumps(COMMANDS['study'].options['measure'].choices)}",
    "path": "FilePath",
    "shard": "int",
    "shards": "int",
    "source": "DependenceFunction",
    "table": "TableLike",
}


def annotation(option: Option) -> str:
    one = f"Literal{json.dumps(option.choices)}" if option.choices else KINDS[option.kind]
    if option.name == "pilot":
        return f"{one} | Pilot | PilotFunction"
    if not option.takes_several or option.kind == "Point":
        return one
    return f"{one} | Sequence[{one}]" + ("" if option.choices else " | ArrayLike")


def declaration(function: Callable[..., Any]) -> str:
    options = COMMANDS[vars(function)["_command"]].options
    lines = [f"def {function.__name__}("]
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind == parameter.KEYWORD_ONLY and "    *," not in lines:
            lines.append("    *,")
        is_own = name in function.__annotations__
        kind = OWN[name] if is_own else TYPES.get(name) or annotation(options[name])
        if parameter.default is not parameter.empty:
            kind += f" | None = {parameter.default!r}".replace("'", '"')
        lines.append(f"    {name}: {kind},")
    return "\n".join([*lines, f") -> {function.__annotations__['return'].__name__}: ...\n"])


def stub() -> str:
    imports, functions = [], []
    for name in pickands.__all__:
        thing = getattr(pickands, name)
        if hasattr(thing, "_command") and inspect.isfunction(thing):
            functions.append(declaration(thing))
        elif not inspect.ismodule(thing):
            imports.append(
                f"from {thing.__module__.removeprefix('pickands')} import {name} as {name}\n"
            )
    names = "".join(f'    "{name}",\n' for name in pickands.__all__)
    listed = f"\n__version__: str\n__all__ = [\n{names}]\n\n"
    return HEAD + "".join(sorted(imports)) + listed + "\n".join(functions)


if __name__ == "__main__":
    STUB.write_text(stub())
