"""Says why an address is not found, and what it may have meant."""

from collections.abc import Iterable, Sequence

from hfcvrp.roads.addresses.address import NOT_FOUND, Match
from hfcvrp.roads.addresses.houses import House
from hfcvrp.roads.addresses.index import Index
from hfcvrp.roads.addresses.numbers import plain_number
from hfcvrp.roads.addresses.parsing import Reading
from hfcvrp.roads.addresses.spelling import Word

MAX_SUGGESTED = 4


def unknown_street(text: list[Word], options: list[Reading], index: Index) -> Match:
    number = next((word for word in text if word.numeric and len(word.key) < 4), text[0])
    name = [word for word in text if word.part == number.part and not word.numeric]
    name = name or [word for word in text if not word.numeric]
    # Without commas, the town may be on either side of the street.
    before = [word for word in name if text.index(word) < text.index(number)]
    tries = [part for part in (name, before, name[len(before) :]) if part]
    streets = [street for part in tries for street in index.similar(part)]
    streets += [street for reading in options for street in sorted(reading.streets)]
    wanted = number.key if number.numeric else ""
    likeliest = _nearest_of_each(streets, wanted, index)
    return not_found("The map has no such street." + " It has" * bool(likeliest), likeliest)


def likeliest_houses(streets: set[str], reading: Reading, index: Index) -> list[str]:
    return closest([h for street in sorted(streets) for h in index.houses(street)], reading.number)


def closest(street: Sequence[House], number: str) -> list[str]:
    """The addresses whose numbers are nearest to this one."""
    plain = plain_number(number) if number else 0

    def gap(house: House) -> int:
        return min((abs(plain_number(key) - plain) for key in house.numbers), default=10**9)

    return list(dict.fromkeys(map(str, sorted(street, key=gap))))[:MAX_SUGGESTED]


def several_streets(streets: set[str], reading: Reading, index: Index) -> Match:
    return not_found(
        "It fits several streets:", _nearest_of_each(sorted(streets), reading.number, index)
    )


def _nearest_of_each(streets: Iterable[str], number: str, index: Index) -> list[str]:
    return [
        next(iter(closest(index.houses(street), number)), index.names[street])
        for street in dict.fromkeys(streets)
    ]


def several_places(alike: Iterable[House]) -> Match:
    named = (f"{house} (at {house.lat:.5f}, {house.lon:.5f})" for house in alike)
    return not_found("It fits several places:", named)


def not_found(why: str, likeliest: Iterable[str] = ()) -> Match:
    every = list(dict.fromkeys(likeliest))
    more = f" and {len(every) - MAX_SUGGESTED} more" * (len(every) > MAX_SUGGESTED)
    return Match(
        None, NOT_FOUND, f"{why} {'; '.join(every[:MAX_SUGGESTED])}{more}." if every else why
    )
