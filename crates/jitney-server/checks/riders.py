"""Concurrent clients that remember what they were told, and an audit of the service against that."""

from __future__ import annotations

import contextlib
import itertools
import random
import threading
from collections import Counter
from collections.abc import Iterator
from typing import Any

from harness import LOST, Client, Service, eventually

GRID = 12


class Riders:
    def __init__(self) -> None:
        self.numbers = itertools.count()
        self.bodies: dict[str, Any] = {}
        self.answers: dict[str, Any] = {}
        self.refusals: Counter[int] = Counter()
        self.retries: Counter[int] = Counter()

    def new_body(self) -> Any:
        number = next(self.numbers)
        origin, destination = random.Random(number).choices(range(GRID * GRID), k=2)
        # Eight requests share a time, so that one client can be far overtaken and still be in time.
        body = {"id": f"r{number}", "time": number // 8 * 8, "origin": origin, "destination": destination}
        self.bodies[f"r{number}"] = body
        return body

    def book_until_refused(self, port: int) -> None:
        client = Client(port)
        with contextlib.closing(client.connection), contextlib.suppress(*LOST):
            while True:
                body = self.new_body()
                status, answer = client.call("POST /v1/requests", body)
                if status != 201:
                    self.refusals[status] += 1
                    return
                self.answers[body["id"]] = answer

    @contextlib.contextmanager
    def booking(self, service: Service, answers: int = 100) -> Iterator[None]:
        """Enters after so many answers, with calls in flight. The block must make the service fail."""
        goal = len(self.answers) + answers
        clients = [
            threading.Thread(target=self.book_until_refused, args=[service.port], daemon=True)
            for _ in range(8)
        ]
        for client in clients:
            client.start()
        eventually(lambda: len(self.answers) >= goal, "the clients are answered")
        yield
        for client in clients:
            client.join(60)
            assert not client.is_alive()

    def retry(self, service: Service) -> None:
        """Sends again each request that got no answer."""
        eventually(service.is_healthy, "the service is healthy")
        now = service.get("/v1/status")["time"]
        for name, body in self.bodies.items():
            if name not in self.answers:
                status, answer = service.call("POST /v1/requests", body)
                if status == 409 and answer["field"] == "time":
                    body["time"] = now
                    status, answer = service.call("POST /v1/requests", body)
                assert status in (200, 201), answer
                self.retries[status] += 1
                self.answers[name] = answer

    def audit(self, service: Service) -> None:
        """Every answer still stands, each request was decided once, and each booking is driven once."""
        self.retry(service)
        client = Client(service.port)
        for name, answer in self.answers.items():
            assert client.call("POST /v1/requests", self.bodies[name]) == (200, answer)
        end_of_day = {"time": len(self.bodies) + 10_000, "origin": 0, "destination": 1}
        assert client.call("POST /v1/quotes", end_of_day)[0] == 200

        expected: Counter[tuple[str, str, str | None]] = Counter()
        for name, answer in self.answers.items():
            kinds = ["accepted", "pickup", "dropoff"] if answer["status"] == "accepted" else ["rejected"]
            expected.update((kind, name, answer["vehicle"]) for kind in kinds)
        numbers, events = zip(*service.events(), strict=True)
        assert numbers == tuple(range(1, len(numbers) + 1))
        assert (
            Counter((e["type"], e["request"], e.get("vehicle")) for e in events if "request" in e) == expected
        )

        status = service.get("/v1/status")
        assert (status["accepted"] + status["rejected"], status["open_bookings"]) == (len(self.bodies), 0)
        assert status["accepted"] > len(self.bodies) / 2
        print(f"{len(self.bodies)} requests; answers to retries: {dict(self.retries)}")
