"""Where a table's distances and times come from: straight lines, matrices, a server or a map."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from hfcvrp.formats.matrices.reader import Quantity, read_matrix
from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.model.errors import InputError, listed
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.fleet import SIZE_FIELDS, VehicleType
from hfcvrp.model.geometry import Floats, Nodes
from hfcvrp.model.network import Network
from hfcvrp.model.problem import Problem
from hfcvrp.model.profiles import DEFAULT_PROFILE, plain_profile

if TYPE_CHECKING:
    from hfcvrp.roads.heights.rasters import Rasters

DEFAULT_DETOUR = 1.3  # road distance over great-circle distance, as is usual in towns


def refuse_idle_options(label: str, geographic: bool, options: ReadOptions) -> None:
    sources = {"--roads": options.roads, "--osrm": options.osrm, "--matrix": options.matrix}
    given = [option for option, value in sources.items() if value is not None]
    if len(given) > 1:
        raise InputError(
            f"{' and '.join(given[:2])} both give the distances. Leave out one of them."
        )
    if options.detour is not None and given:
        raise InputError("--detour applies to straight lines, not to --matrix, --osrm or --roads")
    for option in ("roads", "osrm", "detour", "elevation"):
        if getattr(options, option) not in (None, ()) and not geographic:
            raise InputError(f"{label}: --{option} needs the columns lat and lon")


def read_travel(
    sheet: Sheet,
    ids: Sequence[str],
    fleet: Sequence[VehicleType],
    geographic: bool | None,
    options: ReadOptions,
    feedback: Feedback,
) -> dict[str, Any]:
    """The arguments of `Problem` for travel. `geographic` is None if there are no positions."""

    def matrix(path: Path | None, quantity: Quantity) -> Floats | None:
        return read_matrix(path, ids, quantity, feedback, options.encoding) if path else None

    if options.energy_matrix and all(kind.battery == float("inf") for kind in fleet):
        raise InputError("--energy-matrix needs a vehicle with battery_kwh in the fleet")
    used = list(dict.fromkeys(kind.profile for kind in fleet))
    _report_idle_matrices(used, options, feedback)
    _report_idle_sizes(fleet, options, feedback)
    own_distances = {p: matrix(path, "distance") for p, path in options.profile_matrices.items()}
    own_times = {p: matrix(path, "time") for p, path in options.profile_time_matrices.items()}
    networks = [
        Network(
            profile=profile,
            distances=own_distances.get(_served_by(profile, own_distances)),
            times=own_times.get(_served_by(profile, own_times)),
        )
        for profile in own_distances | own_times
    ]
    distances = matrix(options.matrix, "distance")
    others = [p for p in used if _served_by(p, own_distances) not in own_distances]
    source = "--matrix" if options.matrix else "--osrm" if options.osrm else "straight lines"
    if distances is None and geographic is None:
        own = {n.profile: n.distances for n in networks if n.distances is not None}
        lender = DEFAULT_PROFILE if DEFAULT_PROFILE in own else next(iter(own))
        distances, source = own[lender], f"the matrix of {lender}"
    for profile in others if options.roads is None else ():
        if plain_profile(profile) != DEFAULT_PROFILE or source.startswith("the"):
            feedback.notice(
                f"the profile {profile} has no roads of its own, so its distances are from "
                f"{source}. Give --matrix {profile}=FILE, or --roads."
            )
    detour = 1.0
    if geographic and distances is None and options.roads is None and options.osrm is None:
        detour = DEFAULT_DETOUR if options.detour is None else options.detour
        if options.detour is None and others:
            sheet.notice(
                f"distances are straight lines times {detour} (--detour). Roads may be longer and "
                "leave an EV short of range: use --roads, --osrm or --matrix, or keep a --reserve."
            )
    return {
        "distances": distances,
        "times": matrix(options.time_matrix, "time"),
        "energy": matrix(options.energy_matrix, "energy"),
        "networks": networks,
        "detour": detour,
    }


def _served_by(profile: str, matrices: Mapping[str, object]) -> str:
    """The profile whose matrix this one looks for: its own if that is given, else the plainer."""
    return profile if profile in matrices else plain_profile(profile)


def _report_idle_matrices(used: Sequence[str], options: ReadOptions, feedback: Feedback) -> None:
    idle = (
        profile
        for given in (options.profile_matrices, options.profile_time_matrices)
        for profile in given
        if all(_served_by(own, given) != profile for own in used)
    )
    for profile in dict.fromkeys(idle):
        feedback.may_be_lost(
            f"no vehicle has the profile {profile}, so its matrix is not used. "
            f"The fleet's profiles are {listed(used)}."
        )


def _report_idle_sizes(
    fleet: Sequence[VehicleType], options: ReadOptions, feedback: Feedback
) -> None:
    given = options.profile_matrices
    idle = [
        kind for kind in fleet if options.roads is None or _served_by(kind.profile, given) in given
    ]
    if keys := [key for key in SIZE_FIELDS if any(getattr(k, key) is not None for k in idle)]:
        profiles = dict.fromkeys(kind.profile for kind in idle if kind.states_size)
        cause = (
            "without --roads, so a route may take a road that the vehicle does not fit"
            if options.roads is None
            else f"for the profile {listed(profiles)}, whose distances are from a matrix"
        )
        verb = "has" if len(keys) == 1 else "have"
        feedback.may_be_lost(f"{options.fleet}: {listed(keys)} {verb} no effect {cause}")


def on_roads(problem: Problem, options: ReadOptions, feedback: Feedback) -> Problem:
    """The last step of reading, so that a slip in a file does not waste the wait."""
    rasters = _rasters(problem, options, feedback) if options.elevation else None
    if options.roads is not None:
        from hfcvrp.roads.extract import with_roads

        if problem.energy is None and (
            rasters or any(k.use_fast is not None for k in problem.fleet)
        ):
            from hfcvrp.roads.heights.networks import with_hilly_roads

            return with_hilly_roads(problem, options.roads, rasters, feedback)
        return with_roads(problem, options.roads, feedback)
    if rasters:
        from hfcvrp.roads.heights.places import with_heights

        problem = with_heights(problem, rasters, feedback)
    if options.osrm is not None:
        from hfcvrp.roads.osrm import with_server

        if rasters:
            feedback.notice(
                "with --osrm, heights count at the stops only, and a pass between two is not "
                "seen. --roads follows the heights along each line."
            )
        return with_server(problem, options.osrm, feedback)
    return problem


def _rasters(problem: Problem, options: ReadOptions, feedback: Feedback) -> "Rasters | None":
    """Those of --elevation, if they can change anything."""
    from hfcvrp.roads.heights.places import feels_hills
    from hfcvrp.roads.heights.rasters import Rasters

    rasters = Rasters(options.elevation, feedback)
    if problem.energy is not None:
        feedback.may_be_lost("--elevation has no effect, since --energy-matrix gives the energy")
    elif not any(map(feels_hills, problem.fleet)):
        feedback.may_be_lost(
            "--elevation has no effect, since it needs an EV with battery_kwh and mass_kg"
        )
    else:
        return rasters
    return None


def report_cut_off_depots(problem: Problem, sheet: Sheet) -> None:
    """Otherwise every stop would get the blame."""
    causes: dict[str, list[str]] = {}
    found = np.setdiff1d(problem.stops, list(problem.not_found))
    if len(problem.stops) and not len(found):
        sheet.notice("no stop's address was found on the map, so there is nothing to plan")
    known: dict[object, list[str]] = {}  # hundreds of fleet rows have a few kinds of roads
    for kind in problem.fleet if len(found) else ():
        way = problem.depot(kind), problem.end(kind), kind.profile, kind.size, kind.exempt
        if way not in known:
            known[way] = list(_cut_off(problem, kind, found))
        for cause in known[way]:
            causes.setdefault(cause, []).append(kind.name or "a vehicle")
    for cause, names in causes.items():
        sheet.notice(f"{cause}, so {listed(dict.fromkeys(names))} can serve no stop")


def _cut_off(problem: Problem, kind: VehicleType, found: Nodes) -> Iterator[str]:
    depot, end, networks = problem.depot(kind), problem.end(kind), problem.networks_for(kind)
    matrices = [m for m in (networks[0].distances, networks[0].times) if m is not None]
    if not matrices or any(network.closed for network in networks):
        return  # `with_roads` names a depot that a zone shuts in
    # A stop that no road comes near says nothing about the depot.
    stops = np.setdiff1d(found, [*networks[0].off_map, *networks[0].across_water])
    legs: dict[str, Any] = {f"no road leaves the depot {problem.ids[depot]}": np.s_[depot, stops]}
    if end is not None:
        legs[f"no road leads to {problem.ids[end]}"] = np.s_[stops, end]
    for cause, leg in legs.items():
        if len(stops) and any(np.isinf(matrix[leg]).all() for matrix in matrices):
            yield cause
