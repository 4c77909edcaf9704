"""Whether a vehicle may use a way or pass a node. Speeds, one-way streets and turns are OSRM's."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

from hfcvrp.model.profiles import SIZES, Size, plain_profile
from hfcvrp.roads.tags.conditions import When, clauses
from hfcvrp.roads.tags.measures import NARROW_METRES, limit

Tags = Mapping[str, str]

HEAVY_KG = 3500  # above it a vehicle is `hgv`, and no longer `goods`
# The keys that decide anything in this package.
RELEVANT = re.compile(
    r"(access|vehicle|motor_vehicle|motorcar|goods|hgv|bicycle|cargo_bike|oneway"
    r"|max(height|width|length|weight|weightrating))(:(?!lanes|note|source).*)?"
    r"|highway|route|ferry|foot|railway|barrier|locked|amenity|opening|width|est_width|narrow"
    r"|tunnel|bridge|covered|indoor|layer|location|area|motorroad|junction|service"
    r"|natural|waterway|landuse"
)
_ROADS = re.compile(
    r"(motorway|trunk|primary|secondary|tertiary)(_link)?"
    r"|unclassified|residential|living_street|service|winter_road|ice_road"
)
# Open to motors only where a tag says so. vehicle.lua gives each a speed.
_PATHS = {"track", "road", "pedestrian", "footway", "cycleway", "path", "bridleway", "busway"}
_LOCAL = {"private", "delivery", "destination", "customers", "permit", "residents", "unknown"}
_WELCOME = {"yes", "permissive", "designated"}
_REFUSED = re.compile(
    r"no|agricultural|forestry|emergency(_vehicle)?|psv|(share_)?taxi|(mini)?bus|foot"
    r"|restricted|military|official|use_sidepath"
)
_LIMIT_KEYS = {
    "height": ("maxheight", "maxheight:physical"),
    "width": ("maxwidth", "maxwidth:physical", "width", "est_width", "opening"),
    "length": ("maxlength",),
    "weight": ("maxweight", "maxweightrating"),
}
_STILES = {"stile", "kissing_gate", "turnstile", "full-height_turnstile", "horse_stile"}
_POSTS = {"bollard", "block", "cycle_barrier", "motorcycle_barrier", "bus_trap", *_STILES}
_OTHER_GATES = {"swing_gate", "sliding_gate", "hampshire_gate", "bump_gate", "sliding_beam"}


class Passage(IntEnum):
    """From the freest. vehicle.lua reads the numbers."""

    OPEN = 0
    LOCAL = 1  # to a stop there, and no short cut
    TIMED = 2  # closed at some hours
    CLOSED = 3


@dataclass(frozen=True)
class Vehicle:
    """What decides the roads of a vehicle type."""

    profile: str
    size: Size

    @property
    def motor(self) -> bool:
        return plain_profile(self.profile) == "car"

    @cached_property
    def modes(self) -> tuple[str, ...]:
        """The access keys that speak of it, the most specific first."""
        if not self.motor:
            return ("cargo_bike",) * (self.profile == "cargo bike") + ("bicycle", "vehicle")
        goods = ("goods",) if self.profile == "van" else ()
        heavy = ("hgv", "goods") if self.size.weight > HEAVY_KG else ()
        return (*(heavy or goods), "motorcar", "motor_vehicle", "vehicle")


def is_ferry(tags: Tags) -> bool:
    """Or a train that carries cars."""
    return tags.get("route") in ("ferry", "shuttle_train")


def is_path(tags: Tags) -> bool:
    """Anything that a driver could walk on, a pier included."""
    return "highway" in tags or tags.get("man_made") == "pier"


def along(tags: Tags, vehicle: Vehicle, direction: str) -> Passage:
    """On a way, `forward` or `backward`."""
    return max(
        allowed(tags, vehicle, direction),
        _one_way_at_times(tags, vehicle, direction),
        *(passage for passage, _, _ in limits(tags, vehicle, direction)),
    )


def allowed(tags: Tags, vehicle: Vehicle, direction: str) -> Passage:
    """By a way's kind and access tags, whatever its limits."""
    highway, keys = tags.get("highway", ""), [*vehicle.modes, "access"]
    usual: Passage | None = Passage.OPEN
    if not vehicle.motor:
        by_train = not highway and tags.get("railway", "platform") != "platform"
        if by_train or (highway == "steps" and vehicle.profile == "cargo bike"):
            return Passage.CLOSED
    elif is_ferry(tags):
        for_people = "foot" in tags or "bicycle" in tags or tags.get("ferry") in _PATHS
        usual = None if for_people else usual
    elif highway in _PATHS:
        usual = None
        # Elsewhere `access=yes` or `private` is said of those whom the path is for.
        if highway not in ("track", "road") and tags.get("access") not in (
            "delivery",
            "destination",
        ):
            keys.pop()
    elif not _ROADS.fullmatch(highway):
        return Passage.CLOSED
    return _access(tags, vehicle, _with_direction(keys, direction), usual)


def through(tags: Tags, vehicle: Vehicle) -> Passage | None:
    """At a node. None leaves it to OSRM, which knows the usual barriers."""
    barrier, keys = tags.get("barrier"), [*vehicle.modes, "access"]
    if _beside_the_road(tags):
        return None
    if vehicle.profile == "cargo bike" and barrier in _STILES and "cargo_bike" not in tags:
        return Passage.CLOSED
    only_on_foot = barrier in _POSTS and not any(key.startswith(vehicle.modes) for key in tags)
    if vehicle.motor and only_on_foot and tags.get("access") in _WELCOME:
        return Passage.CLOSED
    stated = any(key in tags or f"{key}:conditional" in tags for key in keys)
    passage = _access(tags, vehicle, keys, Passage.OPEN)
    if tags.get("locked") == "yes" or (vehicle.motor and barrier in _OTHER_GATES and not stated):
        passage = max(passage, Passage.LOCAL)
    passage = max([passage, *(each for each, _, _ in limits_at(tags, vehicle))])
    return passage if stated or passage else None


def limits_at(tags: Tags, vehicle: Vehicle) -> Iterator[tuple[Passage, str, float]]:
    """As `limits`, at a node. Only a barrier's own `width` is one."""
    if "barrier" not in tags:
        tags = (
            {} if _beside_the_road(tags) else {k: v for k, v in tags.items() if k.startswith("max")}
        )
    return limits(tags, vehicle, "forward")


def _beside_the_road(tags: Tags) -> bool:
    """The tags of a crossing, or of a car park's entrance, are not about the street they are on."""
    return "barrier" not in tags and (tags.get("highway") == "crossing" or "amenity" in tags)


def limits(tags: Tags, vehicle: Vehicle, direction: str) -> Iterator[tuple[Passage, str, float]]:
    """Each limit that the vehicle exceeds: what that means for it, the measure and the limit."""
    if tags.get("narrow") == "yes" and vehicle.size.width > NARROW_METRES:
        yield Passage.CLOSED, "width", NARROW_METRES
    if tags.get("maxheight") == "below_default" and vehicle.size.height > SIZES["car"].height:
        yield Passage.LOCAL, "height", 0.0  # low, and nobody knows how low
    for measure, names in _LIMIT_KEYS.items():
        for name in names:
            if any(key.startswith(name) for key in tags):
                yield from _limit(tags, vehicle, direction, measure, name)


def _limit(
    tags: Tags, vehicle: Vehicle, direction: str, measure: str, name: str
) -> Iterator[tuple[Passage, str, float]]:
    exceeded = []

    def judge(value: str) -> Passage:
        if getattr(vehicle.size, measure) <= (most := limit(value, measure)):
            return Passage.OPEN
        exceeded.append(most)
        return Passage.CLOSED

    keys = _with_direction([*(f"{name}:{mode}" for mode in vehicle.modes), name], direction)
    values = list(_values(tags, vehicle, keys))
    for errand in ("delivery", "destination"):
        if f"{name}:{errand}" in tags:
            values.insert(0, (tags[f"{name}:{errand}"], When.DELIVERING))
    if passage := _overall(values, judge, Passage.OPEN):
        yield passage, measure, min(exceeded)


def _access(tags: Tags, vehicle: Vehicle, keys: Sequence[str], usual: Passage | None) -> Passage:
    """`usual` holds where no tag does. None is closed, also to a value that we do not know."""
    otherwise = Passage.CLOSED if usual is None else usual

    def judge(value: str) -> Passage:
        words = {word.strip() for word in value.split(";")}
        if words & _WELCOME:
            return Passage.OPEN
        if words & _LOCAL:
            return Passage.LOCAL
        return Passage.CLOSED if any(map(_REFUSED.fullmatch, words)) else otherwise

    values = list(_values(tags, vehicle, keys))
    # "Open from 8 to 20" says that it is closed at other times, though no other tag does.
    only_then = values and all(value in _WELCOME and when for value, when in values)
    return _overall(values, judge, Passage.CLOSED if only_then else otherwise)


def _one_way_at_times(tags: Tags, vehicle: Vehicle, direction: str) -> Passage:
    against = "yes" if direction == "backward" else "-1"
    keys = [*(f"oneway:{mode}" for mode in vehicle.modes), "oneway"]
    closing = [when for value, when in _values(tags, vehicle, keys) if value == against]
    return Passage.TIMED if any(When.AT_TIMES in when for when in closing) else Passage.OPEN


def _with_direction(keys: Sequence[str], direction: str) -> list[str]:
    return [each for key in keys for each in (f"{key}:{direction}", key)]


def _values(tags: Tags, vehicle: Vehicle, keys: Sequence[str]) -> Iterator[tuple[str, When]]:
    """Those that may apply, up to the first that always does."""
    for key in keys:
        if conditional := tags.get(f"{key}:conditional"):
            for value, when in clauses(conditional, vehicle.size, vehicle.modes):
                yield value, when
                if not when:
                    return
        if key in tags:
            yield tags[key], When.ALWAYS
            return


def _overall(
    values: Sequence[tuple[str, When]], judge: Callable[[str], Passage], otherwise: Passage
) -> Passage:
    def over_the_day(delivering: bool) -> set[Passage]:
        found = set()
        for value, when in values:
            if delivering or When.DELIVERING not in when:
                found.add(judge(value))
                if When.AT_TIMES not in when:
                    return found
        return found | {otherwise}

    to_a_stop = over_the_day(delivering=True)
    if Passage.CLOSED in to_a_stop:
        return Passage.CLOSED if len(to_a_stop) == 1 else Passage.TIMED
    return min(max(to_a_stop | over_the_day(delivering=False)), Passage.LOCAL)
