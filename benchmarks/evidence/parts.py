"""The optional parts of the search: how each is switched off, and where it can act."""

from math import inf
from typing import NamedTuple


class Part(NamedTuple):
    off: dict[str, float]  # fields of `Parameters`
    kinds: str  # of day, with spaces between


_ONE_TRIP = "small plain long types windows one-way breaks"
_ANY = f"{_ONE_TRIP} trips"
_NO_CROSSING = {"crossing": 0, "crossing_small": 0}
_PACKED = "tight huge-parcels exact-fit"

PARTS = {
    "end-strings": Part({"end_strings": 0, "end_strings_long": 0, "end_strings_small": 0}, _ANY),
    "split-strings": Part({"split_strings": 0}, _ANY),
    # Where no vehicle reloads, the shares of the two moves of trips go to crossing too.
    "crossing": Part(_NO_CROSSING | {"trip_exchange": 0, "reload_shift": 0}, _ONE_TRIP),
    "crossing-with-trips": Part(_NO_CROSSING, "trips everything"),
    "reversal": Part({"reversal": 0}, _ANY),
    "route-split": Part({"route_split": 0}, "long mixed types windows paid-hours trips"),
    "vehicle-change": Part({"vehicle_change": 0}, "mixed types depots returns trips everything"),
    "trip-exchange": Part({"trip_exchange": 0}, "trips everything"),
    "reload-shift": Part({"reload_shift": 0}, "trips everything"),
    "blinking": Part({"blinking": 0}, _ANY),
    "founding": Part({"founding": 0}, "plain mixed types windows couriers paid-hours trips"),
    "checking-by-walk": Part({"trusting": 1}, "returns trips breaks paid-hours roads everything"),
    "generous": Part({"generous": 0}, "couriers everything"),
    "near-routes": Part(
        {"near_long": 0, "near_timed": 0, "near_pickups": 0}, "long windows depots returns breaks"
    ),
    "spacing-heat": Part({"spacing_heat": 0}, _ANY),
    "soft-limits": Part({"soft_until": 0}, "mixed tight returns breaks"),
    "gathering": Part({"gathering": 0}, "types returns trips breaks paid-hours everything"),
    "second-anneal": Part({"twice_from": inf}, "interrupted mixed types"),
    "quench": Part({"quench_seconds": 0}, "interrupted"),
    "population": Part({"evolve_from": inf}, "small"),
    "chains": Part({"reorder_from": inf}, "long tour one-way"),
    "urge": Part(
        {"urge_until": 0, "last_urge_until": 0}, f"{_PACKED} short-of-capacity short-of-time"
    ),
    "overload": Part({"overload_until": 0}, _PACKED),
    "pack": Part({"pack_until": 0}, f"{_PACKED} short-of-capacity"),
    "fit": Part({"fit_until": 0}, f"{_PACKED} short-of-capacity"),
    "trade": Part({"trade_until": 0}, "short-of-time"),
    "bridges": Part({"bridging": 0}, "lanes sparse"),
    "loop-cover": Part({"loop_cover_degree": 0}, "sparse"),
}
