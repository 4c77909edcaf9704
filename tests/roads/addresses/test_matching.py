"""Addresses on a small map of several towns. Positions are metres east and north."""

import pytest

from hfcvrp import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.roads.addresses import matching
from hfcvrp.roads.addresses.matching import Address, locate

osmium = pytest.importorskip("osmium")
DEGREE = 111_195  # metres; the map lies on the equator

# Street, number, postcode and town as mapped, then as someone might type them.
SPELLINGS = [
    ("Königstraße|4|10115|Bergdorf", "KOENIGSTR. 4, 10115 bergdorf"),
    ("Münchner Straße|12a|10115|Bergdorf", "Bergdorf, munchner str 12 A, Deutschland"),
    ("St.-Georg-Platz|3|10115|Bergdorf", "3 Sankt Georg Pl. D-10115"),
    ("Straße des 17. Juni|5|10115|Bergdorf", "10115 str. des 17. juni Nr. 5"),
    ("Alte Gasse|1|60311|Furt am Main", "alte g. 1 furt DE"),
    ("Saint John's Road|221B|NW1 6XE|Lindon", "Flat 3, 221b St Johns Rd, Lindon, nw16xe, UK"),
    ("North Main Street|12345|90210|Hills", "12345 N Main St 90210"),
    ("Boulevard du Général Leclerc|8 bis|75014|Saint-Ouen", "8bis bd gal leclerc st ouen"),
    ("Calle de Alcalá|42|28014|Madroño", "C/ Alcala, nº 42, 28014 Madrono, España"),
    ("Corso Italia|7|20122|Milanello", "c.so italia 7 - 20122 milanello"),
    ("Burgemeester de Withstraat|9|1012 AB|Damdorp", "Burg. de Withstr. 9, 1012ab Damdorp"),
    ("Pohjoinen Makasiinikatu|6|00130|Kylä", "pohj. makasiinik. 6, FI-00130 KYLÄ, Suomi"),
    ("Mannerheimintie|14-20|00100|Kylä", "Mannerheimint. 14 - 20 Kyla"),
    ("Улица Мира|3|101000|Город", "город, улица мира 3"),
]


def lon_lat(x, y):
    return x / DEGREE, y / DEGREE


def tags(address):
    keys = ("addr:street", "addr:housenumber", "addr:postcode", "addr:city")
    return {key: value for key, value in zip(keys, address.split("|"), strict=False) if value}


def draw(path, more=()):
    nodes, ways = [], []

    def node(x, y, tags=None):
        nodes.append(osmium.osm.mutable.Node(id=len(nodes) + 1, location=lon_lat(x, y), tags=tags))
        return len(nodes)

    def way(points, tags=None):
        ids = [node(*point) for point in dict.fromkeys(points)]
        ids += ids[: points[0] == points[-1]]
        ways.append(osmium.osm.mutable.Way(id=len(ways) + 1, nodes=ids, tags=tags))
        return len(ways)

    def square(x, y, half):
        corners = [(-1, -1), (0, -1), (0.5, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]
        return [(x + half * east, y + half * north) for east, north in corners]

    for at, (address, _) in enumerate(SPELLINGS):
        node(1000 * at, 20_000, tags(address))
    for number in (1, 2, 3, 9, 10, 61):
        node(10 * number, 20 * (number % 2), tags(f"High Street|{number}|11111|Ashby"))
    for number in (1, 2, 4):
        node(5000 + 10 * number, 0, tags(f"High Street|{number}|22222|Brook"))
    way(
        [(0, 10), (700, 10)],
        {"highway": "residential", "name": "High Street", "name:cy": "Y Stryd"},
    )
    way([(0, 90), (700, 90)], {"highway": "residential", "name": "Empty Lane"})
    for x, number in ((0, 1), (40, 1), (200, 2), (380, 2), (400, 3), (445, 3), (490, 3)):
        node(x, 500, tags(f"Market Row|{number}|11111|Ashby"))
    node(0, 600, tags("Via Giuseppe Verdi|1;3|11111|Ashby"))
    node(0, 700, tags("Via Carlo Rossi|1|11111|Ashby"))
    node(0, 800, tags("Via Cesare Rossi|2|11111|Ashby"))
    node(100, 600, tags("Bare Walk|1"))
    way(square(1000, 1000, 40), tags("Mill Yard|5|11111|Ashby"))
    for number in (1, 5):
        node(2000 + number, 0, {"addr:place": "Farthing", **tags(f"|{number}|11111|Ashby")})
    node(5000, 300, {"place": "village", "name": "Nether End"})
    border = {"type": "boundary", "boundary": "administrative", "admin_level": "8"}
    relations = [
        (
            [("n", node(9000, 0, tags("|7")), "house")],
            {"type": "associatedStreet", "name": "Rue Haute"},
        ),
        (
            [("w", way(square(9000, 0, 500)), "outer")],
            {**border, "name": "Clos", "name:de": "Klaus"},
        ),
        ([("w", way(square(0, 3000, 20)), "outer")], {"type": "multipolygon", **tags("Court|1")}),
    ]
    for x, y, address in more:
        node(x, y, tags(address))
    with osmium.SimpleWriter(str(path), overwrite=True) as writer:
        for item in nodes:
            writer.add_node(item)
        for item in ways:
            writer.add_way(item)
        for number, (members, given) in enumerate(relations, 1):
            writer.add_relation(osmium.osm.mutable.Relation(id=number, members=members, tags=given))
    return path


@pytest.fixture(scope="module")
def extract(tmp_path_factory):
    return draw(tmp_path_factory.mktemp("addresses") / "towns.osm.pbf")


def found(extract, address):
    [match] = locate(extract, [Address(address) if type(address) is str else address], Feedback())
    return match.position and tuple(round(DEGREE * axis) for axis in match.position), match


@pytest.mark.parametrize("at", range(len(SPELLINGS)))
def test_case_order_and_shortening_do_not_matter(extract, at):
    position, match = found(extract, SPELLINGS[at][1])
    assert (position, match.how) == ((1000 * at, 20_000), "exact"), match.detail


@pytest.mark.parametrize(
    ("address", "position", "how"),
    [
        ("2 High St, Brook", (5020, 0), "exact"),
        (Address(street="high st", number="2.0", postcode="11111"), (20, 0), "exact"),
        (Address("High Street 2", city="Brook"), (5020, 0), "exact"),
        (Address(street="Mannerheimintie 14-20", postcode="100"), (12_000, 20_000), "exact"),
        ("Y Stryd 9, Ashby", (90, 20), "exact"),
        ("Market Row 1", (20, 500), "exact"),
        ("Mill Yard 5", (1000, 1000), "exact"),
        ("Court 1", (0, 3000), "exact"),
        ("Farthing 5, Ashby", (2005, 0), "exact"),
        ("7 r. Haute, Klaus", (9000, 0), "exact"),
        ("Bare Walk 1, 11111 Ashby", (100, 600), "exact"),
        ("Via Giuseppe Verdi 3", (0, 600), "exact"),
        ("High Street 5, Ashby", (50, 20), "interpolated between 3 and 9"),
        ("High Street 3, Brook", (5030, 0), "interpolated between 2 and 4"),
        ("High Street 9c, Ashby", (90, 20), "interpolated beside 9"),
        ("High Street 12, Ashby", (100, 0), "interpolated beside 10"),
        ("Mannerheimintie 16", (12_000, 20_000), "interpolated beside 14-20"),
        ("Via Verdi 1", (0, 600), "check: taken for Via Giuseppe Verdi"),
        ("v. G. Verdi 1", (0, 600), "check: taken for Via Giuseppe Verdi"),
        ("High Street 2, Nether End", (5020, 0), "check: near Nether End"),
        ("Acme Ltd, 2 High Street, Brook", (5020, 0), "check: passed over 'Acme Ltd'"),
        ("High Street 9", (90, 20), "check: no town is given, and only Ashby has this number"),
        ("Market Row 3", (445, 500), "check: the map has it up to 45 m from here"),
        ("Rue Haute 7, 54321", (9000, 0), "check: the map has no postcode here"),
    ],
)
def test_a_place_is_found_and_any_doubt_is_marked(extract, address, position, how):
    at, match = found(extract, address)
    assert (at, match.how) == (position, how), match.detail


@pytest.mark.parametrize(
    ("address", "said"),
    [
        ("High Street 2", ["several places", "11111 Ashby", "22222 Brook"]),
        ("Market Row 2, Ashby", ["several places", "(at 0.00450, 0.00180)"]),
        ("High Street 5", ["lacks number 5"]),
        ("High Street 35, Ashby", ["lacks number 35", "High Street 10"]),
        ("Farthing 3", ["lacks number 3"]),
        ("High Street 61, Brook", ["lacks number 61", "Brook"]),
        ("Mill Yard 5, Brook", ["in that town", "Mill Yard 5, 11111 Ashby"]),
        ("Mill Yard 5, Paris", ["in that town"]),
        ("Mill Yard 5, 22222 Ashby", ["in that town or postcode"]),
        ("Upper High Street 9, Ashby", ["no such street", "High Street 9"]),
        ("Hihgh Stret 9, Ashby", ["no such street", "High Street 9, 11111 Ashby"]),
        ("Via C. Rossi 1", ["several streets", "Carlo", "Cesare"]),
        ("Empty Lane 1", ["no house number on it"]),
        ("High Street, 11111 Ashby", ["no house number"]),
        (" ,;", ["no address"]),
        ("1 " * 500, ["too long"]),
    ],
    ids=lambda value: value[:30] if type(value) is str else "",
)
def test_nothing_doubtful_is_guessed(extract, address, said):
    position, match = found(extract, address)
    assert (position, match.how) == (None, "not found")
    assert all(words in match.detail for words in said), match.detail


def test_the_index_is_kept_by_content_and_rebuilt_when_cut(tmp_path, monkeypatch):
    monkeypatch.setenv("HFCVRP_CACHE", str(tmp_path / "cache"))
    builds, addresses = [], [Address("New Road 1"), Address("Court 1"), Address("New Road 1")]

    def placed(path):
        matches = locate(path, addresses, Feedback(progress=lambda *step: builds.append(step[1:])))
        return [match.position is not None for match in matches], builds.count((2, 2))

    assert placed(draw(tmp_path / "a.osm.pbf")) == ([False, True, False], 1)
    assert placed(draw(tmp_path / "b.osm.pbf")) == ([False, True, False], 1)
    assert placed(draw(tmp_path / "a.osm.pbf", [(0, 0, "New Road|1")])) == ([True] * 3, 2)
    for file in tmp_path.glob("cache/*/*.sqlite"):
        file.write_bytes(file.read_bytes()[:100])
    assert placed(tmp_path / "a.osm.pbf") == ([True] * 3, 3)


def test_a_truncated_map_is_named(extract, tmp_path):
    (cut := tmp_path / "cut.osm.pbf").write_bytes(extract.read_bytes()[:-50])
    with pytest.raises(InputError, match=r"cut\.osm\.pbf.*cut short"):
        locate(cut, [Address("Court 1")], Feedback())


def test_the_answers_of_a_long_list_are_kept_and_survive_damage(extract, tmp_path, monkeypatch):
    monkeypatch.setenv("HFCVRP_CACHE", str(tmp_path))
    addresses = [Address(f"High Street {n}, Ashby") for n in range(matching.KEPT_FROM)]
    first = locate(extract, addresses, Feedback())
    with monkeypatch.context() as patch:
        patch.delattr(matching, "match")
        assert locate(extract, addresses, Feedback()) == first
    [file] = tmp_path.glob("matches-*/matches.json")
    file.write_bytes(bytes(file.stat().st_size))
    assert locate(extract, addresses, Feedback()) == first
