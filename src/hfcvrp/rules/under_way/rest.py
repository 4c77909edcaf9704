"""The rest of a day as a problem of its own, which the scorer and the search take as any other.

A vehicle that is out gets an *anchor*: a stop where it stands, open only at the moment that it is
free. So its departure is fixed, its way home is paid for, and it may reload at once. A parcel on a
vehicle that is out of service is a shipment from there, and its handover is the set-up.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from math import inf
from typing import Any

import numpy as np

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem
from hfcvrp.model.under_way.day import VISITS, Day
from hfcvrp.model.under_way.events import Event
from hfcvrp.model.under_way.renumbering import blank, places_of, renumbered, renumbered_places
from hfcvrp.rules.charging.placing import Visit
from hfcvrp.rules.under_way.standing import Standing


class Rest:
    """Its methods take and give the vehicles' numbers in the day, and its own nodes."""

    def __init__(self, day: Day, like: "Rest | None" = None) -> None:
        """`like` saves work. It is of a day that differs from this only in what lies ahead."""
        whole = day.problem
        known: dict[int, Standing] = like.standings if like else {}
        self.day = day
        self.standings: dict[int, Standing] = {
            n: known.get(n) or Standing(day, n) for n in day.logs
        }
        fixed = [event for log in day.logs.values() for event in log.fixed]
        self.visited = {whole.node_of[event.id] for event in fixed if event.type in VISITS}
        self.holders = self._holders()  # by the day's node: the vehicle that has its parcel
        self.stops = self._open_stops()  # the day's nodes
        out = [number for number, standing in self.standings.items() if standing.is_out]
        stranded = [stop for stop in self.stops if self.is_stranded(stop)]
        own = sorted([*whole.bases, *self.stops])
        places = [self.standings[number].node for number in out]
        self.nodes = [*own, *places, *places, *(self._giver(stop).node for stop in stranded)]
        self.new = places_of(own)
        self._origins = {number: len(own) + at for at, number in enumerate(out)}
        self.anchors = {number: node + len(out) for number, node in self._origins.items()}
        # By the node of its delivery here.
        self.fetches = {self.new[s]: len(own) + 2 * len(out) + at for at, s in enumerate(stranded)}
        self.numbers: list[int] = []  # in the day, of each of its vehicles
        self.problem = Problem(**self._arguments() | {"fleet": list(self._fleet())})
        self.vehicle_of = {number: vehicle for vehicle, number in enumerate(self.numbers)}

    def is_stranded(self, stop: int) -> bool:
        return stop in self.holders and self.day.logs[self.holders[stop]].out_of_service

    def on_board(self, number: int) -> list[int]:
        """The stops ahead of the vehicle whose parcels it has, as the day's nodes."""
        stops = (self.day.problem.node_of[stop] for stop in self.day.logs[number].stops_ahead)
        return [stop for stop in stops if self.holders.get(stop) == number and stop in self.new]

    def owed(self, number: int) -> list[int]:
        """The stops ahead that it cannot leave to others: those, with their shipments."""
        whole, own = self.day.problem, set(self.on_board(number))
        stops = (whole.node_of[stop] for stop in self.day.logs[number].stops_ahead)
        return [self.new[s] for s in stops if s in self.new and {s, whole.partner[s]} & own]

    def visits(self, number: int, ahead: Sequence[Event] | None = None) -> list[int]:
        """Its log, or these events, as a route. It lacks the stops that are not open."""
        ahead = self.day.logs[number].ahead if ahead is None else ahead
        listed = self._listed(number, ahead, len(ahead))
        return listed[:-1] if listed and not self.problem.is_stop[listed[-1]] else listed

    def _listed(self, number: int, ahead: Sequence[Event], count: int) -> list[int]:
        """The visits that the first so many of these events make."""
        whole, standing = self.day.problem, self.standings[number]
        depot, new = self.new[whole.depot(standing.kind)], self.new
        stops = {e.id: new.get(whole.node_of[e.id]) for e in ahead if e.type == "stop"}
        fetches = {s: self.fetches[node] for s, node in stops.items() if node in self.fetches}
        listed = [self.anchors[number], *[depot] * standing.at_base] if standing.is_out else []
        for event in ahead[:count]:
            wanted = event.parcels if event.type == "handover" else [event.id]
            listed += [fetches.pop(stop) for stop in wanted if stop in fetches]
            if event.type == "reload" and listed and listed[-1] != depot:
                listed.append(depot)
            elif event.type == "stop" and (node := stops[event.id]) is not None:
                listed.append(node)
        return listed

    def charging(self, number: int, visits: Sequence[int]) -> list[Visit]:
        """What its log has, if these visits are those of its log."""
        ahead, whole, found = self.day.logs[number].ahead, self.day.problem, list[Visit]()
        charges = [(at, event) for at, event in enumerate(ahead) if event.type == "charge"]
        for at, event in charges if charges and visits == self.visits(number) else ():
            leg = min(len(self._listed(number, ahead, at)), len(visits))
            found.append((leg, self.new[whole.node_of[event.id]], event.charged))
        return found

    def ahead(self, visits: Sequence[int]) -> tuple[Event, ...]:
        """The reverse of `visits`."""
        anchors = set(self.anchors.values())
        return joined([self.event_at(node) for node in visits if node not in anchors])

    def event_at(self, node: int) -> Event:
        whole = self.day.problem
        name = whole.ids[self.nodes[node]]
        if node < len(self.new):
            return Event("stop" if self.problem.is_stop[node] else "reload", name, 0.0)
        stop = self.nodes[self.problem.partner[node]]
        giver = whole.vehicles.name(self.holders[stop])
        return Event("handover", name, 0.0, parcels=(whole.ids[stop],), giver=giver)

    def _giver(self, stop: int) -> Standing:
        return self.standings[self.holders[stop]]

    def _holders(self) -> dict[int, int]:
        whole = self.day.problem
        fixed = (event for log in self.day.logs.values() for event in log.fixed)
        given = {(e.giver, parcel) for e in fixed if e.type == "handover" for parcel in e.parcels}
        return {
            stop: number
            for number, standing in self.standings.items()
            for stop in standing.parcels
            if (whole.vehicles.name(number), whole.ids[stop]) not in given
        }

    def _open_stops(self) -> list[int]:
        """Not a parcel that its vehicle keeps and does not deliver, nor half a shipment."""
        whole, logs = self.day.problem, self.day.logs
        ahead = {(stop, number) for number, log in logs.items() for stop in log.stops_ahead}
        stops = {
            stop
            for stop in set(whole.stops.tolist()) - self.visited
            if stop not in self.holders
            or (whole.ids[stop], self.holders[stop]) in ahead
            or (self.is_stranded(stop) and can_be_handed_over(whole, stop))
        }
        whole_job = (whole.partner[stop] < 0 or whole.partner[stop] in stops for stop in stops)
        pairs = zip(stops, whole_job, strict=True)
        return sorted(s for s, both in pairs if both or (whole.follows[s] and s in self.holders))

    def _arguments(self) -> dict[str, Any]:
        day, whole, first = self.day, self.day.problem, len(self.new)
        given = renumbered(whole, self.nodes[:first], self.nodes[first:], self._ids())
        blank(given, first)
        for number, anchor in self.anchors.items():
            given["opens"][anchor] = given["closes"][anchor] = self.standings[number].time
            for zone in given["zones"]:
                zone.inside[anchor] = False
        for stop in self.stops:
            node, promise = self.new[stop], day.promises.get(whole.ids[stop])
            if promise:
                _promise(given, node, *promise, due=whole.due[stop])
            if stop in self.holders:
                given["release"][node], given["outsource_cost"][node] = 0.0, inf
        fetches = list(self.fetches.values())
        for setups in (given["setup"], *given["setup_by_category"].values()):
            setups[fetches] = day.handover
        if fetches and (whole.sites is not None or (whole.priced and not whole.has_setups)):
            sites = np.arange(len(self.nodes)) if whole.sites is None else given["sites"]
            sites[fetches] = [-1 - self.nodes[node] for node in fetches]
            given["sites"] = sites
        given["shipments"] += [(fetch, stop) for stop, fetch in self.fetches.items()]
        given["parking"] += self._origins.values()
        given["uncounted"] += [*self.anchors.values(), *fetches]
        return given

    def _ids(self) -> list[str]:
        whole = self.day.problem
        ids, names = [whole.ids[node] for node in self.nodes], whole.vehicles.name
        for number, anchor in self.anchors.items():
            ids[self._origins[number]] += f" ({names(number)} sets off)"
            ids[anchor] += f" ({names(number)} is there)"
        for stop, fetch in self.fetches.items():
            ids[fetch] = f"{ids[stop]} (handover)"
        return ids

    def _fleet(self) -> Iterator[VehicleType]:
        """A row for each vehicle that has a log or a stop tied to it, and one for the others."""
        whole = self.day.problem
        for row, kind in enumerate(whole.fleet):
            first, end = whole.vehicles.firsts[row : row + 2]
            tied = {first + which for _, which in kind.tied if first + which < end}
            single = sorted(tied | {n for n in self.day.logs if first <= n < end})
            for number in single:
                if not ((standing := self.standings.get(number)) and standing.retired):
                    own = standing.vehicle_type(self.on_board(number)) if standing else None
                    yield self._renumbered(own or self._waiting(kind), [number], number - first)
            idle = sorted(set(range(first, end)).difference(single))
            yield self._renumbered(self._waiting(kind), idle, None)

    def _waiting(self, kind: VehicleType) -> VehicleType:
        return replace(
            kind, start=replace(kind.start, time=max(kind.start.time, self.day.now or 0))
        )

    def _renumbered(self, kind: VehicleType, numbers: list[int], which: int | None) -> VehicleType:
        self.numbers += numbers
        number, allowed = None if which is None else numbers[0], None
        places = renumbered_places(kind, self.new)
        if number in self._origins:
            places["start"] = replace(kind.start, place=self._origins[number])
        if kind.allowed is not None:
            own = [*kind.allowed, *(node for node, other in kind.tied if other == which)]
            own += [stop for stop, holder in self.holders.items() if holder == number]
            allowed = {self.new[node] for node in own if node in self.new}
            allowed.update(range(len(self.new), len(self.nodes)))
        name = kind.name if number is None else self.day.problem.vehicles.name(number)
        return replace(
            kind, name=name, count=len(numbers), allowed=allowed, tied=frozenset(), **places
        )


def can_be_handed_over(problem: Problem, stop: int) -> bool:
    """A handover is a pickup before a delivery, and a shipment has only one."""
    return not problem.deliveries_first and (problem.partner[stop] < 0 or problem.follows[stop])


def _promise(given: dict[str, Any], node: int, opens: float, closes: float, due: float) -> None:
    """It becomes the stop's window. Where it was given to a late stop, the price and cap hold."""
    cap, is_priced = due + given["max_late"][node], given["late_cost"][node] < inf
    given["opens"][node], given["closes"][node], given["more_windows"][node] = opens, closes, np.nan
    given["max_late"][node] = 0.0
    if is_priced and due < closes + given["margin"] and opens <= cap:  # it needed no margin there
        given["closes"][node] = min(max(due, opens), closes)
        given["max_late"][node] = max(min(closes + given["margin"], cap) - given["closes"][node], 0)


def joined(events: Sequence[Event]) -> tuple[Event, ...]:
    """Handovers from one vehicle that follow one another are one."""
    listed: list[Event] = []
    for giver, run in groupby(events, lambda event: event.giver):
        alike = list(run)
        parcels = tuple(parcel for event in alike for parcel in event.parcels)
        listed += [alike[0]._replace(end=alike[-1].end, parcels=parcels)] if giver else alike
    return tuple(listed)
