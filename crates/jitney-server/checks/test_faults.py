"""No answered booking is lost, and no retried one is doubled."""

import contextlib
import random
import resource
import signal
import sqlite3
import time

import pytest
from harness import eventually
from riders import Riders


def test_fifty_kills_under_load(serve, town, database):
    riders, rng = Riders(), random.Random(1)
    for number in range(50):
        service = serve(*town, "--database", database)
        riders.retry(service)
        if number % 10 == 9:
            # The journal is folded a second after the start, and some kills should fall around then.
            time.sleep(0.95)
        with riders.booking(service, rng.randrange(10, 100)):
            service.kill()
    riders.audit(serve(*town, "--database", database))
    assert riders.retries.total() >= 50


def test_sigterm_answers_every_call_that_it_stores(serve, town, database):
    riders, service = Riders(), serve(*town, "--database", database)
    with riders.booking(service):
        service.process.terminate()
    assert service.process.wait(30) == 0
    riders.audit(serve(*town, "--database", database))
    assert riders.retries[200] == 0


def test_a_disk_that_takes_no_more_gives_503_until_there_is_room(serve, town):
    # With SIGXFSZ still ignored, as Python has it, a write past the limit fails as on a full disk.
    riders, service = Riders(), serve(*town, restore_signals=False)
    with riders.booking(service):
        resource.prlimit(service.process.pid, resource.RLIMIT_FSIZE, (4096, resource.RLIM_INFINITY))
    assert set(riders.refusals) == {503}
    time.sleep(1)
    assert not service.is_healthy()
    assert service.call("POST /v1/requests", riders.new_body())[0] == 503

    resource.prlimit(service.process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
    riders.audit(service)
    assert "jitney_storage_failures_total 1\n" in service.get("/metrics")


def test_a_deleted_database_file_is_never_written_on_in_silence(serve, town, tmp_path):
    riders, service = Riders(), serve(*town)
    with riders.booking(service):
        (tmp_path / "jitney.db").unlink()
    assert set(riders.refusals) == {503}
    assert not (tmp_path / "jitney.db").exists()


def test_a_backup_taken_under_load_has_all_that_was_answered_before_it(serve, town, tmp_path):
    riders, service = Riders(), serve(*town)
    with riders.booking(service):
        before = dict(riders.answers)
        with contextlib.closing(sqlite3.connect(tmp_path / "jitney.db")) as live:
            live.execute("VACUUM INTO ?", [str(tmp_path / "backup.db")])
        service.kill()
    restored = serve(*town, "--database", "backup.db")
    for name, answer in before.items():
        assert restored.call("POST /v1/requests", riders.bodies[name]) == (200, answer)


@pytest.mark.parametrize("mode", ["fast", "immediate"])
def test_stopping_postgres_in_mid_run(serve, town, postgres, mode):
    riders, service = Riders(), serve(*town, "--database", postgres.new_database())
    try:
        with riders.booking(service):
            postgres.stop(mode)
        assert set(riders.refusals) == {503}
        assert not service.is_healthy()
    finally:
        postgres.start()
    riders.audit(service)


def test_a_standby_takes_over_from_a_killed_writer(serve, town, postgres):
    flags = [*town, "--database", postgres.new_database()]
    riders, writer = Riders(), serve(*flags)
    for _ in range(3):
        standby = serve(*flags)
        status, problem = standby.call("POST /v1/requests", riders.new_body())
        assert status == 503
        assert "standby" in problem["detail"]
        with riders.booking(writer):
            writer.kill()
        writer = standby
        riders.retry(writer)
    riders.audit(writer)


def test_a_frozen_writer_is_replaced_and_cannot_commit_when_it_wakes(serve, town, postgres):
    flags = [*town, "--database", postgres.new_database()]
    riders, old, new = Riders(), serve(*flags), serve(*flags)
    with riders.booking(old):
        old.process.send_signal(signal.SIGSTOP)
        eventually(new.is_healthy, "the standby takes over")
        first = riders.new_body()
        status, riders.answers[first["id"]] = new.call("POST /v1/requests", first)
        assert status == 201
        old.process.send_signal(signal.SIGCONT)
    assert set(riders.refusals) == {503}
    eventually(lambda: "standby" in old.call("GET /healthz")[1]["detail"], "the old writer stands by")
    riders.audit(new)


def test_an_idle_writer_keeps_its_place(serve, town, postgres):
    flags = [*town, "--database", postgres.new_database()]
    writer, standby = serve(*flags), serve(*flags)
    # The server ends a writer's session after five seconds of silence.
    time.sleep(7)
    assert writer.is_healthy()
    assert not standby.is_healthy()
    assert "jitney_storage_failures_total 0\n" in writer.get("/metrics")
