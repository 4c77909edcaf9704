import pytest

from hfcvrp.formats.plans import sol_writer
from hfcvrp.formats.plans.reader import read_plan
from hfcvrp.model.feedback import Feedback
from hfcvrp.rules.scoring import score

FLEET = "name,fuel,capacity,skills\nvan,diesel,99,cold;lift\n"


@pytest.fixture
def read(desk):
    def read(header, *rows, **options):
        fleet = FLEET if "skills" in header else "name,fuel,capacity\nvan,diesel,99\n"
        return desk.read("\n".join([header, *rows]), fleet, depot=(0, 0), **options)

    return read


def loads(problem):
    return dict(zip(problem.ids[:-1], problem.demand.tolist(), strict=False))


def test_lines_with_no_place_or_the_same_one_are_one_stop(read, desk):
    problem = read(
        "Order,Item,x,y,Weight", "7,Box,1,1,2", "8,Box,2,2,1", "7,Jar,,,3", "7,Pot,1,1,4"
    )
    assert (loads(problem), problem.labels[:2]) == ({"2": 9, "3": 1}, ("7", "8"))
    assert list(problem.left_out) == ["4", "5"]
    assert "3 rows make 1 stop" in desk.said


@pytest.mark.parametrize(
    "rows",
    [
        ("7,Box,1,1,2", "7,Jar,2,2,3"),  # another place
        ("7,,1,1,2", "7,,1,1,3"),  # no item
        ("7,Box,1,1,2", "8,Box,1,1,3"),  # another order
        (",Box,1,1,2", ",Jar,1,1,3"),  # no order
    ],
)
def test_other_rows_stay_apart(read, rows):
    assert loads(read("Order,Item,x,y,Weight", *rows)) == {"2": 2, "3": 3}


def test_a_customers_name_is_no_order_number(read):
    assert len(loads(read("Name,Item,x,y", "Ann Lee,Box,1,1", "Ann Lee,Jar,1,1"))) == 2


def test_a_line_with_no_place_goes_with_the_place_above_it(read):
    rows = "7,Box,1,1,1", "7,Box,2,2,2", "7,Jar,,,4"
    assert loads(read("Order,Item,x,y,Weight", *rows)) == {"2": 1, "3": 6}


def test_in_a_sorted_export_the_row_with_the_place_stands_for_the_order(read):
    problem = read("Id,Order,Item,x,y,Weight", ",7,Jar,,,4", "A,7,Box,1,1,1")
    assert (loads(problem), list(problem.left_out)) == ({"A": 5}, ["2"])


def test_lines_may_repeat_the_id(read):
    problem = read("id,Product,x,y,Weight", "N7,Box,1,1,1", "N7,Jar,1,1,4")
    assert (loads(problem), list(problem.left_out)) == ({"N7": 5}, ["N7 (row 3)"])


def test_a_rule_on_any_line_holds_for_the_stop(read):
    rows = "7,Box,1,1,,cold,", "7,Ice,1,1,11:00,lift,Ring twice"
    problem = read("Order,Item,x,y,close,skills,Notes", *rows)
    assert (problem.closes[0], problem.skills[0]) == (660, {"cold", "lift"})
    assert problem.columns["Notes"][0] == "Ring twice"


@pytest.mark.parametrize(
    ("header", "cells"), [("close", ("10:00", "15:00")), ("type", ("delivery", "pickup"))]
)
def test_lines_that_disagree_on_a_rule_stay_apart_with_a_notice(read, desk, header, cells):
    problem = read(f"Order,Item,x,y,{header}", *(f"7,Box,1,1,{cell}" for cell in cells))
    assert (len(problem.stops), "differ in their times or terms" in desk.said) == (2, True)


def test_a_cancelled_line_leaves_the_rest_of_its_order(read):
    rows = "7,Box,1,1,1,cancelled", "7,Jar,,,2,open", "7,Pot,,,4,open"
    problem = read("Order,Item,x,y,Weight,Status", *rows)
    assert (loads(problem), problem.coordinates[0].tolist()) == ({"3": 6}, [1, 1])


def test_where_takes_an_order_whole(read):
    rows = "7,Box,1,1,1,Mon", "7,Jar,,,2,", "8,Box,2,2,4,Tue", "8,Jar,,,8,"
    assert loads(read("Order,Item,x,y,Weight,Day", *rows, where={"Day": ["Tue"]})) == {"4": 12}


@pytest.mark.parametrize(
    ("header", "weights", "total"),
    [("Total weight", (5, 5), 5), ("Total weight", (5, 2), 7), ("Weight", (5, 5), 10)],
)
def test_an_orders_total_on_each_line_counts_once(read, header, weights, total):
    problem = read(f"Order,Item,x,y,{header}", *(f"7,Box,1,1,{weight}" for weight in weights))
    assert loads(problem) == {"2": total}


def test_pickups_and_further_measures_are_summed_too(desk):
    stops = "Order,Item,x,y,Weight (kg),Volume (l),Pickup (kg)\n7,A,1,1,1,10,2\n7,B,,,500 g,20,3"
    problem = desk.read(stops, "name,Payload (kg),Volume (m3)\nvan,99,1", depot=(0, 0))
    assert [(m.demand[0], m.pickup[0], m.unit) for m in problem.measures] == [
        (1.5, 5, "kg"),
        (30, 0, "l"),
    ]


def test_a_bad_load_on_a_further_line_names_its_own_row(desk):
    stops = "Order,Item,x,y,demand\n7,Box,1,1,1\n7,Jar,,,lots"
    assert "row 3: demand 'lots'" in desk.refusal(stops, depot=(0, 0))


def test_a_weight_that_may_be_of_one_piece_gets_a_notice(desk):
    stops = "Order,Item,x,y,Item weight (kg),Quantity\n7,Box,1,1,2,3"
    desk.read(stops, "name,Payload (kg),Max parcels\nvan,99,99", depot=(0, 0))
    assert "is not multiplied by their number" in desk.said


def test_in_a_sol_file_further_lines_and_dated_cancellations_keep_their_numbers(read, desk):
    problem = read(
        "Order,Item,x,y,Status,Cancelled at",
        *("7,Box,1,1,,", "7,Jar,,,,"),  # 0, 1
        *("8,Box,2,2,cancelled,", "8,Jar,,,,"),  # not counted, 2
        *("9,Box,3,3,,2027-03-01", "10,Box,4,4,,"),  # 3, 4
    )
    (file := desk.folder / "plan.sol").write_text("Route #1: 4 3 2 1 0\n")
    said = []
    plan = score(problem, read_plan(file, problem, Feedback(said.append)).assignment)
    assert plan.routes[0].stops == ("7", "2")
    assert "6 (cancelled), 5 (cancelled), 3 (a line of order 7" in said[0]
    assert sol_writer.render(plan).startswith(b"Route #1: 4 0\n")
