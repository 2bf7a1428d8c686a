import os
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import jitney
import pandas as pd
import pytest


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def command():
    """Runs the binary that `JITNEY` names, or else the command that came with the package."""
    program = os.environ.get("JITNEY") or Path(sys.executable).parent / "jitney"

    def run(*args, status=0):
        done = subprocess.run([program, *map(str, args)], capture_output=True, text=True)
        assert done.returncode == status, done.stderr
        return done

    return run


@pytest.fixture(scope="session")
def demo(command, tmp_path_factory):
    out = tmp_path_factory.mktemp("demo")
    command("demo", "--trips", 300, "--fleet", 6, "--out", out)
    inputs = out / "inputs"
    return SimpleNamespace(
        inputs=inputs,
        network=jitney.Network.load(inputs / "network"),
        requests=pd.read_csv(inputs / "requests.csv"),
        vehicles=pd.read_csv(inputs / "vehicles.csv"),
    )


@pytest.fixture
def street_frames():
    """Nodes 1 to 5 in a row, a minute apart both ways, and node 9 alone. From 1 to 2 takes 180 s at 08:00."""
    nodes = pd.DataFrame({"id": [1, 2, 3, 4, 5, 9], "x": [500.0 * n for n in [1, 2, 3, 4, 5, 9]], "y": 0.0})
    edges = pd.DataFrame({"from": [1, 2, 3, 4, 2, 3, 4, 5], "to": [2, 3, 4, 5, 1, 2, 3, 4]})
    traffic = pd.DataFrame(
        {"from": 1, "to": 2, "time": [25200, 28800, 32400], "travel_time_s": [60, 180, 60]}
    )
    return nodes, edges.assign(length_m=500.0, travel_time_s=60.0), traffic


@pytest.fixture
def street(street_frames):
    return jitney.Network.from_frames(*street_frames, time_zone="America/New_York")


@pytest.fixture(autouse=True, scope="session")
def ctrl_c():
    """A process that is started in the background ignores Ctrl-C, and some tests send it."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
