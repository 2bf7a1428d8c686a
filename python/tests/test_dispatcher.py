import dataclasses
import datetime as dt
import pickle
from concurrent.futures import ThreadPoolExecutor

import jitney
import pandas as pd
import pytest
from jitney import Request

ANN = Request("ann", 3, 5)


@pytest.fixture
def dispatcher(street):
    dispatcher = jitney.Dispatcher(street)
    dispatcher.add_vehicle("near", 2)
    dispatcher.add_vehicle("far", 5, capacity=2, load={"wheelchairs": 1})
    dispatcher.take_events()
    return dispatcher


def test_any_of_the_top_quotes_can_be_booked(dispatcher):
    near, far = dispatcher.quotes(ANN, 5)
    assert near == dispatcher.quote(ANN)
    # The approach, a dwell of 30 s, two edges, and another dwell.
    assert (near.vehicle, near.pickup_time, near.dropoff_time, near.cost) == ("near", 60, 210, 240)
    assert (far.vehicle, far.pickup_time, far.dropoff_time, far.cost) == ("far", 120, 270, 300)
    dispatcher.book(far)
    assert dispatcher.plan("far").path == ("5", "4", "3", "4", "5")
    assert dispatcher.next_stop_time == 120
    dispatcher.advance("00:03")
    assert dispatcher.ride("ann").on_board
    dispatcher.advance(dt.timedelta(hours=1))
    stops = [
        (event.kind, event.vehicle, event.stop.start) for event in dispatcher.take_events() if event.stop
    ]
    assert stops == [("pickup", "far", 120), ("dropoff", "far", 270)]
    assert dispatcher.ride("ann") is None


@pytest.mark.parametrize(
    "change",
    [
        lambda dispatcher: dispatcher.advance(1),
        lambda dispatcher: dispatcher.dispatch(Request("bob", 2, 3)),
        lambda dispatcher: dispatcher.add_vehicle("new", 3),
        lambda dispatcher: dispatcher.add_incident(3, 4, 0, 600, "2m"),
    ],
)
def test_a_stale_quote_is_refused(dispatcher, change):
    quote = dispatcher.quote(ANN)
    change(dispatcher)
    with pytest.raises(jitney.StaleQuoteError):
        dispatcher.book(quote)
    assert dispatcher.ride("ann") is None


def test_an_edited_or_foreign_quote_is_refused(dispatcher, street):
    quote = dispatcher.quote(ANN)
    with pytest.raises(jitney.StaleQuoteError):
        dispatcher.book(dataclasses.replace(quote, vehicle="far"))
    twin = jitney.Dispatcher(street)
    twin.add_vehicle("near", 2)
    twin.add_vehicle("far", 5, capacity=2, load={"wheelchairs": 1})
    with pytest.raises(jitney.StaleQuoteError):
        twin.book(quote)
    dispatcher.book(quote)


def test_answers_are_plain_data(dispatcher):
    quotes = dispatcher.quotes(ANN, 2)
    table = pd.DataFrame(quotes)
    assert table["vehicle"].tolist() == ["near", "far"]
    assert not [column for column in table if column.startswith("_")]
    assert pd.DataFrame(dispatcher.explain(ANN))["approach_s"].tolist() == [60, 120]
    assert pickle.loads(pickle.dumps(quotes)) == quotes
    dispatcher.book(quotes[0])


def test_rejections_and_explanations(dispatcher):
    assert dispatcher.quote(Request(1, 77, 2)) == jitney.Rejection(request="1", reason="off-network")
    assert dispatcher.quote(Request(1, 9, 2)).reason == "unreachable"
    assert not dispatcher.dispatch(Request(1, 3, 2, passengers=5))
    assert dispatcher.quotes(Request(1, 3, 2, passengers=5), 3) == []
    near, far = dispatcher.explain(Request(1, jitney.XY(1510, 20), 2, load={"wheelchairs": 1}))
    assert (near.vehicle, near.quote, near.limit, near.excess) == ("near", None, "wheelchairs", 1)
    dispatcher.book(far.quote)
    assert dispatcher.ride(1.0).vehicle == "far"


def test_cancelling(dispatcher):
    dispatcher.dispatch(ANN)
    with pytest.raises(jitney.InputError, match='request "ann" is already booked'):
        dispatcher.dispatch(ANN)
    dispatcher.cancel("ann")
    assert dispatcher.plan("near").stops == ()
    with pytest.raises(jitney.UnknownIdError, match='request "ann" has no open booking'):
        dispatcher.cancel("ann")
    dispatcher.advance(dispatcher.dispatch(ANN).pickup_time)
    with pytest.raises(jitney.OnBoardError, match='request "ann" is already on board'):
        dispatcher.cancel("ann")
    dispatcher.no_show("ann")
    assert "no-show" in [event.kind for event in dispatcher.take_events()]


def test_a_closure_moves_a_waiting_rider(dispatcher):
    dispatcher.dispatch(ANN)
    dispatcher.add_incident(2, 3, 0, "01:00", "closed")
    assert ("reassigned", "far", "ann") in [(e.kind, e.vehicle, e.request) for e in dispatcher.take_events()]
    with pytest.raises(jitney.InputError, match='no edge leads from node "1" to node "5"'):
        dispatcher.add_incident(1, 5, 0, 10, 5)


def test_vehicles_report_and_leave(dispatcher):
    dispatcher.dispatch(ANN)
    dispatcher.report_progress("near", 4, made=[("ann", "pickup")])
    assert dispatcher.plan("near").passengers == 1
    dispatcher.remove_vehicle("far")
    assert dispatcher.vehicles == ["near"]
    with pytest.raises(jitney.UnknownIdError, match='vehicle "far" is not in the fleet'):
        dispatcher.plan("far")


def test_a_table_of_vehicles_is_added_whole_or_not_at_all(dispatcher):
    with pytest.raises(jitney.InputError, match='vehicle "near" is already in the fleet'):
        dispatcher.add_vehicles(pd.DataFrame({"id": ["new", "near"], "node": 1, "capacity": 4}))
    assert dispatcher.vehicles == ["near", "far"]


def test_a_refused_vehicle_gains_no_precedence(dispatcher):
    with pytest.raises(jitney.InputError, match="shift_end"):
        dispatcher.add_vehicle("second", 3, shift_start=9, shift_end=1)
    dispatcher.add_vehicle("first", 3)
    dispatcher.add_vehicle("second", 3)
    assert dispatcher.vehicles == ["near", "far", "first", "second"]
    assert dispatcher.quote(ANN).vehicle == "first"


def test_a_shift_that_only_ends_on_a_later_date_has_begun(street):
    dispatcher = jitney.Dispatcher(street)
    dispatcher.advance("2016-03-10 23:00")
    dispatcher.add_vehicles(
        pd.DataFrame({"id": [1], "node": 3, "capacity": 4, "shift_end": "2016-03-11 06:00"})
    )
    assert dispatcher.quote(ANN).pickup_time == 23 * 3600


def test_dates_count_from_the_first_one(street):
    dispatcher = jitney.Dispatcher(street)
    dispatcher.advance(pd.Timestamp("2016-03-11 04:00", tz="UTC"))
    assert dispatcher.now == 23 * 3600
    dispatcher.add_vehicles(
        pd.DataFrame({"id": [1], "node": 3, "capacity": 4, "shift_start": "2016-03-11 00:10"})
    )
    request = Request("ann", 3, 5, earliest_pickup="2016-03-11 00:05", deadline=pd.NaT)
    assert dispatcher.quote(request).pickup_time == 86400 + 600
    for time, message in [(0, "cannot go back"), ("soon", "not a time"), ("03/04/2016", "not a time")]:
        with pytest.raises(jitney.InputError, match=message):
            dispatcher.advance(time)


def test_booking_each_best_quote_is_the_simulation(demo):
    dispatcher = jitney.Dispatcher(demo.network, max_wait="6m")
    dispatcher.add_vehicles(demo.vehicles)
    for row in demo.requests.sort_values("time", kind="stable").itertuples():
        dispatcher.advance(row.time)
        request = Request(
            row.id, row.origin, row.destination, row.passengers, earliest_pickup=row.earliest_pickup
        )
        if quotes := dispatcher.quotes(request, 3):
            dispatcher.book(quotes[0])
    dispatcher.advance(2 * 86400)
    made = {(e.vehicle, e.request, e.kind): e.stop.start for e in dispatcher.take_events() if e.stop}
    stops = jitney.simulate(demo.network, demo.requests, demo.vehicles, max_wait="6m").stops
    assert len(made) > 100
    assert made == pytest.approx(stops.set_index(["vehicle", "request", "kind"])["start"].to_dict(), abs=1e-6)


def test_threads_take_turns(dispatcher):
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda number: dispatcher.dispatch(Request(number, 3, 4)), range(200)))
    planned = sum(len(dispatcher.plan(vehicle).stops) for vehicle in dispatcher.vehicles)
    assert planned == 2 * sum(map(bool, answers)) > 0


@pytest.mark.parametrize("zone", [None, dt.timezone.utc])
def test_the_last_datetime_as_a_deadline_gets_a_rejection(street, zone):
    dispatcher = jitney.Dispatcher(street)
    dispatcher.advance("2016-03-10 23:00")
    dispatcher.add_vehicles(pd.DataFrame({"id": [1], "node": 3, "capacity": 4}))
    quote = dispatcher.quote(Request("ann", 3, 5, deadline=dt.datetime.max.replace(tzinfo=zone)))
    assert quote.reason == "invalid"


def test_a_ride_booked_by_its_end_with_time_to_board(street):
    dispatcher = jitney.Dispatcher(street, pickup_window="1m", detour_factor=1, detour_slack="10m")
    dispatcher.add_vehicle("van", 1)
    quote = dispatcher.dispatch(jitney.Request("r", 2, 4, arrive_by="11:00", boarding_time="90s"))
    # The direct ride takes 120 s, so the earliest pickup is 720 s before 11:00. Boarding takes 30 + 90 s.
    assert (quote.pickup_time, quote.dropoff_time) == pytest.approx((38_880, 39_120))
    promise = dispatcher.ride("r").promise
    assert (promise.told_pickup, promise.latest_pickup) == pytest.approx((38_880, 38_940))


def test_shifts_repeat_by_day_and_hold_breaks(street):
    rest = {"break_earliest": "12:00", "break_latest": "12:00", "break_duration": "30m"}
    shifts = pd.DataFrame([{"vehicle": "van", "start": "06:00", "end": "18:00", **rest}])
    vehicles = pd.DataFrame({"id": ["van"], "node": 2, "capacity": 4})
    dispatcher = jitney.Dispatcher(street)
    dispatcher.add_vehicles(vehicles, shifts=shifts)
    assert not dispatcher.quote(jitney.Request("lunch", 2, 3, earliest_pickup="36:05"))
    assert dispatcher.dispatch(jitney.Request("later", 2, 3, earliest_pickup="37:00"))
    assert dispatcher.plan("van").breaks[0] == jitney.Break(node="2", start=43_200, end=45_000)
    with pytest.raises(jitney.InputError, match='"van" could not keep its promises'):
        dispatcher.set_shifts(shifts.assign(end="12:45"))
    dispatcher.set_shifts(shifts[["vehicle", "start", "end"]])
    assert dispatcher.quote(jitney.Request("lunch", 2, 3, earliest_pickup="36:05"))

    trips = pd.DataFrame({"time": ["13:00"], "origin": 2, "destination": 3})
    breaks = jitney.simulate(street, trips, vehicles, shifts=shifts).breaks
    assert breaks[["vehicle", "start", "end"]].to_numpy().tolist() == [["van", 43_200, 45_000]]


@pytest.mark.parametrize("pinned", [False, True])
def test_improving_moves_a_booking_to_make_room_unless_it_is_pinned(street, pinned):
    dispatcher = jitney.Dispatcher(street, improve=True)
    dispatcher.add_vehicle("near", 2, 1)
    dispatcher.add_vehicle("far", 5, 1, shift_start=880)
    assert dispatcher.dispatch(jitney.Request("first", 3, 4, earliest_pickup=1000, latest_pickup=1000))
    dispatcher.pin("first", pinned)
    second = dispatcher.dispatch(jitney.Request("second", 2, 3, earliest_pickup=1000, latest_pickup=1000))
    assert (bool(second), dispatcher.ride("first").vehicle) == ((False, "near") if pinned else (True, "far"))


def test_dispatching_in_turn_improves_as_a_simulation_does(demo):
    requests = demo.requests.head(80)
    expected = jitney.simulate(demo.network, requests, demo.vehicles, preset="recommended")
    assert expected.summary["improve"]["searches"] > 0
    dispatcher = jitney.Dispatcher(demo.network, preset="recommended")
    dispatcher.add_vehicles(demo.vehicles)
    for row in requests.itertuples():
        dispatcher.advance(row.time)
        ends = row.origin, row.destination
        dispatcher.dispatch(Request(row.id, *ends, row.passengers, earliest_pickup=row.earliest_pickup))
    dispatcher.advance("24:00")
    made = {(e.vehicle, e.request, e.kind, e.stop.start) for e in dispatcher.take_events() if e.stop}
    assert made == set(expected.stops[["vehicle", "request", "kind", "start"]].itertuples(index=False))
