"""Results as pickles and as GeoDataFrames."""

import pickle
from pathlib import Path

import jitney
import pandas as pd
import pytest

TRIPS = pd.DataFrame({"id": ["ann", "lost"], "time": 0, "origin": [3, 77], "destination": 5})
VANS = pd.DataFrame({"id": ["near", "far"], "node": [2, 1], "capacity": 4})


@pytest.fixture
def result(street):
    with pytest.warns(jitney.JitneyWarning, match="77"):
        return jitney.simulate(street, TRIPS, VANS, tracks=True, explain="ann")


def files(folder):
    return {file.name: file.read_bytes() for file in Path(folder).iterdir() if file.name[0] != "."}


def test_a_pickled_result_has_all_that_the_original_has(result):
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(result))))
    assert (copy.summary, repr(copy)) == (result.summary, repr(result))
    for name in [
        "requests",
        "stops",
        "vehicle_totals",
        "breaks",
        "service_by_hour",
        "tracks",
        "explanations",
    ]:
        pd.testing.assert_frame_equal(getattr(copy, name), getattr(result, name), check_exact=True)
    for name, each in {"copy": copy, "original": result}.items():
        each.save(name)
        each.report(f"{name}/page.html")
        each.run_sheets(f"{name}/sheets.html")
    assert files("copy") == files("original")
    assert copy.to_geodataframe("tracks").equals(result.to_geodataframe("tracks"))


def test_the_pickles_of_earlier_releases_open(result):
    # Each file there is that result with no report, as a release pickled it, and is never written again.
    stored = list((Path(__file__).parent / "stored").glob("result-*.pickle"))
    assert stored
    for file in stored:
        copy = pickle.loads(file.read_bytes())
        pd.testing.assert_frame_equal(copy.stops, result.stops[copy.stops.columns])
        assert copy.to_geodataframe().length[0] == 1000
        copy.save(file.stem)
        assert b"ann,served,near" in files(file.stem)["requests.csv"]


def test_results_and_networks_have_geometries(street, result):
    def shapes(frame):
        return [shape and shape.wkt for shape in frame.geometry]

    assert shapes(result.to_geodataframe()) == ["LINESTRING (1500 0, 2500 0)", None]
    assert shapes(result.to_geodataframe("stops")) == ["POINT (1500 0)", "POINT (2500 0)"]
    assert shapes(result.to_geodataframe("breaks")) == []
    assert shapes(result.to_geodataframe("tracks")) == ["LINESTRING (1000 0, 1500 0, 2000 0, 2500 0)", None]
    assert "geometry" not in result.requests
    assert street.to_geodataframe().length.tolist() == [500] * 8
    assert street.to_geodataframe("nodes").crs is None
    with pytest.raises(jitney.InputError, match="must be requests"):
        result.to_geodataframe("routes")


def test_geometries_are_in_the_coordinates_of_the_network(street_frames):
    nodes, edges, traffic = street_frames
    degrees = nodes[["id"]].assign(lon=9 + nodes["x"] / 75_000, lat=47.5)
    assert jitney.Network.from_frames(degrees, edges, traffic).to_geodataframe().crs == "EPSG:4326"
    assert (
        jitney.Network.from_frames(nodes, edges, traffic, crs="EPSG:3857").to_geodataframe().crs
        == "EPSG:3857"
    )
    with pytest.raises(jitney.InputError, match="no positions"):
        jitney.Network.from_frames(nodes.assign(x=None, y=None), edges, traffic).to_geodataframe()
