"""A fleet's shifts and breaks."""

from math import inf, isnan, nan

import numpy as np

from hfcvrp.formats.tables.bare_times import settle_unit, spell_out_timestamps
from hfcvrp.formats.tables.window_cells import Window, windows_in
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.time_of_day import DAY
from hfcvrp.formats.text.words import clock
from hfcvrp.model.errors import listed, quoted
from hfcvrp.model.fleet import HOUR, LEAST_SPELL_HOURS
from hfcvrp.model.geometry import Flags, Floats
from hfcvrp.model.records.fleet import Fleet

_BREAK = ("break_min", "break_open", "break_close")
_SPELLS = ("break_after_hours", "break_after_driving_hours")
_LONGEST_SPELL = 8.0  # hours; under a header with no unit, 11:30 is a time of day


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
    sheet.take_late(_SPELLS)
    spells = {key: _spells(sheet, key, breaks[:, 0] > 0) for key in _SPELLS}
    by_hours = np.isfinite(np.fmin(*spells.values()))
    for index, (length, opening, closing) in enumerate(breaks.tolist()):
        row, shift = f"row {sheet.rows[index]}", (starts[index], ends[index])
        if length != 0 and _has_window(
            sheet, row, (length, opening, closing), shift, by_hours[index]
        ):
            continue
        breaks[index] = length if by_hours[index] else nan, nan, nan
    shifts = {"shift_start": starts, "shift_end": ends}
    return shifts | dict(zip(_BREAK, breaks.T, strict=True)) | spells


def hours_of_work(sheet: Sheet, key: str, most_bare: float) -> Floats:
    """A column of hours since the day, or a break, began. With no unit, up to `most_bare`."""
    hours = sheet.amounts(key, endless=True) / HOUR
    if key not in sheet:
        return hours
    heading, cells = sheet.known[key], sheet.text(key)
    for index, value in enumerate(hours.tolist()):
        most = DAY / HOUR if heading.unit or cells[index][-1:].isalpha() else most_bare
        if most < value < inf:
            advice = "It counts the hours worked, and is no time of day. For minutes, name that"
            sheet.fault(index, key, f"is over {most:g} hours. {advice}", firm=False)
            hours[index] = nan
    if not heading.unit and any(np.isfinite(hours) & [cell[-1:].isdecimal() for cell in cells]):
        sheet.notice(f"{quoted(heading.text)} names no unit; a bare number is {sheet.unit(key)}")
    return hours


def _spells(sheet: Sheet, key: str, has_length: Flags) -> Floats:
    """The hours after which a break is due, on the rows that say how long it is."""
    hours = hours_of_work(sheet, key, _LONGEST_SPELL)
    for index in np.flatnonzero(has_length & (hours < LEAST_SPELL_HOURS)).tolist():
        cause = f"is under {LEAST_SPELL_HOURS:g} hours. For no such rule, leave it empty"
        sheet.fault(index, key, cause, firm=False)
        hours[index] = nan
    stated = np.isfinite(hours) & (hours > 0)
    if stated.any() and not (stated & has_length).any():
        sheet.give_up(key, "it needs break_min, the length of the break")
    elif rows := listed(sheet.rows[index] for index in np.flatnonzero(stated & ~has_length)):
        header = quoted(sheet.known[key].text)
        sheet.may_be_lost(f"{header} has no effect in row {rows}, since it needs break_min")
    return np.where(stated & has_length, hours, nan)


def _has_window(
    sheet: Sheet, row: str, cells: tuple[float, float, float], shift: Window, by_hours: bool
) -> bool:
    """Whether the row has a break in a window. With `by_hours`, it is whole without one."""
    (_, opening, closing), (start, end) = cells, shift
    lost = "no break is planned in a window" if by_hours else "no break is planned"
    if absent := [key for key, value in zip(_BREAK, cells, strict=True) if isnan(value)]:
        if not (isnan(opening) and isnan(closing)):
            sheet.may_be_lost(f"{row}: {lost}, since it lacks {listed(absent)}")
        elif not by_hours and len(absent) < len(_BREAK):
            other = f"; or else {' or '.join(_SPELLS)}"
            sheet.may_be_lost(f"{row}: {lost}, since it lacks {listed(absent)}{other}")
        return False
    window = f"the break's window, {clock(opening)}-{clock(closing % DAY)},"
    wraps = closing > DAY and not DAY < end < inf
    if wraps or closing < start or opening > end:
        cause = "closes before it opens" if wraps else "is outside the shift"
        sheet.may_be_lost(f"{row}: {window} {cause}, so {lost}")
        return False
    if (opening <= start or closing >= end) and end - start <= Fleet.unbroken_min:
        sheet.notice(
            f"{row}: {window} reaches an end of a shift of {Fleet.unbroken_min / HOUR:g} hours or "
            "less, so no day owes a break in it"
        )
    return True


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
