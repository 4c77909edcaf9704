/* The search for a stop's cheapest place, in the widest vector instructions this machine has. */
#ifndef HFCVRP_SCAN_H
#define HFCVRP_SCAN_H

#include <math.h>
#include <stdint.h>

#include "hfcvrp/rules/lanes.h"

enum { WIDEST = 16 }; /* floats in a vector; lanes and per-route arrays are padded by as many */

/* Added to a vector of costs from WIDEST - n on, it shuts all places but the first n. */
#define FOUR(value) value, value, value, value
static const float SHUT_AFTER[2 * WIDEST] = {FOUR(FOUR(0)), FOUR(FOUR(INFINITY))};
#undef FOUR

enum { UNROUNDED, TO_WHOLE, TO_TENTHS };

/* The scan is compiled for days of loads and coordinates alone, with ranges and matrices, with rules,
 * and with a roster too. */
enum { BARE, PLAIN, RULED, ON_ROSTER, MODES };

/* For each end of a shipment; and for both, with their hopes and least costs. See pairing.h. */
enum { SURVEY_LANES = 7, ALL_SURVEY_LANES = 2 * SURVEY_LANES + 5 };

/* Legs of one route, and what it costs to enter it. */
typedef struct {
    int slot;
    float toll;
    int first, end;
} Stretch;

typedef struct {
    const RouteArrays *routes;
    Stretch *stretches; /* room for the scan: one for every three entries of each slot */
    int slots;
    int stride;       /* floats from one lane to the next */
    int position_bits;
    const float *room;    /* for each slot, capacity less load */
    const float *toll;    /* ... the cost of entering it at all; infinite where shut */
    const float *opened;  /* ... infinite if it is touched, else 0 */
    const int *listed; /* slots: the touched ones, and maybe more */
    int n_listed;
    int beyond;        /* whether to look at the untouched ones too */
    float reach;       /* on a long route, legs further off are passed over; 0: none are */
    float load_price;  /* of a unit of overload */
    float range_price; /* of a unit of distance beyond the range */
    int rounding;      /* of computed distances */
    int ranged;
    DayTimes day;
    FloatMatrix energy;
    Stop stop;
    Shipment shipment;
    float *surveys; /* room for the scan for a shipment */
} Query;

typedef struct {
    float cost;
    int slot;     /* -1: nothing beats the bound */
    int position; /* the stop follows this entry */
    int second;   /* ... and a shipment's delivery this one, or the pickup if they are the same */
} Place;

typedef Place (*Scan)(const Query *, float bound);

typedef struct {
    const char *name;
    Scan cheapest[MODES];
    Scan cheapest_pair;
    /* Both move PLAIN_LANES lanes, and may write up to WIDEST entries past `count`. */
    void (*copy)(float *to, const float *from, int count, int stride);
    void (*shift_up)(float *first, int count, int stride);
    int (*find)(const float *lanes, int node);
} Scanner;

#endif
