"""Opening a database: old versions, the wrong one, TLS and secrets."""

import json
import os
import socket
import subprocess
import time
from pathlib import Path

import pytest
from harness import JITNEY, PASSWORD

STORED = Path(__file__).parents[1] / "tests/stored"


def failed_start(*flags):
    command = [JITNEY, "serve", "--listen", "127.0.0.1:0", *map(str, flags)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    assert PASSWORD not in done.stdout + done.stderr
    return done.returncode, done.stderr


def part(actual, expected):
    """What `actual` has of the fields in `expected`, with floats rounded to the microsecond."""
    if isinstance(expected, dict):
        return {name: part(actual[name], value) for name, value in expected.items()}
    if isinstance(expected, list):
        return [part(*pair) for pair in zip(actual, expected, strict=True)]
    return round(actual, 6) if isinstance(actual, float) else actual


@pytest.mark.parametrize("version", sorted(path.name for path in STORED.glob("[0-9]*")))
def test_the_postgres_database_of_every_version_opens(serve, postgres, version):
    url = postgres.new_database()
    postgres.sql(url, (STORED / version / "postgres.sql").read_text())
    service = serve("--network", STORED / "network", "--database", url, "--clock", "manual")
    for call in json.loads((STORED / version / "calls.json").read_text()):
        status, answer = service.call(call["call"], call.get("body"))
        assert (status, part(answer, call["answer"])) == (200, call["answer"])


def test_another_network_is_a_clear_error(serve, town, database):
    serve(*town, "--database", database).kill()
    status, message = failed_start("--network", STORED / "network", "--database", database)
    assert status == 2
    assert "belongs to another network" in message


def test_a_standby_hears_at_once_that_it_has_another_network(serve, town, postgres):
    url = postgres.new_database()
    serve(*town, "--database", url)
    assert failed_start("--network", STORED / "network", "--database", url)[0] == 2


def test_a_second_process_on_sqlite_is_refused_by_any_path(serve, town, tmp_path):
    first = serve(*town)
    (tmp_path / "link.db").symlink_to("jitney.db")
    status, message = failed_start(*town, "--database", tmp_path / "link.db")
    assert status == 2
    assert "already serving" in message
    assert first.is_healthy()


def test_tls_encrypts_and_checks_the_certificate_when_asked(serve, town, postgres):
    by_address = postgres.new_database()
    by_name = by_address.replace("127.0.0.1", "localhost")
    trusting = f"?sslmode=verify-full&sslrootcert={postgres.folder}/"
    encrypted = (
        "SELECT DISTINCT ssl FROM pg_stat_ssl JOIN pg_stat_activity USING (pid) WHERE application_name = "
    )
    for name, url, expected in [
        ("verified", f"{by_name}{trusting}root.crt", "t"),
        ("signed", f"{by_address}?sslmode=verify-ca&sslrootcert={postgres.folder}/root.crt", "t"),
        ("preferred", f"{by_address}?sslmode=prefer", "t"),
        ("allowed", f"{by_address}?sslmode=allow", "f"),
        ("required", f"{by_address}?sslmode=require", "t"),
        ("plain", f"{by_address}?sslmode=disable", "f"),
    ]:
        service = serve(*town, "--database", f"{url}&application_name={name}")
        assert postgres.sql(by_address, f"{encrypted} '{name}'") == expected
        assert ("not encrypted" in service.log.read_text()) == (name == "allowed")
        service.kill()
    strange = f"{by_name}?sslrootcert={postgres.folder}/stranger.crt"
    modes = ["", "&sslmode=prefer", "&sslmode=verify-ca", "&sslmode=verify-full"]
    for url in [*(strange + mode for mode in modes), f"{by_address}{trusting}root.crt"]:
        status, message = failed_start(*town, "--database", url)
        assert status == 1
        assert "certificate" in message


def test_logs_are_json_and_hold_neither_the_token_nor_the_password(serve, town, postgres):
    url, token = postgres.new_database(), "token-for-the-checks"
    service = serve(
        *town, "--database", url, "--log-level", "trace", env=os.environ | {"JITNEY_TOKEN": token}
    )
    body = {"id": "r", "time": 0, "origin": 1, "destination": 2}
    assert service.call("POST /v1/requests", body, Authorization=f"Bearer {token}")[0] == 201
    assert service.call(f"GET /v1/status?token={token}", Authorization=f"Bearer {token}x")[0] == 401
    service.process.terminate()
    service.process.wait(30)
    log = service.log.read_text()
    assert token not in log
    assert PASSWORD not in log
    assert {"listening", "decided", "answered", "made a new database, as this one was empty or missing"} <= {
        json.loads(line)["message"] for line in log.splitlines()
    }

    assert "authentication failed" in failed_start(*town, "--database", url.replace("jitney:", "nobody:"))[1]
    assert failed_start(*town, "--database", url.replace("postgres:", "postgre:"))[0] == 2
    from_environment = os.environ | {"PGPASSWORD": PASSWORD}
    serve(*town, "--database", url.replace(f":{PASSWORD}", ""), env=from_environment)


def test_a_host_that_says_nothing_is_passed_over(serve, town, postgres):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = postgres.new_database().replace("@", f"@127.0.0.1:{silent.getsockname()[1]},")
        assert serve(*town, "--database", url, env=os.environ | {"PGCONNECT_TIMEOUT": "3"}).is_healthy()


def test_a_reader_that_was_dropped_connects_again_and_a_standby_keeps_one_session(serve, town, postgres):
    url = postgres.new_database()
    writer = serve(*town, "--database", url)
    serve(*town, "--database", f"{url}?application_name=standby")
    sessions = "FROM pg_stat_activity WHERE datname = current_database() AND application_name ="
    standby = postgres.sql(url, f"SELECT pid {sessions} 'standby'")
    reader = f"{sessions} 'jitney' AND pid NOT IN (SELECT pid FROM pg_locks WHERE locktype = 'advisory')"
    assert postgres.sql(url, f"SELECT pg_terminate_backend(pid, 5000) {reader}") == "t"
    assert writer.call("POST /v1/requests", {"id": "r", "time": 0, "origin": 1, "destination": 2})[0] == 201
    # The standby asks for the lock four times a second.
    time.sleep(0.6)
    assert postgres.sql(url, f"SELECT pid {sessions} 'standby'") == standby != ""


def test_a_server_that_takes_no_writes_is_named_as_that(town, postgres):
    url = f"{postgres.new_database()}?options=-c%20default_transaction_read_only%3Don"
    assert "does not allow writes" in failed_start(*town, "--database", url)[1]
