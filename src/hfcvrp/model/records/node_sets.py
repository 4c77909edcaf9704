"""Sets of nodes that are nearly the same for hundreds of vehicles, and are stored once."""

from collections.abc import Iterable, Iterator, Set
from functools import lru_cache
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray


class SharedNodes(Set[int]):
    """Stands for a frozenset: the nodes that all vehicles have in `common`, and a few more."""

    def __init__(self, common: frozenset[int], more: Iterable[int]) -> None:
        self.common, self.more = common, frozenset(more) - common

    def __contains__(self, node: object) -> bool:
        return node in self.common or node in self.more

    def __iter__(self) -> Iterator[int]:
        return chain(self.common, self.more)

    def __len__(self) -> int:
        return len(self.common) + len(self.more)

    def __or__(self, other: Set[Any]) -> "SharedNodes":
        return SharedNodes(self.common, self.more.union(other))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, SharedNodes) and other.common is self.common:
            return self.more == other.more
        return super().__eq__(other)

    def __hash__(self) -> int:
        return hash((self.common, self.more))

    def __repr__(self) -> str:
        return repr(frozenset(self))

    def __getattr__(self, name: str) -> Any:
        """`union`, `issubset` and a frozenset's other methods."""
        if name.startswith("_") or not hasattr(frozenset, name):
            raise AttributeError(name)
        return getattr(frozenset(self), name)

    @classmethod
    def _from_iterable(cls, nodes: Iterable[Any]) -> frozenset[Any]:
        return frozenset(nodes)


def parts_of(nodes: Set[int] | None) -> tuple[frozenset[int], ...]:
    """So that a caller can go through what many vehicles share only once."""
    if isinstance(nodes, SharedNodes):
        return nodes.common, nodes.more
    return (frozenset(nodes or ()),)


def as_array(nodes: Set[int]) -> NDArray[np.intp]:
    if isinstance(nodes, SharedNodes):
        return np.concatenate([_common_array(nodes.common), as_array(nodes.more)])
    return np.fromiter(nodes, np.intp, len(nodes))


@lru_cache(maxsize=1)
def _common_array(common: frozenset[int]) -> NDArray[np.intp]:
    return as_array(common)
