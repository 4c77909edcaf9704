"""Finds an id that another file spells a little differently."""

import re
from collections import Counter
from collections.abc import Sequence
from unicodedata import normalize

_GUARD = re.compile(r"""^'|(?<=[;\t\r\n])'(?=[ "]*[=+\-@＝＋－＠])""")


class IdIndex:
    """An exact spelling wins. Else case and leading zeros may differ, if only one id then fits."""

    def __init__(self, ids: Sequence[str]) -> None:
        self._exact = {name: index for index, name in enumerate(ids)}
        forms = list(map(folded, ids))
        counts = Counter(forms)
        self._folded = {form: index for index, form in enumerate(forms) if counts[form] == 1}

    def exactly(self, cell: str) -> int | None:
        """An apostrophe that guards against formulas is no part of the id."""
        return self._exact.get(cell, self._exact.get(unguarded(cell)))

    def find(self, cell: str) -> int | None:
        exact = self.exactly(cell)
        return self._folded.get(folded(cell)) if exact is None else exact


def unguarded(cell: str) -> str:
    """The cell without the apostrophes that keep a spreadsheet from running it."""
    return _GUARD.sub("", cell) if "'" in cell else cell


def folded(name: str) -> str:
    text = normalize("NFKC", name).casefold()
    return text.lstrip("0") or "0" if text.isdecimal() else text
