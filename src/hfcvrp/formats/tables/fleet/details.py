"""A vehicle's size and driver, from the headers that no other column has a use for."""

import re
from dataclasses import replace
from functools import partial
from typing import Any

from hfcvrp.formats.tables.headers import Heading
from hfcvrp.formats.tables.vocabulary import usual_unit
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text import units
from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.numerals import either_reading
from hfcvrp.model.errors import listed, quoted
from hfcvrp.model.fleet import SIZE_FIELDS, VehicleType

# From a bicycle to a road train. Anything else is in another unit, or measures something else.
PLAUSIBLE = {
    "height_m": (0.5, 5.0),
    "width_m": (0.3, 4.0),
    "length_m": (0.8, 40.0),
    "gross_kg": (50.0, 100_000.0),
    "mass_kg": (50.0, 100_000.0),
}
_INCHES = r"""(?P<inches>\d+(?:[.,]\d+)?) ?(?:"|″|”|''|’’|in\.?|inch|inches)"""
_FEET = r"(?P<feet>\d+(?:[.,]\d+)?) ?(?:'|′|’|ft\.?|foot|feet)"
_IMPERIAL = re.compile(rf"(?:{_FEET})?[ -]*(?:{_INCHES}|(?<=\D)(?P<bare>\d\d?))?", re.IGNORECASE)
_METRES_AND_CM = re.compile(r"(\d\d?) ?m ?(\d\d)", re.IGNORECASE)  # 2m60


def with_details(sheet: Sheet, fleet: list[VehicleType]) -> list[VehicleType]:
    """Call it once the loads are paired, since `Gross weight` may be a capacity."""
    sheet.take_late([*SIZE_FIELDS, "driver"])
    columns: dict[str, list[Any]] = {
        "driver": sheet.parsed("driver", lambda cell: " ".join(cell.split()), "")
    }
    columns |= {key: read_measure(sheet, key) for key in SIZE_FIELDS if key in sheet}
    crews = zip(sheet.rows, fleet, columns["driver"], strict=True)
    if shared := [row for row, kind, driver in crews if driver and (kind.count or 0) > 1]:
        sheet.notice(
            f"row {listed(shared)}: one driver is shown beside each of several vehicles. "
            "To name each vehicle's own, give it a row."
        )
    return [
        replace(kind, **{field: values[index] for field, values in columns.items()})
        for index, kind in enumerate(fleet)
    ]


def read_measure(sheet: Sheet, key: str) -> list[float | None]:
    """A column of `PLAUSIBLE`."""
    if key not in sheet:
        return [None] * len(sheet.rows)
    heading = sheet.known[key]
    values: list[float | None] = sheet.parsed(key, partial(_size, heading), None)
    if key in sheet and not heading.unit and any(c[-1:].isdecimal() for c in sheet.text(key)):
        sheet.notice(
            f"{quoted(heading.text)} names no unit; a bare number is {heading.column.unit}"
        )
    return values


def _size(heading: Heading, cell: str) -> float:
    """In metres or kilograms."""
    column = heading.column
    least, most = PLAUSIBLE[column.key]
    if column.units is units.SIZE and (metres := _in_two_parts(cell)) is not None:
        readings = [metres]
    else:
        numbers, spelt = either_reading(cell)
        unit = usual_unit(spelt) or heading.unit or column.unit
        if unit not in column.units:
            raise CellError(f"is not a number of {heading.unit or column.unit}")
        readings = [units.converted(number, column.units[unit]) for number in numbers]
    # Of 3.5 kg and 3,500 kg, only one is a vehicle.
    if plausible := [value for value in readings if least <= value <= most]:
        return round(max(plausible), 6)
    other = "tonnes or another unit" if column.units is units.MASS else "another unit"
    raise CellError(
        f"is outside {least:g}..{most:,g} {column.unit}. If it is in {other}, name that"
    )


def _in_two_parts(cell: str) -> float | None:
    """Metres, from the likes of 7'6", 7 ft 6 in and 2m60."""
    if metric := _METRES_AND_CM.fullmatch(cell):
        return float(f"{metric[1]}.{metric[2]}")
    if not (found := _IMPERIAL.fullmatch(cell)):
        return None
    feet, inches = (
        float((part or "0").replace(",", "."))
        for part in (found["feet"], found["inches"] or found["bare"])
    )
    if (found["bare"] and not found["feet"]) or (feet and inches >= 12):
        return None
    return (12 * feet + inches) * units.SIZE["in"]
