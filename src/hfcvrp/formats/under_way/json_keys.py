"""What the JSON result gains from a replan, promises and locks. Its writer tidies the numbers."""

from typing import Any

from hfcvrp.formats.tables.origin import Origin
from hfcvrp.model.plan import Plan, Route
from hfcvrp.model.problem import Problem
from hfcvrp.model.steps import Step
from hfcvrp.model.under_way.changes import Change

ETA = ("eta_from", "eta_to")


def plan_keys(plan: Plan) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    if day := plan.under_way:
        keys = {"now": day.now, "changes": [_change(each, plan.problem) for each in day.changes]}
        keys |= _set(
            out_of_service=day.out_of_service,
            rerouted=day.rerouted,
            overruns=dict(day.overruns),
            readings={vehicle: each for vehicle, each in day.readings.items() if each},
        )
    keys |= _set(locked=sorted(plan.locked))
    known = {"familiar_ratio": plan.familiar_ratio, "progress": plan.progress}
    return keys | {key: value for key, value in known.items() if value is not None}


def route_keys(route: Route, plan: Plan) -> dict[str, Any]:
    if not plan.promises:
        return {}
    windows = [plan.promises.get(stop, (None, None)) for stop in route.stops]
    return {key: [window[end] for window in windows] for end, key in enumerate(ETA)}


def step_keys(step: Step, plan: Plan) -> dict[str, Any]:
    keys = promise_keys(step.id, plan) if step.type == "stop" else {}
    if plan.under_way:
        keys |= {"end": step.end}
        keys |= _set(state=step.state, reported=step.reported, parcels=step.parcels)
        keys |= _set(**{"from": step.giver}, position=step.position)
        keys |= {} if step.avoids is None else {"avoids": step.avoids}
    return keys


def promise_keys(stop: str, plan: Plan) -> dict[str, Any]:
    return dict(zip(ETA, plan.promises.get(stop, ()), strict=False))


def _change(change: Change, problem: Problem) -> dict[str, Any]:
    label = ""
    if change.node is not None and problem.labels:
        label = problem.labels[change.node]
    elif change.node is None and isinstance(problem.origin, Origin):
        label = problem.origin.labels.get(change.stop, "")
    entry = change._asdict()
    del entry["node"], entry["why"]
    return entry | _set(why=change.why, label=label)


def _set(**values: object) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value}
