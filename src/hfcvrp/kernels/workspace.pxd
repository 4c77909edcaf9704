from hfcvrp.kernels.arena cimport Arena
from hfcvrp.kernels.draft cimport Layout
from hfcvrp.kernels.table cimport Table
from hfcvrp.kernels.terrain cimport Terrain


cdef class Workspace:
    cdef Table* table
    cdef Terrain terrain
    cdef Arena arena
    cdef Arena route_arena

    cdef void reserve(self, const Layout* layout) except *


cdef void load(Table* table, const Layout* layout, const int* idle) noexcept nogil
cdef void store(const Table* table, Layout* layout) noexcept nogil
cdef void release(Table* table) noexcept nogil
