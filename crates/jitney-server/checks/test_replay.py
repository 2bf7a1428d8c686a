"""The service decides and drives as the simulator does."""

import csv
import os
import subprocess
from pathlib import Path

import pytest
from harness import JITNEY, Client

HAIKOU = Path(os.environ["SHARED"]) / "data/haikou"


@pytest.mark.parametrize(
    ("preset", "killed_at"), [("default", []), ("default", [700, 1400]), ("paper", [1000])]
)
def test_each_haikou_request_gets_the_vehicle_that_the_simulator_gives_it(serve, tmp_path, preset, killed_at):
    lines = (HAIKOU / "requests-40k.csv").read_text().splitlines(keepends=True)[:2001]
    (tmp_path / "trips.csv").write_text("".join(lines))
    day = ["--network", HAIKOU / "network", "--vehicles", HAIKOU / "vehicles-300.csv", "--preset", preset]
    simulate = [
        JITNEY,
        "simulate",
        *day,
        "--requests",
        "trips.csv",
        "--out",
        "run",
        "--no-report",
        "--tracks",
    ]
    subprocess.run(simulate, cwd=tmp_path, check=True, capture_output=True)
    simulated = list(csv.DictReader((tmp_path / "run/requests.csv").read_text().splitlines()))
    assert len(simulated) == 2000

    service = serve(*day, "--clock", "manual")
    client = Client(service.port)
    for index, (trip, row) in enumerate(zip(csv.DictReader(lines), simulated, strict=True)):
        if index in killed_at:
            service.kill()
            service = serve(*day, "--clock", "manual")
            client = Client(service.port)
        body = trip | {"time": float(trip["time"]), "passengers": int(trip["passengers"])}
        status, answer = client.call("POST /v1/requests", body)
        assert (status, answer["vehicle"] or "", answer["reason"] or "") == (
            201,
            row["vehicle"],
            row["reason"],
        ), trip

    assert client.call("POST /v1/quotes", body | {"time": 200_000})[0] == 200
    for row in simulated:
        state = client.call(f"GET /v1/requests/{row['id']}")[1]
        assert state["status"] == row["status"]
        if row["status"] == "served":
            for time in ["pickup_time", "dropoff_time"]:
                assert state[time] == pytest.approx(float(row[time]), abs=1e-3)

    export = [JITNEY, "export", *day[:2], "--day", "0", "--tracks", "--out", "day"]
    service.process.terminate()
    service.process.wait(60)
    subprocess.run(export, cwd=tmp_path, check=True, capture_output=True)
    exported, driven = (
        [row[:2] for row in csv.reader((tmp_path / folder / "tracks.csv").read_text().splitlines())]
        for folder in ["day", "run"]
    )
    assert exported == driven
