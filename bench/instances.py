"""Plans the public benchmark instances on one thread, and prints how near they come to the best known plans.

Every solution goes through the checker that comes with the instances.
"""

import argparse
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from runs import Build

ROOT = Path(__file__).resolve().parent.parent
# The seconds for each instance, and whether the number of vehicles ranks first.
SETS = {
    "li-lim-100": (5, True),
    "cordeau-2006": (5, False),
    "sartori-n100": (10, True),
    "li-lim-200": (30, True),
    "cordeau-laporte-2003": (60, False),
}


def gap(build: Build, instance: Path, seconds: int, counts_vehicles: bool) -> float | None:
    """By how many percent the plan costs more than the best known, unless it needs more vehicles."""
    out = build.scratch / "solved"
    build.run(["plan", "--instance", str(instance), "--time-limit", str(seconds), "--out", str(out)])
    script = instance.parent.parent / "check.py"
    checker = [sys.executable, str(script), str(instance), str(out / "solution.txt")]
    said = subprocess.run(checker, capture_output=True, text=True, check=False).stdout
    print(instance.stem, said.strip(), file=sys.stderr)
    if not said.startswith("OK"):
        return None
    vehicles, cost, best_vehicles, best_cost = map(float, re.findall(r"[\d.]+", said))
    return None if counts_vehicles and vehicles > best_vehicles else 100 * (cost / best_cost - 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared", help="holds data/")
    parser.add_argument("--jitney", type=Path, default=ROOT / "target" / "release" / "jitney")
    parser.add_argument("--only", nargs="+", choices=list(SETS), default=list(SETS))
    parser.add_argument("--every", type=int, default=1, help="takes one instance in so many")
    args = parser.parse_args()

    print("| Set | Seconds | At the best known number of vehicles | Mean gap on those |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        build = Build(args.jitney.resolve(), Path(folder))
        for name in args.only:
            seconds, counts_vehicles = SETS[name]
            instances = sorted((args.shared / "data" / "benchmarks" / name).glob("*.txt"))[:: args.every]
            gaps = [gap(build, instance, seconds, counts_vehicles) for instance in instances]
            reached = [own for own in gaps if own is not None]
            mean = f"{statistics.mean(reached):.2f}%" if reached else ""
            print(f"| {name} | {seconds} | {len(reached)} of {len(gaps)} | {mean} |", flush=True)


if __name__ == "__main__":
    main()
