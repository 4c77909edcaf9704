"""The form in which stages hand routes to each other."""

from typing import NamedTuple

RELOAD = 1 << 28  # the first type of entry that is not a stop; see rules/entries.pxd


def is_stop(entry: int) -> bool:
    return entry < RELOAD


class Tour(NamedTuple):
    kind: int  # see `Instance.kinds`
    entries: list[int]  # stops and reloads, in driving order

    @property
    def only_stops(self) -> bool:
        return is_stop(max(self.entries, default=0))

    def places(self, depot: int) -> list[int]:
        return [entry if is_stop(entry) else depot for entry in self.entries]
