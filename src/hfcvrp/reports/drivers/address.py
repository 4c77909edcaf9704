"""One line of address from several cells, which may repeat each other."""

from collections.abc import Sequence
from itertools import product

from hfcvrp.reports.drivers.columns import Role
from hfcvrp.reports.drivers.vocabulary import plain


def address_line(parts: Sequence[tuple[Role, str]]) -> str:
    """In the table's order. Shopify's `Street`, for one, holds both its `Address` lines."""
    streets = [cell for role, cell in parts if role == "street"]
    numbers = [cell for role, cell in parts if role == "number"]
    houses = [*product(streets, numbers), *product(numbers, streets)]
    kept: dict[tuple[bool, str], str] = {}
    for role, cell in parts:
        if not any(_repeats(role, cell, other, houses) for other in streets):
            kept.setdefault((role == "number", plain(cell) or cell), cell)
    return ", ".join(kept.values())


def _repeats(role: Role, cell: str, other: str, houses: Sequence[tuple[str, str]]) -> bool:
    """Whether the other line has all that this cell says."""
    if plain(cell) == plain(other):
        return False  # the first of the two is kept
    if any(cell in house and _within(" ".join(house), other) for house in houses):
        return True
    if role == "number":  # only beside its street, as `Flat 3` is not house 3
        return False
    if role == "town":  # after a comma, as `Ashby Road` is not Ashby
        return _within(cell, other.partition(",")[2])
    several_words = " " in cell
    return _within(cell, other) if several_words else plain(cell) in map(plain, other.split(","))


def _within(part: str, whole: str) -> bool:
    return f" {plain(part)} " in f" {plain(whole)} "
