"""Li and Lim's layout, and LKH-3's files of the same pairs."""

import json

import pytest

import hfcvrp
from hfcvrp.formats.detection import instances_in
from hfcvrp.formats.vrplib.writer import instance_text
from hfcvrp.model.errors import InputError

DAY = """\
3 10 1
0 0 0 0 0 500 0 0 0
1 3 4 -6 0 400 5 2 0
2 0 4 6 20 90 5 0 1
3 1 1 7 0 400 0 0 4
4 2 2 -7 0 400 0 3 0
"""
LKH = """\
NAME : pairs
TYPE : PDPTW
DIMENSION : 3
VEHICLES : 2
CAPACITY : 10
EDGE_WEIGHT_TYPE : EXACT_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 0 4
PICKUP_AND_DELIVERY_SECTION
1 0 0 500 0 0 0
2 -6 0 400 5 3 0
3 6 20 90 5 0 2
DEPOT_SECTION
1
-1
EOF
"""


@pytest.mark.parametrize(
    "text",
    [
        DAY,
        "\ufeff\n" + DAY.replace(" ", "\t").replace("\n", "\t\r\n"),
        DAY.replace("3 10 1", "3 10 0") + "-1\n",
        DAY.replace("3 10 1", "  3   10"),
    ],
)
def test_it_opens_as_it_is(cli, text):
    path = cli.write("day.txt", text)
    problem = hfcvrp.read(path, strict=True)
    (van,) = problem.fleet
    assert (list(problem.ids), problem.shipments) == (list("01234"), ((2, 1), (3, 4)))
    assert (van.count, van.capacity, van.speed, problem.rate(van)) == (3, 10, 1, 1)
    assert (problem.rounding, problem.ranks_vehicles) == ("exact", True)
    assert (problem.opens[2], problem.closes[2], problem.service[2]) == (20, 90, 5)
    assert problem.measures[0].shipped.tolist() == [0, -6, 6, 7, -7]
    assert [file.name for file in instances_in(cli.folder)] == ["day.txt"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("4 2 2 -7 0 400 0 3 0\n", "", "line 5: the delivery of node 3, 4, is not one of the"),
        ("400 5 2 0", "400 5 3 0", "line 3: the pickup of node 1 is node 3, which does not name"),
        ("400 5 2 0", "400 5 0 0", "line 3: node 1 must name either its pickup or its delivery"),
        ("-7", "-8", "line 5: node 3 collects 7, and its delivery 4 has -8"),
        ("0 0 0 0 0 500", "0 0 0 2 0 500", "line 2: node 0 is a depot, and has a demand"),
        ("20 90", "95 90", "line 4: the window closes at 90"),
        ("20 90", "20", "line 4: a row of the table of nodes needs 9 values"),
        ("3 10 1", "2.5 10 1", "line 1: the number of vehicles is 2.5"),
        ("3 10 1", "3 10 2", "line 1: the speed of 2 is not used"),
    ],
)
def test_a_fault_gets_its_line_and_cause(cli, old, new, message):
    with pytest.raises(InputError, match=f"day.txt, {message}"):
        hfcvrp.read(cli.write("day.txt", DAY.replace(old, new)), strict=True)


@pytest.mark.parametrize(("second", "code"), [("3 4", 0), ("4 3", 1)])
def test_a_published_solution_is_checked(cli, second, code):
    head = "Instance name : day\nAuthors : A. Author\nDate : 2001\nReference : none\nSolution\n"
    plan = cli.write("day.sol.txt", f"{head}Route 1 : 2 1\nRoute 2 : {second}\n")
    done = cli.here("check", cli.write("day.txt", DAY), plan, "--json", code=code)
    assert json.loads(done.stdout)["cost"] == pytest.approx(12 + 4 * 2**0.5)


def test_lkh_pairs_are_shipments(cli):
    problem = hfcvrp.read(cli.write("day.pdptw", LKH), strict=True)
    assert (problem.shipments, problem.demand[1], problem.closes[2]) == (((2, 1),), 6, 90)
    with pytest.raises(InputError, match="cannot state shipments"):
        instance_text(problem)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("PDPTW", "VRPSPD", "line 11: PICKUP_AND_DELIVERY_SECTION is not supported with TYPE"),
        ("PDPTW", "PDTSPL", "not supported with TYPE PDTSPL"),
        ("CAPACITY : 10\n", "", "there is no CAPACITY"),
        ("CAPACITY", "SERVICE_TIME : 3\nCAPACITY", "line 5: SERVICE_TIME cannot stand beside"),
    ],
)
def test_lkh_files_with_other_rules_are_refused(cli, old, new, message):
    with pytest.raises(InputError, match=message):
        hfcvrp.read(cli.write("day.vrp", LKH.replace(old, new)))
