"""Schneider's E-VRPTW layout."""

import json

import pytest

import hfcvrp
from hfcvrp.formats.detection import instances_in
from hfcvrp.model.errors import InputError

# One van must serve C1, then C2, then C3, and cross the depot twice. Two vans drive less.
DAY = """\
StringID   Type   x      y     demand  ReadyTime  DueDate  ServiceTime
D0         d      0.0    0.0   0.0     0.0        500.0    0.0
S0         f      1.0    1.0   0.0     0.0        500.0    0.0
C1         c      10.0   0.0   5.0     0.0        20.0     2.0
C2         c      -10.0  0.0   5.0     50.0       60.0     2.0
C3         c      10.0   0.0   5.0     100.0      110.0    2.0

Q Vehicle fuel tank capacity /90.5/
C Vehicle load capacity /200.0/
r fuel consumption rate /1.25/
g inverse refueling rate /3.0/
v average Velocity /2.0/
"""


@pytest.mark.parametrize("text", [DAY, "\ufeff\n" + DAY.replace("\n", " \r\n").replace("  ", "\t")])
def test_it_opens_as_it_is(cli, text):
    problem = hfcvrp.read(cli.write("day.txt", text))
    (van,) = problem.fleet
    assert list(problem.ids) == ["D0", "S0", "C1", "C2", "C3"]
    assert (problem.chargers, problem.stops.tolist(), problem.rounding) == (
        (1,),
        [2, 3, 4],
        "exact",
    )
    assert (problem.charge_kw[1], problem.price_per_kwh[1]) == (20, 0)
    assert (van.battery, van.capacity, van.use_empty, van.speed) == (90.5, 200, 1.25, 2)
    assert (van.count, van.fast_charge_kw, van.charge_to, problem.rate(van)) == (None, 20, 100, 1)


def test_a_folder_lists_it_and_not_the_notes_or_chargers_beside_it(cli):
    day = cli.write("day.txt", DAY)
    cli.write("best.txt", "day 1 60.0\n")
    cli.write("chargers.csv", "id,lat,lon,charge_kw\nP,52,5,22\n")
    assert [file.name for file in instances_in(day.parent)] == ["day.txt"]


def test_it_ranks_plans_by_their_vehicles_unless_told_not_to(cli):
    day = cli.write("day.txt", DAY)
    problem = hfcvrp.read(day)
    assert len(hfcvrp.solve(problem, iterations=50).routes) == 1
    assert len(hfcvrp.solve(problem, iterations=50, fewest_vehicles=False).routes) == 2
    for flags, vans in (((), 1), (("--no-fewest-vehicles",), 2)):
        assert (
            len(json.loads(cli(day, "--iterations", 50, "--json", *flags).stdout)["routes"]) == vans
        )


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("DueDate", "Due", "line 1: Schneider's layout has the columns"),
        ("C2         c", "C2         x", "line 5: the Type 'x'"),
        ("C2  ", "C1  ", "line 5: the id 'C1' is already used"),
        ("-10.0", "-10,0", "line 5: '-10,0' in the table of nodes is not a number"),
        ("50.0       60.0", "50.0", "line 5: a node's row needs 8 values"),
        ("50.0       60.0", "70.0 60.0", "line 5: the window closes at 60"),
        ("5.0     50.0", "-5.0 50.0", "line 5: -5 in the table of nodes is negative"),
        ("S0         f", "S0         d", "line 3: this is a second depot"),
        ("D0         d", "D0         f", "no row has the Type d"),
        ("C1         c", "C1         f", "line 4: a depot or a station has a demand"),
        ("/90.5/", "/full/", "line 8: 'full' in Q is not a number"),
        ("/90.5/", "/90.5", "line 8: a parameter is one of"),
        ("/2.0/", "/0/", "line 12: v is 0"),
        ("v average", "g average", "line 12: g is given twice"),
        ("v average Velocity /2.0/", "", "Is the file cut short?"),
    ],
)
def test_a_fault_is_named_with_its_line(cli, old, new, cause):
    with pytest.raises(InputError, match=r"day\.txt") as error:
        hfcvrp.read(cli.write("day.txt", DAY.replace(old, new)))
    assert cause in str(error.value)
