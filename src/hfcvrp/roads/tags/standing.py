"""Where a vehicle can stand while its driver delivers."""

from math import inf

from hfcvrp.roads.tags.passage import Passage, Tags, Vehicle, allowed, is_ferry

_NEVER = {"", "motorway", "steps", "construction", "proposed", "elevator", "corridor", "platform"}


def handicap(tags: Tags, vehicle: Vehicle) -> float:
    """How many metres nearer than a plain street the way must be, to be chosen; `inf`: never.

    The vehicle's size has no say, so that a stop behind a low arch is known to be on a road.
    """
    highway = tags.get("highway", "")
    passage = min(allowed(tags, vehicle, direction) for direction in ("forward", "backward"))
    if (
        passage == Passage.CLOSED
        or highway in _NEVER
        or highway.endswith("_link")
        or is_ferry(tags)
        or tags.get("motorroad") == "yes"
        or (vehicle.motor and tags.get("area") == "yes")
        or _under_ground(tags)
    ):
        return inf
    above = tags.get("bridge", "no") != "no"
    fast = highway == "trunk" or tags.get("junction") == "roundabout"
    rough = vehicle.motor and highway == "track"
    return (
        50.0 * (above or fast) + 30.0 * (rough or passage == Passage.TIMED) + 10.0 * bool(passage)
    )


def off_the_ground(tags: Tags) -> bool:
    """Whether it runs on a bridge or under cover, where the ground's height is not its own."""
    return tags.get("bridge", "no") != "no" or _under_ground(tags)


def _under_ground(tags: Tags) -> bool:
    roofed = tags.get("covered", "no") != "no" or tags.get("service") == "parking_aisle"
    return (
        tags.get("tunnel", "no") not in ("no", "culvert")
        or tags.get("location") == "underground"
        or tags.get("indoor", "no") != "no"
        or (roofed and tags.get("layer", "").startswith("-"))
    )
