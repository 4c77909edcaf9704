"""Where the pickups of one-row shipments lie, and whether their cells name places at all."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

import numpy as np

from hfcvrp.formats.matrices.reader import read_matrix
from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables.headers import GIVEN
from hfcvrp.formats.tables.stops.columns import PICKUP_PLACE_KEYS, PICKUP_TIME_KEYS
from hfcvrp.formats.tables.stops.places.address_cells import addresses
from hfcvrp.formats.tables.stops.places.addresses import positions_of
from hfcvrp.formats.tables.stops.places.positions import (
    Positions,
    has_addresses,
    read_further_positions,
)
from hfcvrp.formats.tables.stops.rows import Rows
from hfcvrp.formats.tables.stops.shipments import one_row
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.model.errors import InputError, listed, quoted
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.geometry import Floats
from hfcvrp.roads.addresses.address import Address
from hfcvrp.roads.addresses.houses import metres
from hfcvrp.roads.addresses.normal_form import normal_form

_AT_THE_DEPOT_M = 100.0  # a yard's gate and its address may lie so far apart
_TRIED = 20  # addresses, of which one must be found if the column is to be believed


@dataclass(frozen=True)
class Pickups:
    """The stops that are added."""

    rows: list[int] = field(default_factory=list)  # that they are delivered to
    ids: list[str] = field(default_factory=list)
    addresses: list[Address] = field(default_factory=list)


def add_pickups(
    sheet: Sheet,
    rows: Rows,
    positions: Positions,
    ids: Sequence[str],
    depots: Sequence[int],
    options: ReadOptions,
) -> Pickups:
    """Append their positions. A pickup that cannot be read gets a notice, and is not added."""
    stated = one_row.rows_with_a_pickup(sheet)
    if not stated:
        if any(key in sheet for key in PICKUP_PLACE_KEYS):  # today has none, and nothing is lost
            sheet.take_late(PICKUP_TIME_KEYS, vague=True)
            one_row.report_idle_times(sheet, ())
        return Pickups()
    view = one_row.as_stops(sheet, stated)
    points = read_further_positions(view, positions)
    by_matrix = bool(options.matrix or options.profile_matrices)
    worded = has_addresses(view) and (positions.geographic or by_matrix)
    typed = addresses(view) if worded else [Address()] * len(stated)
    placed = np.asarray(~np.isnan(points).any(axis=1))
    usable = {at for at in range(len(stated)) if placed[at] or typed[at].text or typed[at].street}
    apart = {*rows.bases, *rows.pickups, *(end for _, end in rows.shipments)}
    kept = sorted(at for at in usable if stated[at] not in apart)
    one_row.give_back(sheet, view)
    pickups = Pickups(
        [stated[at] for at in kept],
        one_row.free_ids(sheet, [ids[stated[at]] for at in kept], {*ids, *rows.left_out}),
        [typed[at] for at in kept],
    )
    sheet.settle()
    if not usable:
        return _none(sheet, "it gives no place that can be used beside those of the stops")
    if not kept:
        return _none(sheet, "only a delivery that is in no other shipment can have a pickup")
    trusted = one_row.MATCHED in sheet.header or any(
        sheet.known[key].rank == GIVEN for key in PICKUP_PLACE_KEYS if key in sheet
    )
    if not trusted and (cause := _doubt(sheet, pickups, points[kept], positions, depots, options)):
        return _none(sheet, cause)
    _report_unused(sheet, ids, set(stated).difference(pickups.rows), apart, view, stated)
    _append(sheet, pickups, points[kept], positions, len(ids), options)
    return pickups


def _none(sheet: Sheet, cause: str) -> Pickups:
    one_row.give_up(sheet, cause)
    return Pickups()


def _doubt(
    sheet: Sheet,
    pickups: Pickups,
    points: Floats,
    positions: Positions,
    depots: Sequence[int],
    options: ReadOptions,
) -> str:
    """Why these are no shipments after all; empty if they are."""
    distinct = list(dict.fromkeys(pickups.addresses))
    unplaced, several = bool(np.isnan(points).all()), len(points) > 1
    found = points
    if unplaced and not (options.roads or options.address_book):
        lacking = options.matrix or options.profile_matrices
        if lacking and not _is_in_the_matrix(pickups.ids[0], options):
            return f"the matrix has no stop {quoted(pickups.ids[0])}"
        return ""
    if not positions.geographic:
        return ""
    if unplaced:
        found = positions_of(distinct[:_TRIED], options)
    if len(depots) == 1 and (several or unplaced):
        address, point = _depot(sheet, positions, depots[0], options)
        form = normal_form(address)
        by_words = unplaced and all(form.keys and form.same_house(normal_form(a)) for a in distinct)
        if by_words or all(metres(point, (x, y)) <= _AT_THE_DEPOT_M for x, y in found.tolist()):
            return "every pickup is at the depot, where parcels are loaded anyway"
    if unplaced and np.isnan(found).all():
        numbered = any(char.isdecimal() for each in distinct[:_TRIED] for char in str(each))
        if not numbered or (several and len(distinct) == 1):
            return f"no place like {quoted(str(distinct[0]))} is found"
    return ""


def _depot(
    sheet: Sheet, positions: Positions, depot: int, options: ReadOptions
) -> tuple[Address, tuple[float, float]]:
    assert positions.coordinates is not None
    address = Address(options.depot if isinstance(options.depot, str) else "")
    if depot < len(sheet.rows) and has_addresses(sheet):
        address = addresses(sheet.view([depot]))[0]
    point = positions.coordinates[depot]
    lon, lat = positions_of([address], options)[0] if np.isnan(point).any() else point
    return address, (lon, lat)


def _is_in_the_matrix(name: str, options: ReadOptions) -> bool:
    path = options.matrix or next(iter(options.profile_matrices.values()))
    try:
        if path.is_file():  # a pipe can be read only once
            read_matrix(path, [name], "distance", Feedback(), options.encoding)
    except InputError:
        return False
    return True


def _report_unused(
    sheet: Sheet,
    ids: Sequence[str],
    unused: Collection[int],
    apart: Collection[int],
    view: Sheet,
    stated: Sequence[int],
) -> None:
    def named(rows: Sequence[int]) -> str:
        return listed(f"{ids[row]} (row {sheet.rows[row]})" for row in rows)

    def is_zero(at: int) -> bool:
        """As a program writes a position that it lacks."""
        cells = (view.text(key)[at] for key in view.known)
        return "lat" in view and not "".join(cells).strip("0., ")

    unused = [row for at, row in enumerate(stated) if row in unused and not is_zero(at)]
    if astray := [row for row in unused if row in apart]:
        sheet.may_be_lost(
            f"the pickup's place is not used for {named(astray)}, since only a delivery that is "
            "in no other shipment can have one"
        )
    if unplaced := [row for row in unused if row not in apart]:
        sheet.may_be_lost(
            f"the pickup has no whole position or address for {named(unplaced)}, which is "
            "planned as a delivery from the depot"
        )


def _append(
    sheet: Sheet,
    pickups: Pickups,
    points: Floats,
    positions: Positions,
    first: int,
    options: ReadOptions,
) -> None:
    by_address = options.roads or (positions.geographic and not options.matrix)
    if positions.coordinates is not None and np.isnan(points).any() and not by_address:
        sheet.notice("some pickups have no position, so none is used and no map can be drawn")
        positions.coordinates, positions.geographic = None, False
    if positions.coordinates is not None:
        positions.coordinates = np.vstack([positions.coordinates, points])
    positions.addresses = dict(enumerate(pickups.addresses, first))
    if one_row.MATCHED in sheet.header:
        position = sheet.header.index(one_row.MATCHED)
        marks = (sheet.cells[position][row] for row in pickups.rows)
        positions.marks = dict(enumerate(marks, first))
