/* The scan for a shipment: each end alone in vectors, and then pairing.h. Part of scan_loops.h. */

INLINE void NAMED(survey)(const Query *q, const Stop *stop, const RouteArrays *route, const Survey *survey) {
    for (int leg = survey->first; leg < survey->end; leg += WIDTH - 1) {
        const float *at = route->lanes + leg;
        Vec in, out, hours = all(0);
        NAMED(legs)(q, stop, route, at, &in, &out, RULED);
        Vec cost = route->rate * (in + out - load(at + LENGTH * q->stride));
        store(survey->in + leg, in), store(survey->out + leg, out);
        if (q->day.parts) {
            hours = NAMED(on_time)(stop, &q->day, route, at, q->stride, in, out, hours);
            NAMED(travel_times)(stop, route, at, &in, &out);
            store(survey->travel_in + leg, in), store(survey->travel_out + leg, out);
        }
        store(survey->hours + leg, hours);
        store(survey->cost + leg, IF_LESS(cost + hours, NEVER, cost, NEVER));
    }
}

INLINE void NAMED(pair_in)(const Query *q, int slot, Place *best) {
    const RouteArrays *route = q->routes + slot;
    const Vehicle *vehicle = route->vehicle;
    const Stop *pickup = &q->stop, *delivery = &q->shipment.delivery;
    Pairing p = {q, route, slot, q->toll[slot], survey_in(q, 0, route->size), survey_in(q, 1, route->size)};
    p.toll += NAMED(overload_price)(q, all(q->room[slot]))[0];
    if (!(p.toll < best->cost)) return;
    if (q->day.parts & WINDOWS) {
        NAMED(legs_in_time)(q->day.visits + pickup->node, route, q->stride, &p.pickup.first, &p.pickup.end);
        NAMED(legs_in_time)(q->day.visits + delivery->node, route, q->stride, &p.delivery.first, &p.delivery.end);
        if (p.delivery.first < p.pickup.first) p.delivery.first = p.pickup.first;
        if (p.pickup.end > p.delivery.end) p.pickup.end = p.delivery.end;
        if (p.pickup.first >= p.pickup.end || p.delivery.first >= p.delivery.end) return;
    }
    p.direct.length = route->distances.rows ? between(q, &route->distances, pickup->node, delivery->node) : q->shipment.length;
    p.direct.travel = p.direct.length * vehicle->pace;
    if (vehicle->times.rows) p.direct.travel = between(q, &vehicle->times, pickup->node, delivery->node) * vehicle->slowness;
    NAMED(survey)(q, pickup, route, &p.pickup);
    NAMED(survey)(q, delivery, route, &p.delivery);
    pair_up(&p, best);
}

static TARGET Place NAMED(cheapest_pair)(const Query *q, float bound) {
    Place best = {bound, -1, 0, 0};
    for (int i = 0; i < q->n_listed; i++) NAMED(pair_in)(q, q->listed[i], &best);
    for (int slot = 0; q->beyond && slot < q->slots; slot++)
        if (!q->opened[slot] && q->toll[slot] < best.cost) NAMED(pair_in)(q, slot, &best);
    return best;
}
