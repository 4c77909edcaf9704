"""Whether a whole route has room for each break that its vehicle lists."""

from hfcvrp.rules.legs cimport Roads
from hfcvrp.rules.limits cimport Start
from hfcvrp.rules.load.walk cimport LoadLimits
from hfcvrp.rules.roster.times cimport RosterLimits
from hfcvrp.rules.time.walk cimport TimeLimits


cdef int describe_roster(
    RosterLimits* roster, const TimeLimits* time, problem, vehicle, dict shared
) except -1
cdef bint keeps_roster(
    const RosterLimits* roster, const Roads* roads, const LoadLimits* load, const Start* start,
    int end, const int* stops, int count,
) noexcept nogil
