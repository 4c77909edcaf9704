"""`--save-stops`: the user's own table, with each row's position and how it was found."""

import csv
import io
from contextlib import suppress

from hfcvrp.formats.tables.origin import Origin
from hfcvrp.formats.tables.reader import open_stops
from hfcvrp.formats.tables.stops.places.position_cells import position
from hfcvrp.formats.tables.stops.places.positions import position_keys
from hfcvrp.formats.tables.stops.rows import read_rows
from hfcvrp.formats.tables.stops.shipments import one_row
from hfcvrp.formats.tables.worksheet import GIVEN_POSITION, MATCHED, NOT_FOUND, Sheet
from hfcvrp.formats.text.cells import defused
from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.ids import unguarded
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.problem import Problem


def render_stops(problem: Problem) -> bytes:
    """CSV with every row and column. Rows keep their numbers, which may be their ids."""
    origin = problem.origin
    if not isinstance(origin, Origin) or not problem.geographic:
        raise InputError("--save-stops needs a table of stops with lat and lon, or with --roads")
    sheet = open_stops(origin.source, origin.options, Feedback())
    filled = _filled(sheet, problem, origin)
    text = io.StringIO()
    writer, last = csv.writer(text, delimiter=sheet.grid.separator or ","), 0
    for number, cells in sheet.grid.rows():
        writer.writerows([[]] * (number - last - 1))
        last, row = number, list(cells if sheet.matched is None else map(unguarded, cells))
        changes = filled.get(sheet.header_row if cells == sheet.header else number, {})
        for place, cell in changes.items():
            row += [""] * (place + 1 - len(row))
            row[place] = cell
        writer.writerow(map(defused, row))
    return text.getvalue().encode("utf-8-sig")


def _filled(sheet: Sheet, problem: Problem, origin: Origin) -> dict[int, dict[int, str]]:
    """The cells to write, by the row's number and the column's position."""
    assert problem.coordinates is not None
    by_address = bool(origin.options.roads or origin.options.address_book)
    keys = position_keys(sheet, needed=not by_address)
    own = {key: sheet.known[key].position for key in keys}
    if sheet.matched is not None:
        own[MATCHED] = sheet.matched
    added = [key for key in ("lat", "lon", MATCHED) if key not in own]
    places = own | {key: len(sheet.header) + place for place, key in enumerate(added)}
    filled = {sheet.header_row: {places[key]: key for key in added}}
    mark = "," if sheet.grid.separator == ";" else "."  # as the user's spreadsheet will expect

    def angles(lon: float, lat: float) -> dict[int, str]:
        pair = {places["lon"]: lon, places["lat"]: lat}
        return {place: f"{angle:.7f}".replace(".", mark) for place, angle in pair.items()}

    if len(keys) == 1:  # rows that are left out today need their lat and lon on another day
        for number, cell in zip(sheet.rows, sheet.text(keys[0]), strict=True):
            with suppress(CellError):
                filled[number] = angles(*position(cell, keys == ("lon_lat",)))
    nodes = problem.node_of
    looked_up = sheet.matched is not None or MATCHED not in sheet.header
    matched = problem.columns.get(MATCHED) if looked_up or by_address else None
    for name, number in zip(
        read_rows(sheet, origin.options, origin.charging).ids, sheet.rows, strict=True
    ):
        node = nodes[name]
        how = matched[node] if matched else GIVEN_POSITION
        cells = filled.setdefault(number, {})
        if node in problem.not_found:
            how = f"{NOT_FOUND}: {problem.not_found[node]}"
        elif how != GIVEN_POSITION:
            cells |= angles(*problem.coordinates[node].tolist())
        cells[places[MATCHED]] = how
    if origin.pickups and matched:
        _fill_pickups(sheet, problem, origin, filled, len(sheet.header) + len(added), mark)
    return filled


def _fill_pickups(
    sheet: Sheet,
    problem: Problem,
    origin: Origin,
    filled: dict[int, dict[int, str]],
    free: int,
    mark: str,
) -> None:
    """Likewise for the pickups of one-row shipments. New columns begin at `free`."""
    assert problem.coordinates is not None
    keys = ("pickup_lon", "pickup_lat")
    places = {key: sheet.known[key].position for key in keys if key in sheet}
    if one_row.MATCHED in sheet.header:
        places[one_row.MATCHED] = sheet.header.index(one_row.MATCHED)
    added = [key for key in (*keys[::-1], one_row.MATCHED) if key not in places]
    places |= {key: place for place, key in enumerate(added, free)}
    filled[sheet.header_row] |= {places[key]: key for key in added}
    for row, node in origin.pickups.items():
        cells, how = filled[sheet.rows[row]], problem.columns[MATCHED][node]
        if node in problem.not_found:
            how = f"{NOT_FOUND}: {problem.not_found[node]}"
        elif how != GIVEN_POSITION:
            for key, angle in zip(keys, problem.coordinates[node].tolist(), strict=True):
                cells[places[key]] = f"{angle:.7f}".replace(".", mark)
        cells[places[one_row.MATCHED]] = how
