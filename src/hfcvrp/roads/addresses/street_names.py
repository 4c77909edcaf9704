"""The street that an address names, from its words alone and with no map."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from hfcvrp.roads.addresses.address import MAX_WORDS, Address
from hfcvrp.roads.addresses.numbers import is_ending
from hfcvrp.roads.addresses.spelling import Word, listed, words

NO_STREET = "no street"
_MAX_NAME = 8  # words
_MARKED = re.compile(r"; on ([^;]+)$")


def with_street(how: str, street: str) -> str:
    """A cell of `matched` that names the street, for a row whose own words do not."""
    return f"{how}; on {street.replace(';', ',') or NO_STREET}"


def marked_street(how: str) -> tuple[str, ...] | None:
    """The street that a cell of `matched` names, if it names one."""
    found = _MARKED.search(how)
    return None if found is None else () if found[1] == NO_STREET else (found[1].strip(),)


def typed_streets(address: Address) -> tuple[str, ...]:
    """The runs of words that may be the street."""
    text = words(address.street.strip() or address.text)[:MAX_WORDS]
    parts = [list(part) for _, part in groupby(text, lambda word: word.part)]
    parts = [part for part in parts if not all(map(_is_filler, part))]
    town_apart = bool(address.street or address.city) or len(parts) > 1
    names = (name for part in parts for name in _names(part, town_apart))
    return tuple(dict.fromkeys(" ".join(word.text for word in name) for name in names))


def _names(part: Sequence[Word], town_apart: bool) -> Iterator[Sequence[Word]]:
    """A name may hold numbers, as Straße des 17. Juni does, so it may end at any of them."""
    breaks = [at for at, word in enumerate(part) if word.numeric or _is_label(word)]
    letters = [at + 1 for at in breaks if at + 1 < len(part) and is_ending(part[at + 1].key)]
    starts, ends = [0, *(at + 1 for at in (*breaks, *letters))], [*breaks, len(part)]
    spans = [(start, end) for start in starts for end in ends if 0 < end - start <= _MAX_NAME]
    if not town_apart:  # the town may run on from the street
        spans += [(start, end) for start in starts[1:] for end in range(start + 1, len(part))]
    return (part[a:b] for a, b in spans if not all(map(_is_filler, part[a:b])))


def _is_label(word: Word) -> bool:
    return word.key in listed("units") or word.key in listed("number_signs")


def _is_filler(word: Word) -> bool:
    return word.numeric or is_ending(word.key) or _is_label(word)
