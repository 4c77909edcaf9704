"""The load on every leg of a trip, in every measure."""

from hfcvrp.rules.limits cimport ORDERED, doubles, lenient


cdef int describe_load(LoadLimits* limits, problem, vehicle, dict shared) except -1:
    cdef int m
    if "collects" not in shared:
        shared["collects"] = any([measure.pickup.any() for measure in problem.measures])
        shared["by_trip"] = any([each.max_trips > 1 or each.start.load for each in problem.fleet])
    limits.collects = shared["collects"]
    if limits.collects or shared["by_trip"] or len(problem.measures) > 1:
        limits.measures = len(problem.measures)
    for m, measure in enumerate(problem.measures):
        limits.capacity[m] = lenient(vehicle.capacity_for(measure.name))
        limits.demand[m] = doubles(measure.loaded)
        limits.pickup[m] = doubles(measure.gained)
    return ORDERED if limits.measures else 0
