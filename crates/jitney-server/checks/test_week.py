"""A week of a small service with late and offline drivers, against a record of what really happened."""

import csv
import json
import random
import subprocess
from collections import Counter

from harness import JITNEY
from riders import GRID

DAY, HOUR, STEP = 86_400, 3600, 120
SHIFT = {"start": "7:00", "end": "13:00", "break_latest": "10:00", "break_duration": "15m"}
VANS = {"punctual": 0, "late": 143, "offline": 70, "unlucky": 11}
NO_SHOW = "nobody comes"


def is_offline(now):
    return 8 * HOUR < now % DAY < 8.5 * HOUR


class Week:
    def __init__(self):
        self.rng = random.Random(1)
        self.service = None
        self.notes = {}
        self.statuses = {}
        # Each stop that was really made: its type, request, vehicle and time.
        self.stops = []
        self.offline_plan = []
        self.unsent = []
        self.has_broken_down = False

    def call(self, line, body=None):
        status, answer = self.service.call(line, body)
        assert status in (200, 201), (line, body, answer)
        return answer

    def add_van(self, van, now):
        self.call(f"PUT /v1/vehicles/{van}", {"time": now, "node": VANS[van], "capacity": 8})
        self.call(f"PUT /v1/vehicles/{van}/shifts", [SHIFT])

    def book(self, now, **more):
        name = f"r{len(self.statuses)}"
        origin, destination = self.rng.sample(range(GRID * GRID), 2)
        self.notes[name] = NO_SHOW if self.rng.random() < 0.1 else "ring"
        body = {"id": name, "time": now, "origin": origin, "destination": destination}
        self.statuses[name] = self.call("POST /v1/requests", body | {"note": self.notes[name]} | more)[
            "status"
        ]

    def make(self, van, stop, time):
        """Does at a stop what the riders allow, and returns the report of it."""
        name, kind = stop["request"], stop["kind"]
        pickups = [made[2] for made in self.stops if made[:2] == ("pickup", name)]
        if kind == "pickup" and self.statuses[name] == "accepted":
            kind = "no-show" if self.notes[name] == NO_SHOW else kind
        elif not (kind == "dropoff" and self.statuses[name] == "on-board" and pickups[-1] == van):
            return []
        self.statuses[name] = {"pickup": "on-board", "dropoff": "served"}.get(kind, kind)
        self.stops.append((kind, name, van, time))
        return [{"request": name, "kind": kind, "time": time}]

    def send(self, van, reports):
        for report in (report for report in reports if report["kind"] == "no-show"):
            self.call(f"POST /v1/requests/{report['request']}/no-show")
        if made := [report for report in reports if report["kind"] != "no-show"]:
            # As after an answer that was lost, each is sent twice.
            for _ in range(2):
                self.call(f"POST /v1/vehicles/{van}/progress", {"made": made})

    def drive(self, now):
        self.call("POST /v1/quotes", {"time": now, "origin": "nowhere", "destination": "nowhere"})
        for van in VANS:
            if van == "offline" and is_offline(now):
                while self.offline_plan and self.offline_plan[0]["start"] <= now:
                    stop = self.offline_plan.pop(0)
                    self.unsent += self.make(van, stop, stop["start"])
                continue
            if van == "offline":
                self.send(van, self.unsent)
                self.unsent = []
            stops = self.call(f"GET /v1/vehicles/{van}/manifest")["stops"]
            # The late driver gets nowhere for four minutes in every six.
            if van != "late" or now % (3 * STEP) == 0:
                due = [stop for stop in stops if stop["start"] <= now + 60]
                self.send(van, [report for stop in due for report in self.make(van, stop, now)])
            if van == "offline" and now % DAY == 8 * HOUR:
                self.offline_plan = self.call(f"GET /v1/vehicles/{van}/manifest")["stops"]

    def break_down(self, now):
        removal = self.call("POST /v1/vehicles/unlucky/breakdown")
        self.statuses |= dict.fromkeys(removal["reassigned"], "accepted")
        self.statuses |= dict.fromkeys(removal["stranded"], "stranded")
        self.add_van("unlucky", now)

    def run_day(self, day):
        midnight = day * DAY
        for _ in range(14):
            wanted = midnight + DAY + self.rng.randrange(7 * HOUR + 1800, 9 * HOUR)
            if day < 6:
                self.book(midnight + 6 * HOUR, **{self.rng.choice(["earliest_pickup", "arrive_by"]): wanted})
        if day == 1:
            span = {
                "start": midnight + DAY + 8 * HOUR,
                "end": midnight + DAY + 9 * HOUR,
                "travel_time_s": "closed",
            }
            self.call("POST /v1/incidents", [{"from": n, "to": n + 1} | span for n in range(5, 120, GRID)])
        for now in range(midnight + 7 * HOUR, midnight + 10 * HOUR + 1800, STEP):
            self.drive(now)
            if now < midnight + 9 * HOUR and self.rng.random() < 0.25:
                self.book(now)
            is_first_chance = day >= 3 and not self.has_broken_down and not is_offline(now)
            if is_first_chance and self.call("GET /v1/vehicles/unlucky")["passengers"] > 0:
                self.has_broken_down = True
                self.break_down(now)


def test_a_week_has_no_false_event_and_loses_no_booking(serve, town, database, tmp_path):
    flags = [*town[:2], "--clock", "manual", "--database", database, "--first-day", "2030-05-06"]
    flags += ["--preset", "recommended", "--confirm-stops"]
    week = Week()
    week.service = serve(*flags)
    for van in VANS:
        week.add_van(van, 0)
    for day in range(7):
        week.run_day(day)
        week.service.kill()
        week.service = serve(*flags)

    listed = {ride["id"]: ride for ride in week.service.get("/v1/requests?limit=1000")["requests"]}
    assert {name: ride["status"] for name, ride in listed.items()} == week.statuses
    assert set(week.statuses.values()) <= {"served", "no-show", "rejected", "stranded"}
    last_stops = {stop[:2]: stop[2:] for stop in week.stops}
    for name, ride in listed.items():
        if ride["status"] == "served":
            assert last_stops["pickup", name] == (ride["vehicle"], ride["pickup_time"])
            assert last_stops["dropoff", name] == (ride["vehicle"], ride["dropoff_time"])

    numbers, events = zip(*week.service.events(), strict=True)
    assert numbers == tuple(range(1, len(numbers) + 1))
    told = [
        (e["type"], e["request"], e["vehicle"], e["time"])
        for e in events
        if e["type"] in ("pickup", "dropoff")
    ]
    assert Counter(told) == Counter(stop for stop in week.stops if stop[0] != "no-show")
    for kind in ["no-show", "stranded", "rejected"]:
        named = sorted(event["request"] for event in events if event["type"] == kind)
        assert named == sorted(name for name, status in week.statuses.items() if status == kind)
    types = Counter(event["type"] for event in events)
    assert (types["stop-undone"], types["cancelled"], types["breakdown"]) == (0, 0, 1)
    assert min(types[kind] for kind in ["late", "reassigned", "no-show", "break-started"]) > 0
    assert types["dropoff"] > 100

    export = [
        JITNEY,
        "export",
        *town[:2],
        "--database",
        database,
        "--day",
        "2030-05-09",
        "--out",
        tmp_path / "day",
        "--tracks",
    ]
    subprocess.run(export, check=True)
    rows, breaks, visits = (
        list(csv.DictReader((tmp_path / f"day/{name}.csv").read_text().splitlines()))
        for name in ["requests", "breaks", "tracks"]
    )
    of_day = week.service.get(f"/v1/requests?from={3 * DAY}&until={4 * DAY}")["requests"]
    assert sorted(row["id"] for row in rows) == sorted(ride["id"] for ride in of_day)
    served = {
        row["id"]: (row["vehicle"], float(row["dropoff_time"])) for row in rows if row["status"] == "served"
    }
    assert served == {
        ride["id"]: (ride["vehicle"], round(ride["dropoff_time"], 6))
        for ride in of_day
        if ride["status"] == "served"
    }
    summary = json.loads((tmp_path / "day/summary.json").read_text())
    assert (summary["served"], summary["vehicle_hours"]["in_service"]) == (len(served), 4 * 6)
    assert summary["distance_m"]["total"] == 222 * (len(visits) - len(VANS)) >= 222 * len(served) > 0
    begun = [(e["vehicle"], round(e["time"])) for e in events if e["type"] == "break-started"]
    assert sorted((row["vehicle"], round(float(row["start"]))) for row in breaks) == sorted(
        (van, time) for van, time in begun if time // DAY == 3
    )
    assert summary["recorded"]
    assert "The service on 2030-05-09" in (tmp_path / "day/report.html").read_text()
