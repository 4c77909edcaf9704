"""A fleet's shifts and breaks."""

from math import inf, isnan, nan

import numpy as np

from hfcvrp.formats.tables.bare_times import settle_unit, spell_out_timestamps
from hfcvrp.formats.tables.window_cells import Window, windows_in
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.time_of_day import DAY
from hfcvrp.formats.text.words import clock
from hfcvrp.model.errors import listed
from hfcvrp.model.geometry import Floats

_BREAK = ("break_min", "break_open", "break_close")


def read_hours(sheet: Sheet) -> dict[str, Floats]:
    """By the fields of `VehicleType`; nan leaves the default."""
    spell_out_timestamps(sheet)
    settle_unit(sheet)
    starts, ends = _span(sheet, "shift_start", "shift_end", "shift")
    starts, ends = np.nan_to_num(starts), np.nan_to_num(ends, nan=inf, posinf=inf)
    opens, closes = _span(sheet, "break_open", "break_close", "break_window")
    at_night = (ends > DAY) & (ends < inf) & (closes < starts) & (opens + DAY <= ends)
    breaks = np.column_stack([sheet.amounts("break_min"), opens, closes])
    breaks[at_night, 1:] += DAY
    for index, (length, opening, closing) in enumerate(breaks.tolist()):
        row, start, end = f"row {sheet.rows[index]}", starts[index], ends[index]
        absent = [key for key, value in zip(_BREAK, breaks[index], strict=True) if isnan(value)]
        if length == 0 or absent:
            breaks[index] = nan
            if length != 0 and len(absent) < len(_BREAK):
                sheet.may_be_lost(f"{row}: no break is planned, since it lacks {listed(absent)}")
        elif opening <= start or closing >= end or (closing > DAY and end == inf):
            window = f"the break's window, {clock(opening)}-{clock(closing % DAY)},"
            wraps = closing > DAY and not DAY < end < inf
            if wraps or closing < start or opening > end:
                breaks[index] = nan
                cause = "closes before it opens" if wraps else "is outside the shift"
                sheet.may_be_lost(f"{row}: {window} {cause}, so no break is planned")
            else:
                sheet.notice(f"{row}: {window} is not strictly inside the shift, so none is owed")
    return {"shift_start": starts, "shift_end": ends, **dict(zip(_BREAK, breaks.T, strict=True))}


def _span(sheet: Sheet, first: str, last: str, whole: str) -> tuple[Floats, Floats]:
    """From two columns, or from one that holds both ends. An earlier end is on the next day."""

    def window(cell: str) -> Window:
        found = windows_in(cell, sheet.clock) or ((nan, nan),)
        if len(found) > 1 or not any(map(str.isdecimal, cell)):
            raise CellError("is not one span of time. Write it like 08:00-17:00.")
        return found[0]

    if first in sheet or last in sheet:
        sheet.give_up(whole, f"other columns give {first} or {last}")
        starts, ends = sheet.times(first, nan), sheet.times(last, nan)
    else:
        starts, ends = np.array(sheet.parsed(whole, window, (nan, nan))).reshape(-1, 2).T
    wraps = ends < starts
    ends[wraps] += DAY * np.ceil((starts[wraps] - ends[wraps]) / DAY)
    if wraps.any() and whole == "shift":
        rows = listed(sheet.rows[index] for index in np.flatnonzero(wraps))
        sheet.notice(f"the shift of row {rows} ends on the next day")
    return starts, ends
