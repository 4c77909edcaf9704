"""When each stop may be served."""

from collections.abc import Sequence
from math import inf, nan

import numpy as np

from hfcvrp.formats.tables.bare_times import settle_unit
from hfcvrp.formats.tables.dates import days_between
from hfcvrp.formats.tables.exports.programs import ROUTE4ME, program_of
from hfcvrp.formats.tables.stops.rows import Rows
from hfcvrp.formats.tables.window_cells import Window, named_hours, pieces, windows_in
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.time_of_day import DAY, dates_in
from hfcvrp.model.errors import listed, quoted
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Floats
from hfcvrp.model.limits import MAX_WINDOWS

_NO_WINDOW = (nan, nan)


def read_windows(sheet: Sheet, rows: Rows, fleet: Sequence[VehicleType]) -> Floats:
    """Shape (rows, windows, 2). Each row has a first window; a further pair of nan is none."""
    for key, heading in list(sheet.known.items()):
        if heading.number and not 1 < int(heading.number) <= MAX_WINDOWS:
            sheet.give_up(key, f"a stop's windows are numbered from 1 to {MAX_WINDOWS}")
    settle_unit(sheet, minutes_are_usual=program_of(sheet.header) == ROUTE4ME)
    numbers = ["", *map(str, range(2, MAX_WINDOWS + 1))]
    stated = [block for number in numbers if (block := _stated(sheet, number)) is not None]
    windows = np.concatenate(stated or [np.full((len(sheet.rows), 1, 2), nan)], axis=1)
    night = any(DAY < kind.shift_end < inf for kind in fleet)
    wraps = windows[:, :, 1] < windows[:, :, 0]
    windows[wraps, 1] += DAY * np.ceil((windows[wraps, 0] - windows[wraps, 1]) / DAY)
    if wraps.any() and not night:
        names = listed(rows.ids[index] for index in np.flatnonzero(wraps.any(axis=1)))
        sheet.notice(f"a window that ends before it starts runs into the next day: {names}")
    if night:
        windows = _into_the_night(windows, fleet, rows.bases)
    windows = _packed(windows)
    given = np.asarray(~np.isnan(windows).all(axis=2))
    room = np.full(len(windows), MAX_WINDOWS)
    room[rows.bases] = 1
    if len(over := np.flatnonzero(given.sum(axis=1) > room)):
        base = "a depot or a charger" if rows.chargers else "a depot"
        sheet.may_be_lost(
            f"a stop has {MAX_WINDOWS} windows at most and {base} one, so the last are not used "
            f"for {listed(rows.ids[index] for index in over)}"
        )
    given[:, 0] = True
    windows = np.where(np.isnan(windows) & given[:, :, None], (0.0, inf), windows)
    windows[rows.bases, 1:] = nan
    return windows[:, :MAX_WINDOWS]


def report_offsets(sheet: Sheet) -> None:
    if len(offsets := sheet.clock.offsets) > 1 or "Z" in offsets:
        sheet.notice(
            f"times carry the offset {listed(sorted(offsets))} and are read as the clock times "
            "that they spell. If those are not local times, convert them."
        )


def _stated(sheet: Sheet, number: str) -> Floats | None:
    """The windows of the columns with this number, as they are written."""
    opening, closing, whole = (key + number for key in ("open", "close", "window"))
    ends = [key for key in (opening, closing) if key in sheet]
    if whole in sheet and ends:
        if sheet.known[whole].firm and not any(sheet.known[key].firm for key in ends):
            for key in ends:
                sheet.give_up(key, f"{quoted(sheet.known[whole].text)} gives the window")
        else:
            sheet.give_up(whole, f"{quoted(sheet.known[ends[0]].text)} gives the window")
    if whole in sheet:
        return _whole_windows(sheet, whole)
    if not ends:
        return None
    opens, closes = sheet.times(opening, nan), sheet.times(closing, nan)
    if opening in sheet and closing in sheet and any(map(dates_in, set(sheet.text(closing)))):
        pairs = list(zip(sheet.text(opening), sheet.text(closing), strict=True))
        later = {pair: _days_later(*dates_in(pair[0]), *dates_in(pair[1])) for pair in set(pairs)}
        days = np.array([later[pair] for pair in pairs])
        for index in np.flatnonzero(days < 0).tolist():
            sheet.fault(index, closing, "is on a day before the window opens", sheet.is_firm(*ends))
        closes = np.where(days < 0, nan, closes + DAY * days)
    return np.stack([opens, closes], axis=1)[:, None]


def _days_later(*spelt: str) -> int:
    return days_between(*spelt) if len(spelt) == 2 and spelt[0] != spelt[1] else 0


def _whole_windows(sheet: Sheet, key: str) -> Floats:
    named: dict[str, str] = {}
    found: list[tuple[Window, ...]] = [()]

    def parse(cell: str) -> int:
        windows = windows_in(cell, sheet.clock)
        if len(windows) == 1 and (days := _days_later(*dates_in(cell))):
            if days < 0:
                raise CellError("closes on a day before it opens")
            windows = ((windows[0][0], windows[0][1] + DAY * days),)
        named.update({name: hours for name in pieces(cell) if (hours := named_hours(name))})
        found.append(windows)
        return len(found) - 1

    which = sheet.parsed(key, parse, 0)
    if named and key in sheet:
        sheet.notice(listed(f"{quoted(name)} is taken as {hours}" for name, hours in named.items()))
    most = max(1, *map(len, found))
    return np.array([[*some, *[_NO_WINDOW] * (most - len(some))] for some in found])[which]


def _into_the_night(windows: Floats, fleet: Sequence[VehicleType], bases: list[int]) -> Floats:
    """Moves a window that is over before a night shift starts to the next day, if it then opens
    within that shift. Where another shift can meet it as written, it counts on both days."""
    opens, closes = np.nan_to_num(windows[:, :, 0]), windows[:, :, 1]
    moves, stays = np.zeros((2, *closes.shape), bool)
    for start, end in {(kind.shift_start, kind.shift_end) for kind in fleet}:
        moves |= (DAY < end < inf) & (closes < start) & (opens + DAY <= end)
        stays |= (closes >= start) & (opens <= end)
    moves[bases] &= ~stays[bases]
    later = windows + DAY
    # "Before 02:00" has no opening to move, unless the night is its second window.
    later[:, :, 0] = np.where(stays, opens + DAY, later[:, :, 0])
    first = np.where((moves & ~stays)[:, :, None], later, windows)
    return np.concatenate([first, np.where((moves & stays)[:, :, None], later, nan)], axis=1)


def _packed(windows: Floats) -> Floats:
    """Each row's windows first, and no more places than some row needs."""
    if windows.shape[1] == 1:
        return windows
    absent = np.isnan(windows).all(axis=2)
    order = np.argsort(absent, axis=1, kind="stable")[:, :, None]
    return np.take_along_axis(windows, order, 1)[:, : (~absent).sum(axis=1).max(initial=1)]
