"""The units that a header or a cell may name, and their worth in the units of a table problem."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache

Units = Mapping[str, float]  # spelling -> factor; a negative factor divides: -factor / value

KM_PER_MILE = 1.609344
_CODES = "gbp eur euro euros usd cad aud nzd chf sek nok dkk pln czk inr jpy kr"
_CURRENCIES = frozenset(_CODES.split())
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_WORD = re.compile(r"[^\W_]+|%")


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """The text's words in lower case, without accents, punctuation or currency."""
    plain = unaccented(text.replace("/", " per ").replace("¢", " ct "))
    parted = _CAMEL_HUMP.sub(" ", plain).casefold()
    return tuple(word for word in _WORD.findall(parted) if word not in _CURRENCIES)


def unaccented(text: str) -> str:
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


def squashed(text: str) -> str:
    """The spelling by which names and units are compared."""
    return "".join(words(text))


def _spelt(factors: Mapping[str, float]) -> dict[str, float]:
    return {word: factor for spellings, factor in factors.items() for word in spellings.split()}


def _per(amounts: Units, lengths: Units) -> dict[str, float]:
    return {f"{a}{per}{b}": amounts[a] / lengths[b] for a in amounts for b in lengths
            for per in ("per", "")}  # fmt: skip


def _each(names: str) -> dict[str, float]:
    return {f"{per}{name}": 1 for name in names.split() for per in _PER}


_PER = ("per", "pro", "je", "par", "por", "al", "au")
_KM = "km kms kilometre kilometres kilometer kilometers"
_ROAD = _spelt({_KM: 1, "mi mile miles": KM_PER_MILE})
_LENGTHS = _ROAD | {"100km": 100, "100mi": 100 * KM_PER_MILE, "100miles": 100 * KM_PER_MILE}

DISTANCE = _ROAD | _spelt({"m metre metres meter meters": 1e-3, "ft feet": 0.3048e-3})
SIZE = _spelt({
    "m metre metres meter meters": 1, "cm": 0.01, "mm": 1e-3, "ft foot feet": 0.3048,
    "in inch inches": 0.0254,
})  # fmt: skip
MINUTES = _spelt({
    "min mins minute minutes minuten": 1, "h hr hrs hour hours std": 60,
    "s sec secs second seconds": 1 / 60,
})  # fmt: skip
DURATION = MINUTES | _spelt({"hhmm hmm hhmmss": 60, "mmss": 1})
CLOCK = MINUTES | _spelt({"hhmm hmm hhmmss 24h": 60})
DEGREES = _spelt({"deg degree degrees dd decimal decimaldegrees wgs84 n e": 1})
SPEED = _spelt({"kmh kph kmph kmperh kmperhr kmperhour kmperu": 1,
                "mph miperh milesperhour": KM_PER_MILE, "mpers": 3.6})  # fmt: skip
ENERGY = {"kwh": 1.0, "wh": 1e-3}
ENERGY_PER_KM = _per(ENERGY, _LENGTHS) | {f"{name}perkwh": -1 / km for name, km in _ROAD.items()}
GRAMS_PER_KM = _per(_spelt({"g grams gco2 gco2e": 1, "kg kgco2 kgco2e": 1000}), _LENGTHS)
MONEY = _spelt({"perday perroute pertrip pervehicle pounds dollars": 1})
PRICE = _spelt({"pounds dollars": 1})
MONEY_PER_HOUR = _each("h hr hour stunde std heure hora ora uur")
MONEY_PER_MINUTE = (
    _each("min minute minuto minuut mn")
    | dict.fromkeys(MONEY_PER_HOUR, 1 / 60)
    | _spelt({"ctpermin centpermin centspermin ppermin": 0.01})
)
MONEY_PER_YEAR = _each("year yr annum jahr an annee ano anno jaar")
POWER = {"kw": 1.0, "w": 1e-3}
_COINS = {"": 1} | _spelt({"p pence ct cent cents": 0.01})
MONEY_PER_KM = _per(_COINS, _LENGTHS)
MONEY_PER_KWH = _per(_COINS, {"kwh": 1}) | _each("kwh")
PERCENT = {"%": 1.0}
FACTOR = {"x": 1.0, "%": 0.01}
HEIGHT = _spelt({
    "m metre metres meter meters masl mamsl munn munhn mum msnm mslm mnap": 1,
    "ft foot feet ftasl ftamsl ftmsl": 0.3048,
})  # fmt: skip

# A load is whatever the planner counts. Only units of one kind convert into each other.
MASS = _spelt({
    "kg kgs kilo kilos kilogram kilograms": 1, "g gram grams": 1e-3, "t tonne tonnes": 1000,
    "lb lbs pound pounds": 0.45359237, "oz": 0.45359237 / 16,
})  # fmt: skip
VOLUME = _spelt({
    "m3 cbm": 1000, "l dm3 litre litres liter liters": 1, "cm3": 1e-3, "ft3 cuft": 28.316846592,
})  # fmt: skip
PIECES = _spelt({"parcel parcels package packages pcs pieces items units box boxes": 1})
PALLETS = _spelt({"pallet pallets": 1})
LOAD_KINDS = {"weight": MASS, "volume": VOLUME, "pallets": PALLETS, "parcels": PIECES}
LOAD = MASS | VOLUME | PIECES | PALLETS

EVERY_UNIT = frozenset([*DISTANCE, *MINUTES, *SPEED, *ENERGY, *LOAD, "ton", "tons", "days", "%"])


def converted(value: float, factor: float) -> float:
    if factor < 0:
        return -factor / value if value else 0.0
    # Dividing keeps 300 g at 0.3 kg, where multiplying by 0.001 may be off in the last digit.
    return value / round(1 / factor) if factor in (1e-3, 0.01, 1 / 60) else value * factor


def same_kind(one: str, other: str) -> bool:
    """Whether two load units convert into each other."""
    return load_kind(one) == load_kind(other) != ""


def load_kind(unit: str) -> str:
    """What the unit measures; empty if it is no unit of load."""
    return next((kind for kind, known in LOAD_KINDS.items() if unit in known), "")
