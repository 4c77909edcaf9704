"""Both methods on seeded days that mix each family of rules with all the others."""

import pytest
from random_days import (
    random_day,
    some_energy_rules,
    some_hours_rules,
    some_request_rules,
    some_shipment_rules,
)

import hfcvrp
from hfcvrp.rules.scoring import score


@pytest.mark.parametrize(
    "some_rules", [some_energy_rules, some_hours_rules, some_shipment_rules, some_request_rules]
)
@pytest.mark.parametrize("method", ["full", "paper"])
@pytest.mark.parametrize("seed", range(16))
def test_a_larger_day_gets_a_valid_plan_that_repeats(seed, method, some_rules):
    day = random_day(seed, 24, some_rules(seed), vehicles=3)
    steps = 1500 if method == "full" else 20
    plan, again = (hfcvrp.solve(day, iterations=steps, threads=2, method=method) for _ in range(2))
    assert plan.assignment == again.assignment
    assert score(day, plan.assignment).faults == ()
