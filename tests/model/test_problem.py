"""`Problem` is a flat front for its records, and knows which rules are in use."""

import pickle
from collections import Counter
from inspect import signature
from math import inf
from threading import Lock

import numpy as np
import pytest

from hfcvrp import InputError, Problem, VehicleType
from hfcvrp.engine.kinds import merged_fleet
from hfcvrp.engine.simplified import simplified
from hfcvrp.model.network import Network
from hfcvrp.model.problem import RECORDS
from hfcvrp.model.records.fields import declarations

LINE = {"coordinates": [(0, 0), (1, 0), (2, 0), (3, 0)], "demand": [0, 1, 1, 1]}
MATRIX = np.ones((4, 4))


def day(vehicle=None, **given):
    return Problem(**LINE, fleet=[VehicleType(**vehicle or {})], **given)


def test_each_keyword_goes_to_its_record_and_is_read_back_flat():
    problem = day(ids=["A", "B", "C", "D"], margin=5, detour=2, reserve=10, name="Monday")
    assert problem.ids is problem.places.ids
    assert problem.margin == problem.jobs.margin == 5
    assert problem.detour == problem.travel.detour == 2
    assert problem.reserve == problem.fleet_record.reserve == 10
    assert problem.name == problem.input_record.name == "Monday"


def test_no_two_records_use_one_name():
    names = Counter(
        n for record in RECORDS.values() for n in {*declarations(record), *vars(record)}
    )
    assert [name for name, count in names.items() if count > 1 and name[0] != "_"] == []


def test_an_unknown_or_missing_keyword_is_a_type_error():
    with pytest.raises(TypeError, match="colour"):
        day(colour="red")
    with pytest.raises(TypeError, match="size"):
        day().replace(size=4)
    with pytest.raises(TypeError, match="fleet"):
        Problem(**LINE)


def test_the_defaults_of_the_signature_state_no_rule():
    keywords = signature(Problem).parameters.values()
    defaults = {each.name: each.default for each in keywords if each.default is not each.empty}
    problem = Problem(**defaults | LINE, fleet=[VehicleType()])
    assert problem.rules_in_use().keys() == {"coordinates", "demand", "fleet"}


def test_stops_that_are_set_aside_stay_so_and_are_no_parking_places():
    problem = day().without([1]).replace(margin=1).without(np.array([3]))
    assert (problem.stops.tolist(), problem.size, problem.parking) == ([2], 4, ())
    assert len(problem.vehicles) == 1


@pytest.mark.parametrize("node", [0, 3, 4, -1])
def test_only_a_stop_can_be_set_aside(node):
    with pytest.raises(InputError, match="only stops"):
        day(parking=[3]).without([node])


def test_a_problem_that_has_been_used_can_be_pickled():
    problem = day(closes=[inf, 5, 6, 7]).without([2])
    assert (problem.distance(0, 3), problem.timed) == (3, True)
    again = pickle.loads(pickle.dumps(problem))
    assert (again.distance(0, 3), again.stops.tolist(), again.closes[1]) == (3, [1, 3], 5)


def test_a_detached_problem_leaves_behind_what_cannot_be_pickled():
    lock = Lock()
    problem = day(streets=lock, origin=lock)
    assert (problem.streets, problem.origin, problem.distance(0, 3)) == (lock, lock, 3)
    sent = pickle.loads(pickle.dumps(problem.detached()))
    assert (sent.streets, sent.origin, sent.distance(0, 3)) == (None, None, 3)
    assert problem.travel.streets is problem.input_record.origin is lock


# What is given, then whether the problem is timed, scheduled and reversible, and whether a
# longest day can still become a range.
TRAITS = [
    ({}, False, False, True, True),
    ({"opens": [0, 1, 2, 3]}, False, False, True, False),
    ({"closes": [inf, 9, 9, 9]}, True, True, True, False),
    ({"closes": [inf, 9, 9, 8]}, True, True, False, False),
    ({"more_windows": [[[1, 2]]] * 4}, False, False, True, False),
    ({"service": [0, 1, 1, 1]}, False, False, True, False),
    ({"release": [0, 1, 1, 1]}, False, True, False, False),
    ({"deliveries_first": True}, False, False, False, True),
    ({"real_units": True}, False, True, True, True),
    ({"reserve": 10}, False, False, True, False),
    ({"times": MATRIX}, False, True, True, False),
    ({"times": MATRIX * inf}, True, True, True, False),
    ({"networks": [Network(distances=MATRIX)]}, False, False, True, False),
    ({"networks": [Network(times=MATRIX)]}, False, True, True, False),
    ({"vehicle": {"max_duration": 9}}, True, True, True, True),
    ({"vehicle": {"shift_start": 9}}, False, False, True, True),
    ({"vehicle": {"shift_end": 9}}, True, True, True, False),
    ({"vehicle": {"cost_per_hour": 9}}, True, True, True, False),
    ({"vehicle": {"break_min": 9}}, True, True, True, False),
    ({"vehicle": {"max_trips": 2}}, False, False, True, False),
    ({"vehicle": {"reload_min": 9}}, False, True, True, True),
    ({"vehicle": {"charge_kw": 9}}, False, True, True, True),
    ({"vehicle": {"speed": 0.5}}, False, False, True, False),
    ({"vehicle": {"max_stops": 2}}, False, False, True, True),
]


@pytest.mark.parametrize(("given", "timed", "scheduled", "reversible", "as_range"), TRAITS)
def test_what_a_rule_means_for_the_search(given, timed, scheduled, reversible, as_range):
    problem = day(**given)
    assert (problem.timed, problem.scheduled, problem.reversible) == (timed, scheduled, reversible)
    limited = day(**given | {"vehicle": given.get("vehicle", {}) | {"max_duration": 9}})
    assert simplified(limited).fleet[0].range == (9 if as_range else inf)


def test_types_that_differ_only_in_what_is_shown_are_one_kind():
    shown = {"name": "van", "driver": "Ada", "co2_g_per_km": 200, "profile_stated": True}
    fleet = [VehicleType(count=1), VehicleType(count=2, **shown), VehicleType(count=1, max_stops=2)]
    kinds = merged_fleet(day().replace(fleet=fleet))
    assert list(kinds.values()) == [[range(1), range(1, 3)], [range(3, 4)]]
