"""Every function, keyword, class and attribute of release 0.2.0 still exists.

The list in ``released-0.2.0.txt`` is what ``interface`` gave for that release, and is frozen.
"""

import inspect
from pathlib import Path

import pickands
from pickands._record import Record, hints_of


def arguments(name, function):
    """A line for each: with its place if it can be given by place, and a mark if it is optional."""
    yield f"{name}()"
    for place, one in enumerate(inspect.signature(function).parameters.values()):
        is_placed = one.kind in (one.POSITIONAL_ONLY, one.POSITIONAL_OR_KEYWORD)
        line = f"{name}({f'{place}: ' if is_placed else ''}{one.name}"
        yield line + ")"
        if one.default is not one.empty:
            yield line + "=)"


def members(kind, seen):
    if kind in seen:
        return
    seen.add(kind)
    for name, member in inspect.getmembers(kind):
        if not name.startswith("_") and not hasattr(Warning, name):
            full = f"{kind.__name__}.{name}"
            yield from arguments(full, member) if inspect.isfunction(member) else [full]
    for name, hint in hints_of(kind).items() if issubclass(kind, Record) else ():
        yield f"{kind.__name__}.{name}"
        for part in (hint, *getattr(hint, "__args__", ())):
            if isinstance(part, type) and issubclass(part, Record):
                yield from members(part, seen)


def interface():
    seen = set()
    for module in (pickands, pickands.models, pickands.results):
        for name in module.__all__:
            thing, full = getattr(module, name), f"{module.__name__}.{name}"
            yield from arguments(full, thing) if inspect.isfunction(thing) else [full]
            if inspect.isclass(thing):
                yield from members(thing, seen)


def test_nothing_that_was_released_is_lost():
    released = Path(__file__).with_name("released-0.2.0.txt").read_text().splitlines()
    assert len(released) > 1000
    assert sorted(set(released) - set(interface())) == []
