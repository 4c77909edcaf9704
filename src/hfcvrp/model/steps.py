"""A finished route's day, step by step. Every output is drawn from these."""

from typing import Literal, NamedTuple

StepType = Literal[
    "depart", "stop", "break", "charge", "reload", "end", "failed", "handover", "position"
]
State = Literal["", "done", "next"]
Position = tuple[float, float]  # as in `Problem.coordinates`
Activity = Literal["drive", "wait", "setup", "service", "break", "reload", "plug", "charge"]
Span = tuple[Activity, float]  # and the time at which it is over


class Step(NamedTuple):
    """Each trip has a `depart` and its stops, and closes with a `reload` or the day's `end`.

    A `charge` starts as the driver begins to plug in. A `break` comes after the last other step
    that began no later, and may overlap a charge. Times are None where the route has no schedule,
    and infinite after a leg that has no road.

    A day under way has three more, each at the end of a leg: a visit that `failed`, a `handover`
    of parcels from a vehicle that is out of service, and a reported `position` that the vehicle
    goes on from. None of them is among the route's stops, so a route may have no stop at all.
    """

    type: StepType
    node: int  # for a break, where the vehicle is or is going
    id: str  # of the node
    trip: int  # from 0. A stay at the depot belongs to the trip that follows it.
    start: float | None
    end: float | None  # a reload lasts until the next departure
    load_in: tuple[float, ...]  # on board as it starts, in each of `Problem.measures`
    load_out: tuple[float, ...]  # ... and as it ends
    range_left: float | None  # as it starts, reserve included; None with no limit
    charge_left: float | None  # likewise
    spans: tuple[Span, ...]  # all the time since the step before started, if `Route.timed`
    # The leg that leads here, with any break on it. A departure and a break have none.
    distance: float | None = None
    set_off: float | None = None
    arrival: float | None = None
    waited: float = 0.0
    sequence: int | None = None  # of a stop, from 1 through the whole day
    charged: float = 0.0  # energy gained during a reload or a charge
    on_road: bool = False  # a break that interrupts or precedes a drive
    setup: float = 0.0  # minutes of it, with which a stop starts
    same_place: bool = False  # a stop at the very place of the stop before, on one trip
    late: float = 0.0  # minutes after a stop's last window closed, or its promise
    # Of a day under way. What is `done` is over, and what is `next` can no longer be changed.
    state: State = ""
    reported: bool = False  # its end is a driver's word, and not the plan's
    # Ids. Of a handover, those that come on board. Of a departure, those on board that the trip
    # has no stop for: they were cancelled, handed over or left.
    parcels: tuple[str, ...] = ()
    giver: str = ""  # of a handover, the vehicle that is out of service
    position: Position | None = None  # where it is at no place of the table
    avoids: tuple[str, ...] | None = None  # zones closed to the leg, if the vehicle had a choice
