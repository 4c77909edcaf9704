"""Folds notices of one kind into one, so that hundreds do not bury the few that differ."""

import re
from collections.abc import Callable
from typing import Self

SHOWN = 3  # of one kind; a kind with more is folded
_OF_A_ROW = re.compile(r"\b(?:row|line|feature) \d")
_QUOTED = re.compile(r"""(?<!\w)(?:'[^']*'|"[^"]*")""")


class Notices:
    """Holds notices until `flush`, or the end of a `with` block, says them."""

    def __init__(self, say: Callable[[str], None]) -> None:
        self.every: dict[str, None] = {}  # each once, unfolded and in order
        self._say = say
        self._held: dict[str, list[str]] = {}

    def add(self, text: str, kind: str = "") -> None:
        """With no `kind`, notices are alike if only their figures, or a row's cells, differ."""
        if text not in self.every:
            self.every[text] = None
            plain = _QUOTED.sub("", text) if _OF_A_ROW.search(text) else text
            self._held.setdefault(kind or re.sub(r"\d+", "", plain), []).append(text)

    def flush(self) -> None:
        held, self._held = self._held, {}
        for alike in held.values():
            for text in alike if len(alike) <= SHOWN else [_folded(alike)]:
                self._say(text)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.flush()


def _folded(alike: list[str]) -> str:
    source = re.match(r".*?[:,] ", alike[0])  # the file that they may all be about
    start = source[0] if source and all(text.startswith(source[0]) for text in alike) else ""
    first = "; ".join(text.removeprefix(start).rstrip(".") for text in alike[:SHOWN])
    return f"{start}{first}; and more like these, {len(alike):,} in all"
