from hfcvrp.stages.mcts.linked_routes cimport LinkedRoutes


cdef void place_shipment(LinkedRoutes routes, int pickup, const int[::1] near) noexcept
cdef void outsource_shipment(LinkedRoutes routes, int pickup) noexcept
