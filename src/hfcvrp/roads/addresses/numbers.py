"""House numbers as keys: 12a, 12bis, 12-14, 2/15."""

import re
from collections.abc import Sequence
from functools import lru_cache

from hfcvrp.roads.addresses.spelling import Word, listed, words

MAX_GAP = 20  # between the numbers of two neighbours, or the ends of a range such as 14-20
_PAIR = re.compile(r"(\d{1,9})([-/])(\d{1,9})([^\W\d]*)")
_FRACTION = re.compile(r"1/[2-9]")
_TWINS = {"b": "bis", "bis": "b", "t": "ter", "ter": "t", "q": "quater", "quater": "q"}


def is_ending(key: str) -> bool:
    letter = len(key) == 1 and key.isalpha()
    return letter or key in listed("number_endings") or bool(_FRACTION.fullmatch(key))


def number_key(parts: Sequence[Word]) -> str:
    """Of a number and perhaps its letter or fraction."""
    return re.sub(r"^ 0*(?=\d)", "", "".join(" " * word.numeric + word.key for word in parts))


def plain_number(number: str) -> int:
    """12 for 12a or 12-14."""
    return int(re.split(r"\D", number)[0][:9])


def twin(number: str) -> str:
    """12bis for 12b, and the other way round; else nothing."""
    ending = number.lstrip("0123456789")
    return number.removesuffix(ending) + _TWINS[ending] if ending in _TWINS else ""


@lru_cache(maxsize=10_000)
def numbers(tag: str) -> tuple[str, ...]:
    """The keys of what a tag lists: `3;5 A, 2nd floor` gives 3 and 5a."""
    found = []
    for position, item in enumerate(re.split("[;,&+]", tag)):
        parts = words(item)
        length = 1 + (len(parts) > 1 and is_ending(parts[1].key))
        if parts and parts[0].numeric and (not position or len(parts) == length):
            found.append(number_key(parts[:length]))
    return tuple(found)


def halves(number: str) -> tuple[str, str, str] | None:
    """2, / and 15a for 2/15a. Of 12/3/5, only the first two numbers."""
    pair = _PAIR.match(number)
    return pair and (pair[1], pair[2], f"{int(pair[3])}{pair[4]}")


def range_ends(number: str) -> tuple[int, int] | None:
    """Of 14-20, or of 29-27. 12-2 and 4-120 are a house and a flat."""
    if (pair := _PAIR.fullmatch(number)) and pair[2] == "-":
        first, last = int(pair[1]), int(pair[3])
        if 0 < last - first <= MAX_GAP or first - last == 2:
            return first, last
    return None


def covers(listed_number: str, plain: int) -> bool:
    """Whether a number is, but for its letter, this one; or is a range that holds it."""
    ends = range_ends(listed_number)
    if not ends and (ends := range_ends(listed_number.replace("/", "-"))):
        ends = ends if ends[1] - ends[0] == 2 else None  # 12/14, but not 2/15
    if ends:
        low, high = sorted(ends)
        return plain in range(low, high + 1, 2 - (high - low) % 2)
    return plain_number(listed_number) == plain
