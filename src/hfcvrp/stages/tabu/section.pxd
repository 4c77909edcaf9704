from hfcvrp.engine.arena cimport Arena
from hfcvrp.rules.catalogue cimport Kind, Walk


cdef enum:
    SECTION = 126  # the most stops searched together; a move costs the square of this
    PLACES = SECTION + 2  # with the fixed node at each end


cdef struct Reversal:
    int first  # positions in the path
    int last
    double change


# Consecutive stops of a route between two fixed nodes. A place is an index into `nodes`.
cdef struct Section:
    const Kind* kind
    int* stops  # the route from the section's first stop on
    int count  # stops in the section
    int remaining  # stops from its first to the end of the route
    long work  # legs driven in checks
    Walk before  # the walk up to the section; kept only if order matters
    double length
    int nodes[PLACES]
    int path[PLACES]  # places in driving order
    double legs[PLACES][PLACES]
    int tabu_until[PLACES][PLACES]  # the move from which an edge may come back


cdef Section* new_section(Arena arena) except NULL
cdef void load_section(
    Section* section, const Kind* kind, int* route, int size, int first
) noexcept nogil
cdef bint start_nearest(Section* section) noexcept nogil
cdef Reversal best_reversal(Section* section, int move, double record) noexcept nogil
cdef void reverse(Section* section, Reversal reversal, int tabu_until) noexcept nogil
cdef void store_section(const Section* section) noexcept nogil
