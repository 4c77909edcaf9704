"""The power and price that a table states for each charger."""

from collections.abc import Collection, Sequence
from math import isnan
from typing import NamedTuple

from hfcvrp.formats.tables.choice import BLANKS
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.words import counted
from hfcvrp.model.errors import listed, quoted

KEYS = ("charge_kw", "price_per_kwh")
MOST_KW = 1500.0  # of a megawatt charger; more is in watts
_DEAR = 20.0  # per kWh: dearer than any public charger in euros, pounds, dollars or kronor
# What a stop may ask for, and a charger cannot.
_FOR_STOPS = ("vehicles", "skills", "release", "priority", "priority_rank", "outsource_cost")


class Tariff(NamedTuple):
    kw: float
    price: float  # per kWh


def read_tariffs(
    sheet: Sheet, rows: Sequence[int], ids: Sequence[str], left_out: Collection[int] = ()
) -> dict[int, Tariff]:
    """By the index of these rows. One that states no power is not among them."""
    sheet.take_late(KEYS, vague=True)
    _report_strays(sheet, rows, ids, left_out)
    own = sheet.view(rows)
    powers, prices = (own.amounts(key).tolist() for key in KEYS)
    tariffs, unpriced = {}, []
    for place, (index, kw, price) in enumerate(zip(rows, powers, prices, strict=True)):
        if kw > MOST_KW:
            cause = f"is over {MOST_KW:,g} kW. If it is in watts, name that, as in '22000 W'"
            own.fault(place, "charge_kw", cause, firm=False)
        elif kw > 0:
            tariffs[index] = Tariff(kw, 0.0 if isnan(price) else price)
            unpriced += [ids[index]] * isnan(price)
    if powerless := [ids[index] for index in rows if index not in tariffs]:
        sheet.may_be_lost(
            f"passed over for stating no power under charge_kw, "
            f"{counted(len(powerless), 'charger')} of {len(rows):,}: {listed(powerless)}"
        )
    if unpriced:
        sheet.notice(f"a charger with no price_per_kwh is taken to be free: {listed(unpriced)}")
    if dear := [ids[index] for index, tariff in tariffs.items() if tariff.price > _DEAR]:
        sheet.notice(
            f"a kWh costs over {_DEAR:g} at {listed(dear)}. If "
            f"{quoted(sheet.known['price_per_kwh'].text)} is in cents, call it 'Price (ct/kWh)'."
        )
    return tariffs


def carry_tariffs(sheet: Sheet, cause: str) -> None:
    """Where no row is a charger, for this cause, its columns are only carried along."""
    sheet.take_late(KEYS, vague=False)
    for key in KEYS:
        sheet.give_up(key, cause)


def _report_strays(
    sheet: Sheet, rows: Sequence[int], ids: Sequence[str], left_out: Collection[int]
) -> None:
    """A charger's cells on another row, and a stop's on a charger's."""

    def stating(key: str, among: Sequence[int]) -> str:
        cells = sheet.text(key)
        return listed(ids[i] for i in among if cells[i].lower() not in (*BLANKS, "0"))

    others = sorted(set(range(len(ids))).difference(rows, left_out))
    for keys, among, cause in (
        (KEYS, others, "only a row whose type is charger has one"),
        (_FOR_STOPS, rows, "a charger is no stop, and serves every vehicle that can charge"),
    ):
        for key in filter(sheet.__contains__, keys):
            heading, names = sheet.known[key], stating(key, among)
            if names and heading.vague and key in KEYS:  # the `Price` of each order, say
                del sheet.known[key]
            elif names:
                sheet.may_be_lost(
                    f"{quoted(heading.text)} has no effect for {names}, since {cause}"
                )
