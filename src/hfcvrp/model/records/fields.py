"""How a field of a record says, once, what it is: a rule with its traits, or only shown."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import MISSING, field, fields
from enum import Flag, auto
from functools import cache, partial
from typing import Any, NamedTuple

from hfcvrp.model.records import arrays, values

Reader = Callable[[str, Any, int], object]  # of the field's name, its value and the count of nodes
Function = Callable[[Any], object]


class Trait(Flag):
    NONE = 0
    CLOCK = auto()  # time can rule out a route, or add to its cost
    SCHEDULE = auto()  # routes have a schedule, even if it binds nothing
    DELAY = auto()  # a day can last longer than its distance takes at the vehicle's speed
    DIRECTED = auto()  # a valid trip may be invalid when it is driven backwards
    ROSTER = auto()  # routes are timed by `rules/roster`
    PRICE = auto()  # a leg costs more than a rate for its length
    ELASTIC = auto()  # a route's best times are not simply its earliest, as a roster's are


class Declaration(NamedTuple):
    words: str  # as in "a VRPLIB file cannot state ..."; empty if the field is only shown
    default: Any
    read: Reader
    traits: Trait = Trait.NONE
    used: Function | None = None  # None: it is in use when it differs from its default

    def in_use(self, value: object) -> bool:
        if self.used is not None:
            return bool(self.used(value))
        return value is not None if self.default is None else value != self.default


def array(
    words: str,
    read: Reader,
    traits: Trait = Trait.NONE,
    used: Function | None = None,
    default: Any = None,
) -> Any:
    """A field whose reader needs the count of nodes, or makes its own sense of an empty value."""
    metadata = {"declaration": Declaration(words, default, read, traits, used)}
    if default == {}:
        return field(default_factory=dict, hash=False, metadata=metadata)
    return field(default=default, metadata=metadata)


def rule(
    words: str,
    default: Any,
    convert: Function = values.amount,
    traits: Trait = Trait.NONE,
    used: Function | None = None,
) -> Any:
    """A field that bears on the plan. An empty cell is its default."""

    def read(name: str, value: object, _: int) -> object:
        if value is default:
            return value
        return values.taken(name, value, convert, {} if default == {} else default)

    return array(words, read, traits, used, default)


def column(words: str, usual: float, traits: Trait = Trait.NONE) -> Any:
    """A rule that has a number for each node."""
    read = partial(arrays.per_node, default=usual)
    return array(words, read, traits, lambda numbers: (numbers != usual).any())


def shown(default: Any, convert: Function = lambda value: value) -> Any:
    """A field that no plan depends on."""
    return rule("", default, convert)


@cache
def declarations(record: type) -> dict[str, Declaration]:
    """By field. One that has neither a declaration nor a default is set by `Problem` itself."""
    for each in fields(record):
        if not each.metadata and (each.default, each.default_factory) != (MISSING, MISSING):
            raise TypeError(f"declare {record.__name__}.{each.name} as a rule, or as only shown")
    return {each.name: each.metadata["declaration"] for each in fields(record) if each.metadata}


def read_fields(record: Any, size: int = 0) -> None:
    """Turn what the caller gave a frozen record into checked values."""
    for name, declared in declarations(record.__class__).items():
        given = getattr(record, name)
        if (value := declared.read(name, given, size)) is not given:
            object.__setattr__(record, name, value)


def in_use(records: Sequence[Any], traits: Trait | None) -> Iterator[tuple[str, str]]:
    """The field and words of each rule that one of these records, all of a class, uses."""
    for name, declared in declarations(records[0].__class__).items():
        wanted = declared.words if traits is None else declared.traits & traits
        if wanted and any(declared.in_use(getattr(record, name)) for record in records):
            yield name, declared.words
