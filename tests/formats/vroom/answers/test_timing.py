"""The times of a known order, against trying every start."""

import random
from math import inf

import pytest

from hfcvrp.formats.vroom.answers.timing import Call, least_violating, within_windows

LAST = 15  # no best timetable here starts a call later


def random_calls(seed, limited):
    draw = random.Random(seed)

    def call(windows, is_break=False, stay=0, drive=0):
        limits = sorted(draw.sample(range(9), 2)) if limited and draw.random() < 0.15 else (0, inf)
        return Call(drive, stay, windows, is_break, tuple(limits))

    calls = [call([(draw.randrange(4), inf)])]
    for _ in range(3):
        ends = sorted(draw.sample(range(9), draw.choice([2, 4])))
        windows, rest = list(zip(ends[::2], ends[1::2], strict=True)), draw.random() < 0.5
        calls.append(call(windows, rest, draw.randrange(2), 0 if rest else draw.randrange(3)))
    return [*calls, call([(0, draw.randrange(5, 12))], drive=draw.randrange(3))]


def timetables(calls, starts=(), unbroken=0):
    if len(starts) == len(calls):
        yield list(starts)
        return
    call = calls[len(starts)]
    free = starts[-1] + calls[len(starts) - 1].stay if starts else 0
    for start in range(
        max(free, call.limits[0], (unbroken + call.drive) * (not call.is_break)), LAST
    ):
        if start <= call.limits[1]:
            onward = (unbroken if call.is_break else start) + call.stay
            yield from timetables(calls, (*starts, start), onward)


def outside(calls, starts):
    pairs = zip(calls, starts, strict=True)
    return sum(min(max(a - t, t - b, 0) for a, b in call.windows) for call, t in pairs)


@pytest.mark.parametrize("seeds", [range(60), range(60, 120)])
def test_plan_mode_is_least_outside_windows_then_shortest_then_soonest(seeds):
    for calls in (random_calls(seed, limited=True) for seed in seeds):
        ranked = ((outside(calls, each), each[-1] - each[0], each) for each in timetables(calls))
        *_, best = min(ranked, default=[None])
        assert least_violating(calls) == best, calls


def test_a_valid_route_ends_soonest_and_leaves_as_late_as_that_allows():
    found = 0
    for calls in (random_calls(seed, limited=False) for seed in range(60)):
        valid = (each for each in timetables(calls) if not outside(calls, each))
        best = min(valid, key=lambda each: (each[-1], -each[0], each), default=None)
        assert within_windows(calls) == best, calls
        found += best is not None
    assert found > 15
