"""Whether a house lies in the town and postcode that an address gives."""

from typing import NamedTuple

from hfcvrp.roads.addresses.houses import REACH_KM, House, Settlement, metres
from hfcvrp.roads.addresses.parsing import Reading
from hfcvrp.roads.addresses.spelling import literal, postcode_key

STATED, AROUND, NEAR = 3, 2, 1  # by the house's own tag; by its surroundings; by distance alone


class Fit(NamedTuple):
    strength: tuple[int, ...]  # higher is surer
    marks: tuple[str, ...]  # what the user should check


def fit(reading: Reading, house: House, settlements: list[Settlement]) -> Fit | None:
    """None if the address contradicts the house, or has unknown words and nothing to confirm it."""
    towns = [_town(typed, names, house, settlements) for typed, names in reading.towns]
    postcode = _postcode(reading.postcode, house)
    confirmed = any(towns) or postcode > 0
    if towns and not any(towns):
        return None
    if (
        reading.postcode
        and not postcode
        and (house.postcode or (house.likely_postcode and not towns))
    ):
        return None
    if reading.unknown and not confirmed:
        return None
    passed = [word.text for word in (*reading.unknown, *reading.extras)]
    marks = []
    for (typed, _), strength in zip(reading.towns, towns, strict=True):
        if not strength:
            passed.append(typed)
        elif strength == NEAR and not postcode and max(towns) == NEAR:
            marks.append(f"near {typed}")
    if passed:
        marks.append(f"passed over '{' '.join(passed)}'")
    if reading.postcode and not confirmed:
        marks.append("the map has no postcode here")
    return Fit((sum(map(bool, towns)), max(towns, default=0), postcode), tuple(marks))


def _postcode(given: str, house: House) -> int:
    if not (given and (known := house.postcode or house.likely_postcode)):
        return 0
    codes = [known, *known.split(";"), *known.split()[:1], known.partition("-")[0]]
    return (STATED if house.postcode else AROUND) * (given in map(postcode_key, codes))


def _town(typed: str, names: set[str], house: House, settlements: list[Settlement]) -> int:
    if house.city in names:
        return STATED if literal(typed) == literal(house.city) else AROUND
    if house.likely_city in names or not names.isdisjoint(house.districts):
        return AROUND
    for named in (settlement for settlement in settlements if settlement.name in names):
        reach = REACH_KM[named.kind]
        # A house in one town may be in a village of it, but is not in the next town.
        if house.town and reach > REACH_KM["village"]:
            continue
        away = metres(house.position, (named.lon, named.lat))
        rivals = (other for other in settlements if REACH_KM[other.kind] >= reach)
        if away <= 1000 * reach and all(
            metres(house.position, (other.lon, other.lat)) >= away for other in rivals
        ):
            return NEAR
    return 0
