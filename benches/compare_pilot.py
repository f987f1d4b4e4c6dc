"""Compare the madogram with numpy, in one run. The argument is the `time_pilot` program."""

import json
import subprocess
import sys
import time

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# Multiplies and multiply-adds for one row and point: one a column, 12 for the exponential, and
# one for the sum. Minima and subtractions use other ports.
OPERATIONS_BESIDE_COLUMNS = 13


def by_powers(columns: Array, w: Array) -> Array:
    return np.asarray(columns ** (1 / w)[:, None])


def by_logarithms(logarithms: Array, w: Array) -> Array:
    return np.asarray(np.exp(logarithms * (1 / w)[:, None]))


def madogram(powers: Array, w: Array) -> float:
    s = powers.max(axis=0).mean() - powers.mean() + (w / (1 + w)).mean()
    return float(s / (1 - s))


def main() -> None:
    ours = json.loads(subprocess.run(sys.argv[1], check=True, capture_output=True).stdout)
    columns, points = np.array(ours["columns"]), np.array(ours["points"])
    seconds = ours["seconds"]["one_thread"]
    rows = [("its plain twin", ours["seconds"]["plain"], ours["plain_values"])]
    for name, form, data in [
        ("numpy, U ** (1 / w)", by_powers, columns),
        ("numpy, exp(ln U / w)", by_logarithms, np.log(columns)),
    ]:
        start = time.perf_counter()
        values = [madogram(form(data, w), w) for w in points]
        rows.append((name, time.perf_counter() - start, values))

    print(f"The madogram takes {1e3 * seconds:.1f} ms on one thread.\n")
    print("| Beside | Time | Ours is faster by | Largest difference |\n|---|---|---|---|")
    for name, theirs, values in rows:
        gap = np.abs(np.array(values) - ours["values"]).max()
        print(f"| {name} | {theirs:.2f} s | {theirs / seconds:.0f} | {gap:.0e} |")
        if not gap <= 1e-12:
            sys.exit(f"{name} disagrees")
    dimension, count = columns.shape
    rate = count * len(points) * (dimension + OPERATIONS_BESIDE_COLUMNS) / seconds
    peak = ours["peak_operations"]
    print(f"\nTwo threads are {seconds / ours['seconds']['two_threads']:.2f} times as fast as one.")
    print(f"One core peaks at {2e-9 * peak:.0f} Gflop/s; the kernel reaches {rate / peak:.0%}.")


if __name__ == "__main__":
    main()
