from hashlib import sha256
from pathlib import Path

import numpy as np
import pytest

import hfcvrp
from hfcvrp.studies.generator.city import CityRecipe, city_texts
from hfcvrp.studies.generator.rule_names import CITY_RULES

# Rule -> whether a problem has it.
SHOWS = {
    "returns": lambda p: p.pickup.any(),
    "measures": lambda p: len(p.measures) == 3 and all(len(k.capacities) == 2 for k in p.fleet),
    "windows": lambda p: p.windows.shape[1] == 4,
    "priorities": lambda p: set(p.priority) == {0, 1, 10},
    "outsourcing": lambda p: np.isfinite(p.outsource_cost).any(),
    "releases": lambda p: p.release.any(),
    "skills": lambda p: any(p.skills or ()),
    "tied": lambda p: any(kind.tied for kind in p.fleet),
    "trips": lambda p: p.fleet[0].max_trips == 3,
    "charging": lambda p: p.fleet[0].charge_kw and p.fleet[0].max_trips == 3,
    "breaks": lambda p: p.fleet[0].break_min,
    "paid-hours": lambda p: p.fleet[0].cost_per_hour,
    "ends": lambda p: {kind.end_at for kind in p.fleet} == {None, 1, "last stop"},
    "max-stops": lambda p: "max_stops" in dict(p.understood["fleet"]),
    "bikes": lambda p: p.fleet[-1].profile == "bicycle",
    "setup": lambda p: p.setup.any() and len(np.unique(p.coordinates, axis=0)) < 0.9 * p.size,
    "speed-factor": lambda p: p.fleet[1].speed_factor < p.fleet[0].speed_factor,
    "lateness": lambda p: set(p.max_late[p.may_be_late]) == {45, np.inf},
    "overtime": lambda p: p.fleet[0].dearest_hour > p.fleet[0].cost_per_hour > 0,
    "work-breaks": lambda p: p.fleet[0].break_after_hours == 4.5,
    "driving-breaks": lambda p: p.fleet[0].break_after_driving_hours == 2,
    "traffic": lambda p: p.traffic,
    "shipments": lambda p: p.shipments,
}


def read(folder, recipe, **options):
    for name, text in zip(recipe.files, city_texts(recipe), strict=True):
        (folder / name).write_text(text, encoding="utf-8")
    options |= {"fleet": folder / "fleet.csv"} | ({} if recipe.plane else {"detour": 1})
    if "traffic" in recipe.rules:
        options["traffic"] = folder / "traffic.csv"
    return [hfcvrp.read(folder / name, **options) for name in recipe.day_files]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("rule", CITY_RULES)
def test_a_rule_reaches_the_problem_alone_and_with_all_the_others(rule, tmp_path):
    plain, alone, every = (
        read(tmp_path, CityRecipe(stops=150, rules=rules))[0] for rules in [(), (rule,), CITY_RULES]
    )
    assert [bool(SHOWS[rule](problem)) for problem in (plain, alone, every)] == [False, True, True]


def test_the_plane_keeps_the_distances_and_the_zone(tmp_path):
    pytest.importorskip("shapely")
    zones = tmp_path / "zone.geojson"
    globe, plane = (
        read(tmp_path, CityRecipe(plane=flat), zones=zones)[0] for flat in (False, True)
    )
    assert plane.distance(0, plane.stops) == pytest.approx(globe.distance(0, globe.stops), 0.01)
    assert np.array_equal(plane.zones[0].inside, globe.zones[0].inside)


def test_days_differ_and_share_one_priced_fleet(tmp_path):
    first, second = read(tmp_path, CityRecipe(stops=20, days=2))
    assert (first.name, second.name, first.fleet) == ("day-01", "day-02", second.fleet)
    assert all(kind.price > kind.resale > 0 for kind in first.fleet)
    assert not np.array_equal(first.coordinates, second.coordinates)


def test_a_seed_gives_the_files_that_release_0_1_0_gave(cli):
    city = "".join(city_texts(CityRecipe(stops=50, seed=4)))
    plane = cli.here("generate", "--windows", "--depots", 3, "--short-fleet", "--seed", 5).stdout
    digests = [sha256(text.encode()).hexdigest()[:16] for text in (city, plane)]
    assert digests == ["48bde75f0fa6e105", "9331c5d6eb077d7c"]


@pytest.mark.filterwarnings("ignore")
def test_the_bundled_day_shows_returns_a_break_and_a_second_trip():
    city = Path(__file__).parents[3] / "instances/city"
    problem = hfcvrp.read(city / "stops.csv", fleet=city / "fleet.csv")
    plan = hfcvrp.solve(problem, iterations=500, threads=1)
    assert problem.pickup.any()
    assert not plan.undelivered
    assert any(route.schedule.break_start for route in plan.routes)
    assert any(len(route.trips) > 1 for route in plan.routes)


def test_days_left_from_an_earlier_run_are_named(cli):
    cli.here("generate", "--city", "--stops", 5, "--days", 3, "-o", "days")
    again = cli.here("generate", "--city", "--stops", 5, "--days", 2, "-o", "days")
    assert "also holds day-03.csv" in again.stderr
