"""Which stops a vehicle may serve: by name, by skill, and by the zones that ban it."""

from hfcvrp.rules.limits cimport TOLLED, address

import numpy as np

from hfcvrp.model.records.node_sets import as_array


cdef int describe_access(AccessLimits* limits, problem, vehicle, dict shared) except -1:
    """The stops tied to this vehicle must already be among its `allowed`."""
    key = "allowed", vehicle.allowed, vehicle.skills, vehicle.exempt
    if key not in shared:
        allowed = np.full(problem.size, vehicle.allowed is None)
        allowed[as_array(vehicle.allowed or set())] = True
        allowed[list(problem.not_found)] = False
        if problem.skills is not None:
            sets, set_of = problem.skill_sets
            allowed &= np.array([needed <= vehicle.skills for needed in sets])[set_of]
        for zone in [] if vehicle.exempt or problem.zones_by_line else problem.zones:
            if zone.ban:
                allowed &= ~zone.inside
        shared[key] = None if allowed[problem.stops].all() else allowed
    limits.allowed = <uint8_t*>address(shared[key])
    return TOLLED if limits.allowed else 0
