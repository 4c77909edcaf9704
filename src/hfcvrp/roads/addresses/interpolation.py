"""Where a number would be that no house of the map has."""

import re
from collections.abc import Sequence
from itertools import pairwise

from hfcvrp.roads.addresses.houses import House, Line, Position, metres, middle, places
from hfcvrp.roads.addresses.numbers import MAX_GAP, covers, plain_number

MAX_GAP_M = 250.0  # between two neighbours; beyond it a straight line says little
_LETTERS_APART_M = 100.0  # between 12a and 12b, for 12 to be placed at their middle
_LETTERED = re.compile(r"(\d+)([a-z]?)")


def on_line(line: Line, number: str) -> Position | None:
    """None if the line does not hold the number."""
    if line.step:
        first, last, wanted = map(plain_number, (line.first, line.last, number))
    else:
        parts = [_LETTERED.fullmatch(each) for each in (line.first, line.last, number)]
        if not all(part and part[1] == str(plain_number(number)) for part in parts):
            return None
        # The bare number comes just before its a.
        first, last, wanted = (ord(part[2] or "`") for part in parts if part)
    if first == last or (wanted - first) % (line.step or 1):
        return None
    share = (wanted - first) / (last - first)
    return _along(line.points, share) if 0 <= share <= 1 else None


def _along(points: Sequence[Position], share: float) -> Position:
    left = share * sum(metres(a, b) for a, b in pairwise(points))
    for a, b in pairwise(points):
        if left < (length := metres(a, b)):
            return _between(a, b, left / length)
        left -= length
    return points[-1][0], points[-1][1]


def _between(a: Position, b: Position, share: float) -> Position:
    return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])


def estimate(street: Sequence[House], number: str, on_road: bool) -> tuple[Position, str] | None:
    """Where a missing number lies among one street's houses, and by which of them.

    Numbers follow no order unless they are `on_road`: a hamlet gives them out as it grows.
    """
    plain = plain_number(number)
    pairs = [(key, house) for house in street for key in house.numbers]

    def only_place(wanted: int) -> list[House]:
        unlettered = [house for key, house in pairs if key == str(wanted)]
        alike = (house for key, house in pairs if covers(key, wanted))
        found = places(unlettered) or places(alike, _LETTERS_APART_M)
        return found[0] if len(found) == 1 else []

    if any(covers(key, plain) for key, _ in pairs):
        same = only_place(plain)
        return (middle(same), f"beside {same[0].number}") if same else None
    close = [house.position for key, house in pairs if abs(plain_number(key) - plain) <= 4]
    # Scattered neighbours are two streets of one name, or numbers in no order.
    if not on_road or any(metres(close[0], other) > 2 * MAX_GAP_M for other in close):
        return None
    known = {plain_number(key) for key, _ in pairs}
    for side in ({other for other in known if other % 2 == plain % 2}, known):
        low = max((other for other in side if other < plain), default=None)
        high = min((other for other in side if other > plain), default=None)
        if low is None or high is None or high - low > MAX_GAP:
            continue
        if (below := only_place(low)) and (above := only_place(high)):
            a, b, share = middle(below), middle(above), (plain - low) / (high - low)
            if metres(a, b) <= MAX_GAP_M:
                return _between(a, b, share), f"between {low} and {high}"
        return None
    for neighbour in (plain - 2, plain + 2):
        if beside := only_place(neighbour):
            return middle(beside), f"beside {neighbour}"
    return None
