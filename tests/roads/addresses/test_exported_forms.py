"""Addresses as shops export them. Each street has a house that a careless reading would take."""

import pytest
from address_sketch import Sketch

from hfcvrp.roads.addresses.matching import Address
from hfcvrp.roads.addresses.spelling import street_keys

pytest.importorskip("osmium")


@pytest.fixture
def town(tmp_path):
    return Sketch(tmp_path)


@pytest.mark.parametrize(
    "address",
    [
        "15 Oak Road #2, Ashby",
        "15 Oak Road # 2B Ashby",
        "#2, 15 Oak Road, Ashby",
        "#2 15 Oak Rd",
        "#15 Oak Road",
        "Oak Road #15",
        "Flat 2, 15 Oak Road",
        "Flat 2 15 Oak Road Ashby",
        "Flat 2A 15 Oak Road",
        "Flat B 15 Oak Road",
        "Flat 2, 15, Oak Road, Ashby",
        "Flat 2/1, 15 Oak Road",
        "Unit 2/15 Oak Road",
        "Unit 2-15 Oak Road",
        "Ground floor flat, 15 Oak Road",
        "2nd floor 15 Oak Road",
        "15 Oak Road Apt 2",
        "15 Oak Road, Apt. #2, Ashby",
        "15 Oak Road Apt B2",
        "15 Oak Road Suite 1200, Ashby",
        "Oak Road 15 Whg. Nr. 2",
        "Oak Road 15, 2. OG",
        "Oak Road 15 2. OG",
        "Oak Road 15 Hinterhaus",
        "Oak Road 15 B 2",
        "Oak Road 15 as 2",
        Address(street="Oak Road", number="Flat 2, 15"),
    ],
    ids=str,
)
def test_a_flat_is_not_taken_for_the_house(town, address):
    town.houses("Oak Road", {1: 0, 2: 20, 15: 900, 1200: 3000})
    assert town.find(address) == ((900, 0), "exact")


@pytest.mark.parametrize(
    ("address", "x"),
    [
        ("2/15 Oak Road", 900),
        ("2 / 15 Oak Road", 900),
        ("15/2 Oak Road", 20),
        ("2/1200 Oak Road", 3000),
        ("2/15a Oak Road", 1500),
        ("2-1200 Oak Road", 3000),
        ("2A/15 Oak Road", 900),
        (Address(street="Oak Road", number="2/15"), 900),
        ("Oak Road 15/7", 900),
        ("Lindengasse 15/2", 900),
        ("Lindengasse 15/2/7", 900),
        ("Lindengasse 15-2", 900),
        ("15/2 Dalry Road, EH11 2BQ", 900),
    ],
    ids=str,
)
def test_a_flat_that_only_a_stroke_shows_is_marked(town, address, x):
    for y, street in enumerate(("Oak Road", "Lindengasse", "Dalry Road")):
        town.houses(street, {2: 20, 15: 900, "15a": 1500, 1200: 3000}, y)
    (east, _), how = town.find(address)
    assert (east, how[:6]) == (x, "check:")


@pytest.mark.parametrize(
    "address", ["Flat 2, Oak Road", "Unit 2/90 Oak Road", "2/90 Oak Road", "Oak Road 2/15"]
)
def test_a_flat_never_stands_in_for_a_house_that_is_missing_or_unclear(town, address):
    town.houses("Oak Road", {2: 20, 15: 900})
    assert town.find(address)[0] is None


@pytest.mark.parametrize("name", ["Top Road", "Stock Lane", "Porte de Paris", "Floor Street"])
def test_a_street_may_be_called_like_a_flat(town, name):
    town.houses(name, {4: 40, 2: 900})
    assert town.find(f"{name} 4") == town.find(f"Flat 2, 4 {name}") == ((40, 0), "exact")


@pytest.mark.parametrize("mapped", ["12-14", "12;14", "12, 14", "12/14", "12 & 14"])
@pytest.mark.parametrize("typed", ["12-14", "12;14", "12 and 14", "12 - 14", "12", "14"])
def test_two_numbers_meet_however_they_are_joined(town, mapped, typed):
    town.houses("Oak Road", {mapped: 500, 2: 0, 40: 900})
    assert town.find(f"{typed} Oak Road")[0] == town.find(f"Oak Road {typed}")[0] == (500, 0)


def test_a_range_is_at_its_houses_unless_they_lie_apart(town):
    town.houses("Oak Road", {12: 100, 14: 120, 20: 300, 30: 500, 32: 900})
    assert town.find("12-14 Oak Road") == ((110, 0), "check: taken as number 12 and 14")
    assert town.find("Oak Road 20-22") == ((300, 0), "check: taken as number 20")
    assert "several places" in town.find("Oak Road 30-32")[1]


def test_a_hyphen_is_part_of_the_number_where_the_street_is_numbered_so(town):
    town.houses("Oak Road", {"37-10": 100, "37-14": 120, "38-12": 500, 12: 900})
    assert town.find("37-14 Oak Road") == ((120, 0), "exact")
    assert town.find("37-12 Oak Road")[0] is None


def test_a_czech_house_is_found_by_either_of_its_numbers(town):
    for x, register, street in ((0, 1355, 4), (300, 1400, "6a"), (900, 8, 18), (1500, 1500, 8)):
        tags = {"conscriptionnumber": register, "streetnumber": street}
        town.node(x, street="Lipová", housenumber=f"{register}/{street}", **tags)
    town.node(2000, street="Lipová", streetnumber=40)
    for typed, x in (("4", 0), ("1355/4", 0), ("4/1355", 0), ("1400/6A", 300), ("40", 2000)):
        assert town.find(f"Lipova {typed}") == ((x, 0), "exact")
    assert town.find("Lipová 1355") == ((0, 0), "check: taken as number 1355/4")
    assert town.find("Lipová 8") == ((1500, 0), "check: not taken as number 8/18")


@pytest.mark.parametrize(
    ("typed", "x", "how"),
    [
        ("12B", 300, "exact"),
        ("12 b", 300, "exact"),
        ("12/B", 300, "exact"),
        ("12 B 34", 300, "exact"),
        ("12 bis", 600, "exact"),
        ("12 1/2", 900, "exact"),
        ("12½", 900, "exact"),
        ("20B", 1500, "check: taken as number 20bis"),
    ],
)
def test_a_letter_or_fraction_makes_another_house(town, typed, x, how):
    numbers = {12: 0, "12 B": 300, "12bis": 600, "12 1/2": 900, 20: 1200, "20 bis": 1500}
    town.houses("Rue Haute", numbers)
    assert town.find(f"Rue Haute {typed}") == ((x, 0), how)


@pytest.mark.parametrize(
    ("mapped", "typed"),
    [
        ("West 5th Avenue", "13 W Fifth Ave"),
        ("Fifth Avenue", "13 5th Ave"),
        ("Fifth Avenue", "13 5 Ave"),
        ("21st Street", "13 Twenty-First St"),
        ("Forty-Second Street", "13 42ND ST"),
        ("Tweede Jan Steenstraat", "2e Jan Steenstr. 13"),
        ("Rue du 1er Mai", "13 rue du Premier Mai"),
        ("Kolmas linja", "3. linja 13"),
    ],
)
def test_an_ordinal_is_the_same_in_words_and_digits(town, mapped, typed):
    town.houses(mapped, {13: 500, **dict.fromkeys((1, 2, 3, 5, 21, 42), 0)})
    assert town.find(typed) == ((500, 0), "exact")


def test_street_keys_meet_only_for_one_street():
    mapped = street_keys("West 21st Street", False)
    assert street_keys("W. Twenty-first St", True) & mapped
    for other in ("West 1st Street", "East 21st Street", "21st Street", ""):
        assert not street_keys(other, True) & mapped


@pytest.mark.parametrize(
    "address",
    [Address(number="50", postcode="1234 ab"), "1234AB 50", "50, 1234 AB Ashby", "1234 AB, nr 50"],
    ids=str,
)
def test_a_postcode_and_a_number_are_an_address(town, address):
    town.houses("Kerkstraat", {2: 0, 50: 700}, postcode="1234AB")
    town.houses("Dijk", {50: 0}, y=900, postcode="1234AC")
    assert town.find(address) == ((700, 0), "exact")
    assert town.match(address).street == "Kerkstraat"


def test_a_postcode_of_several_streets_is_marked_or_refused(town):
    town.houses("Oak Road", {1: 0, 2: 10}, postcode="11111")
    town.houses("Elm Road", {1: 0}, y=60, postcode="11111")
    assert town.find("11111 2")[1] == "check: no street is given, and only Oak Road has this number"
    _, why = town.find("11111 1")
    assert "Oak Road 1" in why
    assert "Elm Road 1" in why
    assert town.find("Moon Way 2, 11111")[0] is town.find("22222 2")[0] is None


def test_a_house_is_found_by_its_name(town):
    town.houses("Leigh Street", {2: 0})
    town.node(900, housename="Fern Cottage", street="Leigh Street", city="Ashby")
    town.node(900, 2000, housename="Fern Cottage", street="Hill Road", city="Ashby")
    town.node(500, housename="The Old Mill", housenumber=30, street="Leigh Street", city="Ashby")
    town.node(100, 30, housename="Barn End", city="Ashby", postcode="AB1 2CD")
    town.node(700, housenumber="Unit 2", street="Leigh Street", city="Ashby")
    for typed, position in (
        ("Fern Cottage, Leigh Street, Ashby", (900, 0)),
        ("Flat 2, fern cottage leigh st", (900, 0)),
        ("Old Mill, Ashby", (500, 0)),
        ("The Old Mill, 30 Leigh Street", (500, 0)),
        ("Barn End, AB1 2CD", (100, 30)),
        ("Barn End, Leigh Street, Ashby", (100, 30)),
        ("Unit 2, Leigh Street", (700, 0)),
    ):
        assert town.find(typed) == (position, "exact"), typed
    for typed in ("Fern Cottage, Ashby", "Fern Cottage, 2 Leigh Street"):
        assert "several places" in town.find(typed)[1]
    for typed in ("Old Mill, Hill Road", "Barn End, Hill Road", "Old Mill, Moon Way, Ashby"):
        assert town.find(typed)[0] is None


@pytest.mark.parametrize(
    ("kind", "ends", "inside", "outside"),
    [
        ("even", (100, 180), 160, (151, 302)),
        ("odd", (181, 101), 121, (150,)),
        ("all", (100, 200), 175, (300,)),
        ("5", (100, 200), 175, (151,)),
        ("alphabetic", ("7a", "7e"), "7d", ("7g",)),
    ],
)
def test_a_number_lies_along_its_interpolation_line(town, kind, ends, inside, outside):
    first = town.node(0, housenumber=ends[0], street="Long Road")
    corner, last = town.node(1000), town.node(1000, 1000, housenumber=ends[1])
    town.way([first, corner, last], interpolation=kind)
    how = f"interpolated between {ends[0]} and {ends[1]}"
    assert town.find(f"{inside} Long Road") == ((1000, 500), how)
    assert [town.find(f"{number} Long Road")[0] for number in outside] == [None] * len(outside)


def test_a_mapped_house_comes_before_a_line_and_a_building_may_hold_a_long_range(town):
    ends = [town.node(x, housenumber=number) for x, number in ((0, 2), (1000, 102))]
    town.way(ends, interpolation="even", street="Long Road")
    town.node(90, 40, street="Long Road", housenumber=52)
    town.node(3000, street="Long Road", housenumber="201-299", interpolation="odd")
    found = [town.find(f"Long Road {number}")[0] for number in (12, 52, 251, 250)]
    assert found == [(100, 0), (90, 40), (3000, 0), None]


def test_objects_of_one_address_within_150_m_are_one_place(town):
    for x, number in ((0, 1), (140, 1), (500, 2), (670, 2), *((x, 3) for x in range(0, 700, 100))):
        town.houses("Market Row", {number: x})
    assert town.find("Market Row 1") == ((70, 0), "check: the map has it up to 70 m from here")
    assert town.find("Market Row 2")[1] == (
        "It fits several places: Market Row 2, Ashby (at 0.00000, 0.00450); "
        "Market Row 2, Ashby (at 0.00000, 0.00603)."
    )
    assert town.find("Market Row 3")[0] is None


def test_a_house_that_states_no_town_still_counts_as_a_second_place(town):
    town.houses("Oak Road", {1: 0, 3: 2020}, postcode="11111")
    town.node(2000, street="Oak Road", housenumber=1)
    assert "several places" in town.find("Oak Road 1, 11111 Ashby")[1]


def test_a_hamlet_is_not_taken_for_an_unknown_street_before_it(town):
    town.node(0, place="Farthing", housenumber=5, postcode="11111", city="Ashby")
    assert town.find("Moon Way 5, Farthing, 11111")[0] is None


@pytest.mark.parametrize("typed", ["7d Long Road", "7 D Long Road"])
def test_a_house_letter_is_not_taken_for_a_particle_of_the_street(town, typed):
    town.houses("Long Road", {7: 0, "7d": 500})
    assert town.find(typed) == ((500, 0), "exact")


def test_neither_a_firms_name_nor_a_postcode_gives_the_house_number(town):
    town.houses("Oak Road", {12: 0, 24: 500, 100: 900}, postcode="00100")
    for typed in ("Tea Room 12 Oak Road, Ashby", "Studio 24, Oak Road, 12, Ashby"):
        assert town.find(typed)[0] == (0, 0)
    assert "no house number" in town.find("Oak Road 00100 Ashby")[1]
