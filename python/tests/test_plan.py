import pickle
from pathlib import Path

import jitney
import pandas as pd
import pytest


def test_it_plans_what_the_command_does(command, demo):
    files = ["--network", demo.inputs / "network", "--requests", demo.inputs / "requests.csv"]
    command("plan", *files, "--fleet", 3, "--sample", 40, "--iterations", 50, "--seed", 2, "--out", "out")
    result = jitney.plan(demo.network, demo.requests, fleet=3, sample=40, iterations=50, seed=2, title="out")
    result.save("saved")
    assert result.summary["served"] > 0
    assert Path("saved/stops.csv").read_text() == Path("out/stops.csv").read_text()
    assert result.run_sheets("sheets.html").read_bytes() == Path("out/run_sheets.html").read_bytes()


def test_a_time_limit_ends_the_search_and_bad_ones_are_refused(street):
    trips = pd.DataFrame({"time": [0, 0], "origin": [1, 1], "destination": [3, 9]})
    result = jitney.plan(street, trips, fleet=1, time_limit=0.2)
    assert result.requests["reason"].fillna("served").tolist() == ["served", "unreachable"]
    for search in [{"time_limit": 0}, {"time_limit": "none"}, {"time_limit": 1, "iterations": 1}]:
        with pytest.raises(jitney.InputError, match=r"time[ _]limit"):
            jitney.plan(street, trips, fleet=1, **search)


def test_it_plans_the_instance_that_the_command_does(command):
    # In the format of Li and Lim: the depot at 0, a pickup at 3 and its drop-off at 7.
    Path("line.txt").write_text("2 10 1\n0 0 0 0 0 99 0 0 0\n1 3 0 1 0 99 0 0 2\n2 7 0 -1 0 99 0 1 0\n")
    command("plan", "--instance", "line.txt", "--iterations", 5, "--out", "out")
    plan = pickle.loads(pickle.dumps(jitney.plan_instance("line.txt", iterations=5)))
    assert (plan.routes, plan.cost, plan.summary["format"]) == ([[1, 2]], 14, "li-lim")
    plan.save("saved")
    assert Path("saved/solution.txt").read_text() == Path("out/solution.txt").read_text()
    command("plan", "--settings", "saved/summary.json", "--out", "again")
    Path("line.txt").write_text("a list of trips\n")
    with pytest.raises(jitney.InputError, match="no benchmark instance"):
        jitney.plan_instance("line.txt", iterations=5)
