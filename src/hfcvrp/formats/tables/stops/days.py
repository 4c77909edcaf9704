"""The date that the stops are for, and a notice if there are several."""

from collections.abc import Sequence

from hfcvrp.formats.tables import dates
from hfcvrp.formats.tables.choice import BLANKS, sample
from hfcvrp.formats.tables.unused import headed_columns, is_remark
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.hints import pasted
from hfcvrp.formats.text.time_of_day import dates_in
from hfcvrp.model.errors import listed, quoted

_TELLING = ("date", "open", "close", "window")  # the columns whose date is that of the visit


def date_of(sheet: Sheet, stops: Sequence[int], chosen: Sequence[int], night: bool) -> str:
    """For people; empty unless there is just one. `chosen` are the positions of --where."""
    stated = {heading.position for heading in sheet.every("date")}
    telling = stated | {h.position for h in sheet.known.values() if h.column.key in _TELLING}
    ends = {h.position for h in sheet.known.values() if h.column.key == "close"}
    starts = any(h.column.key == "open" and any(sheet.text(h.key)) for h in sheet.known.values())
    day = ""
    for position, name in sorted(headed_columns(sheet), key=lambda column: column[0] not in stated):
        cells = sheet.cells[position]
        if position in (*sheet.waived, *sheet.roles) or is_remark(name):
            continue
        some = sample(cells)[:20]
        if position not in stated and not (some and all(map(_is_date, some))):
            continue
        spelt = {dates.date_part(cell) for cell in set(map(cells.__getitem__, stops))}
        days = {dates.readings(d) or d: d for d in sorted(spelt) if d.lower() not in BLANKS}
        names = list(days.values())
        if night and len(names) == 2 and abs(between := dates.days_between(*names)) == 1:
            names = names[between < 0 :][:1]
        if len(names) == 1 and position in telling:
            day = day or _shown(names[0])
        elif len(names) > 1 and position not in chosen and not (starts and position in ends):
            sheet.may_be_lost(
                f"the column {quoted(name)} has {len(names):,} dates ({listed(names)}), which are "
                f"planned as one day. Choose one with {pasted('--where', name, names[0])}"
            )
            return ""
    return day


def _shown(day: str) -> str:
    """In ISO's form, unless the day or the month may come first."""
    sure = set(dates.readings(day) or ()) - {None}
    return str(sure.pop()) if len(sure) == 1 else day


def _is_date(cell: str) -> bool:
    return not cell.isdecimal() and bool(dates.readings(cell) or dates_in(cell))
