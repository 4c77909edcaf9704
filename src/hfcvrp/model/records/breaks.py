"""A break that a vehicle takes on every day that it leaves."""

from dataclasses import dataclass
from math import inf

from hfcvrp.model.errors import InputError
from hfcvrp.model.limits import MAX_BREAKS
from hfcvrp.model.records import values
from hfcvrp.model.records.fields import read_fields, rule
from hfcvrp.model.records.values import amount, limit

ANY_TIME = ((0.0, inf),)


def _windows(given: object) -> tuple[tuple[float, float], ...]:
    pairs = [values.items(pair) for pair in values.items(given)]
    if not pairs or any(len(pair) != 2 for pair in pairs):
        raise InputError("must be one or more pairs of times")
    windows = sorted((amount(opens), limit(closes)) for opens, closes in pairs)
    if any(closes < opens for opens, closes in windows):
        raise InputError("has one that closes before it opens")
    return tuple(windows)


def _loads(given: object) -> tuple[float, ...]:
    return tuple(map(limit, values.items(given)))


@dataclass(frozen=True, kw_only=True)
class Break:
    """It may interrupt a drive, but not the work at a stop."""

    minutes: float = rule("its length", 0.0)
    windows: tuple[tuple[float, float], ...] = rule("when it may start", ANY_TIME, _windows)
    # The most on board meanwhile, in each of `Problem.measures`. Any that it lacks has no limit.
    max_load: tuple[float, ...] = rule("its load", (), _loads)

    def __post_init__(self) -> None:
        read_fields(self)


def listed(given: object) -> tuple[Break, ...]:
    breaks = tuple(values.items(given))
    if len(breaks) > MAX_BREAKS or not all(isinstance(each, Break) for each in breaks):
        raise InputError(f"takes up to {MAX_BREAKS} of Break")
    return breaks
