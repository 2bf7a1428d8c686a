"""The examples in docs/service.md, against the demo city."""

import datetime as dt
import json
import re
import shlex
import subprocess
from pathlib import Path

import pytest

PAGE = (Path(__file__).parents[3] / "docs" / "service.md").read_text(encoding="utf-8")
TRYING = PAGE[PAGE.index("## Try it") : PAGE.index("## Routes")]


def commands(start):
    lines = re.findall(rf"^{start} .*", TRYING, re.MULTILINE)
    return [shlex.split(line, comments=True) for line in lines]


@pytest.fixture
def demo(serve):
    [(_, command, *flags)] = commands("jitney demo")
    return serve(*flags, "--database", "jitney.db", command=command)


def test_the_curl_lines(demo):
    book, show, follow = (
        [word.replace(":8080", f":{demo.port}") for word in line] + ["--noproxy", "*", "-sSf", "-m", "60"]
        for line in commands("curl")
    )
    booked, shown = (json.loads(subprocess.check_output(line)) for line in [book, show])
    assert booked["status"] == "accepted"
    assert shown["vehicle"] == booked["vehicle"]
    with subprocess.Popen(follow, stdout=subprocess.PIPE) as stream:
        events = (json.loads(line[5:]) for line in stream.stdout if line.startswith(b"data:"))
        assert next(event for event in events if event["type"] == "accepted")["request"] == booked["id"]
        stream.terminate()


def test_the_bodies_and_a_backup_of_what_they_made(demo, serve, tmp_path):
    [bodies] = re.findall(r"```jsonc\n(.*?)```", PAGE, re.DOTALL)
    # The page's date will pass one day.
    bodies = bodies.replace("2030-05-01", str(dt.date.today() + dt.timedelta(days=3)))
    calls = [part.split("\n", 1) for part in bodies.split("// ")[1:]]
    answers = [demo.call(line, json.loads(body)) for line, body in calls]
    assert [status for status, _ in answers] == [201, 201, 200, 201], answers
    assert demo.get("/v1/requests/r2")["status"] == "on-board"

    [backup] = re.findall(r"`(sqlite3 .*?)`", PAGE)
    subprocess.run(shlex.split(backup), cwd=tmp_path, check=True)
    restored = serve("--network", "jitney-demo/inputs/network", "--database", "backup.db")
    assert restored.get("/v1/requests/r2")["vehicle"] == "van-1"


def test_serving_your_own_roads(town, serve, tmp_path):
    folder = town[town.index("--network") + 1]
    (tmp_path / "city").symlink_to(folder)
    (tmp_path / "fleet.csv").symlink_to(folder / "vehicles.csv")
    [(_, _, *flags)] = commands("jitney serve")
    status = serve(*flags).get("/v1/status")
    assert (status["vehicles"], status["rules"]["max_wait"]) == (150, "8m")
    assert (tmp_path / "jitney.db").exists()


def test_a_file_of_shifts_and_the_list_on_the_page_give_the_same(town, serve, tmp_path):
    [shifts] = re.findall(r"```json\n(\[\{\"start.*?)```", PAGE, re.DOTALL)
    (tmp_path / "shifts.csv").write_text(
        "vehicle,start,end,days,break_earliest,break_latest,break_duration\n"
        "v0,06:00,14:00,mon-fri,09:30,11:00,30m\n"
        "v0,2030-05-04 18:00,2030-05-05 01:00,,,,\n"
    )
    service = serve(*town, "--shifts", "shifts.csv", "--first-day", "2030-05-01", "--time-zone", "Etc/GMT-2")
    assert service.call("PUT /v1/vehicles/v1/shifts", json.loads(shifts)) == (
        200,
        service.get("/v1/vehicles/v0/shifts"),
    )
