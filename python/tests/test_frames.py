"""DataFrames as pandas really makes them."""

import datetime as dt
import pickle

import jitney
import numpy as np
import pandas as pd
import pytest

VAN = pd.DataFrame({"id": ["van"], "node": [2], "capacity": [4]})


def trips(**columns):
    return pd.DataFrame(
        {"id": [7, 8], "time": [100, 1000], "origin": [3, 5], "destination": [5, 4], **columns}
    )


@pytest.mark.parametrize(
    "kind", [int, float, "float32", "Int64", "Float64", "category", str, "string", object]
)
def test_ids_and_numbers_of_any_type(street, kind):
    requests = jitney.simulate(street, trips().astype(kind), VAN).requests
    assert requests["id"].tolist() == ["7", "8"]
    # One edge to node 3, then 30 s of dwell and two edges. The van waits at node 5 for the second.
    assert requests[["pickup_time", "dropoff_time"]].to_numpy().tolist() == [[160, 310], [1000, 1090]]


def test_ids_come_out_as_they_went_in(street):
    for ids in [["007", "=1+1"], [2**63 + 1, 2**63 + 2], ['é,"', "NA"]]:
        assert jitney.simulate(street, trips(id=ids), VAN).requests["id"].tolist() == list(map(str, ids))
    assert jitney.simulate(street, trips().set_index("id"), VAN).requests["id"].tolist() == ["7", "8"]


@pytest.mark.parametrize(
    "deadline",
    [
        [np.nan, 1050.125],
        pd.array([None, 1050.125], "Float64"),
        pd.Categorical([None, 1050.125]),
        pd.Series([pd.NA, "1050.125"], dtype=object),
        pd.to_timedelta([None, 1050.125], unit="s"),
        pd.Series([None, dt.timedelta(seconds=1050.125)], dtype=object),
        [pd.NaT, dt.time(0, 17, 30, 125000)],
    ],
)
def test_a_missing_limit_is_left_to_the_rules(street, deadline):
    requests = jitney.simulate(street, trips(deadline=deadline, passengers=[2, None]), VAN).requests
    # 100 + 1.5 * 120 + 600
    assert requests["deadline"].tolist() == [880, 1050.125]
    assert requests["passengers"].tolist() == [2, 1]
    assert requests["reason"].isna().tolist() == [True, False]


@pytest.mark.parametrize("zone", [None, "America/New_York", "UTC", "Asia/Kolkata"])
@pytest.mark.parametrize("kind", [None, object, "category"])
def test_timestamps_in_any_zone_meet_the_local_clock(street, zone, kind):
    # Daylight saving starts between the two.
    local = pd.Series(pd.to_datetime(["2016-03-12 22:00:00.5", "2016-03-13 08:00:00.0", None]))
    times = local.dt.tz_localize("America/New_York").dt.tz_convert(zone) if zone else local
    times = times.astype(kind) if kind else times
    with pytest.warns(jitney.JitneyWarning, match="the clocks change"):
        result = jitney.simulate(street, trips(time=times[:2], cancel_time=times[[2, 2]].array), VAN)
    assert result.requests["time"].tolist() == [22 * 3600 + 0.5, 32 * 3600]
    assert result.summary["first_day"] == "2016-03-12"


def test_utc_on_a_network_with_no_zone_is_refused(street_frames):
    network = jitney.Network.from_frames(*street_frames)
    requests = trips(time=pd.to_datetime(["2016-03-10 13:00", "2016-03-10 14:00"], utc=True))
    with pytest.raises(jitney.InputError, match="zone is not known"):
        jitney.simulate(network, requests, VAN)
    assert jitney.simulate(network, requests, VAN, time_zone="Europe/Vienna").requests["time"][0] == 14 * 3600


def test_a_bad_cell_is_named_or_skipped(street):
    with pytest.raises(jitney.InputError, match='requests, row 2, column "time", value "soon"') as caught:
        jitney.simulate(street, trips(time=[1, "soon"]), VAN)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (str(copy), copy.line, copy.column) == (str(caught.value), 2, "time")
    with pytest.warns(jitney.JitneyWarning, match="skipped") as told:
        assert (
            jitney.simulate(street, trips(time=[1, "soon"]), VAN, skip_bad_rows=True).summary["served"] == 1
        )
    assert told[0].filename == __file__


def test_columns_of_other_names_and_the_frame_is_left_alone(street):
    given = trips(extra=[{"a": 1}, [1, 2]]).rename(columns={"time": "Booked"})
    before = given.copy()
    assert jitney.simulate(street, given, VAN, columns={"time": "Booked"}).summary["served"] == 2
    pd.testing.assert_frame_equal(given, before)


def test_frames_get_the_checks_that_files_get(street):
    with pytest.raises(jitney.InputError, match=r"requests\.hours"):
        jitney.simulate(street, trips(time=[8.5, 17.25]), VAN)
    day = jitney.simulate(street, trips(time=[8.5, 17.25]), VAN, time_unit="requests.hours")
    assert day.requests["time"].tolist() == [30_600, 62_100]
    with pytest.raises(jitney.InputError, match="table of counts"):
        jitney.simulate(street, trips(trips=[40, 55]), VAN)
    with pytest.raises(jitney.InputError, match="both called"):
        jitney.simulate(street, pd.concat([trips(), trips()[["origin"]]], axis=1), VAN)
    with pytest.warns(jitney.JitneyWarning, match="pasengers"):
        jitney.simulate(street, trips(pasengers=[2, 3]), VAN)


def test_a_timedelta_keeps_its_unit_beside_plain_hours(street):
    requests = trips(time=pd.to_timedelta(["8h", "32h"]), boarding_time=pd.to_timedelta(["0.25s", "4min"]))
    van = VAN.assign(shift_start=6, shift_end=18)
    served = jitney.simulate(street, requests, van, time_unit="hours").requests
    assert served[["time", "boarding_time_s"]].to_numpy().tolist() == [[28_800, 0.25], [115_200, 240]]
    assert served["status"].tolist() == ["served", "served"]
