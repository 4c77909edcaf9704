"""The types and functions of times.h and summary.h, where they are documented."""

from libc.stdint cimport uint64_t

from hfcvrp.rules.lanes cimport DayTimes, RouteArrays


cdef extern from "hfcvrp/rules/roster/summary.h" nogil:
    enum:
        MAX_BREAKS

    const uint64_t EVERY_BREAK

    ctypedef struct Task:
        const double* windows
        int n_windows
        double minutes

    ctypedef struct ListedBreak:
        Task task
        double closes
        const double* max_load

    ctypedef struct RosterLimits:
        int n_breaks
        const ListedBreak* breaks
        bint limits_load
        const double* windows
        int n_windows
        const double* service
        const double* setup
        const double* least_stay
        const int* sites
        const unsigned char* is_stop
        double earliest
        double end[2]

    Task task_at(const RosterLimits* roster, int tail, int stop, double length)
    Task last_task(const RosterLimits* roster)
    void begin_times(const RosterLimits* roster, double* leaves)
    double times_after(
        const RosterLimits* roster, const double* before, double travel, uint64_t allowed,
        Task task, double* after,
    )
    void summarise_roster(const DayTimes* day, RouteArrays* route, int stride, int inserted)
