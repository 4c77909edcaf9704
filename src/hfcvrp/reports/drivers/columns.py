"""What each of a table's columns is to a driver."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from hfcvrp.model.problem import Problem
from hfcvrp.reports.drivers.vocabulary import is_entry, mentions, without
from hfcvrp.reports.totals import telling_columns

Role = Literal[
    "street", "number", "town", "country",  # of the address
    "phone", "note", "item", "order", "quantity",
    "payment", "balance", "total", "currency",  # shown where the driver takes the money
    "type", "window", "matched",  # shown where the cell says more than the plan does
    "office",  # never shown
]  # fmt: skip

_CARRIED = "carried along"  # the meaning of a column that the reader did not understand
_SHOP_SIGNS = 3  # so many columns for the office, and the table is a shop's export
_UNDERSTOOD: dict[str, Role] = {
    "address": "street",
    "address, street": "street",
    "address, number": "number",
    "address, postcode": "town",
    "address, city": "town",
    "item": "item",
    "order": "order",
    "shipment": "note",
    "type": "type",
    **dict.fromkeys(("open", "close", "window"), "window"),
}
_WHOLE_HEADERS: tuple[Role, ...] = ("street", "town", "country", "currency")


class Column(NamedTuple):
    header: str
    role: Role
    billing: bool  # of the one who pays, where the parcel has an address of its own
    cells: Sequence[str]


def sorted_columns(problem: Problem) -> list[Column]:
    """A column that nothing speaks against is a note."""
    understood = dict(problem.understood.get("stops", ()))
    meanings = {header: understood.get(header, _CARRIED) for header in problem.columns}
    shop = sum(mentions(h, "office") or mentions(h, "billing") for h in meanings) >= _SHOP_SIGNS
    roles = {header: _role(header, meaning, shop) for header, meaning in meanings.items()}
    ships = any(role == "street" and not mentions(h, "billing") for h, role in roles.items())
    columns = []
    for header, cells in telling_columns(problem).items():
        billed = ships and meanings[header] == _CARRIED and mentions(header, "billing")
        columns.append(
            Column(header, roles[header], billed or meanings[header] == "billing", cells)
        )
    return columns


def _role(header: str, meaning: str, shop: bool) -> Role:
    if header == "matched":
        return "matched"
    if meaning in (_CARRIED, "billing"):
        return _role_of_header(header, shop)
    meanings = meaning.split(" and ")
    if "id" in meanings:  # `No` may also pass for a house number
        return "office"
    return next((_UNDERSTOOD[each] for each in meanings if each in _UNDERSTOOD), "office")


def _role_of_header(header: str, shop: bool) -> Role:
    core = re.sub(r"( \d+)+$", "", without(without(header, "billing"), "filler"))
    if mentions(header, "phone") or is_entry(core, "contact"):
        return "phone"
    if mentions(header, "door"):
        return "note"
    for role in _WHOLE_HEADERS:
        if is_entry(core, role):
            return role
    if mentions(header, "quantity"):
        return "quantity"
    if mentions(header, "office") or is_entry(core, "province"):
        return "office"
    return _role_in_a_shop(header, core) if shop else "note"


def _role_in_a_shop(header: str, core: str) -> Role:
    if is_entry(core, "balance"):
        return "balance"
    if is_entry(core, "total") and not mentions(header, "postage"):
        return "total"
    if mentions(header, "payment"):
        return "payment"
    bare_postage = not core and mentions(header, "postage")
    hidden = bare_postage or mentions(header, "shop") or is_entry(core, "shop_header")
    return "office" if hidden else "note"
