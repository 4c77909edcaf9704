"""What a replan changed."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from math import inf

from hfcvrp.model.plan import Plan
from hfcvrp.model.steps import Step
from hfcvrp.model.under_way.changes import RETIMED_MIN, Change
from hfcvrp.model.under_way.day import VISITS
from hfcvrp.model.under_way.events import Event


def with_changes(
    plan: Plan, before: Mapping[int, Sequence[Event]], deleted: Sequence[Change]
) -> Plan:
    assert plan.under_way
    names, now = plan.problem.vehicles.name, plan.under_way.now
    steps = {route.number: route.steps for route in plan.routes}
    done = {s.id for each in steps.values() for s in each if s.state == "done" and s.type in VISITS}

    def ahead(day: Iterable[Event | Step]) -> list[str]:
        return [each.id for each in day if each.type == "stop" and each.id not in done]

    numbers = sorted(steps.keys() | before.keys())
    rerouted = [names(n) for n in numbers if ahead(steps.get(n, ())) != ahead(before.get(n, ()))]
    rerouted += (c.old_vehicle for c in deleted if c.old_vehicle and (c.old_time or inf) >= now)
    changes = (*_changes(plan, before), *deleted)
    under_way = replace(plan.under_way, changes=changes, rerouted=tuple(dict.fromkeys(rerouted)))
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
