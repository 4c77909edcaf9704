"""What a vehicle's use of energy depends on, beyond distance and load; and how it charges."""

from dataclasses import replace
from math import inf, isnan, nan

import numpy as np

from hfcvrp.formats.tables.choice import sample
from hfcvrp.formats.tables.fleet.details import read_measure
from hfcvrp.formats.tables.vocabulary import usual_unit
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text import units
from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.numerals import either_reading
from hfcvrp.model.errors import listed, quoted
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Floats

# From a cargo bike to a refrigerated lorry on a megawatt charger. More is in watts.
MOST_KW = {"aux_kw": 50.0, "heater_kw": 50.0, "fast_charge_kw": 1500.0}
_PERCENTS = ("regen", "start_charge", "charge_to")
_MOST_TIMES_TOWN = 8  # drag alone would make use at 100 km/h four times that at 50


def charges_on_the_road(vans: Sheet | None) -> bool:
    """Whether the fleet has `fast_charge_kw`, even of 0, so that a charger's row is no stop."""
    if vans is None:
        return False
    vans.take_late(["fast_charge_kw"])
    cells = sample(vans.text("fast_charge_kw"))
    return 0 < len(cells) <= 2 * sum(any(map(str.isdecimal, cell)) for cell in cells)


def with_energy(sheet: Sheet, fleet: list[VehicleType], reserve: float) -> list[VehicleType]:
    """Call it once the loads are paired, since `mass_kg` may be a capacity."""
    sheet.take_late(["mass_kg", "kwh_per_km_fast", *MOST_KW, *_PERCENTS])
    columns = {
        "mass_kg": np.array(read_measure(sheet, "mass_kg"), np.float64),
        "use_fast": _fast_use(sheet, fleet),
        **{key: _power(sheet, key) for key in MOST_KW},
        **{key: _percents(sheet, key) for key in _PERCENTS},
    }
    for key in ("start_charge", "charge_to"):
        low = [i for i in np.flatnonzero(columns[key] <= reserve).tolist() if fleet[i].electric]
        if low:
            limit = f"the --reserve of {reserve:g}%" if reserve else "0%"
            sheet.notice(
                f"row {listed(sheet.rows[index] for index in low)}: "
                f"{quoted(sheet.known[key].text)} is not above {limit}, so it leaves nothing to "
                "drive on"
            )
    stated = {field: values.tolist() for field, values in columns.items() if (values >= 0).any()}
    return [
        replace(kind, **{f: v[index] for f, v in stated.items() if not isnan(v[index])})
        for index, kind in enumerate(fleet)
    ] if stated else fleet  # fmt: skip


def _fast_use(sheet: Sheet, fleet: list[VehicleType]) -> Floats:
    key = "kwh_per_km_fast"
    fast = sheet.amounts(key)
    for index, kind in enumerate(fleet):
        town = f"kwh_per_km, the use in town, which is {kind.use_empty:g}"
        if kind.battery == inf or not kind.use_empty:
            fast[index] = nan  # `report_idle` says so
        elif fast[index] < kind.use_empty:
            sheet.fault(index, key, f"is less than {town}", firm=False)
            fast[index] = nan
        elif fast[index] > _MOST_TIMES_TOWN * kind.use_empty:
            advice = "If it is in Wh/km or kWh/100km, name that"
            sheet.fault(index, key, f"is over {_MOST_TIMES_TOWN} times {town}. {advice}", False)
            fast[index] = nan
    return fast


def _power(sheet: Sheet, key: str) -> Floats:
    kw = sheet.amounts(key)
    for index in np.flatnonzero(kw > MOST_KW[key]).tolist():
        cause = f"is over {MOST_KW[key]:,g} kW. If it is in watts, name that, as in '2000 W'"
        sheet.fault(index, key, cause, firm=False)
        kw[index] = nan
    return kw


def _percents(sheet: Sheet, key: str) -> Floats:
    """A bare number up to 1 is a share, which is how a workbook stores a percentage."""
    shares: dict[str, float] = {}

    def parse(cell: str) -> float:
        numbers, spelt = either_reading(cell)
        percent = min(numbers, key=abs)  # no percentage has a thousands mark
        if spelt and usual_unit(spelt) not in units.PERCENT:
            raise CellError("is not a percentage")
        if not 0 <= percent <= 100:
            raise CellError("is outside 0..100 percent")
        if not spelt and 0 < percent <= 1:
            percent = shares[cell] = round(100 * percent, 9)
        return percent

    percents = sheet.values(key, parse, nan)
    if shares and key in sheet:
        read = listed(f"{cell} as {percent:g}%" for cell, percent in shares.items())
        sheet.notice(
            f"{quoted(sheet.known[key].text)} is a percentage, and a bare number up to 1 is read "
            f"as a share: {read}. To mean less, write a % after it."
        )
    return percents
