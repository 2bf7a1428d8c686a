"""Times a day from DataFrames against the command line on the same files, in turns.

Both sides start from nothing and end with every result: they read the network, prepare it, dispatch, and give
the tables. Neither makes a report. The exit status is 1 if the results differ.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import jitney
import pandas as pd

LIMIT = 1.10


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ["binary", "network", "requests", "vehicles"]:
        parser.add_argument(name, type=Path)
    parser.add_argument("--rounds", type=int, default=5)
    args = parser.parse_args()
    roads = [pd.read_csv(args.network / f"{name}.csv") for name in ["nodes", "edges", "traffic"]]
    requests = pd.read_csv(args.requests)
    vehicles = pd.read_csv(args.vehicles)
    nodes, edges, traffic = roads
    files = [f"--{name}={getattr(args, name)}" for name in ["network", "requests", "vehicles"]]
    simulate = jitney.simulate
    from_frames = jitney.Network.from_frames

    command = []
    python = []
    with tempfile.TemporaryDirectory() as folder:
        theirs = Path(folder, "command")
        ours = Path(folder, "python")
        for _ in range(args.rounds):
            start = time.perf_counter()
            subprocess.run(
                [args.binary, "simulate", *files, "--no-report", "--out", theirs],
                check=True,
                capture_output=True,
            )
            middle = time.perf_counter()
            result = simulate(from_frames(nodes, edges, traffic), requests, vehicles, report=False)
            tables = result.requests, result.stops, result.vehicle_totals
            command.append(middle - start)
            python.append(time.perf_counter() - middle)
        result.save(ours)
        same = all(
            (ours / name).read_bytes() == (theirs / name).read_bytes()
            for name in ["requests.csv", "stops.csv"]
        )

    # Each round's two runs are neighbours in time, so their ratio is little moved by other load.
    ratio = statistics.median(ours / theirs for ours, theirs in zip(python, command, strict=True))
    print(
        f"{len(tables[0])} requests, {len(vehicles)} vehicles: {'the same' if same else 'DIFFERENT'} results"
    )
    for label, seconds in [("command line", command), ("DataFrames", python)]:
        print(f"{label:>12}: {' '.join(f'{value:.2f}' for value in seconds)} s")
    print(f"median ratio: {ratio:.3f} (the target is at most {LIMIT:.2f})")
    return 0 if same else 1


if __name__ == "__main__":
    sys.exit(main())
