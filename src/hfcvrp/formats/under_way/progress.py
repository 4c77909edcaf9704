"""Reads what drivers and vehicles have reported."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from math import inf
from operator import attrgetter
from pathlib import Path
from typing import TypeVar

from hfcvrp.formats.plans.finding import Named, find_stops
from hfcvrp.formats.plans.fleet_index import FleetIndex
from hfcvrp.formats.tables.vocabulary import section, spellings
from hfcvrp.formats.text.faults import CellError, Faults
from hfcvrp.formats.text.ids import unguarded
from hfcvrp.formats.text.units import squashed
from hfcvrp.formats.under_way.moments import Moments
from hfcvrp.formats.under_way.progress_rows import Table, read_tables
from hfcvrp.formats.under_way.sightings import Charges, Positions
from hfcvrp.model.errors import listed, quoted
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.problem import Problem
from hfcvrp.model.under_way.progress import Reports, Sighting, Tick

Cells = dict[str, str]
Value = TypeVar("Value")


def read_progress(
    paths: Sequence[Path],
    problem: Problem,
    now: float | None,
    feedback: Feedback,
    encoding: str | None = None,
) -> Reports:
    """A path is a table, or a folder of them. Rows may come twice, and in any order."""
    tables = read_tables(paths, encoding, problem.real_units, feedback)
    times = (row["time"] for table in tables for _, row in table.rows if "time" in row)
    moments = Moments(problem, now, times)
    reports = [
        report for table in tables for report in _Reader(table, problem, moments, feedback).read()
    ]
    reports.sort(key=attrgetter("time"))
    ticks = _that_count([report for report in reports if isinstance(report, Tick)])
    seen = {r._replace(where=""): r for r in reversed(reports) if isinstance(r, Sighting)}
    sightings = sorted(seen.values(), key=attrgetter("time", "vehicle"))
    latest = inf if now is None else now
    return Reports(
        tuple(tick._replace(time=min(tick.time, latest)) for tick in ticks),
        tuple(one._replace(time=min(one.time, latest)) for one in sightings),
    )


def _that_count(ticks: list[Tick]) -> list[Tick]:
    """Of a stop's ticks, the first with the status of the last; and a failure before success."""
    by_stop = defaultdict(list)
    for tick in ticks:
        by_stop[tick.stop].append(tick)
    kept = []
    for own in by_stop.values():
        last = max(own, key=lambda tick: (tick.time, not tick.failed))
        first = _first([tick for tick in own if tick.failed == last.failed])
        before = [tick for tick in own if tick.failed and tick.time < first.time]
        kept += [_first(before), first] if before else [first]
    return sorted(kept, key=attrgetter("time"))


def _first(ticks: list[Tick]) -> Tick:
    """With the vehicle of the first that names one."""
    vehicles = (tick.vehicle for tick in ticks if tick.vehicle is not None)
    return ticks[0]._replace(vehicle=next(vehicles, None))


class _Reader:
    def __init__(self, table: Table, problem: Problem, moments: Moments, feedback: Feedback):
        self._table, self._problem, self._feedback = table, problem, feedback
        self._moments, self._fleet = moments, FleetIndex(problem)
        self._positions = Positions(problem, table.km_per_unit)
        self._charges = Charges(row["charge"] for _, row in table.rows if "charge" in row)
        self._stops = self._find_stops()

    def read(self) -> list[Tick | Sighting]:
        label, offsets = self._table.label, self._moments.clock.offsets
        faults, reports = Faults(label), list[Tick | Sighting]()
        offsets.clear()
        for number, row in self._table.rows:
            try:
                reports += self._reports(row, f"{label}, row {number}")
            except CellError as error:
                faults.add(number, str(error))
        faults.raise_any()
        if len(offsets) > 1 or offsets & {"Z", "+00:00"}:
            self._feedback.may_be_lost(
                f"{label}: times are read as they stand, without their offsets "
                f"({listed(sorted(offsets))}). They must be by the same clock as the plan."
            )
        return reports

    def _reports(self, row: Cells, where: str) -> Iterator[Tick | Sighting]:
        # A row of a vehicle may have a status of its own, like `driving`.
        status = _cell(row, "status", _status) if "id" in row and "status" in row else ""
        position = None if "id" in row else self._positions.read(row)
        charge = _cell(row, "charge", self._charges.read) if "charge" in row else None
        if not status and "id" in row and "time" in row and charge is None:
            raise CellError("the status is empty. Write done or failed.")
        if "id" not in row and position is None and charge is None:
            if "time" in row and ("status" in row or "vehicle" not in row):
                raise CellError("the id is empty, and there is no position or charge")
            return
        if status in ("", "open") and position is None and charge is None:
            return
        time = _cell(row, "time", self._moments.read)
        vehicle = _cell(row, "vehicle", self._vehicle) if "vehicle" in row else None
        if status in ("done", "failed"):
            yield Tick(self._stop(row), status == "failed", time, vehicle, where)
        if position is not None or charge is not None:
            if vehicle is None:
                raise CellError("a position or a charge needs its vehicle")
            yield Sighting(vehicle, time, position, charge, where)

    def _vehicle(self, cell: str) -> int:
        if (vehicle := self._fleet.find(cell)) is None:
            raise CellError(f"is not in the fleet, which has {listed(self._fleet.names)}")
        return vehicle

    def _stop(self, row: Cells) -> str:
        stop = Named(row["id"], row.get("label", ""))
        if stop not in self._stops:
            raise CellError(
                f"{quoted(unguarded(str(stop)))} is none of the day's stops. "
                "If its row was deleted, put it back with the status cancelled."
            )
        return self._stops[stop]

    def _find_stops(self) -> dict[Named, str]:
        """A position on a stop's row tells it from others that have its label."""
        problem, label = self._problem, self._table.label
        placed: dict[Named, Named] = {}
        for _, row in self._table.rows:
            if "id" in row and (stop := Named(row["id"], row.get("label", ""))) not in placed:
                placed[stop] = stop
                with suppress(CellError):
                    placed[stop] = stop._replace(position=self._positions.read(row))
        found = find_stops(
            problem, placed.values(), lambda text: self._feedback.notice(f"{label}: {text}")
        )
        # Files that were joined may have one stop under its old row number and its new one.
        if again := [stop for stop in placed.values() if stop not in found]:
            found |= find_stops(problem, again, lambda _: None)
        stops = {problem.ids[node] for node in (*problem.stops, *problem.set_aside)}
        stops.update(problem.left_out)
        return {stop: found[own] for stop, own in placed.items() if found.get(own) in stops}


def _cell(row: Cells, key: str, read: Callable[[str], Value]) -> Value:
    if key not in row:
        raise CellError(f"the {key} is empty")
    try:
        return read(row[key])
    except CellError as error:
        raise CellError(f"{key} {quoted(row[key])} {error}") from None


def _status(cell: str) -> str:
    for status in section("progress_status"):
        if squashed(cell) in spellings("progress_status", status):
            return status
    raise CellError("is neither done nor failed")
