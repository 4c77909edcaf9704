"""Finds the stop or vehicle that a plan means, after a spreadsheet program has had its way."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from unicodedata import normalize

_DECIMAL = re.compile(r"[+-]?[0-9]{1,60}(?:[.,][0-9]{1,60})?(?:e[+-]?[0-9]{1,3})?")


@dataclass(frozen=True)
class Listed:
    """A route as a plan file spells it."""

    vehicle: str
    stops: list[str]


class Names:
    """Names and their positions. A changed spelling counts only where one name fits it."""

    def __init__(self, names: Iterable[str]) -> None:
        self.exact = {name: position for position, name in enumerate(names)}

    def find(self, name: str) -> int | None:
        if name in self.exact:
            return self.exact[name]
        return self._loose.get(_key(name))

    @cached_property
    def _loose(self) -> dict[object, int | None]:
        loose: dict[object, int | None] = {}
        for name, position in self.exact.items():
            key = _key(name)
            loose[key] = None if key in loose else position
        return loose


def _key(name: str) -> object:
    """What survives editing: 007 is 7, 1.50 is 1,5, and letter case and spacing are lost."""
    text = " ".join(normalize("NFC", name).casefold().lstrip("'").split())
    return Decimal(text.replace(",", ".")) if _DECIMAL.fullmatch(text) else text
