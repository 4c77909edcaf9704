"""Tells, with no map, whether two addresses are of one house."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from hfcvrp.roads.addresses.address import MAX_WORDS, Address
from hfcvrp.roads.addresses.flats import flat_words
from hfcvrp.roads.addresses.numbers import is_ending, number_key
from hfcvrp.roads.addresses.spelling import (
    USUAL_POSTCODE,
    Word,
    bare_keys,
    listed,
    postcode_key,
    shape,
)

_LETTERED_POSTCODE = re.compile(r"9999aa|a9a9a9")  # Dutch and Canadian


class NormalForm(NamedTuple):
    numbers: tuple[str, ...]
    postcode: str
    flat: str
    whole: frozenset[str]  # the keys of the street's and the town's words together
    street: frozenset[str]  # of the words before the first comma that follows any
    has_town: bool

    @property
    def keys(self) -> frozenset[str]:
        """Two forms of one house share one of these, and their numbers."""
        return self.whole | self.street if any(self.whole) or self.postcode else frozenset()

    def same_house(self, other: "NormalForm") -> bool:
        """One may lack the postcode if both have a town, or the town if both have a postcode."""
        if self.numbers != other.numbers:
            return False
        towns = self.has_town and other.has_town
        if self.postcode != other.postcode and ((self.postcode and other.postcode) or not towns):
            return False
        if self.whole & other.whole:
            return True
        return bool(self.postcode and not towns and self.street & other.street)


def normal_form(address: Address) -> NormalForm:
    text = address.words()[:MAX_WORDS]
    flats = _flats(text)
    flat = "".join(
        text[at].key for at in sorted(flats) if len(text[at].key) < 3 or text[at].numeric
    )
    text = [word for at, word in enumerate(text) if at not in flats]
    postcode = range(0) if address.own_postcode else _postcode(text)
    code = address.own_postcode or postcode_key("".join(text[at].text for at in postcode))
    text = [word for at, word in enumerate(text) if at not in postcode]
    numbers, letters = [], []
    for at, word in enumerate(text):
        following = [each for each in text[at + 1 : at + 2] if each.part == word.part]
        if word.numeric:
            numbers.append(number_key([word, *following[: _is_letter(text, at + 1)]]))
        elif not _is_letter(text, at) and not (
            word.key in listed("number_signs") and any(each.numeric for each in following)
        ):
            letters.append(word)
    parts = [[word.key for word in part] for _, part in groupby(letters, lambda word: word.part)]
    parts[1:] = [part for part in parts[1:] if "".join(part) not in listed("countries")]
    whole = bare_keys([key for part in parts for key in part])
    street = bare_keys(parts[0]) if parts else whole
    return NormalForm(
        tuple(numbers), code, flat, frozenset(whole), frozenset(street), len(parts) > 1
    )


def _flats(text: Sequence[Word]) -> set[int]:
    """With no street to go by, a flat is known only by its number: Top Road has none."""
    flats = flat_words(text, range(0))
    numerals = {at for at in flats if text[at].numeric or len(text[at].key) == 1}
    labels = {at for at in flats if {at - 1, at + 1} & numerals and text[at].key in listed("units")}
    flats = numerals | labels
    house = any(w.numeric and len(w.key) < 5 and at not in flats for at, w in enumerate(text))
    return flats if house else set()


def _postcode(text: Sequence[Word]) -> range:
    """The last run of words that has the shape of one, if another number is left for the house."""
    for end in range(len(text), 0, -1):
        for start in range(max(end - 6, 0), end):
            run = text[start:end]
            form = shape("".join(word.text for word in run))
            usual = USUAL_POSTCODE.fullmatch(form) and (len(run) == 1 or form[0] == "a")
            others = any(word.numeric for word in (*text[:start], *text[end:]))
            apart = run[0].part == run[-1].part and (others or run[0].part > text[0].part)
            if (usual or _LETTERED_POSTCODE.fullmatch(form)) and apart and not run[0].glued:
                return range(start, end)
    return range(0)


def _is_letter(text: Sequence[Word], at: int) -> bool:
    """Whether the word is the B of 12 B, and not the N of 12 N Main Street."""
    if not (0 < at < len(text) and text[at - 1].numeric and text[at - 1].part == text[at].part):
        return False
    word = text[at]
    return (
        not word.numeric
        and is_ending(word.key)
        and (word.glued or at > 1 or word.key not in "nsewr")
    )
