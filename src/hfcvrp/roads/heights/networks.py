"""Gives a `Relief` to each network on the map whose slopes or speeds count."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from hfcvrp.model.errors import listed
from hfcvrp.model.extras import importing
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.geometry import Floats
from hfcvrp.model.network import Network
from hfcvrp.model.problem import Problem
from hfcvrp.roads.extract import with_roads
from hfcvrp.roads.heights.graph import Graph
from hfcvrp.roads.heights.places import feels_hills, feels_speed, filled, with_heights
from hfcvrp.roads.heights.profile import Profile
from hfcvrp.roads.heights.rasters import FEET_ADVICE, Rasters, tiles_to_get
from hfcvrp.roads.heights.relief import RoadRelief
from hfcvrp.roads.heights.slopes import slopes_of
from hfcvrp.roads.heights.tracing import door_nodes, traced
from hfcvrp.roads.lines import roads_key
from hfcvrp.roads.streets import MapStreets, RoadSet
from hfcvrp.roads.ways import Ways

_MOSTLY_TOO_STEEP = 0.25  # of the roads; Andorra has 0.02, and over 0.3 if its heights are in feet


def with_hilly_roads(
    problem: Problem, extract: Path, rasters: Rasters | None, feedback: Feedback
) -> Problem:
    """`with_roads`, then `with_relief`, whose imports would take a third of its time."""
    with importing("scipy.sparse.csgraph", *["rasterio"] * bool(rasters)):
        problem = with_roads(problem, extract, feedback)
    return with_relief(problem, rasters, feedback)


def with_relief(problem: Problem, rasters: Rasters | None, feedback: Feedback) -> Problem:
    """Of a problem that `with_roads` gave. With no `rasters`, only speeds come from the lines."""
    sets = problem.streets.sets if isinstance(problem.streets, MapStreets) else {}
    kinds = [k for k in problem.fleet if feels_speed(k) or (rasters and feels_hills(k))]
    keys = dict.fromkeys(roads_key(net) for kind in kinds for net in problem.networks_for(kind))
    if lineless := [key[0] for key in keys if key not in sets]:
        feedback.notice(
            f"the matrix of the profile {listed(dict.fromkeys(lineless))} holds no lines, "
            "so each of its legs is one even slope, at one speed"
        )
    used = {key: sets[key] for key in keys if key in sets}
    if not used:
        return with_heights(problem, rasters, feedback) if rasters else problem
    progress = partial(feedback.progress, "slopes and speeds")
    ways = Ways(next(iter(used.values())).road_map, feedback.notice)
    graphs = {roads: traced(roads, ways, progress) for roads in dict.fromkeys(used.values())}
    courses = np.concatenate([graph.pieces.course for graph in graphs.values()])
    profile = Profile(ways, courses, rasters)
    at_doors = {roads: _at_doors(roads, graph, profile) for roads, graph in graphs.items()}
    if rasters and not len(courses):  # no place has a road to another
        problem = with_heights(problem, rasters, feedback)
    elif rasters:
        _report(problem, profile, feedback)
    if profile.known.any():
        assert problem.coordinates is not None
        # Where vehicles have different doors, the first one's.
        each = np.array(list(at_doors.values()))
        heights = each[np.isfinite(each).argmax(axis=0), np.arange(problem.size)]
        elevation: Floats | None = filled(heights, problem.coordinates)
    else:
        elevation = problem.elevation
    otherwise = np.zeros(problem.size) if elevation is None else elevation
    slopes = {roads: slopes_of(graph, profile) for roads, graph in graphs.items()}
    reliefs: dict[tuple[RoadSet, int], RoadRelief] = {}  # vehicles that drive alike share one

    def relieved(network: Network) -> Network:
        if (roads := used.get(roads_key(network))) is None:
            return network
        assert network.distances is not None
        assert network.times is not None
        relief = RoadRelief(
            graphs[roads].arcs,
            slopes[roads],
            door_nodes(roads)[1],
            np.where(np.isnan(at_doors[roads]), otherwise, at_doors[roads]),
            network.distances,
            network.times,
            network.ferried,
        )
        alike = roads, network.times.ctypes.data
        return replace(network, relief=reliefs.setdefault(alike, relief))

    networks = [relieved(network) for network in problem.networks]
    return problem.replace(networks=networks, elevation=elevation)


def _at_doors(roads: RoadSet, graph: Graph, profile: Profile) -> Floats:
    """The road's height for each node; nan for one that no line reaches."""
    heights = np.full(len(graph.door_course), np.nan)
    if profile.known.any():
        on = graph.door_course >= 0
        heights[on] = profile.at(profile.places(graph.door_course[on], graph.door_share[on]))
    return heights[door_nodes(roads)[1]]


def _report(problem: Problem, profile: Profile, feedback: Feedback) -> None:
    if len(profile.uncovered):
        which = "some of the roads, which are taken as even"
        feedback.may_be_lost(
            f"--elevation does not cover {which if profile.known.any() else 'the roads'}. "
            f"Add {tiles_to_get(profile.uncovered)}."
        )
    elif not profile.known.any():
        feedback.may_be_lost("--elevation has only voids along the roads, and gives no heights")
    if problem.elevation is not None and profile.known.any():
        feedback.notice("the heights of --elevation replace those of the table's elevation")
    if profile.too_steep > _MOSTLY_TOO_STEEP:
        feedback.may_be_lost(
            f"by the heights of --elevation, {profile.too_steep:.0%} of the roads are steeper "
            f"than roads are built. {FEET_ADVICE}"
        )
