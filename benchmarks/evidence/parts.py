"""The optional parts of the search: how each is switched off, and where it can act."""

from math import inf
from typing import NamedTuple


class Part(NamedTuple):
    off: dict[str, float]  # fields of `Parameters`
    kinds: str  # of day, with spaces between


_ANY = "small plain long types windows one-way breaks trips"
_PACKED = "tight huge-parcels exact-fit"

PARTS = {
    "end-strings": Part({"end_strings": 0, "end_strings_long": 0, "end_strings_small": 0}, _ANY),
    "crossing": Part({"crossing": 0, "crossing_small": 0}, _ANY),
    "reversal": Part({"reversal": 0}, _ANY),
    "vehicle-change": Part({"vehicle_change": 0}, "mixed types depots returns trips everything"),
    "trip-exchange": Part({"trip_exchange": 0}, "trips everything"),
    "reload-shift": Part({"reload_shift": 0}, "trips everything"),
    "spacing-heat": Part({"spacing_heat": 0}, "trips everything"),
    "founding": Part({"founding": 0}, "plain mixed types windows couriers paid-hours trips"),
    "generous": Part({"generous": 0}, "couriers everything"),
    "near-routes": Part(
        {"near_long": 0, "near_timed": 0, "near_pickups": 0}, "long windows depots returns breaks"
    ),
    "gathering": Part({"gathering": 0}, "types returns trips breaks paid-hours everything"),
    "contest": Part({"contest_until": 0}, "mixed types returns trips breaks paid-hours roads"),
    "strict-fleet": Part({"strict_fleet_shipments": False}, "shipments"),
    "runs": Part({"run": 1}, "one-way roads"),
    "second-anneal": Part({"twice_from": inf}, "interrupted mixed types"),
    "quench": Part({"quench_seconds": 0}, "interrupted"),
    "population": Part({"evolve_from": inf}, "small"),
    "regions": Part({"regions_from": inf}, "plain"),
    "overloading": Part({"overloading_children": 0}, "small"),
    "recalling": Part({"recalling": 0}, "short-of-time short-of-capacity tight"),
    "far-looking": Part({"far_looking": 0}, "long windows depots returns breaks"),
    "chains": Part({"reorder_from": inf}, "long tour one-way"),
    "pack": Part({"pack_until": 0}, f"{_PACKED} short-of-capacity"),
    "fit": Part({"fit_parcels": 0}, f"{_PACKED} short-of-capacity"),
    "forcing": Part({"forcing": 0}, "short-of-time short-of-capacity"),
    "trusting": Part({"doubting": 1}, "short-of-hours"),
    "trade": Part({"trade_until": 0}, "short-of-time"),
    "ejecting": Part({"eject_left": 0}, "nearly-enough"),
    "bridges": Part({"bridging": 0}, "lanes sparse"),
    "loop-cover": Part({"loop_cover_degree": 0}, "sparse"),
}
