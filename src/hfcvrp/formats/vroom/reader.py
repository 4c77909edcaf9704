"""A request as an instance like any other."""

from dataclasses import fields, replace

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables.travel import DEFAULT_DETOUR
from hfcvrp.formats.text.source import Source
from hfcvrp.formats.vroom.answers.solving import faults_of_steps, start_of
from hfcvrp.formats.vroom.mapping import day_to_plan
from hfcvrp.formats.vroom.origin import Origin
from hfcvrp.formats.vroom.parsing import read_request
from hfcvrp.formats.vroom.request import Request
from hfcvrp.formats.vroom.travel import Router, routed_profiles
from hfcvrp.model.errors import InputError, listed
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.problem import Problem

_OPTIONS = {
    *("roads", "osrm", "detour", "zones", "zone_charge", "zone_ban", "traffic", "margin"),
    *("reserve", "temperature", "winter_temperature", "ranges", "reference", "encoding", "strict"),
}
_SPELT = {"profile_matrices": "matrix", "profile_time_matrices": "time_matrix"}


def read_vroom(source: Source, options: ReadOptions, feedback: Feedback) -> Problem:
    label, unset = source.label, ReadOptions()
    told = replace(feedback, notice=lambda text: feedback.notice(f"{label}: {text}"))
    try:
        for name in (field.name for field in fields(options) if field.name not in _OPTIONS):
            if getattr(options, name) != getattr(unset, name):
                option = _SPELT.get(name, name).replace("_", "-")
                raise InputError(f"--{option} does not apply to a request in VROOM's JSON")
        request = read_request(source, told, options.encoding)
        router = _router(request, options, told)
        day = day_to_plan(request, router, options, told)
        for fault in faults_of_steps(day):
            told.notice(f"{fault}. A search starts from as much of it as is valid.")
    except InputError as error:
        named = str(error).startswith(label)
        raise InputError(str(error) if named else f"{label}: {error}") from None
    routed = routed_profiles(request, router)
    unmeasured = [
        p for p in request.profiles if p not in routed and request.given(p).distances is None
    ]
    if unmeasured:
        told.notice(f"matrices has no distances for {listed(unmeasured)}, so they are shown as 0")
    return day.problem.replace(origin=Origin(start_of(day), not unmeasured))


def _router(request: Request, options: ReadOptions, feedback: Feedback) -> Router:
    router = Router(
        extract=options.roads,
        servers=dict.fromkeys(request.profiles, options.osrm) if options.osrm else None,
        detour=DEFAULT_DETOUR if options.detour is None else options.detour,
    )
    routed = routed_profiles(request, router)
    if options.detour is not None and (options.roads or options.osrm or not routed):
        raise InputError("--detour applies to straight lines, not to matrices, --osrm or --roads")
    if options.osrm and not routed:
        raise InputError("--osrm has nothing to give, since the request has its matrices")
    if options.osrm and len(routed) > 1:
        feedback.notice(f"an OSRM server has one set of roads, which {listed(routed)} all use")
    return router
