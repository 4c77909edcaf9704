"""A day at one moment: what each vehicle has done, and what it is still meant to do."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from hfcvrp.model.problem import Problem
from hfcvrp.model.steps import Position
from hfcvrp.model.under_way.events import Event
from hfcvrp.model.under_way.progress import Reading

HANDOVER_MIN = 10.0
VISITS = ("stop", "failed")  # the types of event whose id is a stop's


@dataclass(frozen=True)
class Log:
    """One vehicle's day. Each departure among the `fixed` lists all the parcels that it took."""

    fixed: tuple[Event, ...] = ()  # done or next; none while it has not left
    # Its stops, reloads and handovers, and as hints for the scorer any departures and charging.
    ahead: tuple[Event, ...] = ()
    readings: tuple[Reading, ...] = ()
    out_of_service: bool = False
    ends: float = 0.0  # as it was planned, which tells whether that day owed a break

    @property
    def stops_ahead(self) -> list[str]:
        return [event.id for event in self.ahead if event.type == "stop"]


@dataclass(frozen=True, kw_only=True)
class Day:
    problem: Problem  # a cancelled parcel that a vehicle has carried is a stop that is set aside
    now: float | None  # None: the day has not begun
    logs: Mapping[int, Log]  # by vehicle; one that has none is idle
    promises: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    locked: frozenset[str] = frozenset()  # stops that stay on the vehicle whose log has them
    positions: Mapping[str, Position] = field(default_factory=dict)  # of the places that were added
    handover: float = HANDOVER_MIN
