"""The table of a transition, and the two mixes worth naming."""

from collections.abc import Iterator, Mapping
from typing import Any

from rich.console import Group, RenderableType

from hfcvrp.commands.display.layout import above_full_usage, counted, figure, ratio, table, text
from hfcvrp.formats.text.words import amount

_COLUMNS = {
    "evs": "EVs",
    "ices": "ICEs",
    "range": "Range",
    "cost": "Cost",
    "ice_distance": "ICE\ndistance",
    "co2_kg": "CO2\nkg",
    "zone_charges": "Zone\ncharges",
    "ev_usage": "EV\nUsage",
    "undelivered": "Undelivered",
}
TOP_UP_COLUMNS = {
    "top_ups": "Top-ups",
    "charged_kwh": "kWh\nbought",
    "charging_cost": "Paid",
    "charging_min": "Minutes",
}


def parts(record: Mapping[str, Any]) -> Iterator[RenderableType]:
    rows = record["mixes"]
    made = table([*_COLUMNS.values(), ""])
    for row, after in zip(rows, [*rows[1:], rows[-1]], strict=True):
        cells = [(ratio if key == "ev_usage" else figure)(row[key]) for key in _COLUMNS]
        marks = "*" * row["cheapest"] + "+" * row["most_electric"]
        style = "bold green" if marks else "yellow" if row["undelivered"] else ""
        made.add_row(*cells, marks, style=style, end_section=row["range"] != after["range"])
    yield made
    if topping_up := [row for row in rows if row.get("top_ups")]:
        columns = {key: _COLUMNS[key] for key in ("evs", "ices", "range")} | TOP_UP_COLUMNS
        bought = table(list(columns.values()))
        for row in topping_up:
            bought.add_row(*(figure(row[key]) for key in columns))
        yield bought

    swept = len({row["range"] for row in rows}) > 1
    lines = [f"* Cheapest: {_describe(record['cheapest'], swept)}."]
    if electric := record["most_electric"]:
        lines.append(f"+ Most electric that delivers everything: {_describe(electric, swept)}.")
    else:
        lines.append("No mix delivers everything. The cheapest is one of those that leave least.")
    if "temperature" in record:
        lines.append(f"Planned at {amount(record['temperature'], 1)} °C.")
    if record.get("interrupted"):
        lines.append("Interrupted: mixes that had not begun are missing.")
    yield Group(*map(text, lines + above_full_usage(rows)))


def _describe(row: Mapping[str, Any], with_range: bool) -> str:
    reach = f" of range {figure(row['range'])}" if with_range and row["evs"] else ""
    fleet = f"{counted(row['evs'], 'EV')}{reach}, {counted(row['ices'], 'ICE')}"
    return f"{fleet}, cost {figure(row['cost'])}"
