"""What the route sheet gains from promises, locks and a replan: its last columns and rows."""

from collections.abc import Iterable, Iterator
from math import isfinite

from hfcvrp.formats.plans.json_writer import number
from hfcvrp.formats.text.words import clock
from hfcvrp.formats.under_way.json_keys import ETA
from hfcvrp.model.plan import Plan, Route
from hfcvrp.model.steps import Step
from hfcvrp.model.under_way.events import event_of
from hfcvrp.rules.under_way.cargo import with_loading

Cells = dict[str, object]  # by header

STOP_COLUMNS = (*ETA, "locked")
STEP_COLUMNS = (
    *("step_state", "step_vehicle", "step_type", "step_number", "step_start", "step_end"),
    *("step_reported", "step_parcels", "step_from", "step_kwh", "step_percent", "step_avoids"),
    *("step_lat", "step_lon", "step_x", "step_y"),
)
NOW, OUT_OF_SERVICE, READING = NOTES = "now", "out of service", "reading"  # rows that are no step
NO_ZONES = "(none)"  # a leg that avoids none, where it had the choice


class LastColumns:
    """A column with no cell is left out."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        used = plan.under_way or plan.promises or plan.locked
        self.steps = {  # by vehicle, and place among its steps
            (route.number, place): cells
            for route in (plan.routes if used else ())
            for place, cells in enumerate(self._of_steps(route))
        }
        self.left = {left.stop: self._promise(left.stop) for left in plan.undelivered}
        self.notes = list(self._notes())
        rows = [*self.steps.values(), *self.left.values(), *self.notes]
        filled = {name for cells in rows for name, cell in cells.items() if cell not in (None, "")}
        self.headers = [name for name in (*STOP_COLUMNS, *STEP_COLUMNS) if name in filled]

    def _of_steps(self, route: Route) -> Iterator[Cells]:
        """A departure that is done lists all its parcels, since their rows may be deleted."""
        steps = route.steps
        events = with_loading(self._plan.problem, list(map(event_of, steps)))
        for count, (step, event) in enumerate(zip(steps, events, strict=True), 1):
            cells: Cells = {}
            if step.type == "stop":
                cells = self._promise(step.id) | {"locked": "yes" * (step.id in self._plan.locked)}
            if self._plan.under_way:
                cells |= self._event(step._replace(parcels=event.parcels) if step.state else step)
                cells |= {"step_vehicle": route.vehicle, "step_number": count}
            yield cells

    def _event(self, step: Step) -> Cells:
        axes = ("step_lon", "step_lat") if self._plan.problem.geographic else ("step_x", "step_y")
        return {
            "step_state": step.state,
            "step_type": step.type,
            "step_start": number(step.start),
            "step_end": number(step.end),
            "step_reported": "yes" * step.reported,
            "step_parcels": _joined(step.parcels),
            "step_from": step.giver,
            "step_kwh": number(step.charged) if step.type == "charge" else None,
            "step_avoids": None if step.avoids is None else _joined(step.avoids) or NO_ZONES,
            **dict(zip(axes, map(number, step.position or ()), strict=False)),
        }

    def _promise(self, stop: str) -> Cells:
        window = self._plan.promises.get(stop, ())
        return {name: self._time(at) for name, at in zip(ETA, window, strict=False)}

    def _notes(self) -> Iterator[Cells]:
        def note(what: str, vehicle: str | None, time: float | None = None) -> Cells:
            names: Cells = {"vehicle": vehicle, "sequence": what, "stop": f"({what})"}
            return names | {"step_type": what, "step_start": number(time)}

        if day := self._plan.under_way:
            yield from (note(OUT_OF_SERVICE, vehicle) for vehicle in day.out_of_service)
            for vehicle, readings in day.readings.items():
                for time, charge in readings:
                    yield note(READING, vehicle, time) | {"step_percent": number(charge)}
            yield note(NOW, None, day.now)

    def _time(self, time: float) -> object:
        if not isfinite(time) or not self._plan.problem.real_units:
            return number(time)
        minutes, seconds = divmod(round(time * 60), 60)
        return clock(minutes) if not seconds else f"{clock(minutes)}:{seconds:02d}"


def _joined(names: Iterable[str]) -> str:
    """As a row of CSV with semicolons."""
    return "; ".join(
        '"{}"'.format(name.replace('"', '""')) if {*name} & {*';"\r\n'} else name for name in names
    )
