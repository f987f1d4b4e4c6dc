"""Warnings, errors, files, threads, signals and forks."""

import os
import pickle
import signal
import subprocess
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from support import PROGRAM, QUICK, finished, python

import pickands

on_unix = pytest.mark.skipif(os.name != "posix", reason="it needs signals and forks")
CASES = {"models": ["logistic:alpha=0.5"], "dimensions": [2], "sizes": [30], "sieves": ["none"]}


def test_diagnostics_are_warnings_at_the_callers_line(annual):
    with pytest.warns(pickands.PickandsWarning) as caught:
        fit = pickands.fit(annual.round()[:20], **QUICK)
    found = [(one.message.code, one.message.message, one.message.columns) for one in caught]
    assert found == [(one.code, one.message, one.columns) for one in fit.diagnostics]
    assert {one.filename for one in caught} == {__file__}
    assert pickle.loads(pickle.dumps(caught[0].message)).code == caught[0].message.code

    warnings.filterwarnings("error", "heavy-ties", pickands.PickandsWarning)
    pickands.fit(annual[:20], **QUICK)
    with pytest.raises(pickands.PickandsWarning, match="^heavy-ties: "):
        pickands.fit(annual.round(), **QUICK)


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"level": 2}, ValueError, "'2' for `level`"),
        (
            {"tail_fraction": 0.1, "margins": "gev"},
            ValueError,
            '`tail_fraction` needs `margins="gpd"`',
        ),
        ({"no_check": "yes"}, ValueError, "`no_check`"),
        ({"degree": 2.5}, ValueError, "`degree`"),
        ({"seed": 10**50}, ValueError, "`seed`"),
        ({"seed": np.random.default_rng(1)}, TypeError, "`seed`.*Generator"),
        ({"at": [[1, 2]]}, ValueError, "`at`"),
        ({"columns": ["upper", "nowhere"]}, ValueError, "nowhere"),
        ({"sheet": "one"}, ValueError, "`sheet` is for reading a file"),
        ({"sheet": "one", "missing": 9}, ValueError, "`sheet` is for reading a file"),
        ({"margin": "gev"}, TypeError, "'margin'; did you mean 'margins'"),
        ({"source": 1}, TypeError, "'source'"),
        ({"threads": 0}, ValueError, "`threads`"),
        ({"threads": "all"}, TypeError, "`threads`"),
        ({"progress": "yes"}, TypeError, "`progress`"),
        ({"at_file": "nowhere.csv"}, FileNotFoundError, "`at_file` nowhere.csv"),
    ],
)
def test_a_bad_option_is_named_by_its_keyword(annual, options, error, words):
    with pytest.raises(error, match=words) as caught:
        pickands.fit(annual, **options)
    assert "--" not in str(caught.value)


def test_damaged_files_are_refused():
    for contents in (
        b"",
        b"\xff\xfe\xfd",
        b'{"format": "pickands-fit", "version": 1}',
        b'{"model": 1}',
    ):
        Path("fit.json").write_bytes(contents)
        with pytest.raises(ValueError, match="^fit.json: "):
            pickands.load("fit.json")
    with pytest.raises(ValueError, match="`grid`(.|\n)*size"):
        pickands.study("mise", CASES | {"size": [5]})


def test_results_cannot_be_changed(annual):
    fit = pickands.fit(annual, **QUICK)
    for record, name in ((fit, "level"), (fit.extremal_coefficient, "estimate"), (fit, "new")):
        with pytest.raises(AttributeError):
            setattr(record, name, 1)
    with pytest.raises(ValueError, match="read-only"):
        fit.pairwise_coefficients[0, 1] = 9
    fit.to_dict()["rows"]["used"] = fit.rows.to_dict()["used"] = 0
    assert fit.rows.used == 200
    assert not hasattr(fit, "nothing") and "pairwise_coefficients" in dir(fit)


def test_names_stay_text_in_a_notebook(annual):
    html = pickands.fit(
        annual.rename(columns={"upper": "<script>x</script>"}), **QUICK
    )._repr_html_()
    assert "<svg" in html and "&lt;script&gt;" in html
    assert "<script" not in html and "<body" not in html and "DataFrame of 200 x 3" in html


def test_a_failed_save_leaves_the_earlier_file(annual):
    Path("problem.qps").write_text("earlier")
    with pytest.raises(ValueError):
        pickands.fit(annual, sieve="none", band="none").export_problem("problem.qps")
    assert os.listdir() == ["problem.qps"] and Path("problem.qps").read_text() == "earlier"
    with pytest.raises(FileNotFoundError, match="nowhere/fit.json"):
        pickands.fit(annual, **QUICK).save("nowhere/fit.json")


def test_progress_is_shown_only_on_request(capfd):
    pickands.study("mise", CASES, replicates=30)
    assert capfd.readouterr() == ("", "")
    pickands.study("mise", CASES, replicates=30, progress=True)
    assert capfd.readouterr().err.endswith("#] 30/30\n")
    steps = []
    pickands.study("mise", CASES, replicates=30, progress=lambda *step: steps.append(step))
    assert steps[-1] == ("study", 30, 30)


def test_other_threads_run_meanwhile_and_a_listener_can_stop_the_work():
    started, answered = threading.Event(), threading.Event()

    def listener(stage, done, total):
        started.set()
        if answered.is_set():
            raise InterruptedError

    with ThreadPoolExecutor() as pool:
        long = CASES | {"sizes": [5000], "replicates": 100_000}
        work = pool.submit(pickands.study, "mise", long, threads=1, progress=listener)
        assert started.wait(60)
        assert pickands.study("mise", CASES, replicates=2).replicates == 2
        answered.set()
        assert isinstance(work.exception(60), InterruptedError)


def test_threads_change_no_result(annual):
    with ThreadPoolExecutor() as pool:
        fits = list(pool.map(lambda threads: pickands.fit(annual, threads=threads), [1, 2, 5]))
    assert fits[0] == fits[1] == fits[2]


@on_unix
def test_ctrl_c_stops_the_work_and_leaves_python_sound():
    process = python(f"""
        import functools, signal
        signal.signal(signal.SIGINT, signal.default_int_handler)
        say_once = functools.cache(lambda: print("busy"))
        grid = {CASES} | {{"sizes": [50_000], "replicates": 100_000}}
        try:
            pickands.study("mise", grid, progress=lambda *step: say_once())
        except KeyboardInterrupt:
            print(pickands.models.independence(2)([1, 1]))
    """)
    assert process.stdout.readline() == "busy\n"
    process.send_signal(signal.SIGINT)
    assert finished(process) == "1.0\n"


@on_unix
def test_ctrl_c_stops_the_installed_program():
    command = [PROGRAM, "simulate", "--model", "independence", "--dim", "2", "-n", str(10**12)]
    usual = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with subprocess.Popen(command, stdout=subprocess.PIPE, preexec_fn=usual) as process:
        try:
            assert process.stdout.readline() == b"x1,x2\n"
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == -signal.SIGINT
        finally:
            process.kill()


@on_unix
def test_a_forked_child_works_after_its_parent_and_beside_it():
    output = finished(
        python("""
        import multiprocessing, threading
        sample = pickands.models.logistic(0.5, dim=3).sample(100)
        expected = pickands.fit(sample, threads=2)
        def child(_):
            return pickands.fit(sample, threads=2) == expected and "<svg" in expected.plot().svg
        busy = threading.Thread(target=lambda: [pickands.fit(sample) for _ in range(5)])
        busy.start()
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map(child, range(2)))
    """)
    )
    assert output == "[True, True]\n"


def test_python_exits_cleanly_while_a_pilot_is_at_work():
    output = finished(
        python(f"""
        import threading, numpy as np
        busy = threading.Event()
        def pilot(u, w):
            busy.set()
            return np.ones(len(w))
        grid = {CASES} | {{"pilots": [pilot], "replicates": 100_000}}
        threading.Thread(target=pickands.study, args=("mise", grid), daemon=True).start()
        print(busy.wait(60))
    """)
    )
    assert output == "True\n"


def test_numpy_is_the_only_dependency():
    output = finished(
        python("""
        import sys
        fit = pickands.fit(pickands.models.logistic(0.5, dim=2).sample(50))
        print({"pandas", "polars", "xarray", "cftime", "scipy"} & set(sys.modules))
        sys.modules["pandas"] = None
        try:
            fit.to_frame()
        except ImportError as error:
            print(error)
    """)
    )
    assert output == "set()\nthis needs pandas: pip install pandas\n"
