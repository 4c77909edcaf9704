"""What a table's reader remembers of its input."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.text.source import Source


@dataclass(frozen=True)
class Origin:
    """So that the table can be written again, and its stops found in a plan for another."""

    source: Source
    options: ReadOptions
    by_row: Sequence[int] = ()  # the nodes whose id is only the number of their row
    labels: Mapping[str, str] = field(default_factory=dict)  # by id, of the rows left out
    counted: Sequence[str] = ()  # the ids that a .sol file numbers, if more than the nodes
    charging: bool = False  # whether a row of the type charger is one, and no stop
    pickups: Mapping[int, int] = field(default_factory=dict)  # a row's node -> its added pickup
