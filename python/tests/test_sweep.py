import os
import signal
import threading
from pathlib import Path

import jitney
import pandas as pd
import pytest
from jitney._sweep.study import Study


@pytest.fixture
def made(monkeypatch):
    """The settings of the runs that were really made."""
    made = []
    run = Study.run
    monkeypatch.setattr(
        Study, "run", lambda study, settings, tick: made.append(settings) or run(study, settings, tick)
    )
    return made


def test_a_row_is_a_simulation(demo, capsys):
    grid = {"fleet": [2, 6], "max_wait": ["3m", "10m"], "seed": range(2)}
    table = jitney.sweep(demo.network, demo.requests, grid=grid, dwell=10)
    assert "8/8" in capsys.readouterr().err
    assert table.loc[5, ["fleet", "max_wait", "seed"]].tolist() == [6, "3m", 1]
    assert table["error"].isna().all()
    for row in table.itertuples():
        rules = {"fleet": row.fleet, "max_wait": row.max_wait, "seed": row.seed, "dwell": 10}
        summary = jitney.simulate(demo.network, demo.requests, **rules).summary
        assert (row.served, row.wait_s_p90) == (summary["served"], summary["wait_s"]["p90"])
        assert row.rejected_no_vehicle == summary["rejected_by_reason"]["no-vehicle"]


def test_kept_runs_are_used_until_their_inputs_change(demo, street_frames, made):
    def runs_made(network=demo.network, requests=demo.requests, **grid):
        made.clear()
        jitney.sweep(network, requests, grid={"fleet": 2, **grid}, progress=False)
        return len(made)

    assert runs_made(max_wait=["5m", 300]) == 1
    assert runs_made(max_wait=[300.0, "6m"]) == 1
    assert runs_made(jitney.Network.load(demo.inputs / "network"), max_wait=["5m", "6m"]) == 0
    min(Path("jitney-runs").iterdir()).write_text('{"serv')
    assert runs_made(max_wait=["5m", "6m"]) == 1
    assert runs_made(requests=demo.requests[1:], max_wait="5m") == 1

    nodes, edges, traffic = street_frames
    Path("trips.csv").write_text("time,origin,destination\n0,1,2\n")
    assert runs_made(jitney.Network.from_frames(nodes, edges, traffic), "trips.csv") == 1
    assert runs_made(jitney.Network.from_frames(nodes.assign(y=1), edges, traffic), "trips.csv") == 1
    Path("trips.csv").write_text("time,origin,destination\n0,1,3\n")
    assert runs_made(jitney.Network.from_frames(nodes, edges, traffic), "trips.csv") == 1


def test_each_release_makes_its_own_runs_and_leaves_the_others(demo, made, monkeypatch):
    for version in ["1.0.0", "2.0.0", "1.0.0"]:
        monkeypatch.setattr("jitney._native.VERSION", version)
        jitney.sweep(demo.network, demo.requests, grid={"fleet": 2}, progress=False)
    assert len(made) == 2


def test_every_reason_has_a_column_whether_or_not_it_occurs(street):
    trips = pd.DataFrame({"time": 0, "origin": [1, 1, 1], "destination": [2, 3, 9]})
    row = jitney.sweep(street, trips, grid={"fleet": 1}, progress=False).iloc[0]
    assert (row["rejected_unreachable"], row["rejected_no_vehicle"]) == (1, 0)
    assert row.filter(like="rejected_").sum() == row["rejected"]


def test_an_interrupted_sweep_stops_its_runs_and_resumes(demo, made):
    requests = demo.requests.drop(columns="id").sample(3000, replace=True, random_state=1).assign(time=0)
    quick = {"fleet": [1, 2], "sample": 20}
    endless = {"fleet": 500, "algorithm": "cubic", "prune": False, "max_wait": "none", "detour_slack": "none"}

    def interrupt():
        while len(list(Path().glob("jitney-runs/*.json"))) < 2:
            threading.Event().wait(0.02)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        jitney.sweep(demo.network, requests, grid=[quick, endless], workers=1)
    for thread in threading.enumerate():
        if thread.name.startswith("jitney"):
            thread.join()
    made.clear()
    assert len(jitney.sweep(demo.network, requests, grid={**quick, "fleet": [1, 2, 3]})) == 3
    assert [settings["fleet"] for settings in made] == [3]


def test_a_failed_run_costs_no_other_and_is_not_kept(demo):
    with pytest.warns(jitney.JitneyWarning, match="3 of 4 runs failed"):
        table = jitney.sweep(demo.network, demo.requests, grid={"fleet": [0, 3], "dwell": ["long", 5]})
    assert table["served"].notna().tolist() == [False, False, False, True]
    assert table["error"][1].startswith("InputError: --fleet is 0")
    assert table["error"][2].startswith('InputError: dwell is "long"')
    assert len(list(Path("jitney-runs").iterdir())) == 1


def test_messages_name_the_file_as_it_was_given(street):
    Path("trips.csv").write_text("time,origin,destination\nsoon,1,2\n")
    with pytest.warns(jitney.JitneyWarning, match="InputError: trips.csv, line 2"):
        jitney.sweep(street, "trips.csv", grid={"fleet": 1}, store=None)
    assert not Path("jitney-runs").exists()


@pytest.mark.parametrize(
    ("grid", "message"),
    [({"flet": [1]}, "Did you mean fleet"), ({"fleet": []}, "no points"), ({"seed": [1]}, "either vehicles")],
)
def test_bad_grids(demo, grid, message):
    with pytest.raises(jitney.InputError, match=message):
        jitney.sweep(demo.network, demo.requests, grid=grid)


def test_the_smallest_fleet(demo):
    found = jitney.smallest_fleet(demo.network, demo.requests, 0.8, seeds=[1, 2], max_wait="8m")
    grid = {"fleet": [found.fleet - 1, found.fleet], "seed": [1, 2]}
    table = jitney.sweep(demo.network, demo.requests, grid=grid, max_wait="8m", store=None)
    short, enough = table.groupby("fleet")["served"].mean() / len(demo.requests)
    assert short < 0.8 <= enough == pytest.approx(found.served_share)
    assert isinstance(found.runs, pd.DataFrame)
    assert {found.fleet - 1, found.fleet} <= set(found.runs["fleet"])
    with pytest.raises(
        jitney.InputError, match=r"a fleet of 2 serves .* short of 99\.00% \(rejected: \d+ no-vehicle"
    ):
        jitney.smallest_fleet(demo.network, demo.requests, 0.99, largest=2)


def test_it_finds_the_fleet_that_the_command_finds(command, demo):
    files = ["--network", demo.inputs / "network", "--requests", demo.inputs / "requests.csv"]
    command("size", *files, "--target", "70%", "--seeds", 2, "--preset", "default", "--out", "out")
    jitney.smallest_fleet(demo.network, demo.requests, 0.7, seeds=range(2), progress=False).save("saved")
    assert Path("saved/sizes.csv").read_text() == Path("out/sizes.csv").read_text()


def test_a_share_that_no_fleet_can_reach_is_refused_after_one_run(street, made):
    trips = pd.DataFrame({"time": 0, "origin": [1, 1, 1], "destination": [2, 3, 9]})
    with pytest.raises(jitney.InputError, match=r"at most 66\.67%.*1 unreachable"):
        jitney.smallest_fleet(street, trips, 0.9)
    assert len(made) == 1
