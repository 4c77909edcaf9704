"""The few chargers that are worth trying on a leg."""

from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from hfcvrp.rules.catalogue cimport Kind
from hfcvrp.rules.charging.course cimport Ahead, lay_leg
from hfcvrp.rules.charging.limits cimport Charger
from hfcvrp.rules.legs cimport leg, travel_time


cdef enum:
    LEG_BITS = 16  # 2^bits legs are remembered, with their chargers
    MOST_NEARBY = 12
    MOST_OFFERS = 4
    MOST_SIFTED = 16  # chargers that none beats, of which those with the least detour are kept


cdef struct Nearby:
    uint64_t key
    int count
    int charger[MOST_NEARBY]  # positions in `ChargingLimits.chargers`, by their detour
    float detour[MOST_NEARBY]
    # Each charger costs at least what one of these offers does: for the visit, and for each kWh
    # beyond `least_paid`.
    int n_offers
    float visit[MOST_OFFERS]
    float excess[MOST_OFFERS]
    float to_reach  # the kWh that it takes to get to one, at least
    float used_after  # ... and that are gone at the leg's end, when it comes from one


cdef struct _Way:
    int charger
    double there, onwards
    double time_there, time_onwards


cdef inline const Nearby* nearby(
    const Kind* kind, Nearby* known, int tail, int head
) noexcept nogil:
    """`known` remembers legs. The answer holds until the next call."""
    cdef uint64_t key = (kind.charging.serial << 21 | <uint64_t>tail) << 21 | <uint64_t>head
    cdef Nearby* found = known + (key * 0x9E3779B97F4A7C15ULL >> 64 - <int>LEG_BITS)
    if found.key != key:
        found.key = key
        _choose(kind, found, tail, head)
        _list_offers(kind, found, tail, head)
        _note_reach(kind, found, tail, head)
    return found


cdef inline void _choose(const Kind* kind, Nearby* chosen, int tail, int head) noexcept nogil:
    """The nearest to each end are among them, since a low battery may reach no other."""
    cdef _Way ways[MOST_SIFTED + 1]
    cdef _Way way, first = _Way(-1, INFINITY, 0, 0, 0), last = _Way(-1, 0, INFINITY, 0, 0)
    cdef int i, node, count = 0
    for i in range(kind.charging.count):
        node = kind.charging.chargers[i].node
        way = _Way(i, leg(&kind.roads, tail, node), leg(&kind.roads, node, head), 0, 0)
        if count == MOST_SIFTED and _length(&way) >= _length(&ways[count - 1]):
            if way.there >= first.there and way.onwards >= last.onwards:
                continue
        way.time_there = travel_time(&kind.roads, tail, node, way.there)
        way.time_onwards = travel_time(&kind.roads, node, head, way.onwards)
        if node == tail or _length(&way) + way.time_there + way.time_onwards == INFINITY:
            continue
        first = way if way.there < first.there else first
        last = way if way.onwards < last.onwards else last
        if count < MOST_SIFTED or _length(&way) < _length(&ways[count - 1]):
            count = min(_sifted(kind, ways, count, &way), <int>MOST_SIFTED)
    if count > MOST_NEARBY:
        count = _sifted(kind, ways, MOST_NEARBY - 2, &first)
        count = _sifted(kind, ways, count, &last)
    cdef double direct = leg(&kind.roads, tail, head)
    chosen.count = count
    for i in range(count):
        chosen.charger[i] = ways[i].charger
        chosen.detour[i] = _length(&ways[i]) - direct - 1e-6 * _length(&ways[i])  # never too much


cdef inline void _list_offers(const Kind* kind, Nearby* chosen, int tail, int head) noexcept nogil:
    """Each is dearer to visit than the one before, and cheaper by the kWh."""
    cdef const Charger* charger
    cdef Ahead direct, there, onwards
    cdef float visit[MOST_NEARBY]
    cdef float excess[MOST_NEARBY]
    cdef int i, best
    direct.load = there.load = onwards.load = 0
    lay_leg(kind, &direct, tail, head, False)
    for i in range(chosen.count):
        charger = kind.charging.chargers + chosen.charger[i]
        lay_leg(kind, &there, tail, charger.node, False)
        lay_leg(kind, &onwards, charger.node, head, False)
        visit[i] = (
            kind.rate * chosen.detour[i]
            + kind.time.wage * (there.minutes + charger.plug + onwards.minutes - direct.minutes)
            + kind.charging.least_paid * (there.drain.net + onwards.drain.net - direct.drain.net)
        )
        excess[i] = charger.price + kind.time.wage * charger.pace - kind.charging.least_paid
    cdef float dearest = INFINITY
    chosen.n_offers = 0
    while True:
        best = -1
        for i in range(chosen.count):
            best = i if excess[i] < dearest and (best < 0 or visit[i] < visit[best]) else best
        if best < 0:
            return
        if chosen.n_offers < MOST_OFFERS:
            chosen.visit[chosen.n_offers] = visit[best]
            chosen.n_offers += 1
        chosen.excess[chosen.n_offers - 1] = dearest = excess[best]


cdef inline void _note_reach(const Kind* kind, Nearby* chosen, int tail, int head) noexcept nogil:
    """On a descent, a load may help."""
    cdef Ahead way
    cdef double to_reach = INFINITY, used_after = INFINITY
    cdef int i, node, loaded
    for loaded in range(2 if kind.energy.heights or kind.energy.drains else 1):
        way.load = kind.energy.full_load * loaded
        for i in range(chosen.count):
            node = kind.charging.chargers[chosen.charger[i]].node
            lay_leg(kind, &way, tail, node, False)
            to_reach = min(to_reach, way.drain.deepest)
            lay_leg(kind, &way, node, head, False)
            used_after = min(
                used_after, max(kind.charging.ceiling + way.drain.net, way.drain.from_full)
            )
    chosen.to_reach, chosen.used_after = to_reach - 1e-3, used_after - 1e-3  # for the floats


cdef inline int _sifted(const Kind* kind, _Way* ways, int count, const _Way* way) noexcept nogil:
    """Put it among the ways by its length, unless one beats it. Returns how many there are."""
    cdef int i, kept = 0
    for i in range(count):
        if ways[i].charger == way.charger or _beats(kind, &ways[i], way):
            return count
    for i in range(count):
        if not _beats(kind, way, &ways[i]):
            ways[kept] = ways[i]
            kept += 1
    i = kept
    while i and _length(&ways[i - 1]) > _length(way):
        ways[i] = ways[i - 1]
        i -= 1
    ways[i] = way[0]
    return kept + 1


cdef inline bint _beats(const Kind* kind, const _Way* one, const _Way* other) noexcept nogil:
    cdef const Charger* a = &kind.charging.chargers[one.charger]
    cdef const Charger* b = &kind.charging.chargers[other.charger]
    if one.there > other.there or one.onwards > other.onwards:
        return False
    if kind.energy.heights or kind.energy.drains or kind.energy.matrix or kind.roads.ferried:
        return False  # the shorter way may take more energy
    return (
        a.pace <= b.pace and a.price <= b.price and a.plug <= b.plug
        and a.opens <= b.opens and a.closes >= b.closes
        and not (kind.zones.pays and kind.zones.inside[a.node] & ~kind.zones.inside[b.node])
        and one.time_there <= other.time_there and one.time_onwards <= other.time_onwards
    )


cdef inline double _length(const _Way* way) noexcept nogil:
    return way.there + way.onwards
