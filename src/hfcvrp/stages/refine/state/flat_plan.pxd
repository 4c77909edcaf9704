from hfcvrp.engine.instance cimport Data, Shortfall
from hfcvrp.rules.entries cimport is_stop


# Route r is entries[first[r]:first[r + 1]]: its stops and reloads. The undelivered stops follow.
cdef struct FlatRoutes:
    int n_entries
    int n_reloads
    int n_routes
    int* entries
    int* first
    int* kinds
    double cost  # outsourcing included, penalties not
    Shortfall shortfall
    bint valid  # False while a route is over its capacity or range


cdef class FlatPlan:
    cdef FlatRoutes flat
    cdef object memory


cdef inline int route_size(const FlatRoutes* flat, int route) noexcept nogil:
    return flat.first[route + 1] - flat.first[route]


cdef inline const int* route_stops(const FlatRoutes* flat, int route) noexcept nogil:
    return flat.entries + flat.first[route]


cdef inline int stop_at(const FlatRoutes* flat, int route, int position) noexcept nogil:
    """The stop there, or the one after it if that is a reload."""
    cdef const int* entry = route_stops(flat, route) + position
    return entry[0] if is_stop(entry[0]) else entry[1]


cdef inline int n_routed(const FlatRoutes* flat) noexcept nogil:
    return flat.first[flat.n_routes]


cdef inline void add_route(FlatRoutes* flat, int kind, const int* stops, int count) noexcept nogil:
    """Append a route. Add all routes before any undelivered stop."""
    cdef int i, at = n_routed(flat), reloads = 0
    for i in range(count):
        flat.entries[at + i] = stops[i]
        reloads += not is_stop(stops[i])
    flat.kinds[flat.n_routes] = kind
    flat.n_routes += 1
    flat.n_reloads += reloads
    flat.first[flat.n_routes] = flat.n_entries = at + count


cdef inline void copy_route(FlatRoutes* flat, const FlatRoutes* source, int route) noexcept nogil:
    add_route(flat, source.kinds[route], route_stops(source, route), route_size(source, route))


cdef inline void add_undelivered(FlatRoutes* flat, int stop) noexcept nogil:
    flat.entries[flat.n_entries] = stop
    flat.n_entries += 1


cdef void appraise_flat(FlatRoutes* flat, const Data* data) noexcept nogil
