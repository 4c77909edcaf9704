from hfcvrp.kernels.table cimport Table


cdef void remove_strings(Table* table) noexcept nogil
