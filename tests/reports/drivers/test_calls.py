"""The parcels for one door as one call, in a real Chromium as wide as a phone."""

from math import inf

import pytest
from browser import Phone
from call_days import break_at_the_door, late_round, long_haul, round_with_a_door
from writer_days import MARKUP

from hfcvrp.reports.drivers.pages import driver_pages
from hfcvrp.rules.scoring import score


@pytest.fixture
def show(browser, tmp_path):
    phone = Phone(browser, tmp_path)
    with phone.narrowed(360, media=""):
        phone.open(b"<p>").run("localStorage.clear()")
        yield lambda plan: phone.open(driver_pages(plan)["van.html"])
    assert phone.errors() == []


def texts(page, selector):
    return [" ".join(element.text.split()) for element in page.all(selector)]


def test_a_door_has_its_address_arrival_set_up_and_navigation_once(show):
    page = show(late_round(closes=[inf, inf, 540, inf, 510]))
    assert texts(page, "li.door") == [
        "08:10 3 parcels at one door 1 Mill Lane drive 10 km · 4 min to set up · until 08:20 "
        "Google Maps Apple Maps 1 Failed A Deliver 1 kg 2 min here "
        "2 08:16 Failed B Deliver 2 kg Window by 09:00 2 min here "
        "3 08:18 Failed C Deliver 3 kg 2 min here"
    ]
    assert "2 calls, 4 parcels" in page.one("header").text


def test_the_loading_list_keeps_a_doors_parcels_together_the_last_first(show):
    assert texts(show(round_with_a_door()), "#load-1 tbody") == [
        "4 D 9 Moor 4 kg",
        "3 parcels at one door 1 Mill Lane 3 C 3 kg 2 B 2 kg 1 A 1 kg",
    ]


def test_the_loading_list_counts_only_what_is_loaded(show):
    def loaded(demand):
        pickup = [0, *(not each for each in demand[1:])]
        return texts(show(round_with_a_door(demand=demand, pickup=pickup)), "#load-1 tbody")

    assert loaded([0, 1, 0, 3, 0]) == ["2 parcels at one door 1 Mill Lane 3 C 3 kg 1 A 1 kg"]
    assert loaded([0, 1, 0, 0, 0]) == ["1 A 1 Mill Lane 1 kg"]


def test_addresses_and_names_that_differ_stay_with_their_parcels(show):
    addresses = ["", "1 Mill Lane", "1 Mill Lane, Flat 2", "3 Mill Lane", "9 Moor"]
    page = show(round_with_a_door(columns={"Address": addresses}, labels=["", "Ann", "", "Cy", ""]))
    assert texts(page, "li.door > .who") == ["3 parcels at one place"]
    own = ["A (Ann) 1 Mill Lane", "B 1 Mill Lane, Flat 2", "C (Cy) 3 Mill Lane"]
    assert texts(page, ".parcel .who") == own
    assert texts(page, "tbody.door td:nth-child(3)") == own[::-1]


def test_a_phone_that_all_share_shows_once_but_a_note_stays_with_each_parcel(show):
    one, other = "+442079460001", "+442079460002"
    columns = {"Phone": ["", one, f"{one} / {other}", one, ""], "Take": ["", "20", "20", "20", ""]}
    page = show(round_with_a_door(columns=columns))
    assert texts(page, "li.door > nav .call") == [f"Call {one}"]
    assert texts(page, ".parcel .call") == [f"Call {other}"]
    assert texts(page, ".parcel .note").count("Take: 20") == 3


def test_a_break_between_two_parcels_is_inside_their_call(show):
    page = show(break_at_the_door())
    assert texts(page, "li.door li h2") == ["A", "Break, 30 min", "B", "C"]
    assert texts(page, ".break") == ["08:12 Break, 30 min until 08:42"]


def test_a_wait_for_a_later_window_is_told_with_its_parcel(show):
    page = show(round_with_a_door(closes=[inf, 490, inf, inf, inf], opens=[0, 0, 0, 600, 0]))
    assert texts(page, ".parcel .facts")[-1] == "wait 1 h 46 · 2 min here"


def test_a_door_that_is_left_and_reached_again_is_another_call(show):
    problem = round_with_a_door({"max_trips": 2}).problem
    page = show(score(problem, {0: [1, 0, 2, 4, 3]}))
    assert page.all(".door") == []
    assert "4 stops" in page.one("header").text


def test_every_break_has_its_card(show):
    assert texts(show(long_haul()), ".break h2") == ["Break, 45 min"] * 4


def test_a_driver_whose_hours_end_before_the_breaks_window_is_told_when_to_stop(show):
    plan = long_haul({"break_open": 620, "break_close": 625}, closes=[inf, 580, inf, inf, inf])
    told = "10:20 Break, 45 min on the way to D · until 11:05 · stop driving at 10:06"
    assert texts(show(plan), ".break")[0] == told


def test_a_parcel_that_is_planned_late_says_so_beside_its_window_as_given(show):
    page = show(late_round(max_late=[60] * 5, closes=[inf, inf, inf, 495, 510]))
    assert texts(page, ".tasks:has(.late)") == [
        "Deliver 3 kg Window by 08:15 Planned 3 min late",
        "Deliver 4 kg Window by 08:30 Planned 10 min late",
    ]
    assert "2 late" in page.one("header").text


def test_a_door_fades_only_when_all_its_parcels_are_ticked(show):
    page, faded = show(round_with_a_door()), []
    for stop in "ABC":
        page.tap(f'[data-tick="done:{stop}"]')
        parts = page.all("li.door, li.door > .who, .parcel")
        faded.append([int(part.value_of_css_property("opacity") != "1") for part in parts])
    assert faded == [[0, 0, 1, 0, 0], [0, 0, 1, 1, 0], [0, 1, 1, 1, 1]]


@pytest.mark.parametrize(
    ("day", "key"),
    [
        (round_with_a_door, "e3d76cbb34bf444674fdf219"),
        (break_at_the_door, "b336cbac56276e4cf66d7a80"),
    ],
)
def test_ticks_from_a_page_with_a_card_for_each_stop_are_found(show, day, key):
    """Phones hold ticks under keys like these: never write them again."""
    store = """localStorage.setItem(`hfcvrp-ticks:${arguments[0]}`,
        JSON.stringify({saved: Date.now(), ticked: ["done:B", "loaded:C"]}))"""
    show(day()).run(store, key)
    ticked = [box.get_attribute("data-tick") for box in show(day()).all("input:checked")]
    assert ticked == ["done:B", "loaded:C"]


@pytest.mark.parametrize("text", ["W" * 90, MARKUP])
def test_users_text_stays_text_and_a_call_fits_a_phone_and_the_paper(show, text):
    phones = [f"+44207946000{node}" for node in range(5)]
    page = show(late_round(labels=[text] * 5, columns={"Address": [text] * 5, "Phone": phones}))
    assert (page.overflow() <= 0, page.run("return window.ran")) == (True, None)
    assert min(min(target.size.values()) for target in page.all(".door :is(a, label)")) >= 44
    assert [sheet.count("3 parcels at one door") for sheet in page.sheets()] == [1, 1]
