"""Python beside the program."""

import inspect
import json
import pickle
import re
import runpy
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import DATA, QUICK, ROOT, numbers, program, program_json

import pickands
from pickands._record import Record, hints_of

MAXIMA, DAILY, NETWORK, STATIONS = (
    DATA / f"simulated-{name}.csv" for name in ("maxima", "daily", "network", "stations")
)
FOUR = ["g01", "g02", "g09", "g17"]
FUNCTIONS = {"table": "read_table", "eval": "evaluate"}
GRID = 'models = ["logistic:alpha=0.5"]\ndimensions = [2]\nsizes = [40]\nsieves = ["bernstein:4"]'
CALLS = [
    ("table", [DAILY], {"columns": ["lower", "middle"]}),
    ("table", [ROOT / "pickands-cli/tests/published/netcdf4-grid/grid.nc"], {"value": "pr"}),
    ("maxima", [DAILY], {"block": "season", "lower": "upper", "min_coverage": 0.9}),
    ("fit", [MAXIMA], {}),
    ("fit", [MAXIMA], {"preset": "paper", "at": [[0.2, 0.3, 0.5], [1, 2, 3]], "seed": 5}),
    ("fit", [NETWORK], {"columns": FOUR, "margins": "gev", "detrend": True, "tolerance": 1e-7}),
    ("fit", [MAXIMA], {"margins": "gpd", "focus": 4, "band": "none"}),
    ("check", [MAXIMA], {"replicates": 50}),
    ("check", [MAXIMA], {"test": "exchangeability", "replicates": 50}),
    ("risk", [DAILY], {"return_period": "10y", "window": 3, "given": "upper", "no_check": True}),
    ("risk", [MAXIMA], {"threshold": [3, 3.5], "columns": ["upper", "lower"], "replicates": 20}),
    ("risk", [], {"model": "logistic:alpha=0.5", "dim": 2, "return_period": 50, "curve": True}),
    ("risk", [DAILY], {"return_period": "2y", "storms": 3, "months": [6, 7, 8]}),
    ("check", [DAILY], {"test": "change", "by": "season"}),
    ("risk", [MAXIMA], {"sum": [1, 2, 0.5], "return_period": 50}),
    ("risk", [MAXIMA], {"columns": ["upper", "lower"], "return_period": 50, "curve": True}),
    ("pairs", [NETWORK], {"columns": FOUR, "stations": STATIONS}),
    ("pairs", [NETWORK], {"stations": STATIONS, "with_": "g03", "within": 60}),
    ("cluster", [NETWORK], {"stations": STATIONS, "clusters": 3, "size": 3, **QUICK}),
    ("compare", [MAXIMA], {"families": ["logistic", "negative-logistic"], "folds": 3}),
    ("compare", [MAXIMA], {"families": "husler-reiss", "method": "likelihood"}),
    ("eval", [], {"model": "dirichlet:alpha=1,2", "at": [[1, 3]], "copula_at": [[0.3, 0.8]]}),
    ("simulate", [], {"model": "dirichlet:alpha=1,2", "rows": 9, "names": ["a", "b"], "seed": 4}),
    ("study", ["improvement", "grid.toml"], {"replicates": 5}),
    ("solvers", [MAXIMA], {"degree": 4, "solvers": "clarabel"}),
]


def flags(options):
    for keyword, value in options.items():
        flag = "--" + keyword.rstrip("_").replace("_", "-")
        if value is True:
            yield flag
        elif isinstance(value, list):
            for row in value if isinstance(value[0], list) else [value]:
                yield from (flag, ",".join(map(str, row)))
        else:
            yield from (flag, value)


def commands():
    listed = program("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
    return set(re.findall(r"^  (\w+)", listed, re.MULTILINE)) - {"help", "completions"}


def check_attributes(record, fields):
    """Each key is a declared attribute, with the JSON's value."""
    for key, expected in fields.items():
        name = "with_" if key == "with" else key
        assert name in hints_of(type(record)) or hasattr(type(record), name), (type(record), key)
        check_value(getattr(record, name), expected)


def check_value(value, expected):
    if isinstance(value, Record):
        check_attributes(value, expected)
    elif isinstance(value, np.ndarray):
        np.testing.assert_array_equal(value, np.array(expected, float))
        assert not value.flags.writeable
    elif isinstance(expected, list):
        assert isinstance(value, tuple) and len(value) == len(expected)
        for item, other in zip(value[:20], expected, strict=False):
            check_value(item, other)
    elif isinstance(expected, dict):
        assert list(value) == list(expected)
        for key in expected:
            check_value(value[key], expected[key])
    else:
        assert value == expected


@pytest.mark.parametrize(
    ("command", "arguments", "options"), CALLS, ids=[call[0] for call in CALLS]
)
def test_a_command_gives_the_programs_answer_in_every_form(command, arguments, options):
    Path("grid.toml").write_text(GRID)
    result = getattr(pickands, FUNCTIONS.get(command, command))(*arguments, **options)
    expected = program_json(command, *arguments, *flags(options))
    assert numbers(result, "seconds") == numbers(expected, "seconds")
    check_attributes(result, result.to_dict())
    assert isinstance(result.to_frame(), pd.DataFrame) and len(result.to_frame()) > 0
    assert repr(result).startswith(f"<pickands.{type(result).__name__}: ")
    assert not re.search(r"(?<![\w-])--[a-z]", str(result) + result._repr_html_())

    copy = pickle.loads(pickle.dumps(result))
    assert copy == result and hash(copy) == hash(result) and copy.to_dict() == result.to_dict()
    assert (repr(copy), str(copy)) == (repr(result), str(result))
    assert copy.to_frame().equals(result.to_frame())
    for method in ("save", "report"):
        getattr(result, method)("first")
        getattr(copy, method)("second")
        assert Path("first").read_bytes() == Path("second").read_bytes() != b""


def test_every_command_is_compared():
    assert {call[0] for call in CALLS} == commands()


def test_python_has_every_option_of_the_program():
    methods = {"output": "save", "plot": "plot", "report": "report", "json": "to_dict"}
    methods |= {"export_problem": "export_problem", "csv": "to_frame"}
    for command in commands():
        words = ["study", "mise"] if command == "study" else [command]
        listed = re.findall(r"^ +(?:-\w, )?--([a-z-]+)", program(*words, "-h").stdout, re.MULTILINE)
        function = getattr(
            pickands, "study_shard" if command == "study" else FUNCTIONS.get(command, command)
        )
        result = getattr(pickands, FUNCTIONS.get(command, command)).__annotations__["return"]
        keywords = {keyword.rstrip("_") for keyword in inspect.signature(function).parameters}
        assert len(listed) > 5
        for option in {flag.replace("-", "_") for flag in listed} - {"help"}:
            # The program takes a seed everywhere, even where nothing is random.
            if option == "seed" and command in ("table", "maxima", "eval"):
                continue
            assert option in keywords or hasattr(result, methods.get(option, "?")), (
                command,
                option,
            )
            assert option in methods or re.search(rf"^{option}\w?\b.* : ", function.__doc__, re.M)


def test_the_stub_has_every_option_of_every_request():
    maker = runpy.run_path(str(ROOT / "bindings/python/make_stub.py"))
    assert maker["STUB"].read_text() == maker["stub"](), "run python make_stub.py"


@pytest.mark.parametrize("command", ["maxima", "pairs", "compare"])
def test_save_writes_the_programs_output(command):
    table = DAILY if command == "maxima" else MAXIMA
    options = {"families": "logistic", "folds": 2} if command == "compare" else {}
    getattr(pickands, command)(table, **options).save("ours")
    program(command, table, *flags(options), "--output", "theirs")
    assert Path("ours").read_text() == Path("theirs").read_text()


def test_figures_and_problems_are_the_programs():
    options = QUICK | {"sieve": "bernstein-dominance"}
    fit = pickands.fit(MAXIMA, **options)
    fit.plot("ours.svg")
    fit.export_problem("ours.qps")
    program(
        "fit", MAXIMA, *flags(options), "--plot", "theirs.svg", "--export-problem", "theirs.qps"
    )
    for ending in ("svg", "qps"):
        assert Path(f"ours.{ending}").read_text() == Path(f"theirs.{ending}").read_text()


def test_saved_fits_pass_both_ways(annual):
    point = [0.1, 0.3, 0.6]
    fit = pickands.fit(annual, margins="gev")
    fit.save("ours.json")
    theirs = program_json("eval", "--fit", "ours.json", "--at", "0.1,0.3,0.6")
    assert theirs["points"][0]["estimate"] == pytest.approx(fit(point), abs=1e-14)

    program("fit", MAXIMA, "--margins", "gev", "--output", "theirs.json")
    loaded = pickands.load("theirs.json")
    assert numbers(loaded) == numbers(fit)
    drawn = program_json("simulate", "--fit", "theirs.json", "-n", 5, "--margins", "fitted")
    assert loaded.sample(5, margins="fitted").tolist() == drawn["rows"]
    risk = program_json("risk", "--fit", "theirs.json", "--threshold", 4)
    assert numbers(pickands.risk(loaded, threshold=4)) == numbers(risk)
    assert "<svg" in pickle.loads(pickle.dumps(loaded))._repr_html_()

    Path("wide.json").write_text(Path("theirs.json").read_text(), encoding="utf-16")
    assert pickands.load("wide.json") == loaded


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("pickands-cli/tests/saved/*.json")), ids=lambda p: p.stem
)
def test_fits_of_every_release_load(path):
    fit, saved = pickands.load(path), json.loads(path.read_text())
    assert fit.extremal_coefficient.estimate == saved["extremal_coefficient"]["estimate"]
    assert "theta" in str(fit)
    weights = [point["weights"] for point in saved["points"]]
    if fit.sieve.kind == "none":
        with pytest.raises(ValueError, match="pilot alone"):
            fit(weights)
    else:
        assert fit(weights) == pytest.approx([point["estimate"] for point in saved["points"]])


def test_shards_pass_both_ways():
    Path("grid.toml").write_text(GRID)
    program("study", "mise", "grid.toml", "--replicates", 5, "--shard", "1/2", "--output", "1.part")
    second = pickands.study_shard("mise", "grid.toml", replicates=5, shard=2, shards=2)
    second.save("2.part")
    whole = pickands.study("mise", "grid.toml", replicates=5)
    assert pickands.merge_shards([second, "1.part"]) == whole
    assert program_json("study", "merge", "1.part", "2.part") == whole.to_dict()
    with pytest.raises(ValueError, match=r"^parts\[1\] repeats shard 2"):
        pickands.merge_shards([second, second])


def test_the_installed_program_has_the_programs_manners():
    refused = program("fit", MAXIMA, "--level", "2", check=False)
    assert refused.returncode == 2 and "--level" in refused.stderr
    program("check", MAXIMA, "--replicates", 20, "--report", "page.html")
    assert f"<pre>pickands check {MAXIMA} --replicates 20" in Path("page.html").read_text()
