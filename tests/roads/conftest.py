import pytest
import town
from sketch import Sketch
from table_days import Desk


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)


@pytest.fixture
def sketch(tmp_path):
    return Sketch(tmp_path / "sketch.osm")


@pytest.fixture(scope="session")
def town_map(tmp_path_factory):
    return town.draw(tmp_path_factory.mktemp("town") / "town.osm.pbf")


@pytest.fixture
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("HFCVRP_CACHE", str(tmp_path / "a caché"))
    return tmp_path / "a caché"
