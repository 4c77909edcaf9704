"""What the transition chart shows, whichever library draws it."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any, NamedTuple

from hfcvrp.formats.text.words import amount, counted, money
from hfcvrp.reports import style
from hfcvrp.reports.totals import Total

Row = Mapping[str, Any]  # one mix of vehicles, and the totals of its plan

TITLE = "Replacing combustion vehicles with EVs"
X_LABEL = "EVs in the fleet"
SHORT = "leaves parcels undelivered"
PICKS = {"cheapest": "Cheapest", "most_electric": "Most electric that delivers everything"}


class Measure(NamedTuple):
    key: str
    label: str
    factor: float = 1.0

    def of(self, row: Row) -> float | None:
        return None if row[self.key] is None else row[self.key] * self.factor


class Series(NamedTuple):
    label: str
    colour: str
    rows: list[Row]  # by number of EVs


_MEASURES = (
    Measure("cost", "Cost"),
    Measure("ice_distance", "Combustion distance"),
    Measure("co2_kg", "CO₂ (kg)"),
    Measure("zone_charges", "Zone charges"),
    Measure("ev_usage", "EV usage (% of one charge)", 100),
    Measure("undelivered", "Undelivered parcels"),
)


# In the page's table, where there are chargers to use.
TOP_UPS = (
    Measure("top_ups", "Top-ups"),
    Measure("charged_kwh", "kWh bought"),
    Measure("charging_cost", "Paid at chargers"),
    Measure("charging_min", "Minutes at chargers"),
)


def title(temperature: float | None) -> str:
    return TITLE if temperature is None else f"{TITLE}, at {amount(temperature, 1)} °C"


def measures(rows: Sequence[Row]) -> list[Measure]:
    """Those that some mix has a figure for."""
    return [m for m in _MEASURES if any(m.of(row) is not None for row in rows)]


def series(rows: Sequence[Row]) -> list[Series]:
    """One for each EV range."""
    ordered = sorted(rows, key=lambda row: row["evs"])
    ranges = dict.fromkeys(row["range"] for row in rows)
    return [
        Series(f"EV range {amount(reach, 1)}", colour, [r for r in ordered if r["range"] == reach])
        for reach, colour in zip(ranges, cycle(style.SERIES))
    ]


def limits(measure: Measure, rows: Sequence[Row]) -> tuple[float, float]:
    """The bottom and top of a panel. Each takes in 0, so that a small saving looks small."""
    most = max(measure.of(row) or 0 for row in rows) or 1
    return -0.08 * most, 1.12 * most


def picks(rows: Sequence[Row]) -> dict[str, Total]:
    """The two mixes that answer the question, in words."""
    swept = len(series(rows)) > 1
    named = {}
    for key, label in PICKS.items():
        row = next((row for row in rows if row[key]), None)
        if row is None:
            named[key] = Total(label, "None", "no mix delivers every parcel", alarming=True)
            continue
        notes = [f"cost {money(row['cost'])}"]
        if row["co2_kg"] is not None:
            notes.append(f"{amount(row['co2_kg'], 1)} kg CO₂")
        if swept and row["evs"]:
            notes.append(f"EV range {amount(row['range'], 1)}")
        if row.get("top_ups"):
            notes.append(counted(row["top_ups"], "top-up"))
        if row["undelivered"]:
            notes.append(f"{row['undelivered']:,} undelivered")
        mix = f"{counted(row['evs'], 'EV')} + {row['ices']:,} combustion"
        named[key] = Total(label, mix, ", ".join(notes))
    return named
