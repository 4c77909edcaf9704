import re
import shlex
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from hfcvrp.commands.main import main
from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.reading import read_problem
from hfcvrp.formats.vrplib.reader import read_vrplib
from hfcvrp.formats.vrplib.writer import instance_text
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.fleet import VehicleType
from hfcvrp.rules.scoring import score
from hfcvrp.studies.generator.benchmark import Recipe, generate
from hfcvrp.studies.generator.rule_names import VRPLIB_RULES

INSTANCES = Path(__file__).parents[3] / "instances"
RULE_FIELDS = {"returns": "pickup", "outsourcing": "outsource_cost", "releases": "release"}
RECIPES = [
    Recipe(stops=stops, seed=seed, fleet=fleet, one_way=one_way, windows=windows, depots=depots)
    for seed, (stops, fleet, one_way, windows, depots) in enumerate(
        product([1, 70], ["mixed", "plain"], [False, True], [False, True], [1, 3])
    )
]


RECIPES += [
    Recipe(stops=stops, seed=stops, depots=depots, rules=rules)
    for stops, depots in [(1, 1), (70, 3)]
    for rules in [*((rule,) for rule in VRPLIB_RULES), VRPLIB_RULES]
]


def assert_reads_back(problem):
    again = read_vrplib("a.vrp", instance_text(problem), None, Feedback())
    for field in ("ids", "depots", "fleet", "deliveries_first"):
        assert getattr(again, field) == getattr(problem, field)
    for field in ("demand", "coordinates", "opens", "closes", "service", *RULE_FIELDS.values()):
        assert np.array_equal(getattr(again, field), getattr(problem, field))
    nodes = np.arange(problem.size)
    legs = nodes[:, None], nodes
    assert np.array_equal(again.distance(*legs), problem.distance(*legs))


@pytest.mark.parametrize("recipe", [*RECIPES, Recipe(stops=5000, layout="uniform")])
def test_a_generated_fleet_can_deliver_everything(recipe):
    plan = score(*generate(recipe))
    assert (plan.faults, plan.delivered) == ((), recipe.stops)


@pytest.mark.parametrize("recipe", RECIPES)
def test_a_written_instance_reads_back_the_same(recipe):
    assert_reads_back(generate(recipe)[0])


def test_every_vehicle_rule_of_the_format_reads_back():
    small = VehicleType(count=2, capacity=0.1 + 0.2, max_duration=50, allowed=frozenset({1, 3}))
    large = VehicleType(count=1, fixed_cost=3, range=9, electric=True, allowed=frozenset())
    assert_reads_back(generate(Recipe(stops=3))[0].replace(fleet=[small, large], rounding="exact"))


def test_a_rule_that_the_format_lacks_is_not_dropped():
    problem = generate(Recipe(stops=3))[0].replace(fleet=[VehicleType(battery=40)])
    with pytest.raises(InputError, match="batteries"):
        instance_text(problem)


@pytest.mark.parametrize("rule", RULE_FIELDS)
def test_a_rule_changes_its_own_section_and_no_position(rule):
    plain, ruled = (generate(Recipe(stops=30, rules=rules))[0] for rules in [(), (rule,)])
    assert np.array_equal(plain.coordinates, ruled.coordinates)
    assert not np.array_equal(*(getattr(made, RULE_FIELDS[rule]) for made in (plain, ruled)))


def test_with_trips_the_fleet_must_reload():
    problem = generate(Recipe(rules=("trips",)))[0]
    assert sum(kind.count * kind.capacity for kind in problem.fleet) < problem.demand.sum()


def test_a_short_fleet_cannot_carry_the_demand():
    problem, routes = generate(Recipe(short_fleet=True))
    assert sum(kind.count * kind.capacity for kind in problem.fleet) < problem.demand.sum()
    assert not score(problem, routes).faults


def test_one_way_distances_differ_by_direction():
    matrix = generate(Recipe(stops=20, one_way=True))[0].distances
    assert (matrix != matrix.T).mean() > 0.8


def test_another_seed_gives_other_stops():
    one, two = (generate(Recipe(seed=seed))[0] for seed in (1, 2))
    assert not np.array_equal(one.coordinates, two.coordinates)


def test_the_bundled_instances_are_what_their_commands_write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for command in re.findall("`hfcvrp (.*?)`", (INSTANCES / "README.md").read_text()):
        assert main(shlex.split(command)) == 0
    written = [file for file in Path().rglob("*") if file.is_file()]
    assert len(written) == 6
    for file in written:
        assert file.read_text() == (INSTANCES / file).read_text(), file


def test_range_and_zone_both_matter_in_the_city():
    pytest.importorskip("shapely")
    city = INSTANCES / "city"
    options = ReadOptions(fleet=city / "fleet.csv", zones=city / "zone.geojson")
    problem = read_problem(city / "stops.csv", options, Feedback())
    assert 30 < problem.zones[0].inside.sum() < 100
    left = score(problem.replace(fleet=problem.fleet[:1]), {}).undelivered
    assert 0 < sum(stop.reason == "out_of_range" for stop in left) < 15


def test_standard_output_gets_the_same_text_as_a_file(capsys):
    assert main(["generate"]) == 0
    assert capsys.readouterr().out == (INSTANCES / "town.vrp").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--stops 0", "--stops 0"),
        ("--stops 2000000000", "1,000,000"),
        ("--stops 6000 --one-way", "--one-way"),
        ("--seed -1", "--seed"),
        ("--depots 0", "--depots"),
        ("--city", "-o"),
        ("--city --windows -o day", "--windows"),
        ("-o stops.csv", "--city"),
        ("--days 3", "--days is for --city"),
        ("--rules breaks", "'breaks' needs --city"),
        ("--city --rules brakes -o day", "'brakes' is no rule"),
        ("--city --days 0 -o day", "--days 0"),
        ("--city --seed -1 -o day", "--seed"),
    ],
)
def test_an_impossible_request_writes_nothing(arguments, message, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["generate", *arguments.split()]) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
