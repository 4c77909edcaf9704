"""The fleet as the search sees it: vehicles that differ in nothing that matters are one."""

from collections import defaultdict
from collections.abc import Set
from dataclasses import replace

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem
from hfcvrp.model.records.fields import declarations

# The fields that are only shown, with the value that they all get.
_UNSEEN = {name: each.default for name, each in declarations(VehicleType).items() if not each.words}


def merged_fleet(problem: Problem, apart: Set[int] = frozenset()) -> dict[VehicleType, list[range]]:
    """The numbers of the vehicles of each type.

    One with stops tied to it is a type of its own, and so is each of those to be kept `apart`.
    """
    merged: dict[VehicleType, list[range]] = defaultdict(list)
    firsts = problem.vehicles.firsts
    for row, vehicle in enumerate(problem.fleet):
        alike = replace(vehicle, count=None, tied=frozenset(), **_UNSEEN)
        first, end = firsts[row], firsts[row + 1]
        own = defaultdict(set)
        for node, which in vehicle.tied:
            own[firsts[row] + which].add(node)
        for number in sorted({*apart, *(own if vehicle.allowed is not None else ())}):
            if first <= number < end:
                allowed = vehicle.allowed
                if allowed is not None and number in own:
                    allowed = allowed | own[number]
                name = str(number) if number in apart else ""
                merged[replace(alike, name=name, allowed=allowed)].append(range(number, number + 1))
                if first < number:
                    merged[alike].append(range(first, number))
                first = number + 1
        if first < end:
            merged[alike].append(range(first, end))
    return dict(merged)
