"""`--chargers map`: the public chargers that the day may have a use for."""

from collections.abc import Sequence
from math import inf
from pathlib import Path
from statistics import median

import numpy as np

from hfcvrp.formats.tables.chargers.added import Charger
from hfcvrp.formats.text.words import counted
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.geometry import Floats
from hfcvrp.roads.chargers import choice, tags
from hfcvrp.roads.chargers.stations import stations

PLUGGING_IN = 5.0  # minutes to park, plug in and pay
USUAL_PRICE = 0.6  # per kWh, where none nearby states one; a free one would draw every van to it


def chargers_of(
    extract: Path, places: Floats, depots: Sequence[int], feedback: Feedback
) -> list[Charger]:
    """`places` are the day's longitudes and latitudes."""
    every = stations(extract, feedback)
    points = np.array([station.position for station in every]).reshape(-1, 2)
    near = [every[at] for at in np.flatnonzero(choice.on_the_way(points, places, depots))]
    public = [station for station in near if tags.serves_any_van(station.tags)]
    powered = [(station, kw) for station in public if (kw := tags.power(station.tags))]
    prices = {station.id: tags.price(station.tags) for station, _ in powered}
    hours = {station.id: tags.hours(station.tags) for station, _ in powered}
    usual = median([price for price in prices.values() if price] or [USUAL_PRICE])
    offered = [
        Charger(
            id=f"charger {station.id}",
            label=station.tags.get("name") or station.tags.get("operator", ""),
            position=station.position,
            kw=kw,
            price=usual if (price := prices[station.id]) is None else price,
            plugging_in=PLUGGING_IN,
            opens=(window := hours[station.id] or (0.0, inf))[0],
            closes=window[1],
        )
        for station, kw in powered
    ]
    order = sorted(range(len(offered)), key=lambda at: _merit(offered[at]))
    spread = choice.spread(np.array([offered[at].position for at in order]).reshape(-1, 2))
    kept = sorted(order[at] for at in spread)
    aside = {
        "far from the day's work": len(every) - len(near),
        "not open to every van": len(near) - len(public),
        "stating no power": len(public) - len(powered),
        "beside a better one": len(powered) - len(kept),
    }
    passed = "; ".join(f"{count:,} {why}" for why, count in aside.items() if count)
    account = f" of the {len(every):,} that it has. Passed over: {passed}" * bool(passed)
    if not kept:
        feedback.may_be_lost(f"{extract}: --chargers map finds no charger to use{account}")
        return []
    feedback.notice(f"{extract}: --chargers map adds {counted(len(kept), 'charger')}{account}")
    unpriced, unclear = (
        sum(of[powered[at][0].id] is None for at in kept) for of in (prices, hours)
    )
    assumed = [f"plugging in takes {PLUGGING_IN:g} minutes"]
    assumed += [f"{unpriced:,} with no plain price cost {usual:g} a kWh"] * bool(unpriced)
    assumed += [f"{unclear:,} with no plain opening hours never close"] * bool(unclear)
    feedback.notice(
        f"{extract}: assumed for its chargers: {'; '.join(assumed)}. "
        "To state your own terms, give --chargers FILE."
    )
    return [offered[at] for at in kept]


def _merit(charger: Charger) -> tuple[float, ...]:
    """The least is the best."""
    return -charger.kw, charger.opens - charger.closes, charger.price
