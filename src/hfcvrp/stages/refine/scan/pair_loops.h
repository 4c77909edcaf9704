/* The scan for a shipment: each end alone in vectors, and then pairing.h. Part of scan_loops.h. */

/* No more than the price of the range that such a detour needs. */
INLINE Vec NAMED(least_range)(const Query *q, const RouteArrays *route, Vec detour) {
    return q->ranged && !route->ferried ? q->range_price * NAMED(beyond_range)(route, MAX(detour, all(0))) : all(0);
}

/* Shuts the places at which this end alone would reach the bound. */
INLINE void NAMED(survey)(const Query *q, const Stop *stop, const RouteArrays *route, float bound, Survey *survey) {
    Vec least = NEVER, least_paid = NEVER;
    for (int leg = survey->first; leg < survey->end; leg += WIDTH - 1) {
        const float *at = route->lanes + leg;
        Vec in, out, hours = all(0), driving = all(0);
        NAMED(legs)(q, stop, route, at, &in, &out, RULED);
        Vec detour = in + out - load(at + LENGTH * q->stride), cost = route->rate * detour;
        store(survey->in + leg, in), store(survey->out + leg, out);
        if (q->day.parts) {
            hours = NAMED(on_time)(stop, &q->day, route, at, q->stride, in, out, hours);
            NAMED(travel_times)(stop, route, at, &in, &out);
            store(survey->travel_in + leg, in), store(survey->travel_out + leg, out);
            if (route->vehicle->wage) driving = route->vehicle->wage * (in + out - load(at + TRAVEL * q->stride));
        }
        Vec alone = cost + hours + NAMED(least_range)(q, route, detour) + NAMED(first_legs)(survey->end - leg);
        Vec paid = IF_LESS(alone, all(bound), cost + driving, NEVER);
        cost = IF_LESS(alone, all(bound), cost, NEVER);
        store(survey->hours + leg, hours), store(survey->cost + leg, cost), store(survey->paid + leg, paid);
        least = MIN(cost, least), least_paid = MIN(paid, least_paid);
    }
    survey->least = LEAST(least), survey->least_paid = LEAST(least_paid);
}

/* Lists the pickup's places that may be part of a pair under the bound. */
INLINE void NAMED(list_pickups)(Pairing *p, float bound) {
    const Survey *pickup = &p->pickup, *d = &p->delivery;
    const RouteArrays *route = p->route;
    const int s = p->q->stride;
    for (int leg = pickup->first; leg < pickup->end; leg += WIDTH - 1) {
        const float *at = route->lanes + leg;
        Vec alone = load(pickup->cost + leg) + load(pickup->hours + leg);
        Vec apart = MAX(alone + d->least, load(pickup->paid + leg) + (d->least_paid + p->stays));
        Vec detour = load(pickup->in + leg) + p->direct.length + load(d->out + leg) - load(at + LENGTH * s);
        Vec together = route->rate * detour + NAMED(least_range)(p->q, route, detour);
        if (route->vehicle->wage) {
            Vec longer = load(pickup->travel_in + leg) + p->direct.travel + load(d->travel_out + leg) - load(at + TRAVEL * s);
            together += MAX(route->vehicle->wage * longer + p->stays, all(0));
        }
        if (!route->distances.rows && !route->vehicle->times.rows) /* neither end is then a shortcut */
            together = MAX(MAX(alone, load(d->cost + leg)), together);
        Vec position = __builtin_convertvector(NAMED(counting)() + leg, Vec);
        together = IF_LESS(position, all(d->first), NEVER, together);
        together = IF_LESS(together, all(bound), together, NEVER); /* which is no NaN */
        Vec least = IF_LESS(apart, together, apart, together) + NAMED(first_legs)(pickup->end - leg);
        for (unsigned bits = LESS_BITS(least, all(bound)); bits; bits &= bits - 1) {
            int i = __builtin_ctz(bits);
            p->hopes[p->n_hopes++] = (Hope){least[i], together[i], leg + i};
        }
    }
}

INLINE void NAMED(pair_in)(const Query *q, int slot, Place *best) {
    const RouteArrays *route = q->routes + slot;
    const Vehicle *vehicle = route->vehicle;
    const Stop *pickup = &q->stop, *delivery = &q->shipment.delivery;
    Pairing p = {q, route, slot, q->toll[slot], survey_in(q, 0, route->size), survey_in(q, 1, route->size), hopes_in(q)};
    p.toll += NAMED(overload_price)(q, all(q->room[slot]))[0];
    if (!(p.toll < best->cost)) return;
    if (q->day.parts & WINDOWS) {
        NAMED(legs_in_time)(q->day.visits + pickup->node, route, q->stride, &p.pickup.first, &p.pickup.end);
        NAMED(legs_in_time)(q->day.visits + delivery->node, route, q->stride, &p.delivery.first, &p.delivery.end);
        if (p.delivery.first < p.pickup.first) p.delivery.first = p.pickup.first;
        if (p.pickup.end > p.delivery.end) p.pickup.end = p.delivery.end;
        if (p.pickup.first >= p.pickup.end || p.delivery.first >= p.delivery.end) return;
    }
    const float bound = best->cost - p.toll;
    NAMED(survey)(q, pickup, route, bound, &p.pickup);
    if (p.pickup.least == INFINITY && !route->distances.rows && !vehicle->times.rows) return;
    NAMED(survey)(q, delivery, route, bound, &p.delivery);
    p.direct.length = route->distances.rows ? between(q, &route->distances, pickup->node, delivery->node) : q->shipment.length;
    p.direct.travel = p.direct.length * vehicle->pace;
    if (vehicle->times.rows) p.direct.travel = between(q, &vehicle->times, pickup->node, delivery->node) * vehicle->slowness;
    if (vehicle->wage)
        p.stays = vehicle->wage * (q->day.visits[pickup->node].service + q->day.visits[delivery->node].service - route->waiting);
    NAMED(list_pickups)(&p, bound);
    if (p.n_hopes) pair_up(&p, best);
}

static TARGET Place NAMED(cheapest_pair)(const Query *q, float bound) {
    Place best = {bound, -1, 0, 0};
    for (int i = 0; i < q->n_listed; i++) NAMED(pair_in)(q, q->listed[i], &best);
    for (int slot = 0; q->beyond && slot < q->slots; slot++)
        if (!q->opened[slot] && q->toll[slot] < best.cost) NAMED(pair_in)(q, slot, &best);
    return best;
}
