"""Where each row lies: by its coordinates, or by its address on the map of `--roads`."""

from dataclasses import dataclass, field, replace
from math import nan
from typing import TYPE_CHECKING

import numpy as np

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables.choice import BLANKS, sample
from hfcvrp.formats.tables.headers import Heading
from hfcvrp.formats.tables.stops.places import grouped_angles
from hfcvrp.formats.tables.stops.places.position_cells import is_position, position
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text import units
from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.numerals import degrees, plain_decimals
from hfcvrp.model.errors import InputError, listed, quoted
from hfcvrp.model.geometry import Floats

if TYPE_CHECKING:
    from hfcvrp.roads.addresses.address import Address

_SETS = (("lon", "lat"), ("x", "y"), ("position",), ("lon_lat",))


@dataclass(kw_only=True)
class Positions:
    """One for each planned row, then one for the depot of `--depot`."""

    coordinates: Floats | None  # lon, lat or x, y in km; nan where an address is to be looked up
    geographic: bool
    km_per_unit: float = 1.0  # of x and y as the table writes them
    not_found: dict[int, str] = field(default_factory=dict)
    matched: list[str] | None = None  # how each position was found
    street_names: dict[int, tuple[str, ...]] = field(default_factory=dict)  # of those looked up
    # Of the pickups that follow those: each node's address, and its cell of how it was found.
    addresses: dict[int, "Address"] = field(default_factory=dict)
    marks: dict[int, str] = field(default_factory=dict)


def has_addresses(sheet: Sheet) -> bool:
    """A postcode and a house number are one, unless the numbers only count the rows."""
    if "address" in sheet or "street" in sheet:
        return True
    if "postcode" not in sheet or "number" not in sheet:
        return False
    number, cells = sheet.known["number"], sheet.text("number")
    counts = len(cells) > 2 and all(cell == str(n) for n, cell in enumerate(cells, 1))
    is_id = "id" in sheet and sheet.known["id"].position == number.position == 0
    return not (number.vague and (counts or is_id))


def read_positions(sheet: Sheet, options: ReadOptions) -> Positions:
    optional = bool(options.matrix or options.profile_matrices)
    by_book = options.address_book is not None and not optional
    by_address = (options.roads is not None or by_book) and has_addresses(sheet)
    keys = position_keys(sheet, needed=not (optional or by_address))
    if keys == ("x", "y"):
        km_per_unit = _km_per_unit(sheet)
        found = Positions(coordinates=None, geographic=False, km_per_unit=km_per_unit)
    else:
        found = Positions(coordinates=None, geographic=bool(keys) or by_address)
    if optional and not by_address and not all(all(sheet.text(key)) for key in keys):
        sheet.notice("some positions are empty, so none is used and no map can be drawn")
    elif keys == ("x", "y"):
        found.coordinates = _on_a_plane(sheet, found.km_per_unit, optional)
    elif keys:
        lenient = optional and not sheet.is_firm(*keys)
        if keys == ("lon", "lat"):
            grouped_angles.mend(sheet, options.depot if isinstance(options.depot, tuple) else None)
        found.coordinates = _on_the_globe(
            sheet, keys, by_address or sheet.matched is not None, lenient
        )
        if by_address and found.coordinates is not None:  # where a geocoder gave up
            found.coordinates[~found.coordinates.any(axis=1)] = nan
    elif by_address:
        found.coordinates = np.full((len(sheet.rows), 2), nan)
    found.geographic &= found.coordinates is not None
    if found.coordinates is not None and options.depot is not None:
        found.coordinates = np.vstack([found.coordinates, _depot_at(options, found)])
    return found


def position_keys(sheet: Sheet, needed: bool) -> tuple[str, ...]:
    """The columns that give the positions. The sheet forgets any others."""
    complete = [keys for keys in _SETS if all(key in sheet for key in keys)]
    keys: tuple[str, ...] = min(complete, key=lambda keys: not sheet.is_firm(*keys), default=())
    strays = [key for others in _SETS for key in others if key in sheet and key not in keys]
    if not keys and needed:
        keys = _by_cells(sheet)
    if not keys and (needed or any(sheet.known[key].firm for key in strays)):
        hint = " To look addresses up, give --roads FILE.osm.pbf." * has_addresses(sheet)
        raise sheet.error(
            f"the stops need the columns lat and lon, or x and y{', or --matrix' * needed}. "
            f"The header has {listed(map(quoted, filter(None, sheet.header)))}. "
            f"{_naming(sheet)}{hint}"
        )
    for key in strays:
        del sheet.known[key]
    return keys


def _naming(sheet: Sheet) -> str:
    """How to name the columns of the position, ready to paste where two look like them."""
    fits = next(column.fits for column in sheet.headers.columns if column.key == "lat")
    columns = enumerate(map(sample, sheet.cells[: len(sheet.header)]))
    found = [place for place, some in columns if some and all(map(fits, some))]
    if len(found) != 2:
        return "If two of these are the position, rename them lat and lon, or see --column."
    lat, lon = (sheet.hint(*pair) for pair in zip(("lat", "lon"), found, strict=True))
    return f"If the latitude comes first, give {lat} {lon}."


def _by_cells(sheet: Sheet) -> tuple[str, ...]:
    """The one column of whole positions, whatever its header."""
    found = [
        place
        for place, cells in enumerate(sheet.cells[: len(sheet.header)])
        if (some := sample(cells)) and 2 * sum(map(is_position, some)) > len(some)
    ]
    if len(found) != 1:
        return ()
    column = next(column for column in sheet.headers.columns if column.key == "position")
    sheet.known["position"] = Heading(column, sheet.header[found[0]], 0, position=found[0])
    return ("position",)


def _km_per_unit(sheet: Sheet) -> float:
    stated = {units.DISTANCE[unit] for key in "xy" if (unit := sheet.unit(key))}
    if len(stated) > 1:
        raise sheet.error("x and y are in different units")
    on_a_national_grid = "easting" in units.squashed(sheet.known["x"].text)
    return stated.pop() if stated else units.DISTANCE["m"] if on_a_national_grid else 1.0


def _on_a_plane(sheet: Sheet, km_per_unit: float, optional: bool) -> Floats | None:
    default = nan if optional and not sheet.is_firm("x", "y") else None
    scales = [1.0 if sheet.unit(key) else km_per_unit for key in "xy"]
    points = np.column_stack([sheet.amounts(key, default, signed=True) for key in "xy"]) * scales
    return None if default is not None and np.isnan(points).any() else np.asarray(points)


def _on_the_globe(sheet: Sheet, keys: tuple[str, ...], gaps: bool, lenient: bool) -> Floats | None:
    """With `gaps` a row may be empty. If `lenient`, a bad cell only costs the map."""
    required = not (gaps or lenient)
    if not lenient:  # there is no plan without them, so a bad cell is an error under any header
        sheet.known |= {key: replace(sheet.known[key], firm=True) for key in keys}
    if len(keys) == 1:
        lon_first = keys == ("lon_lat",)
        pairs = sheet.parsed(keys[0], lambda cell: position(cell, lon_first), (nan, nan), required)
        points = np.array(pairs, np.float64).reshape(-1, 2)
    else:
        points = np.column_stack(
            [_angles(sheet, "lon", "EW", required), _angles(sheet, "lat", "NS", required)]
        )
        for index in np.flatnonzero(np.isnan(points).sum(axis=1) == 1).tolist() if gaps else ():
            for key in keys:
                if sheet.text(key)[index].lower() in BLANKS:
                    sheet.fault(index, key, "is empty")
    if lenient:
        return points if (np.abs(points) <= (180, 90)).all() else None
    _report_outside(sheet, keys, points)
    return points


def _report_outside(sheet: Sheet, keys: tuple[str, ...], points: Floats) -> None:
    for axis, most in ((1, 90), (0, 180)):
        for index in np.flatnonzero(np.abs(points[:, axis]) > most).tolist():
            swapped = (np.abs(points[index]) <= (90, 180)).all()
            hint = "Are lat and lon swapped?" if swapped else "Is a decimal point misplaced?"
            sheet.fault(index, keys[axis % len(keys)], f"is outside -{most}..{most}. {hint}")


def _angles(sheet: Sheet, key: str, compass: str, required: bool) -> Floats:
    plain = plain_decimals(sheet.text(key))
    if plain is not None:
        return plain

    def angle(cell: str) -> float:
        if grouped_angles.is_grouped(cell):
            raise CellError(grouped_angles.WHY)
        return degrees(cell, *compass)

    return sheet.values(key, angle, None if required else nan)


def read_further_positions(sheet: Sheet, others: Positions) -> Floats:
    """Of the same kind as the `others`, from columns that may be empty or bad: nan there."""
    points = np.full((len(sheet.rows), 2), nan)
    complete = [keys for keys in _SETS if all(key in sheet for key in keys)]
    if others.coordinates is not None:
        fitting = [keys for keys in complete if (keys == ("x", "y")) != others.geographic]
        cause = f"the stops are placed by {'lat and lon' if others.geographic else 'x and y'}"
        for key in (key for keys in complete if keys not in fitting for key in keys):
            sheet.give_up(key, cause)
        complete = fitting
    for keys in complete:
        found = _plane_or_globe(sheet, keys, others)
        points = np.where(np.isnan(points).any(axis=1)[:, None], found, points)
    points[np.isnan(points).any(axis=1)] = nan
    return points


def _plane_or_globe(sheet: Sheet, keys: tuple[str, ...], others: Positions) -> Floats:
    if keys == ("x", "y"):
        scales = [1.0 if sheet.unit(key) else others.km_per_unit for key in keys]
        return np.asarray(np.column_stack([sheet.amounts(k, signed=True) for k in keys]) * scales)
    if len(keys) == 1:
        points = np.array(sheet.parsed(keys[0], position, (nan, nan)), np.float64).reshape(-1, 2)
    else:
        known = np.empty((0, 2)) if others.coordinates is None else others.coordinates
        known = known[~np.isnan(known).any(axis=1)]
        grouped_angles.mend(sheet, tuple(np.median(known, axis=0)[::-1]) if len(known) else None)
        points = np.column_stack(
            [_angles(sheet, "lon", "EW", False), _angles(sheet, "lat", "NS", False)]
        )
    _report_outside(sheet, keys, points)
    points[(np.abs(points) > (180, 90)).any(axis=1) | ~points.any(axis=1)] = nan
    return points


def read_book_positions(sheet: Sheet) -> Floats:
    """Longitude and latitude of each row of an address book, or nan."""
    on_the_globe = (keys for keys in _SETS if "x" not in keys and all(k in sheet for k in keys))
    if not (keys := next(on_the_globe, ()) or _by_cells(sheet)):
        raise sheet.error(
            "an address book needs the columns lat and lon, as --save-stops writes them. "
            f"The header has {listed(map(quoted, filter(None, sheet.header)))}."
        )
    grouped_angles.mend(sheet, None)
    points = _on_the_globe(sheet, keys, gaps=True, lenient=False)
    assert points is not None
    points[~points.any(axis=1)] = nan
    return points


def _depot_at(options: ReadOptions, found: Positions) -> Floats:
    typed = options.depot
    assert typed is not None
    if isinstance(typed, str):
        if not (options.roads or options.address_book) or not found.geographic:
            raise InputError(
                f"--depot {quoted(typed)}: give two numbers, like 51.2,-0.5. "
                "An address needs --roads FILE.osm.pbf."
            )
        return np.full(2, nan)
    if not found.geographic:
        return np.array([value * found.km_per_unit for value in typed])
    if not (abs(typed[0]) <= 90 and abs(typed[1]) <= 180):
        raise InputError(
            f"--depot {typed[0]:g},{typed[1]:g}: give latitude in -90..90, then longitude"
        )
    return np.array(typed[::-1])
