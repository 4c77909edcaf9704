"""A route as a JSON result or a route sheet has it, before its names are looked up."""

from typing import NamedTuple

from hfcvrp.formats.plans.finding import Named


class Stated(NamedTuple):
    """What the file says of a route's day. The times themselves are worked out anew."""

    times: bool = False
    rest: bool = False  # a break
    steps: bool = False


class WrittenRoute(NamedTuple):
    vehicle: str
    trips: list[list[Named]]
    stated: Stated
