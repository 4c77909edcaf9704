"""`speed_factor`: how much faster a vehicle is than its travel times say."""

from math import nan

from hfcvrp.formats.tables.vocabulary import usual_unit
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text import units
from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.numerals import factor_in
from hfcvrp.model.geometry import Floats

_LEAST, _MOST = 0.1, 5.0  # a walker on a car's times, and the reverse; more is a percentage
_KEY = "speed_factor"


def read_speed_factors(sheet: Sheet) -> Floats:
    """nan leaves the default."""
    sheet.take_late([_KEY])

    def parse(cell: str) -> float:
        factor, spelt = factor_in(cell)
        unit = usual_unit(spelt) or sheet.known[_KEY].unit
        if unit and (unit not in units.FACTOR or (unit == "%" and cell[0] == "+")):
            raise CellError("is not a factor. Write 0.8 for a vehicle that is a fifth slower")
        factor = units.converted(factor, units.FACTOR.get(unit, 1))
        if not _LEAST <= factor <= _MOST:
            raise CellError(f"is outside {_LEAST:g}..{_MOST:g}. For 80% of the speed, write 0.8")
        return factor

    return sheet.values(_KEY, parse, nan)
