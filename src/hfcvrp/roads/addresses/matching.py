"""Gives an address its position, or says why not and what it may have meant. Never a guess."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from hfcvrp.model.feedback import Feedback
from hfcvrp.roads.addresses import houses
from hfcvrp.roads.addresses.houses import House, Position, numbers, plain_number
from hfcvrp.roads.addresses.index import Index, opened
from hfcvrp.roads.addresses.parsing import Reading, readings
from hfcvrp.roads.addresses.spelling import Word, literal, postcode_key, words
from hfcvrp.roads.addresses.towns import Fit, fit

EXACT, NOT_FOUND = "exact", "not found"
MAX_WORDS = 40  # a longer text is no address, and would take long to read every way
MAX_SUGGESTED = 4
MAX_SPREAD_M = 30.0  # of one place's objects from its position, before that gets a mark
_COUNTRY_PREFIX = re.compile(r"(?<![\w-])[A-Za-z]{1,3}-(?=\d{4,5}\b)")  # D-95463


@dataclass(frozen=True)
class Address:
    """In one text or in parts. Without `street`, the other parts add to the text."""

    text: str = ""
    street: str = ""
    number: str = ""
    postcode: str = ""
    city: str = ""

    def __str__(self) -> str:
        first = f"{self.street.strip() or self.text} {_cell(self.number)}"
        parts = first, f"{_cell(self.postcode)} {self.city}"
        return ", ".join(part.strip() for part in parts if part.strip())


@dataclass(frozen=True)
class Match:
    position: Position | None
    how: str  # `exact`, `not found`, or what the user should check
    detail: str  # the map's address; with no position, why, and the likeliest matches
    street: str = ""  # as the map spells it; empty if the house is on none


class _Candidate(NamedTuple):
    house: House
    fit: Fit
    reading: Reading


def locate(extract: Path, addresses: Iterable[Address], feedback: Feedback) -> list[Match]:
    if not (given := list(addresses)):
        return []
    distinct, found = dict.fromkeys(given), {}
    with opened(extract, feedback) as index:
        for address in distinct:
            found[address] = _match(address, index)
            if len(found) % 1000 == 0 or len(found) == len(distinct) > 1000:
                feedback.progress("Finding addresses", len(found), len(distinct))
    return [found[address] for address in given]


def _cell(text: str) -> str:
    """A spreadsheet's number, without the decimal that it may have gained."""
    return text.strip().removesuffix(".0")


def _match(address: Address, index: Index) -> Match:
    # A postcode's own cell is not parsed, since it may have lost its leading zeros.
    rest = Address(address.text, address.street, address.number, "", address.city)
    text = words(_COUNTRY_PREFIX.sub("", str(rest)))
    if index.empty:
        return _not_found("The map has no addresses.")
    if not 0 < len(text) <= MAX_WORDS:
        return _not_found("The address is too long to read." if text else "It has no address.")
    options = readings(text, index)
    own_cell = postcode_key(_COUNTRY_PREFIX.sub("", _cell(address.postcode)))
    for reading in options:
        reading.postcode = own_cell or reading.postcode
    if not options or options[0].cut:
        return _unknown_street(text, options, index)
    candidates = [
        _Candidate(house, fits, reading)
        for reading in options
        for street in sorted(reading.streets)
        for house in index.houses(street)
        if (fits := fit(reading, house, index.settlements))
    ]
    streets = {literal(candidate.house.street) for candidate in candidates}
    if len(streets) > 1 and options[0].loose:
        return _not_found("It fits several streets:", _likeliest(streets, options[0], index))
    numbered = [each for each in candidates if each.reading.number in numbers(each.house.number)]
    if numbered:
        return _listed(numbered, candidates)
    return _unlisted(candidates, options[0], index)


def _listed(numbered: list[_Candidate], street: list[_Candidate]) -> Match:
    """The map has the number."""
    best = _surest(numbered)
    groups = houses.places(each.house for each in best)
    towns = {literal(each.house.city) for each in best} - {""}
    if len(groups) > 1 or len(towns) > 1:
        shown = [group[0] for group in groups] if len(groups) > 1 else groups[0]
        return _not_found("It fits several places:", _told_apart(shown))
    (house, fits, reading), position = best[0], houses.middle(groups[0])
    marks = [*fits.marks, *_street_mark(reading, house)]
    spread = max(houses.metres(position, each.position) for each in groups[0])
    if spread > MAX_SPREAD_M:
        marks.append(f"the map has it up to {spread:.0f} m from here")
    if not (reading.towns or reading.postcode) and len(_towns(street)) > 1:
        marks.append(f"no town is given, and only {house.town or 'one'} has this number")
    return Match(
        position, "check: " + "; ".join(marks) if marks else EXACT, str(house), house.street
    )


def _unlisted(candidates: list[_Candidate], reading: Reading, index: Index) -> Match:
    """The map has the street, but not this number in this town."""
    likeliest = _likeliest(reading.streets, reading, index)
    name = index.names[min(reading.streets)]
    if not likeliest:
        return _not_found(f"The map has {name}, but no house number on it.")
    if not candidates:
        return _not_found(
            f"The map has no house on {name} in that town or postcode. It has", likeliest
        )
    candidates = _surest(candidates, by_strength=False)
    house, fits, reading = candidates[0]
    street = [each.house for each in candidates]
    nearest = _closest(street, reading.number)
    if not reading.number:
        return _not_found("It has no house number. The map has", nearest)
    one_street = len({(literal(c.house.street), c.reading.number) for c in candidates}) == 1
    if one_street and (reading.towns or len(_towns(candidates)) <= 1):
        on_road = literal(house.street) in index.roads
        if found := houses.estimate(street, reading.number, on_road):
            marks = [f"interpolated {found[1]}", *fits.marks, *_street_mark(reading, house)]
            where = f"{house.street} {reading.number}, {house.town}".rstrip(", ")
            return Match(found[0], "; ".join(marks), where, house.street)
    return _not_found(
        f"The map lacks number {reading.number}, and cannot place it. It has", nearest
    )


def _unknown_street(text: list[Word], options: list[Reading], index: Index) -> Match:
    number = next((word for word in text if word.numeric and len(word.key) < 4), text[0])
    name = [word for word in text if word.part == number.part and not word.numeric]
    name = name or [word for word in text if not word.numeric]
    # Without commas, the town may be on either side of the street.
    before = [word for word in name if text.index(word) < text.index(number)]
    tries = [part for part in (name, before, name[len(before) :]) if part]
    streets = [street for part in tries for street in index.similar(part)]
    streets += [street for reading in options for street in sorted(reading.streets)]
    wanted = number.key if number.numeric else ""
    likeliest = [
        next(iter(_closest(index.houses(street), wanted)), index.names[street])
        for street in dict.fromkeys(streets)
    ]
    return _not_found("The map has no such street." + " It has" * bool(likeliest), likeliest)


def _surest(candidates: list[_Candidate], by_strength: bool = True) -> list[_Candidate]:
    """Those that fit the town best and then, of streets spelled alike, the one as typed."""

    def sureness(each: _Candidate) -> tuple[int, ...]:
        as_typed = "".join(word.key for word in each.reading.name) == literal(each.house.street)
        return *each.fit.strength[: None if by_strength else 1], as_typed

    best = max(map(sureness, candidates))
    return [each for each in candidates if sureness(each) == best]


def _towns(candidates: list[_Candidate]) -> set[str]:
    return {each.house.city for each in candidates} - {""}


def _street_mark(reading: Reading, house: House) -> list[str]:
    return [f"taken for {house.street}"] if reading.loose else []


def _likeliest(streets: set[str], reading: Reading, index: Index) -> list[str]:
    return _closest([h for street in sorted(streets) for h in index.houses(street)], reading.number)


def _closest(street: Sequence[House], number: str) -> list[str]:
    """The addresses whose numbers are nearest to this one."""
    plain = plain_number(number) if number else 0

    def gap(house: House) -> int:
        return min((abs(plain_number(key) - plain) for key in numbers(house.number)), default=10**9)

    return list(dict.fromkeys(map(str, sorted(street, key=gap))))[:MAX_SUGGESTED]


def _told_apart(alike: list[House]) -> Iterator[str]:
    """Each address, with its position where another reads the same."""
    texts = list(map(str, alike))
    for house, text in zip(alike, texts, strict=True):
        yield text + f" (at {house.lat:.5f}, {house.lon:.5f})" * (texts.count(text) > 1)


def _not_found(why: str, likeliest: Iterable[str] = ()) -> Match:
    every = list(dict.fromkeys(likeliest))
    more = f" and {len(every) - MAX_SUGGESTED} more" * (len(every) > MAX_SUGGESTED)
    return Match(
        None, NOT_FOUND, f"{why} {'; '.join(every[:MAX_SUGGESTED])}{more}." if every else why
    )
