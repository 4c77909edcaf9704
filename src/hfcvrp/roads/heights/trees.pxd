from libc.stdint cimport int64_t, uint8_t


cdef class Trees:
    cdef const int64_t[::1] first, heads, first_known, known
    cdef const double[::1] weights
    cdef const double[:, ::1] amounts
    cdef int64_t[::1] only_arc, sole_arc, arc_to, parent, stack, heap
    cdef int64_t[::1] order  # the first `settled` vertices, each after its parent
    cdef double[::1] cost, heap_cost
    cdef double[:, ::1] totals
    cdef uint8_t[::1] reached
    cdef Py_ssize_t doors, first_end, first_start, queued, settled

    cdef void grow(self, Py_ssize_t door, Py_ssize_t goal) noexcept nogil
    cdef void settle(self, int64_t vertex) noexcept nogil
    cdef void push(self, int64_t vertex, double cost) noexcept nogil
    cdef int64_t pop(self) noexcept nogil
