"""A rule that only says "of these stops, at most so many" is kept by every stage."""

import numpy as np
import pytest
from random_days import random_day

import hfcvrp
from hfcvrp.rules.catalogue import RULES


class TwoEvenStops:
    """At most two stops of even number on a route."""

    def applies(self, problem, kind):
        return True

    def faults(self, route):
        yield from ()

    obstacles = faults

    def quotas(self, problem, kind):
        yield 2, np.arange(problem.size) % 2 == 0


@pytest.mark.parametrize("method", ["paper", "full"])
@pytest.mark.parametrize(("stops", "rules"), [(7, set()), (40, set()), (40, {"trips"})])
def test_no_route_exceeds_a_quota_and_other_stops_do_not_count(monkeypatch, method, stops, rules):
    monkeypatch.setitem(RULES, TwoEvenStops(), "even")
    problem = random_day(2, stops, rules, vehicles=8).replace(demand=np.ones(stops + 1))
    plan = hfcvrp.solve(problem, method=method, iterations=200, threads=1)
    assert max(sum(node % 2 == 0 for node in route.nodes) for route in plan.routes) == 2
    assert max(len(route.nodes) for route in plan.routes) > 2
