"""One day and no prices: cost and CO2 as EVs replace combustion vehicles, van for van."""

from argparse import Namespace
from collections import deque
from dataclasses import replace
from itertools import pairwise
from math import ceil
from typing import Any

from hfcvrp.commands.display.monitor import Monitor
from hfcvrp.commands.display.plain import complain, notice
from hfcvrp.commands.pools.dispatch import open_pool, outcomes
from hfcvrp.commands.pools.job import Job
from hfcvrp.dispatch.briefing import Briefing
from hfcvrp.formats.plans.json_writer import number
from hfcvrp.model.errors import InputError, quoted
from hfcvrp.model.plan import Plan
from hfcvrp.model.problem import Problem
from hfcvrp.model.settings import Settings, default_time_limit
from hfcvrp.studies.top_ups import TopUps, may_top_up, range_doubts
from hfcvrp.studies.transition import Mix, Transition, cheapest, most_electric

Record = dict[str, Any]

_SERIES_BUDGET = 6  # default time limits for one range's mixes together: 26 s at 300 stops
_SHORTEST_CHAIN = 3  # mixes; the first of a chain starts from nothing


def compare(
    problem: Problem, settings: Settings, args: Namespace, monitor: Monitor
) -> tuple[Record | None, bool]:
    """The result, if any mix was planned, and whether all were."""
    try:
        ev, ice = (names[-1] if names else None for names in (args.ev, args.ice))
        transition = Transition.of(problem, ev, ice)
        series = transition.series(args.ranges, args.step)
        problems = {mix: transition.problem_for(mix) for line in series for mix in line}
    except InputError as error:
        raise InputError(f"{args.fleet or args.instances[0]}: {error}") from None
    for option, names in (("--ev", args.ev), ("--ice", args.ice)):
        if len(set(names or ())) > 1:
            notice(f"one day, van for van, takes one {option}: only {quoted(names[-1])} is tried")
    for doubt in range_doubts([problem]):
        notice(f"{args.fleet or args.instances[0]}: {doubt}")
    settings = _with_time(settings, len(problem.stops), len(series[0]))
    jobs = {mix: Job(_label(mix), Briefing(made), settings) for mix, made in problems.items()}
    plans = _search(transition, series, jobs, args, monitor)
    if not plans:
        return None, False
    if args.interrupts.came():
        return _record(transition, plans) | {"interrupted": True}, len(plans) == len(jobs)
    return _record(transition, transition.levelled(plans)), len(plans) == len(jobs)


def _with_time(settings: Settings, stops: int, mixes: int) -> Settings:
    if settings.time_limit or settings.iterations:
        return settings
    return replace(settings, time_limit=default_time_limit(stops) * min(_SERIES_BUDGET / mixes, 1))


def _label(mix: Mix) -> str:
    return f"EVs: {mix.evs}" + ("" if mix.range is None else f", range {number(mix.range)}")


def _search(
    transition: Transition,
    series: list[list[Mix]],
    jobs: dict[Mix, Job],
    args: Namespace,
    monitor: Monitor,
) -> dict[Mix, Plan]:
    """Solve along chains of neighbours, each mix started from the plan of the one before."""
    plans: dict[Mix, Plan] = {}
    mix_of = {job.problem: mix for mix, job in jobs.items()}
    with args.interrupts.deferred(False):
        opened = open_pool(args, len(jobs), monitor)
    with opened as pool:
        chains = _chains(series, pool.slots)
        following = {before: after for chain in chains for before, after in pairwise(chain)}
        ready = deque(jobs[chain[0]] for chain in chains)
        monitor.counted("mixes", 0, len(jobs))
        ends = outcomes(pool, lambda: ready.popleft() if ready else None, monitor, args.interrupts)
        for done, (job, outcome) in enumerate(ends, 1):
            mix = mix_of[job.problem]
            if isinstance(outcome, Plan):
                plans[mix] = outcome
            elif outcome is not None:
                complain(outcome)
            if mix in following:
                after = jobs[following[mix]]
                start = transition.carried(plans[mix], after.problem) if mix in plans else None
                ready.appendleft(replace(after, briefing=replace(after.briefing, start=start)))
            monitor.counted("mixes", done, len(jobs))
    return {mix: plans[mix] for mix in jobs if mix in plans}


def _chains(series: list[list[Mix]], slots: int) -> list[list[Mix]]:
    """Each range's mixes, cut into as many runs of neighbours as keep the pool busy."""
    mixes = len(series[0])
    length = max(ceil(mixes / ceil(slots / len(series))), _SHORTEST_CHAIN)
    return [line[first : first + length] for line in series for first in range(0, mixes, length)]


def _record(transition: Transition, plans: dict[Mix, Plan]) -> Record:
    named = {"cheapest": cheapest(plans), "most_electric": most_electric(plans)}
    rows, charging = {}, may_top_up([transition.problem])
    for mix, plan in plans.items():
        fleet, counts = plan.problem.fleet, plan.problem.vehicles.counts
        evs = sum(count for kind, count in zip(fleet, counts, strict=True) if kind.electric)
        rows[mix] = {
            "evs": evs,
            "ices": sum(counts) - evs,
            "range": number(mix.range or fleet[transition.ev].nominal_range),
            "cost": number(plan.cost),
            "ice_distance": number(plan.ice_distance),
            "co2_kg": number(plan.co2_kg),
            "zone_charges": number(plan.zone_charges),
            "ev_usage": number(plan.ev_usage),
            "undelivered": len(plan.missed),
        } | {title: mix == holder for title, holder in named.items()}
        if charging:
            rows[mix] |= TopUps.of(plan).figures()
    record: Record = {"name": transition.problem.name, "mixes": list(rows.values())}
    if transition.problem.temperature is not None:
        record["temperature"] = number(round(transition.problem.temperature, 2))
    return record | {title: holder and rows[holder] for title, holder in named.items()}
