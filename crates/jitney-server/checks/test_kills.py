"""Each kind of write besides a booking is whole after a kill, once it has been answered."""

import contextlib
import random
import threading

from harness import LOST


def writes(number):
    """Calls, each with a path and a test of what that then shows."""
    van, ride, gone = f"/v1/vehicles/van{number}", f"/v1/requests/r{number}", f"/v1/requests/gone{number}"
    body = {"time": 0, "origin": number % 100, "destination": 143}
    ends = {"from": 0, "to": 1, "start": 50_000 + number, "end": 90_000, "travel_time_s": "closed"}

    def is_there(answer):
        return any(incident["start"] == ends["start"] for incident in answer["incidents"])

    def report(kind):
        return {"made": [{"request": f"r{number}", "kind": kind}]}

    def has(**fields):
        return lambda answer: fields.items() <= answer.items()

    yield f"PUT {van}", {"node": number % 100, "capacity": 4}, van, has(capacity=4)
    yield f"PUT {van}/shifts", [{"start": 0, "end": 9999}], van, has(duties=[{"start": 0, "end": 9999}])
    yield "POST /v1/requests", body | {"id": f"r{number}"}, ride, has(status="accepted")
    change = {"destination": "140", "vehicle": f"van{number}", "pinned": True, "note": "changed"}
    yield f"PATCH {ride}", change, ride, has(**change)
    yield "POST /v1/incidents", ends, "/v1/incidents", is_there
    yield "DELETE /v1/incidents/{id}", None, "/v1/incidents", lambda answer: not is_there(answer)
    yield f"POST {van}/progress", report("pickup"), van, has(passengers=1)
    yield f"POST {van}/breakdown", None, ride, has(status="stranded", left_at=str(number % 100))
    yield "POST /v1/requests", body | {"id": f"gone{number}"}, gone, has(status="rejected")
    yield f"DELETE {gone}/data", None, gone, has(status=404)


def test_twenty_kills_among_a_dispatcher_s_writes(serve, town, database):
    flags = [*town[:2], "--clock", "manual", "--confirm-stops", "--database", database]
    rng = random.Random(1)
    script = [write for number in range(200) for write in writes(number)]
    done = 0
    for _ in range(20):
        service = serve(*flags)
        if done > 0:
            # The call in flight was stored whole or not at all, and the one before it for certain.
            holds = [
                check(service.call(f"GET {path}")[1]) for _, _, path, check in script[done - 1 : done + 1]
            ]
            assert any(holds), script[done - 1][0]
            done += holds[1]
        goal = done + rng.randrange(3, 13)
        with contextlib.suppress(*LOST):
            while True:
                if done == goal:
                    threading.Timer(rng.random() * 0.01, service.process.kill).start()
                line, body, _, _ = script[done]
                if "{id}" in line:
                    line = line.format(id=service.get("/v1/incidents")["incidents"][0]["id"])
                status, answer = service.call(line, body)
                assert status in (200, 201), (line, answer)
                done += 1
        service.kill()

    service = serve(*flags)
    for number in range(done // 10):
        ride = service.get(f"/v1/requests/r{number}")
        assert (ride["status"], ride["note"]) == ("stranded", "changed")
        assert service.call(f"GET /v1/requests/gone{number}")[0] == 404
    named = {event.get("request") for _, event in service.events()}
    assert named.isdisjoint(f"gone{number}" for number in range(done // 10))
