/* `cost`, or infinity at each place that would flatten the battery. Part of scan_loops.h. */
INLINE Vec NAMED(charged)(
    const Stop *stop, const FloatMatrix *energy, const RouteArrays *route, const float *at, int s,
    Driven driven, Vec cost
) {
    Vec more, in = driven.in, out = driven.out, detour = driven.detour;
    if (energy->rows) {
        NAMED(look_up)(energy, stop, route, at, &in, &out);
        more = in + out - load(at + ENERGY * s);
    } else {
        Vec hauled = stop->demand * (load(at + DRIVEN * s) + in) + detour * load(at + ON_BOARD * s);
        hauled += stop->pickup * (out + load(at + TO_DRIVE * s));
        more = route->vehicle->use_empty * detour + route->vehicle->use_per_load * hauled;
    }
    return IF_LESS(all(route->energy_left), more, NEVER, cost);
}
