"""The one load of a shipment, which either of its two rows may state."""

from collections.abc import Sequence
from math import isclose

import numpy as np

from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.model.geometry import Floats

_SAME = 1e-9  # two cells in different units differ by so much once converted


def move_to_deliveries(
    sheet: Sheet, pairs: Sequence[tuple[int, int]], key: str, demand: Floats, pickup: Floats
) -> None:
    """Make it the delivery's `demand`, which stays nan if no cell states it. `key` names that."""
    for start, end in pairs:
        cells = ((start, demand[start]), (start, pickup[start]), (end, demand[end]))
        stated = [(row, value) for row, value in cells if value > 0]
        for row, value in stated[1:]:
            if not isclose(value, stated[0][1], rel_tol=_SAME):
                what = sheet.known[key].text if key in sheet else key
                other = "as the pickup" if row == start else "here"
                sheet.faults.add(
                    sheet.rows[row],
                    f"a shipment has one load, but its {what} is {stated[0][1]:.12g} in row "
                    f"{sheet.rows[start]} and {value:.12g} {other}. Correct or empty one of them.",
                )
                break
        demand[end] = np.fmax.reduce([value for _, value in cells])
        demand[start] = pickup[start] = 0.0
