"""The columns of a fleet table."""

from dataclasses import dataclass

from hfcvrp.formats.tables.headers import Column, Headers, is_numeric
from hfcvrp.formats.tables.vocabulary import is_flag, means
from hfcvrp.formats.tables.window_cells import is_window
from hfcvrp.formats.text import units
from hfcvrp.formats.text.time_of_day import resembles_time
from hfcvrp.model.profiles import SIZES


@dataclass(frozen=True, eq=False)
class Number(Column):
    """A number that goes to `VehicleType` as it is. An empty cell leaves the default."""

    field: str = ""  # default: the key
    whole: bool = False
    least: float = 0
    endless: bool = False  # whether it may be `unlimited`, which must then be the default


NUMBERS = (
    Number("count", {"vehicles": 1, "vans": 1}, whole=True),
    Number("fixed_cost", units.MONEY),
    Number("co2_g_per_km", units.GRAMS_PER_KM, "gperkm"),
    Number("max_hours", units.DURATION, "hours", field="max_duration", endless=True),
    Number("max_stops", whole=True, endless=True),
    Number("max_trips", whole=True, least=1),
    Number("reload_min", units.DURATION, "min"),
    Number("cost_per_hour", units.MONEY_PER_HOUR, "perhour"),
    Number("price", units.PRICE),
    Number("resale", units.PRICE),
    Number("cost_per_year", units.MONEY_PER_YEAR, "peryear"),
)


def _is_fuel(cell: str, firm: bool | None = None) -> bool:
    return means(cell, "electric", firm) or means(cell, "combustion", firm)


def _is_name(cell: str) -> bool:
    """`Nombre` heads names in Spanish and counts in French."""
    return not cell.isdecimal()


def _is_length(cell: str) -> bool:
    return (
        is_numeric(cell)
        and not is_window(cell)
        and (":" not in cell or cell.startswith(("0:", "00:")))
    )


def _is_profile(cell: str) -> bool:
    return any(means(cell, profile) for profile in SIZES)


HEADERS = Headers("fleet", (
    Column("name", fits=_is_name, fits_firmly=bool),
    NUMBERS[0],
    Column("fuel", fits=_is_fuel, fits_firmly=lambda cell: _is_fuel(cell, firm=True)),
    Column("capacity", units.LOAD),
    Column("range_km", units.DISTANCE, "km"),
    Column("electric", fits=is_flag),
    Column("cost_per_km", units.MONEY_PER_KM, "perkm"),
    *NUMBERS[1:],
    Column("zone_exempt"),
    Column("depot"),
    Column("shift_start", units.CLOCK, fits=resembles_time, fits_firmly=is_numeric),
    Column("shift_end", units.CLOCK, fits=resembles_time, fits_firmly=is_numeric),
    Column("shift", fits=is_window),
    Column("speed_kmh", units.SPEED, "kmh"),
    Column("battery_kwh", units.ENERGY, "kwh"),
    Column("kwh_per_km", units.ENERGY_PER_KM, "kwhperkm"),
    Column("kwh_per_km_full", units.ENERGY_PER_KM, "kwhperkm"),
    Column("charge_kw", units.POWER, "kw"),
    Column("break_min", units.DURATION, "min", fits=_is_length),
    Column("break_open", units.CLOCK),
    Column("break_close", units.CLOCK),
    Column("break_window", fits=is_window),
    Column("end_at"),
    Column("skills"),
    Column("profile", fits=_is_profile),
    Column("height_m", units.SIZE, "m", late=True),
    Column("width_m", units.SIZE, "m", late=True),
    Column("length_m", units.SIZE, "m", late=True),
    Column("gross_kg", units.MASS, "kg", late=True),
    Column("driver", rule=False, late=True),
    Column("mass_kg", units.MASS, "kg", late=True),
    Column("kwh_per_km_fast", units.ENERGY_PER_KM, "kwhperkm", late=True),
    *(Column(key, units.POWER, "kw", late=True) for key in ("aux_kw", "heater_kw")),
    Column("fast_charge_kw", units.POWER, "kw", late=True),
    *(Column(key, units.PERCENT, "%", late=True) for key in ("regen", "start_charge", "charge_to")),
    Column("speed_factor", units.FACTOR, late=True, any_filler=True),
    *(
        Column(key, units.DURATION, "hours", late=True, any_filler=True)
        for key in ("break_after_hours", "break_after_driving_hours", "overtime_after_hours")
    ),
    Column("overtime_per_hour", units.MONEY_PER_HOUR, "perhour", late=True, any_filler=True),
))  # fmt: skip
