/* `cost`, or infinity at each place that would flatten the battery; with chargers, about what it
 * costs to make up for that. Part of scan_loops.h. */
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
    float price = route->vehicle->energy_price, left = route->energy_left;
    if (price < 0) return IF_LESS(all(left), more, NEVER, cost);
    if (left < 0) return cost + price * MAX(more, all(0));
    return IF_LESS(all(left), more, cost + route->visit_cost + price * (more - left), cost);
}
