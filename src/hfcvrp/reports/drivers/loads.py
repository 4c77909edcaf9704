"""Loads in words, each with its unit."""

from collections.abc import Iterable
from functools import cache
from math import floor, log10

from hfcvrp.formats.text.units import squashed
from hfcvrp.formats.text.words import amount
from hfcvrp.model.problem import Measure, Problem
from hfcvrp.reports.drivers.vocabulary import vocabulary

UNKNOWN = "a load of"  # before an amount of which the input says nothing
_QUANTITIES = ("", "load", "weight", "volume")  # names that say no more than a unit does


def loads(problem: Problem, amounts: Iterable[float]) -> str:
    """One amount for each measure, as `12 kg, 0.4 m³, 1 crate`. Empty if all are 0."""
    pairs = zip(problem.measures, amounts, strict=True)
    return ", ".join(_worded(measure, size) for measure, size in pairs if size > _noise(measure))


def demand(problem: Problem, node: int) -> str:
    return loads(problem, (measure.demand[node] for measure in problem.measures))


def loaded(problem: Problem, node: int) -> str:
    """What it gets from the depot, and not from a pickup on the way."""
    return loads(problem, (measure.loaded[node] for measure in problem.measures))


def pickup(problem: Problem, node: int) -> str:
    return loads(problem, (measure.pickup[node] for measure in problem.measures))


def _noise(measure: Measure) -> float:
    """What may be left of a sum once each shipment has been added and taken away again."""
    return 0.0 if measure.shipped is None else 1e-13 * measure.total


def _worded(measure: Measure, size: float) -> str:
    figure = amount(size, max(3, -floor(log10(abs(size)))))  # a small load is not shown as 0
    name = measure.name.rstrip("*").replace("_", " ")  # a reader marks a repeated name with *
    vague = name.casefold() in _QUANTITIES
    if vague and not measure.unit:
        return f"a {name} of {figure}" if name else f"{UNKNOWN} {figure}"
    one, several = _forms(measure.unit or name)
    text = f"{figure} {one if figure == '1' else several}"
    return text if vague or _forms(name) == (one, several) else f"{text} ({name})"


def _forms(unit: str) -> tuple[str, str]:
    """For one and for several. A word that is not known stays as it is."""
    return _known_units().get(squashed(unit), (unit, unit))


@cache
def _known_units() -> dict[str, tuple[str, str]]:
    known = {}
    for shown, further in (vocabulary()["symbols"] | vocabulary()["counted"]).items():
        one, _, several = shown.partition("/")
        for spelling in filter(None, (one, several, *further.split(","))):
            known[squashed(spelling)] = one, several or one
    return known
