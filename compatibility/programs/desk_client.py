"""A dispatcher's morning with `jitney serve`, which it starts from the command in JITNEY.

A street passes a to e, which are 1,000 m and 60 s apart both ways. The van stands at a, the spare at e, and
every stop takes 30 s. At 08:00, which is 28,800:

- Ann asks for b to d. The van is at b at 28,860, and at d at 28,860 + 30 + 120 = 29,010.
- The road from c to d is to close from 10:00 to 12:00, so no ride over it can be promised for 10:00.
- Once that is called off, Bob books c to e for 10:00, or 36,000. He then wants d, which he reaches at 36,090.
- The van's driver picks Ann up at 28,900, and breaks down at c at 29,000. The spare is there 120 s later,
  and has her at d at 29,120 + 30 + 60 = 29,210.
"""

import csv
import itertools
import json
import os
import subprocess
import tempfile
import urllib.error
import urllib.request
from pathlib import Path
from typing import Any

ROADS = "".join(f"{a},{b},1000,60\n{b},{a},1000,60\n" for a, b in itertools.pairwise("abcde"))
FILES = {
    "nodes.csv": "id,x,y\n" + "".join(f"{node},{1000 * at},0\n" for at, node in enumerate("abcde")),
    "edges.csv": f"from,to,length_m,travel_time_s\n{ROADS}",
    "fleet.csv": "id,node,capacity\nvan,a,4\nspare,e,4\n",
    "tokens.txt": "operator desk-0123456789abcdef\nbooking app-0123456789abcdef\n"
    "driver van-0123456789abcdef van\n",
}
JITNEY = os.environ["JITNEY"]
SERVE = (
    "serve --network . --vehicles fleet.csv --tokens tokens.txt --confirm-stops --keep 90d"
    " --clock manual --first-day 2030-05-01 --time-zone UTC --listen 127.0.0.1:0 --log-level error"
)


class Caller:
    def __init__(self, url: str, name: str) -> None:
        self.url = url
        self.headers = {
            "Authorization": f"Bearer {name}-0123456789abcdef",
            "Content-Type": "application/json",
        }

    def __call__(self, method: str, path: str, body: object = None, *, status: int = 200) -> Any:
        data = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(f"{self.url}v1/{path}", data, self.headers, method=method)
        try:
            response = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=60)
        except urllib.error.HTTPError as refusal:
            response = refusal
        with response:
            assert response.status == status, (path, response.read())
            return json.load(response)


def take_bookings(desk: Caller, app: Caller, van: Caller) -> None:
    shift = {"start": "06:00", "end": "18:00", "days": "mon-fri"}
    lunch = {"break_earliest": "12:00", "break_latest": "12:00", "break_duration": "30m"}
    desk("PUT", "vehicles/van/shifts", [shift | lunch])
    assert van("GET", "vehicles/van/shifts")["shifts"][0]["break_duration"] == 1800
    ann = {"id": "ann", "time": 28_800, "origin": "b", "destination": "d", "note": "Side door"}
    assert app("POST", "requests", ann, status=201)["told_pickup"] == 28_860

    closure = {"from": "c", "to": "d", "start": 36_000, "end": 43_200, "travel_time_s": "closed"}
    [closed] = desk("POST", "incidents", closure, status=201)["ids"]
    assert [incident["id"] for incident in desk("GET", "incidents")["incidents"]] == [closed]
    bob = {"id": "bob", "time": 28_800, "origin": "c", "destination": "e", "earliest_pickup": 36_000}
    assert app("POST", "quotes", bob)["status"] == "rejected"
    desk("DELETE", f"incidents/{closed}")
    assert app("POST", "requests", bob, status=201)["pickup_at"] == "2030-05-01T10:00:00+00:00"

    assert app("PATCH", "requests/bob", {"destination": "d"})["dropoff_time"] == 36_090
    app("PATCH", "requests/bob", {"passengers": 5}, status=409)
    app("PATCH", "requests/bob", {"vehicle": "spare"}, status=403)
    moved = desk("PATCH", "requests/bob", {"vehicle": "spare", "pinned": True})
    assert (moved["vehicle"], moved["pinned"], moved["passengers"]) == ("spare", True, 1)


def drive(desk: Caller, app: Caller, van: Caller) -> None:
    first = desk("GET", "requests?status=accepted&limit=1")
    second = desk("GET", f"requests?status=accepted&limit=1&after={first['next']}")
    assert [ride["id"] for ride in first["requests"] + second["requests"]] == ["ann", "bob"]
    assert desk("GET", "requests?vehicle=spare&from=30000&until=40000") == second

    assert van("GET", "caller")["vehicle"] == "van"
    van("GET", "vehicles/spare/manifest", status=403)
    manifest = van("GET", "vehicles/van/manifest?day=2030-05-01")
    stops = [(stop["kind"], stop["start"], stop["on_board"], stop["note"]) for stop in manifest["stops"]]
    assert stops == [("pickup", 28_860, 1, "Side door"), ("dropoff", 29_010, 0, "Side door")]
    assert manifest["breaks"][0]["start"] == 43_200

    pickup = {"request": "ann", "kind": "pickup", "time": 28_900}
    van("POST", "vehicles/van/progress", {"time": 28_920, "made": [pickup]})
    assert app("GET", "requests/ann")["pickup_time"] == 28_900
    assert van("POST", "vehicles/van/breakdown", {"time": 29_000, "node": "c"})["reassigned"] == ["ann"]
    fetched = app("GET", "requests/ann")
    assert (fetched["left_at"], fetched["pickup_time"], fetched["dropoff_time"]) == ("c", 29_120, 29_210)


def close_the_day(desk: Caller, app: Caller, van: Caller) -> None:
    times = {"pickup": 29_120, "dropoff": 29_210}
    made = [{"request": "ann", "kind": kind, "time": time} for kind, time in times.items()]
    van("POST", "vehicles/spare/progress", {"made": made}, status=403)
    desk("POST", "vehicles/spare/progress", {"time": 29_300, "made": made})
    desk("DELETE", "requests/bob/data", status=409)
    app("DELETE", "requests/bob")
    assert desk("DELETE", "requests/bob/data")["erased"]
    app("GET", "requests/bob", status=404)


with tempfile.TemporaryDirectory() as folder:
    for file, text in FILES.items():
        Path(folder, file).write_text(text)
    for step in [take_bookings, drive, close_the_day]:
        with subprocess.Popen([JITNEY, *SERVE.split()], cwd=folder, stdout=subprocess.PIPE) as service:
            try:
                assert service.stdout
                url = service.stdout.readline().split()[-1].decode()
                step(Caller(url, "desk"), Caller(url, "app"), Caller(url, "van"))
            finally:
                service.terminate()
    export = "export --network . --database jitney.db --day 2030-05-01 --out day"
    subprocess.run([JITNEY, *export.split()], cwd=folder, check=True, capture_output=True)
    [row] = csv.DictReader(Path(folder, "day/requests.csv").read_text().splitlines())
    assert (row["id"], row["vehicle"], float(row["dropoff_time"])) == ("ann", "spare", 29_210)
