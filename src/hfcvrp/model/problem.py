"""What is to be planned: one front for the records of places, jobs, travel, fleet and input."""

from collections.abc import Iterable
from copy import copy
from dataclasses import MISSING, replace
from functools import cached_property
from inspect import Parameter, Signature
from math import inf
from operator import attrgetter
from typing import TYPE_CHECKING, Any

import numpy as np

from hfcvrp.model.errors import InputError
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.limits import MAX_MATRIX_NODES
from hfcvrp.model.records import arrays
from hfcvrp.model.records.fields import Declaration, Trait, declarations, in_use
from hfcvrp.model.records.fleet import Fleet
from hfcvrp.model.records.input_record import InputRecord
from hfcvrp.model.records.jobs import Jobs, Measure
from hfcvrp.model.records.places import Places, Zone
from hfcvrp.model.records.travel import Travel

__all__ = ["Measure", "Problem", "Zone"]

# The attribute of a problem that holds each record.
RECORDS: dict[str, type] = {
    "places": Places,
    "jobs": Jobs,
    "travel": Travel,
    "fleet_record": Fleet,
    "input_record": InputRecord,
}


def _keyword(name: str, declared: Declaration) -> Parameter:
    if declared.default is MISSING:
        return Parameter(name, Parameter.KEYWORD_ONLY)
    default = None if declared.default == {} else declared.default
    return Parameter(name, Parameter.KEYWORD_ONLY, default=default)


_SIGNATURE = Signature(
    [_keyword(*field) for record in RECORDS.values() for field in declarations(record).items()]
)

if TYPE_CHECKING:  # the types of what `_forward` adds to `Problem`

    class _Forwarded(Jobs, Travel, Fleet, Places, InputRecord): ...
else:
    _Forwarded = object


class Problem(_Forwarded):
    """One day's work. Nodes are the depots, parking places, chargers and stops, from 0.

    Distances come from `distances` (row = from, `inf` = no road) or else from `coordinates`:
    x, y on a plane, or longitude, latitude with `geographic`. Times come from `times` or else
    from each vehicle's speed. Treat a problem as read-only; `replace` makes a changed one.

    Each keyword is a field of one of its records, whose fields and methods are the problem's too.
    """

    __signature__ = _SIGNATURE

    def __init__(self, **arguments: Any) -> None:
        def own(record: type) -> dict[str, Any]:
            return {name: arguments[name] for name in declarations(record) if name in arguments}

        _SIGNATURE.bind(**arguments)  # a TypeError for a keyword that is unknown or missing
        arguments["demand"] = arrays.column("demand", arguments["demand"])
        places = Places(size=arguments["demand"].size, **own(Places))
        jobs = Jobs(places=places, **own(Jobs))
        vars(self).update(size=places.size, places=places, jobs=jobs)
        self.travel = Travel(places=places, **own(Travel))
        self.fleet_record = Fleet(places=places, jobs=jobs, **own(Fleet))
        self.input_record = InputRecord(size=places.size, **own(InputRecord))
        self._check_mixture()

    def _check_mixture(self) -> None:
        rostered = [*self.rules_in_use(Trait.ROSTER).values()]
        if rostered and (elastic := [*self.rules_in_use(Trait.ELASTIC).values()]):
            raise InputError(f"a day with {rostered[0]} cannot also have {elastic[0]}")
        if self.priced and self.has_setups and self.sites is None:
            raise InputError("a day that prices its driving needs `sites` for its set-up times")
        if self.priced and self.size > MAX_MATRIX_NODES:
            raise InputError(
                f"a day that prices its driving has {MAX_MATRIX_NODES:,} nodes at most"
            )
        if self.chargers and (self.priced or "vehicle.max_driving" in self.rules_in_use()):
            raise InputError("a day with chargers can price and limit distance, but not driving")

    def replace(self, **changes: Any) -> "Problem":
        """This problem with some arguments changed."""
        return Problem(**{name: getattr(self, name) for name in _SIGNATURE.parameters} | changes)

    def without(self, stops: Iterable[int]) -> "Problem":
        """This problem with these stops and their shipments set aside. Nodes keep their numbers."""
        whole = self.with_partners(np.fromiter(stops, np.intp)) if self.shipments else stops
        return self.replace(set_aside=[*self.set_aside, *whole])

    def seen_by(self, kind: VehicleType) -> "Problem":
        """This problem with the `service` and `setup` of the type's category."""
        return self._by_category.get(kind.category, self)

    @cached_property
    def _by_category(self) -> dict[str, "Problem"]:
        problems = {}
        for category in self.service_by_category | self.setup_by_category:
            problem = problems[category] = self.detached()
            problem.travel, problem.input_record = self.travel, self.input_record
            vars(problem)["jobs"] = replace(
                self.jobs,
                service=self.service_by_category.get(category, self.service),
                setup=self.setup_by_category.get(category, self.setup),
            )
        return problems

    def detached(self) -> "Problem":
        """For another process: no `streets` or `origin`. `replace` would check every matrix."""
        problem = object.__new__(Problem)
        vars(problem).update({name: getattr(self, name) for name in ("size", *RECORDS)})
        problem.travel, problem.input_record = copy(self.travel), copy(self.input_record)
        vars(problem.travel)["streets"] = vars(problem.input_record)["origin"] = None
        return problem

    def rules_in_use(self, traits: Trait | None = None) -> dict[str, str]:
        """The field and words of each rule in use, or of those that have one of these traits.

        A field of `VehicleType` is named like `vehicle.battery`.
        """
        own = dict(rule for part in RECORDS for rule in in_use([getattr(self, part)], traits))
        return own | {f"vehicle.{name}": words for name, words in in_use(self.fleet, traits)}

    @cached_property
    def timed(self) -> bool:
        """Whether the clock can rule out a route, or add to its cost."""
        if self.rules_in_use(Trait.CLOCK):
            return True
        like = {(kind.profile, kind.size, kind.exempt): kind for kind in self.fleet}.values()
        return any(roads.lacks_times for kind in like for roads in self.networks_for(kind))

    @cached_property
    def rostered(self) -> bool:
        """Whether it has times, and a rule that only `rules/roster` can time."""
        return self.scheduled and bool(self.rules_in_use(Trait.ROSTER))

    @cached_property
    def priced(self) -> bool:
        """Whether some leg costs more than a rate for its length."""
        has_costs = any(network.costs is not None for network in self.networks)
        return has_costs or bool(self.rules_in_use(Trait.PRICE))

    @cached_property
    def scheduled(self) -> bool:
        """Whether the problem says anything of time, so that its routes have a schedule."""
        road_times = any(network.times is not None for network in self.networks)
        return bool(self.timed or road_times or self.rules_in_use(Trait.SCHEDULE))

    @cached_property
    def reversible(self) -> bool:
        """Whether a valid trip is likely to be valid backwards too."""
        if self.rules_in_use(Trait.DIRECTED):
            return False
        stops = self.stops
        alike = (bool((each[stops] == each[stops[:1]]).all()) for each in (self.windows, self.due))
        return not self.timed or all(alike)

    def hours(self, kind: VehicleType) -> tuple[float, float]:
        """The earliest departure and the latest end: the shift, within its places' windows."""
        end = self.end(kind)
        latest = min(kind.shift_end - self.margin, inf if end is None else self.closes[end])
        return max(kind.shift_start, kind.start.time, self.opens[self.depot(kind)]), latest

    def break_window(self, kind: VehicleType) -> tuple[float, float] | None:
        """When a break must start on a day that owes one; None if no day of this type can."""
        opens, closes = window = kind.break_open, kind.break_close
        outside = closes < kind.shift_start or opens > kind.shift_end
        return (
            None
            if outside or window == (0, inf) or kind.start.rested or not kind.break_min
            else window
        )


def _forward() -> None:
    """Give `Problem` each record's fields and methods. After its first use, each is kept."""
    for part, record in RECORDS.items():
        for name in {*declarations(record), *vars(record)}:
            if not name.startswith("_"):
                attribute = cached_property(attrgetter(f"{part}.{name}"))
                attribute.__set_name__(Problem, name)
                setattr(Problem, name, attribute)


_forward()
