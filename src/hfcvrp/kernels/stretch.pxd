from hfcvrp.kernels.arena cimport Arena
from hfcvrp.kernels.instance cimport Data, Kind
from hfcvrp.kernels.trip cimport Trip


cdef enum:
    STRETCH = 126  # the most stops searched together; a move costs the square of this
    PLACES = STRETCH + 2  # with the fixed node at each end


cdef struct Reversal:
    int first  # positions in the path
    int last
    double change


# Consecutive stops of a route between two fixed nodes. A place is an index into `nodes`.
cdef struct Stretch:
    const Data* data
    const Kind* kind
    int* stops  # the route from the stretch's first stop on
    int count  # stops in the stretch
    int remaining  # stops from its first to the end of the route
    bint order_matters  # to a rule other than range
    long work  # legs driven in checks
    Trip before  # the trip up to the stretch; kept only if order matters
    double length
    int nodes[PLACES]
    int path[PLACES]  # places in driving order
    double legs[PLACES][PLACES]
    int tabu_until[PLACES][PLACES]  # the move from which an edge may come back


cdef Stretch* new_stretch(Arena arena) except NULL
cdef void load_stretch(
    Stretch* stretch, const Data* data, const Kind* kind, int* route, int size, int first
) noexcept nogil
cdef bint start_nearest(Stretch* stretch) noexcept nogil
cdef Reversal best_reversal(Stretch* stretch, int move, double record) noexcept nogil
cdef void reverse(Stretch* stretch, Reversal reversal, int tabu_until) noexcept nogil
cdef void store_stretch(const Stretch* stretch) noexcept nogil
