"""The ways to read an address's words, in any order, as a street, number, postcode and town."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from hfcvrp.roads.addresses.flats import flat_words, house_in_flat
from hfcvrp.roads.addresses.index import Index
from hfcvrp.roads.addresses.mending import streets_one_edit_away
from hfcvrp.roads.addresses.numbers import halves, is_ending, number_key
from hfcvrp.roads.addresses.spelling import USUAL_POSTCODE, Word, listed, postcode_key, shape

MAX_NAME = 8  # words in the name of a street or town
AS_SPELT, LOOSE, MENDED = range(3)  # how a name leads to its streets
_ZERO_LED_POSTCODE = re.compile(r"0\d{4}")


@dataclass
class Reading:
    streets: set[str]
    name: Sequence[Word]  # of the street
    likeness: int = AS_SPELT
    number: str = ""
    number_first: bool = False  # it stands before the street
    staircase: bool = False  # its letter has a flat after it, as in 12 B 34
    gap: int = 3  # 0 if the number is next to the street, 1 if beyond a comma, else 2
    postcode: str = ""
    towns: list[tuple[str, set[str]]] = field(default_factory=list)  # as typed, and its meanings
    extras: list[Word] = field(default_factory=list)  # short, by the number: a floor or door
    unknown: list[Word] = field(default_factory=list)
    cut: bool = False  # an unknown word touches the name, so the street may be another

    @property
    def doubt(self) -> tuple[int, ...]:
        unread = len(self.unknown) + len(self.extras)
        return (
            self.cut,
            len(self.unknown),
            unread,
            self.likeness,
            not self.number,
            -len(self.name),
            self.gap,
        )


def readings(text: list[Word], index: Index) -> list[Reading]:
    """Those that leave the fewest words unexplained."""
    found = list(_readings(text, index, index.streets, AS_SPELT))
    if all(reading.cut or reading.unknown for reading in found):
        found += _readings(text, index, index.streets_loosely, LOOSE)
    if all(reading.cut or (reading.unknown and reading.gap) for reading in found):
        mended = _readings(text, index, lambda name: streets_one_edit_away(name, index), MENDED)
        found += [reading for reading in mended if not reading.cut]
    return _best(found)


def readings_without_street(text: list[Word], index: Index) -> list[Reading]:
    return _best(list(_around(Reading(set(), ()), text, range(0), index)))


def _best(found: list[Reading]) -> list[Reading]:
    least = min((reading.doubt for reading in found), default=None)
    return [reading for reading in found if reading.doubt == least]


def _readings(
    text: list[Word], index: Index, look_up: Callable[[Sequence[Word]], set[str]], likeness: int
) -> Iterator[Reading]:
    for start in range(len(text)):
        for end in range(start + 1, min(start + MAX_NAME, len(text)) + 1):
            if (streets := look_up(text[start:end])) and not _starts_in_number(
                text, start, end, index
            ):
                named = Reading(streets, text[start:end], likeness)
                yield from _around(named, text, range(start, end), index)


def _starts_in_number(text: list[Word], start: int, end: int, index: Index) -> bool:
    """The d of `7d Long Road` is the house's letter, though a name may begin with the particle."""
    if not (start and text[start - 1].numeric and len(text[start].key) == 1):
        return False
    shorter = index.streets(text[start + 1 : end])
    return bool(shorter) and (text[start].glued or shorter == index.streets(text[start:end]))


def _around(named: Reading, text: list[Word], name: range, index: Index) -> Iterator[Reading]:
    """With each numeral as the house's number, and with none."""
    flats = flat_words(text, name)
    taken = flats.union(name)
    numerals = [at for at, word in enumerate(text) if word.numeric and at not in taken]
    numerals = [at for at in numerals if not _ZERO_LED_POSTCODE.fullmatch(text[at].key)]
    if (pair_at := house_in_flat(text, name, flats)) is not None and all(
        len(text[at].key) > 3
        for at in numerals  # not so in Flat 2/1, 15 High Street
    ):
        numerals.append(pair_at)
    for at in (*numerals, None):
        reading = Reading(named.streets, named.name, named.likeness)
        number = range(0) if at is None else _take_number(reading, text, name, at)
        if at in flats and (pair := halves(reading.number)):
            reading.number = pair[2]
        _take_rest(reading, text, name, number, taken, index)
        # Away from the street, a long number is the postcode.
        long = at is not None and text[at].key.isdecimal() and len(text[at].key) > 3
        if not (long and name and reading.gap) or reading.postcode:
            yield reading


def _take_number(reading: Reading, text: list[Word], name: range, at: int) -> range:
    """Returns where it is, with its sign, its letter and the flat that follows a letter."""
    start, end, word = at, at + 1, text[at]

    def follows(other: int) -> bool:
        return other < len(text) and other not in name and text[other].part == word.part

    if at and at - 1 not in name and text[at - 1].key in listed("number_signs"):
        start -= 1
    if follows(end) and is_ending(text[end].key):
        end += 1
    reading.number, reading.gap = number_key(text[at:end]), 2
    reading.number_first = at < name.start
    if end > at + 1 and not reading.number_first and follows(end) and _is_flat(text[end]):
        reading.staircase, end = True, end + 1
    if name and (start == name.stop or end == name.start):
        reading.gap = word.part not in (text[name.start].part, text[name[-1]].part)
    return range(start, end)


def _take_rest(
    reading: Reading, text: list[Word], name: range, number: range, taken: set[int], index: Index
) -> None:
    free = [at not in taken and at not in number for at in range(len(text))]
    for length in range(min(MAX_NAME, sum(free)), 0, -1):
        for start in range(len(text) - length + 1):
            span = slice(start, start + length)
            whole = all(free[span]) and text[start].part == text[span.stop - 1].part
            if whole and _take(reading, text[span], index):
                free[span] = [False] * length
    for at, word in enumerate(text):
        if not free[at]:
            continue
        leading = reading.number_first and all(map(_is_short, text[at : number.start]))
        short = number and (at >= number.stop or leading) and _is_short(word)
        (reading.extras if short else reading.unknown).append(word)
        if name and (at == name.start - 1 or at == name.stop):
            reading.cut |= word.part == text[at + 1 if at < name.start else at - 1].part
        # Beside a number that is apart from the name, it may be the street, and the name a town.
        if name and number and reading.gap and not short and at in (number.start - 1, number.stop):
            reading.cut |= word.part == text[number.start].part


def _take(reading: Reading, run: list[Word], index: Index) -> bool:
    """Whether the words are a postcode, a town or a country."""
    typed = " ".join(word.text for word in run)
    overlong = len(run) > 1 and len(run[0].key) > 4 and run[-1].numeric  # 00120 and then a 7
    if any(word.numeric for word in run) and not overlong:
        form = shape(typed)
        if not reading.postcode and (
            form in index.postcode_shapes or USUAL_POSTCODE.fullmatch(form)
        ):
            reading.postcode = postcode_key(typed)
            return True
    if meanings := index.towns(run):
        reading.towns.append((typed, meanings))
        return True
    return "".join(word.key for word in run) in listed("countries")


def _is_short(word: Word) -> bool:
    return len(word.key) <= 2 + word.numeric


def _is_flat(word: Word) -> bool:
    return word.key.isdecimal() and len(word.key) < 4 and not word.dotted
