"""The keys that we add to a vehicle. They are the fleet table's, in its units."""

from typing import Any

from hfcvrp.formats.vroom.document import Entry
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback

_FLAGS = ("electric", "zone_exempt")
# Each key's field of `VehicleType`, and the most that it may be.
_NUMBERS = {
    "range_km": ("range", 1e9),
    "battery_kwh": ("battery", 1e9),
    "kwh_per_km": ("use_empty", 100),
    "kwh_per_km_full": ("use_full", 100),
    "kwh_per_km_fast": ("use_fast", 100),
    "aux_kw": ("aux_kw", 50),
    "heater_kw": ("heater_kw", 50),
    "start_charge": ("start_charge", 100),
    "co2_g_per_km": ("co2_g_per_km", 1e6),
}
_NEED_A_BATTERY = ("kwh_per_km", "kwh_per_km_full", "kwh_per_km_fast", "aux_kw", "heater_kw")
# What a request would need for each of these to act.
_IDLE = {
    "charge_kw": "second trips",
    "fast_charge_kw": "chargers",
    "charge_to": "chargers",
    "mass_kg": "heights",
    "regen": "heights",
}


def read_energy(vehicle: Entry, dimensions: int, feedback: Feedback) -> dict[str, Any]:
    """As fields of `VehicleType`."""

    def idle(key: str, cause: str) -> None:
        feedback.may_be_lost(f"{vehicle.at(key)} has no effect, since {cause}")

    given = {key: vehicle.number(key, _NUMBERS[key][1]) for key in _NUMBERS if key in vehicle}
    for key, lacking in _IDLE.items():
        if key in vehicle and vehicle.number(key):
            idle(key, f"a request has no {lacking}")
    if "battery_kwh" not in given:
        for key in _NEED_A_BATTERY:
            if given.pop(key, None):
                idle(key, "the vehicle has no battery_kwh")
        if "range_km" not in given and given.pop("start_charge", 100) < 100:
            idle("start_charge", "the vehicle has neither battery_kwh nor range_km")
    elif not given.get("kwh_per_km"):
        raise InputError(f"{vehicle.at('battery_kwh')} needs kwh_per_km beside it")
    elif "electric" in vehicle and not vehicle.flag("electric"):
        raise InputError(f"{vehicle.at('battery_kwh')} is given, and electric is false")
    for key in ("kwh_per_km_full", "kwh_per_km_fast"):
        if key in given and given[key] < given["kwh_per_km"]:
            raise InputError(f"{vehicle.at(key)} is less than kwh_per_km")
    if not dimensions and given.pop("kwh_per_km_full", 0.0) > 0:
        idle("kwh_per_km_full", "the vehicle has no capacity")
    if 0 < given.get("start_charge", 0) <= 1:
        feedback.notice(f"{vehicle.at('start_charge')} is a percentage, so it is nearly empty")

    fields: dict[str, Any] = {_NUMBERS[key][0]: value for key, value in given.items()}
    if "battery_kwh" in given or "range_km" in given:
        fields["electric"] = True
    return fields | {key: vehicle.flag(key) for key in _FLAGS if key in vehicle}
