"""A day as plain data, which any checkout can read, and a source of such days."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Day:
    """Either `arguments`, or a `path` to read."""

    arguments: dict[str, Any] = field(default_factory=dict)  # of `Problem`; vehicle types as dicts
    path: str = ""
    options: dict[str, Any] = field(default_factory=dict)  # of `hfcvrp.read`
    texts: dict[str, str] = field(default_factory=dict)  # files to write first, by name
    interrupt_at: float | None = None  # share of the time limit


@dataclass(frozen=True)
class Source:
    """A kind of day, or a file."""

    name: str
    day: Callable[[int], Day]  # by its number
    seconds: float  # the time limit, unless another is asked for
    needs_clock: bool = False  # it cannot be run by iterations
