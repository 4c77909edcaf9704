"""Cuts a vehicle's day at the present moment: what is done, what is next, and what is open."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from math import inf

from hfcvrp.model.under_way.day import VISITS, Log
from hfcvrp.model.under_way.events import Event

AT_BASE = ("reload", "end")
_PLANNED = ("stop", "reload", "handover", "charge", "depart")


def cut(events: Sequence[Event], now: float, void: Collection[str], stopped: bool) -> Log:
    """Of events that have their ends, and come about at their times.

    `void` are the stops that are not to be visited. A vehicle that has `stopped` finishes what it
    is doing, and drives no further.
    """
    count = next((at for at, e in enumerate(events) if not _has_begun(e, now)), len(events))
    places = [at for at in range(count) if events[at].type != "break"]
    if not places:
        return Log(ahead=ahead_of(events, void))
    last = events[places[-1]]
    is_busy = last.type in AT_BASE or last.over > now
    if is_busy and last.state != "done" and _is_void(last, void):
        count = places[-1]
    elif not (is_busy or stopped):
        following = next(at for at in range(count, len(events)) if events[at].type != "break")
        if not _is_void(events[following], void):
            count, last = following + 1, events[following]
    while last.type == "charge" and events[count].start < last.over:
        count += 1  # a break meanwhile
    fixed = tuple(_stamped(event, now) for event in events[:count])
    return Log(fixed, ahead_of(events[count:], void))


def unfixed(log: Log) -> Log:
    """The vehicle goes on from where it last was, and need not go to its next place."""
    at = log.fixed.index(last_place(log.fixed))
    if log.fixed[at].state == "done":
        return log
    return replace(log, fixed=log.fixed[:at], ahead=ahead_of([*log.fixed[at:], *log.ahead], ()))


def ahead_of(events: Sequence[Event], void: Collection[str]) -> tuple[Event, ...]:
    kept = (event for event in events if event.type in _PLANNED and not _is_void(event, void))
    return tuple(event._replace(state="") for event in kept)


def last_place(events: Sequence[Event]) -> Event:
    return next(event for event in reversed(events) if event.type != "break")


def free_at(events: Sequence[Event]) -> float:
    """When the last of them is over."""
    return max((_until(event) for event in events), default=-inf)


def _until(event: Event) -> float:
    """A stay at the depot is open-ended until the vehicle departs."""
    return event.start if event.type in AT_BASE else event.over


def _has_begun(event: Event, now: float) -> bool:
    if event.state == "done" or event.start < now:
        return True
    return event.type != "depart" and _until(event) <= now


def _is_void(event: Event, void: Collection[str]) -> bool:
    if event.type == "handover":
        return all(parcel in void for parcel in event.parcels)
    return event.type in VISITS and event.id in void


def _stamped(event: Event, now: float) -> Event:
    return event._replace(state="done" if event.state == "done" or _until(event) <= now else "next")
