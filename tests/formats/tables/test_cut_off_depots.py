from math import inf
from types import SimpleNamespace

import pytest

from hfcvrp.formats.tables.travel import report_cut_off_depots
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.network import Network
from hfcvrp.model.problem import Problem


@pytest.mark.parametrize(
    ("not_found", "network", "first_words"),
    [
        ({}, Network(), ["no road leaves", "no road leads"]),
        ({1: "no such street"}, Network(), ["no road leaves", "no road leads"]),
        ({1: "no such street", 2: "no such street"}, Network(), ["no stop's address"]),
        ({1: "no such street"}, Network(off_map={2: 5.0}), []),
        ({}, Network(across_water=frozenset([1, 2])), []),
    ],
)
def test_only_stops_on_the_roads_speak_against_a_depot(not_found, network, first_words):
    problem = Problem(
        demand=[0, 1, 1],
        fleet=[VehicleType()],
        distances=[[0, inf, inf], [inf, 0, inf], [inf, inf, 0]],
        not_found=not_found,
        networks=[network],
    )
    said = []
    report_cut_off_depots(problem, SimpleNamespace(notice=said.append))
    assert [" ".join(notice.split()[:3]) for notice in said] == first_words
