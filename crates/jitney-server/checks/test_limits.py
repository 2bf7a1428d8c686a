"""Slow, silent and numerous clients."""

import contextlib
import json
import resource
import socket
import sqlite3
from collections import Counter

from harness import Client, eventually
from riders import Riders

resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)

POST = "POST /v1/requests HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
FOLLOW = "GET /v1/events HTTP/1.1\r\nHost: localhost\r\n\r\n"


def send(service, text):
    connection = socket.create_connection(("127.0.0.1", service.port), timeout=60)
    connection.sendall(text.encode())
    return connection


def status_of(connection):
    return int(connection.recv(12, socket.MSG_WAITALL)[9:])


def test_slow_clients_are_cut_off_and_hold_up_nobody(serve, town):
    service = serve(*town)
    heads = [send(service, POST) for _ in range(100)]
    body = send(service, POST + "Content-Length: 50\r\n\r\n{")
    assert service.call("POST /v1/requests", Riders().new_body())[0] == 201
    assert status_of(body) == 408
    assert all(head.recv(1) == b"" for head in heads)


def test_oversized_heads_and_chunked_bodies_are_refused(serve, town):
    service = serve(*town)
    assert status_of(send(service, POST + "Padding: " + "x" * 40_000 + "\r\n\r\n")) == 431
    assert (
        status_of(send(service, POST + "Transfer-Encoding: chunked\r\n\r\n40001\r\n" + " " * 0x40001)) == 413
    )


def test_a_subscriber_that_stops_reading_holds_up_nobody_and_is_reset(serve, town):
    service = serve(*town)
    stalled = send(service, FOLLOW)
    assert status_of(stalled) == 200
    # These events come to far more than the socket's buffers and the events kept can hold.
    incidents = [{"from": 0, "to": 1, "start": 0, "end": 0, "travel_time_s": 1}] * 3000
    client = Client(service.port)
    for _ in range(70):
        assert client.call("POST /v1/incidents", incidents)[0] == 201
    assert any(b'"type":"reset"' in line for line in stalled.makefile("rb"))


def test_subscribers_are_bounded(serve, town):
    service = serve(*town)
    subscribers = [send(service, FOLLOW) for _ in range(1030)]
    assert Counter(map(status_of, subscribers)) == {200: 1024, 429: 6}
    assert service.call("POST /v1/requests", Riders().new_body())[0] == 201


def test_connections_are_bounded(serve, town):
    service = serve(*town, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (200, 200)))
    idle = [send(service, "") for _ in range(200 - 128)]
    assert status_of(send(service, "")) == 503
    for connection in idle:
        connection.close()
    eventually(lambda: is_reachable(service), "there is room again")


def is_reachable(service):
    with contextlib.suppress(ConnectionError):
        return service.is_healthy()
    return False


def test_a_full_queue_answers_429_while_storage_stalls(serve, town, tmp_path):
    service = serve(*town)
    waiting = [send(service, "") for _ in range(1100)]
    with contextlib.closing(sqlite3.connect(tmp_path / "jitney.db")) as other:
        other.execute("BEGIN IMMEDIATE")
        for number, connection in enumerate(waiting):
            body = json.dumps({"id": number, "time": 0, "origin": "nowhere", "destination": 1})
            connection.sendall(f"{POST}Content-Length: {len(body)}\r\n\r\n{body}".encode())
        eventually(lambda: 'status="429"} 76\n' in service.get("/metrics"), "the surplus is refused")
    assert Counter(map(status_of, waiting)) == {201: 1024, 429: 76}
