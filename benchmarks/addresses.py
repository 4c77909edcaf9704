"""Looks up a map's own addresses, written as shops export them, and prints Markdown tables.

    python benchmarks/addresses.py MAP.osm.pbf... [--sample 3000] [--list]

Each sampled object with `addr:housenumber` gives one address in each style. The map is read here,
apart from the product's index, so an address that the index loses counts as not found.
"""

import argparse
import random
import re
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import fmean, median, quantiles
from typing import NamedTuple

import osmium

from hfcvrp.model.feedback import Feedback
from hfcvrp.roads.addresses.houses import metres
from hfcvrp.roads.addresses.index import indexed, opened
from hfcvrp.roads.addresses.interpolation import estimate
from hfcvrp.roads.addresses.matching import Address, match

WRONG_M = 150.0  # from the sampled object


class Sampled(NamedTuple):
    street: str
    number: str
    postcode: str
    city: str
    position: tuple[float, float]

    @property
    def town(self) -> str:
        return f"{self.postcode} {self.city}".strip()

    @property
    def plain(self) -> bool:
        return bool(re.fullmatch(r"\d+ ?[a-zA-Z]?", self.number))


def objects(extract: Path) -> Iterator[Sampled]:
    wanted = osmium.filter.KeyFilter("addr:housenumber")
    for item in osmium.FileProcessor(str(extract)).with_locations().with_filter(wanted):
        nodes = [item] if item.is_node() else list(item.nodes) if item.is_way() else []
        points = [(node.lon, node.lat) for node in nodes if node.location.valid()]
        tags = item.tags
        if points and (street := tags.get("addr:street") or tags.get("addr:place")):
            lon, lat = map(fmean, zip(*points, strict=True))
            postcode, city = tags.get("addr:postcode", ""), tags.get("addr:city", "")
            yield Sampled(street, tags["addr:housenumber"], postcode, city, (lon, lat))


def misspelt(name: str, rng: random.Random) -> str:
    """With one letter dropped, doubled, replaced, or swapped with the next."""
    at = rng.choice([at for at, letter in enumerate(name) if letter.isalpha()] or [0])
    head, letter, tail = name[:at], name[at], name[at + 1 :]
    slips = tail, 2 * letter + tail, rng.choice("aeinrst") + tail, tail[:1] + letter + tail[1:]
    return head + rng.choice(slips)


Style = Callable[[Sampled, random.Random], Address | str | None]  # None: not for this object
STYLES: dict[str, Style] = {
    "Street 12, postcode town": lambda a, _: (
        f"{a.street} {a.number}, {a.town}" if a.postcode and a.city else None
    ),
    "The object's own tags": lambda a, _: f"{a.street} {a.number}, {a.town}",
    "In four columns": lambda a, _: Address("", a.street, a.number, a.postcode, a.city),
    "Flat 2, 12 Street": lambda a, rng: (
        f"Flat {rng.randint(1, 30)}, {a.number} {a.street}, {a.town}" if a.plain else None
    ),
    "2/12 Street": lambda a, rng: (
        f"{rng.randint(1, 30)}/{a.number} {a.street}, {a.town}" if a.plain else None
    ),
    "12 Street #4": lambda a, rng: (
        f"{a.number} {a.street} #{rng.randint(1, 30)}, {a.town}" if a.plain else None
    ),
    "Street 12 B 34": lambda a, rng: (
        f"{a.street} {a.number} {rng.choice('ABC')} {rng.randint(1, 60)}, {a.town}"
        if a.number.isdecimal()
        else None
    ),
    "One letter wrong": lambda a, rng: f"{misspelt(a.street, rng)} {a.number}, {a.town}",
}


def measure(extract: Path, size: int, listing: bool) -> None:
    every = list(objects(extract))
    sample = random.Random(1).sample(every, min(size, len(every)))
    folder = indexed(extract, Feedback())
    for name, style in STYLES.items():
        rng = random.Random(2)
        written = [(each, text) for each in sample if (text := style(each, rng))]
        addresses = [Address(text) if isinstance(text, str) else text for _, text in written]
        began = time.process_time()
        with opened(folder) as index:  # and not `locate`, whose answers are cached
            matches = [match(address, index) for address in addresses]
        seconds, missing, wrong = time.process_time() - began, 0, 0
        for (each, text), found in zip(written, matches, strict=True):
            off = metres(found.position, each.position) if found.position else None
            missing += off is None
            wrong += off is not None and off > WRONG_M
            if listing and (off is None or off > WRONG_M):
                print(f"    {text} -> {off or 0:.0f} m, {found.how}: {found.detail}")
        shares = (f"{count} ({count / max(len(written), 1):.1%})" for count in (missing, wrong))
        cells = extract.name.split(".")[0], name, f"{len(written):,}", *shares, f"{seconds:.2f}"
        print("| " + " | ".join(cells) + " |")


def leave_out(extract: Path) -> None:
    """Each plain number of each street and town is estimated from the others."""
    errors: dict[str, list[float]] = {"between": [], "beside": []}
    tried = 0
    with opened(indexed(extract, Feedback())) as index:
        for street in sorted(index.roads):
            for town in {house.town for house in index.houses(street)}:
                houses = [house for house in index.houses(street) if house.town == town]
                for number in filter(str.isdecimal, {house.number for house in houses}):
                    own = [house for house in houses if number in house.numbers]
                    tried += 1
                    if guess := estimate([h for h in houses if h not in own], number, True):
                        off = min(metres(guess[0], house.position) for house in own)
                        errors[guess[1].split()[0]].append(off)
    if all(len(each) > 1 for each in errors.values()):
        placed = f"{sum(map(len, errors.values())) / tried:.0%}"
        spreads = (f"{median(e):.0f} m; {quantiles(e, n=10)[-1]:.0f} m" for e in errors.values())
        worst = f"{max(map(max, errors.values())):.0f} m"
        print("| " + " | ".join((extract.name.split(".")[0], placed, *spreads, worst)) + " |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("maps", nargs="+", type=Path)
    parser.add_argument("--sample", type=int, default=3000, help="objects of each map")
    parser.add_argument("--list", action="store_true", help="show each address that fails")
    args = parser.parse_args()
    print(f"| Map | Style | Addresses | Not found | Over {WRONG_M:.0f} m off | CPU seconds |")
    print("| --- " * 6 + "|")
    for extract in args.maps:
        measure(extract, args.sample, args.list)
    print("\n| Map | Placed | `between`: median; 9 in 10 | `beside`: likewise | Worst |")
    print("| --- " * 5 + "|")
    for extract in args.maps:
        leave_out(extract)


if __name__ == "__main__":
    main()
