"""Results on standard output: a line each as they come, or tables at the end."""

from argparse import Namespace
from collections.abc import Mapping
from typing import Any

from hfcvrp.commands.display.plain import csv_lines, emit, json_line
from hfcvrp.formats.plans.json_writer import summary_row
from hfcvrp.model.plan import Plan


def summary(result: Mapping[str, Any], with_runs: bool) -> dict[str, Any]:
    """A row of `--csv`. The columns are decided for the whole table, never by the result."""
    extra = {"faults": len(result["faults"])} if "faults" in result else {}
    row = summary_row(result, {"runs": len(result.get("runs", [result]))} if with_runs else extra)
    cells = [*row.items(), ("interrupted", result.get("interrupted"))]
    cells.append(("late_stops", result.get("late_stops", 0)))  # an older plan was never late
    if with_runs:  # where scripts have always found it
        mean = result.get("mean_cost", result["cost"])
        cells.insert(list(row).index("undelivered"), ("mean_cost", mean))
    return dict(cells)


class Results:
    def __init__(self, args: Namespace, many: bool = False, stored_runs: bool = False) -> None:
        """`stored_runs`: some result that `--resume` found is the best of several."""
        self._json, self._csv, self._many = args.json, args.csv, many
        self._with_runs = stored_runs or getattr(args, "runs", 1) > 1
        self._rows: list[tuple[int, dict[str, Any]]] = []
        self._only: tuple[Plan, dict[str, Any]] | None = None

    def add(self, result: dict[str, Any], plan: Plan | None, position: int = 0) -> None:
        """`plan` is None for a result that `--resume` found. `position` orders a table."""
        row = summary(result, self._with_runs)
        first = not self._rows
        self._rows.append((position, row | _fleet_columns(plan)))
        if self._json:
            emit(json_line(result))
        elif self._csv:
            emit(csv_lines(row, header=first))
        elif plan is not None and not self._many:
            self._only = plan, result

    def close(self) -> None:
        if self._json or self._csv or not self._rows:
            return
        from hfcvrp.commands.display import batch_report, layout, plan_report

        rows = [row for _, row in sorted(self._rows, key=lambda entry: entry[0])]
        if self._only:
            layout.show(plan_report.parts(*self._only, rows[0]))
        else:
            layout.show(batch_report.parts(rows))


def _fleet_columns(plan: Plan | None) -> dict[str, Any]:
    """R, EVs and ICEs of the paper's table, for a fleet with EVs."""
    if plan is None:
        return {}
    fleet = list(zip(plan.problem.fleet, plan.problem.vehicles.counts, strict=True))
    evs = [(kind, count) for kind, count in fleet if kind.electric and count]
    if not evs:
        return {}
    count = sum(count for _, count in evs)
    return {
        "range": sum(kind.nominal_range * count for kind, count in evs) / count,
        "evs": count,
        "charges": any(route.charges for route in plan.routes),
        "ices": len(plan.problem.vehicles) - count,
    }
