"""A problem as the search sees it, and the way between tours and numbered vehicles."""

import numpy as np
import pytest
from trials import street

from hfcvrp import VehicleType
from hfcvrp.engine.instance import Instance
from hfcvrp.engine.tour import RELOAD, Tour
from hfcvrp.model.network import Network
from hfcvrp.model.problem import Zone

SMALL, LARGE = VehicleType(count=1, capacity=2, max_trips=2), VehicleType(count=1, capacity=9)


def four_stops(*fleet, **more):
    return Instance(street(10, 20, 30, 40, fleet=fleet, **more))


@pytest.mark.parametrize(("count", "usable"), [(3, 3), (99, 4), (None, 4)])
def test_no_more_vehicles_may_leave_than_there_are_stops(count, usable):
    assert four_stops(VehicleType(count=count)).counts == [usable]


def test_a_days_capacity_is_that_of_all_its_trips():
    assert four_stops(SMALL, LARGE).capacities == pytest.approx([2 * 2, 9])


def test_each_tour_takes_the_first_free_vehicle_of_its_kind():
    tours = [Tour(0, []), Tour(1, [1]), Tour(0, [2, RELOAD, 3]), Tour(0, [4])]
    assert four_stops(SMALL, LARGE, SMALL).assignment(tours) == {1: [1], 0: [2, 0, 3], 2: [4]}


@pytest.mark.parametrize(
    ("assignment", "tours"),
    [
        ({2: [1, 0, 2], 1: [3]}, [Tour(1, [3]), Tour(0, [1, RELOAD, 2])]),
        ({0: [0, 1, 0, 0, 2, 0]}, [Tour(0, [1, RELOAD, 2])]),
        ({0: [1, 1, 99], 1: [1, 2], 2: [2]}, [Tour(0, [1]), Tour(1, [2])]),
        ({7: [1]}, []),
    ],
)
def test_tours_keep_real_vehicles_first_visits_and_reloads_between_stops(assignment, tours):
    assert four_stops(SMALL, LARGE, SMALL).tours(assignment) == tours


@pytest.mark.parametrize(("charge", "kind"), [(9, 0), (11, 1)])
def test_a_type_has_a_kind_for_each_network_and_a_route_takes_the_cheaper(charge, kind):
    through = np.array([[0, 10], [10, 0]])
    problem = street(
        10,
        fleet=[VehicleType(count=1)],
        zones=[Zone(name="centre", inside=np.zeros(2, bool), charge=charge)],
        networks=[Network(distances=through), Network(distances=through * 1.5, closed={0})],
        zones_by_line=True,
    )
    instance = Instance(problem)
    assert (instance.counts, instance.pools) == ([1, 0], [0, 0])
    assert instance.tours({0: [1]}) == [Tour(kind, [1])]


def test_neighbours_are_as_many_as_asked_for_or_all_the_others():
    instance = Instance(street(10, 11, 13, 17))
    found = [instance.neighbours(count)[1].tolist() for count in (1, 99, 2)]
    assert found == [[2], [2, 3, 4], [2, 3]]
