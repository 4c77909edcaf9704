/* A route as the rules summarise it and the scan reads it: a block of float arrays, "lanes", with
 * one entry for each node from depot to end. Floats only propose; the walk decides.
 */
#ifndef HFCVRP_LANES_H
#define HFCVRP_LANES_H

#include <stddef.h>
#include <stdint.h>

/* An entry describes a node, or the leg that leaves it. The first four move with their node. */
enum Lane {
    NODE,       /* holds ints; a reload is the depot's number with its bits inverted */
    X,
    Y,
    LENGTH,     /* of the leg */
    PLAIN_LANES,
    /* time, with each stop's windows taken as one and no break */
    TRAVEL = PLAIN_LANES, /* on the leg */
    LEAVES,     /* the earliest it can leave the node */
    DUE,        /* the latest it may reach the node and be on time from there on */
    SPENT,      /* travel and service time from the depot to leaving the node */
    DEPARTS,    /* the latest it may leave the depot and be on time up to the node */
    TO_SPEND,   /* travel and service time from reaching the node to the end */
    RETURNS,    /* the earliest that the windows from the node on let it end */
    TRIP_SPENT, /* as SPENT, from the start of the leg's trip */
    TRIP_DUE,   /* the latest that the leg's trip may leave */
    /* time, with every window and the break: LEAVES and DUE before the break, and after */
    LEAVES_TIRED,
    LEAVES_RESTED,
    DUE_TIRED,
    DUE_RESTED,
    /* range and energy */
    ON_ROAD,    /* LENGTH less its ferries; kept only where the route has `on_road` */
    DRIVEN,     /* distance from the start of the trip */
    TO_DRIVE,   /* ... from the end of the leg to the end of the trip */
    ON_BOARD,   /* load on the leg */
    ENERGY,     /* of the leg */
    /* load: for each measure the room to deliver, then the room to collect */
    ROOM
};

#define SLACK (1 + 1e-5) /* on a limit: floats must not refuse an exact fit */

/* A matrix by rows and by columns; NULL where there is none. */
typedef struct {
    const float *rows;
    const float *columns;
} FloatMatrix;

typedef struct {
    float *lanes;
    int size; /* stops and reloads; 0 marks a free slot */
    int kind;
    double distance;
    double load;
    double extra_cost; /* wages and charges */
    float rate;
    float range_left;
    FloatMatrix distances;
    int open; /* it ends at its last stop, so the last leg is nothing */
    int reloads;
    FloatMatrix times;
    uint64_t zones;
    float pace; /* time per distance */
    float duration;
    float waiting; /* within the duration */
    float max_duration;
    float wage;
    float break_length, break_opens, break_closes;
    float use_empty;
    float use_per_load;
    float energy_left; /* infinite where the lanes do not follow a battery */
    const FloatMatrix *on_road; /* distances less their ferries; NULL where there are none */
    double driven;              /* of the distance; kept only with `on_road` */
} RouteArrays;

/* A stop's times, with its windows taken as one. */
typedef struct {
    float opens, closes, service, release;
} Visit;

/* The day's times, counted from `dawn`, and which of their lanes the day needs. */
typedef struct {
    double dawn;
    const Visit *visits;
    const float *windows; /* for each node, n_windows pairs */
    int n_windows;
    int size; /* nodes */
    int by_hull, by_choice, durations, released;
} Clock;

/* The stop that is to be put in, as the rules' tests in scan.h of their folders see it. */
typedef struct {
    size_t offset; /* of its row or column in a matrix */
    float x, y, demand, pickup;
    Visit visit;
    const float *windows;
    int n_needs;
    struct Need { int lane; float amount; } needs[16];
} Stop;

#endif
