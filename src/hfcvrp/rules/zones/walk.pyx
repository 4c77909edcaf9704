"""A zone's charge, paid once for any number of stops in it."""

from hfcvrp.rules.limits cimport TOLLED, address, doubles

import numpy as np


cdef int describe_zones(ZoneLimits* limits, problem, vehicle, network, dict shared) except -1:
    """Where the line driven decides, a vehicle pays for every zone that its roads leave open.

    A route that does not need a zone is as short on the roads that close it, and pays less.
    """
    if "zones" not in shared:
        inside = np.zeros(problem.size, np.uint64)
        for bit, zone in enumerate(problem.zones):
            inside[zone.inside] |= np.uint64(1 << bit)
        shared["zones"] = inside, np.array([zone.charge for zone in problem.zones], np.float64)
    inside, charges = shared["zones"]
    limits.inside, limits.charges = <uint64_t*>address(inside), doubles(charges)
    if problem.zones and not vehicle.exempt:
        if problem.zones_by_line:
            limits.flat_charge = np.delete(charges, [*network.closed, *vehicle.start.zones]).sum()
        else:
            limits.pays = charges.any()
    return TOLLED if limits.pays else 0
