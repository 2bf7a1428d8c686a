import math
import os
import signal
import threading
from pathlib import Path

import jitney
import pandas as pd
import pytest

TRIP = pd.DataFrame({"id": ["<b>"], "time": [0], "origin": [2], "destination": [4]})
VAN = pd.DataFrame({"id": ["van"], "node": [2], "capacity": [4]})


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"max_wiat": 1}, "Did you mean max_wait"),
        ({"max_wait": "soon"}, 'max-wait is "soon", but must be a duration'),
        ({"max_wait": math.nan}, "must be a duration"),
        ({"divert": "always"}, "next-node or never"),
        ({"preset": "best"}, "default, recommended or paper"),
        ({"seed": -1}, "whole number"),
        ({"capacity": 0}, "whole number from 1"),
        ({"threads": 0}, "from 1 to 1024"),
        ({"fleet": 3}, "either vehicles or a fleet size"),
        ({"explain": "nobody"}, "no request"),
        ({"incidents": "absent.csv"}, "absent.csv: there is no such file"),
    ],
)
def test_bad_settings(street, keywords, message):
    with pytest.raises(jitney.InputError, match=message):
        jitney.simulate(street, TRIP, VAN, **keywords)


def test_a_table_of_another_type(street):
    with pytest.raises(TypeError, match="requests must be a path or a pandas DataFrame, not list"):
        jitney.simulate(street, [1], VAN)


@pytest.mark.parametrize("rules", [{}, {"preset": "paper"}, {"max_wait": math.inf, "prune": False}])
def test_the_rules_of_a_summary_read_back(street, rules):
    shown = jitney.simulate(street, TRIP, VAN, **rules).summary["rules"]
    assert jitney.simulate(street, TRIP, VAN, **shown).summary["rules"] == shown


def test_incidents_tracks_and_explanations(street):
    slow = pd.DataFrame({"from": [3], "to": [4], "start": [0], "end": [900], "travel_time_s": [200]})
    result = jitney.simulate(street, TRIP, VAN, incidents=slow, tracks=True, explain="<b>")
    assert result.tracks[["node", "arrival"]].to_numpy().tolist() == [["2", 0], ["3", 90], ["4", 290]]
    assert result.explanations[["vehicle", "verdict"]].to_numpy().tolist() == [["van", "chosen"]]
    with pytest.raises(jitney.InputError, match="tracks=True"):
        _ = jitney.simulate(street, TRIP, VAN).tracks


def test_the_report_replaces_a_page_but_never_an_input(street):
    TRIP.to_csv("trips.csv", index=False)
    result = jitney.simulate(street, "trips.csv", VAN, title="A short street")
    for _ in range(2):
        assert "A short street" in result.report("pages/day.html").read_text(encoding="utf-8")
    assert [path.name for path in Path("pages").iterdir()] == ["day.html"]
    with pytest.raises(jitney.InputError, match="input of the run"):
        result.report("trips.csv")
    with pytest.raises(jitney.FileError, match="could not be written"):
        result.report("trips.csv/day.html")
    assert pd.read_csv("trips.csv").equals(TRIP)


def test_a_result_displays_its_figures_and_users_text_stays_text(street):
    with pytest.warns(jitney.JitneyWarning, match="on board"):
        result = jitney.simulate(street, TRIP.assign(cancel_time=60), VAN)
    assert "Served     1 (100.0%)" in repr(result)
    assert "&lt;b&gt;" in result._repr_html_()
    assert "<b>" not in result._repr_html_()


def test_progress_ends_at_the_total(street, capsys):
    jitney.simulate(street, TRIP, VAN, progress=True)
    assert "1/1" in capsys.readouterr().err


def test_a_long_run_lets_other_threads_run_and_answers_ctrl_c(demo):
    # With these rules it would take days. The signal comes from a thread that needs the GIL.
    requests = demo.requests.drop(columns="id").sample(5000, replace=True, random_state=1).assign(time=0)
    rules = {"algorithm": "cubic", "prune": False, "max_wait": None, "detour_slack": None}
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        jitney.simulate(demo.network, requests, fleet=500, **rules)
    assert jitney.simulate(demo.network, demo.requests[:5], fleet=5).summary["requests"] == 5
