"""A study's grid as a mapping, and its shards."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from . import _native
from ._files import replacing
from ._inputs import as_path
from ._model import Model
from ._options import plain
from ._pilot import given_pilot, is_own_pilot
from ._types import FilePath


@dataclass(frozen=True)
class Shard:
    """A finished part of a study, for :func:`pickands.merge_shards`.

    It holds its results, so it can travel between machines that share no files.

    Attributes
    ----------
    shard, shards : int
        Its number, counted from 1, and how many there are.
    """

    shard: int
    shards: int
    _contents: bytes = field(repr=False)

    def save(self, path: FilePath) -> None:
        """Write the part, which ``pickands study merge`` reads too."""
        with replacing(as_path(path, "path")) as draft, open(draft, "wb") as file:
            file.write(self._contents)


def study_arguments(measure: str, grid: object, options: dict[str, Any]) -> dict[str, Any]:
    """With a mapping turned into the grid file that it stands for."""
    arguments = {"measure": measure, "grid": grid, **options}
    if not isinstance(grid, Mapping):
        return arguments
    pilots = grid.get("pilots")
    if not isinstance(pilots, list | tuple) or not any(map(is_own_pilot, pilots)):
        return arguments | {"grid": _as_file(grid)}
    others = {key: value for key, value in grid.items() if key != "pilots"}
    grids = [
        (_as_file(others), given_pilot(pilot))
        if is_own_pilot(pilot)
        else (_as_file(others | {"pilots": [pilot]}), None)
        for pilot in pilots
    ]
    if options.get("threads") is None:
        # More would only contend for the GIL.
        arguments["threads"] = 1
    return arguments | {"grid": _native.cross_pilots(plain(measure, "measure"), grids)}


def _as_file(grid: Mapping[str, Any]) -> _native.Given:
    return _native.Given.contents("`grid`", "\n".join(_entries(grid)).encode(errors="replace"))


def _entries(table: Mapping[str, Any]) -> list[str]:
    given = ((str(key), value) for key, value in table.items() if value is not None)
    return [f"{key if key.isidentifier() else _toml(key)} = {_toml(value)}" for key, value in given]


def _toml(value: Any) -> str:
    if isinstance(value, Model):
        value = value.to_dict()
    if isinstance(value, Mapping):
        return "{" + ", ".join(_entries(value)) + "}"
    if not isinstance(value, list | tuple):
        value = plain(value, "grid")
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_toml, value))}]"
    return repr(value) if isinstance(value, float) else json.dumps(value, ensure_ascii=False)


def part_path(part: object, folder: str, number: int) -> str:
    """A file that holds the part, which is put in ``folder`` if it is in memory."""
    if not isinstance(part, Shard):
        return as_path(part, "parts")
    path = os.path.join(folder, f"parts[{number}]")
    with open(path, "wb") as file:
        file.write(part._contents)
    return path
