"""schemathesis holds the service to its own OpenAPI schema."""

import os
import subprocess
import sys
from pathlib import Path

# Left out: that every body which fits the schema is accepted, since a schema cannot say which nodes exist;
# and that what was deleted is gone, since a cancelled request is still shown.
LEFT_OUT = "positive_data_acceptance,use_after_free"


def test_no_server_error_and_no_departure_from_the_schema(serve, town, database, tmp_path):
    service = serve(*town, "--database", database, env=os.environ | {"JITNEY_TOKEN": "sesame"})
    # The ids in the schema's examples, so that it also reaches the answers about things that exist.
    booking = {"id": "r1", "time": 28_800, "origin": "1", "destination": "2"}
    assert service.call("POST /v1/requests", booking, Authorization="Bearer sesame")[0] == 201
    command = [
        Path(sys.executable).with_name("schemathesis"),
        "run",
        f"http://127.0.0.1:{service.port}/openapi.json",
    ]
    command += ["--header", "Authorization: Bearer sesame", "--checks", "all", "--exclude-checks", LEFT_OUT]
    # The stream of events has no end to wait for.
    command += ["--exclude-path", "/v1/events", "--max-examples", "20", "--seed", "1", "--no-color"]
    if database.startswith("postgres"):
        # The other phases try the reading of input, which does not depend on the database.
        command += ["--phases", "examples,fuzzing", "--include-path-regex", "requests|vehicles|incidents"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
