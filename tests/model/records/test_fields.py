"""A field says once what it is, and its reading, its use and its traits follow."""

from dataclasses import dataclass, fields
from math import inf

import pytest

from hfcvrp import InputError, VehicleType
from hfcvrp.model.problem import RECORDS
from hfcvrp.model.records import values
from hfcvrp.model.records.fields import (
    Trait,
    column,
    declarations,
    in_use,
    read_fields,
    rule,
    shown,
)


@dataclass(frozen=True, kw_only=True)
class Trial:
    curfew: float = rule("curfews", inf, values.limit, Trait.CLOCK)
    stairs: object = column("stairs", 0.0, Trait.DELAY)
    colour: str = shown("", values.text)

    def __post_init__(self):
        read_fields(self, size=2)


def used(*records, traits=None):
    return dict(in_use(records, traits))


def test_a_rule_is_in_use_where_any_record_differs_from_its_default():
    assert used(Trial(), Trial(curfew="inf", stairs=[0, None])) == {}
    assert used(Trial(), Trial(curfew=0)) == {"curfew": "curfews"}
    assert used(Trial(stairs=[0, 3])) == {"stairs": "stairs"}


def test_what_is_only_shown_is_no_rule():
    assert used(Trial(colour="red")) == {}


def test_rules_are_chosen_by_any_of_the_traits():
    both = Trial(curfew=9, stairs=[0, 3])
    assert list(used(both, traits=Trait.CLOCK | Trait.DIRECTED)) == ["curfew"]
    assert list(used(both, traits=Trait.CLOCK | Trait.DELAY)) == ["curfew", "stairs"]
    assert used(both, traits=Trait.SCHEDULE) == {}


def test_a_declared_field_is_checked_by_its_name():
    with pytest.raises(InputError, match=r"^curfew -1 is outside 0\.\.inf$"):
        Trial(curfew=-1)
    with pytest.raises(InputError, match=r"^stairs has shape \(1,\)"):
        Trial(stairs=[1])


def test_a_field_that_declares_nothing_is_refused():
    @dataclass(frozen=True, kw_only=True)
    class Forgetful(VehicleType):
        max_zone_stops: float = inf

    with pytest.raises(TypeError, match=r"declare Forgetful\.max_zone_stops"):
        Forgetful()


@pytest.mark.parametrize("record", [VehicleType, *RECORDS.values()])
def test_every_field_says_what_it_is(record):
    undeclared = {each.name for each in fields(record)} - declarations(record).keys()
    assert undeclared <= {"size", "places", "jobs"}


def test_no_two_vehicles_share_a_default_that_can_change():
    assert VehicleType(capacities=None).capacities is not VehicleType(capacities=None).capacities
