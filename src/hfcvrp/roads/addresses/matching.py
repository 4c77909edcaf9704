"""Gives an address its position, or says why not and what it may have meant. Never a guess."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.roads.addresses import mending, refusals
from hfcvrp.roads.addresses.address import EXACT, MAX_WORDS, Address, Match
from hfcvrp.roads.addresses.houses import ONE_PLACE_M, House, metres
from hfcvrp.roads.addresses.index import Index, house_key, indexed, opened
from hfcvrp.roads.addresses.parsing import (
    AS_SPELT,
    MAX_NAME,
    MENDED,
    Reading,
    readings,
    readings_without_street,
)
from hfcvrp.roads.addresses.placing import Candidate, fitting, one_place, place, whole_streets
from hfcvrp.roads.addresses.refusals import not_found
from hfcvrp.roads.addresses.spelling import Word, listed, literal, street_keys, word_keys, words
from hfcvrp.roads.addresses.street_names import typed_streets
from hfcvrp.roads.cache import cached

__all__ = ["Address", "Match", "locate", "match"]

KEPT_FROM = 200  # addresses; fewer are found again too quickly to be worth a place in the cache
BY_ITS_STREET_M = 400.0  # from a named house that states no street to a point of the one given
_FILE = "matches.json"


def locate(extract: Path, addresses: Iterable[Address], feedback: Feedback) -> list[Match]:
    if not (given := list(addresses)):
        return []
    distinct, folder = list(dict.fromkeys(given)), indexed(extract, feedback)
    found: list[Match] = []

    def search() -> None:
        with opened(folder) as index:
            for address in distinct[len(found) :]:
                found.append(match(address, index))
                if len(found) % 1000 == 0 or len(found) == len(distinct) > 1000:
                    feedback.progress("Finding addresses", len(found), len(distinct))

    def build(entry: Path) -> None:
        search()
        (entry / _FILE).write_text(json.dumps(list(map(vars, found))))

    if len(distinct) >= KEPT_FROM:
        # A cache that is read-only, full or damaged only costs the time of the search.
        with suppress(InputError, OSError, ValueError, TypeError, KeyError):
            entry = cached("matches", (folder.name, _rules_digest(), distinct), build)
            kept = json.loads((entry / _FILE).read_text())
            found = [Match(**each | {"position": _pair(each["position"])}) for each in kept]
    if len(found) < len(distinct):
        search()
    by_address = dict(zip(distinct, found, strict=True))
    return [by_address[address] for address in given]


def match(address: Address, index: Index) -> Match:
    text = address.words()
    if index.empty:
        return not_found("The map has no addresses.")
    if not 0 < len(text) <= MAX_WORDS:
        return not_found("The address is too long to read." if text else "It has no address.")
    found = _by_house_name(address, text, index) or _by_number(address, text, index)
    if found.position is None:
        return found
    return replace(found, evident=_is_evident(address, found.street, index))


def _by_number(address: Address, text: list[Word], index: Index) -> Match:
    options = _with_postcode(address, readings(text, index))
    if not options or options[0].cut or not options[0].number:
        bare = _with_postcode(address, readings_without_street(text, index))
        if bare := [each for each in bare if each.postcode and each.number and not each.unknown]:
            return _by_postcode(bare, index)
    if not options or options[0].cut:
        return refusals.unknown_street(text, options, index)
    if options[0].likeness == AS_SPELT:
        return place(options, index, bool(address.number))
    in_town = {literal(each.house.street) for each in whole_streets(options, index)}
    found = place(options, index, bool(address.number))
    if options[0].likeness == MENDED:
        others = {street for each in options for street in each.streets} - in_town
        if at := found.position:
            in_town |= {street for street in others if mending.runs_near(street, at, index)}
        name = options[0].name
        if len(in_town) < 2 and not any(mending.is_slip(name, s, index) for s in in_town):
            return refusals.unknown_street(text, options, index)
    if len(in_town) > 1:
        return refusals.several_streets(in_town, options[0], index)
    return found


def _by_postcode(options: list[Reading], index: Index) -> Match:
    for reading in options:
        reading.streets = index.streets_in(reading.postcode)
    found = place(options, index, own_cell=False)
    if found.position is None or len(options[0].streets) == 1:
        return found
    # The map may lack the house of this number on another street of the postcode.
    mark = f"no street is given, and only {found.street or 'one house'} has this number"
    return replace(found, how=f"check: {mark}" if found.how == EXACT else f"{found.how}; {mark}")


def _by_house_name(address: Address, text: list[Word], index: Index) -> Match | None:
    """None if the address names no house of its street, town or postcode."""
    for key, rest in _house_names(text, index):
        options = [each for each in readings(rest, index) if each.likeness == AS_SPELT]
        options = [each for each in options if not each.cut] or readings_without_street(rest, index)
        named = _named(key, _with_postcode(address, options), index)
        if not named:
            continue
        found, number = one_place(named, index), named[0].reading.number
        if not number or any(number in each.house.numbers for each in named):
            return found
        if word_keys(named[0].house.name)[0] in listed("units"):
            continue  # Unit 2, 15 High Street is a part of number 15
        # A house that has both is found by its number, and the name must not lead elsewhere.
        numbered = _by_number(address, rest, index)
        if numbered.position is None or numbered.how.startswith("interpolated"):
            return found if not named[0].house.numbers else None
        if found.position and metres(found.position, numbered.position) > ONE_PLACE_M:
            lon, lat = numbered.position
            other = House(numbered.detail, "", "", "", lon, lat)
            return refusals.several_places([named[0].house, other])
        return numbered
    return None


def _house_names(text: list[Word], index: Index) -> Iterator[tuple[str, list[Word]]]:
    """Each name of a house that the text holds, the longest first, with the other words."""
    keys = [word.key for word in text]
    for length in range(min(MAX_NAME, len(text)), 0, -1) if index.house_names else ():
        for start in range(len(text) - length + 1):
            if (key := house_key(keys[start : start + length])) in index.house_names:
                # A town or street may be called after the house: Rose Cottage Lane.
                end = start + length
                longer = (text[start:stop] for stop in range(end + 1, min(end + 3, len(text)) + 1))
                if not (index.towns(text[start:end]) or any(map(index.streets, longer))):
                    yield key, text[:start] + text[end:]


def _named(key: str, options: list[Reading], index: Index) -> list[Candidate]:
    def houses(street: str, reading: Reading) -> Iterator[House]:
        for each in index.house_names[key]:
            for house in index.houses(each) if each == street or not (each and street) else ():
                named = house.name and house_key(word_keys(house.name)) == key
                if named and (each == street or not street or _is_by(house, street, index)):
                    yield house

    # With no street, the name must be all that there is beside a town or postcode.
    options = [each for each in options if each.name or not (each.unknown or each.number)]
    return fitting([replace(each, streets=each.streets or {""}) for each in options], index, houses)


def _is_by(house: House, street: str, index: Index) -> bool:
    points = (*index.road_points(street), *(other.position for other in index.houses(street)))
    return any(metres(house.position, point) <= BY_ITS_STREET_M for point in points)


def _with_postcode(address: Address, options: list[Reading]) -> list[Reading]:
    for reading in options:
        reading.postcode = address.own_postcode or reading.postcode
    return options


def _is_evident(address: Address, street: str, index: Index) -> bool:
    """Whether the words that may be its street lead to this one, and to no other road."""
    names = typed_streets(address)
    roads = {road for name in names for road in index.streets(words(name))} & index.ways
    own = street_keys(street, False)
    spelt = not street or any(street_keys(name, True) & own for name in names)
    return spelt and roads <= {literal(street)}


def _pair(position: Sequence[float] | None) -> tuple[float, ...] | None:
    return None if position is None else tuple(position)


def _rules_digest() -> str:
    """Of this folder's code, so that no answer outlives the rules that gave it."""
    files = sorted(Path(__file__).parent.glob("*.py"))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()
