"""Places a house number among the houses of the streets that an address may name."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from hfcvrp.roads.addresses import refusals
from hfcvrp.roads.addresses.address import EXACT, Match
from hfcvrp.roads.addresses.houses import House, Position, middle, places, spread
from hfcvrp.roads.addresses.index import Index
from hfcvrp.roads.addresses.interpolation import estimate, on_line
from hfcvrp.roads.addresses.numbers import halves, plain_number, range_ends, twin
from hfcvrp.roads.addresses.parsing import LOOSE, MENDED, Reading
from hfcvrp.roads.addresses.refusals import not_found
from hfcvrp.roads.addresses.spelling import listed, literal, word_keys
from hfcvrp.roads.addresses.towns import AROUND, Fit, fit

MAX_SPREAD_M = 30.0  # of one place's objects from its position, before that gets a mark
ONE_BUILDING_M = 50.0  # objects this close are one place even if they name two towns
_EDINBURGH = re.compile(r"eh\d", re.IGNORECASE)  # where 15/2 is flat 2 of number 15


class Candidate(NamedTuple):
    house: House
    fit: Fit
    reading: Reading


def fitting(
    options: Iterable[Reading], index: Index, houses: Callable[[str, Reading], Iterable[House]]
) -> list[Candidate]:
    """Those of each street's `houses` that lie in the town and postcode that were given."""
    return [
        Candidate(house, fits, reading)
        for reading in options
        for street in sorted(reading.streets)
        for house in houses(street, reading)
        if (fits := fit(reading, house, index.settlements))
    ]


def whole_streets(options: Iterable[Reading], index: Index) -> list[Candidate]:
    return fitting(options, index, lambda street, _: index.houses(street))


def place(options: list[Reading], index: Index, own_cell: bool) -> Match:
    """`own_cell` says that the number has a column, so its place in the text tells nothing."""
    if numbered := _numbered(options, index):
        return one_place(numbered, index, _rival_marks(numbered[0], index))
    reading = options[0]
    meant, marks = _other_numbers(options, index, own_cell)
    others = [replace(each, number=number) for each in options for number in meant]
    if numbered := _numbered(others, index):
        return one_place(numbered, index, marks)
    street = whole_streets(options, index)
    if street and reading.number:
        if registered := [
            each for each in street if _register_number(each.house) == reading.number
        ]:
            return one_place(registered, index, [f"taken as number {registered[0].house.number}"])
        if halves(reading.number) and meant:
            if len(meant) > 1 and not range_ends(reading.number):
                return _lacking(reading, street)
            options = others[:: len(meant)]
            return _unlisted(whole_streets(options, index), options[0], index, marks)
    return _unlisted(street, reading, index, [])


def one_place(found: list[Candidate], index: Index, marks: Sequence[str] = ()) -> Match:
    """The place of the houses that fit, unless they are several."""
    best = _surest(found)
    houses = [each.house for each in best]
    if len(groups := places(houses)) > 1:
        return refusals.several_places(group[0] for group in groups)
    if len({literal(house.street) for house in houses}) > 1 or _in_two_towns(houses):
        if len(groups := places(houses, ONE_BUILDING_M)) > 1:
            return refusals.several_places(group[0] for group in groups)
        if not best[0].reading.name and not best[0].house.name:
            return refusals.several_places(houses)
    house, _, reading = best[0]
    marks = list(marks)
    if (reach := spread(houses)) > MAX_SPREAD_M:
        marks.append(f"the map has it up to {reach:.0f} m from here")
    if not (reading.towns or reading.postcode) and len(_towns(whole_streets([reading], index))) > 1:
        marks.append(f"no town is given, and only {house.town or 'one'} has this number")
    return _placed(best[0], middle(houses), "", marks, str(house))


def _numbered(options: Iterable[Reading], index: Index) -> list[Candidate]:
    return fitting(options, index, lambda street, reading: index.numbered(street, reading.number))


def _register_number(house: House) -> str:
    """The 1355 of the Czech 1355/4."""
    return house.number.partition("/")[0] if house.street_number and "/" in house.number else "/"


def _rival_marks(found: Candidate, index: Index) -> list[str]:
    """A number alone is the one along the street, though another house has it in the register."""
    if not found.house.street_number:
        return []
    street = (each.house for each in whole_streets([found.reading], index))
    rivals = (h for h in street if _register_number(h) == found.reading.number)
    return [f"not taken as number {h.number}" for h in rivals if h.number != found.house.number][:1]


def _other_numbers(
    options: list[Reading], index: Index, own_cell: bool
) -> tuple[list[str], list[str]]:
    """The numbers that may be meant by one that the street lacks, and the mark for taking one."""
    reading, number = options[0], options[0].number
    if not (pair := halves(number)):
        if reading.staircase:
            return [str(plain_number(number))], []
        return ([other], [f"taken as number {other}"]) if (other := twin(number)) else ([], [])
    if not (street := [each.house for each in whole_streets(options, index)]):
        return [], []
    known = {key for house in street for key in house.numbers}
    first, sign, second = pair
    respelt = number.translate(str.maketrans("-/", "/-"))
    if respelt in known and range_ends(number.replace("/", "-")):
        return [respelt], []
    if range_ends(number):
        both = any({first, second} <= set(house.numbers) for house in street)
        present = " and ".join(each for each in (first, second) if each in known) or first
        return [first, second], [] if both else [f"taken as number {present}"]
    if any(house.street_number for house in street):
        return [second], [f"taken as number {second}"]
    flat_first = not listed("flat_first").isdisjoint(word_keys(street[0].street))
    if sign == "-" and sum(sign in key and not range_ends(key) for key in known) > len(known) / 2:
        return [], []  # 37-12 is one number here, as in Queens
    if sign == "/" and any(
        _EDINBURGH.match(text) for text in (reading.postcode, street[0].postcode)
    ):
        meant = [first]
    elif reading.number_first or (flat_first and own_cell):
        meant = [second]
    else:
        meant = [first, second] if flat_first and sign == "/" else [first]
    present = " or ".join(each for each in meant if each in known) or meant[0]
    return meant, [f"taken as a flat at number {present}"]


def _unlisted(street: list[Candidate], reading: Reading, index: Index, marks: list[str]) -> Match:
    """The map has the street, but not this number in this town."""
    if not reading.name:
        return _lacking(reading, street) if street else not_found("The map has no such postcode.")
    if not street:
        name = index.names[min(reading.streets)]
        if likeliest := refusals.likeliest_houses(reading.streets, reading, index):
            why = f"The map has no house on {name} in that town or postcode. It has"
            return not_found(why, likeliest)
        return not_found(f"The map has {name}, but no house number on it.")
    street = _surest(street, by_strength=False)
    if not reading.number:
        return _lacking(reading, street)
    if halves(reading.number) and reading.number_first:
        return _lacking(reading, street)
    lined = [
        (
            each._replace(house=replace(each.house, number=reading.number, lon=at[0], lat=at[1])),
            line,
        )
        for each in street
        for line in each.house.lines
        if (at := on_line(line, each.reading.number))
    ]
    if len(groups := places(each.house for each, _ in lined)) > 1:
        return refusals.several_places(group[0] for group in groups)
    if lined:
        found, line = lined[0]
        how = f"between {line.first} and {line.last}"
        return _placed(found, found.house.position, how, marks, str(found.house))
    one_street = len({(literal(each.house.street), each.reading.number) for each in street}) == 1
    if one_street and (reading.towns or len(_towns(street)) <= 1):
        house, number = street[0].house, street[0].reading.number
        on_road = literal(house.street) in index.roads
        if guess := estimate([each.house for each in street], number, on_road):
            where = f"{house.street} {number}, {house.town}".rstrip(", ")
            return _placed(street[0], *guess, marks, where)
    return _lacking(reading, street)


def _lacking(reading: Reading, street: list[Candidate]) -> Match:
    nearest = refusals.closest([each.house for each in street], reading.number)
    if not reading.number:
        return not_found("It has no house number. The map has", nearest)
    return not_found(f"The map lacks number {reading.number}, and cannot place it. It has", nearest)


def _placed(
    found: Candidate, position: Position, interpolated: str, marks: list[str], detail: str
) -> Match:
    house, fits, reading = found
    misspelt = " ".join(word.text for word in reading.name) * (reading.likeness == MENDED)
    marks = [*fits.marks, *marks]
    if reading.likeness >= LOOSE:
        marks.append(f"'{misspelt}' " * bool(misspelt) + f"taken for {house.street}")
    if interpolated:
        how = "; ".join([f"interpolated {interpolated}", *marks])
    else:
        how = "check: " + "; ".join(marks) if marks else EXACT
    return Match(position, how, detail, house.street * house.on_street, misspelt)


def _surest(candidates: list[Candidate], by_strength: bool = True) -> list[Candidate]:
    """Those that fit the town best and then, of streets spelled alike, the one as typed.

    A house that states no town or postcode is no less likely than one that states those around it.
    """

    def sureness(each: Candidate) -> tuple[int, ...]:
        as_typed = "".join(word.key for word in each.reading.name) == literal(each.house.street)
        towns, town, postcode = each.fit.strength
        town += town == AROUND and not each.house.city
        return (towns, town, bool(postcode), as_typed) if by_strength else (towns, as_typed)

    best = max(map(sureness, candidates))
    return [each for each in candidates if sureness(each) == best]


def _towns(candidates: list[Candidate]) -> set[str]:
    return {each.house.city for each in candidates} - {""}


def _in_two_towns(houses: list[House]) -> bool:
    """Two names in one postcode are a town and its district, or two spellings."""
    towns = {literal(house.city) for house in houses} - {""}
    return len(towns) > 1 and len({house.postcode or house.city for house in houses} - {""}) > 1
