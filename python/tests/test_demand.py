from types import SimpleNamespace

import jitney
import pandas as pd
import pytest

ZONES = pd.DataFrame({"id": ["west", "east"], "node": [1, 5]})


def counts(trips):
    return trips.groupby(["origin", "destination"]).size().to_dict()


def test_it_draws_what_the_command_does(command, demo):
    flags = ["--trips", 50, "--seed", 4, "--booked-ahead", "20%", "--out", "trips.csv"]
    command("demand", "--network", demo.inputs / "network", *flags)
    trips = jitney.demand(demo.network, 50, seed=4, booked_ahead=0.2)
    pd.testing.assert_frame_equal(trips, pd.read_csv("trips.csv", dtype=trips.dtypes.to_dict()))
    assert "assumption" in trips.attrs["notes"][0]
    assert jitney.simulate(demo.network, trips, fleet=20).summary["served"] > 25


def test_flows_may_be_a_long_table_or_a_matrix(street):
    long = pd.DataFrame({"origin": ["west", "east"], "destination": ["east", "west"], "trips": [3, 2]})
    matrix = pd.DataFrame([[0, 3], [2, 0]], index=ZONES["id"].tolist(), columns=ZONES["id"].tolist())
    for flows in [long, long.set_index(["origin", "destination"]), matrix, matrix.reset_index()]:
        assert counts(jitney.demand(street, flows=flows, zones=ZONES)) == {("1", "5"): 3, ("5", "1"): 2}
    with pytest.raises(jitney.InputError, match="not square"):
        jitney.demand(street, flows=matrix.iloc[:1], zones=ZONES)
    with pytest.raises(jitney.InputError, match="negative") as raised:
        jitney.demand(street, flows=long.assign(trips=[1, -1]), zones=ZONES)
    assert (raised.value.file, raised.value.line) == ("flows", 2)


def test_an_area_may_be_any_shape_with_a_geo_interface(street):
    ring = [[900, -10], [1600, -10], [1600, 10], [900, 10], [900, -10]]
    area = SimpleNamespace(__geo_interface__={"type": "Polygon", "coordinates": [ring]})
    assert counts(jitney.demand(street, 40, area=area)).keys() == {("2", "3"), ("3", "2")}


def test_results_are_told_by_zone(street):
    trips = jitney.demand(
        street, flows=pd.DataFrame({"from": ["east"], "to": "west", "trips": 2}), zones=ZONES
    )
    by_zone = jitney.simulate(street, trips, fleet=2, zones=ZONES).service_by_zone
    assert by_zone[["zone", "requests", "served"]].to_numpy().tolist() == [["east", 2, 2]]
