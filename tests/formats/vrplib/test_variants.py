import json
from math import inf

import pytest

import hfcvrp
from hfcvrp.formats.vrplib import weights
from hfcvrp.formats.vrplib.writer import instance_text
from hfcvrp.model.errors import InputError
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem

# Three stops on a line, 10 apart.
LINE = """\
DIMENSION: 4
VEHICLES: 2
CAPACITY: 6
NODE_COORD_SECTION
1 0 0
2 10 0
3 20 0
4 30 0
DEMAND_SECTION
1 0
2 4
3 0
4 2
DEPOT_SECTION
1
"""
BACKHAULS = "BACKHAUL_SECTION\n1 0\n2 0\n3 4\n4 0\n"
PRIZES = "PRIZE_SECTION\n1 0\n2 0\n3 0\n4 7\n"
RELOADS = "VEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2\n"
DIAGONAL = "DIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\n2 2 2\nDEMAND_SECTION\n1 0\n2 0\n"


@pytest.fixture
def check(cli):
    def check(instance, plan, *options, code=0):
        cli.write("day.vrp", instance + "EOF\n")
        cli.write("plan.sol", plan)
        return json.loads(
            cli.here("check", "day.vrp", "plan.sol", "--json", *options, code=code).stdout
        )

    return check


@pytest.fixture
def read(cli):
    return lambda text, **options: hfcvrp.read(cli.write("day.vrp", text + "EOF\n"), **options)


def test_a_backhaul_needs_room_on_the_legs_after_it(check):
    assert check(LINE + BACKHAULS, "Route #1: 1 2 3")["cost"] == 60
    assert check(LINE + BACKHAULS, "Route #1: 2 1 3", code=1)["faults"]


@pytest.mark.parametrize(
    ("plan", "code"),
    [("1 3 2", 0), ("1 2 3", 1), ("1 3\nRoute #2: 2", 1)],
    ids=["last", "amid", "alone"],
)
def test_in_a_vrpb_collections_follow_deliveries(check, plan, code):
    assert (
        bool(check("TYPE: VRPB\n" + LINE + BACKHAULS, f"Route #1: {plan}", code=code)["faults"])
        == code
    )


def test_a_list_of_backhauls_turns_their_demand_into_pickups(read):
    problem = read("TYPE: VRPB\n" + LINE + "BACKHAUL_SECTION\n4 -1\n")
    assert (problem.demand.tolist(), problem.pickup.tolist()) == ([0, 4, 0, 0], [0, 0, 0, 2])


def test_a_prize_is_paid_for_a_stop_left_out_and_a_prize_of_0_is_none(check):
    result = check(LINE + PRIZES, "Route #1: 1")
    assert result["cost"] == 27
    assert [left["reason"] for left in result["undelivered"]] == ["fleet_full", "outsourced"]


@pytest.mark.parametrize(
    ("rules", "reference", "ratio"),
    [(PRIZES, "1 2", 1.5), (RELOADS, "1 0 2 3", 0.75)],
    ids=["prize", "reload"],
)
def test_a_reference_may_outsource_and_reload(cli, check, rules, reference, ratio):
    cli.write("day.sol", f"Route #1: {reference}")
    assert check(LINE + rules, "Route #1: 1 2 3")["distance_ratio"] == ratio


def test_a_second_trip_waits_for_its_release(check):
    clock = "TIME_WINDOW_SECTION\n1 0 200\n2 0 10\n3 0 200\n4 0 200\n"
    clock += "RELEASE_TIME_SECTION\n1 0\n2 0\n3 0\n4 50\n"
    (route,) = check(LINE + RELOADS + clock, "Route #1: 0 1 0 2 3 0")["routes"]
    assert route["trips"] == [
        {"stops": ["2"], "departure": 0, "end": 20},
        {"stops": ["3", "4"], "departure": 50, "end": 110},
    ]


@pytest.mark.parametrize(
    ("rules", "trips"),
    [("", [1]), (RELOADS, [3, 1]), ("VEHICLES_MAX_RELOADS: 1\n" + RELOADS, [2, 1])],
    ids=["none", "unlimited", "limited"],
)
def test_only_vehicles_with_a_reload_depot_make_several_trips(read, rules, trips):
    assert [kind.max_trips for kind in read(LINE + rules).fleet] == trips


def test_the_writer_states_all_four_rules(read):
    problem = Problem(
        coordinates=[(0, 0), (1, 0), (2, 0), (3, 0)],
        demand=[0, 1, 0, 1],
        pickup=[0, 0, 2, 0],
        deliveries_first=True,
        outsource_cost=[inf, 5, inf, inf],
        release=[0, 0, 0, 9],
        fleet=[VehicleType(count=1, capacity=3, max_trips=trips) for trips in (1, 2, 3)],
    )
    again = read(instance_text(problem).removesuffix("EOF\n"))
    for field in ("pickup", "outsource_cost", "release"):
        assert getattr(again, field).tolist() == getattr(problem, field).tolist()
    assert (again.deliveries_first, again.fleet) == (True, problem.fleet)
    with pytest.raises(InputError, match="cannot state priorities"):
        instance_text(problem.replace(priority=[0, 1, 0, 0]))
    with pytest.raises(InputError, match="cannot state a limit on a vehicle's stops"):
        instance_text(problem.replace(fleet=[VehicleType(max_stops=2)]))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("TYPE: VRPB\n" + LINE, "line 1: TYPE VRPB needs a BACKHAUL_SECTION"),
        ("TYPE: MTVRPTW\n" + LINE, "needs a VEHICLES_RELOAD_DEPOT_SECTION"),
        (LINE + RELOADS.replace("1 1", "1 2"), "line 17: .* names 2, which is no depot"),
        (LINE + "VEHICLES_MAX_RELOADS: 1.5\n", "line 16: 1.5 .* not a whole number"),
        (LINE + PRIZES.replace("7", "-7"), "line 20: -7 in PRIZE_SECTION is negative"),
    ],
    ids=range(5),
)
def test_a_rule_that_is_half_stated_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LINE.replace("1 0\n2 4", "1 5\n2 4"), "line 10: node 1 is a depot; its demand of 5"),
        (LINE + "3\nVEHICLES_DEPOT: 1\nVEHICLES_RELOAD_DEPOT: 1 3\n", "only at its own depot"),
        (LINE + "VEHICLES_MAX_RELOADS: 2\n", "no vehicle reloads"),
        (LINE + "SCALE: 0\n", "line 16: SCALE '0'"),
    ],
    ids=range(4),
)
def test_what_is_lost_gets_a_notice_that_strict_refuses(cli, text, message):
    cli.write("day.vrp", text + "EOF\n")
    cli.write("plan.sol", "Cost 0")
    assert message in " ".join(cli.here("check", "day.vrp", "plan.sol").stderr.split())
    assert message in " ".join(
        cli.here("check", "day.vrp", "plan.sol", "--strict", code=2).stderr.split()
    )


@pytest.mark.parametrize(
    ("lines", "options", "leg"),
    [
        ("SCALE: 100", (), 2.83),
        ("SCALE: 1", (), 3),
        ("SCALE: 100\nEDGE_WEIGHT_TYPE: FLOOR_2D", (), 2.82),
        ("SCALE: 10\nEDGE_WEIGHT_TYPE: CEIL_2D", (), 2.9),
        ("SCALE: 100", ("--rounding", "dimacs"), 2.8),
        ("SCALE: 100\nEDGE_WEIGHT_SECTION\n0 7 7 0", (), 7),
    ],
)
def test_scale_rounds_a_computed_distance_as_its_type_does(check, lines, options, leg):
    assert check(f"{DIAGONAL}{lines}\n", "Route #1: 1", *options)["distance"] == 2 * leg


def test_a_scaled_file_too_large_for_a_matrix_opens_unrounded(check, monkeypatch):
    monkeypatch.setattr(weights, "MAX_COMPUTED_NODES", 1)
    assert check(DIAGONAL + "SCALE: 10\n", "Route #1: 1")["distance"] == pytest.approx(32**0.5)


@pytest.mark.parametrize(
    ("cost", "fits"),
    [("5.657", "exact"), ("5656", "exact"), ("56", "dimacs"), ("6", ""), ("99", "")],
)
def test_a_cost_of_another_rounding_names_the_option(cli, cost, fits):
    cli.write("day.vrp", DIAGONAL + "EOF")
    cli.write("day.sol", f"Route #1: 1\nCost {cost}\n")
    said = " ".join(cli.here("check", "day.vrp", "day.sol").stderr.split())
    assert said.partition("--rounding ")[2].partition(" ")[0] == fits


@pytest.mark.parametrize("name", ["p01", "p01.vrp"])
@pytest.mark.parametrize(
    ("layout", "text"),
    [
        ("Cordeau's", "2 4 1 2\n0 80\n0 80\n1 37 52 0 7 1 2 1 2\n2 20 20 0 0 0 0\n3 3 4 0 0 0 0\n"),
        ("Taillard's HVRP", "2\r\n0 40 40 0\r\n1 22 22 18\r\n2 3 6 26\r\n1\r\n20 20 1.0 0 4\r\n"),
        (
            "Taillard's HVRP",
            "//sizes\n2 1\n0 40 40\n1 22 22 18\n2 3 6 26\n//vans\nv 1 20 20 1.0 4\n",
        ),
    ],
    ids=range(3),
)
def test_other_benchmark_layouts_are_refused_by_name(cli, name, layout, text):
    with pytest.raises(InputError, match=f"this is {layout}"):
        hfcvrp.read(cli.write(name, text))
