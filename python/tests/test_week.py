"""Traffic that differs between the days of the week."""

import datetime as dt
import pickle

import jitney
import pandas as pd
import pytest

FRIDAY = dt.datetime(2025, 6, 6, 8)
SUNDAY = dt.datetime(2025, 6, 8, 8)


@pytest.fixture
def road() -> jitney.Network:
    """One road that takes 500 s on working days and 100 s on the others, after a trip through pickle."""
    nodes = pd.DataFrame({"id": ["a", "b"], "x": [0, 1000], "y": 0})
    edges = pd.DataFrame({"from": ["a", "b"], "to": ["b", "a"], "length_m": 1000, "travel_time_s": 100})
    traffic = pd.DataFrame(
        [{"from": "a", "to": "b", "time": "08:00", "travel_time_s": 500, "days": "mon-fri"}]
    )
    with pytest.warns(UserWarning, match="FIFO"):
        copy: jitney.Network = pickle.loads(pickle.dumps(jitney.Network.from_frames(nodes, edges, traffic)))
    return copy


def test_queries_take_the_traffic_of_their_dates(road: jitney.Network) -> None:
    assert list(road.travel_times("a", "b", [FRIDAY, SUNDAY])) == [500, 100]
    assert road.path("a", "b", SUNDAY)["arrival"].iloc[-1] == 28_900
    assert list(road.profile("a", "b", SUNDAY, SUNDAY.replace(hour=9))["travel_time_s"]) == [100, 100]
    with pytest.raises(jitney.InputError, match="no dates"):
        road.path("a", "b", 0)


def test_a_run_and_a_dispatcher_count_from_their_first_day(road: jitney.Network) -> None:
    requests = pd.DataFrame({"time": ["08:00"], "origin": "a", "destination": "b"})
    for day, seconds in [(FRIDAY, 500), (SUNDAY, 100)]:
        run = jitney.simulate(road, requests, fleet=1, dwell=0, first_day=day.date())
        assert list(run.requests["ride_s"]) == [seconds]

        dispatcher = jitney.Dispatcher(road, dwell=0, first_day=day.date())
        dispatcher.add_vehicle("van", "a")
        dispatcher.advance(day)
        assert dispatcher.quote(jitney.Request("r", "a", "b")).dropoff_time == 28_800 + seconds
