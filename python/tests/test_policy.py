"""A policy's calls on a dispatcher, and the simulation that lends it one."""

import copy
import math
import traceback
from pathlib import Path

import jitney
import pandas as pd
import pytest
from jitney import Request

ANN = Request("ann", 3, 5)
VANS = pd.DataFrame({"id": ["near", "far"], "node": [2, 5], "capacity": 4})
TRIPS = pd.DataFrame({"id": ["ann"], "time": ["00:00:10"], "origin": [3], "destination": [5]})
TABLES = ["requests", "stops", "vehicle_totals", "breaks", "service_by_hour", "tracks"]


def dispatch(dispatcher, request):
    dispatcher.dispatch(request)


@pytest.fixture
def dispatcher(street):
    dispatcher = jitney.Dispatcher(street, max_wait=150, freeze=0)
    dispatcher.add_vehicles(VANS)
    return dispatcher


def assert_same_tables(one, other):
    for name in TABLES:
        pd.testing.assert_frame_equal(getattr(one, name), getattr(other, name), check_exact=True, obj=name)


@pytest.mark.parametrize(
    "rules", [{}, {"preset": "recommended", "sample": 60}, {"stops": "any", "sample": 30}]
)
def test_a_policy_that_only_dispatches_gives_what_simulate_does(demo, rules):
    requests = demo.requests.copy()
    requests.loc[::7, "cancel_time"] = requests["time"] + 60
    requests.loc[::11, "no_show"] = 1
    requests.loc[::13, "earliest_pickup"] = requests["time"] + 900.1
    requests.loc[::17, "boarding_time"] = 45
    requests.loc[::19, "wheelchairs"] = 1
    requests.loc[5::23, "origin"] = -1
    roads = demo.network.edges[::9][["from", "to"]]
    day = {
        "vehicles": demo.vehicles.assign(wheelchairs=1),
        "incidents": roads.assign(start="08:00", end="10:00", travel_time_s=400),
        "fleet_changes": pd.DataFrame(
            {"time": ["12:00"], "vehicle": demo.vehicles["id"][0], "event": "leave"}
        ),
        "tracks": True,
        **rules,
    }
    with pytest.warns(jitney.JitneyWarning):
        built_in, own = (jitney.simulate(demo.network, requests, policy=p, **day) for p in [None, dispatch])
    assert built_in.summary["served"] > 10
    assert_same_tables(own, built_in)


def test_a_result_is_that_of_simulate_and_leaves_the_dispatcher_alone(demo):
    dispatcher = jitney.Dispatcher(demo.network, cost_per_hour=40)
    dispatcher.add_vehicles(demo.vehicles)
    assert dispatcher.result().summary["requests"] == 0
    requests = demo.requests[["id", "time", "origin", "destination", "passengers"]]
    requests = requests.sort_values("time", kind="stable").astype({"origin": object})
    requests.loc[requests.index[3], "origin"] = "nowhere"
    for row in requests.itertuples():
        dispatcher.advance(row.time)
        dispatcher.dispatch(Request(row.id, row.origin, row.destination, row.passengers))
    before = dispatcher.fleet()
    own = dispatcher.result(tracks=True, title="Mine")
    with pytest.warns(jitney.JitneyWarning, match="nowhere"):
        simulated = jitney.simulate(demo.network, requests, demo.vehicles, tracks=True, cost_per_hour=40)
    assert_same_tables(own, simulated)
    assert own.summary["cost"] == simulated.summary["cost"] > 0
    assert "Mine" in own.report("day.html").read_text()
    assert dispatcher.fleet().equals(before)
    with pytest.raises(jitney.InputError, match="record=True"):
        jitney.Dispatcher(demo.network, record=False).result()


def test_an_invalid_request_counts_in_the_hour_in_which_it_was_made(dispatcher):
    dispatcher.advance("02:30")
    assert dispatcher.dispatch(Request("never", 1, 2, earliest_pickup=1e300)).reason == "invalid"
    assert dispatcher.result().service_by_hour[["hour", "rejected"]].to_numpy().tolist() == [[2, 1]]


def test_the_fleet_shows_a_repositioned_and_a_busy_vehicle(dispatcher):
    assert not dispatcher.reposition("far", 9)
    assert dispatcher.reposition("far", jitney.XY(510, 0))
    dispatcher.dispatch(ANN)
    assert not dispatcher.reposition("near", 1)
    dispatcher.advance(100)
    columns = ["vehicle", "node", "x", "ready", "passengers", "stops", "idle", "free_node", "free_time"]
    assert dispatcher.fleet()[columns].to_numpy().tolist() == [
        ["near", "4", 2000, 150, 1, 1, False, "5", 240],
        ["far", "3", 1500, 120, 0, 0, True, "3", 120],
    ]
    assert dispatcher.fleet_arrays()["heading"].tolist() == [None, "1"]
    assert dispatcher.result().summary["distance_m"] == {"total": 3500, "empty": 2500, "repositioning": 2000}


def test_quotes_for_given_vehicles_and_as_a_matrix(dispatcher):
    assert dispatcher.quote(ANN, vehicles=["far"]).cost == 300
    assert dispatcher.quote(ANN, vehicles=[]).reason == "no-vehicle"
    requests = [ANN, Request("bob", 1, 2), Request("lost", 1, 9)]
    offers = dispatcher.quote_matrix(requests, vehicles=["far", "near"])
    assert (offers.requests, offers.vehicles) == (["ann", "bob", "lost"], ["far", "near"])
    assert offers.pickup_time.tolist() == [[120, 60], [math.inf, 60], [math.inf, math.inf]]
    assert dispatcher.quote_matrix([ANN], count=1).cost.tolist() == [[240, math.inf]]
    assert dispatcher.quote_matrix([]).cost.shape == (0, 2)
    with pytest.raises(jitney.UnknownIdError, match="bus"):
        dispatcher.quote_matrix([ANN], vehicles=["bus"])
    with pytest.raises(jitney.InputError, match="list of ids"):
        dispatcher.quotes(ANN, 1, vehicles="far")


def test_a_booking_is_moved_pinned_and_improved(dispatcher):
    dispatcher.dispatch(ANN)
    assert dispatcher.reassign("ann", "far")
    dispatcher.pin("ann")
    assert dispatcher.improve(["ann"] * 3) == 0
    dispatcher.pin("ann", False)
    assert sum(dispatcher.improve() for _ in range(10)) == 1
    dispatcher.advance(40)
    # It would now come 10 s too late.
    assert not dispatcher.reassign("ann", "far")
    assert dispatcher.ride("ann").vehicle == "near"
    with pytest.raises(jitney.UnknownIdError, match="bob"):
        dispatcher.improve(["bob"])


def test_a_deep_copy_is_independent_and_shares_the_network(dispatcher):
    # More ids than a copy holds on its own.
    for number in range(300):
        dispatcher.reject(Request(number, 1, 2))
    quote = dispatcher.quote(ANN)
    twin = copy.deepcopy(dispatcher)
    assert twin.network is dispatcher.network
    twin.book(quote)
    twin.add_vehicle("spare", 1)
    twin.advance("2030-05-01 08:00")
    for number in range(300, 600):
        twin.reject(Request(number, 1, 2))
    dispatcher.dispatch(Request("bob", 1, 2))
    assert (dispatcher.now, dispatcher.vehicles, dispatcher.waiting) == (0, ["near", "far"], ["bob"])
    assert dispatcher.result().requests["id"].tolist()[299:] == ["299", "bob"]
    assert twin.result().requests["id"].tolist()[299:] == ["299", "ann", *map(str, range(300, 600))]
    assert twin.result().summary["first_day"] == "2030-05-01"
    assert dispatcher.result().summary["first_day"] is None


def test_an_undecided_request_keeps_its_limits(street):
    class Slow(jitney.Policy):
        def __init__(self, interval):
            self.interval = interval

        def on_request(self, dispatcher, request):
            pass

        def on_interval(self, dispatcher):
            for request in dispatcher.undecided:
                dispatcher.dispatch(request)

    served = jitney.simulate(street, TRIPS, VANS, policy=Slow("1m"), max_wait=150).requests
    assert served.loc[0, ["pickup_time", "wait_s", "latest_pickup"]].tolist() == [120, 110, 160]
    with pytest.warns(jitney.JitneyWarning, match="served no request"):
        late = jitney.simulate(street, TRIPS, VANS, policy=Slow("2m"), max_wait=150).requests
    assert late.loc[0, "reason"] == "no-vehicle"


def test_a_policy_cannot_take_over_the_day_but_its_copy_can_and_knows_no_future(street):
    def meddle(dispatcher, request):
        refused = [
            lambda own: own.advance(20),
            lambda own: own.add_vehicle("spare", 1),
            lambda own: own.remove_vehicle("far"),
            lambda own: own.report_progress("far", 1),
            lambda own: own.add_incident(1, 2, 50, 60, "closed"),
            lambda own: own.dispatch(Request("invented", 1, 2)),
            lambda own: own.book(own.quote(Request("ann", 3, 5, latest_pickup=9000))),
            lambda own: own.cancel("ann"),
        ]
        for call in refused:
            with pytest.raises(jitney.InputError, match="on a copy"):
                call(dispatcher)
            call(copy.deepcopy(dispatcher))
        dispatcher.dispatch(request)
        expected.append(dispatcher.result().requests.loc[0, "dropoff_time"])

    expected = []
    slow = pd.DataFrame({"from": [4], "to": [5], "start": [20], "end": [900], "travel_time_s": [100]})
    result = jitney.simulate(street, TRIPS, VANS, incidents=slow, policy=meddle)
    assert (expected, result.requests.loc[0, "dropoff_time"]) == ([220], 260)


def broken(dispatcher, request):
    raise StopIteration("my own mistake")


def test_an_exception_comes_with_its_traceback(street):
    with pytest.raises(StopIteration, match="my own mistake") as raised:
        jitney.simulate(street, TRIPS, VANS, policy=broken)
    assert traceback.extract_tb(raised.tb)[-1].name == "broken"
    with pytest.warns(jitney.JitneyWarning, match="(?s)1 of 2 runs failed.*in broken"):
        runs = jitney.sweep(street, TRIPS, VANS, grid={"policy": [broken, dispatch]})
    assert 'raise StopIteration("my own mistake")' in runs.loc[0, "error"]
    assert runs.loc[1, "served"] == 1


def test_each_run_of_a_sweep_has_its_own_policy_and_is_not_stored(demo):
    class FirstFew(jitney.Policy):
        left = 5

        def on_request(self, dispatcher, request):
            if self.left:
                self.left -= bool(dispatcher.dispatch(request))

    runs = jitney.sweep(demo.network, demo.requests, grid={"fleet": [4, 6]}, policy=FirstFew())
    assert runs["served"].tolist() == [5, 5]
    assert not list(Path("jitney-runs").iterdir())


def test_what_is_no_policy_is_refused(street):
    class Timeless(jitney.Policy):
        def on_interval(self, dispatcher):
            pass

    class Restless(Timeless):
        interval = 0

    for keywords, error, message in [
        ({"policy": Timeless}, TypeError, "an instance"),
        ({"policy": "nearest"}, TypeError, "jitney.Policy"),
        ({"policy": Timeless()}, jitney.InputError, "no interval"),
        ({"policy": Restless()}, jitney.InputError, "at least 0.1 s"),
        ({"policy": dispatch, "explain": "ann"}, jitney.InputError, "dispatcher.explain"),
    ]:
        with pytest.raises(error, match=message):
            jitney.simulate(street, TRIPS, VANS, **keywords)
