"""A problem from a table of stops, a table of vehicles, and what the options add to them."""

from collections.abc import Collection
from dataclasses import replace
from itertools import count
from math import inf, nan
from pathlib import Path
from typing import Any, cast

import numpy as np

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables import travel, unused
from hfcvrp.formats.tables.chargers import added
from hfcvrp.formats.tables.chargers.added import Charger
from hfcvrp.formats.tables.chargers.of_file import chargers_in, open_chargers
from hfcvrp.formats.tables.choice import BLANKS
from hfcvrp.formats.tables.exports.adapting import adapted
from hfcvrp.formats.tables.exports.order_lines import doubt_unit_loads
from hfcvrp.formats.tables.fleet import columns as fleet_columns
from hfcvrp.formats.tables.fleet.access import read_skills, restricted
from hfcvrp.formats.tables.fleet.details import with_details
from hfcvrp.formats.tables.fleet.energy import charges_on_the_road, with_energy
from hfcvrp.formats.tables.fleet.idle import report_idle
from hfcvrp.formats.tables.fleet.reader import one_type, open_fleet, read_fleet
from hfcvrp.formats.tables.loads import read_loads
from hfcvrp.formats.tables.origin import Origin
from hfcvrp.formats.tables.stops import days, heights, kinds
from hfcvrp.formats.tables.stops.columns import HEADERS, PICKUP_PLACE_KEYS
from hfcvrp.formats.tables.stops.places.addresses import fill_gaps, street_names
from hfcvrp.formats.tables.stops.places.doubts import doubts
from hfcvrp.formats.tables.stops.places.positions import Positions, read_positions
from hfcvrp.formats.tables.stops.rows import CANCELLED, Rows, labels, read_rows
from hfcvrp.formats.tables.stops.selection import column_of, spelt_values
from hfcvrp.formats.tables.stops.shipments.one_row import pickup_id
from hfcvrp.formats.tables.stops.shipments.places import Pickups, add_pickups
from hfcvrp.formats.tables.stops.shipments.terms import doubt_returns, with_cells
from hfcvrp.formats.tables.stops.terms import AT_A_DEPOT, read_terms
from hfcvrp.formats.tables.stops.windows import report_offsets
from hfcvrp.formats.tables.vocabulary import means
from hfcvrp.formats.tables.worksheet import MATCHED, Sheet
from hfcvrp.formats.text.hints import pasted
from hfcvrp.formats.text.source import Source
from hfcvrp.formats.text.time_of_day import DAY
from hfcvrp.formats.zones.reader import read_zones
from hfcvrp.model.errors import InputError, listed, quoted
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Floats, Rounding
from hfcvrp.model.problem import Problem, Zone


def open_stops(source: Source, options: ReadOptions, feedback: Feedback) -> Sheet:
    essential = ["lat", "x", "id"] if options.matrix else ["lat", "x"]
    return Sheet(source, HEADERS, essential, options, feedback, adapted)


def read_table_problem(source: Source, options: ReadOptions, feedback: Feedback) -> Problem:
    """Distances are in km, and times in minutes from midnight."""
    problem, stops, vans = read_tables(source, options, feedback)
    problem = travel.on_roads(problem, options, feedback)
    travel.report_cut_off_depots(problem, stops)
    if vans:
        report_idle(vans, problem, options)
    return problem


def read_tables(
    source: Source, options: ReadOptions, feedback: Feedback, revived: Collection[str] = ()
) -> tuple[Problem, Sheet, Sheet | None]:
    """All but the roads of a map or server; with the stops' and the fleet's sheets."""
    stops, vans = open_stops(source, options, feedback), open_fleet(options, feedback)
    listing = open_chargers(options, feedback)
    _refuse_idle_columns([sheet for sheet in (stops, vans, listing) if sheet], options)
    charging = charges_on_the_road(vans)
    rows = read_rows(stops, options, charging, revived)
    positions = read_positions(stops, options)
    ids, depots = _with_depot(stops, rows, positions, options)
    travel.refuse_idle_options(stops.label, positions.geographic, options)
    pickups = add_pickups(stops, rows, positions, ids, depots, options)
    pickup_of = dict(zip(pickups.rows, count(len(ids))))
    ids = [*ids, *pickups.ids]
    fleet, arguments = _read_rules(stops, rows, pickups, vans, ids, depots, options)
    idle_hills = heights.why_hills_are_idle(vans, fleet, options)
    metres = _padded(heights.read_heights(stops, idle_hills), len(ids), nan)
    fill_gaps(stops, positions, ids, [*depots, *rows.parking, *rows.chargers], options, feedback)
    stops.settle()
    _report_positions(stops, ids, positions)
    heights.doubt_heights(stops, vans, metres, ids, positions)
    if shown := labels(stops, rows.ids):
        shown += [""] * (options.depot is not None)
        shown += [shown[row] and pickup_id(shown[row]) for row in pickups.rows]
    understood = {"stops": unused.understood(stops, unused.CARRIED)}
    unused.report_unused(stops)
    if vans:
        understood["fleet"] = unused.understood(vans, unused.NOT_USED)
        unused.report_unused(vans)
    size = len(ids)
    if chargers := _added_chargers(
        listing, positions, depots, fleet, idle_hills, options, feedback
    ):
        ids = [*ids, *added.free_ids(chargers, {*ids, *rows.left_out}, feedback)]
        added.place(chargers, positions)
        arguments = added.extended(arguments, chargers, size)
        fleet = added.admitted(fleet, range(size, len(ids)))
        metres = added.with_heights(metres, chargers, positions, options, feedback)
        shown = added.with_labels(shown, chargers, size)
        if listing:
            understood["chargers"] = unused.understood(listing, unused.NOT_USED)
    elevation = heights.filled(stops, metres, ids, depots[0], positions, bool(options.elevation))
    if not idle_hills and (elevation is not None or options.elevation):
        heights.doubt_load(stops, arguments["load_kg"])
    date = days.date_of(
        stops,
        np.delete(np.arange(len(rows.ids)), rows.bases).tolist(),
        [column_of(stops, header) for header in options.where],
        night=any(DAY < kind.shift_end < inf for kind in fleet),
    )
    by_row = [node for node, cell in enumerate(stops.text("id")) if not cell]
    by_row += [pickup_of[row] for row in by_row if row in pickup_of]
    counted = rows.counted and rows.counted + ids[len(rows.ids) :]
    placed = None if positions.coordinates is None else positions.geographic
    with (
        added.needed_in_matrices(ids[size:], "charger of --chargers"),
        added.needed_in_matrices(pickups.ids, "pickup of a row", _without_pickups(stops)),
    ):
        ways = travel.read_travel(stops, ids, fleet, placed, options, feedback)
    problem = Problem(
        name=source.name,
        ids=ids,
        depots=depots,
        parking=rows.parking,
        fleet=fleet,
        shipments=[*rows.shipments, *((node, row) for row, node in pickup_of.items())],
        coordinates=positions.coordinates,
        geographic=positions.geographic,
        elevation=elevation,
        not_found=positions.not_found,
        street_names=street_names(stops, positions) if options.roads else None,
        rounding=cast(Rounding, options.rounding or "exact"),
        ice_weight=options.ice_weight,
        reserve=options.reserve,
        real_units=True,
        columns=_carried(stops, rows, pickups, positions, size, len(ids)),
        labels=shown and shown + [""] * (len(ids) - len(shown)),
        understood=understood,
        left_out=_left_out(stops, rows, ids),
        origin=Origin(source, options, by_row, rows.left_out_labels, counted, charging, pickup_of),
        date=date,
        **arguments,
        **ways,
        zones=_zones(positions, options, feedback),
    )
    return problem, stops, vans


def distinct_values(
    path: str | Path | Source, header: str, options: ReadOptions, feedback: Feedback
) -> list[str]:
    """The values of a header among the stops that `options` plan, spelt as `--where` takes them."""
    sheet = open_stops(Source.open(path), options, Feedback())
    position = column_of(sheet, header)
    rows = read_rows(sheet, options, charges_on_the_road(_fleet_file(options)))
    bases = set(rows.bases)
    cells = {i: cell for i, cell in enumerate(sheet.cells[position]) if i not in bases}
    if empty := [sheet.rows[i] for i, cell in cells.items() if cell.lower() in BLANKS]:
        feedback.may_be_lost(
            f"{sheet.label}: {quoted(header)} is empty in row {listed(empty)}, which is not planned"
        )
    return spelt_values(dict.fromkeys(cells.values()))


def _fleet_file(options: ReadOptions) -> Sheet | None:
    """A pipe can be read only once, and is left for the day itself."""
    return open_fleet(options, Feedback()) if options.fleet and options.fleet.is_file() else None


def _refuse_idle_columns(sheets: list[Sheet], options: ReadOptions) -> None:
    for name, header in options.column.items():
        option = pasted("--column", name, header)
        if any(name in sheet.given for sheet in sheets):
            continue
        if meant := [s for s in sheets if s.headers.meant_by(name) or name.startswith("note")]:
            headers = ", ".join(map(quoted, filter(None, meant[0].header[:50])))
            raise meant[0].error(f"{option} finds no {quoted(header)}. The header has {headers}.")
        if fleet_columns.HEADERS.meant_by(name):
            raise InputError(f"{option} names a column of the fleet, and there is no --fleet")
        known = [", ".join(c.key for c in h.columns) for h in (HEADERS, fleet_columns.HEADERS)]
        raise InputError(
            f"{option}: {name} is no column. The stops have {known[0]}; the fleet has {known[1]}."
        )


def _with_depot(
    stops: Sheet, rows: Rows, positions: Positions, options: ReadOptions
) -> tuple[list[str], list[int]]:
    """The ids and the depots, with that of `--depot` last."""
    if options.depot is not None:
        name = "depot"
        while name in rows.ids or name in rows.left_out:
            name += "*"
        return [*rows.ids, name], [len(rows.ids)]
    if not rows.depots:
        stops.settle()
        raise InputError(
            f"{stops.label}: no depot. Write depot in the column type of its row, "
            f"or give its position with --depot {'LAT,LON' if positions.geographic else 'X,Y'}."
        )
    return rows.ids, rows.depots


def _read_rules(
    stops: Sheet,
    rows: Rows,
    pickups: Pickups,
    vans: Sheet | None,
    ids: list[str],
    depots: list[int],
    options: ReadOptions,
) -> tuple[list[VehicleType], dict[str, Any]]:
    """The fleet, and the arguments of `Problem` that have a value for each node."""

    def padded(values: Floats, at_a_depot: float = 0.0) -> Floats:
        """From the values of the rows, and perhaps of the pickups. Any --depot lies between."""
        own = _padded(values[: len(rows.ids)], len(ids) - len(pickups.ids), at_a_depot)
        return _padded(np.concatenate([own, values[len(rows.ids) :]]), len(ids), 0.0)

    if vans:
        places = [{ids[node]: node for node in nodes} for nodes in (depots, rows.parking)]
        fleet = read_fleet(vans, places[0], places[1], options)
        report_offsets(vans)
    else:
        fleet = [one_type(stops.label, options)]
        stops.give_up("vehicles", "there is no --fleet")
    if rows.parking and not (vans and "end_at" in vans):
        names, rows.parking = listed(ids[node] for node in rows.parking), []
        stops.notice(f"the fleet has no column end_at, so parking is planned as a stop: {names}")
    first, *further = read_loads(stops, rows, vans)
    doubt_unit_loads(stops)
    doubt_returns(stops, pickups, ids, first.pickup)
    terms = read_terms(stops, rows, pickups, fleet, options)
    tariffs = np.zeros((len(ids), 2))
    for node, tariff in rows.chargers.items():
        tariffs[node] = tariff
    arguments: dict[str, Any] = {
        **{name: padded(values, AT_A_DEPOT[name]) for name, values in terms.items()},
        "demand": padded(first.demand),
        "pickup": padded(first.pickup),
        "demands": {load.name: padded(load.demand) for load in further},
        "pickups": {load.name: padded(load.pickup) for load in further if load.pickup.any()},
        "units": {load.name: load.unit for load in (first, *further) if load.unit},
        "load_kg": first.kg,
        "chargers": list(rows.chargers),
        "charge_kw": tariffs[:, 0],
        "price_per_kwh": tariffs[:, 1],
    }
    unknown = kinds.unknown_words(stops) - {stops.text("type")[node] for node in rows.chargers}
    if skills := read_skills(stops, vans, unknown):
        unknown -= skills[2]
        arguments["skills"] = skills[0] + [frozenset()] * (len(ids) - len(rows.ids))
        fleet = [replace(kind, skills=had) for kind, had in zip(fleet, skills[1], strict=True)]
    if unknown:
        kinds.report_unknown(stops, ids, {*rows.bases}, unknown)
    fleet = with_energy(vans, with_details(vans, fleet), options.reserve) if vans else fleet
    fleet = restricted(fleet, stops, rows.bases, len(ids))
    stops.settle()
    if vans:
        vans.settle()
        for row, kind in enumerate(fleet):
            capacities = {load.name: load.capacity[row].item() for load in further}
            fleet[row] = replace(kind, capacity=first.capacity[row].item(), capacities=capacities)
    return fleet, arguments


def _padded(values: Floats, size: int, filler: float) -> Floats:
    return np.concatenate([values, np.full((size - len(values), *values.shape[1:]), filler)])


def _added_chargers(
    listing: Sheet | None,
    positions: Positions,
    depots: list[int],
    fleet: list[VehicleType],
    idle_hills: str,
    options: ReadOptions,
    feedback: Feedback,
) -> list[Charger]:
    if options.chargers is None:
        return []
    if not any(kind.uses_chargers for kind in fleet):
        feedback.may_be_lost(
            "--chargers has no effect, since no EV of the fleet has fast_charge_kw and battery_kwh"
        )
        return []
    if listing:
        return chargers_in(listing, positions, fleet, idle_hills, options, feedback)
    from hfcvrp.formats.tables.chargers.of_map import chargers_of

    assert options.roads
    assert positions.coordinates is not None
    return chargers_of(options.roads, positions.coordinates, depots, feedback)


def _report_positions(stops: Sheet, ids: list[str], positions: Positions) -> None:
    if positions.coordinates is not None:
        for doubt in doubts(ids, positions.coordinates, positions.geographic):
            stops.notice(doubt)


def _without_pickups(stops: Sheet) -> str:
    places = (stops.known[key].position for key in PICKUP_PLACE_KEYS if key in stops)
    hints = " ".join(stops.hint("note", position) for position in places)
    return f" To load every parcel at the depot, give {hints}."


def _left_out(stops: Sheet, rows: Rows, ids: list[str]) -> dict[str, str]:
    has_pickups = any(key in stops for key in PICKUP_PLACE_KEYS)
    pickups = set(rows.cancelled_pickups if has_pickups else ()).difference(ids)
    return rows.left_out | dict.fromkeys(sorted(pickups), CANCELLED)


def _carried(
    stops: Sheet, rows: Rows, pickups: Pickups, positions: Positions, chargers: int, size: int
) -> dict[str, Any]:
    """For `size` nodes, of which those from `chargers` on are of --chargers."""
    columns: dict[str, Any] = unused.carried(stops, rows.lines.joined if rows.lines else None)
    types = set(stops.text("type")) - {""}
    if stops.is_firm("type") and not all(means(kind, "depot", firm=True) for kind in types):
        columns[stops.known["type"].text] = stops.text("type")
    if size > len(stops.rows):
        columns = {name: [*cells, *[""] * (size - len(cells))] for name, cells in columns.items()}
    if pickups.rows:
        columns = with_cells(stops, columns, pickups, chargers - len(pickups.rows), size)
    return columns | ({MATCHED: positions.matched} if positions.matched else {})


def _zones(positions: Positions, options: ReadOptions, feedback: Feedback) -> list[Zone]:
    if not options.zones:
        return []
    return read_zones(
        options.zones,
        positions.coordinates,
        positions.geographic,
        feedback,
        positions.km_per_unit,
        options.encoding,
        charge=options.zone_charge,
        ban=options.zone_ban,
    )
