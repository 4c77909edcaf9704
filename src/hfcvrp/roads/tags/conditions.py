"""The values of `*:conditional` tags, after the wiki's "Conditional restrictions"."""

import operator
import re
from collections.abc import Iterator, Sequence
from enum import Flag, auto
from math import inf

from hfcvrp.model.profiles import Size
from hfcvrp.roads.tags.measures import limit

_CLAUSE = re.compile(r"([^@;]+)@\s*((?:\((?:[^()]|\([^()]*\))*\)|[^;()])*)")
_COMPARISON = re.compile(r"([a-z_:]+)\s*(<=|>=|<|>|=)\s*(.+)")
_COMPARE = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_MEASURES = {name: name for name in Size._fields} | {"weightrating": "weight"}
_OUR_ERRANDS = {"delivery", "destination", "loading"}
_OTHERS = frozenset(
    re.findall(
        r"\w+",
        "agricultural bus caravan customers disabled doctor emergency female forestry goods "
        "hazmat hgv motorcycle permit permit_holder private psv residents taxi trailer",
    )
)


class When(Flag):
    """What a clause depends on, of all that a vehicle's size and kind leave open."""

    ALWAYS = 0
    AT_TIMES = auto()  # hours, days, seasons or weather
    DELIVERING = auto()


def clauses(text: str, size: Size, modes: Sequence[str]) -> Iterator[tuple[str, When]]:
    """The values that can apply to the vehicle, the one that overrules the others first."""
    for value, condition in reversed(_CLAUSE.findall(text.lower())):
        when = When.ALWAYS
        for part in re.split(r"\band\b", condition):
            if (more := _when(part.strip(" ()"), size, modes)) is None:
                break
            when |= more
        else:
            yield value.strip(), when


def _when(condition: str, size: Size, modes: Sequence[str]) -> When | None:
    """None: never."""
    if compared := _COMPARISON.fullmatch(condition):
        name, sign, amount = compared.groups()
        measure = _MEASURES.get(name.removeprefix("max"))
        if measure is None or (bound := limit(amount, measure)) == inf:
            return When.AT_TIMES  # such as a fuel, of which we know nothing
        holds = _COMPARE.get(sign, operator.eq)(getattr(size, measure), bound)
        return When.ALWAYS if holds else None
    words = set(re.split(r"\s*[;,]\s*", condition))
    if condition == "24/7" or words & set(modes):
        return When.ALWAYS
    if words & _OUR_ERRANDS:
        return When.DELIVERING
    return None if words <= _OTHERS else When.AT_TIMES
