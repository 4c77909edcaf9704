"""`--chargers FILE`: a table with the columns of a charger's row among the stops."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables import unused
from hfcvrp.formats.tables.bare_times import spell_out_timestamps
from hfcvrp.formats.tables.chargers.added import Charger
from hfcvrp.formats.tables.chargers.tariffs import KEYS, read_tariffs
from hfcvrp.formats.tables.choice import sample
from hfcvrp.formats.tables.stops import kinds
from hfcvrp.formats.tables.stops.columns import HEADERS
from hfcvrp.formats.tables.stops.heights import read_heights
from hfcvrp.formats.tables.stops.places.addresses import fill_gaps
from hfcvrp.formats.tables.stops.places.doubts import FAR_KM
from hfcvrp.formats.tables.stops.places.positions import Positions, read_positions
from hfcvrp.formats.tables.stops.rows import Rows, labels
from hfcvrp.formats.tables.stops.statuses import cancelled_rows
from hfcvrp.formats.tables.stops.windows import read_windows, report_offsets
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.source import Source
from hfcvrp.formats.text.words import counted
from hfcvrp.model import geometry
from hfcvrp.model.errors import listed, quoted
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.fleet import VehicleType


def open_chargers(options: ReadOptions, feedback: Feedback) -> Sheet | None:
    if not isinstance(options.chargers, Path):
        return None
    return Sheet(Source.open(options.chargers), HEADERS, ["lat", "x", "id"], options, feedback)


def chargers_in(
    sheet: Sheet,
    day: Positions,
    fleet: Sequence[VehicleType],
    idle_hills: str,
    options: ReadOptions,
    feedback: Feedback,
) -> list[Charger]:
    """Those that state a power and can be placed."""
    _keep_chargers(sheet)
    spell_out_timestamps(sheet)
    ids = [cell or f"charger {row}" for cell, row in zip(sheet.text("id"), sheet.rows, strict=True)]
    every = list(range(len(ids)))
    tariffs = read_tariffs(sheet, every, ids)
    rows = Rows(ids=ids, depots=[], pickups=[], parking=[], chargers=tariffs)
    windows = read_windows(sheet, rows, fleet)[:, 0].tolist()
    report_offsets(sheet)
    minutes, heights = sheet.amounts("service_min", 0.0), read_heights(sheet, idle_hills)
    found = _positions(sheet, ids, day, replace(options, depot=None), feedback)
    shown = labels(sheet, ids) or [""] * len(ids)
    for key in ("demand", "pickup"):
        sheet.give_up(key, "a charger has no load")
    sheet.settle()
    unused.report_unused(sheet)
    points = [] if found.coordinates is None else [(x, y) for x, y in found.coordinates.tolist()]
    return [
        Charger(
            id=ids[index],
            label=shown[index],
            position=points[index] if points else None,
            kw=tariff.kw,
            price=tariff.price,
            plugging_in=minutes[index],
            opens=windows[index][0],
            closes=windows[index][1],
            height=heights[index],
        )
        for index, tariff in tariffs.items()
        if index not in found.not_found
    ]


def _keep_chargers(sheet: Sheet) -> None:
    """Every row is one, unless the column `type` marks only some as such."""
    if not sheet.rows:
        sheet.settle()
        raise sheet.error("no rows follow the header")
    sheet.take_late(KEYS, vague=True)
    if "charge_kw" not in sheet:
        raise sheet.error(
            "a table of chargers needs a column charge_kw. Rename the one that holds their power, "
            f"or see --column. The header has {listed(map(quoted, filter(None, sheet.header)))}."
        )
    marked = set(kinds.chargers(sheet))
    others = {i for i, kw in enumerate(sheet.text("charge_kw")) if marked and not sample([kw])}
    if gone := (others - marked) | cancelled_rows(sheet):
        rows = listed(sheet.rows[index] for index in sorted(gone))
        sheet.notice(f"left out as cancelled or as no charger: row {rows}")
        sheet.keep([index for index in range(len(sheet.rows)) if index not in gone])


def _positions(
    sheet: Sheet, ids: Sequence[str], day: Positions, options: ReadOptions, feedback: Feedback
) -> Positions:
    """In the day's system of coordinates."""
    if day.coordinates is None or not ids:
        return Positions(coordinates=None, geographic=False)
    found = read_positions(sheet, options)
    sheet.settle()
    if found.coordinates is None:
        sheet.notice("the chargers have no positions, so none is used and no map can be drawn")
        return found
    if found.geographic != day.geographic:
        spelt = {True: "lat and lon", False: "x and y"}
        raise sheet.error(
            f"the chargers have {spelt[found.geographic]}, and the stops "
            f"{spelt[day.geographic]}. Give both the same way."
        )
    if not (found.geographic or sheet.unit("x") or sheet.unit("y")) and found.km_per_unit == 1:
        found.coordinates *= day.km_per_unit
    if np.isnan(found.coordinates).any():
        fill_gaps(sheet, found, ids, [], options, feedback)
    points, stops = found.coordinates, day.coordinates
    if found.geographic:
        points, stops = geometry.on_unit_sphere(points), geometry.on_unit_sphere(stops)
    km = geometry.great_circle if found.geographic else geometry.straight
    middle = stops[geometry.straight(stops, stops.mean(axis=0)).argmin()]
    if (km(points, middle) > 2 * km(stops, middle).max() + FAR_KM).all():
        sheet.notice(
            f"no charger is within {FAR_KM:g} km of a stop, of {counted(len(ids), 'charger')}. "
            "Are the two coordinates the right way round, and in the stops' unit?"
        )
    return found
