"""Sweeps on a scheduler with two worker processes."""

import json
import os
import shutil
import signal
from pathlib import Path

import jitney
import pandas as pd
import pytest
from distributed import Client, LocalCluster, WorkerPlugin

GRID = {"fleet": [2, 4, 8], "max_wait": ["4m", "10m"], "seed": [1, 2]}


@pytest.fixture(scope="module")
def client():
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        dashboard_address=None,
        # Dask serves its health checks over HTTP even with no dashboard.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )
    with cluster, Client(cluster) as client:
        yield client


@pytest.fixture(scope="module")
def local(demo):
    return jitney.sweep(demo.network, demo.requests, grid=GRID, store=None)


def assert_same(table, local):
    pd.testing.assert_frame_equal(
        *(t.drop(columns="dispatch_seconds") for t in [table, local]), check_exact=True
    )


def test_it_equals_the_local_one_with_no_shared_disk_and_one_preparation_a_worker(client, demo, local):
    # The workers have another working directory, so these paths mean nothing to them.
    shutil.copytree(demo.inputs, "inputs")
    assert not any(client.run(os.path.exists, "inputs").values())
    assert_same(jitney.sweep("inputs/network", "inputs/requests.csv", grid=GRID, client=client), local)
    preparations = [json.loads(file.read_text())["prepare_seconds"] for file in Path("jitney-runs").iterdir()]
    assert len(preparations) == 12
    assert len(set(preparations)) <= 2
    plugins = client.run(lambda dask_worker: list(dask_worker.plugins))
    assert not [name for names in plugins.values() for name in names if name.startswith("jitney")]


def test_it_equals_the_local_one_when_a_worker_is_killed(client, demo, local, tmp_path):
    class DieOnce(WorkerPlugin):
        """Kills the first worker that starts a second run."""

        started = 0

        def transition(self, key, start, finish, **_):
            self.started += finish == "executing"
            if self.started == 2:
                try:
                    with (tmp_path / "killed").open("x") as file:
                        file.write(str(os.getpid()))
                except FileExistsError:
                    return
                os.kill(os.getpid(), signal.SIGKILL)

    before = set(client.run(os.getpid).values())
    client.register_plugin(DieOnce(), name="die-once")
    assert_same(jitney.sweep(demo.network, demo.requests, grid=GRID, client=client, store=None), local)
    client.wait_for_workers(2)
    client.unregister_worker_plugin("die-once")
    assert before - set(client.run(os.getpid).values()) == {int(Path("killed").read_text())}


def test_a_failed_run_costs_no_other(client, demo):
    with pytest.warns(jitney.JitneyWarning, match="1 of 2 runs failed.*--fleet is 0"):
        table = jitney.sweep(demo.network, demo.requests, grid={"fleet": [0, 3]}, client=client)
    assert table["served"].notna().tolist() == [False, True]


def test_the_smallest_fleet_is_the_local_one(client, demo):
    here, there = (
        jitney.smallest_fleet(demo.network, demo.requests, 0.5, client=c, store=None) for c in [None, client]
    )
    assert here.fleet == there.fleet
    assert_same(there.runs, here.runs)


def test_a_policy_runs_on_the_workers_and_its_traceback_comes_back(client, demo):
    def earliest(dispatcher, request):
        if quotes := dispatcher.quotes(request, 3):
            dispatcher.book(min(quotes, key=lambda quote: quote.pickup_time))

    class Broken(jitney.Policy):
        interval = "1h"

        def on_interval(self, dispatcher):
            return 1 / 0

    grid = {"fleet": 6, "policy": [earliest, Broken()]}
    with pytest.warns(jitney.JitneyWarning, match="(?s)ZeroDivisionError.*in on_interval"):
        table = jitney.sweep(demo.network, demo.requests, grid=grid, client=client)
    here = jitney.simulate(demo.network, demo.requests, fleet=6, policy=earliest)
    assert table.loc[0, "wait_s_mean"] == here.summary["wait_s"]["mean"]
