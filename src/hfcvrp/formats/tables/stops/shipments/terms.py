"""When the pickups of one-row shipments may be served, and what people are shown of them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from hfcvrp.formats.tables.bare_times import spell_out_timestamps
from hfcvrp.formats.tables.stops.columns import OF_PICKUP, PICKUP_TIME_KEYS
from hfcvrp.formats.tables.stops.rows import Rows
from hfcvrp.formats.tables.stops.shipments import one_row
from hfcvrp.formats.tables.stops.shipments.headers import speaks_of_a_pickup
from hfcvrp.formats.tables.stops.shipments.places import Pickups
from hfcvrp.formats.tables.stops.windows import read_windows
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.time_of_day import dates_in
from hfcvrp.model.errors import listed, quoted
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Floats

_WINDOW_KEYS = ("open", "close", "window")
_LAST_HOUR = 24  # a bare number above it may be minutes or seconds


def read_times(
    sheet: Sheet, pickups: Pickups, fleet: Sequence[VehicleType]
) -> tuple[Floats, Floats]:
    """Their windows, as `read_windows` gives them, and their service. Read the rows' own first."""
    sheet.take_late(PICKUP_TIME_KEYS, vague=True)
    view = one_row.as_stops(sheet, pickups.rows)
    spell_out_timestamps(view)
    _share_unit(sheet, view)
    _doubt_dates(sheet, view)
    windows = read_windows(view, Rows(ids=pickups.ids, depots=[], pickups=[], parking=[]), fleet)
    service = view.amounts("service_min", 0.0)
    one_row.give_back(sheet, view)
    one_row.report_idle_times(sheet, pickups.rows)
    return windows, service


def _share_unit(sheet: Sheet, view: Sheet) -> None:
    """Bare numbers like 600 are in the unit that the deliveries' windows were found to have."""
    ends = ("open", "close")
    unit = next((sheet.known[key].unit for key in ends if key in sheet), "")
    for key in (key for key in ends if key in view and not view.known[key].unit):
        cells = set(view.text(key)) - {"", "0"}
        if all(cell.isdecimal() and float(cell) > _LAST_HOUR for cell in cells):
            view.known[key] = replace(view.known[key], unit=unit)


def _doubt_dates(sheet: Sheet, view: Sheet) -> None:
    delivered, collected = (
        {day for key in _WINDOW_KEYS for cell in set(table.text(key)) for day in dates_in(cell)}
        for table in (sheet, view)
    )
    if delivered and (others := sorted(collected - delivered)):
        sheet.may_be_lost(
            f"pickups on {listed(others)} are planned on the day of their deliveries, "
            f"{listed(sorted(delivered))}, at the clock times that they spell"
        )


def doubt_returns(sheet: Sheet, pickups: Pickups, ids: Sequence[str], returned: Floats) -> None:
    """Beside `Pickup address`, a `Pickup weight` may be meant as the shipment's load."""
    unloaded = set(sheet.empty("demand"))
    if rows := [row for row in pickups.rows if returned[row] > 0 and row in unloaded]:
        heading = sheet.known["pickup"]
        sheet.may_be_lost(
            f"{quoted(heading.text)} is a return, collected at {listed(ids[row] for row in rows)} "
            "and taken to the depot. If it is the shipment's load, give "
            f"{sheet.hint('demand', heading.position)}."
        )


def with_cells(
    sheet: Sheet, columns: Mapping[str, Sequence[str]], pickups: Pickups, first: int, size: int
) -> dict[str, list[str]]:
    """The carried columns, where the pickups are the nodes from `first` on.

    A pickup shows its own address, the order and its items, and nothing else of the recipient's.
    """
    shown = {header: list(cells) for header, cells in columns.items()}
    known = {key: heading.text for key, heading in sheet.known.items()}
    read = {known.get(column.key) for column in OF_PICKUP.values()}
    shared = {known.get(key) for key in ("order", "item", "shipment", "demand")}
    for header, cells in shown.items():
        is_its_own = speaks_of_a_pickup(header) and header not in known.values()
        for node, row in enumerate(pickups.rows, first) if header not in read else ():
            if is_its_own:
                cells[node], cells[row] = cells[row], ""
            elif header in shared:
                cells[node] = cells[row]
    if any(lines := list(map(str, pickups.addresses))):
        header = known.get("address") or known.get("street") or "address"
        shown.setdefault(header, [""] * size)[first : first + len(lines)] = lines
    return shown
