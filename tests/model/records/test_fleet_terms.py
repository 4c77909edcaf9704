"""Terms that hold for the whole fleet."""

from trials import street

from hfcvrp import VehicleType


def test_the_reserve_is_kept_back_from_evs_alone():
    ev, diesel = VehicleType(electric=True), VehicleType()
    problem = street(5, fleet=[ev, diesel], reserve=10)
    assert (problem.usable(ev, 150), problem.usable(diesel, 150)) == (135, 150)


def test_the_margin_ends_a_shift_sooner_and_begins_none_later():
    van = VehicleType(shift_start=480, shift_end=1020)
    assert street(5, fleet=[van], margin=10).hours(van) == (480, 1010)
