"""Reads a whole request, and checks that its parts fit each other."""

from hfcvrp.formats.text.source import Source
from hfcvrp.formats.vroom.document import Entry, load
from hfcvrp.formats.vroom.request import DEFAULT_PER_HOUR, Matrices, Request, Rest, Task
from hfcvrp.formats.vroom.tasks import read_tasks
from hfcvrp.formats.vroom.vehicles import read_vehicle
from hfcvrp.model.errors import InputError, listed
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.profiles import DEFAULT_PROFILE

MAX_VEHICLES = 10_000
MAX_DIMENSIONS = 1000  # of an amount; each step of the answer lists them all


def read_request(source: Source, feedback: Feedback, encoding: str | None = None) -> Request:
    """An error names its key, like `jobs[3].service`, and not the file."""
    root = load(source, encoding)
    entries = root.entries("vehicles", MAX_VEHICLES)
    if not entries:
        raise InputError("vehicles is missing or empty: a request needs a vehicle")
    dimensions = len(entries[0].array("capacity", MAX_DIMENSIONS))
    tasks = read_tasks(root, dimensions, feedback)
    vehicles = tuple(read_vehicle(entry, dimensions, tasks, feedback) for entry in entries)
    if not tasks:
        raise InputError("jobs and shipments are missing or empty: a request needs a task")
    matrices = _matrices(root, feedback)
    if unknown := root.unknown():
        feedback.may_be_lost(f"unknown keys are ignored: {listed(unknown)}")
    request = Request(vehicles=vehicles, tasks=tuple(tasks.values()), matrices=matrices)
    _check_places(request)
    _check_profiles(request, feedback)
    _check_steps(request)
    return request


def _matrices(root: Entry, feedback: Feedback) -> dict[str, Matrices]:
    if "matrices" not in root:
        return {DEFAULT_PROFILE: Matrices(root.matrix("matrix"))} if "matrix" in root else {}
    if "matrix" in root:
        feedback.may_be_lost("matrix is not used beside matrices")
    profiles, found = root.entry("matrices"), {}
    for profile in profiles:
        if not isinstance(profiles[profile], dict):
            feedback.may_be_lost(f"{profiles.at(profile)} is not used, as it is no object")
            continue
        matrices = Matrices(*map(profiles.entry(profile).matrix, Matrices._fields))
        if any(matrix is not None for matrix in matrices):
            found[profile] = matrices
    return found


def _check_places(request: Request) -> None:
    for place in request.places():
        if request.matrices and place.row is None:
            raise InputError(f"{place.key}_index is missing, and the request has matrices")
        if not request.matrices and place.row is not None:
            raise InputError(f"{place.key}_index is given, but the request has no matrices")
    last = max(request.places(), key=lambda place: place.row or 0)
    for profile in request.profiles:
        for name, matrix in request.given(profile)._asdict().items():
            if matrix is not None and len(matrix) <= (last.row or 0):
                raise InputError(
                    f"{last.key}_index is {last.row}, outside the matrix of {name} for the "
                    f"profile {profile}, whose rows are 0 to {len(matrix) - 1}"
                )


def _check_profiles(request: Request, feedback: Feedback) -> None:
    measured = [name for name, each in request.matrices.items() if each.distances is not None]
    for vehicle in request.vehicles:
        at, given = f"matrices.{vehicle.profile}", request.given(vehicle.profile)
        if measured and given.distances is None:
            raise InputError(
                f"{at}.distances is missing for {vehicle.key}.profile, though the profile "
                f"{measured[0]} has them"
            )
        if given.distances is not None and given.durations is None:
            raise InputError(f"{at}.durations is missing, and distances need them")
        if given.costs is not None and vehicle.costs.per_hour != DEFAULT_PER_HOUR:
            raise InputError(f"{vehicle.key}.costs.per_hour cannot go with {at}.costs")
        if given.costs is not None and vehicle.costs.per_km:
            feedback.may_be_lost(f"{vehicle.key}.costs.per_km is not used beside {at}.costs")


def _check_steps(request: Request) -> None:
    first: dict[Task | Rest, str] = {}
    for vehicle in request.vehicles:
        for what in filter(None, (step.what for step in vehicle.steps)):
            if what in first:
                kind = what.type if isinstance(what, Task) else "break"
                raise InputError(
                    f"{vehicle.key}.steps has a duplicate of {kind} {what.id}, which is already "
                    f"in {first[what]}.steps"
                )
            first[what] = vehicle.key
