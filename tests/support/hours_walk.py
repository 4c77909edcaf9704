"""Follows a finished route's steps, and asserts that they keep every rule of hours."""

from itertools import pairwise
from math import dist, inf

from hours_timing import Call, Roads, pay

SLACK = 1e-5


def walked_cost(day, route):
    """Of a valid route with no chargers, on a day whose depot is node 0."""
    van, roads, steps = route.type, Roads(day.traffic), route.steps
    most_driving = 60 * van.break_after_driving_hours
    at, free, loading = 0, steps[0].start, 0.0
    km = lateness = driven = 0.0
    rests = []
    for position, step in enumerate(steps):
        if step.type == "break":
            rests.append(step.start)
            continue
        stays = step.type == "depart" or (step.type == "end" and van.end_at == "last stop")
        length = 0 if stays else dist(day.coordinates[at], day.coordinates[step.node])
        left, clock = length / van.speed / van.speed_factor, free
        for rest in rests:
            assert rest >= clock - SLACK, "a break during other work"
            halt = min(rest, clock + most_driving - driven)
            left = max(left - (roads.progress(halt) - roads.progress(clock)), 0)
            clock, driven = rest + van.break_min, 0.0
        arrival = roads.arrival(clock, left)
        driven += arrival - clock
        assert driven <= most_driving + SLACK, "too long at the wheel"
        assert arrival <= step.start + SLACK, "no time to get there"
        assert free + loading + van.break_min * len(rests) <= step.start + SLACK, "no time to load"
        free, loading, rests = step.start, van.reload_min * (step.type == "reload"), []
        if step.type != "stop" and not (step.type == "end" and stays):
            assert day.opens[0] - SLACK <= step.start <= day.closes[0] + SLACK
        if step.type == "depart":
            on_board = [s.node for s in steps[position:] if (s.type, s.trip) == ("stop", step.trip)]
            assert step.start >= max(van.shift_start, *day.release[on_board]) - SLACK
            assert day.demand[on_board].sum() <= van.capacity
        elif step.type == "stop":
            lateness += _lateness(day, step)
            free += day.service[step.node] + day.setup[step.node] * bool(length or not at)
        at, km = step.node, km + length
    assert not rests
    return pay(van, [Call(km)], _checked_duration(day, van, steps)) + lateness


def _lateness(day, step):
    """Its price."""
    node, start = step.node, step.start
    windows = [(day.opens[node], day.closes[node])]
    windows += [(opens, closes) for opens, closes in day.more_windows[node] if opens <= closes]
    due = max(closes for _, closes in windows)
    late, cap = start - due, day.max_late[node] if day.late_cost[node] < inf else 0
    limits = [
        (opens, closes + (cap if closes == due else 0) - day.margin) for opens, closes in windows
    ]
    assert any(opens - SLACK <= start <= max(opens, last) + SLACK for opens, last in limits)
    assert abs(step.late - max(late, 0)) <= SLACK
    return late * day.late_cost[node] if late > SLACK else 0


def _checked_duration(day, van, steps):
    began, ended = steps[0].start, steps[-1].start
    assert ended <= min(van.shift_end - day.margin, began + van.max_duration) + SLACK
    rests = [step.start for step in steps if step.type == "break"]
    for earlier, later in pairwise([began - van.break_min, *rests, ended]):
        assert later - earlier - van.break_min <= 60 * van.break_after_hours + SLACK
    spans_window = began < van.break_open - SLACK and ended > van.break_close + SLACK
    if van.break_close < inf and (spans_window or ended - began > day.unbroken_min + SLACK):
        assert any(van.break_open - SLACK <= rest <= van.break_close + SLACK for rest in rests)
    return ended - began
