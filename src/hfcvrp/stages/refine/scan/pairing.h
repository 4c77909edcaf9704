/* The cheapest pair of places in one route, for the two ends of a shipment.
 *
 * The scan has priced each end alone at every place. Their sum bounds a pair's cost, so only the
 * pairs that might win are driven through, from the pickup to the delivery.
 */
#ifndef HFCVRP_PAIRING_H
#define HFCVRP_PAIRING_H

#include "hfcvrp/rules/hours/forecast.h"
#include "hfcvrp/rules/roster/summary.h"
#include "hfcvrp/rules/time/summary.h"
#include "scan.h"

/* A leg that the route does not yet have. */
typedef struct {
    float length, travel;
} Way;

/* One end, put alone into each leg from `first` to `end` - 1. These are lanes of `Query.surveys`. */
typedef struct {
    int first, end;
    float *cost;  /* of the detour; infinite where it would be late, or too dear */
    float *paid;  /* ... with the wage for driving it */
    float *hours; /* what it adds to the cost of hours and lateness */
    float *in, *out, *travel_in, *travel_out;
    float least, least_paid;
} Survey;

/* A leg for the pickup, and no more than any pair with it costs; or with the delivery next. */
typedef struct {
    float least, together;
    int leg;
} Hope;

typedef struct {
    const Query *q;
    const RouteArrays *route;
    int slot;
    float toll;
    Survey pickup, delivery;
    Hope *hopes;
    int n_hopes;
    Way direct;
    float stays; /* the wage for serving both, less that for all the route's waiting */
} Pairing;

/* The route as far as some stop, with the pickup in it. */
typedef struct {
    int stop;
    Segment segment;
    LikelyHead likely;
    float resting; /* the forecast's breaks on this leg that are still to come */
    double leaves[MAX_BREAKS + 1];
} Head;

ALWAYS Survey survey_in(const Query *q, int which, int size) {
    float *at = q->surveys + which * SURVEY_LANES * q->stride;
    const int s = q->stride;
    return (Survey){0, size + 1, at, at + s, at + 2 * s, at + 3 * s, at + 4 * s, at + 5 * s, at + 6 * s};
}

ALWAYS Hope *hopes_in(const Query *q) { return (Hope *)(q->surveys + (2 * SURVEY_LANES + 2) * q->stride); }

ALWAYS float lane_at(const Pairing *p, int lane, int entry) { return p->route->lanes[lane * p->q->stride + entry]; }
ALWAYS int entry_at(const Pairing *p, int entry) { return ((const int *)p->route->lanes)[entry]; }

ALWAYS float between(const Query *q, const FloatMatrix *matrix, int tail, int head) {
    return matrix->rows[(size_t)(tail & PLACE_BITS) * q->day.size + (head & PLACE_BITS)];
}

ALWAYS int has_room(const Pairing *p, const Stop *stop, int leg) {
    for (int i = 0; i < stop->n_needs; i++)
        if (lane_at(p, stop->needs[i].lane, leg) < stop->needs[i].amount) return 0;
    return 1;
}

/* The last leg to which the shipment can be carried from this one; less than it if there is none. */
ALWAYS int last_carried(const Pairing *p, int leg) {
    const Shipment *shipment = &p->q->shipment;
    int first = 0, last = p->route->size;
    if (p->route->reloads) {
        for (first = leg; first && entry_at(p, first) <= PLACE_BITS;) first--;
        for (last = leg; last < p->route->size && entry_at(p, last + 1) <= PLACE_BITS;) last++;
    }
    for (int m = 0; m < shipment->measures; m++) {
        if (!shipment->load[m] || lane_at(p, ROOM + 2 * m + 1, leg) >= shipment->load[m]) continue;
        double room = lane_at(p, ROOM + 2 * m, first);
        for (int at = first; at <= last; at++) {
            if (at > first) room += shipment->loaded[m][entry_at(p, at)] - shipment->gained[m][entry_at(p, at)];
            if (at >= leg && room < shipment->load[m]) last = at - 1;
        }
    }
    return last;
}

ALWAYS void begin_head(const Pairing *p, int leg, Head *head, const int parts) {
    const DayTimes *day = &p->q->day;
    const int s = p->q->stride;
    head->stop = entry_at(p, leg) & PLACE_BITS;
    if (!parts) return;
    if (day->roster) {
        memcpy(head->leaves, leaves_at(day, p->route, s, leg), (p->route->vehicle->roster->n_breaks + 1) * sizeof(double));
        return;
    }
    head->segment = head_of_one(p->route->lanes + leg, s);
    float released = -INFINITY;
    if (day->released) {
        released = later_of(day->visits[p->q->stop.node].release, day->visits[p->q->shipment.delivery.node].release);
        head->segment.overdue = released - lane_at(p, TRIP_DUE, leg);
        released += lane_at(p, TRIP_SPENT, leg);
        head->segment.leaves = later_of(head->segment.leaves, released);
        head->segment.leaves_tired = later_of(head->segment.leaves_tired, released);
        head->segment.leaves_rested = later_of(head->segment.leaves_rested, released);
    }
    if (day->forecast) {
        head->likely = likely_head(p->route->lanes + day->forecast * s + leg, s);
        head->likely.leaves = later_of(head->likely.leaves, released);
        head->resting = lane_at(p, day->forecast + EXTRA, leg);
    }
}

/* On to a stop, by a way that lies in this leg of the route or `ends` it. False if that is too late. */
ALWAYS int go_on(const Pairing *p, const Head *from, Head *to, int stop, Way way, int leg, int ends, const int parts) {
    const DayTimes *day = &p->q->day;
    const Vehicle *vehicle = p->route->vehicle;
    const int tail = from->stop;
    to->stop = stop;
    if (!parts) return 1;
    if (day->roster) {
        double leaves[MAX_BREAKS + 1];
        Task task = task_at(vehicle->roster, tail, stop, way.length);
        double soonest = times_after(vehicle->roster, from->leaves, hopefully(way.travel), EVERY_BREAK, task, leaves);
        for (int taken = 0; taken <= vehicle->roster->n_breaks; taken++) to->leaves[taken] = leaves[taken];
        return soonest < INFINITY;
    }
    to->segment = join_of_one(day, vehicle, from->segment, way.travel, visit_of_one(day, stop), parts);
    if (to->segment.overdue > 0) return 0;
    if (day->forecast) {
        float travel = way.travel * lane_at(p, day->forecast + DELAY, leg), resting = from->resting;
        int rests = ends || day->visits[stop].opens > from->likely.leaves + travel + resting / 2;
        travel += rests * resting;
        float setup = if_moved(way.length, day->doors[stop].setup);
        Likely next = likely_at(day, vehicle, &stop, NULL, setup, from->likely.leaves + travel);
        to->likely = likely_then(vehicle, from->likely, travel, next);
        to->resting = ends ? lane_at(p, day->forecast + EXTRA, leg + 1) : !rests * resting;
    }
    return 1;
}

/* What the hours add if the head goes on with the route, from the end of this leg; or infinity. */
ALWAYS float rejoining_cost(const Pairing *p, const Head *head, Way way, int leg, const int parts) {
    const DayTimes *day = &p->q->day;
    const RouteArrays *route = p->route;
    const int s = p->q->stride;
    if (!parts) return 0;
    if (day->roster) return rejoins_roster(day, route, s, leg, head->leaves, head->stop, way.length, way.travel) ? 0 : INFINITY;
    Segment whole = join_of_one(day, route->vehicle, head->segment, way.travel, tail_of_one(route->lanes + leg + 1, s), parts);
    if (whole.overdue > 0) return INFINITY;
    float duration = parts & DURATIONS ? duration_of_one(route->vehicle, whole, parts) : 0;
    if (parts & DURATIONS && duration > route->max_duration) return INFINITY;
    if (day->forecast) return likely_rejoining(day, route, s, leg, head->likely, way.length, way.travel, head->resting);
    return route->vehicle->wage ? route->vehicle->wage * (duration - route->duration) : 0;
}

/* What the pair adds to the sum of a matrix along the route, whose legs are in this lane. */
ALWAYS float added_by(const Pairing *p, const FloatMatrix *matrix, int lane, int first, int second) {
    const Query *q = p->q;
    const int pickup = q->stop.node, delivery = q->shipment.delivery.node;
    float more = between(q, matrix, entry_at(p, first), pickup) - lane_at(p, lane, first);
    if (!(p->route->open && second == p->route->size)) more += between(q, matrix, delivery, entry_at(p, second + 1));
    if (first == second) return more + between(q, matrix, pickup, delivery);
    more += between(q, matrix, pickup, entry_at(p, first + 1)) - lane_at(p, lane, second);
    return more + between(q, matrix, entry_at(p, second), delivery);
}

/* What range and energy add to the cost of such a detour; or infinity. The shipment's own weight is left to the walk. */
ALWAYS float reach_cost(const Pairing *p, int first, int second, float detour) {
    const Query *q = p->q;
    const RouteArrays *route = p->route;
    const Vehicle *vehicle = route->vehicle;
    if (route->ferried) detour = added_by(p, &vehicle->on_road, ON_ROAD, first, second);
    float cost = 0, left = route->energy_left;
    if (q->ranged) cost = q->range_price * (later_of(detour - route->range_left, 0) - later_of(-route->range_left, 0));
    if (left == INFINITY) return cost;
    float on_board = sooner_of(lane_at(p, ON_BOARD, first), lane_at(p, ON_BOARD, second));
    float more = detour * (vehicle->use_empty + vehicle->use_per_load * on_board);
    if (q->energy.rows) more = added_by(p, &q->energy, ENERGY, first, second);
    if (vehicle->energy_price < 0) return more > left ? INFINITY : cost;
    if (left < 0) return cost + vehicle->energy_price * later_of(more, 0);
    return more > left ? cost + route->visit_cost + vehicle->energy_price * (more - left) : cost;
}

/* The head has come as far as the leg `second`, and `cost` is all but that of the hours. */
ALWAYS void try_delivery(const Pairing *p, const Head *head, int first, int second, float cost, Place *best, const int parts) {
    const Survey *d = &p->delivery;
    Head delivered;
    Way in = first == second ? p->direct : (Way){d->in[second], d->travel_in[second]};
    if (!has_room(p, &p->q->shipment.delivery, second)) return;
    if (!go_on(p, head, &delivered, p->q->shipment.delivery.node, in, second, 0, parts)) return;
    cost += rejoining_cost(p, &delivered, (Way){d->out[second], d->travel_out[second]}, second, parts);
    if (cost < best->cost) *best = (Place){cost, p->slot, first, second};
}

ALWAYS float detour_of(const Pairing *p, const Survey *end, int leg) { return end->in[leg] + end->out[leg] - lane_at(p, LENGTH, leg); }
ALWAYS float delay_of(const Pairing *p, const Survey *end, int leg) { return end->travel_in[leg] + end->travel_out[leg] - lane_at(p, TRAVEL, leg); }

/* `least` and `least_paid` have, for each leg, the least of the deliveries in it or after it. */
ALWAYS void try_pickup(const Pairing *p, Hope hope, const float *least, const float *least_paid, Place *best, const int parts) {
    const Survey *pickup = &p->pickup, *d = &p->delivery;
    const int first = hope.leg, from = first < d->first ? d->first : first + 1;
    const float base = p->toll + pickup->cost[first], alone = base + pickup->hours[first];
    const float paid = p->toll + pickup->paid[first] + p->stays;
    const int together = p->toll + hope.together < best->cost;
    if (!(together || later_of(alone + least[from], paid + least_paid[from]) < best->cost)) return;
    Head head;
    begin_head(p, first, &head, parts);
    if (!go_on(p, &head, &head, p->q->stop.node, (Way){pickup->in[first], pickup->travel_in[first]}, first, 0, parts)) return;
    const int last = last_carried(p, first);
    if (last < first || !has_room(p, &p->q->stop, first)) return;
    const float may_drive = driving_left(p->route, p->q->stride);
    if (together && !(parts && may_drive + lane_at(p, TRAVEL, first) < pickup->travel_in[first] + p->direct.travel + d->travel_out[first])) {
        float detour = pickup->in[first] + p->direct.length + d->out[first] - lane_at(p, LENGTH, first);
        try_delivery(p, &head, first, first, p->toll + p->route->rate * detour + reach_cost(p, first, first, detour), best, parts);
    }
    for (int second = from, leg = first; second <= last; second++) {
        if (!(later_of(alone + least[second], paid + least_paid[second]) < best->cost)) return;
        float cost = base + d->cost[second];
        float hopeful = later_of(cost + later_of(pickup->hours[first], d->hours[second]), paid + d->paid[second]);
        if (!(hopeful < best->cost)) continue;
        if (parts && may_drive < delay_of(p, pickup, first) + delay_of(p, d, second)) continue;
        float reach = reach_cost(p, first, second, detour_of(p, pickup, first) + detour_of(p, d, second));
        if (!(hopeful + reach < best->cost)) continue;
        for (; leg < second; leg++) {
            Way way = {pickup->out[first], pickup->travel_out[first]};
            if (leg > first) way = (Way){fabsf(lane_at(p, LENGTH, leg)) /* it may be hidden */, lane_at(p, TRAVEL, leg)};
            if (!go_on(p, &head, &head, entry_at(p, leg + 1), way, leg, 1, parts)) return;
        }
        try_delivery(p, &head, first, second, cost + reach, best, parts);
    }
}

/* The most hopeful first, since a cheap pair rules out most others. */
ALWAYS void try_pickups(const Pairing *p, Place *best, const int parts) {
    const Survey *d = &p->delivery;
    float *least = p->q->surveys + 2 * SURVEY_LANES * p->q->stride, *least_paid = least + p->q->stride;
    least[d->end] = least_paid[d->end] = INFINITY;
    for (int leg = d->end - 1; leg >= d->first && leg > p->hopes[0].leg; leg--) {
        least[leg] = sooner_of(d->cost[leg], least[leg + 1]);
        least_paid[leg] = sooner_of(d->paid[leg], least_paid[leg + 1]);
    }
    int likeliest = 0;
    for (int i = 1; i < p->n_hopes; i++) likeliest = p->hopes[i].least < p->hopes[likeliest].least ? i : likeliest;
    for (int turn = -1; turn < p->n_hopes; turn++) {
        Hope hope = p->hopes[turn < 0 ? likeliest : turn];
        if (turn != likeliest && p->toll + hope.least < best->cost) try_pickup(p, hope, least, least_paid, best, parts);
    }
}

/* Lowers `best`, if the route has a cheaper pair. No pickup may lie after the last delivery. */
static __attribute__((noinline)) void pair_up(const Pairing *p, Place *best) {
    if (p->q->day.parts) FOR_PARTS(&p->q->day, try_pickups, p, best);
    else try_pickups(p, best, 0);
}

#endif
