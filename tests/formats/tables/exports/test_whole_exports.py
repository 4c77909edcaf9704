"""An export is planned as it is, however it was saved."""

from math import inf
from pathlib import Path

import pytest
import shop_exports as exports
from shop_exports import saved
from table_days import workbook

from hfcvrp.formats.tables.writer import render_stops

MAP = Path(__file__).parents[3] / "cases/shops/shop.osm"
FLEET = "name,fuel,capacity,Type\nvan,diesel,99,\nfridge,diesel,99,chilled\n"
BOOK = "address,city,lat,lon\n" + "".join(
    f"{house} Mill Lane,Ashby,52,5.{house}\n" for house in (10, 20, 28)
)
LAYOUTS = ("SHOPIFY", "WOOCOMMERCE", "ROUTE4ME", "ROUTIFIC", "ONFLEET")


@pytest.fixture
def read(desk):
    (desk.folder / "book.csv").write_text(BOOK)

    def read(data, by_address=True, **options):
        book = {"address_book": desk.folder / "book.csv"} if by_address else {}
        fleet = options.pop("fleet", FLEET)
        return desk.read(data, fleet, depot=(52.0, 5.0), detour=1, **book, **options)

    return read


PLAIN = "name,fuel,capacity\nvan,diesel,99\n"


def test_shopifys_orders_are_one_stop_each_less_what_is_cancelled_or_not_shipped(read):
    problem = read(saved(exports.SHOPIFY), fleet=PLAIN, strict=True)
    assert (problem.ids, problem.labels) == (("5501", "5503", "depot"), ("#1001", "#1003", ""))
    assert (problem.demand.tolist(), problem.units) == ([6, 1, 0], {"": "items"})
    assert problem.coordinates[:2, 0].tolist() == [5.1, 5.2]
    assert problem.left_out == {
        "3": "a line of order #1001, planned with 5501",
        "4": "needs no shipping",
        "5502": "cancelled",
        "6": "cancelled",
    }
    assert problem.columns["Lineitem name"][:2] == ["2 × Box; 4 × Jar", "Crêpe pan"]
    assert problem.date == ""  # the days of ordering and paying are not the day of the visit


def test_woocommerces_lines_are_summed_less_refunds_at_the_shipping_address(read):
    problem = read(saved(exports.WOOCOMMERCE), fleet=PLAIN, strict=True)
    assert (problem.ids, problem.labels) == (("2", "5", "depot"), ("1001", "1003", ""))
    assert problem.demand.tolist() == [6, 1, 0]
    assert problem.coordinates[:2, 0].tolist() == [5.1, 5.2]
    assert problem.left_out == {"3": "a line of order 1001, planned with 2", "4": "cancelled"}
    assert problem.columns["Item Name"][0] == "2 × Box; 4 × Jar"
    assert dict(problem.understood["stops"])["Address 1&2 (Billing)"] == "billing"


def test_route4mes_first_priority_is_the_highest_and_its_times_are_minutes(read, desk):
    problem = read(saved(exports.ROUTE4ME), False, fleet=PLAIN, strict=True)
    assert problem.priority.tolist() == [10, 1, 0, 0]
    assert problem.service.tolist() == [10, 5, 5, 0]
    assert problem.opens.tolist() == [540, 900, 0, 0]
    assert problem.closes.tolist() == [600, 1020, inf, inf]
    assert problem.coordinates[0].tolist() == [5.0, 52.01]
    assert "a lower number matters more" in desk.said
    assert "minutes since midnight, so 1020 is 17:00" in desk.said


def test_routifics_type_needs_a_vehicle_of_that_type(read):
    problem = read(saved(exports.ROUTIFIC), False, strict=True)
    assert problem.skills[:2] == ({"chilled"}, set())
    assert [kind.skills for kind in problem.fleet] == [set(), {"chilled"}]
    assert (problem.opens[0], problem.closes[0], problem.service[0]) == (540, 720, 10)


def test_onfleets_windows_and_pickups_are_read(read):
    problem = read(saved(exports.ONFLEET), False, fleet=PLAIN, strict=True)
    assert (problem.opens.tolist(), problem.closes.tolist()) == ([540, 0, 0], [780, 1020, inf])
    assert (problem.pickup.tolist(), problem.date) == ([0, 1, 0], "2027-03-25")


def day(problem):
    arrays = ("demand", "pickup", "opens", "closes", "service", "priority", "coordinates")
    others = ("ids", "labels", "left_out", "skills", "units", "date", "fleet")
    return {name: getattr(problem, name).tolist() for name in arrays} | {
        name: getattr(problem, name) for name in others
    }


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    ("separator", "encoding", "case"),
    [
        (";", "cp1252", str.upper),
        ("\t", "utf-16", str.lower),
        ("|", "utf-8-sig", str.title),
        (",", "latin-1", lambda header: header.replace(" ", "_")),
        (None, None, None),
    ],
)
def test_another_separator_encoding_or_case_gives_the_same_day(
    read, layout, separator, encoding, case
):
    rows, by_address = getattr(exports, layout), layout in LAYOUTS[:2]
    other = saved(rows, separator, encoding, case) if separator else workbook(Orders=rows)
    assert day(read(other, by_address)) == day(read(saved(rows), by_address))


@pytest.mark.parametrize("layout", LAYOUTS[:2])
def test_saved_stops_give_the_same_day_with_no_address_looked_up(read, layout):
    problem = read(saved(getattr(exports, layout)))
    assert day(read(render_stops(problem), by_address=False)) == day(problem)


@pytest.mark.parametrize("layout", LAYOUTS[:2])
def test_the_addresses_are_found_on_a_map(desk, layout, monkeypatch):
    monkeypatch.setattr("hfcvrp.formats.tables.travel.on_roads", lambda problem, *_: problem)
    problem = desk.read(saved(getattr(exports, layout)), PLAIN, depot=(52.0, 5.0), roads=MAP)
    assert problem.coordinates[:2, 0].tolist() == pytest.approx([5.014574, 5.0291479])


def test_a_speed_beside_a_map_has_no_effect_and_says_so(desk):
    fleet = "name,fuel,capacity,speed_kmh\nvan,diesel,99,40\n"
    refusal = desk.refusal("lat,lon\n52,5.01", fleet, depot=(52, 5), roads=MAP, strict=True)
    assert "'speed_kmh' has no effect, since --roads gives the travel times" in refusal
