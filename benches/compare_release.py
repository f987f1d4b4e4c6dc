"""Time whole commands beside the first release and numpy, in CPU time, on simulated tables.

The arguments are the `pickands` program, that of the release, and perhaps some of the parts:
pairs, wide, grids, madogram.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

REPEAT_FOR = 5.0
REGIONS = 8


def measure(command: list[str], out: str = os.devnull) -> tuple[float, float]:
    """The least CPU seconds of repeated runs, and the peak memory in MiB."""
    runs: list[tuple[float, float]] = []
    while sum(seconds for seconds, _ in runs) < REPEAT_FOR and len(runs) < 10:
        # A child of this process would count this one's memory as its own.
        timed = ["/usr/bin/time", "--format", "%M", "--output", "memory", *command]
        with Path(out).open("w") as sink:
            child = subprocess.Popen(timed, stdout=sink, stderr=subprocess.DEVNULL)
            _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            sys.exit(f"failed: {' '.join(command)}")
        runs.append((usage.ru_utime + usage.ru_stime, int(Path("memory").read_text()) / 1024))
    return min(runs)


def simulate(program: str, rows: int, columns: int) -> None:
    model = ["--model", "logistic:alpha=0.6", "--dim", str(columns), "-n", str(rows)]
    subprocess.run([program, "simulate", *model, "--output", "table.csv"], check=True)


def race(programs: list[str], command: str, rows: int, columns: int) -> None:
    simulate(programs[0], rows, columns)
    name, *options = command.split()
    (ours, memory), (theirs, _) = (measure([it, name, "table.csv", *options]) for it in programs)
    cells = f"{theirs:.3g} s | {ours:.3g} s | {theirs / ours:.1f} | {memory:.0f} MiB"
    print(f"| `{command}`, {rows} rows by {columns:,} | {cells} |", flush=True)


def pairs(programs: list[str]) -> None:
    race(programs, "pairs", 228, 1000)
    race(programs, "pairs --sieve none", 228, 1000)
    simulate(programs[0], 228, 200)
    values = []
    for program in programs:
        command = [program, "pairs", "table.csv", "--pilot", "madogram", "--output", "pairs.csv"]
        subprocess.run(command, check=True, capture_output=True)
        values.append(np.loadtxt("pairs.csv", delimiter=",", skiprows=1, usecols=range(2, 7)))
    gap = np.abs(values[0] - values[1]).max()
    print(f"\nThe {len(values[0]):,} pairs of 200 columns differ by at most {gap:.0e}.")
    if not gap <= 1e-6:
        sys.exit("the pairs disagree")


def wide(programs: list[str]) -> None:
    race(programs, "fit", 70, 200)
    race(programs, "risk --return-period 20", 70, 30)


def planted(cells: int) -> NDArray[np.int64]:
    """Writes cells that take 60% of their weight from their region, and gives each one's region."""
    random = np.random.default_rng(1)
    shares = np.arange(1, REGIONS + 1) / np.arange(1, REGIONS + 1).sum()
    regions = random.choice(REGIONS, cells, p=shares)
    shared, own = (1 / random.exponential(size=(70, count)) for count in (REGIONS, cells))
    header = ",".join(f"c{cell}" for cell in range(cells))
    values = np.log(np.maximum(0.6 * shared[:, regions], 0.4 * own))
    np.savetxt("table.csv", values, "%.4f", ",", header=header, comments="")
    return regions


def grids(programs: list[str]) -> None:
    for cells in (10_000, 100_000):
        regions = planted(cells)
        seconds, memory = measure([programs[0], "cluster", "table.csv", "--json"], "found.json")
        clusters = json.loads(Path("found.json").read_text())["clusters"]
        counts = (Counter(regions[int(name[1:])] for name in it["members"]) for it in clusters)
        purity = sum(max(count.values()) for count in counts) / cells
        label = f"`cluster`, 70 rows by {cells:,}: {len(clusters)} found, purity {purity:.4f}"
        print(f"| {label} | refused | {seconds:.3g} s | | {memory:.0f} MiB |", flush=True)
        seconds, memory = measure([programs[0], "pairs", "table.csv", "--with", "c0"])
        label = f"`pairs --with`, 70 rows by {cells:,}"
        print(f"| {label} | refused | {seconds:.3g} s | | {memory:.0f} MiB |", flush=True)


def madogram(programs: list[str]) -> None:
    """Our whole process, from the file to the JSON, against numpy's formula alone."""
    simulate(programs[0], 20_000, 7)
    points = np.random.default_rng(1).dirichlet(np.ones(7), 4096)
    np.savetxt("points.csv", points, delimiter=",")
    options = "--pilot madogram --sieve none --band none --no-check --threads 1 --json"
    command = [programs[0], "fit", "table.csv", "--at-file", "points.csv", *options.split()]
    ours, _ = measure(command, "fit.json")
    table = np.loadtxt("table.csv", delimiter=",", skiprows=1).T.copy()
    uniform = (table.argsort().argsort() + 1) / (table.shape[1] + 1)
    start, values = time.process_time(), []
    for w in points:
        powers = uniform ** (1 / w)[:, None]
        s = powers.max(axis=0).mean() - powers.mean() + (w / (1 + w)).mean()
        values.append(s / (1 - s))
    theirs = time.process_time() - start
    found = [point["pilot"] for point in json.loads(Path("fit.json").read_text())["points"]]
    if not np.abs(np.array(found) - values).max() <= 1e-12:
        sys.exit("numpy disagrees")
    print(f"\nThe madogram takes {ours:.3g} s, and {theirs:.3g} s in numpy: {theirs / ours:.0f}.")


def main() -> None:
    programs = [str(Path(program).resolve()) for program in sys.argv[1:3]]
    parts = {part.__name__: part for part in (wide, grids, pairs, madogram)}
    print("| Command | 0.1.0 | Now | Faster by | Memory |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in sys.argv[3:] or parts:
            parts[name](programs)


if __name__ == "__main__":
    main()
