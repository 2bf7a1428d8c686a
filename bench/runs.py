"""Runs a build of jitney, and reads what it measured."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Run:
    """What one run took: seconds for each request or query, seconds in all, and memory."""

    each: float
    wall: float
    peak_mb: float


@dataclass(frozen=True)
class Samples:
    """Makes inputs from the sample cities, each once."""

    shared: Path
    scratch: Path

    def day(self, kind: str) -> list[str]:
        """The flags that run a whole day of a city, or one of those that `make_day.py` writes."""
        data = self.shared / "data"
        cities = {"haikou": ("requests-40k", "vehicles-300"), "manhattan": ("requests", "vehicles-2000")}
        if kind in cities:
            requests, vehicles = (str(data / kind / f"{name}.csv") for name in cities[kind])
            return ["--network", str(data / kind / "network"), "--requests", requests, "--vehicles", vehicles]
        flags = self.scratch / f"{kind}.flags"
        if not flags.exists():
            command = [sys.executable, str(data / "make_day.py"), kind, str(self.scratch / kind)]
            flags.write_bytes(subprocess.check_output(command))
        return flags.read_text().split()

    def queries(self, city: str, count: int) -> list[str]:
        """The flags for random route queries."""
        network = str(self.shared / "data" / city / "network")
        path = self.scratch / f"queries-{city}-{count}.csv"
        if not path.exists():
            script = str(self.shared / "data" / "make_queries.py")
            path.write_bytes(subprocess.check_output([sys.executable, script, network, str(count), "1"]))
        return ["--network", network, "--queries", str(path)]


@dataclass(frozen=True)
class Build:
    """A release build, and a folder for its output. Every run has one thread."""

    program: Path
    scratch: Path

    def simulate(self, flags: Sequence[str]) -> Run:
        out = self.scratch / "run"
        wall, peak_mb = self.run(["simulate", *flags, "--out", str(out), "--no-report"])
        summary = json.loads((out / "summary.json").read_text())
        return Run(summary["dispatch_seconds"] / summary["requests"], wall, peak_mb)

    def route(self, flags: Sequence[str], count: int) -> Run:
        stats = self.scratch / "stats.json"
        wall, peak_mb = self.run(["route", *flags, "--stats", str(stats)])
        return Run(json.loads(stats.read_text())["query_seconds"] / count, wall, peak_mb)

    def run(self, arguments: Sequence[str]) -> tuple[float, float]:
        """The wall time and the peak memory."""
        command = [str(self.program), *arguments, "--threads", "1"]
        started = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - started
        if status != 0:
            raise subprocess.CalledProcessError(os.waitstatus_to_exitcode(status), command)
        # macOS counts bytes, and Linux kibibytes.
        return wall, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
