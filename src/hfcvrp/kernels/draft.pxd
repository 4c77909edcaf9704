from hfcvrp.kernels.instance cimport Data


# Route r is stops[first[r]:first[r + 1]]. The undelivered stops follow the last route.
cdef struct Layout:
    int n_stops
    int n_routes
    int* stops
    int* first
    int* kinds
    double cost  # without penalties
    bint valid  # False while a route is over its capacity or range


cdef class Draft:
    cdef Layout layout
    cdef object memory


cdef inline int route_size(const Layout* layout, int route) noexcept nogil:
    return layout.first[route + 1] - layout.first[route]


cdef inline const int* route_stops(const Layout* layout, int route) noexcept nogil:
    return layout.stops + layout.first[route]


cdef inline int n_routed(const Layout* layout) noexcept nogil:
    return layout.first[layout.n_routes]


cdef inline void add_route(Layout* layout, int kind, const int* stops, int count) noexcept nogil:
    """Append a route. Add all routes before any undelivered stop."""
    cdef int i, at = n_routed(layout)
    for i in range(count):
        layout.stops[at + i] = stops[i]
    layout.kinds[layout.n_routes] = kind
    layout.n_routes += 1
    layout.first[layout.n_routes] = layout.n_stops = at + count


cdef inline void copy_route(Layout* layout, const Layout* source, int route) noexcept nogil:
    add_route(layout, source.kinds[route], route_stops(source, route), route_size(source, route))


cdef inline void add_undelivered(Layout* layout, int stop) noexcept nogil:
    layout.stops[layout.n_stops] = stop
    layout.n_stops += 1


cdef void appraise_layout(Layout* layout, const Data* data) noexcept nogil
