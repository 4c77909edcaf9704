"""The `Route` of a vehicle's whole day, from the trace of all its events."""

from collections.abc import Mapping, Sequence
from functools import partial
from math import fsum, inf

from hfcvrp.model.fleet import HOUR
from hfcvrp.model.limits import padded
from hfcvrp.model.plan import Charge, Costs, Route, Schedule, Trip
from hfcvrp.model.problem import Problem
from hfcvrp.model.steps import Step
from hfcvrp.model.under_way.day import VISITS
from hfcvrp.rules.under_way.trace import Trace

Promises = Mapping[str, tuple[float, float]]


def whole_route(trace: Trace, number: int, promises: Promises) -> Route:
    problem, kind, legs = trace.problem, trace.kind, trace.legs
    steps = tuple(_with_lateness(problem, step, promises) for step in trace.steps)
    stops = [step for step in steps if step.type == "stop"]
    nodes, zones = tuple(step.node for step in stops), trace.zones
    arrivals = (step for step in steps if step.distance is not None)
    charges = tuple(
        Charge(
            s.id,
            s.charged,
            s.charged * float(problem.price_per_kwh[s.node]),
            *_times(s),
            s.node,
            at,
        )
        for at, s in enumerate(arrivals)
        if s.type == "charge"
    )
    schedule = _schedule(trace, steps, stops)
    costs = _costs(trace, schedule.duration, zones, charges)
    has_battery = kind.battery < inf
    return Route(
        vehicle=problem.vehicles.name(number),
        stops=tuple(step.id for step in stops),
        distance=fsum(leg.distance for leg in legs),
        load=fsum(problem.demand[list(nodes)].tolist()),
        cost=fsum(costs),
        zone_charges=costs.zones,
        number=number,
        type=kind,
        nodes=nodes,
        legs=tuple(leg.distance for leg in legs),
        energy=tuple(trace.energy) if has_battery else None,
        schedule=schedule,
        path=tuple(trace.path),
        trips=tuple(_trips(steps)),
        zones=tuple(problem.zones[at].name for at in zones),
        network=legs[-1].network,
        ferried=tuple(leg.ferried for leg in legs) if any(leg.ferried for leg in legs) else (),
        follow=partial(_stated, steps),
        charges=charges,
        levels=tuple(trace.levels) if has_battery else (),
        range_today=problem.range_today(kind),
        costs=costs,
        networks=tuple(leg.network for leg in legs),
    )


def minutes_late(problem: Problem, step: Step, promises: Promises) -> float:
    due = min(float(problem.due[step.node]), promises.get(step.id, (0.0, inf))[1])
    return _times(step)[0] - due if _times(step)[0] > padded(due) else 0.0


def _stated(steps: tuple[Step, ...], _: Route) -> tuple[Step, ...]:
    return steps


def _times(step: Step) -> tuple[float, float]:
    assert step.start is not None
    assert step.end is not None
    return step.start, step.end


def _with_lateness(problem: Problem, step: Step, promises: Promises) -> Step:
    late = step.type == "stop" and minutes_late(problem, step, promises)
    return step._replace(late=late) if late else step


def _schedule(trace: Trace, steps: Sequence[Step], stops: Sequence[Step]) -> Schedule:
    breaks = tuple(_times(step)[0] for step in steps if step.type == "break")
    late = tuple(step.late for step in stops)
    return Schedule(
        departure=_times(steps[0])[0],
        arrivals=tuple(step.arrival or 0.0 for step in stops),
        starts=tuple(_times(step)[0] for step in stops),
        end=_times(steps[-1])[0],
        driving=tuple(trace.driving),
        break_start=breaks[0] if breaks else None,
        breaks=breaks,
        setups=tuple(step.setup for step in stops) if trace.problem.has_setups else (),
        late=late if any(late) else (),
    )


def _trips(steps: Sequence[Step]) -> list[Trip]:
    trips, stops, departure, charged = [], list[Step](), 0.0, 0.0
    for step in steps:
        if step.type == "depart":
            stops, departure = [], _times(step)[0]
        elif step.type == "stop":
            stops.append(step)
        elif step.type in ("reload", "end"):
            ids, nodes = tuple(s.id for s in stops), tuple(s.node for s in stops)
            trips.append(Trip(ids, nodes, departure, step.start, charged))
            charged = step.charged
    return trips


def _costs(trace: Trace, duration: float, zones: list[int], charges: Sequence[Charge]) -> Costs:
    """A missed promise has no price. A missed window has the one that its stop states."""
    problem, kind, legs = trace.problem, trace.kind, trace.legs
    hours, overtime = kind.wages(duration)
    stays = (_times(step) for step in trace.steps if step.type in (*VISITS, "handover"))
    hours += kind.cost_per_driving_hour * fsum(leg.minutes for leg in legs) / HOUR
    hours += kind.cost_per_task_hour * fsum(end - start for start, end in stays) / HOUR
    priced = (s for s in trace.steps if s.type == "stop" and problem.may_be_late[s.node])
    unpaid = set(() if kind.exempt else zones).difference(kind.start.zones)
    return Costs(
        fixed=kind.fixed_cost,
        distance=fsum(problem.rate(kind) * leg.distance + leg.price for leg in legs),
        hours=hours,
        overtime=overtime,
        lateness=fsum(problem.late_cost[s.node] * minutes_late(problem, s, {}) for s in priced),
        zones=fsum(problem.zones[at].charge for at in unpaid),
        charging=fsum(charge.cost for charge in charges),
    )
