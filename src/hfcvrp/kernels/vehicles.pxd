from hfcvrp.kernels.table cimport Table


cdef void change_vehicle(Table* table) noexcept nogil
