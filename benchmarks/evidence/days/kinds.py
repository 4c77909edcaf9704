"""Every kind of generated day, by name."""

from collections.abc import Callable
from typing import NamedTuple
from zlib import crc32

from evidence.days import classic, filling, shipping, whole
from evidence.days.day import Day, Source
from evidence.days.draws import Draws
from hfcvrp.studies.generator.benchmark import seeded


class Kind(NamedTuple):
    make: Callable[[Draws], Day]
    seconds: float = 0.5
    needs_clock: bool = False


CLASSIC = {
    "small": Kind(classic.small, 2),  # long enough for the population
    "plain": Kind(classic.plain),
    "long": Kind(classic.long_routes),
    "tour": Kind(classic.tour),
    "mixed": Kind(classic.mixed),
    "types": Kind(classic.types),
    "windows": Kind(classic.windows),
    "depots": Kind(classic.depots),
    "couriers": Kind(classic.couriers),
    "one-way": Kind(classic.one_way),
}
WHOLE = {
    "returns": Kind(whole.returns, 1),
    "trips": Kind(whole.trips, 1),
    "breaks": Kind(whole.breaks, 1),
    "paid-hours": Kind(whole.paid_hours, 1),
    "roads": Kind(whole.roads, 1),
    "hours": Kind(whole.hours, 1),
    "everything": Kind(whole.everything, 1),
}
SHIPPING = {"shipments": Kind(shipping.shipments, 2), "pairs": Kind(shipping.pairs, 2)}
FILLING = {
    "tight": Kind(filling.tight),
    "short-of-capacity": Kind(filling.short_of_capacity),
    "short-of-time": Kind(filling.short_of_time),
    "short-of-hours": Kind(filling.short_of_hours, 1),
    "nearly-enough": Kind(filling.nearly_enough, 2),
    "huge-parcels": Kind(filling.huge_parcels),
    "exact-fit": Kind(filling.exact_fit),
    "lanes": Kind(filling.lanes),
    "sparse": Kind(filling.sparse),
}
# Long enough for two anneals, and too short for the population.
KINDS = CLASSIC | WHOLE | SHIPPING | FILLING | {"interrupted": Kind(classic.interrupted, 1.2, True)}
GROUPS = {
    "classic": CLASSIC,
    "whole": WHOLE,
    "shipping": SHIPPING,
    "filling": FILLING,
    "all": KINDS,
}


def generated(name: str, seed: int = 1, held_out: bool = False) -> Source:
    """Held-out days have seeds of their own, and two in three an unseen shape and size."""
    kind = KINDS[name]

    def day(number: int) -> Day:
        rng = seeded(seed, crc32(name.encode()), held_out, number)
        return kind.make(Draws(rng, unseen=held_out and number % 3 > 0))

    return Source(name, day, kind.seconds, kind.needs_clock)
