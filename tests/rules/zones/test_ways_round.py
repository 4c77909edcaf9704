"""Through a zone or round it, on the line of `line_days`."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from line_days import AT_B, LINE, X, day, without

from hfcvrp.model.network import Network
from hfcvrp.model.problem import Zone
from hfcvrp.rules.scoring import score


def through_or_round(charge, ban=False):
    """The zone lies at B, so the way round to C is 5 longer."""
    around = without((..., 2), (2, ...)) + 5 * (np.maximum(X[:, None], X) > 20)
    streets = SimpleNamespace(
        zones_entered=lambda network, path: {0} - network.closed if max(path) > 1 else set()
    )
    return day(
        zones=[Zone(name="centre", inside=AT_B, charge=charge, ban=ban)],
        networks=[Network(distances=LINE), Network(distances=around, closed=frozenset({0}))],
        zones_by_line=True,
        streets=streets,
    )


@pytest.mark.parametrize(
    ("charge", "stop", "cost", "zones"), [(9, 3, 69, ("centre",)), (11, 3, 70, ()), (9, 1, 20, ())]
)
def test_the_way_round_is_weighed_against_the_charge(charge, stop, cost, zones):
    [route] = score(through_or_round(charge), {0: [stop]}).routes
    assert (route.cost, route.zones) == (cost, zones)


def test_a_dearer_network_is_taken_where_the_cheaper_is_out_of_range():
    problem = through_or_round(11)
    plan = score(problem.replace(fleet=[replace(problem.fleet[0], range=65)]), {0: [3]})
    assert (plan.cost, plan.routes[0].network, plan.faults) == (71, 0, ())


def test_a_stop_whose_roads_a_ban_closes_names_the_zone():
    problem = through_or_round(0, ban=True)
    assert "closed by zone centre" in score(problem, {0: [2]}).faults[-1]
    [left] = score(problem, {0: [1, 3]}).undelivered
    assert (left.reason, left.detail[:24]) == ("zone", "van: banned from centre.")
