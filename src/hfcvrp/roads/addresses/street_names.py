"""The street that an address names, from its words alone and with no map."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby

from hfcvrp.roads.addresses.houses import is_ending
from hfcvrp.roads.addresses.spelling import Word, listed, words

MAX_WORDS = 40  # a longer text is no address, and would take long to read every way
NO_STREET = "no street"
_MARKED = re.compile(r"(?:^check: |; )(?:taken for|on) ([^;]+)")


def marked_street(how: str) -> tuple[str, ...] | None:
    """The street that a cell of `matched` names, if it names one."""
    found = _MARKED.search(how)
    return None if found is None else () if found[1] == NO_STREET else (found[1].strip(),)


@lru_cache(maxsize=20_000)
def typed_streets(text: str, has_town: bool = False) -> tuple[str, ...]:
    """The runs of words that may be the street. `has_town` says that the town is elsewhere."""
    parts = [list(part) for _, part in groupby(words(text)[:MAX_WORDS], lambda word: word.part)]
    parts = [part for part in parts if not all(_is_filler(word) for word in part)]
    numbered = [part for part in parts if any(map(_is_house_number, part))]
    town_apart = has_town or len(parts) > 1
    names = (name for part in numbered or parts for name in _names(part, town_apart))
    return tuple(dict.fromkeys(" ".join(word.text for word in name) for name in names))


def _names(part: Sequence[Word], town_apart: bool) -> Iterator[Sequence[Word]]:
    """A name may hold numbers, as Straße des 17. Juni does, so it may end at any of them."""
    breaks = [at for at, word in enumerate(part) if word.numeric or _is_label(word)]
    letters = [at + 1 for at in breaks if at + 1 < len(part) and is_ending(part[at + 1].key)]
    starts, ends = [0, *(at + 1 for at in (*breaks, *letters))], [*breaks, len(part)]
    spans = [(start, end) for start in starts for end in ends if start < end]
    if not town_apart:  # the town may run on from the street
        spans += [(start, end) for start in starts[1:] for end in range(start + 1, len(part))]
        spans += [(start, end) for end in ends[:1] for start in range(1, end)]
    return (part[a:b] for a, b in spans if not all(map(_is_filler, part[a:b])))


def _is_house_number(word: Word) -> bool:
    return word.numeric and not (word.key.isdecimal() and len(word.key) > 4)


def _is_label(word: Word) -> bool:
    return word.key in listed("units") or word.key in listed("number_signs")


def _is_filler(word: Word) -> bool:
    return word.numeric or is_ending(word.key) or _is_label(word)
