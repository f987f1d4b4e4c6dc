"""The commands and their options, as the Rust library declares them."""

import json
from dataclasses import dataclass

from . import _native


@dataclass(frozen=True)
class Option:
    name: str
    keyword: str
    help: str
    kind: str
    takes_several: bool
    choices: list[str]
    default: str | None
    is_positional: bool
    is_required: bool


@dataclass(frozen=True)
class Command:
    name: str
    function: str
    options: dict[str, Option]
    """By keyword."""
    products: dict[str, str]
    """The form of each file that the program can write."""


COMMANDS = {
    entry["name"]: Command(
        entry["name"],
        entry["function"],
        {option["keyword"]: Option(**option) for option in entry["options"]},
        entry["products"],
    )
    for entry in json.loads(_native.commands())
}
