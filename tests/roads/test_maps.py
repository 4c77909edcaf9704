import gzip
import runpy
from pathlib import Path

import numpy as np
import osmium
import pytest
import town

from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem
from hfcvrp.roads import maps
from hfcvrp.roads.extract import with_roads
from hfcvrp.roads.ways import Ways

RIVERTON = Path(__file__).resolve().parents[2] / "instances/riverton"
HERE = np.array([town.lon_lat(0, 0)])
# A street at Riverton with a side road that may not be turned into, and a street 200 km east.
XML = """<?xml version="1.0"?><osm version="0.6">
<bounds minlon="9" minlat="49" maxlon="14" maxlat="51"/>
<node id="1" lon="10" lat="50"/><node id="2" lon="10.01" lat="50"/>
<node id="3" lon="10.02" lat="50"/><node id="4" lon="10.01" lat="50.01"/>
<node id="5" lon="13" lat="50"/><node id="6" lon="13.01" lat="50"/>
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way>
<way id="2"><nd ref="2"/><nd ref="3"/><nd ref="99"/><tag k="highway" v="residential"/></way>
<way id="3"><nd ref="2"/><nd ref="4"/><tag k="highway" v="residential"/></way>
<way id="4"><nd ref="5"/><nd ref="6"/><tag k="highway" v="residential"/></way>
<relation id="1"><member type="way" ref="1" role="from"/><member type="node" ref="2" role="via"/>
<member type="way" ref="3" role="to"/><tag k="type" v="restriction"/>
<tag k="restriction" v="no_left_turn"/></relation></osm>"""


@pytest.fixture
def file(tmp_path):
    def write(content):
        (tmp_path / "Zürich area").write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        return tmp_path / "Zürich area"

    return write


def road_nodes(extract, positions=HERE):
    return set(Ways(maps.road_map(extract, positions, [], Feedback())).roads.nodes.flat)


def km_to_the_side_road(extract):
    ends = [(10, 50), (10.01, 50.01)]
    problem = Problem(demand=[0, 0], fleet=[VehicleType()], coordinates=ends, geographic=True)
    return with_roads(problem, extract, Feedback()).distances[0, 1]


@pytest.mark.parametrize("content", [XML, gzip.compress(XML.encode())], ids=["xml", "gzip"])
def test_a_map_is_known_by_its_content_and_may_lack_a_node(file, content):
    assert road_nodes(file(content)) == {1, 2, 3, 4, 5, 6}


def test_a_large_map_is_cut_to_the_stops_and_keeps_its_turn_rules(file, monkeypatch, empty_cache):
    monkeypatch.setattr(maps, "WHOLE_MAP_BYTES", 0)
    extract = file(XML)
    assert road_nodes(extract) == {1, 2, 3, 4}
    assert road_nodes(extract, np.array([(10, 50), (40, 50)])) == {1, 2, 3, 4}  # a stray stop
    assert km_to_the_side_road(extract) == pytest.approx(3 * 0.716 + 1.112, rel=0.01)
    with pytest.raises(InputError, match="no roads within 20 km of the stops"):
        road_nodes(extract, HERE[:, ::-1])


def test_a_cut_holds_the_way_round_a_zone_among_the_stops():
    stops, among, apart = np.array([(10, 0), (10.1, 0)]), (10.02, -1, 10.03, 0.1), (20, 0, 21, 1)
    assert maps.surroundings(stops, [apart]) == (9.75, -0.25, 10.5, 0.25)
    assert maps.surroundings(stops, [among]) == (9.75, -1.25, 10.5, 0.5)


@pytest.mark.parametrize("limit", ["MAX_MAP_BYTES", "MAX_ROAD_NODES"])
def test_past_a_size_the_refusal_says_how_to_cut(file, monkeypatch, empty_cache, limit):
    monkeypatch.setattr(maps, limit, 2)
    with pytest.raises(InputError, match="osmium extract --bbox"):
        road_nodes(file(XML))


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: data[:-40], "damaged or cut short"),
        (lambda data: data[:20], "damaged or cut short"),
        (lambda data: data[:500] + bytes(50) + data[550:], "damaged or cut short"),
        (lambda data: data[: data.rindex(b"OSMData") - 6], "holds no roads. Was it cut short"),
        (lambda data: XML[:300], "damaged or cut short"),
        (lambda data: b"", "not an OpenStreetMap extract"),
        (lambda data: b"<html>Not found</html>", "not an OpenStreetMap extract"),
    ],
)
def test_a_broken_map_is_named_with_its_cause(file, town_map, damage, cause):
    with pytest.raises(InputError, match=f"area: .*{cause}"):
        km_to_the_side_road(file(damage(town_map.read_bytes())))


def test_a_map_of_footpaths_has_no_roads_for_a_car(file):
    with pytest.raises(InputError, match="area: the map holds no roads for a car"):
        km_to_the_side_road(file(XML.replace("residential", "footway")))


def test_on_a_small_map_too_a_stop_beside_a_fragment_is_served_from_the_main_roads(file):
    """A grid of 12 by 12 has about 500 edges. The fragment lies by its far corner."""
    grid = np.arange(1, 145).reshape(12, 12)
    places = [(10 + x / 1100, 50 + y / 1110) for x in range(12) for y in range(12)]
    places += [(10.01, 50.01), (10.01, 50.0101)]
    nodes = [f'<node id="{n}" lon="{x:.6f}" lat="{y:.6f}"/>' for n, (x, y) in enumerate(places, 1)]
    refs = ["".join(f'<nd ref="{n}"/>' for n in way) for way in [*grid, *grid.T, (145, 146)]]
    road = '<tag k="highway" v="residential"/>'
    ways = [f'<way id="{n}">{way}{road}</way>' for n, way in enumerate(refs, 1)]
    extract = file(f'<osm version="0.6">{"".join(nodes + ways)}</osm>')
    assert km_to_the_side_road(extract) == pytest.approx(0.716 + 1.102, rel=0.01)


def test_a_missing_map_is_named(tmp_path):
    with pytest.raises(InputError, match=r"gone\.osm\.pbf: cannot be read"):
        road_nodes(tmp_path / "gone.osm.pbf")


def test_the_bundled_town_is_what_its_generator_draws(tmp_path):
    runpy.run_path(str(RIVERTON / "draw.py"))["main"](tmp_path)
    for name in ("orders.csv", "zone.geojson"):
        assert (tmp_path / name).read_text("utf-8") == (RIVERTON / name).read_text("utf-8")
    drawn, bundled = (
        [(item.id, dict(item.tags)) for item in osmium.FileProcessor(str(folder / "map.osm.pbf"))]
        for folder in (tmp_path, RIVERTON)
    )
    assert drawn == bundled
