"""Finds the words of an address that name a flat or a floor, and so are no house number."""

from collections.abc import Sequence

from hfcvrp.roads.addresses.numbers import halves, is_ending
from hfcvrp.roads.addresses.spelling import Word, is_ordinal, listed

_MAX_DIGITS = 4  # of a flat's number; a longer one is a postcode


def flat_words(text: Sequence[Word], street: range) -> set[int]:
    """Their positions. `street` is where the street's name is, which may hold a word like Top."""
    found: set[int] = set()

    def beside(at: int, other: int) -> Word | None:
        free = 0 <= other < len(text) and other not in street and other not in found
        return text[other] if free and text[other].part == text[at].part else None

    for at, word in enumerate(text):
        if at in street or at in found:
            continue
        if word.key in listed("lone_units"):
            found.add(at)
        elif word.key in listed("units"):
            before = beside(at, at - 1)
            counted = before and before.numeric and at - 1 != street.stop
            named = before and (is_ordinal(before.key) or before.key in listed("unit_names"))
            following: list[Word] = []
            while len(following) < 4 and (after := beside(at, at + 1 + len(following))):
                following.append(after)
            length = _label_length(following)
            if before and not (before.numeric or named) and at + 1 + length == street.start:
                length = 0  # the number is the house's in `Tea Room 12 High Street`
            if named or (before and counted and (before.dotted or not following)):
                found.update((at - 1, at))  # 2nd floor, 2. OG
            else:
                found.update(range(at, at + 1 + length))
    numerals = [at for at, w in enumerate(text) if w.numeric and at not in (*street, *found)]
    # With no other number by the street, #15 is the house's.
    if any(not text[at].hashed and _adjoins(text, at, street) for at in numerals):
        for at, word in enumerate(text):
            if word.hashed and at not in street:
                following = [w for other in (at, at + 1) if (w := beside(at, other))]
                found.update(range(at, at + _label_length(following)))
    return found


def house_in_flat(text: Sequence[Word], street: range, flats: set[int]) -> int | None:
    """Where the 3/120 of `Unit 3/120 Wattle Street` is, which holds the house's number too."""
    pairs = [at for at in flats if halves(text[at].key) and _adjoins(text, at, street, gap=2)]
    slashed = (at for at in pairs if "/" in text[at].key or text[at].part == text[street[0]].part)
    return next(slashed, None) if street else None


def _adjoins(text: Sequence[Word], at: int, street: range, gap: int = 1) -> bool:
    """Whether no more than `gap` words, such as a letter, lie between a number and the street."""
    if not street:
        return len(text[at].key) <= _MAX_DIGITS
    if at >= street.stop:
        return at - street.stop < gap and (
            len(text[at].key) < 4 or text[at].part == text[at - 1].part
        )
    return street.start - at <= 2


def _label_length(following: Sequence[Word]) -> int:
    """How many words say which flat: 1 of `4 High`, 2 of `4 B` or `no 4`."""
    signs = sum(word.key in listed("number_signs") for word in following[:1])
    if not (rest := following[signs:]):
        return signs
    first, second = rest[0], rest[1] if len(rest) > 1 else None
    if first.numeric:
        if first.key.isdecimal() and len(first.key) > _MAX_DIGITS:
            return signs
        return signs + 1 + bool(second and not second.numeric and is_ending(second.key))
    if len(first.key) > 2:
        return signs
    return signs + 1 + bool(second and second.numeric and second.glued)  # B4, but not B 15
