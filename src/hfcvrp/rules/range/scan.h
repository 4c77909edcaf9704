/* What a stop at each place does to the distance that is driven. Part of scan_loops.h. */
typedef struct {
    Vec in, out, detour;
} Driven;

/* The two new legs and the detour, less what is aboard ferries. */
INLINE Driven NAMED(driven)(
    const Stop *stop, const RouteArrays *route, const float *at, int s, Driven whole
) {
    if (!route->ferried) return whole;
    Vec in, out;
    NAMED(look_up)(&route->vehicle->on_road, stop, route, at, &in, &out);
    return (Driven){in, out, in + out - load(at + ON_ROAD * s)};
}

/* How much further beyond its range a detour takes the route. */
INLINE Vec NAMED(beyond_range)(const RouteArrays *route, Vec detour) {
    return MAX(detour - route->range_left, all(0)) - MAX(all(-route->range_left), all(0));
}
