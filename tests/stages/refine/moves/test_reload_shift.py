"""A reload comes, goes or moves to the gap."""

from trials import outcomes, street

from hfcvrp import VehicleType
from hfcvrp.engine.tour import RELOAD

ROUTE, GAP = [[1, 4, 2, RELOAD, 3]], [(0, 1, 1)]


def shifted(**van):
    return outcomes("reload_shift", street(10, 20, 30, 15, fleet=[VehicleType(**van)]), ROUTE, GAP)


def test_each_reload_costs_the_way_home_and_back():
    assert shifted(max_trips=3) == {
        ((1, RELOAD, 2, RELOAD, 3),): 20,
        ((1, 2, 3),): -40,
        ((1, RELOAD, 2, 3),): -20,
    }


def test_trips_stay_within_their_number_and_their_load():
    assert shifted(max_trips=2, capacity=3.5).keys() == {
        ((1, 2, RELOAD, 3),),
        ((1, 2, 3),),
        ((1, RELOAD, 2, 3),),
    }
    problem = street(10, 20, 30, 15, demand=[0, 1, 1, 1, 0])
    tight = problem.replace(fleet=[VehicleType(max_trips=2, capacity=2)])
    assert ((1, 2, 3),) not in outcomes("reload_shift", tight, ROUTE, GAP)
