"""The position and the charge that a vehicle reports."""

from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from hfcvrp.formats.tables.stops.places.position_cells import position
from hfcvrp.formats.tables.vocabulary import usual_unit
from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.numerals import degrees, either_reading, factor_in
from hfcvrp.formats.under_way.progress_rows import POSITION_KEYS
from hfcvrp.model.errors import quoted
from hfcvrp.model.problem import Problem
from hfcvrp.model.steps import Position

# A vehicle may stray from the day's places by twice their spread, and by at least this.
_LEAST_STRAY_DEGREES, _LEAST_STRAY = 1.0, 100.0


class Charges:
    """A workbook holds 45% as 0.45, so a column of bare numbers up to 1 is one of shares."""

    def __init__(self, cells: Iterable[str]) -> None:
        self._bare = set[float]()
        for cell in set(cells):
            with suppress(CellError):  # which its row gets later
                value, unit = factor_in(cell)
                self._bare |= set() if unit else {value}
        self._are_shares = max(self._bare, default=0) <= 1

    def read(self, cell: str) -> float:
        """In percent."""
        value, unit = factor_in(cell)
        if usual_unit(unit) not in ("", "%"):
            raise CellError("is not in percent")
        if not 0 <= value <= 100:
            raise CellError("is outside 0..100 percent")
        if unit or not self._are_shares:
            return value
        if value and self._bare <= {0, 1}:
            raise CellError("is ambiguous. Write 1% or 100%.")
        return round(100 * value, 9)


class Positions:
    """Reads them as `Problem.coordinates` has them."""

    def __init__(self, problem: Problem, km_per_unit: float) -> None:
        self._geographic, self._km_per_unit = problem.geographic, km_per_unit
        self._area = None
        if problem.coordinates is not None:
            points = np.delete(problem.coordinates, list(problem.not_found), axis=0)
            least = _LEAST_STRAY_DEGREES if problem.geographic else _LEAST_STRAY
            stray = max(2 * np.ptp(points, axis=0).max(), least)
            self._area = points.min(axis=0) - stray, points.max(axis=0) + stray

    def read(self, row: dict[str, str]) -> Position | None:
        cells = [row[key] for key in POSITION_KEYS if key in row]
        if not cells:
            return None
        try:
            return self._near(self._position(row))
        except CellError as error:
            raise CellError(f"position {quoted(', '.join(cells))} {error}") from None

    def _position(self, row: dict[str, str]) -> Position:
        if self._area is None:
            raise CellError("cannot be used, since the stops have no coordinates")
        if not self._geographic:
            if "x" not in row or "y" not in row:
                raise CellError("needs both x and y, as the stops have")
            return self._length(row["x"]), self._length(row["y"])
        if "lat" in row and "lon" in row:
            return degrees(row["lon"], "E", "W"), degrees(row["lat"], "N", "S")
        if "position" in row or "lon_lat" in row:
            return position(row.get("position") or row["lon_lat"], "position" not in row)
        raise CellError("needs both lat and lon, as the stops have")

    def _length(self, cell: str) -> float:
        """Of 1.250 and 1250, the one that is among the stops."""
        values, unit = either_reading(cell)
        if unit:
            raise CellError("is not two plain numbers")
        assert self._area is not None
        middle = float(np.mean(self._area))
        return min((value * self._km_per_unit for value in values), key=lambda v: abs(v - middle))

    def _near(self, point: Position) -> Position:
        assert self._area is not None
        low, high = self._area
        on_earth = not self._geographic or (abs(point[0]) <= 180 and abs(point[1]) <= 90)
        if on_earth and (low <= point).all() and (point <= high).all():
            return point
        swapped = (low <= point[::-1]).all() and (point[::-1] <= high).all()
        hint = "Are the two swapped?" if swapped else "Is a decimal point misplaced?"
        raise CellError(f"is far from every stop. {hint}")
