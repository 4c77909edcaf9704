"""For every move and every rule: what the summaries foretell is what the walk and scorer find."""

from functools import cache
from itertools import product
from math import fsum, inf, isfinite

import pytest
from random_days import DAY_RULES, REQUEST_RULES, RULES
from searches import day_under, rough_plan

from hfcvrp.engine.tour import Tour, is_stop
from hfcvrp.rules.scoring import score
from hfcvrp.stages.refine.moves.trial import Trial

MOVES = "insertion", "tail_exchange", "reversal", "vehicle_change", "trip_exchange", "reload_shift"
TRIED = [
    *product(MOVES, [*RULES, *DAY_RULES, "shipments"]),
    *product(MOVES[:4], REQUEST_RULES),  # most of these allow no second trip
]


def cost_of(plan):
    return fsum(route.cost for route in plan.routes)


def ruin(step, move, tours, draw):
    """A reversal needs two gaps in one route, which few ruins of so small a day leave."""
    slot = draw % len(tours)
    if move != "reversal" or len(tours[slot].entries) < 5 or not tours[slot].only_stops:
        step.make("string_removal")
    else:
        step.take_out(slot, draw % 2, 1)
        step.take_out(slot, len(tours[slot].entries) - 2, 1)


@cache
def planned(rule, seed, trips=False):
    lookups = day_under(
        rule, seed, timed=seed % 2, trips=trips or seed % 3 == 2, founding=0, generous=0
    )
    return lookups, rough_plan(lookups, seed)


@pytest.mark.parametrize(("move", "rule"), TRIED)
def test_a_moves_predicted_change_is_the_scorers(move, rule):
    compared = 0
    for seed in range(40):  # until the move has had enough to do
        lookups, start = planned(rule, seed, trips=move == "reload_shift")
        instance, problem = lookups.instance, lookups.instance.problem
        before = score(problem, instance.assignment(start.tours()))
        for draw in range(40):
            step = Trial(lookups, start, draw)
            ruin(step, move, start.tours(), draw)
            # Where no road spans a gap, no sum can be kept.
            if not (isfinite(step.predicted_change()) and step.make(move)):
                continue
            predicted, exact = step.predicted_change(), step.exact_change()
            after = score(problem, instance.assignment(step.tours()))
            valid = exact is not None and exact < 1e12
            if problem.zones_by_line:  # the scorer may find better roads
                assert not valid or cost_of(after) <= start.cost + exact + 1e-3, (seed, draw)
                assert not (valid and after.faults), (seed, draw)
            elif valid:
                assert not after.faults, (seed, draw)
                assert exact == pytest.approx(cost_of(after) - cost_of(before), abs=1e-3)
            else:
                assert after.faults, (seed, draw)
            if valid:
                assert predicted == pytest.approx(exact, abs=1e-2), (seed, draw)
                compared += 1
            if compared >= 6 * (seed + 1):
                break
        if seed and compared >= 6:
            return
    pytest.fail(f"the move was made only {compared} times")


@pytest.mark.parametrize("rule", [*RULES, *DAY_RULES, *sorted({*REQUEST_RULES} - {"break loads"})])
def test_the_scan_misses_no_place_that_the_walk_allows(rule):
    compared = 0
    for seed in range(6):
        lookups, start = planned(rule, seed)
        instance, tours = lookups.instance, start.tours()
        for slot, (kind, entries) in enumerate(tours):
            stop, rest = entries[0], Tour(kind, entries[1:])
            if not (rest.entries and is_stop(rest.entries[0])) or instance.cost(rest) == inf:
                continue
            least = min(
                instance.cost(Tour(k, [*own[:at], stop, *own[at:]])) - instance.cost(Tour(k, own))
                for k, own in [*tours[:slot], rest, *tours[slot + 1 :]]
                for at in range(len(own) + 1)
            )
            step = Trial(lookups, start, seed)
            step.take_out(slot, 0, 1)
            ruined = instance.cost(rest) - instance.cost(tours[slot])
            assert step.make("insertion")
            if rule == "charging" and step.exact_change() is None:  # segments leave its time out
                continue
            # Once it has a place that shortens a route, it looks at no further route.
            assert step.exact_change() - ruined <= max(least, 0) + 1e-2, (seed, slot)
            compared += 1
    assert compared >= 6
