/* Times as functions of the first departure, near one departure.
 *
 * Every time of a day is piecewise linear in that departure. A Line holds its value and its slope,
 * and each comparison notes how much later the day could begin before the answer changes. So a
 * sweep can go from corner to corner, and the best departure is one of those.
 */
#ifndef HFCVRP_HOURS_LINES_H
#define HFCVRP_HOURS_LINES_H

#include <math.h>

#define ALWAYS static inline __attribute__((always_inline))

typedef double Line __attribute__((vector_size(16), aligned(8)));
enum { VALUE, SLOPE };

#define FIXED(value) ((Line){(value), 0})
#define FLAT 1e-9  /* a smaller slope is a rounding error */
#define NUDGE 1e-6 /* minutes; how far a sweep steps past a limit that is met exactly */

typedef struct {
    int on;       /* else only values count */
    double tie;   /* two times that are no further apart are the same */
    double reach; /* all answers so far hold for a departure that is so much later */
} Sweep;

ALWAYS double lesser(double one, double other) { return one < other ? one : other; }
ALWAYS double greater(double one, double other) { return one > other ? one : other; }

ALWAYS void note_corner(Sweep *sweep, double later) {
    if (later < sweep->reach) sweep->reach = later;
}

/* More than the chargers' labels take of the scorer's, and less than all. */
ALWAYS double tolerance(double limit) { return 0.75 * (1e-9 + 1e-12 * fabs(limit)); }

/* Whether a time keeps its limit. */
ALWAYS int within(Sweep *sweep, Line time, Line limit) {
    Line spare = limit - time;
    double allowed = tolerance(limit[VALUE]);
    int holds = spare[VALUE] >= -allowed;
    if (__builtin_expect(sweep->on, 0) && (holds ? -spare[SLOPE] : spare[SLOPE]) > FLAT) {
        int met = fabs(spare[VALUE]) <= allowed;
        note_corner(sweep, (met ? NUDGE + 2 * allowed : fabs(spare[VALUE])) / fabs(spare[SLOPE]));
    }
    return holds;
}

/* Whether one time is sooner than another. At a tie, a sweep looks just past this departure. */
ALWAYS int sooner(Sweep *sweep, Line one, Line other) {
    Line gap = other - one;
    if (__builtin_expect(sweep->on, 0)) {
        if (fabs(gap[VALUE]) <= sweep->tie) return gap[SLOPE] > FLAT;
        if (gap[VALUE] * gap[SLOPE] < 0) note_corner(sweep, -gap[VALUE] / gap[SLOPE]);
    }
    return gap[VALUE] > sweep->tie;
}

ALWAYS Line least(Sweep *sweep, Line one, Line other) { return sooner(sweep, other, one) ? other : one; }
ALWAYS Line most(Sweep *sweep, Line one, Line other) { return sooner(sweep, one, other) ? other : one; }

#endif
