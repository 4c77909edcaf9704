"""--roads: a problem on the streets of an OpenStreetMap extract."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

import numpy as np

from hfcvrp.model.errors import InputError, listed, quoted
from hfcvrp.model.extras import require
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Floats
from hfcvrp.model.network import Network, networks_of
from hfcvrp.model.problem import Problem
from hfcvrp.model.profiles import DEFAULT_PROFILE, SIZES
from hfcvrp.roads.cautions import Cautions
from hfcvrp.roads.closures import ZoneRoads, Zones, closures
from hfcvrp.roads.doors.choice import Doors, doors
from hfcvrp.roads.ferries import Crossings
from hfcvrp.roads.lines import RoadsKey, zone_shape
from hfcvrp.roads.maps import road_map
from hfcvrp.roads.osrm import far_from_roads, positions_of
from hfcvrp.roads.permits import Permits
from hfcvrp.roads.preparation import prepare
from hfcvrp.roads.programs import ProgramError, Server, installation
from hfcvrp.roads.streets import MapStreets, RoadSet
from hfcvrp.roads.tags.passage import Vehicle
from hfcvrp.roads.ways import Ways

_OPEN: Zones = frozenset()


def with_roads(problem: Problem, extract: Path, feedback: Feedback) -> Problem:
    """Each profile and size gets its open roads and, unless all are exempt, their closures.

    Times that the problem already has stay, and so do a profile's own distances.
    """
    given = {_vehicle(kind): _given(problem, kind) for kind in problem.fleet}
    mapped = [vehicle for vehicle, network in given.items() if network.distances is None]
    mapped.sort(key=lambda v: (v.profile != DEFAULT_PROFILE, not v.motor, v.profile, v.size))
    for profile in sorted({vehicle.profile for vehicle in mapped} - set(SIZES)):
        raise InputError(
            f"--roads knows the profiles {', '.join(SIZES)}; not {quoted(profile)}. "
            f"Use one of them, or give --matrix {profile}=FILE."
        )
    if not mapped:
        feedback.notice("every profile has a matrix of its own, so --roads gives no distances")
        return problem
    day = _Day(problem, Path(extract), replace(feedback, notice=cache(feedback.notice)))
    networks = [network for vehicle in mapped for network in day.on_map(vehicle, given[vehicle])]
    with_matrix = {v.profile: network for v, network in given.items() if v not in mapped}
    for profile, network in with_matrix.items():
        networks += day.on_matrix(replace(network, profile=profile))
    day.check_depots()
    main = day.sets[mapped[0].profile, mapped[0].size, _OPEN]
    return problem.replace(
        distances=main.distances,
        times=main.times if problem.times is None else problem.times,
        detour=1.0,
        networks=networks,
        streets=MapStreets(problem.zones, day.sets, day.cautions),
        zones_by_line=True,
    )


def _vehicle(kind: VehicleType) -> Vehicle:
    return Vehicle(kind.profile, kind.size)


def _called(vehicle: Vehicle) -> str:
    """Its profile, and where it differs from that."""
    words = ("{:g} m high", "{:g} m wide", "{:g} m long", "{:,g} kg")
    measures = zip(words, vehicle.size, SIZES[vehicle.profile], strict=True)
    own = [form.format(size) for form, size, usual in measures if size != usual]
    return vehicle.profile + f" ({', '.join(own)})" * bool(own)


def _given(problem: Problem, kind: VehicleType) -> Network:
    """The matrices that the user gave for it."""
    return next(iter(networks_of(kind.profile, kind.size, problem.networks)), Network())


class _Day:
    """Builds a problem's networks, and says what it finds on the way."""

    def __init__(self, problem: Problem, extract: Path, feedback: Feedback) -> None:
        self.problem, self.extract, self.feedback = problem, extract, feedback
        self.positions = positions_of(problem, "--roads")
        self.shapes = [zone_shape(zone) for zone in problem.zones]
        self.sets: dict[RoadsKey, RoadSet] = {}
        self.cautions: dict[RoadsKey, Cautions] = {}
        self.doors: dict[Vehicle, Doors] = {}
        # Vehicles that the map treats alike share a set, as do zones that close the same roads.
        self._shared: dict[tuple[Server, bytes], RoadSet] = {}
        installation()  # before the wait for the map
        folder = road_map(extract, self.positions, [s.bounds for s in self.shapes], feedback)
        self.ways = Ways(folder, feedback.notice)
        closing = not all(kind.exempt for kind in problem.fleet)
        self.zone_roads = ZoneRoads(self.ways, self.shapes if closing else [])

    def on_map(self, vehicle: Vehicle, given: Network) -> Iterator[Network]:
        problem, permits = self.problem, Permits(self.ways, vehicle)
        server = self._server(permits, _OPEN)
        progress = partial(self.feedback.progress, f"doors {self._on(vehicle, _OPEN)}")
        self.doors[vehicle] = found = doors(problem, permits, server, progress)
        self._report_doors(vehicle)
        crossings, cautions = Crossings(permits), Cautions(permits)
        times = problem.times if given.times is None else given.times
        paying = [kind for kind in self._paying(vehicle.profile) if kind.size == vehicle.size]
        off_map = np.flatnonzero(found.off_map).tolist()
        for closed in self._closures(paying, found.points, self.zone_roads.roadless):
            serving = self._server(permits, closed) if closed else server
            alike = serving, found.points.tobytes() + found.found.tobytes()
            if alike not in self._shared:
                what = f"distances {self._on(vehicle, closed)}"
                self._shared[alike] = RoadSet(
                    serving, found, serving is not server, permits, crossings, what, self.feedback
                )
            key = vehicle.profile, vehicle.size, closed
            self.sets[key] = roads = self._shared[alike]
            self.cautions[key] = cautions
            yield Network(
                profile=vehicle.profile,
                size=vehicle.size,
                distances=roads.distances,
                times=roads.times if times is None else times,
                ferried=roads.ferried,
                closed=closed,
                off_map={node: float(found.metres[node]) / 1000 for node in off_map},
                across_water=frozenset(np.flatnonzero(found.across_water).tolist()),
            )
        self._report_bans(vehicle, paying)

    def on_matrix(self, given: Network) -> Iterator[Network]:
        """With no lines to go by, closing a zone closes the places in it."""
        assert given.distances is not None
        for closed in self._closures(self._paying(given.profile), self.positions, _OPEN):
            distances = given.distances.copy()
            for zone in closed:
                inside = self.problem.zones[zone].inside
                distances[inside] = distances[:, inside] = np.inf
            np.fill_diagonal(distances, 0.0)
            yield replace(given, distances=distances, closed=closed)
        if self.problem.zones and self._paying(given.profile):
            self.feedback.notice(
                f"the matrix of the profile {given.profile} holds no lines, so its vehicles are "
                "banned and charged by the places they visit, not by the roads they drive"
            )

    def check_depots(self) -> None:
        """Even one that no vehicle uses must be on some profile's roads."""
        for depot in self.problem.depots:
            if all(found.off_map[depot] for found in self.doors.values()):
                raise self._off_the_map(depot, next(iter(self.doors)))

    def _server(self, permits: Permits, closed: Zones) -> Server:
        vehicle = permits.vehicle
        progress = partial(self.feedback.progress, f"preparing roads {self._on(vehicle, closed)}")
        stretches, borders = self.zone_roads.closed_by(closed), self.zone_roads.borders
        try:
            return Server.of(prepare(permits, stretches, borders, progress))
        except ProgramError as error:
            empty = "no edges remaining" in str(error)
            cause = f"the map holds no roads for a {_called(vehicle)}" if empty else error
            raise InputError(f"{self.extract}: {cause}") from None

    def _on(self, vehicle: Vehicle, closed: Zones) -> str:
        names = listed(self.problem.zones[zone].name for zone in sorted(closed))
        return f"by {_called(vehicle)}" + (f", without {names}" if closed else "")

    def _paying(self, profile: str) -> list[VehicleType]:
        return [kind for kind in self.problem.fleet if kind.profile == profile and not kind.exempt]

    def _zones_at(self, points: Floats) -> list[Zones]:
        if not self.shapes:
            return [_OPEN] * len(points)
        shapely = require("shapely", "zones", "--zones")
        inside = np.array([shapely.intersects_xy(shape, *points.T) for shape in self.shapes])
        return [frozenset(np.flatnonzero(column).tolist()) for column in inside.T]

    def _closures(self, paying: list[VehicleType], points: Floats, roadless: Zones) -> list[Zones]:
        """The open roads come first, and always: they tell a banned stop from one with no road."""
        zones_at = self._zones_at(points)
        at_depots = [zones_at[self.problem.depot(kind)] for kind in paying]
        at_stops = [zones_at[stop] for stop in self.problem.stops]
        more = closures(self.problem.zones, roadless, at_depots, at_stops) if at_depots else []
        return list(dict.fromkeys([_OPEN, *more]))

    def _report_doors(self, vehicle: Vehicle) -> None:
        problem, found = self.problem, self.doors[vehicle]
        for kind in problem.fleet:
            for place in (problem.depot(kind), problem.end(kind)):
                if _vehicle(kind) == vehicle and place is not None and found.off_map[place]:
                    raise self._off_the_map(place, vehicle)
        charges = any(_vehicle(kind) == vehicle and kind.uses_chargers for kind in problem.fleet)
        if charges and (lost := [problem.ids[n] for n in problem.chargers if not found.found[n]]):
            self.feedback.notice(
                f"these chargers are off the map, or have no road for a {_called(vehicle)}, "
                f"and are not used: {listed(lost)}"
            )
        if names := far_from_roads(problem.ids, found.metres * found.found):
            self.feedback.notice(
                f"these stops are far from the road where a {vehicle.profile} serves them: {names}"
            )
        if names := listed(
            f"{problem.ids[n]} ({found.metres[n]:,.0f} m)" for n in np.flatnonzero(found.astray)
        ):
            self.feedback.notice(
                f"a {vehicle.profile} cannot get to the street of these stops, and serves them "
                f"from another road: {names}"
            )

    def _off_the_map(self, node: int, vehicle: Vehicle) -> InputError:
        what = "depot" if node in self.problem.depots else "parking place"
        km = self.doors[vehicle].metres[node] / 1000
        return InputError(
            f"{self.extract}: the {what} {quoted(self.problem.ids[node])} is off the map, "
            f"{km:,.1f} km from the nearest road for a {_called(vehicle)}. "
            "Does the map cover the area, and are lat and lon the right way round?"
        )

    def _report_bans(self, vehicle: Vehicle, paying: list[VehicleType]) -> None:
        """Name the vehicles whose depot, or place to end, is on a road that bans them."""
        problem, found = self.problem, self.doors[vehicle]
        bans = [position for position, zone in enumerate(problem.zones) if zone.ban]
        lawful = [
            roads.reached | ~found.found
            for (profile, size, closed), roads in self.sets.items()
            if (profile, size) == (vehicle.profile, vehicle.size) and closed.issuperset(bans)
        ]
        stranded: dict[int, list[str]] = {}
        for kind in paying if bans else ():
            for place in {problem.depot(kind), problem.end(kind)}:
                if place is not None and not any(reached[place] for reached in lawful):
                    stranded.setdefault(place, []).append(kind.name or "vehicles")
        for place, names in stranded.items():
            point = require("shapely", "zones", "--zones").Point(found.points[place])
            zone = problem.zones[min(bans, key=lambda ban: self.shapes[ban].distance(point))]
            what = "depot" if place in problem.depots else "parking place"
            self.feedback.notice(
                f"the {what} {problem.ids[place]} is on a road in zone {zone.name}, "
                f"so the vehicles that it bans stay at home: {listed(names)}"
            )
