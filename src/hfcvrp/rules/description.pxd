from hfcvrp.rules.catalogue cimport Kind
from hfcvrp.rules.legs cimport Roads


cdef Roads roads_of(problem, distances, times, double speed, double speed_factor) except *
cdef int describe_kind(Kind* kind, problem, vehicle, network, list quotas, dict shared) except -1
cdef int price_legs(Kind* kind, vehicle, prices) except -1
