"""Time the Python package's `fit` beside the same request in Rust, and in two threads beside one.

The argument is the example `time_request` of bindings/python, built with the package's profile.
Both sides use one thread for a fit, and take turns. The last line needs two idle cores.
"""

import argparse
import os
import statistics
import subprocess
import tempfile
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import pickands

# Rows, columns, fits in a turn, and turns.
SIZES = [(100, 3, 2, 60), (1_000_000, 7, 1, 3)]
THREADED_FITS = 200


def fit(table: object) -> float:
    return pickands.fit(table, threads=1).extremal_coefficient.estimate


def cpu_seconds(process: int) -> float:
    """Those of a process's threads, which Linux counts in nanoseconds."""
    tasks = Path(f"/proc/{process}/task").glob("*/schedstat")
    return sum(int(task.read_text().split()[0]) for task in tasks) / 1e9


def beside_rust(program: str, sample: NDArray[np.float64], fits: int, turns: int) -> None:
    tables = {"array": sample, "DataFrame": pd.DataFrame(sample).add_prefix("gauge")}
    seconds: dict[str, list[float]] = {name: [] for name in ["Rust", *tables]}
    with tempfile.NamedTemporaryFile() as file:
        file.write(sample.tobytes("F"))
        file.flush()
        with subprocess.Popen(
            [program, file.name, str(sample.shape[1])],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env=os.environ | {"RAYON_NUM_THREADS": "1"},
        ) as rust:
            assert rust.stdin and rust.stdout
            # The first turn warms up.
            for _ in range(turns + 1):
                start = cpu_seconds(rust.pid)
                print(fits, file=rust.stdin, flush=True)
                theta = float(rust.stdout.readline())
                seconds["Rust"].append((cpu_seconds(rust.pid) - start) / fits)
                for name, table in tables.items():
                    start = time.process_time()
                    thetas = {fit(table) for _ in range(fits)}
                    seconds[name].append((time.process_time() - start) / fits)
                    assert thetas == {theta}
    rust_seconds = np.array(seconds["Rust"][1:])
    ratios = " | ".join(f"{np.median(seconds[name][1:] / rust_seconds):.3f}" for name in tables)
    size = f"{len(sample):,} by {sample.shape[1]}"
    print(f"| {size} | {1000 * np.median(rust_seconds):,.1f} ms | {ratios} |", flush=True)


def two_threads(sample: NDArray[np.float64]) -> None:
    def seconds(threads: int) -> float:
        with ThreadPoolExecutor(threads) as pool:
            start = time.perf_counter()
            list(pool.map(fit, [sample] * THREADED_FITS))
            return time.perf_counter() - start

    ratio = statistics.median(seconds(1) / seconds(2) for _ in range(5))
    print(f"Two Python threads make {ratio:.2f} times the fits of one, by the clock.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", help="without it, only the threads are timed")
    program = parser.parse_args().program
    warnings.simplefilter("ignore", pickands.PickandsWarning)
    if program:
        print("| Table | CPU time in Rust | Python / Rust, array | DataFrame |\n|---|---|---|---|")
        for rows, columns, fits, turns in SIZES:
            beside_rust(program, pickands.models.logistic(0.6, columns).sample(rows), fits, turns)
    two_threads(pickands.models.logistic(0.6, 3).sample(100))


if __name__ == "__main__":
    main()
