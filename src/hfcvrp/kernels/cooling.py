"""One plan, annealed over all the budget that is left."""

from hfcvrp.kernels.appraisal import made_valid
from hfcvrp.kernels.draft import Draft, draft_of
from hfcvrp.kernels.packing import is_tight
from hfcvrp.kernels.rounds import GROUP_STOPS, advance
from hfcvrp.kernels.search import COLD, Search

# Shares of the way from hot to cold.
FIRM_FROM = 0.65  # a part that keeps its limits must go on keeping them
REPAIR_AT = 0.7  # stops that still break a limit come off, to be placed again
LOST_AFTER = 0.08  # invalid for this long, a walk has undone a packing that it will not find again

STEPS_TO_SETTLE = 10  # for each stop: by then the legs are about as short as they will be
SHARE_TO_SETTLE = 0.05  # of the budget, at most


def settle_down(search: Search) -> None:
    """A quick descent from the best plan, after which its legs give a fair unit of temperature."""
    clock, draft = search.clock, search.best
    while clock.done < STEPS_TO_SETTLE * draft.size and clock.spent() < SHARE_TO_SETTLE:
        draft = advance(search, draft, COLD)
    search.calibrate()


def cool(search: Search, hot: float) -> None:
    """Ranges are soft at first, and so are capacities if the fleet is tight."""
    instance, clock, draft = search.terrain.instance, search.clock, search.best
    small = draft.size <= 2 * GROUP_STOPS  # a larger plan is seldom valid in all parts at once
    soft_load, soft_range = small and is_tight(instance, draft.stops()), True
    began, progress = clock.spent(), 0.0
    last_whole, whole_at = draft, 0.0

    def prices(part: Draft) -> list[float]:
        firm = progress > FIRM_FROM and part.valid
        return search.prices(soft_load and not firm, soft_range and not firm)

    while not clock.expired():
        progress = (clock.spent() - began) / (1 - began)
        draft = advance(search, draft, hot * (COLD / hot) ** progress, prices)
        if draft.valid and draft.undelivered <= search.best.undelivered:
            last_whole, whole_at = draft, progress
        elif small and progress > whole_at + LOST_AFTER:
            draft, soft_load, soft_range = min(last_whole, search.best, key=_left), False, False
        elif not draft.valid and progress > REPAIR_AT:
            draft = draft_of(instance, made_valid(instance, draft.tours()), draft.stops())


def _left(draft: Draft) -> int:
    return draft.undelivered
