"""The examples in the docstrings and the manual."""

import doctest
import importlib
import inspect
import os
import pkgutil
import re
import shutil

import numpy as np
import pytest
from support import DATA, ROOT

import pickands

MODULES = ["pickands", *(one.name for one in pkgutil.walk_packages(pickands.__path__, "pickands."))]
EXAMPLES = [
    test
    for name in MODULES
    for test in doctest.DocTestFinder().find(
        importlib.import_module(name), globs={"np": np, "pickands": pickands}
    )
    if test.examples
]


def blocks_of(page):
    return re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text(), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("test", EXAMPLES, ids=lambda test: test.name)
def test_a_docstrings_examples(test):
    assert doctest.DocTestRunner(verbose=False).run(test).failed == 0


def test_every_function_has_parameters_and_an_example():
    for module in (pickands, pickands.models):
        for function in filter(
            inspect.isfunction, (getattr(module, name) for name in module.__all__)
        ):
            assert "Parameters\n" in function.__doc__ and ">>> " in function.__doc__, function
            assert "{options}" not in function.__doc__


@pytest.mark.parametrize("page", ["docs/python.md", "README.md", "bindings/python/README.md"])
def test_a_pages_examples_run(page):
    shutil.copytree(DATA, "data")
    shutil.copy(DATA / "simulated-daily.csv", "daily.csv")
    names, blocks = {}, [block for block in blocks_of(page) if "dask" not in block]
    if not blocks:
        pytest.skip("the page has no Python")
    for block in blocks:
        exec(block, names)
    assert any(isinstance(value, pickands.Result) for value in names.values())


@pytest.mark.filterwarnings("ignore")
def test_the_dask_recipe_gives_the_serial_result():
    (recipe,) = (block for block in blocks_of("docs/python.md") if "dask" in block)
    # One more line inside its `with`, to see the workers and a whole fit come back from one.
    recipe += "    workers = set(client.run(os.getpid).values())\n"
    recipe += "    remote = client.submit(pickands.fit, draws[:, :, 0, 0].T).result()\n"
    names = {"__name__": "recipe", "os": os}
    exec(recipe, names)

    assert len(names["workers"] - {os.getpid()}) == 2
    draws, thetas = names["draws"], names["thetas"]
    for lat, lon in np.ndindex(2, 4):
        theta = pickands.fit(draws[:, :, lat, lon].T).extremal_coefficient
        assert {key: float(thetas[key][lat, lon]) for key in thetas} == theta.to_dict()
    assert names["errors"] == pickands.study("mise", names["cases"])
    assert names["remote"] == pickands.fit(draws[:, :, 0, 0].T)
