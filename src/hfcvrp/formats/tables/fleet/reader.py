"""The vehicle types of a fleet table, or the one type that the options describe."""

from collections.abc import Sequence
from math import inf, isfinite, nan
from typing import Any

import numpy as np

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables.fleet.access import check_names
from hfcvrp.formats.tables.fleet.columns import HEADERS, NUMBERS, Number
from hfcvrp.formats.tables.fleet.hours import read_hours
from hfcvrp.formats.tables.fleet.overtime import read_overtime
from hfcvrp.formats.tables.fleet.pace import read_speed_factors
from hfcvrp.formats.tables.vocabulary import means, yes_or_no
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.ids import IdIndex
from hfcvrp.formats.text.source import Source
from hfcvrp.model.errors import InputError, listed, quoted
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.fleet import LAST_STOP, VehicleType
from hfcvrp.model.geometry import Floats
from hfcvrp.model.limits import MAX_VEHICLES
from hfcvrp.model.profiles import DEFAULT_PROFILE, SIZES

DEFAULT_SPEED_KMH = 30.0
MINIMAL_FLEET = """\
  name,count,fuel,capacity,range_km
  e-van,2,electric,100,150
  diesel,1,diesel,150,"""


def open_fleet(options: ReadOptions, feedback: Feedback) -> Sheet | None:
    if options.fleet is None:
        return None
    for name in ("capacity", "range"):
        if getattr(options, name) is not None:
            raise InputError(f"--{name} is for a table with no --fleet. Put it in {options.fleet}.")
    return Sheet(Source.open(options.fleet), HEADERS, ["capacity"], options, feedback)


def one_type(label: str, options: ReadOptions) -> VehicleType:
    """The fleet of `--vehicles`, `--capacity` and `--range`."""
    if (options.vehicles, options.capacity, options.range) == (None, None, None):
        raise InputError(
            f"{label}: for a first try, give --vehicles N, --capacity C or --range KM. Otherwise "
            f"a table of stops needs --fleet FILE. A minimal fleet file:\n{MINIMAL_FLEET}"
        )
    return VehicleType(
        name="van",
        count=options.vehicles if isinstance(options.vehicles, int) else None,
        capacity=inf if options.capacity is None else options.capacity,
        electric=options.range is not None,
        range=inf if options.range is None else options.range,
        speed=DEFAULT_SPEED_KMH / 60,
    )


def read_fleet(
    sheet: Sheet, depots: dict[str, int], parking: dict[str, int], options: ReadOptions
) -> list[VehicleType]:
    """All but capacities, skills and details, which depend on the stops. Places are nodes by id."""
    _report_headers(sheet)
    electric = _electric(sheet)
    numbers = {number.field or number.key: _number(sheet, number) for number in NUMBERS}
    numbers["count"] = np.nan_to_num(numbers["count"], nan=1)
    for index in np.flatnonzero(np.cumsum(numbers["count"]) > MAX_VEHICLES)[:1].tolist():
        if sheet.is_firm("count"):
            sheet.faults.add(sheet.rows[index], f"the fleet passes {MAX_VEHICLES:,} vehicles")
        else:
            sheet.give_up("count", f"it would make more than {MAX_VEHICLES:,} vehicles")
        numbers["count"][:] = 1
    numbers |= {"rate": _rates(sheet), "speed": _speeds(sheet), **read_hours(sheet)}
    numbers |= {"speed_factor": read_speed_factors(sheet)}
    numbers |= read_overtime(sheet, numbers["cost_per_hour"])
    numbers |= _reach(sheet, electric, has_matrix=options.energy_matrix is not None)
    others: dict[str, Sequence[Any]] = {
        "name": list(map(str, sheet.text("name"))),
        "electric": (electric == 1).tolist(),
        "zone_exempt": sheet.parsed("zone_exempt", yes_or_no, None),
        "depot": _depots(sheet, depots),
        "end_at": _ends(sheet, depots | parking),
        "profile": _profiles(sheet, options),
        "profile_stated": sheet.parsed("profile", bool, False),
    }
    whole = {number.field or number.key for number in NUMBERS if number.whole}
    fleet = []
    for index in range(len(sheet.rows)):
        stated = {field: values[index] for field, values in others.items()}
        for field, values in numbers.items():
            if isfinite(value := values[index].item()):
                stated[field] = int(value) if field in whole else value
        fleet.append(VehicleType(**stated))
    if not fleet:
        sheet.settle()
        raise sheet.error("no vehicles follow the header")
    return check_names(sheet, fleet)


def _report_headers(sheet: Sheet) -> None:
    if "capacity" not in sheet:
        raise sheet.error(
            "the fleet needs a column capacity. Rename the one that holds it, or see --column. "
            f"A minimal file:\n{MINIMAL_FLEET}"
        )
    for key in ("range_km", "speed_kmh", "max_hours", "kwh_per_km", "co2_g_per_km"):
        if key in sheet and not (heading := sheet.known[key]).unit:
            sheet.notice(
                f"{quoted(heading.text)} names no unit; a bare number is {sheet.unit(key)}"
            )


def _number(sheet: Sheet, number: Number) -> Floats:
    values = sheet.amounts(number.key, endless=number.endless)
    for bad, cause in (
        (
            number.whole & (values != np.floor(values)) & np.isfinite(values),
            "is not a whole number",
        ),
        (values < number.least, f"is under {number.least:g}"),
    ):
        for index in np.flatnonzero(bad).tolist():
            sheet.fault(index, number.key, cause)
        values[bad] = nan
    return values


def _electric(sheet: Sheet) -> Floats:
    def is_electric(cell: str) -> bool:
        if not (means(cell, "electric") or means(cell, "combustion")):
            raise CellError("is unknown. Write electric, ev or bev; or diesel, petrol or ice.")
        return means(cell, "electric")

    if "fuel" in sheet and (sheet.is_firm("fuel") or "electric" not in sheet):
        return sheet.values("fuel", is_electric, None if sheet.is_firm("fuel") else 0.0)
    sheet.known.pop("fuel", None)
    if "electric" not in sheet:
        sheet.notice("there is no column fuel, so no vehicle counts as electric")
    return sheet.values("electric", yes_or_no, 0.0)


def _rates(sheet: Sheet) -> Floats:
    rates = sheet.amounts("cost_per_km")
    if not np.isnan(rates).all() and (empty := sheet.empty("cost_per_km")):
        if not sheet.is_firm("cost_per_km"):
            sheet.give_up("cost_per_km", f"row {sheet.rows[empty[0]]} has no cost")
            return rates * nan
        for index in empty:
            sheet.fault(index, "cost_per_km", "is missing. Give it on every row or on none.")
    return rates


def _speeds(sheet: Sheet) -> Floats:
    speeds = sheet.amounts("speed_kmh", DEFAULT_SPEED_KMH)
    for index in np.flatnonzero(speeds < 1e-3).tolist():
        sheet.fault(index, "speed_kmh", "is too slow to arrive anywhere")
        speeds[index] = DEFAULT_SPEED_KMH
    return speeds / 60


def _reach(sheet: Sheet, electric: Floats, has_matrix: bool) -> dict[str, Floats]:
    """Range, battery, use and charging."""
    ranges = sheet.amounts("range_km", endless=True)
    battery, charge = sheet.amounts("battery_kwh"), sheet.amounts("charge_kw")
    use, use_full = sheet.amounts("kwh_per_km"), sheet.amounts("kwh_per_km_full")
    no_range, no_battery, no_use = (
        set(sheet.empty(key)) for key in ("range_km", "battery_kwh", "kwh_per_km")
    )
    firm = sheet.is_firm("fuel", "electric", "battery_kwh")

    def lacks(row: int, cause: str, instead: str) -> None:
        if firm:
            sheet.faults.add(row, cause)
        else:
            sheet.may_be_lost(f"row {row}: {cause}. {instead}")

    for index, row in enumerate(sheet.rows):
        if electric[index] == 0:
            for key, values in (("battery_kwh", battery), ("charge_kw", charge)):
                if values[index] > 0:
                    cause = "is given for a vehicle that is not electric"
                    sheet.fault(index, key, cause, firm and sheet.is_firm(key))
            battery[index] = use[index] = use_full[index] = charge[index] = nan
        elif electric[index] == 1:
            if index in no_range and index in no_battery:
                lacks(row, "an EV needs range_km, range_miles or battery_kwh", "It has no limit.")
            elif index not in no_battery and index in no_use and not has_matrix:
                lacks(row, "a battery needs kwh_per_km, or --energy-matrix", "It is not used.")
                battery[index] = nan
            elif use_full[index] < use[index]:
                both = firm and sheet.is_firm("kwh_per_km", "kwh_per_km_full")
                sheet.fault(index, "kwh_per_km_full", "is less than the use when empty", both)
                use_full[index] = nan
        if ranges[index] == 0:
            sheet.notice(f"row {row} has a range of 0 and cannot leave; empty means unlimited")
    return {
        "range": ranges, "battery": battery, "use_empty": use, "use_full": use_full,
        "charge_kw": charge,
    }  # fmt: skip


def _depots(sheet: Sheet, depots: dict[str, int]) -> list[int | None]:
    names = list(depots)
    known = IdIndex(names)

    def node(cell: str) -> int | None:
        if (found := known.find(cell)) is None:
            raise CellError(f"is unknown. The depots of the stops are {listed(names)}.")
        return depots[names[found]]

    nodes = sheet.parsed("depot", node, None)
    if len(names) > 1 and (empty := sheet.empty("depot")):
        rows = listed(sheet.rows[index] for index in empty)
        sheet.notice(f"vehicles with no depot start from {names[0]} (row {rows})")
    return nodes


def _ends(sheet: Sheet, places: dict[str, int]) -> list[int | str | None]:
    names = list(places)
    known = IdIndex(names)

    def end(cell: str) -> int | str | None:
        if (found := known.find(cell)) is not None:
            return places[names[found]]
        if means(cell, "last_stop"):
            return LAST_STOP
        if not means(cell, "depot"):
            raise CellError(f"is no depot or parking row. Write {listed(names)} or {LAST_STOP}.")
        return None

    return sheet.parsed("end_at", end, None)


def _profiles(sheet: Sheet, options: ReadOptions) -> list[str]:
    given = [*options.profile_matrices, *options.profile_time_matrices]
    spelt = {name.casefold(): name for name in given}

    def profile(cell: str) -> str:
        usual = (name for name in SIZES if means(cell, name))
        return cell if cell in given else spelt.get(cell.casefold()) or next(usual, str(cell))

    return sheet.parsed("profile", profile, DEFAULT_PROFILE)
