/* The loops behind a Scanner. instruction_sets.h includes this once for each instruction set. */

#define Vec NAMED(Vec)
#define Unaligned NAMED(Unaligned)
#define Ints NAMED(Ints)
#define Best NAMED(Best)
#define Driven NAMED(Driven)
#define all NAMED(all)
#define load NAMED(load)
#define store NAMED(store)
#define NEVER all(INFINITY)

typedef float Vec __attribute__((vector_size(4 * WIDTH)));
typedef float Unaligned __attribute__((vector_size(4 * WIDTH), aligned(4), may_alias));
typedef int Ints __attribute__((vector_size(4 * WIDTH)));

/* The cheapest place that each vector element has seen. */
typedef struct {
    Vec cost;
    Vec where; /* holds ints: the slot, then the position */
    Vec least; /* of them all, in every element; kept only where there are rules */
} Best;

INLINE Vec all(float value) { return value - (Vec){0}; }
INLINE Vec load(const void *from) { return *(const Unaligned *)from; }
INLINE void store(float *to, Vec v) { *(Unaligned *)to = v; }

INLINE Ints NAMED(counting)(void) {
    static const int counting[WIDEST] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return (Ints)load(counting);
}

/* 0 for so many of a vector's legs, and infinity for the rest. */
INLINE Vec NAMED(first_legs)(int legs) { return load(SHUT_AFTER + WIDEST - (legs < WIDTH - 1 ? legs : WIDTH - 1)); }

/* `out`, but 0 on the last leg of a route that ends at its last stop. */
INLINE Vec NAMED(until_end)(const RouteArrays *route, const float *at, Vec out) {
    if (!route->open) return out;
    Vec offset = __builtin_convertvector(NAMED(counting)(), Vec);
    return IF_LESS(offset, all(route->size - (at - route->lanes)), out, all(0));
}

/* From a matrix, for each place: the leg to the stop, and the leg onwards from it. */
INLINE void NAMED(look_up)(
    const FloatMatrix *matrix, const Stop *stop, const RouteArrays *route, const float *at,
    Vec *in, Vec *out
) {
    Ints nodes = (Ints)load(at) & PLACE_BITS;
    *out = *in = GATHER(matrix->columns + stop->offset, nodes);
    if (matrix->rows != matrix->columns) *out = GATHER(matrix->rows + stop->offset, nodes);
    *out = NAMED(until_end)(route, at, NEXT(*out));
}

#include "hfcvrp/rules/range/scan.h" /* first, for its type */
#include "hfcvrp/rules/energy/scan.h"
#include "hfcvrp/rules/load/scan.h"
#include "hfcvrp/rules/time/scan.h"
#include "hfcvrp/rules/roster/scan.h" /* after the times, which it uses */

INLINE Vec NAMED(within_rules)(
    const Query *q, const RouteArrays *route, const float *at, Vec in, Vec out, Driven driven,
    Vec cost
) {
    const int s = q->stride;
    cost = NAMED(with_room)(&q->stop, at, s, cost);
    if (q->day.parts) cost = NAMED(on_time)(&q->stop, &q->day, route, at, s, in, out, cost);
    if (route->energy_left < INFINITY)
        cost = NAMED(charged)(&q->stop, &q->energy, route, at, s, driven, cost);
    return cost;
}

/* The legs from each of a vector of nodes to the stop, and from the stop to the next node. */
INLINE void NAMED(legs)(
    const Query *q, const Stop *stop, const RouteArrays *route, const float *at, Vec *in, Vec *out, const int mode
) {
    if (mode != BARE && route->distances.rows) {
        NAMED(look_up)(&route->distances, stop, route, at, in, out);
        return;
    }
    Vec dx = load(at + X * q->stride) - stop->x, dy = load(at + Y * q->stride) - stop->y;
    *in = SQRT(dx * dx + dy * dy);
    if (q->rounding == TO_WHOLE) *in = FLOOR(*in + 0.5f);
    if (q->rounding == TO_TENTHS) *in = FLOOR(*in * 10) * 0.1f;
    *out = NEXT(*in);
    if (mode >= RULED) *out = NAMED(until_end)(route, at, *out);
}

/* A vector of nodes gives one leg fewer, so that each distance to the stop serves two legs. */
INLINE void NAMED(price)(const Query *q, const Stretch *stretch, int first, Best *best, const int mode) {
    const RouteArrays *route = q->routes + stretch->slot;
    const float *at = route->lanes + first;
    Vec in, out;
    NAMED(legs)(q, &q->stop, route, at, &in, &out, mode);
    Vec detour = in + out - load(at + LENGTH * q->stride), cost = stretch->toll + route->rate * detour;
    Driven driven = {in, out, detour};
    if (mode >= RULED) driven = NAMED(driven)(&q->stop, route, at, q->stride, driven);
    if (mode != BARE && q->ranged) cost += q->range_price * NAMED(beyond_range)(route, driven.detour);
    cost += NAMED(first_legs)(stretch->end - first);
    if (mode >= RULED) { /* the rules only add to a cost, so most places need not be put to them */
        Vec least = cost;
        if (route->vehicle->wage) least += NAMED(least_wage)(q->day.visits + q->stop.node, route, detour);
        if (!LESS_BITS(least, best->least)) return;
        cost = NAMED(within_rules)(q, route, at, in, out, driven, cost);
    }
    if (mode == ON_ROSTER) cost = NAMED(on_roster)(&q->stop, &q->day, route, first, q->stride, in, out, cost, best->least);
    Vec where = (Vec)(NAMED(counting)() + ((stretch->slot << q->position_bits) + first));
    best->where = IF_LESS(cost, best->cost, where, best->where);
    best->cost = MIN(cost, best->cost);
    if (mode >= RULED) best->least = all(LEAST(best->cost));
}

/* One loop over all stretches, since the end of each would be a branch that nothing predicts. */
INLINE void NAMED(scan)(const Query *q, const Stretch *stretch, const Stretch *end, Best *best, const int mode) {
    for (int done = 0; stretch < end;) {
        NAMED(price)(q, stretch, stretch->first + done, best, mode);
        done += WIDTH - 1;
        int finished = done >= stretch->end - stretch->first;
        stretch += finished;
        done &= finished - 1;
    }
}

/* The pieces of a long stretch with a leg that may pass within reach. It takes no square root. */
INLINE Stretch *NAMED(add_in_reach)(const Query *q, Stretch *next, Stretch whole) {
    const float *lanes = q->routes[whole.slot].lanes;
    for (int first = whole.first; first < whole.end; first += WIDTH - 1) {
        const float *at = lanes + first;
        Vec dx = load(at + X * q->stride) - q->stop.x, dy = load(at + Y * q->stride) - q->stop.y;
        Vec radius = load(at + LENGTH * q->stride) + q->reach;
        int end = first + WIDTH - 1 < whole.end ? first + WIDTH - 1 : whole.end;
        *next = (Stretch){whole.slot, whole.toll, first, end};
        next += (LESS_BITS(dx * dx + dy * dy, radius * radius) & ((1 << (end - first)) - 1)) != 0;
    }
    return next;
}

/* Writes the legs of a route that are worth pricing. Returns where the next stretch goes. */
INLINE Stretch *NAMED(add_legs)(const Query *q, Stretch *next, int slot, float toll, const int mode) {
    const RouteArrays *route = q->routes + slot;
    Stretch whole = {slot, toll, 0, route->size + 1};
    if (mode >= RULED && q->day.parts & WINDOWS)
        NAMED(legs_in_time)(q->day.visits + q->stop.node, route, q->stride, &whole.first, &whole.end);
    if (q->reach && whole.end - whole.first > 2 * WIDTH) return NAMED(add_in_reach)(q, next, whole);
    *next = whole;
    return next + (mode < RULED || whole.first < whole.end);
}

INLINE Vec NAMED(overload_price)(const Query *q, Vec room) {
    return q->load_price * MIN(MAX(q->stop.demand - room, all(0)), all(q->stop.demand));
}

/* The listed routes are near, so they go first and set a bound. Of the rest,
 * only those whose toll and overload alone stay under it are looked into. */
INLINE Place NAMED(cheapest)(const Query *q, float bound, const int mode) {
    Best best = {all(bound), all(0), all(bound)};
    Stretch *end = q->stretches;
    for (int i = 0; i < q->n_listed; i++) {
        int slot = q->listed[i];
        float toll = q->toll[slot] + NAMED(overload_price)(q, all(q->room[slot]))[0];
        if ((mode >= RULED || q->reach) && !(toll < bound)) continue; /* else it is quicker not to branch */
        end += (NAMED(add_legs)(q, end, slot, toll, mode) - end) * (toll < bound);
    }
    NAMED(scan)(q, q->stretches, end, &best, mode);
    float least = LEAST(best.cost);
    if (q->beyond) {
        end = q->stretches;
        for (int base = 0; base < q->slots; base += 64) {
            float tolls[64];
            uint64_t hopeful = 0;
            for (int i = 0; i < 64 && base + i < q->slots; i += WIDTH) {
                Vec toll = load(q->toll + base + i) + load(q->opened + base + i);
                toll += NAMED(overload_price)(q, load(q->room + base + i));
                store(tolls + i, toll);
                hopeful |= (uint64_t)LESS_BITS(toll, all(least)) << i;
            }
            for (; hopeful; hopeful &= hopeful - 1) {
                int i = __builtin_ctzll(hopeful);
                end = NAMED(add_legs)(q, end, base + i, tolls[i], mode);
            }
        }
        NAMED(scan)(q, q->stretches, end, &best, mode);
        least = LEAST(best.cost);
    }
    if (!(least < bound)) return (Place){bound, -1, 0, 0};
    int element = __builtin_ctz(~LESS_BITS(all(least), best.cost)), where = ((Ints)best.where)[element];
    return (Place){least, where >> q->position_bits, where & ((1 << q->position_bits) - 1), 0};
}

static TARGET Place NAMED(cheapest_bare)(const Query *q, float bound) { return NAMED(cheapest)(q, bound, BARE); }
static TARGET Place NAMED(cheapest_plain)(const Query *q, float bound) { return NAMED(cheapest)(q, bound, PLAIN); }
static TARGET Place NAMED(cheapest_ruled)(const Query *q, float bound) { return NAMED(cheapest)(q, bound, RULED); }
static TARGET Place NAMED(cheapest_on_roster)(const Query *q, float bound) { return NAMED(cheapest)(q, bound, ON_ROSTER); }

#include "pair_loops.h"

static TARGET void NAMED(copy)(float *to, const float *from, int count, int stride) {
    for (int i = 0; i < count; i += WIDTH)
        for (int lane = 0; lane < PLAIN_LANES; lane++)
            store(to + lane * stride + i, load(from + lane * stride + i));
}

static TARGET void NAMED(shift_up)(float *first, int count, int stride) {
    for (int i = (count - 1) & -WIDTH; i >= 0; i -= WIDTH)
        for (int lane = 0; lane < PLAIN_LANES; lane++)
            store(first + lane * stride + i + 1, load(first + lane * stride + i));
}

/* The node must be there. */
static TARGET int NAMED(find)(const float *lanes, int node) {
    for (int i = 0;; i += WIDTH) {
        Ints nodes = (Ints)load(lanes + i), wanted = node + (Ints){0};
        unsigned same = SAME_BITS(nodes, wanted);
        if (same) return i + __builtin_ctz(same);
    }
}

static const Scanner NAMED(scanner) = {
    LABEL, {NAMED(cheapest_bare), NAMED(cheapest_plain), NAMED(cheapest_ruled), NAMED(cheapest_on_roster)},
    NAMED(cheapest_pair), NAMED(copy), NAMED(shift_up), NAMED(find),
};

#undef Vec
#undef Unaligned
#undef Ints
#undef Best
#undef Driven
#undef all
#undef load
#undef store
#undef NEVER
#undef NAMED
#undef LABEL
#undef TARGET
#undef WIDTH
#undef IF_LESS
#undef MIN
#undef MAX
#undef SQRT
#undef FLOOR
#undef NEXT
#undef GATHER
#undef LEAST
#undef LESS_BITS
#undef SAME_BITS
