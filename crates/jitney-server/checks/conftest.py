import itertools
import shutil

import pytest
from harness import Postgres, Service
from riders import GRID


@pytest.fixture(scope="session")
def town(tmp_path_factory):
    """The flags for a grid of streets whose traffic changes through the day, with 150 vehicles."""
    folder = tmp_path_factory.mktemp("town")
    nodes = range(GRID * GRID)
    pairs = [(n, n + 1) for n in nodes if (n + 1) % GRID] + [(n, n + GRID) for n in nodes[:-GRID]]
    pairs += [(b, a) for a, b in pairs]
    tables = {
        "nodes": ["id,lon,lat", *(f"{n},{n % GRID * 0.002},{n // GRID * 0.002}" for n in nodes)],
        "edges": ["from,to,length_m,travel_time_s", *(f"{a},{b},222,{15 + a % 7}" for a, b in pairs)],
        "traffic": ["from,to,time,travel_time_s"]
        + [f"{a},{b},{time},{seconds}" for a, b in pairs[::3] for time, seconds in [(0, 15), (5000, 40)]],
        "vehicles": ["id,node,capacity", *(f"v{n},{n * 7 % len(nodes)},4" for n in range(150))],
    }
    for name, lines in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(lines) + "\n")
    return ["--network", folder, "--vehicles", folder / "vehicles.csv", "--clock", "manual"]


@pytest.fixture(scope="session")
def postgres():
    server = Postgres()
    yield server
    server.stop("immediate")
    shutil.rmtree(server.folder)


@pytest.fixture(params=["sqlite", "postgres"])
def database(request, tmp_path):
    if request.param == "sqlite":
        return str(tmp_path / "rides.db")
    return request.getfixturevalue("postgres").new_database()


@pytest.fixture
def serve(tmp_path):
    """Starts services, and kills those that are left at the end."""
    services, numbers = [], itertools.count()

    def start(*flags, **options):
        services.append(Service(list(flags), tmp_path / f"{next(numbers)}.log", cwd=tmp_path, **options))
        return services[-1]

    yield start
    for service in services:
        service.kill()
        assert "panicked" not in service.log.read_text()
