"""A cell that holds a whole position: `52.1, 5.3`, `POINT (5.3 52.1)`, or a link to a map."""

import re

from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.numerals import degrees

_NUMBER = r"([-+]?\d+(?:\.\d+)?)"
_LON_FIRST = re.compile(  # WKT, and a point of GeoJSON
    rf'(?:(?:srid=4326;)? ?point ?z? ?\(|\{{.*"coordinates" ?: ?\[) ?{_NUMBER}[ ,]+{_NUMBER}'
    r"(?:[ ,]+[-\d.]+)? ?(?:\)|\].*)",
    re.IGNORECASE,
)
_LINK = re.compile(
    rf"(?:geo:|https?://\S*?(?:@|[?&](?:q|query|ll)=)){_NUMBER}(?:,|%2C){_NUMBER}\S*"
)
# From the surest mark between the two to the least sure, since a comma may be a decimal mark.
_BETWEEN = (r"\s*[;|/]\s*", r"(?<=[NS])[, ]+(?=\d)", r",? +(?=[EW])", r",\s+", r"\s+", ",")
_MAX_LENGTH = 300


def position(cell: str, lon_first: bool = False) -> tuple[float, float]:
    """Longitude and latitude. `lon_first` is the order of a bare pair."""
    text = cell if len(cell) <= _MAX_LENGTH else ""
    if found := _LON_FIRST.fullmatch(text):
        return float(found[1]), float(found[2])
    if found := _LINK.fullmatch(text):
        return float(found[2]), float(found[1])
    for between in _BETWEEN:
        if len(pair := re.split(between, text.strip("()[] "))) == 2:
            lon, lat = pair if lon_first else pair[::-1]
            try:
                return degrees(lon, "E", "W"), degrees(lat, "N", "S")
            except CellError:
                break
    raise CellError("is not a position. Write it like 52.1, 5.3.")


def is_position(cell: str) -> bool:
    """Whether it is surely one: `12,5` may be a number."""
    try:
        lon, lat = position(cell)
    except CellError:
        return False
    return bool(lon % 1 or lat % 1) and max(abs(lon), abs(lat)) <= 180
