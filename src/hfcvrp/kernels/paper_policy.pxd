from hfcvrp.kernels.game cimport State
from hfcvrp.kernels.rng cimport Rng


cdef void roll_paper(State* state, Rng* rng) noexcept nogil
