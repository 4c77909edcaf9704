"""The list of rules. Each has the functions of `Rule`, in one file or its folder's verdict.py."""

from collections.abc import Iterator
from importlib import import_module
from typing import Protocol, cast

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Flags
from hfcvrp.model.plan import Violation
from hfcvrp.model.problem import Problem
from hfcvrp.rules.best_case import BestCase, Obstacle
from hfcvrp.rules.itinerary import Itinerary

_MODULES = (  # in the order that a route's faults are told
    "load.verdict",
    "range.verdict",
    "energy.verdict",
    "access.verdict",
    "zones.verdict",
    "max_stops",
    "trips.verdict",
    "backhaul.verdict",
    "shipments.verdict",
    "driving.verdict",
    "time.verdict",
    "roster.verdict",
    "hours.verdict",
)


class Rule(Protocol):
    def applies(self, problem: Problem, kind: VehicleType) -> bool:
        """Whether the type can break the rule at all. If not, the other two are not called."""

    def faults(self, route: Itinerary) -> Iterator[Violation]:
        """How a finished route breaks the rule."""

    def obstacles(self, case: BestCase) -> Iterator[Obstacle]:
        """The stops that the rule keeps from the type in every plan."""


# Each rule, and its name in a `Violation`.
RULES = {cast(Rule, import_module(f"hfcvrp.rules.{m}")): m.partition(".")[0] for m in _MODULES}


def rules_for(problem: Problem, kind: VehicleType) -> list[Rule]:
    return [rule for rule in RULES if rule.applies(problem, kind)]


def quotas_for(problem: Problem, kind: VehicleType) -> list[tuple[int, Flags | None]]:
    """For the search: at most so many of the flagged stops on one route, or of all if None.

    A rule that can say this of itself, in a function `quotas`, needs no compiled code.
    """
    rules = (rule for rule in RULES if hasattr(rule, "quotas") and rule.applies(problem, kind))
    return [quota for rule in rules for quota in rule.quotas(problem, kind)]
