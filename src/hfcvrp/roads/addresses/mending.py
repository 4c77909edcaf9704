"""Which streets a misspelt name may stand for, and when it is safe to say so."""

import re
from collections.abc import Sequence
from functools import lru_cache

from hfcvrp.roads.addresses.houses import Position, metres
from hfcvrp.roads.addresses.index import Index
from hfcvrp.roads.addresses.spelling import Word, bare_keys, is_ordinal, keys, listed, word_keys

MIN_NAME = 6  # letters; one edit of a shorter name gives too many real ones
MIN_WORD = 4  # letters of the mended word, as the map has it: Elm is no slip for Elk
TOWN_M = 3000.0  # a road with no houses has no town, and counts as of any town this near
OWN_HOUSES_M = 500.0  # houses this near to a piece of their road say which town it is in
_ROMAN = re.compile(r"[ivx]+")


def streets_one_edit_away(name: Sequence[Word], index: Index) -> set[str]:
    """An edit adds, drops or replaces a letter, or swaps two neighbours."""
    if name[0].part != name[-1].part or name[0].numeric or name[-1].numeric or index.towns(name):
        return set()
    typed = _letters("".join(word.text for word in name))
    return {
        street
        for key in bare_keys([word.key for word in name]) | {typed.casefold()}
        if len(key) >= MIN_NAME - 1
        for other, streets in index.streets_near(key)
        if _digits(key) == _digits(other)
        for street in streets
        if _one_edit(key, other) or _one_edit(typed, _letters(index.names[street]))
    }


def is_slip(name: Sequence[Word], street: str, index: Index) -> bool:
    """Whether the edit lies in a word that is long, and is no number or ordinal."""
    typed = [word.key for word in name]
    for spelling in (index.names[street], *index.other_names.get(street, ())):
        mapped = word_keys(spelling)
        pairs = [(a, b) for a in bare_keys(typed) for b in bare_keys(mapped, typed=False)]
        pairs.append((_letters("".join(word.text for word in name)), _letters(spelling)))
        wrong, right = _unmatched(typed, mapped), _unmatched(mapped, typed)
        right = [word for word in right if word not in listed("particles")]
        if (
            len(street) >= MIN_NAME
            and max(map(len, wrong), default=0) >= MIN_WORD - 1
            and max(map(len, right), default=0) >= MIN_WORD
            and not any(is_ordinal(word) or _ROMAN.fullmatch(word) for word in (*wrong, *right))
            and any(_one_edit(a, b) for a, b in pairs)
        ):
            return True
    return False


def runs_near(street: str, position: Position, index: Index) -> bool:
    """Whether a piece of the road that has no houses may be in the town of this position."""
    houses = index.houses(street)
    return any(
        metres(point, position) <= TOWN_M
        and all(metres(point, house.position) > OWN_HOUSES_M for house in houses)
        for point in index.road_points(street)
    )


def _unmatched(name: Sequence[str], other: Sequence[str]) -> list[str]:
    known = {key for word in other for key in keys([word])}
    return [word for word in name if known.isdisjoint(keys([word]))]


@lru_cache(maxsize=100_000)
def _letters(name: str) -> str:
    """As they are written: in a key, where ß is ss and ae is a, one slip can make two edits."""
    return "".join(filter(str.isalnum, name.lower()))


def _digits(key: str) -> list[str]:
    return list(filter(str.isdecimal, key))


def _one_edit(a: str, b: str) -> bool:
    at = next((at for at, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), None)
    if at is None:
        return abs(len(a) - len(b)) == 1
    a, b = a[at:], b[at:]
    return a[1:] in (b, b[1:]) or a == b[1:] or a[1::-1] + a[2:] == b
