"""What the input said beside its rules, kept to show it or to write it again."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from hfcvrp.model.records.fields import array, read_fields, shown
from hfcvrp.model.records.values import flag, items, require, taken, text


def _text(name: str, value: object, _: int) -> str:
    return taken(name, value, text, "")


def _texts(name: str, column: object, size: int) -> tuple[str, ...] | None:
    if column is None:
        return None
    texts = tuple(taken(name, cell, text, "") for cell in items(column))
    require(len(texts) == size, f"{name} needs an entry for each node")
    return texts


def _names(given: Mapping[int, Iterable[str]]) -> dict[int, tuple[str, ...]]:
    return {node: tuple(items(names)) for node, names in given.items()}


@dataclass(frozen=True, kw_only=True, eq=False)
class InputRecord:
    size: int  # the count of nodes
    name: str = array("", _text, default="problem")
    date: str = shown("", text)  # of the day, for people
    labels: tuple[str, ...] | None = array("", _texts)  # beside each node's id
    columns: dict[str, Sequence[str]] = shown({}, dict)  # the input's others, as text
    # table -> each header, and what it was read as
    understood: dict[str, Sequence[tuple[str, str]]] = shown({}, dict)
    left_out: dict[str, str] = shown({}, dict)  # id of a row that is not planned -> why
    street_names: dict[int, tuple[str, ...]] = shown({}, _names)  # that a node's street may have
    # Its benchmark ranks plans by their vehicles first: the default of `fewest_vehicles`.
    ranks_vehicles: bool = shown(False, flag)
    origin: object = shown(None)  # the reader's own record of the input

    def __post_init__(self) -> None:
        read_fields(self, self.size)
