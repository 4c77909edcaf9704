"""The country whose phone numbers a stop's row holds."""

from collections import Counter
from collections.abc import Sequence
from functools import cache, cached_property
from itertools import islice

from hfcvrp.formats.text.units import squashed
from hfcvrp.model.problem import Problem
from hfcvrp.reports.drivers.columns import Column
from hfcvrp.reports.drivers.dialling import (
    WITH_COUNTRY,
    Region,
    digits_of,
    is_international,
    library,
    parsed,
)
from hfcvrp.reports.drivers.phones import cleaned
from hfcvrp.reports.drivers.vocabulary import vocabulary

_SAMPLE = 200  # cells of each column from which the table's country is learnt
_ONE_NUMBER = range(7, 13)  # digits of a cell that may hold one national number


class Regions:
    """The row's own country, or else a guess: from the depot's position, or the other numbers."""

    def __init__(self, problem: Problem, columns: Sequence[Column]) -> None:
        self._problem, self._columns = problem, columns

    def of(self, node: int, billing: bool) -> Region:
        for column in self._columns:
            states = column.role == "country" and column.billing == billing
            if states and (code := _country(column.cells[node])):
                return Region(code, stated=True)
        return self._guess

    @cached_property
    def _guess(self) -> Region:
        cells = [
            cleaned(cell).removesuffix(".0")
            for column in self._columns
            if column.role == "phone"
            for cell in islice(filter(None, column.cells), _SAMPLE)
        ]
        return Region(_by_position(self._problem) or _by_numbers(cells))


@cache
def _country(cell: str) -> str:
    name = squashed(cell.partition("(")[0])  # WooCommerce writes `United Kingdom (UK)`
    for code, names in vocabulary()["countries"].items():
        if name in map(squashed, names.split(",")):
            return str(code)
    return name.upper() if name.upper() in library().SUPPORTED_REGIONS else ""


def _by_position(problem: Problem) -> str:
    if problem.geographic and problem.coordinates is not None:
        lon, lat = problem.coordinates[problem.depots[0]]
        for code, boxes in vocabulary()["areas"].items():
            if any(w <= lon <= e and s <= lat <= n for w, s, e, n in boxes):
                return str(code)
    return ""


def _by_numbers(cells: Sequence[str]) -> str:
    """The country that most international numbers name, if most of the others fit it too."""
    codes: Counter[int] = Counter()
    others = []
    for cell in cells:
        digits = digits_of(cell)
        lost_plus = cell == digits and len(digits) >= WITH_COUNTRY and digits[0] != "0"
        if not (is_international(cell) or lost_plus):
            others += [digits] * (len(digits) in _ONE_NUMBER)
        elif (number := parsed("+" + digits.removeprefix("00")[:WITH_COUNTRY])) is not None:
            codes[number.country_code] += 1
    for code, count in codes.most_common(1):
        region = str(library().region_code_for_country_code(code))
        numbers = filter(None, (parsed(digits, region) for digits in others))
        fitting = sum(map(library().is_possible_number, numbers))
        if 2 * count > codes.total() and 2 * fitting >= len(others):
            return region if region in library().SUPPORTED_REGIONS else ""
    return ""
