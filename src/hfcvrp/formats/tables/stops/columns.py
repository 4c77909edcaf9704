"""The columns of a stops table."""

import re
from collections.abc import Iterable
from dataclasses import replace

from hfcvrp.formats.tables import dates
from hfcvrp.formats.tables.headers import Column, Headers
from hfcvrp.formats.tables.stops.places.position_cells import is_position
from hfcvrp.formats.tables.vocabulary import is_flag, means
from hfcvrp.formats.tables.window_cells import is_plain_window, is_window
from hfcvrp.formats.text import units
from hfcvrp.formats.text.time_of_day import dates_in, resembles_time

PLACE_KEYS = (
    *("lat", "lon", "x", "y", "position", "lon_lat"),
    *("address", "street", "number", "postcode", "city"),
)


def is_lettered(cells: Iterable[str]) -> bool:
    """P is a pickup beside D for delivery and T for task, and a private customer beside B."""
    return {cell.upper() for cell in set(cells) if len(cell) == 1 and cell.isalpha()} <= set("PDT")


def is_moment(cell: str) -> bool:
    """Whether it is a date, a clock time, or both."""
    numeric = re.match(r"\d{1,4}[-./:]\d\d?(?:[-./: ]|$)|\d{10}(?:\d{3})?$", cell)
    serial = re.fullmatch(r"[45]\d{4}(?:[.,]\d+)?", cell)  # a date cell that lost its format
    spelt = dates_in(cell) or dates.readings(cell) or dates.day_and_month(cell)
    return bool(numeric or serial or spelt)


def _is_depot(cell: str) -> bool:
    return means(cell, "depot", firm=True)


def _is_kind(cell: str) -> bool:
    return len(cell) > 2 and any(means(cell, kind) for kind in ("depot", "pickup", "parking"))


def _is_status(cell: str) -> bool:
    return means(cell, "cancelled") or means(cell, "not_due")


def _is_flag_or_moment(cell: str) -> bool:
    return is_flag(cell) or is_moment(cell) or means(cell, "cancelled")


def _is_worded_flag(cell: str) -> bool:
    """Under `pickup`, 1 is an amount."""
    return is_flag(cell) and not cell[0].isdecimal()


def _is_angle(cell: str) -> bool:
    """`Breite` and `Länge` also head a parcel's width and length."""
    return bool(re.fullmatch(r"-?\d{1,3}(?:[.,]\d{3,})+", cell))


def _is_day(cell: str) -> bool:
    return bool(re.search(r"\d[./-]\d", cell))


_OF_A_ROW = (
    Column("id", fits=bool),
    Column("type", fits=_is_kind, fits_firmly=_is_depot),
    Column("lat", units.DEGREES, fits=_is_angle),
    Column("lon", units.DEGREES, fits=_is_angle),
    Column("demand", units.LOAD),
    Column("x", units.DISTANCE),
    Column("y", units.DISTANCE),
    Column("position", fits=is_position, shares=True),
    Column("lon_lat"),
    Column("open", units.CLOCK, fits=resembles_time, numbered=True),
    Column("close", units.CLOCK, fits=resembles_time, numbered=True),
    Column("window", fits=is_window, fits_firmly=is_plain_window, numbered=True),
    Column("service_min", units.DURATION, "min"),
    Column("vehicles"),
    Column("is_pickup", fits=_is_worded_flag),
    Column("pickup", units.LOAD),
    Column("priority", fits=is_flag),
    Column("priority_rank"),
    Column("outsource_cost", units.PRICE),
    Column("release", units.CLOCK),
    Column("skills"),
    Column("is_depot", fits=is_flag),
    Column("is_cancelled", fits=_is_flag_or_moment),
    Column("is_shipped", fits=is_flag),
    Column("status", fits=_is_status, rule=False),
    Column("date", fits=_is_day, rule=False),
    Column("label", rule=False),
    Column("address", rule=False),
    Column("street", rule=False),
    Column("number", rule=False, shares=True),
    Column("postcode", rule=False),
    Column("city", rule=False),
    Column("order", rule=False, late=True),
    Column("item", rule=False, late=True),
    Column("elevation", units.HEIGHT, late=True),
    Column("charge_kw", units.POWER, "kw", late=True),
    Column("price_per_kwh", units.MONEY_PER_KWH, "perkwh", late=True),
    Column("setup_min", units.DURATION, "min", late=True, any_filler=True),
    Column("late_cost", units.MONEY_PER_MINUTE, "permin", late=True, any_filler=True),
    Column("max_late_min", units.DURATION, "min", late=True, any_filler=True),
    Column("shipment", late=True),
)  # fmt: skip

# What a row may say of its pickup too: `lat` -> the column `pickup_lat`.
OF_PICKUP = {
    column.key: replace(column, key=f"pickup_{column.key}", late=True, numbered=False)
    for column in _OF_A_ROW
    if column.key in (*PLACE_KEYS, "open", "close", "window", "service_min")
    if column.key != "lon_lat"
}
PICKUP_PLACE_KEYS = tuple(column.key for key, column in OF_PICKUP.items() if key in PLACE_KEYS)
PICKUP_TIME_KEYS = tuple(column.key for key, column in OF_PICKUP.items() if key not in PLACE_KEYS)

HEADERS = Headers("stops", (*_OF_A_ROW, *OF_PICKUP.values()))
