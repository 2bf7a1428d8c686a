"""Runs jitney and the referee, and reads what they measured."""

import json
import os
import re
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Day:
    """The inputs of one simulated day."""

    network: Path
    requests: Path
    vehicles: Path


@dataclass(frozen=True)
class Run:
    """What one simulation took. Times are in seconds."""

    per_request: float
    p99: float
    dispatch: float
    prepare: float
    files: float
    peak_mb: float


@dataclass(frozen=True)
class Tools:
    """Where the programs are, and a folder for their output."""

    jitney: Path
    shared: Path
    scratch: Path

    def queries(self, network: Path, count: int) -> Path:
        """A file of random route queries."""
        path = self.scratch / f"queries-{network.parent.name}-{count}.csv"
        if not path.exists():
            script = self.shared / "data" / "make_queries.py"
            path.write_bytes(subprocess.check_output([sys.executable, script, network, str(count), "1"]))
        return path

    def route(self, network: Path, count: int, threads: int) -> tuple[float, float]:
        """The preparation time, and the time for each query. The answers stay in the scratch folder."""
        stats = self.scratch / "stats.json"
        flags = ["--network", str(network), "--queries", str(self.queries(network, count))]
        command = [str(self.jitney), "route", *flags, "--threads", str(threads), "--stats", str(stats)]
        (self.scratch / "answers.csv").write_bytes(
            subprocess.check_output(command, stderr=subprocess.DEVNULL)
        )
        measured = json.loads(stats.read_text())
        return measured["prepare_seconds"], measured["query_seconds"] / count

    def yardstick(self, network: Path) -> tuple[float, float]:
        """Y, and jitney's time for the same queries, whose answers the referee checks on the way."""
        _, query = self.route(network, 1000, 1)
        referee = self.shared / "referee" / "referee"
        command = [
            str(referee),
            "route",
            "--network",
            str(network),
            "--queries",
            str(self.scratch / "answers.csv"),
        ]
        said = subprocess.check_output(command, text=True)
        return float(re.findall(r"per query: ([\d.]+)", said)[0]) / 1e6, query

    def simulate(self, day: Day, *flags: str) -> Run:
        """Simulates a day on one thread, with all its usual outputs."""
        out = self.scratch / "run"
        inputs = [
            "--network",
            str(day.network),
            "--requests",
            str(day.requests),
            "--vehicles",
            str(day.vehicles),
        ]
        command = [str(self.jitney), "simulate", *inputs, "--out", str(out), "--threads", "1", *flags]
        started = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - started
        if status != 0:
            raise subprocess.CalledProcessError(os.waitstatus_to_exitcode(status), command)
        summary = json.loads((out / "summary.json").read_text())
        dispatch, prepare = summary["dispatch_seconds"], summary["prepare_seconds"]
        return Run(
            per_request=dispatch / summary["requests"],
            p99=summary["response_us"]["p99"] / 1e6,
            dispatch=dispatch,
            prepare=prepare,
            files=wall - dispatch - prepare,
            # macOS counts bytes, and Linux kibibytes.
            peak_mb=usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6,
        )
