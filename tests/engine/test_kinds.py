"""Vehicles that differ in nothing that matters are one kind."""

import pytest
from trials import street

from hfcvrp import VehicleType
from hfcvrp.engine.kinds import merged_fleet


def merged(*fleet):
    return merged_fleet(street(10, 20, 30, fleet=fleet))


def numbers(*fleet):
    return [[n for some in ranges for n in some] for ranges in merged(*fleet).values()]


@pytest.mark.parametrize("shown", [{"name": "b"}, {"driver": "Bo"}, {"co2_g_per_km": 200}])
def test_what_is_only_shown_parts_no_vehicles(shown):
    assert numbers(VehicleType(count=2), VehicleType(count=1, **shown)) == [[0, 1, 2]]


@pytest.mark.parametrize(
    "other", [{"capacity": 9}, {"fixed_cost": 1}, {"electric": True}, {"height_m": 3}]
)
def test_a_limit_a_cost_a_drive_or_a_size_parts_vehicles(other):
    van = VehicleType(count=1)
    assert numbers(van, VehicleType(count=1, **other), van) == [[0, 2], [1]]


def test_a_type_with_no_vehicle_is_no_kind():
    assert numbers(VehicleType(count=0, capacity=9), VehicleType(count=1)) == [[0]]


def test_a_vehicle_with_a_stop_tied_to_it_is_a_kind_of_its_own():
    kinds = merged(VehicleType(count=3, allowed={1}, tied={(2, 1)}))
    assert {tuple(sorted(kind.allowed)): ranges for kind, ranges in kinds.items()} == {
        (1, 2): [range(1, 2)],
        (1,): [range(1), range(2, 3)],
    }


def test_a_tie_changes_nothing_for_a_type_that_may_serve_every_stop():
    assert numbers(VehicleType(count=3, tied={(2, 1)})) == [[0, 1, 2]]
