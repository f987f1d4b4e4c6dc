"""Time whole commands on simulated tables. The argument is the `pickands` program."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RUNS = 3
TABLES = [
    ("fit", 100, 2),
    ("fit", 100, 3),
    ("fit", 228, 7),
    ("fit", 228, 92),
    ("fit", 100_000, 7),
    ("fit", 1_000_000, 7),
    ("pairs", 228, 92),
    ("pairs", 228, 1000),
]


def measure(command: list[str]) -> tuple[float, float]:
    """Seconds, and the peak memory in MiB."""
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"failed: {' '.join(command)}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def report(label: str, command: list[str]) -> None:
    runs = [measure(command)]
    if runs[0][0] < 20:
        runs += [measure(command) for _ in range(RUNS - 1)]
    seconds, memory = min(runs)
    print(f"| {label} | {seconds:.3f} s | {memory:.0f} MiB |", flush=True)


def main() -> None:
    program = sys.argv[1]
    print("| Command | Time | Memory |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "table.csv")
        for command, rows, columns in TABLES:
            model = ["--model", "logistic:alpha=0.6", "--dim", str(columns), "-n", str(rows)]
            with table.open("w") as out:
                subprocess.run([program, "simulate", *model], stdout=out, check=True)
            report(f"`{command}`, {rows:,} rows by {columns:,}", [program, command, str(table)])
    report("`study mise`", [program, "study", "mise"])


if __name__ == "__main__":
    main()
