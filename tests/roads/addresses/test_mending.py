"""A misspelt street is placed only if just one street of its town is one edit away."""

import pytest
from address_sketch import Sketch

pytest.importorskip("osmium")


@pytest.fixture
def town(tmp_path):
    return Sketch(tmp_path)


@pytest.mark.parametrize(
    "typed",
    ["Chruch Street", "Curch St", "Churrch Street", "Shurch Street", "hCurch St", "Church Stret"],
)
def test_one_edit_is_mended_and_marked(town, typed):
    town.houses("Church Street", {4: 40})
    how = f"check: '{typed}' taken for Church Street"
    assert town.find(f"Flat 2, 4 {typed}, Ashby") == ((40, 0), how)
    assert town.match(f"{typed} 4").street == "Church Street"


def test_a_second_street_of_the_town_stops_it_even_without_the_number(town):
    town.houses("Mill Lane", {4: 40})
    town.houses("Hill Lane", {9: 40}, y=500)
    position, why = town.find("4 Bill Lane, Ashby")
    assert position is None
    assert why == "It fits several streets: Hill Lane 9, Ashby; Mill Lane 4, Ashby."


def test_a_street_of_another_town_stops_it_only_if_no_town_is_given(town):
    town.houses("Mill Lane", {4: 40})
    town.houses("Hill Lane", {4: 400}, y=2000, city="Brook")
    town.road("Hill Lane", y=2010)
    assert town.find("4 Bill Lane, Ashby")[0] == (40, 0)
    assert town.find("4 Bill Lane, Brook")[0] == (400, 2000)
    assert town.find("4 Bill Lane")[0] is town.find("4 Bill Lane, Paris")[0] is None


@pytest.mark.parametrize(("y", "position"), [(800, None), (20_000, (40, 0))])
def test_a_road_with_no_houses_stops_it_if_it_is_near(town, y, position):
    town.houses("Mill Lane", {4: 40})
    town.road("Hill Lane", y)
    assert town.find("4 Bill Lane, Ashby")[0] == position


def test_a_street_that_the_map_has_is_never_mended_into_another(town):
    town.houses("Mill Lane", {4: 40})
    town.road("Hill Lane", 800)
    assert town.find("4 Hill Lane, Ashby")[0] is None


@pytest.mark.parametrize(
    ("mapped", "typed"),
    [
        ("Church Street", "Chrch Stret"),
        ("West 15th Street", "West 16th Street"),
        ("West 15th Street", "West 5th Street"),
        ("Fourth Avenue", "Forth Avenue"),
        ("Forth Avenue", "Fourth Avenue"),
        ("Straße des 17. Juni", "Straße des 18. Juni"),
        ("Avenue B", "Avenue C"),
        ("Elm Street", "Elk Street"),
        ("N Main Street", "S Main Street"),
        ("Church St", "Church Ct"),
        ("Via Pio XII", "Via Pio XI"),
        ("Via Pio XIII", "Via Pio XII"),
        ("Auweg", "Anweg"),
    ],
)
def test_numbers_ordinals_short_words_and_two_edits_are_not_mended(town, mapped, typed):
    town.houses(mapped, {4: 40})
    assert town.find(f"4 {typed}, Ashby")[0] is None


@pytest.mark.parametrize("typed", ["Kaleastrae", "Kaeastraße", "Kaleastr"])
def test_an_edit_is_counted_in_letters_as_they_are_written(town, typed):
    town.houses("Kaleastraße", {4: 40})
    position, how = town.find(f"{typed} 4")
    assert position == (40, 0), how
