"""After how many hours a day is paid at another rate, and that rate."""

from math import nan

import numpy as np

from hfcvrp.formats.tables.fleet.hours import hours_of_work
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.model.errors import listed, quoted
from hfcvrp.model.geometry import Floats

_AFTER, _RATE = "overtime_after_hours", "overtime_per_hour"
_LONGEST_DAY = 12.0  # hours; under a header with no unit, 17:00 is a time of day
_MOST_MULTIPLE = 3.0  # under a header with no unit, 1.5 is time and a half


def read_overtime(sheet: Sheet, per_hour: Floats) -> dict[str, Floats]:
    """By the fields of `VehicleType`, beside each row's usual rate. A row has both or neither."""
    sheet.take_late([_AFTER, _RATE])
    columns = {_AFTER: hours_of_work(sheet, _AFTER, _LONGEST_DAY), _RATE: _rates(sheet, per_hour)}
    given = {key: np.isfinite(values) for key, values in columns.items()}
    both = given[_AFTER] & given[_RATE]
    for key, partner in ((_AFTER, _RATE), (_RATE, _AFTER)):
        alone = np.flatnonzero(given[key] & ~both & (columns[key] > 0))
        if len(alone) and not both.any():
            sheet.give_up(key, f"overtime needs {partner} too")
        elif len(alone):
            rows = listed(sheet.rows[index] for index in alone)
            sheet.may_be_lost(f"row {rows}: no overtime is paid, since it lacks {partner}")
    if len(cheaper := np.flatnonzero(both & (columns[_RATE] < per_hour))):
        sheet.notice(
            f"row {listed(sheet.rows[index] for index in cheaper)}: "
            f"{quoted(sheet.known[_RATE].text)} is under cost_per_hour. It takes that rate's "
            "place, and is not added to it."
        )
    return {key: np.where(both, values, nan) for key, values in columns.items()}


def _rates(sheet: Sheet, per_hour: Floats) -> Floats:
    rates = sheet.amounts(_RATE)
    if _RATE in sheet and not sheet.known[_RATE].unit:
        multiples = (rates > 0) & (rates <= _MOST_MULTIPLE) & ~(per_hour <= rates)
        for index in np.flatnonzero(multiples).tolist():
            cause = f"may be a multiple of the wage. Give the price of an hour, under {_RATE}"
            sheet.fault(index, _RATE, cause, firm=False)
        rates[multiples] = nan
    return rates
