"""Mends positions whose decimal point a spreadsheet took for a mark of thousands: 52.123.456."""

import re
from collections.abc import Sequence
from statistics import median_low

from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.numerals import degrees
from hfcvrp.model.errors import listed, quoted

_GROUPED = re.compile(r"([-+]?[1-9]\d{0,2})([.,])\d{3}(?:\2\d{3}){1,5}")
_WHOLE = re.compile(r"[-+]?[1-9]\d{4,17}")  # the same, once the marks are gone
_SIGN_OF_LOSS = re.compile(r"\n[-+]?(?:\d{5}|\d{1,3}[.,]\d{3}[.,])")  # either of those, among lines
_ONE_GROUP = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # may be intact
_NEAR = 2.0  # degrees from the other rows, within which a reading may be right
_FAR = 10.0  # ... and beyond which a cell that could have lost its point has
_CLEARER = 3  # how many times nearer than any other the right reading is
_APART = 1.0  # degrees that any other must be off; near Greenwich, 0.1 and 0.01 both fit
_COMPASS = {"lat": "NS", "lon": "EW"}
WHY = (
    "has dots for thousands, so its decimal point is lost. "
    "Correct the cell, or export the column as text."
)


def mend(sheet: Sheet, near: tuple[float, float] | None) -> None:
    """The digits are intact, so the point goes where the position is `near`, or near the others."""
    broken = {key: _broken(sheet.text(key)) for key in _COMPASS}
    if not any(broken.values()):
        return
    known = {key: _usual(sheet, key, broken[key]) for key in _COMPASS}
    known.update(zip(_COMPASS, near or (), strict=False))
    # With nothing to go by, the first dot is the point, unless 5.212.345 may as well be 52.12345.
    if known["lat"] is None:
        known["lat"] = _middle([a for a in _by_first_dot(broken["lat"]) if 10 <= abs(a) <= 90])
    if known["lon"] is None and known["lat"] is not None:
        known["lon"] = _middle(_by_first_dot(broken["lon"]))
    for key, cells in broken.items():
        if (anchor := known[key]) is None:
            continue
        read = {cell: text for cell in cells if (text := _nearest(cell, anchor))}
        for index, cell in enumerate(sheet.text(key)):  # -127.758 may be -0.127758
            if _ONE_GROUP.fullmatch(cell) and abs(float(cell.replace(",", ".")) - anchor) > _FAR:
                sheet.fault(index, key, WHY)
        if read:
            heading, column = sheet.known[key], sheet.text(key)
            rows = [index for index, cell in enumerate(column) if cell in read]
            sheet.cells[heading.position] = tuple(read.get(cell, cell) for cell in column)
            sheet.notice(
                f"{quoted(heading.text)} has lost its decimal point in row "
                f"{listed(sheet.rows[index] for index in rows)}. It is put back, so that "
                f"{quoted(column[rows[0]])} is {read[column[rows[0]]]}: check the map."
            )


def is_grouped(cell: str) -> bool:
    return bool(_GROUPED.fullmatch(cell))


def _broken(cells: Sequence[str]) -> set[str]:
    if not _SIGN_OF_LOSS.search("\n" + "\n".join(cells)):
        return set()
    return {cell for cell in set(cells) if is_grouped(cell) or _WHOLE.fullmatch(cell)}


def _usual(sheet: Sheet, key: str, broken: set[str]) -> float | None:
    values = []
    for cell in set(sheet.text(key)) - broken - {""}:
        try:
            values.append(degrees(cell, *_COMPASS[key]))
        except CellError:
            continue  # reported when the column is read
    return _middle([value for value in values if 0 < abs(value) <= 180])


def _by_first_dot(cells: set[str]) -> list[float]:
    parts = (re.split("[.,]", cell) for cell in cells if is_grouped(cell))
    return [float(f"{first}.{''.join(rest)}") for first, *rest in parts]


def _middle(angles: list[float]) -> float | None:
    return median_low(angles) if angles else None


def _nearest(cell: str, anchor: float) -> str | None:
    """None unless one place for the point is clearly the best."""
    sign, digits = "-" * cell.startswith("-"), re.sub(r"\D", "", cell)
    readings = [f"{sign}{digits[:cut] or 0}.{digits[cut:]}" for cut in range(4)]
    readings.append(f"{sign}0.0{digits}")
    best, second, *_ = sorted(readings, key=lambda text: abs(float(text) - anchor))
    off, next_off = (abs(float(text) - anchor) for text in (best, second))
    return best if off <= _NEAR and max(off * _CLEARER, _APART) <= next_off else None
