from hfcvrp.kernels.table cimport Table


cdef bint insert_cheapest(Table* table, double allowance) noexcept nogil
