"""The types of scan.h, where they are documented."""

from hfcvrp.rules.lanes cimport DayTimes, FloatMatrix, RouteArrays, Shipment, Stop


cdef extern from "hfcvrp/stages/refine/scan/scan.h" nogil:
    enum:
        WIDEST
        UNROUNDED, TO_WHOLE, TO_TENTHS
        BARE, PLAIN, RULED, ON_ROSTER
        ALL_SURVEY_LANES

    ctypedef struct Stretch:
        pass

    ctypedef struct Query:
        const RouteArrays* routes
        Stretch* stretches
        int slots, stride, position_bits
        const float* room
        const float* toll
        const float* opened
        const int* listed
        int n_listed
        bint beyond
        float reach, load_price, range_price
        int rounding
        bint ranged
        DayTimes day
        FloatMatrix energy
        Stop stop
        Shipment shipment
        float* surveys

    ctypedef struct Place:
        float cost
        int slot
        int position
        int second

    ctypedef Place (*Scan)(const Query* query, float bound) noexcept nogil

    ctypedef struct Scanner:
        const char* name
        Scan cheapest[4]
        Scan cheapest_pair
        void (*copy)(float* to, const float* source, int count, int stride) noexcept nogil
        void (*shift_up)(float* first, int count, int stride) noexcept nogil
        int (*find)(const float* lanes, int node) noexcept nogil


cdef inline Place nowhere(float bound) noexcept nogil:
    return Place(bound, -1, 0, 0)
