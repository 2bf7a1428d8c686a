"""Python gives what the command line gives."""

import json
import os
import pickle
import re
import subprocess
import sys
import warnings
from pathlib import Path

import jitney
import numpy as np
import pandas as pd
import pytest

TIMINGS = {"prepare_seconds", "dispatch_seconds", "response_us", "response_histogram", "peak_memory_bytes"}
FILE_NAMES = {"inputs", "notes", "settings", "warnings"}


def assert_same(result, out):
    summary = json.loads(Path(out, "summary.json").read_text())
    assert result.summary.keys() == summary.keys()
    assert summary["served"] > 0
    for key in summary.keys() - TIMINGS - FILE_NAMES:
        assert result.summary[key] == summary[key], key
    result.save("saved")
    for name in ["requests", "stops", "vehicle_totals", "service_by_hour"]:
        assert Path("saved", f"{name}.csv").read_bytes() == Path(out, f"{name}.csv").read_bytes()
        frame = getattr(result, name)
        written = pd.read_csv(Path(out, f"{name}.csv"), dtype=frame.dtypes.to_dict())
        pd.testing.assert_frame_equal(frame.fillna(np.nan), written, atol=1e-6, rtol=0)


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("", {}),
        ("--preset paper --dwell 10", {"dwell": 10, "preset": "paper"}),
        (
            "--max-wait 4m --rebalance --capacity 2",
            {"max_wait": pd.Timedelta("4min"), "rebalance": True, "capacity": 2},
        ),
        (
            "--pickup-window 2m --shared-dwell --max-ride-factor 1.2 --arrive-early 0 --cost-per-hour 40",
            {
                "pickup_window": 120,
                "shared_dwell": True,
                "max_ride_factor": 1.2,
                "arrive_early": 0,
                "cost_per_hour": 40,
            },
        ),
        ("--max-wait none --objective weighted", {"max_wait": None, "objective": "weighted"}),
        (
            "--from 07:00 --until 18:00 --sample 0.5 --seed 3",
            {"from_": "07:00", "until": 64800, "sample": 0.5, "seed": 3},
        ),
    ],
)
def test_frames_give_the_same_results(command, demo, flags, keywords):
    files = ["--requests", demo.inputs / "requests.csv", "--vehicles", demo.inputs / "vehicles.csv"]
    command("simulate", "--network", demo.inputs / "network", *files, "--out", "out", *flags.split())
    tables = [pd.read_csv(demo.inputs / "network" / f"{name}.csv") for name in ["nodes", "edges", "traffic"]]
    assert_same(
        jitney.simulate(jitney.Network.from_frames(*tables), demo.requests, demo.vehicles, **keywords), "out"
    )


def test_paths_and_a_placed_fleet_give_the_same_results(command, demo):
    network = demo.inputs / "network"
    requests = demo.inputs / "requests.csv"
    command(
        "simulate", "--network", network, "--requests", requests, "--fleet", 5, "--seed", 7, "--out", "out"
    )
    assert_same(jitney.simulate(network, str(requests), fleet=5, seed=7), "out")


def test_the_command_repeats_a_run_from_its_settings(command, demo):
    network = jitney.Network.load(demo.inputs / "network", time_zone="Europe/Vienna")
    keywords = {"fleet": 4, "seed": 2, "from_": "08:00", "columns": {"time": "time"}, "rebalance": True}
    result = jitney.simulate(network, demo.inputs / "requests.csv", **keywords)
    result.save("first")
    command("simulate", "--settings", "first/summary.json", "--out", "out")
    assert_same(result, "out")


def test_rules_are_the_flags_and_every_flag_has_a_keyword(command, demo):
    text = " ".join(command("simulate", "--help").stdout.split())
    for name, rule in jitney.rules().fillna("unset").iterrows():
        assert f"--{name.replace('_', '-')} " in text
        assert f"{rule.meaning} [default: {rule.default}" in text
    keywords = {
        *jitney._settings.SIMULATING,
        *jitney._network._READING,
        *jitney.simulate.__annotations__,
        *jitney.Network.load.__annotations__,
    }
    flags = {flag.replace("-", "_") for flag in re.findall(r"--([a-z][a-z-]+)", text)}
    assert flags - keywords == {"column", "from", "help", "no_report", "out", "settings"}


def test_bad_input_has_the_same_message(command, demo):
    Path("trips.csv").write_text("id,time,origin,destination\na,0,1,2\nb,soon,1,2\n")
    done = command(
        "simulate",
        "--network",
        demo.inputs / "network",
        "--requests",
        "trips.csv",
        "--fleet",
        1,
        "--out",
        "out",
        status=2,
    )
    with pytest.raises(jitney.InputError) as caught:
        jitney.simulate(demo.network, "trips.csv", fleet=1)
    error = caught.value
    assert done.stderr.splitlines()[-1] == f"error: {error}"
    assert (error.file, error.line, error.column, error.value) == ("trips.csv", 3, "time", "soon")


def test_the_package_brings_the_command():
    script = Path(sys.executable).parent / "jitney"
    assert subprocess.check_output([script, "--version"], text=True) == f"jitney {jitney.__version__}\n"
    assert subprocess.run([script, "simulate"], capture_output=True).returncode == 2
    probe = "import sys, jitney.__main__; print('pandas' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", probe], text=True) == "False\n"


@pytest.mark.skipif("SHARED" not in os.environ, reason="SHARED does not name the folder of real data")
@pytest.mark.parametrize("pattern", ["osm/monaco*", "fleetpy/example_network", "matsim/mielec/network*"])
def test_other_formats_route_as_on_the_command_line_also_after_pickling(command, pattern):
    path = min(Path(os.environ["SHARED"], "data").glob(pattern), key=lambda path: len(path.name))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", jitney.JitneyWarning)
        network = jitney.Network.load(path, rush_hour=True)
    ends = np.random.default_rng(1).choice(network.nodes["id"], (2, 100))
    queries = pd.DataFrame({"from": ends[0], "to": ends[1], "depart": np.arange(100) * 800})
    queries.to_csv("queries.csv", index=False)
    Path("answers.csv").write_text(
        command("route", "--network", path, "--rush-hour", "--queries", "queries.csv").stdout
    )
    arrivals = network.arrivals(*ends, queries["depart"])
    assert np.isfinite(arrivals).sum() > 50
    np.testing.assert_allclose(arrivals, pd.read_csv("answers.csv")["arrive"], atol=1e-6, rtol=0)
    np.testing.assert_array_equal(
        pickle.loads(pickle.dumps(network)).arrivals(*ends, queries["depart"]), arrivals
    )
