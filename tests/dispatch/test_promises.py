from dataclasses import replace
from math import inf

import numpy as np
import pytest
from random_days import random_day

from hfcvrp.dispatch.promises import promised
from hfcvrp.model.errors import InputError
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem
from hfcvrp.model.under_way.changes import UnderWay
from hfcvrp.rules.scoring import score


def one_door(start, parcels=1, now=None, **rules):
    """A van that cannot be at A before `start`, and takes 10 minutes for each parcel there."""
    problem = Problem(
        ids=["depot", *"ABCDEFGH"[:parcels]],
        coordinates=[(0, 0), *[(10, 0)] * parcels],
        demand=[0] * (parcels + 1),
        service=[0, *[10] * parcels],
        fleet=[VehicleType(speed=1, shift_start=start - 10)],
        real_units=True,
        **rules,
    )
    plan = score(problem, {0: range(1, parcels + 1)})
    return plan if now is None else replace(plan, under_way=UnderWay(now=now))


@pytest.mark.parametrize(
    ("width", "window"),
    [
        (120, (540, 660)),
        (90, (540, 630)),
        (60, (570, 630)),
        (45, (570, 615)),
        (30, (585, 615)),
        (20, (580, 600)),
        (15, (585, 600)),
        (7.5, (589, 596.5)),
    ],
)
def test_a_promise_has_round_figures_around_the_start(width, window):
    assert promised(one_door(593), width).promises == {"A": window}


@pytest.mark.parametrize(
    ("opens", "closes", "window"),
    [
        (590, inf, (590, 650)),
        (577, inf, (585, 645)),
        (0, 600, (540, 600)),
        (0, 593, (533, 593)),
        (580, 610, (580, 610)),
        (0, 500, (570, 630)),  # it is late
    ],
)
def test_a_promise_lies_inside_the_stops_own_window(opens, closes, window):
    plan = one_door(593, opens=[0, opens], closes=[inf, closes])
    assert promised(plan, 60).promises == {"A": window}


def test_of_several_windows_the_one_that_is_used_counts():
    plan = one_door(593, closes=[inf, 480], more_windows=[[[np.nan, np.nan]], [[540, 600]]])
    assert promised(plan, 60).promises == {"A": (540, 600)}


def test_a_promise_holds_the_margin_as_far_as_it_can():
    assert promised(one_door(593, margin=45), 60).promises == {"A": (585, 645)}
    assert promised(one_door(593, margin=90), 60).promises == {"A": (593, 653)}


def test_no_promise_begins_in_the_past_unless_the_stop_has():
    assert promised(one_door(593, now=585), 60).promises == {"A": (585, 645)}
    assert promised(one_door(593, now=595), 60).promises == {"A": (570, 630)}


def test_the_parcels_of_one_call_share_a_window_while_a_round_one_holds_them():
    promises = promised(one_door(593, parcels=5), 30).promises
    assert promises == dict.fromkeys("ABC", (585, 615)) | dict.fromkeys("DE", (615, 645))


def test_a_promise_is_never_changed_and_a_new_parcel_at_its_door_joins_it():
    plan = replace(one_door(593, parcels=3), promises={"A": (550, 610)})
    assert promised(plan, 60).promises == {"A": (550, 610), "B": (550, 610), "C": (570, 630)}


def test_a_stop_that_is_done_gets_none():
    plan = one_door(593, parcels=2)
    steps = [s._replace(state="done" if s.id == "A" else "") for s in plan.routes[0].steps]
    plan = replace(plan, routes=(replace(plan.routes[0], follow=lambda _: tuple(steps)),))
    assert promised(plan, 60).promises == {"B": (570, 630)}


def test_a_promise_needs_times_and_a_width():
    problem = Problem(distances=[[0, 2], [3, 0]], demand=[0, 1], fleet=[VehicleType()])
    with pytest.raises(InputError, match="this plan has none"):
        promised(score(problem, {0: [1]}), 60)
    with pytest.raises(InputError, match="more than 0 minutes"):
        promised(one_door(593), 0)


@pytest.mark.parametrize("seed", range(60))
def test_any_promise_holds_its_start_and_is_as_wide_as_the_stop_allows(seed):
    rng = np.random.default_rng(seed)
    problem = random_day(seed, 8, ["time", *["windows", "margin"][: seed % 3]])
    doors = problem.coordinates[rng.integers(0, 4, problem.size)] / 7
    problem = problem.replace(coordinates=doors, rounding="exact")
    order = problem.stops[np.argsort(problem.closes[problem.stops])].tolist()
    plan, width = score(problem, {0: order}), float(rng.choice([1, 7.5, 20, 45, 60, 120]))
    promises = promised(plan, width).promises
    assert promises.keys() == set(plan.routes[0].stops)
    for step in (step for step in plan.routes[0].steps if step.type == "stop"):
        (opens, closes), node = promises[step.id], step.node
        assert opens - 1e-9 <= step.start <= closes + 1e-9
        given = [(problem.opens[node], problem.closes[node]), *problem.more_windows[node]]
        own = [(a, b) for a, b in given if a - 1e-9 <= step.start <= b + 1e-9] or [(0, inf)]
        assert any(
            a <= opens <= closes <= b
            and closes - opens == pytest.approx(min(width, b - a))
            and closes >= min(step.start + min(problem.margin, width), b) - 1e-9
            for a, b in own
        )
