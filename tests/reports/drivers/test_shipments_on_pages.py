"""What a driver reads of shipments, listed breaks and a day with no start, in a real Chromium."""

import pytest
from browser import Phone
from writer_days import MARKUP
from written_days import courier_day, day_of_times_alone, request_day

from hfcvrp.reports.drivers.contacts import Contacts
from hfcvrp.reports.drivers.pages import driver_pages
from hfcvrp.reports.drivers.shipments import other_end


@pytest.fixture
def show(browser, tmp_path):
    phone = Phone(browser, tmp_path)
    with phone.narrowed(360, media=""):
        yield lambda plan: phone.open(next(iter(driver_pages(plan).values())))
    assert phone.errors() == []


def texts(page, selector):
    return [" ".join(element.text.split()) for element in page.all(selector)]


def cells(pickup, delivery):
    """A column with these at P1 and D1."""
    return ["", "", pickup, "", delivery, "", "", ""]


def test_a_pickup_names_the_recipient_and_a_delivery_the_sender(show):
    page = show(courier_day())
    assert texts(page, ".other-end") == [
        "Collect for Ann Lee (D1) 4 Park · stop 4",
        "Collect for Bo (D2) 5 Moor · stop 5",
        "Collected from Corner Bakery (P1) 2 Quay · stop 2",
        "Collected from Print Shop (P2) 3 Hill · stop 3",
    ]
    assert "5 stops · 2 shipments" in texts(page, "header b")[0]
    assert page.overflow() <= 0
    assert "Collect for Ann Lee (D1) 4 Park" in page.sheets()[0]


def test_only_what_leaves_the_depot_is_loaded_there(show):
    page = show(courier_day(demand=[0, 2, 1, 0, 6, 0, 0, 99], pickup=None))
    assert texts(page, ".tasks") == [
        "Load 3 kg",
        "Deliver 2 kg",
        "Deliver 1 kg Collect 6 kg",
        "Collect",
        "Deliver 6 kg",
        "Deliver",
    ]
    assert texts(page, "#load-1 tbody tr") == ["2 P1 2 Quay 1 kg", "1 S 1 Lane 2 kg"]


def test_a_round_of_shipments_alone_has_nothing_to_load_or_unload(show):
    page = show(courier_day({0: [2, 3, 4, 5]}, demand=[0, 0, 0, 0, 0.1, 0.2, 0, 0], pickup=None))
    assert texts(page, "section, .depart .tasks, .end .tasks") == []


def test_parcels_collected_at_one_door_each_name_their_recipient(show):
    points = courier_day().problem.coordinates.copy()
    points[3] = points[2]
    page = show(courier_day(coordinates=points))
    assert texts(page, ".door .other-end b") == ["Ann Lee (D1)", "Bo (D2)"]
    assert "4 calls, 3 parcels · 2 shipments" in texts(page, "header b")[0]


def test_half_a_shipment_says_that_its_other_end_is_missing(show):
    page = show(courier_day({0: [2]}))
    assert texts(page, ".other-end .number") == ["not on this route"]


def test_items_are_shown_at_both_ends_and_names_stay_text(show):
    columns = {"Name": cells("", MARKUP), "Items": cells("", "2 cakes")}
    page = show(
        courier_day({0: [2, 4]}, columns=columns, understood={"stops": [("Items", "item")]})
    )
    assert texts(page, ".items") == ["2 cakes", "2 cakes"]
    assert texts(page, ".other-end b") == [f"{MARKUP} (D1)", "P1"]


@pytest.mark.parametrize(
    ("sender", "recipient"),
    [
        ("Sender name", "Recipient's name"),
        ("Absender", "Name des Empfängers"),
        ("Expéditeur", "Nom du destinataire"),
        ("Nombre del remitente", "Destinatario"),
        ("Mittente", "Nome destinatario"),
        ("Naam afzender", "Ontvanger"),
    ],
)
def test_sender_and_recipient_are_found_in_either_row_in_each_language(sender, recipient):
    columns = {sender: cells("", "Bakery"), recipient: cells("Ann", "")}
    problem = courier_day(columns=columns | {"Sender phone": cells("1", "1")}).problem
    told = [other_end(problem, Contacts(problem), node, {}).who for node in (2, 4)]
    assert told == ["Ann (D1)", "Bakery (P1)"]


def test_a_name_is_put_together_from_its_parts():
    parts = {"Company": "Lee & Co", "First name": "Ann", "Last name": "Lee", "Product name": "Pie"}
    columns = {header: cells("", cell) for header, cell in parts.items()}
    problem = courier_day(columns=columns, labels=cells("", "SO-7")).problem
    assert other_end(problem, Contacts(problem), 2, {}).who == "Ann Lee, Lee & Co (SO-7, D1)"


def test_a_request_has_its_own_breaks_and_stays_and_may_have_no_start(show):
    page = show(request_day())
    titles = ["Start at A", "A", "Break, 10 min", "B", "Break, 45 min", "Finish at end"]
    assert texts(page, "#steps h2") == titles
    assert texts(page, ".service .facts") == [
        "6 min here",
        "drive 20 km · wait 14 min · 2 min to set up · 8 min here",
    ]
    assert texts(page, ".window")[1].count(" or ") == 5
    assert page.overflow() <= 0


def test_with_no_distances_times_tell_the_drives_and_which_stops_share_a_door(show):
    page = show(day_of_times_alone())
    assert texts(page, "#steps > li > .who h2")[1:3] == ["2 parcels at one door", "3"]
    assert texts(page, "#steps > .service > .what .facts")[1] == "drive 5 min"
    assert "15 min of driving" in texts(page, "header b")[0]
