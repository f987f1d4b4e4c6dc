"""Time the reading of a long table against pandas, and measure the memory that one variable of a
netCDF grid takes. The argument is the `pickands` program."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

STATIONS, DAYS = 500, 20_000
RUNS = 3

# Each job is a process of its own, since a child's peak memory starts from its parent's.
WRITE_TABLE = f"""
import sys, numpy as np, pandas as pd, pyarrow as pa, pyarrow.csv
random = np.random.default_rng(1)
rows = np.arange({STATIONS * DAYS})
rows = random.permutation(rows) if sys.argv[2] == "shuffled" else rows
columns = {{
    "station": pa.array([f"ST{{number:05}}" for number in range({STATIONS})]).take(rows // {DAYS}),
    "date": pa.array(pd.date_range("1960-01-01", periods={DAYS}).date).take(rows % {DAYS}),
    "value": np.round(random.gamma(0.5, 8.0, len(rows)), 1),
}}
pa.csv.write_csv(pa.table(columns), sys.argv[1], pa.csv.WriteOptions(quoting_style="none"))
"""
PANDAS = """
import sys, pandas as pd
long = pd.read_csv(sys.argv[1], parse_dates=["date"])
long.pivot(index="date", columns="station", values="value")
"""
WRITE_GRID = """
import sys, netCDF4, numpy as np
with netCDF4.Dataset(sys.argv[1], "w", format=sys.argv[2]) as file:
    for name, size in (("time", 3650), ("lat", 20), ("lon", 25)):
        file.createDimension(name, size)
        file.createVariable(name, "f8", (name,))[:] = np.arange(size)
    file["time"].units = "days since 2000-01-01"
    values = np.random.default_rng(1).random((3650, 20, 25))
    for number in range(int(sys.argv[3])):
        file.createVariable(f"v{number}", "f8", ("time", "lat", "lon"))[:] = values
"""


def measure(command: list[str]) -> tuple[float, float]:
    """Seconds of CPU time, and the peak memory in MiB."""
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"failed: {' '.join(command)}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> None:
    program, python = sys.argv[1], [sys.executable, "-c"]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "data")
        # Blocks of rows add next to nothing to the reading.
        ours = [program, "maxima", str(path), "--block", "1000"]
        print(
            "| Rows | pickands | pandas | Ratio of time | Ratio of memory |\n|---|---|---|---|---|"
        )
        for order in ("by station", "shuffled"):
            subprocess.run([*python, WRITE_TABLE, str(path), order], check=True)
            runs = [(measure(ours), measure([*python, PANDAS, str(path)])) for _ in range(RUNS)]
            own, peer = (min(side) for side in zip(*runs, strict=True))
            cells = [f"{seconds:.1f} s, {memory:.0f} MiB" for seconds, memory in (own, peer)]
            ratios = f"{own[0] / peer[0]:.2f} | {own[1] / peer[1]:.2f}"
            print(f"| {order} | {' | '.join(cells)} | {ratios} |", flush=True)
        print("\n| Format | Variables | File | Memory for one variable |\n|---|---|---|---|")
        for form in ("NETCDF3_64BIT_OFFSET", "NETCDF4"):
            for variables in ("1", "40"):
                subprocess.run([*python, WRITE_GRID, str(path), form, variables], check=True)
                _, memory = measure([*ours, "--value", "v0"])
                size = path.stat().st_size / 2**20
                print(f"| {form} | {variables} | {size:.0f} MiB | {memory:.0f} MiB |")


if __name__ == "__main__":
    main()
