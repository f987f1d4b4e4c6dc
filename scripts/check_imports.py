#!/usr/bin/env python3
"""Fails if a module of the workspace imports one that imports it back, however indirectly.

A module is a file. Declaring or re-exporting another is no import of it: a name counts for the
file that defines it. Unit tests are left out.
"""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

Name = tuple[str, ...]

NOT_CODE = re.compile(r"""//[^\n]*|r(#*)".*?"\1|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'""", re.DOTALL)
UNIT_TESTS = re.compile(r"^#\[cfg\(test\)\]\nmod \w+ \{.*?^\}", re.DOTALL | re.MULTILINE)
USE = re.compile(r"^[ ]*(pub(?:\([^)]*\))? )?use ([^;]+);", re.MULTILINE)
PATH = re.compile(r"(?<![\w:.])\w+(?:::\w+)*")


def leaves(tree: str) -> Iterator[tuple[str, Name]]:
    """Each name that a `use` brings in, with its path."""
    stack: list[Name] = [()]
    for words, mark in re.findall(r"([^{},]*)([{},])", tree + ","):
        path, _, alias = words.strip().partition(" as ")
        name = stack[-1] + tuple(part for part in path.split("::") if part not in ("", "self"))
        if mark == "{":
            stack.append(name)
        elif path:
            yield alias or name[-1], name
        if mark == "}":
            stack.pop()


class Crate:
    def __init__(self, source: Path) -> None:
        self.files: dict[Name, Path] = {}
        self.aliases: dict[Name, dict[str, Name]] = {}
        self.mentions: dict[Name, list[Name]] = {}
        for file in sorted(source.rglob("*.rs")):
            parts = file.relative_to(source).with_suffix("").parts
            if parts[0] != "bin" and parts[-1] != "tests":
                self.read(parts[:-1] if parts[-1] in ("mod", "lib", "main") else parts, file)

    def read(self, module: Name, file: Path) -> None:
        code = NOT_CODE.sub("", UNIT_TESTS.sub("", file.read_text()))
        uses = [(public, *leaf) for public, tree in USE.findall(code) for leaf in leaves(tree)]
        body = re.sub(r"\bmod \w+;", "", USE.sub("", code))
        self.files[module] = file
        self.aliases[module] = {alias: path for _, alias, path in uses}
        self.mentions[module] = [path for public, _, path in uses if not public]
        for path in PATH.findall(body):
            if "::" in path or path in self.aliases[module]:
                self.mentions[module].append(tuple(path.split("::")))

    def home(self, module: Name, path: Name, depth: int = 0) -> Name | None:
        """The module that defines what `path` names in `module`, unless another crate does."""
        here = module
        for at, part in enumerate(path):
            if part == "crate":
                here = ()
            elif part == "super":
                here = here[:-1]
            elif (*here, part) in self.files:
                here = (*here, part)
            elif part in self.aliases[here] and depth < 10:
                return self.home(here, self.aliases[here][part] + path[at + 1 :], depth + 1)
            else:
                return here if at > 0 else None
        # A module's name alone imports none of its items; the paths that begin with it do.
        return None

    def circles(self) -> Iterator[list[Path]]:
        imports = {
            module: {home for path in paths if (home := self.home(module, path)) is not None}
            - {module}
            for module, paths in self.mentions.items()
        }
        while True:
            try:
                TopologicalSorter({key: sorted(to) for key, to in imports.items()}).prepare()
                return
            except CycleError as error:
                circle: list[Name] = error.args[1][::-1]
            yield [self.files[module] for module in circle]
            imports[circle[-2]].remove(circle[-1])


def main() -> int:
    root = Path(__file__).resolve().parent.parent
    bindings = [root / "bindings/python/src", root / "bindings/r/src/rust/src"]
    sources = [*sorted(root.glob("*/src")), *bindings]
    circles = [circle for source in sources for circle in Crate(source).circles()]
    for circle in circles:
        print(" imports ".join(str(file.relative_to(root)) for file in circle))
    return 1 if circles else 0


if __name__ == "__main__":
    sys.exit(main())
