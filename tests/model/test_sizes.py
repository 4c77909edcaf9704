"""A vehicle's size, and the roads that it is given for it."""

import pytest

from hfcvrp import InputError, Problem, VehicleType
from hfcvrp.model.network import Network
from hfcvrp.model.profiles import SIZES, Size


def day(*networks):
    places = {"demand": [0, 1], "coordinates": [(0, 0), (3, 4)]}
    return Problem(**places, fleet=[VehicleType()], networks=networks)


def roads(km, **terms):
    return Network(distances=[[0, km], [km, 0]], **terms)


def km_for(problem, **kind):
    (network,) = problem.networks_for(VehicleType(**kind))
    return network.distances[0, 1]


def test_what_a_vehicle_does_not_state_is_its_profiles():
    assert VehicleType(profile="van", height_m="3.1").size == Size(3.1, 2.1, 6.0, 3500.0)
    assert VehicleType(profile="lorry", gross_kg=7500).size == Size(weight=7500.0)


def test_a_size_below_zero_is_refused():
    with pytest.raises(InputError, match="height_m -2 is outside"):
        VehicleType(height_m=-2)


def test_a_vehicle_gets_the_roads_of_the_smallest_size_that_takes_it():
    low, high = SIZES["van"], SIZES["van"]._replace(height=3.2)
    problem = day(roads(9, profile="van", size=high), roads(5, profile="van", size=low))
    assert [km_for(problem, profile="van", height_m=m) for m in (2, 2.6, 2.7)] == [5, 5, 9]
    with pytest.raises(InputError, match="found for smaller vehicles"):
        km_for(problem, profile="van", height_m=4)


def test_a_matrix_of_the_plainer_profile_serves_where_there_is_no_other():
    problem = day(roads(5, profile="car"), roads(3, profile="bicycle"), roads(7, profile="van"))
    assert [km_for(problem, profile=name) for name in ("van", "cargo bike")] == [7, 3]
