import json
from pathlib import Path

import jitney
import pandas as pd
import pytest

# A walk of one block takes 50 s.
BRISK = {"max_walk": 500, "walk_speed": 10}
STOPS = pd.DataFrame({"id": ["mill", "quay"], "node": [2, 4]})
REQUESTS = pd.DataFrame({"id": ["r"], "time": [0], "origin": [1], "destination": [5]})
WALKS = ["pickup_stop", "dropoff_stop", "walk_to_s", "walk_from_s"]


def test_a_simulation_and_a_plan_take_stops(street: jitney.Network) -> None:
    simulated = jitney.simulate(street, REQUESTS, fleet=1, stops=STOPS, **BRISK)
    planned = jitney.plan(street, REQUESTS, fleet=1, stops=STOPS, iterations=5, **BRISK)
    for result in [simulated, planned]:
        assert result.requests.loc[0, WALKS].tolist() == ["mill", "quay", 50, 50]
        assert result.summary["rules"]["shared_dwell"] == "on"
    met = jitney.simulate(street, REQUESTS, fleet=1, stops="any")
    assert met.requests.loc[0, WALKS].tolist() == ["1", "5", 0, 0]


def write_areas(**easts: int) -> None:
    def feature(name: str, east: int) -> dict[str, object]:
        ring = [[0, -9], [east, -9], [east, 9], [0, 9], [0, -9]]
        shape = {"type": "Polygon", "coordinates": [ring]}
        return {"type": "Feature", "id": name, "properties": {}, "geometry": shape}

    features = [feature(name, east) for name, east in easts.items()]
    Path("area.json").write_text(json.dumps({"type": "FeatureCollection", "features": features}))


def test_a_sweep_takes_stops_and_an_area(street: jitney.Network) -> None:
    Path("feed").mkdir()
    STOPS.to_csv("feed/stops.txt", index=False)
    # The ride takes a dwell and two blocks between the stops, and four blocks between the doors.
    for stops, ride in [(STOPS, 150), ("feed", 150), (None, 270)]:
        runs = jitney.sweep(street, REQUESTS, grid={"fleet": 1}, stops=stops, **BRISK)
        assert runs.loc[0, "ride_s_mean"] == ride
    assert jitney.smallest_fleet(street, REQUESTS, 1, stops="any").fleet == 1
    write_areas(west=1600)
    runs = jitney.sweep(street, REQUESTS, grid={"fleet": 1}, area="area.json")
    assert runs.loc[0, ["served", "rejected_outside_area"]].tolist() == [0, 1]


def test_a_dispatcher_takes_stops_and_areas(street: jitney.Network) -> None:
    write_areas(west=1600, all=2600)
    dispatcher = jitney.Dispatcher(street, stops=STOPS, area="area.json", **BRISK)
    with pytest.raises(jitney.InputError, match="north"):
        dispatcher.add_vehicle("lost", 2, area="north")
    dispatcher.add_vehicle("near", 2, area="west")
    dispatcher.add_vehicles(pd.DataFrame({"id": ["far"], "node": [5], "capacity": [4], "area": ["all"]}))
    quote = dispatcher.dispatch(jitney.Request(id="r", origin=1, destination=5))
    assert isinstance(quote, jitney.Quote)
    assert (quote.vehicle, quote.promise.pickup_stop, quote.promise.walk_from_s) == ("far", "mill", 50)
