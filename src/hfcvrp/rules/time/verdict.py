"""What is late in a route's best timetable, and the stops that no timetable fits."""

from collections.abc import Iterator
from functools import partial
from math import inf

import numpy as np

from hfcvrp.model.fleet import HOUR, VehicleType
from hfcvrp.model.geometry import Flags, Floats
from hfcvrp.model.limits import padded
from hfcvrp.model.plan import Violation
from hfcvrp.model.problem import Problem
from hfcvrp.rules.best_case import BestCase, Obstacle, clock_time, figure, rounded_up, within
from hfcvrp.rules.itinerary import Itinerary
from hfcvrp.rules.time.timetable import Timetable


def applies(problem: Problem, kind: VehicleType) -> bool:
    return problem.timed


def faults(route: Itinerary) -> Iterator[Violation]:
    if route.distance == inf or (table := route.timetable) is None:
        return
    if inf in route.driving:
        leg = route.driving.index(inf)
        yield Violation(f"no travel time is known to {route.place(leg)}", route.stop(leg))
        return
    late, kind = list(_late(route, table)), route.kind
    yield from late
    rested = any(
        kind.break_open <= padded(at) and at <= padded(kind.break_close) for at in table.breaks
    )
    if not late and not rested and table.work.owes_break(table.departure, table.end):
        yield Violation(f"it has no room for {_break(route.problem, kind)}")


def _late(route: Itinerary, table: Timetable) -> Iterator[Violation]:
    show = partial(clock_time, route.problem)
    work, longest = table.work, route.kind.max_duration
    for legs, run, trip in zip(route.trips, work.runs, table.trips, strict=True):
        if trip.departure > padded(work.depot_closes):
            closes = show(work.depot_closes)
            text = f"it leaves at {show(trip.departure)}, after the depot closes at {closes}"
            yield Violation(text, by=trip.departure - work.depot_closes)
        for leg, (call, start) in enumerate(zip(run.calls, trip.starts, strict=True), legs.start):
            if start > call[1][-1][1] and start > padded(last := max(w[1] for w in call[1])):
                reached = f"{route.place(leg)} is reached at {show(start)}"
                text = f"{reached}, after its window closes at {show(last)}"
                if route.problem.may_be_late[route.path[leg + 1]]:
                    text = f"{reached}, and may be late only until {show(last)}"
                yield Violation(text, route.stop(leg), start - last)
    if table.end > padded(work.latest):
        text = f"it returns at {show(table.end)}, after the shift ends at {show(work.latest)}"
        yield Violation(text, by=table.end - work.latest)
    if table.end > padded(table.departure + longest):
        duration = table.end - table.departure
        text = f"duration {show(duration)} exceeds the longest allowed, {show(longest)}"
        yield Violation(text, by=duration - longest)


def obstacles(case: BestCase) -> Iterator[Obstacle]:
    problem, kind, stops = case.problem, case.kind, case.stops
    show, blocked = partial(clock_time, problem), partial(Obstacle, "time_window")
    rounded = partial(rounded_up, steps=1 if problem.real_units else 10)
    out, back = case.times
    known = np.isfinite(out + back)
    yield blocked(~known, lambda: "no travel time is known", "A fuller time matrix")
    out, back = np.where(known, out, 0.0), np.where(known, back, 0.0)
    earliest, latest = problem.hours(kind)
    leaves, depot_closes = np.maximum(earliest, problem.release[stops]), problem.closes[case.depot]
    yield blocked(
        ~within(leaves, depot_closes),
        lambda at: f"can leave at {show(at)}, after the depot closes at {show(depot_closes)}",
        "Longer depot hours",
        (leaves,),
    )
    traffic = problem.traffic_for(kind)
    opens, closes = problem.windows[stops].T  # each is windows by stops
    arrivals = traffic.arrivals(leaves, out + _resting_on_the_way(case))
    in_time = within(np.maximum(arrivals, opens), closes)
    yield from _too_late(case, np.asarray(~in_time.any(axis=0)), rounded(arrivals))
    at_door, own_setup = case.setups
    service = problem.service[stops] + own_setup
    end_opens = 0.0 if case.end is None else problem.opens[case.end]
    starts = np.where(in_time, np.maximum(arrivals, opens), inf).min(axis=0)
    served = np.maximum(starts, arrivals + at_door - own_setup) + service
    ends = np.maximum(traffic.arrivals(np.where(served < inf, served, 0.0), back), served)
    ends, margin = np.maximum(ends, end_opens), " with the margin" * bool(problem.margin)
    yield blocked(
        ~within(ends, latest),
        lambda at: f"done at {show(at)} at best, shift ends at {show(latest)}{margin}",
        "A longer shift",
        (rounded(ends),),
    )
    out, back = out * min(traffic.factors), back * min(traffic.factors)

    def shortest(
        *,
        leaves: Floats = leaves,
        leaves_by: float = depot_closes,
        out: Floats = out,
        opens: Floats = opens,
        closes: Floats = closes,
        back: Floats = back,
        end_opens: float = end_opens,
        latest: float = latest,
    ) -> Floats:
        """The shortest day that serves each stop alone; `inf` if none does."""
        start = np.maximum(leaves + out, opens)
        end = np.maximum(start + service + back, end_opens)
        fits = within(leaves, leaves_by) & within(start, closes) & within(end, latest)
        departure = np.maximum(leaves, np.minimum(leaves_by, closes - out))
        length = np.maximum(end - departure, out + service + back)
        return np.asarray(np.where(fits, length, inf).min(axis=0))

    def too_long(length: Floats) -> Flags:
        return np.isinf(length) | ~within(length + leaves, kind.max_duration + leaves)

    length = shortest()
    yield blocked(
        too_long(length),
        lambda day: f"takes {show(day)}, longest day {show(kind.max_duration)}",
        "A longer working day",
        (rounded(length),),
    )
    if window := problem.break_window(kind):
        (first, last), rest = window, kind.break_min
        spared = np.minimum(
            shortest(leaves=np.maximum(leaves, first)),  # too late to owe it
            shortest(latest=min(latest, last)),  # done too soon to owe it
        )
        lengths = (
            np.where(within(spared + leaves, problem.unbroken(kind) + leaves), spared, inf),
            shortest(  # on the way there
                leaves_by=min(depot_closes, last),
                out=out + rest,
                opens=np.maximum(opens, first + rest),
            ),
            shortest(  # on the way back
                closes=np.minimum(closes, last - service),
                back=back + rest,
                end_opens=max(end_opens, first + rest),
            ),
        )
        yield blocked(
            too_long(np.min(lengths, axis=0)),
            lambda day: f"takes {show(day)}, which leaves no room for {_break(problem, kind)}",
            "A longer shift or a wider window for the break",
            (rounded(length),),
        )


def _resting_on_the_way(case: BestCase) -> Floats | float:
    """The breaks that fall due on the way to each stop, as the least driving that they cost."""
    kind, factors = case.kind, case.problem.traffic_for(case.kind).factors
    if not kind.counts_spells:
        return 0.0
    spell = HOUR * min(kind.break_after_hours, kind.break_after_driving_hours)
    driving = np.nan_to_num(case.driving()[0], posinf=0.0) * min(factors)
    return np.asarray(np.floor(driving / (spell + 1e-6)) * kind.break_min / max(factors))


def _too_late(case: BestCase, blocks: Flags, arrivals: Floats) -> Iterator[Obstacle]:
    problem, stops = case.problem, case.stops
    show, unit = partial(clock_time, problem), " min" * problem.real_units
    margin, priced = " with the margin" * bool(problem.margin), problem.may_be_late[stops]
    closes = problem.windows[stops, :, 1].max(axis=1)

    def missed(at: float, last: float) -> str:
        return f"there at {show(at)} at best, window closes at {show(last)}{margin}"

    def late(at: float, last: float) -> str:
        return f"{figure(round(at - last, 3))}{unit} late"

    yield Obstacle(
        "time_window",
        blocks & ~priced,
        lambda at, last: f"{missed(at, last)}, so {late(at, last)}",
        "A later window, an earlier start or --late-cost",
        (arrivals, closes),
    )
    yield Obstacle(
        "time_window",
        blocks & priced,
        lambda at, due, last: (
            f"there at {show(at)} at best, {late(at, due)}, "
            f"and --late-cost holds only until {show(last)}{margin}"
        ),
        "A later window, an earlier start or a higher --max-late",
        (arrivals, problem.due[stops], closes),
    )


def _break(problem: Problem, kind: VehicleType) -> str:
    first, last = clock_time(problem, kind.break_open), clock_time(problem, kind.break_close)
    length = figure(kind.break_min) + " min" * problem.real_units
    return f"a break of {length} that starts between {first} and {last}"
