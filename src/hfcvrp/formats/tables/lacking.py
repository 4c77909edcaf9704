"""Headers of rules that hfcvrp does not have, so that none is taken for a rule that it has."""

from collections.abc import Sequence
from functools import cache
from itertools import permutations, product

from hfcvrp.formats.tables.headers import GIVEN, NAMED_LOAD, Heading
from hfcvrp.formats.tables.vocabulary import entries, section, spellings, usual_unit
from hfcvrp.formats.text import units

_BEFORE_A_UNIT = ("in", "per")


def lacking_rule(table: str, header: str) -> str | None:
    """What the header seems to ask for."""
    parts, names = list(units.words(header[:100])), _names(table)
    while parts[1:] and parts[0] in spellings("parts", f"{table}_filler"):  # "Driver max driving"
        parts.pop(0)
    while parts and "".join(parts) not in names:
        if usual_unit(parts[-1]) not in (*units.EVERY_UNIT, *units.POWER, *_BEFORE_A_UNIT):
            return None
        parts.pop()
    return names.get("".join(parts))


def without_mistaken(table: str, named: Sequence[Heading]) -> list[Heading]:
    """The headings, less those that only resemble a known column."""
    keys = [heading.key for heading in named]
    spells = {heading.position for heading in named if heading.key == "break_after_hours"}

    def stands(heading: Heading) -> bool:
        if heading.key == "battery_kwh" and heading.unit == "%":  # how full it is, not how large
            return False
        if heading.rank in (GIVEN, NAMED_LOAD) or heading.key.startswith("pickup_"):
            return True
        if heading.key in ("break_open", "break_close") and heading.position in spells:
            # `Break after` 11:30 opens a window only beside `Break before` 13:00.
            opens = heading.key == "break_open" and "break_close" in keys
            return opens and heading.unit not in units.MINUTES
        if not lacking_rule(table, heading.text):
            return True
        return heading.key == "capacity" and keys.count("capacity") == 1  # there is no other

    return list(filter(stands, named))


@cache
def _names(table: str) -> dict[str, str]:
    names: dict[str, str] = {}
    for rule in section(f"lacking_{table}"):
        for entry in entries(f"lacking_{table}", rule):
            if "{" not in entry:
                names.setdefault(units.squashed(entry), rule)
                continue
            parts = [spellings("parts", part[1:-1]) for part in entry.split()]
            for order in permutations(parts):
                names |= dict.fromkeys(map("".join, product(*order)), rule)
    return names
