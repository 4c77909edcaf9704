from hfcvrp.kernels.table cimport Table


cdef void cross_tails(Table* table) noexcept nogil
