import pickle
from pathlib import Path
from types import SimpleNamespace

import jitney
import networkx as nx
import numpy as np
import pandas as pd
import pytest


def test_queries_broadcast(street):
    matrix = street.travel_times([[1], [3]], ["1", 3.0, 9], "08:00")
    np.testing.assert_array_equal(matrix, [[0, 240, np.nan], [120, 0, np.nan]])
    # Half-way up the peak, the edge takes 120 s.
    assert street.arrivals(1, 2, np.array([0, 27000])).tolist() == [60, 27120]
    assert street.arrivals(1, 2, 0) == 60
    assert street.arrivals([], [], []).shape == (0,)
    assert street.travel_times(1, 2, pd.Series(pd.to_datetime(["2016-01-05 13:00"], utc=True))).tolist() == [
        180
    ]


@pytest.mark.parametrize(
    ("query", "message"),
    [
        (([1, 77], 2, 0), 'row 2, column "from", value "77"'),
        (([1, None], [2, None], [0, None]), "row 2"),
        (([1, 2], [1, 2, 3], 0), "unlike shapes"),
        ((1, 2, -5), "out of range"),
    ],
)
def test_bad_queries(street, query, message):
    with pytest.raises(jitney.InputError, match=message):
        street.arrivals(*query)


def test_paths(street):
    assert street.path(1, 3, "08:00")[["node", "arrival"]].to_numpy().tolist() == [
        ["1", 28800],
        ["2", 28980],
        ["3", 29040],
    ]
    assert street.path(1, 2, np.str_("08:00"))["arrival"].tolist() == [28800, 28980]
    assert street.path(1, 9, 0).empty
    assert street.profile(1, 9).empty
    with pytest.raises(jitney.UnknownIdError, match='no node "77"'):
        street.path(1, 77, 0)


def test_a_profile_agrees_with_queries(demo):
    origin, destination = demo.requests.loc[0, ["origin", "destination"]]
    profile = demo.network.profile(origin, destination, "06:00", "10:00")
    departures = np.random.default_rng(1).uniform(6 * 3600, 10 * 3600, 200)
    expected = demo.network.travel_times(origin, destination, departures)
    assert np.ptp(expected) > 10
    np.testing.assert_allclose(
        np.interp(departures, profile["depart"], profile["travel_time_s"]), expected, atol=1e-3
    )


def test_saved_and_pickled_networks_are_the_same(street):
    street.save("street")
    # Each file there is this street as an earlier release pickled it, and is never written again.
    stored = [file.read_bytes() for file in (Path(__file__).parent / "stored").glob("network-*.pickle")]
    assert stored
    for copy in [jitney.Network.load("street"), *map(pickle.loads, [pickle.dumps(street), *stored])]:
        assert (repr(copy), copy.time_zone) == ("<jitney.Network: 6 nodes, 8 edges>", "America/New_York")
        assert copy.nodes.equals(street.nodes)
        assert copy.edges.equals(street.edges)
        assert copy.profile(1, 5).equals(street.profile(1, 5))


@pytest.fixture
def graph():
    graph = nx.MultiDiGraph(crs="epsg:4326", created_with="OSMnx 2.0.1")
    for step, node in enumerate([9_000_000_001, 9_000_000_002, 9_000_000_003]):
        graph.add_node(node, x=7.42 + step / 200, y=43.73, street_count=2)
    a, b, c = graph
    graph.add_edge(a, b, length=400.0, travel_time=50.0, highway=["primary", "secondary"], osmid=[1, 2])
    graph.add_edge(a, b, length=450.0, travel_time="40.0", highway="residential")
    graph.add_edge(b, c, length=400.0, speed_kph=36.0)
    graph.add_edge(c, a, length=800.0)
    return graph


@pytest.mark.filterwarnings("ignore:the network has no traffic")
def test_a_graph_from_osmnx(graph):
    with pytest.raises(jitney.InputError, match="from node 9000000003 to node 9000000001 has no travel_time"):
        jitney.Network.from_networkx(graph)
    network = jitney.Network.from_networkx(graph, speed_kph=18)
    a, b, c = graph
    assert network.travel_times([a, b, c], [b, c, b], 0).tolist() == [40, 40, 160 + 40]
    trip = pd.DataFrame(
        {
            "time": [0],
            "origin_lon": 7.4201,
            "origin_lat": 43.73,
            "destination_lon": 7.43,
            "destination_lat": 43.73,
        }
    )
    result = jitney.simulate(network, trip, fleet=1)
    assert result.requests.loc[0, ["origin", "destination"]].tolist() == [str(a), str(c)]
    assert "OpenStreetMap" in result.summary["credit"]


def test_an_undirected_projected_graph():
    graph = nx.grid_2d_graph(2, 2)
    graph.graph["crs"] = SimpleNamespace(to_epsg=lambda: 32632)
    nx.set_edge_attributes(graph, 100, "length")
    with pytest.warns(jitney.JitneyWarning, match="no traffic"):
        network = jitney.Network.from_networkx(graph, speed_kph=36)
    assert network.crs == "EPSG:32632"
    assert network.travel_times(["(0, 0)", "(1, 1)"], ["(1, 1)", "(0, 0)"], 0).tolist() == [20, 20]


def test_a_map_is_read_for_a_profile_and_keeps_that_in_a_pickle(tmp_path):
    (tmp_path / "map.osm").write_text(
        """<osm><node id="1" lon="7" lat="50"/><node id="2" lon="7" lat="50.001"/><way id="3"><nd ref="1"/>
        <nd ref="2"/><tag k="highway" v="service"/><tag k="access" v="taxi"/></way></osm>"""
    )
    with pytest.raises(jitney.InputError, match="no road"):
        jitney.Network.load("map.osm")
    with pytest.warns(jitney.JitneyWarning, match="no traffic"):
        network = jitney.Network.load("map.osm", profile="taxi", osm="at-limit", snap_to_nodes=True)
    # A thousandth of a degree is 111.195 m, driven at 15 km/h.
    assert pickle.loads(pickle.dumps(network)).edges["travel_time_s"].tolist() == [26.6868] * 2
