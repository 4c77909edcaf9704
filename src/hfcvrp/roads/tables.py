"""Distances and times between points on a prepared map. Only what no run has kept is asked for."""

import hashlib
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import product
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hfcvrp.model.feedback import Feedback
from hfcvrp.model.geometry import Flags, Floats, Nodes
from hfcvrp.model.system import available_cores
from hfcvrp.roads import cache
from hfcvrp.roads.programs import BLOCK, Server

Keys = NDArray[np.complex128]  # longitude + latitude * 1j, which sorts and compares as one
Tenths = NDArray[np.uint32]  # (2, points, points): of a metre and of a second, as OSRM counts

_VERSION = 1  # of what is cached here
_NO_ROAD = np.iinfo(np.uint32).max
_TENTHS_IN = (10_000, 600)  # a km, and a minute
_MOST_REQUESTS = 8  # at once; each holds some 100 MB while it is parsed
_ROWS_AT_ONCE = 128


class Table:
    """Between the `points` that are `wanted`. The others have no road."""

    def __init__(
        self,
        server: Server,
        points: Floats,
        wanted: Flags,
        what: str,
        feedback: Feedback,
    ) -> None:
        keys = np.round(points[:, 0] + 1j * points[:, 1], 6)
        self._keys, self._tenths = _find(server, np.unique(keys[wanted]), what, feedback)
        self._place = np.where(wanted, np.searchsorted(self._keys, keys), 0)
        self._wanted = wanted

    def between(self, tails: Nodes, heads: Nodes) -> tuple[Floats, Floats]:
        """Kilometres and minutes. Row = from; `inf` = no road."""
        km, minutes = (self._part(part, tails, heads) for part in (0, 1))
        return km, minutes

    def _part(self, part: int, tails: Nodes, heads: Nodes) -> Floats:
        found = np.empty((len(tails), len(heads)))
        for first in range(0, len(tails) if len(self._keys) else 0, _ROWS_AT_ONCE):
            rows = np.s_[first : first + _ROWS_AT_ONCE]
            tenths = self._tenths[part][self._place[tails[rows]]].take(self._place[heads], axis=1)
            np.divide(tenths, _TENTHS_IN[part], out=found[rows])
            found[rows][tenths == _NO_ROAD] = np.inf
        found[~self._wanted[tails]] = found[:, ~self._wanted[heads]] = np.inf
        return found


def _find(server: Server, keys: Keys, what: str, feedback: Feedback) -> tuple[Keys, Tenths]:
    """A table that holds the keys, and maybe more."""
    family = (_VERSION, server.folder.name)
    entry, old_keys, old = _nearest_kept(family, keys, feedback.notice)
    known = np.isin(keys, old_keys)
    if known.all():
        return old_keys, old
    tenths = np.empty((2, len(keys), len(keys)), np.uint32)
    have, new = np.flatnonzero(known), np.flatnonzero(~known)
    places = np.searchsorted(old_keys, keys[have])
    for row, place in zip(have, places, strict=True):
        tenths[:, row, have] = old[:, place, places]
    del old
    blocks = [
        *product(_split(new), _split(np.arange(len(keys)))),
        *product(_split(have), _split(new)),
    ]
    _ask(server, keys, blocks, tenths, lambda done, total: feedback.progress(what, done, total))
    if tenths.nbytes < cache.cap_bytes():
        if entry and len(have) == len(old_keys):  # the new one holds all of it
            cache.discard(entry)
        _keep(family, keys, tenths, feedback.notice)
    return keys, tenths


def _split(nodes: Nodes) -> list[Nodes]:
    return np.array_split(nodes, -(-len(nodes) // BLOCK)) if len(nodes) else []


def _nearest_kept(
    family: object, keys: Keys, notice: Callable[[str], None]
) -> tuple[Path | None, Keys, Tenths]:
    """The kept table that has the most of the keys."""
    shared = []
    for entry in cache.relatives("table", family):
        with suppress(OSError):
            kept = np.fromfile(entry / "keys", np.complex128)
            shared.append((int(np.isin(keys, kept).sum()), -len(kept), entry))
    for count, _, entry in sorted(shared, reverse=True):
        if count and cache.usable(entry):
            kept_keys = np.fromfile(entry / "keys", np.complex128)
            tenths = np.fromfile(entry / "tenths", np.uint32)
            cache.release(entry)
            return entry, kept_keys, tenths.reshape(2, len(kept_keys), -1)
        if count and entry.exists():
            notice(f"{entry} in the cache is damaged, so its distances are found again")
            cache.discard(entry)
    return None, keys[:0], np.empty((2, 0, 0), np.uint32)


def _keep(family: object, keys: Keys, tenths: Tenths, notice: Callable[[str], None]) -> None:
    def write(folder: Path) -> None:
        (folder / "keys").write_bytes(keys.data)
        (folder / "tenths").write_bytes(tenths.data)

    key = hashlib.sha256(keys.data).hexdigest()
    try:
        cache.release(cache.cached("table", key, write, notice, family))
    except cache.CacheError as error:
        notice(f"the distances are not kept for the next run, since {error}")


def _ask(
    server: Server,
    keys: Keys,
    blocks: list[tuple[Nodes, Nodes]],
    tenths: Tenths,
    progress: Callable[[int, int], None],
) -> None:
    client, points = server.client(), np.column_stack([keys.real, keys.imag])

    def ask(block: tuple[Nodes, Nodes]) -> None:
        table = client.table(points[block[0]], points[block[1]], points[0])
        for part, values in enumerate((table.metres, table.seconds)):
            tenths[part][np.ix_(*block)] = np.minimum(np.rint(values * 10), _NO_ROAD)

    progress(0, len(blocks))
    pool = ThreadPoolExecutor(min(available_cores() + 1, _MOST_REQUESTS))
    try:
        for done, _ in enumerate(pool.map(ask, blocks), 1):
            progress(done, len(blocks))
    finally:
        pool.shutdown(cancel_futures=True)
    tenths[:, range(len(keys)), range(len(keys))] = 0
