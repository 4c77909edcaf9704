/* A route as the rules summarise it and the scan reads it: a block of float arrays, "lanes", with
 * one element for each entry from its start to its end. Floats only propose; the walk decides.
 */
#ifndef HFCVRP_LANES_H
#define HFCVRP_LANES_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>

/* The types of entry; a stop's is 0. The bits below them hold its place; see entries.pxd. */
enum { PLACE_BITS = (1 << 28) - 1, RELOAD = 1 << 28 };

/* An element describes an entry, or the leg that leaves it. The first four move with the entry. */
enum Lane {
    ENTRY,      /* holds ints */
    X,
    Y,
    LENGTH,     /* of the leg */
    PLAIN_LANES,
    /* time: the fields of a Segment, from reaching the entry to the end */
    TRAVEL = PLAIN_LANES, /* on the leg; at the end, where the vehicle `limits_driving`, what is left of that */
    TAIL_SPENT,
    TAIL_LEAVES,
    TAIL_DUE,
    DUE_TIRED,
    DUE_RESTED,
    /* ... and from the start to leaving the entry */
    HEAD_SPENT,
    HEAD_LEAVES,
    HEAD_DUE,
    LEAVES_TIRED,
    LEAVES_RESTED,
    TRIP_SPENT, /* as HEAD_SPENT, from the start of the leg's trip */
    TRIP_DUE,   /* the latest that the leg's trip may leave */
    /* range and energy */
    ON_ROAD,    /* LENGTH less its ferries; kept only where the route is `ferried` */
    DRIVEN,     /* distance from the start of the trip */
    TO_DRIVE,   /* ... from the end of the leg to the end of the trip */
    ON_BOARD,   /* load on the leg */
    ENERGY,     /* of the leg */
    /* load: for each measure the room to deliver, then the room to collect */
    ROOM
};

/* The lanes of a forecast, from `DayTimes.forecast` on; see hours/forecast.h. */
enum ForecastLane {
    DELAY,   /* the leg's likely time over its TRAVEL */
    EXTRA,   /* the breaks on it */
    PARKING, /* the set-up at its end, if it has any length */
    LIKELY_TAIL_SPENT,
    LIKELY_TAIL_LEAVES,
    LIKELY_TAIL_DUE,
    TAIL_PRICE, /* of reaching the entry a minute after that */
    MOVING_LANES = 2 * PLAIN_LANES, /* those above move with their entry */
    LIKELY_HEAD_SPENT = MOVING_LANES,
    LIKELY_HEAD_LEAVES,
    LIKELY_HEAD_DUE,
    LATENESS, /* its cost up to the entry */
    FORECAST_LANES
};

#define SLACK (1 + 1e-5) /* on a limit: floats must not refuse an exact fit */

/* A matrix by rows and by columns; NULL where there is none. */
typedef struct {
    const float *rows;
    const float *columns;
} FloatMatrix;

/* A kind of vehicle in floats. Its times of day count from `DayTimes.zero`. */
typedef struct {
    FloatMatrix distances, times;
    FloatMatrix on_road; /* distances less their ferries; NULL where those do not matter */
    float pace;          /* time per distance, in the lightest traffic */
    float slowness;      /* ... and the factor on `times` */
    float earliest, depot_closes, end_opens, latest, max_duration, reload, wage;
    float break_length, break_opens, break_closes, unbroken;
    int origin, depot, end;
    int limits_driving;
    const struct RosterLimits *roster; /* NULL unless the day is rostered */
    int times_like; /* the first kind that is the same in all of the above, and so in its segments */
    float use_empty, use_per_load;
    float energy_price; /* about what a kWh more costs on the road; negative with no chargers */
    /* For a forecast. `wage` is then the least that a minute costs. */
    float least_delay; /* the factor of the lightest traffic */
    float usual_wage, overtime_after, overtime_extra;
    float any_break;   /* its length, with a window or none */
    float fault_price; /* of a minute beyond a hard limit */
} Vehicle;

/* It fills two cache lines, and one field more slows every scan. */
typedef struct {
    float *lanes;
    int size; /* entries between its start and its end; 0 marks a free slot */
    int kind;
    double distance;
    double load;
    double extra_cost; /* wages and charges */
    double driven;     /* of the distance; kept only with `ferried` */
    float rate;
    float range_left;
    const Vehicle *vehicle;
    FloatMatrix distances;
    uint64_t zones;
    int reloads;
    short open; /* it ends at its last stop, so the last leg is nothing */
    short ferried;
    float duration;
    float waiting; /* within the duration */
    float max_duration;
    float energy_left; /* infinite where the lanes do not follow a battery */
    float visit_cost;  /* about what it costs to charge on the road at all */
    /* For a forecast. */
    float departure;
    float unbroken;      /* a longer duration needs a further break */
    float forecast_miss; /* the last walk's cost of hours and lateness, less the forecast's */
} RouteArrays;

static inline float driving_left(const RouteArrays *route, int stride) {
    return route->vehicle->limits_driving ? route->lanes[TRAVEL * stride + route->size + 1] : INFINITY;
}

/* A stop's times, from its first window's opening to its last one's close. */
typedef struct {
    float opens, closes, service, release;
} Visit;

/* What a forecast also knows of a stop. */
typedef struct {
    float setup, due, price;
} Door;

/* The parts of a Segment that a day needs. */
enum { WINDOWS = 1, DURATIONS = 2, CHOICES = 4 };

/* Calls a function with the day's parts as a constant last argument, so that the rest fall away. */
#define FOR_PARTS(day, function, ...) ( \
    (day)->parts == WINDOWS ? function(__VA_ARGS__, WINDOWS) \
    : (day)->parts == CHOICES ? function(__VA_ARGS__, CHOICES) \
    : (day)->parts & CHOICES ? function(__VA_ARGS__, WINDOWS | DURATIONS | CHOICES) \
    : function(__VA_ARGS__, WINDOWS | DURATIONS))

typedef struct {
    double zero; /* the earliest departure of any vehicle: floats are finest near 0 */
    const Visit *visits;
    const float *windows; /* for each node, n_windows pairs; NULL where each has one */
    int n_windows;
    int size; /* nodes */
    int parts;
    int released; /* some parcel reaches the depot after `zero` */
    int forecast; /* the first of its lanes; 0 on a day with none */
    int roster;   /* likewise; see roster/summary.h */
    int lanes;    /* in all */
    const Door *doors;
} DayTimes;

/* The stop that is to be put in, as the rules' tests in scan.h of their folders see it. */
typedef struct {
    size_t offset; /* of its row or column in a matrix */
    float x, y, demand, pickup;
    int node;
    int n_needs;
    struct Need { int lane; float amount; } needs[16];
} Stop;

/* Where that stop is a shipment's pickup, the rest of it. */
typedef struct {
    Stop delivery;
    float length; /* from the one to the other, where no matrix gives it */
    int measures;
    float load[8];
    const double *const *loaded, *const *gained; /* for each measure, by every node */
} Shipment;

#endif
