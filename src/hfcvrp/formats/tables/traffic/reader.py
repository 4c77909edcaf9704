"""The periods of a traffic table."""

from collections.abc import Sequence
from dataclasses import replace
from math import isnan, nan
from typing import NamedTuple

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables.bare_times import settle_unit
from hfcvrp.formats.tables.stops.windows import report_offsets
from hfcvrp.formats.tables.traffic.columns import HEADERS
from hfcvrp.formats.tables.traffic.doubts import report_doubts
from hfcvrp.formats.tables.vocabulary import means, usual_unit
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text import units
from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.numerals import factor_in
from hfcvrp.formats.text.source import Source
from hfcvrp.formats.text.words import clock
from hfcvrp.model.errors import listed, quoted
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.profiles import SIZES
from hfcvrp.model.records.traffic import DAY, LEAST_FACTOR, Period

_MOST_FACTOR = 10.0  # more is a percentage
_MEANING = "how many times as long driving takes"


class _Row(NamedTuple):
    start: float  # as it is written, so perhaps 24:00
    end: float  # nan if it is not stated
    factor: float
    number: int


def read_traffic(
    source: Source, fleet: Sequence[VehicleType], options: ReadOptions, feedback: Feedback
) -> list[Period]:
    """A bad cell is always an error, since without its row the one before would hold."""
    sheet = Sheet(source, HEADERS, ["factor"], replace(options, column={}), feedback)
    _check_header(sheet)
    settle_unit(sheet)
    profiles = _profiles(sheet, fleet)
    columns = _times(sheet, "from"), _times(sheet, "to"), sheet.values("factor", _factor, nan)
    for key in ("from", "factor"):
        for index in sheet.empty(key):
            sheet.fault(index, key, "is empty, which leaves a gap. Fill it in, or delete the row.")
    sheet.settle()
    by_profile: dict[str, list[_Row]] = {}
    for profile, *cells, number in zip(profiles, *columns, sheet.rows, strict=True):
        start, end, factor = map(float, cells)
        by_profile.setdefault(profile, []).append(_Row(start, end, factor, number))
    by_profile = {profile: _in_order(sheet, rows) for profile, rows in by_profile.items()}
    sheet.settle()
    for rows in by_profile.values():
        _check_ends(sheet, rows)
    sheet.settle()
    table = [
        Period(row.start % DAY, row.factor, profile)
        for profile, rows in by_profile.items()
        for row in rows
    ]
    report_offsets(sheet)
    report_doubts(sheet, table, fleet)
    return table


def _check_header(sheet: Sheet) -> None:
    if not sheet.rows:
        sheet.settle()
        raise sheet.error("no rows follow the header. Give one for each change, like 7:00,1.6")
    if missing := [key for key in ("from", "factor") if key not in sheet]:
        headers = listed(map(quoted, filter(None, sheet.header)))
        raise sheet.error(
            f"a traffic table needs a column {missing[0]}: from this time of day on, driving takes "
            f"factor times as long. The header has {headers}."
        )
    if (heading := sheet.known["factor"]).unit == "%":
        raise sheet.error(
            f"{quoted(heading.text)} is in percent. Call it factor, and write {_MEANING}: "
            "1.6 for 160% or +60%."
        )
    sheet.known |= {key: replace(known, firm=True) for key, known in sheet.known.items()}


def _times(sheet: Sheet, key: str) -> list[float]:
    times: list[float] = sheet.times(key, nan).tolist()
    for index, time in enumerate(times):
        if time > DAY:
            advice = f"The table repeats each day, so write {clock(time % DAY)}."
            sheet.fault(index, key, f"is after 24:00. {advice}")
    return times


def _factor(cell: str) -> float:
    value, spelt = factor_in(cell)
    unit = usual_unit(spelt)
    if unit and unit not in units.FACTOR:
        raise CellError(f"is not a factor. Write {_MEANING}, like 1.6.")
    if unit == "%" or value > _MOST_FACTOR:
        raise CellError(f"is a percentage, not {_MEANING}. Write {_as_factor(cell, value)}.")
    if value < LEAST_FACTOR:
        raise CellError(
            f"is {'not above 0' if value <= 0 else f'under {LEAST_FACTOR:g}'}. "
            f"It says {_MEANING}: 1 on empty roads, 1.6 for 60% longer."
        )
    return value


def _as_factor(cell: str, percent: float) -> str:
    if not -100 < percent <= 100 * _MOST_FACTOR:
        return "1.6 for 160% or +60%"
    if percent >= 100 and cell[0] != "+":
        return f"{percent / 100:g}"
    return f"{1 + percent / 100:g} for {abs(percent):g}% {'longer' if percent >= 0 else 'less'}"


def _profiles(sheet: Sheet, fleet: Sequence[VehicleType]) -> list[str]:
    names = list(dict.fromkeys([*(kind.profile for kind in fleet), *SIZES]))
    spelt = {name.casefold(): name for name in names}

    def profile(cell: str) -> str:
        usual = (name for name in SIZES if means(cell, name))
        if found := cell if cell in names else spelt.get(cell.casefold()) or next(usual, ""):
            return str(found)
        if not means(cell, "any_vehicle"):
            raise CellError(f"is unknown. Write {listed(names)}, or leave it empty.")
        return ""

    return sheet.parsed("profile", profile, "")


def _in_order(sheet: Sheet, rows: list[_Row]) -> list[_Row]:
    """One profile's rows by their time of day. A row for 24:00 may repeat that for 0:00."""
    kept: list[_Row] = []
    for row in sorted(rows, key=lambda row: (row.start % DAY, row.start, row.number)):
        if not kept or kept[-1].start % DAY != row.start % DAY:
            kept.append(row)
        elif kept[-1].start == row.start or kept[-1].factor != row.factor:
            repeats = ", since the table repeats each day" * (kept[-1].start != row.start)
            sheet.faults.add(
                row.number,
                f"{clock(row.start)} has a factor already in row {kept[-1].number}{repeats}. "
                "Keep one of the two.",
            )
    return kept


def _check_ends(sheet: Sheet, rows: list[_Row]) -> None:
    """Each period ends where the next begins, or in the minute before, as 8:59 does."""
    for row, following in zip(rows, [*rows[1:], rows[0]], strict=True):
        if isnan(row.end):
            continue
        length, room = ((time - row.start) % DAY or DAY for time in (row.end, following.start))
        ends, begins = clock(row.end), clock(following.start)
        if length > room:
            cause = f"it lasts until {ends}, and overlaps row {following.number} from {begins} on"
            sheet.faults.add(row.number, cause)
        elif length < room - 1:
            sheet.faults.add(
                row.number,
                f"it ends at {ends}, which leaves a gap until {begins}. "
                "Add a row for that time, with a factor of 1 if the roads are empty.",
            )
