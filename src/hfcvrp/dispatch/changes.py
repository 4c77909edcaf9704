"""What a replan changed, and how the day that was driven compares with its plan."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from hfcvrp.model.plan import Plan
from hfcvrp.model.under_way.changes import RETIMED_MIN, Change
from hfcvrp.model.under_way.events import Event


def with_changes(plan: Plan, before: Mapping[int, Sequence[Event]]) -> Plan:
    assert plan.under_way
    names = plan.problem.vehicles.name
    steps = {route.number: route.steps for route in plan.routes}
    done = {s.id for each in steps.values() for s in each if s.state == "done" and s.sequence}
    done |= {left.stop for left in plan.undelivered if left.reason == "failed"}

    def ahead(day: Sequence[Event] | Sequence) -> list[tuple[str, str]]:
        kept = (e for e in day if e.type == "stop" and e.id not in done)
        return [(e.type, e.id) for e in kept]

    numbers = sorted(steps.keys() | before.keys())
    rerouted = [names(n) for n in numbers if ahead(steps.get(n, ())) != ahead(before.get(n, ()))]
    under_way = replace(
        plan.under_way, changes=tuple(_changes(plan, before)), rerouted=tuple(rerouted)
    )
    return replace(plan, under_way=under_way)


def _changes(plan: Plan, before: Mapping[int, Sequence[Event]]) -> Iterator[Change]:
    problem = plan.problem
    old = {
        event.id: (problem.vehicles.name(number), event.start)
        for number, events in sorted(before.items())
        for event in events
        if event.type == "stop"
    }
    for route in plan.routes:
        for step in (step for step in route.steps if step.type == "stop"):
            vehicle, time = old.pop(step.id, (None, None))
            change = Change(
                step.id, "new", route.vehicle, step.start, vehicle, time, node=step.node
            )
            if time is None:
                yield change
            elif vehicle != route.vehicle:
                yield change._replace(change="moved")
            elif step.state != "done" and abs((step.start or 0.0) - time) > RETIMED_MIN + 1e-6:
                yield change._replace(change="retimed")
    reasons = {left.stop: left for left in plan.undelivered}
    for stop, (vehicle, time) in old.items():
        left = reasons.get(stop)
        why, node = (left.reason, left.node) if left else (problem.left_out.get(stop, ""), None)
        yield Change(stop, "gone", None, None, vehicle, time, why, node)
