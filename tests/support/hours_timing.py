"""The best timetable of one route, by two methods that share only the problem with the product.

`programmed` is a mixed-integer program, for all but traffic. `swept` tries each departure, for all
but lateness and breaks after so many hours. Each stop has one window, and node 0 is the depot.
"""

from itertools import pairwise
from math import ceil, dist, inf
from typing import NamedTuple

import numpy as np
from scipy.optimize import LinearConstraint, milp

LONG = 1500.0  # minutes; no two times of a day are further apart
DAY = 1440
INFEASIBLE = 2  # a status of `milp`


class Best(NamedTuple):
    cost: float
    duration: float


IMPOSSIBLE = Best(inf, inf)


class Call(NamedTuple):
    """A departure, a stop or an arrival at the depot, and what comes before it."""

    km: float = 0.0
    driving: float = 0.0  # on empty roads
    loading: float = 0.0
    opens: float = 0.0
    closes: float = inf  # with any lateness that is allowed
    lasts: float = 0.0  # with no break in it
    due: float = inf
    late_cost: float = 0.0


def calls_of(day, van, order):
    """A 0 in the order is a reload."""
    path, over = [0, *order, 0], van.shift_end - day.margin
    shut = min(over, day.closes[0])

    def departure(at, loading):
        ready = max(day.release[path[at + 1 : path.index(0, at + 1)]])
        return Call(loading=loading, opens=max(ready, van.shift_start, day.opens[0]), closes=shut)

    calls = [departure(0, 0)]
    for at, (tail, head) in enumerate(pairwise(path), 1):
        km = dist(day.coordinates[tail], day.coordinates[head])
        leg = Call(km, km / van.speed / van.speed_factor, closes=shut)
        if head:
            calls.append(_stop(day, head, leg, parks=km or not tail))
        elif at < len(path) - 1:
            calls += [leg, departure(at, van.reload_min)]
        else:
            calls.append(Call(closes=over) if van.end_at == "last stop" else leg)
    return calls


def _stop(day, node, leg, parks):
    opens, closes = day.opens[node], day.closes[node]
    if day.late_cost[node] < inf and closes < inf:
        leg = leg._replace(due=closes, late_cost=day.late_cost[node])
        closes += day.max_late[node]
    lasts = day.service[node] + day.setup[node] * bool(parks)
    return leg._replace(opens=opens, closes=max(closes - day.margin, opens), lasts=lasts)


def pay(van, calls, duration):
    """All of a route's cost but its lateness."""
    extra = max(duration - 60 * van.overtime_after_hours, 0)
    wages = van.cost_per_hour * (duration - extra) + (van.overtime_per_hour or 0) * extra
    return van.fixed_cost + van.rate * sum(call.km for call in calls) + wages / 60


def fewest_breaks(van, calls, duration=0):
    driving = sum(call.driving for call in calls)
    work = sum(call.driving + call.loading + call.lasts for call in calls)
    spell, rest = 60 * van.break_after_hours, van.break_min
    spells = work / spell, driving / 60 / van.break_after_driving_hours
    return max(ceil(max(*spells, (duration + rest) / (spell + rest)) - 1e-9) - 1, 0)


def best_timetable(day, van, order):
    """The least cost of a valid timetable, and the shortest day at that cost."""
    calls = calls_of(day, van, order)
    spells = min(van.break_after_hours, van.break_after_driving_hours) < inf
    if spells or any(call.due < inf for call in calls):
        assert not day.traffic
        return programmed(day, van, calls)
    return swept(day, van, calls)


# --- Every departure ---


class Roads:
    """Turns the clock into the minutes of empty road that could be driven by then, and back."""

    def __init__(self, traffic):
        rows = sorted(row[:2] for row in traffic) or [(0, 1)]
        rows = [(start + DAY * days, factor) for days in range(-1, 5) for start, factor in rows]
        self.changes, self.factors = np.array(rows, float).T
        self.marks = np.cumsum([0, *(np.diff(self.changes) / self.factors[:-1])])

    def progress(self, clock):
        return np.interp(clock, self.changes, self.marks)

    def arrival(self, clock, driving):
        return np.interp(self.progress(clock) + driving, self.marks, self.changes)


def swept(day, van, calls):
    """Pay rises with the length of the day, so the shortest day is also the cheapest."""
    roads, first = Roads(day.traffic), calls[0].opens

    def shortest(earliest=first, latest_end=inf, rests_before=None):
        def duration(departure):
            end = _end(roads, van, calls, departure, rests_before)
            return np.where(end <= latest_end + 1e-9, end - departure, inf)

        return _least(duration, max(earliest, first), calls[0].closes)

    if van.break_close < inf:
        unbroken = min(shortest(earliest=van.break_open), shortest(latest_end=van.break_close))
        broken = [shortest(rests_before=at) for at in range(1, len(calls))]
        duration = min(unbroken if unbroken <= day.unbroken_min + 1e-6 else inf, *broken)
    else:
        duration = shortest()
    valid = duration < inf and duration <= van.max_duration + 1e-6
    return Best(pay(van, calls, duration), duration) if valid else IMPOSSIBLE


def _end(roads, van, calls, departure, rests_before):
    """The earliest end after each departure, or infinity."""
    clock, missed = departure, False
    for at, call in enumerate(calls[1:], 1):
        arrival = roads.arrival(clock, call.driving) + call.loading
        if at == rests_before:
            missed = missed | (clock > van.break_close + 1e-9)
            arrival = _with_break(roads, van, call, clock, arrival)
        start = np.maximum(arrival, call.opens)
        clock, missed = start + call.lasts, missed | (start > call.closes + 1e-9)
    return np.where(missed, inf, clock)


def _with_break(roads, van, call, clock, arrival):
    """A break loses least road where it starts or ends at a change of pace, or at a limit."""
    rest = van.break_min
    after = np.maximum(arrival, van.break_open) + rest
    if not call.driving:
        return after
    changes = roads.changes[
        (roads.changes > van.break_open) & (roads.changes < van.break_close + rest)
    ]
    tried = np.array([0, *changes, *(changes - rest), van.break_close])[:, None]
    starts = np.minimum(np.maximum(tried, np.maximum(clock, van.break_open)), van.break_close)
    left = call.driving - (roads.progress(starts) - roads.progress(clock))
    amid = roads.arrival(starts + rest, np.maximum(left, 0)).min(axis=0)
    return np.minimum(amid, np.where(after - rest <= van.break_close, after, inf))


def _least(function, low, high):
    """Of a piecewise linear function: each dip on a grid of half-minutes is searched closely."""
    if low > high or function(np.array([low]))[0] == inf:  # leaving later mends nothing
        return inf
    grid = np.linspace(low, high, ceil(2 * (high - low)) + 2)
    values = np.minimum(function(grid), 10 * LONG)
    before, after = np.append(10 * LONG, values[:-1]), np.append(values[1:], 10 * LONG)
    dips = (values <= np.minimum(before, after) + 1e-9) & (
        values < np.maximum(before, after) - 1e-9
    )
    centres, step = grid[dips], grid[1] - grid[0]
    for _ in range(4):
        finer = np.clip(centres[:, None] + step * np.linspace(-1, 1, 201), low, high)
        values = function(finer.ravel()).reshape(finer.shape)
        centres, step = finer[np.arange(len(finer)), values.argmin(axis=1)], step / 100
    return float(values.min())


# --- A mixed-integer program for each number of breaks ---


class Program:
    """A variable is a row of factors whose first entry is a constant, so sums read as on paper."""

    SIZE = 400

    def __init__(self):
        self.one, self.bounds, self.whole, self.rows = np.eye(1, self.SIZE)[0], [(1, 1)], [0], []

    def number(self, low=0, high=2 * LONG, whole=False):
        self.bounds.append((low, high))
        self.whole.append(whole)
        return np.eye(1, self.SIZE, len(self.whole) - 1)[0]

    def flag(self):
        return self.number(0, 1, whole=True)

    def require(self, term, at_least=0, where=None):
        """`where` is a flag, without which this need not hold."""
        if at_least > -inf:
            waived = 0 if where is None else LONG * (self.one - where)
            self.rows.append(term + waived - at_least * self.one)

    def least(self, term):
        """HiGHS now and then calls an exact fit impossible, so it is asked in both its ways."""
        used = len(self.whole)
        for presolve in (False, True):
            result = milp(
                term[:used],
                integrality=self.whole,
                bounds=np.array(self.bounds).T,
                constraints=LinearConstraint(np.array(self.rows)[:, :used], lb=0),
                options={"mip_rel_gap": 0, "presolve": presolve},
            )
            if result.status != INFEASIBLE:
                assert result.success, result.message
                return result.fun
        return inf


def programmed(day, van, calls):
    if any(call.opens > min(call.closes, van.shift_end) for call in calls):
        return IMPOSSIBLE
    ideal = _with_breaks(day, van, calls, None)
    if not van.break_min or ideal == IMPOSSIBLE:
        return ideal
    best, soft = IMPOSSIBLE, any(call.due < inf for call in calls)
    busy = sum(call.driving + call.loading + call.lasts for call in calls)
    longest = min(van.max_duration, van.shift_end - van.shift_start) + 1e-6
    breaks = fewest_breaks(van, calls, 0 if soft else ideal.duration)
    while _could_need(van, calls, breaks, longest) and busy + breaks * van.break_min < longest:
        found = _with_breaks(day, van, calls, breaks)
        if found.cost < best.cost - 1e-5 or (
            found.cost < best.cost + 1e-5 and found.duration < best.duration
        ):
            best = found
        if np.allclose(best, ideal, rtol=0, atol=1e-6):
            break
        longest, breaks = longest if soft else min(longest, best.duration - 1e-6), breaks + 1
    return best


def _could_need(van, calls, breaks, longest):
    """Each break but the window's is needless, unless the two spells round it pass a limit."""
    driving = sum(call.driving for call in calls)
    pairs = longest // (60 * van.break_after_hours)
    pairs += driving // (60 * van.break_after_driving_hours)
    return breaks <= 2 * pairs + (van.break_close < inf)


def _with_breaks(day, van, calls, breaks):
    """With exactly so many; or with None, as if no break were ever due."""
    program = Program()
    starts = [program.number(call.opens, min(call.closes, van.shift_end)) for call in calls]
    duration = starts[-1] - starts[0]
    program.require(-duration, -van.max_duration)
    taken = [0 * duration] * len(calls)
    if breaks is not None:
        taken = _add_breaks(program, day, van, calls, starts, breaks)
    for at, (last, call) in enumerate(pairwise(calls), 1):
        rested = van.break_min * (taken[at] - taken[at - 1])
        program.require(
            starts[at] - starts[at - 1] - rested, last.lasts + call.driving + call.loading
        )
    if not any(call.late_cost for call in calls):
        shortest = program.least(duration)
        return Best(pay(van, calls, shortest), shortest) if shortest < inf else IMPOSSIBLE
    cost = pay(van, calls, 0) * program.one + _wages(program, van, duration)
    for call, start in zip(calls, starts, strict=True):
        late = program.number()
        program.require(late - start, -call.due)
        cost += call.late_cost * late
    if (cheapest := program.least(cost)) == inf:
        return IMPOSSIBLE
    # A minute must be worth less than any difference between two prices.
    return Best(cheapest, (program.least(1000 * cost + duration) - 1000 * cheapest))


def _wages(program, van, duration):
    if van.overtime_per_hour is None:
        return van.cost_per_hour / 60 * duration
    usual = 60 * van.overtime_after_hours
    plain, extra, overruns = program.number(0, usual), program.number(), program.flag()
    program.require(plain + extra - duration)
    program.require(plain - usual * overruns)
    program.require(LONG * overruns - extra)
    return (van.cost_per_hour * plain + van.overtime_per_hour * extra) / 60


def _add_breaks(program, day, van, calls, starts, breaks):
    """Returns how many are taken before each call."""
    one, rest = program.one, van.break_min
    driven = np.cumsum([call.driving for call in calls])
    begins = [program.number() for _ in range(breaks)]
    marks = [program.number(0, driven[-1]) for _ in range(breaks)]  # minutes driven by then
    over = [[0 * one, *(program.flag() for _ in calls[2:]), one] for _ in range(breaks)]
    for begin, mark, flags in zip(begins, marks, over, strict=True):
        for call, start, so_far, flag in zip(calls, starts, driven, flags, strict=True):
            ahead = so_far * one - mark
            program.require(ahead, where=flag)
            program.require(start - begin - ahead, rest, where=flag)
            program.require(-ahead, where=one - flag)
            program.require(begin - start + ahead, call.lasts, where=one - flag)
        for flag, following in pairwise(flags):
            program.require(following - flag)
    for earlier, later in pairwise(over):
        for flag, following in zip(earlier, later, strict=True):
            program.require(flag - following)

    resumes = [starts[0], *(begin + rest * one for begin in begins)]
    stretches = pairwise([0 * one, *marks, driven[-1] * one])
    for resume, halt, (since, until) in zip(resumes, [*begins, starts[-1]], stretches, strict=True):
        program.require(until - since)
        program.require(halt - resume - (until - since))
        program.require(resume - halt, -60 * van.break_after_hours)
        program.require(since - until, -60 * van.break_after_driving_hours)

    if van.break_close < inf:
        leaves_late, ends_early, *in_window = (program.flag() for _ in range(2 + breaks))
        program.require(leaves_late + ends_early + sum(in_window), 1)
        program.require(starts[0], van.break_open, where=leaves_late)
        program.require(-starts[-1], -van.break_close, where=ends_early)
        for spared in (leaves_late, ends_early):
            program.require(starts[0] - starts[-1], -day.unbroken_min, where=spared)
        for begin, chosen in zip(begins, in_window, strict=True):
            program.require(begin, van.break_open, where=chosen)
            program.require(-begin, -van.break_close, where=chosen)
    return [sum((flags[at] for flags in over), 0 * one) for at in range(len(calls))]
