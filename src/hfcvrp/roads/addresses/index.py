"""An extract's addresses, kept in the cache and looked up by any spelling of a name."""

import json
import re
import sqlite3
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import fields
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path
from typing import Any

from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.roads.addresses import spelling
from hfcvrp.roads.addresses.collecting import Collected, collect
from hfcvrp.roads.addresses.houses import House, Line, Position, Settlement
from hfcvrp.roads.addresses.numbers import numbers
from hfcvrp.roads.addresses.spelling import (
    Word,
    bare_keys,
    listed,
    literal,
    postcode_key,
    shape,
    word_keys,
)
from hfcvrp.roads.cache import cached, file_digest

LAYOUT = 4  # raise it when the same extract would give another index
_FILE = "addresses.sqlite"
_HEAD = 3  # letters; one edit leaves either these or the rest of a name as they were
_TASK = "Reading the map's addresses"


class Index:
    """A street's id is its `literal` name, so streets of one name in several towns share it."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database
        self._houses: dict[str, list[House]] = {}
        self._numbered: dict[str, dict[str, list[House]]] = {}
        self._meanings: dict[tuple[str, ...], set[str]] = {}
        names = json.loads(database.execute("select json from names").fetchone()[0])
        self.names: dict[str, str] = names["streets"]  # id -> as the map spells it
        self.ways = set(names["roads"])  # the ids that a way has as its name
        self.settlements = [Settlement(*row) for row in names["settlements"]]
        # Of those, the ones that are not called after their hamlet.
        self.roads = self.ways - {literal(settlement.name) for settlement in self.settlements}
        self.postcode_shapes = set(names["postcode_shapes"])
        self.empty: bool = names["empty"]
        self.other_names: dict[str, list[str]] = names["other_names"]  # by id
        self.house_names: dict[str, list[str]] = names["house_names"]  # `house_key` -> ids
        self._keys: dict[str, dict[str, list[str]]] = names["keys"]

    def houses(self, street: str) -> list[House]:
        """The id of no street is empty."""
        if street not in self._houses:
            self._houses[street] = [House(*house) for house in self._list("streets", street)]
            for house in self._houses[street]:
                house.lines = [Line(*line) for line in house.lines]
        return self._houses[street]

    def numbered(self, street: str, number: str) -> list[House]:
        """The Czech 1355/4 is found as that, as 4/1355 and as 4."""
        if street not in self._numbered:
            by_number = self._numbered[street] = {}
            for house in self.houses(street):
                keys = {*house.numbers, *numbers(house.number)}
                if house.street_number:
                    keys |= {"/".join(key.split("/")[::-1]) for key in keys}
                for key in keys:
                    by_number.setdefault(key, []).append(house)
        return self._numbered[street].get(number, [])

    def road_points(self, street: str) -> list[Position]:
        return self._list("roads", street)

    def streets_in(self, postcode: str) -> set[str]:
        return set(self._list("postcodes", postcode))

    def streets(self, name: Sequence[Word]) -> set[str]:
        return self._looked_up("streets", name)

    def towns(self, name: Sequence[Word]) -> set[str]:
        """The names, as houses and settlements have them, that these words may stand for."""
        return self._looked_up("towns", name)

    def streets_near(self, key: str) -> Iterator[tuple[str, list[str]]]:
        """Keys with their streets, among which are all that are one edit from this one."""
        by_head, by_tail = self._by_ends
        tails = (key[_HEAD - 1 :], key[_HEAD:], key[_HEAD + 1 :])
        near = {other for tail in tails for other in by_tail.get(tail, ())}
        near.update(by_head.get(key[:_HEAD], ()))
        near.add(key[: _HEAD - 1] + key[_HEAD - 1 : _HEAD + 1][::-1] + key[_HEAD + 1 :])
        streets = self._keys["streets"]
        return ((o, streets[o]) for o in near if abs(len(o) - len(key)) <= 2 and o in streets)

    def streets_loosely(self, name: Sequence[Word]) -> set[str]:
        """With forenames left out, or any word cut short by a dot."""
        found = set(self._looked_up("surnames", name))
        cut = [not word.numeric and (word.dotted or len(word.key) == 1) for word in name]
        if any(cut) and sum(len(word.key) for word in name) > 5:
            pattern = re.compile(
                " ?".join(
                    f"(?:{'|'.join(spelling.keys([word.key]))})" + r"\w*" * short
                    for word, short in zip(name, cut, strict=True)
                )
            )
            spaced = self._by_initial.get(name[0].key[0], {})
            found |= {spaced[text] for text in filter(pattern.fullmatch, spaced)}
        return found

    def similar(self, name: Sequence[Word]) -> list[str]:
        """The streets whose names are most like these words."""
        key = max(sorted(spelling.keys([word.key for word in name], typed=False)), key=len)
        shared = Counter(
            street for part in _triples(key) for street in self._by_triple.get(part, ())
        )
        return get_close_matches(key, [street for street, _ in shared.most_common(30)], 3, 0.7)

    @cached_property
    def _by_initial(self) -> dict[str, dict[str, str]]:
        found: dict[str, dict[str, str]] = defaultdict(dict)
        for street, name in self.names.items():
            found[street[0]][" ".join(word_keys(name))] = street
        return found

    @cached_property
    def _by_triple(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for street in self.names:
            for triple in _triples(street):
                found[triple].append(street)
        return found

    @cached_property
    def _by_ends(self) -> tuple[dict[str, list[str]], dict[str, list[str]]]:
        by_head, by_tail = defaultdict(list), defaultdict(list)
        for key in self._keys["streets"]:
            by_head[key[:_HEAD]].append(key)
            by_tail[key[_HEAD:]].append(key)
        return by_head, by_tail

    def _looked_up(self, table: str, name: Sequence[Word]) -> set[str]:
        asked = table, *[word.key for word in name]
        if asked not in self._meanings:
            known = self._keys[table]
            self._meanings[asked] = {m for key in bare_keys(asked[1:]) for m in known.get(key, ())}
        return self._meanings[asked]

    def _list(self, table: str, key: str) -> list[Any]:
        row = self._database.execute(f"select json from {table} where id = ?", [key]).fetchone()
        return list(json.loads(row[0])) if row else []


def house_key(name: Sequence[str]) -> str:
    """Of the keys of a house name's words: The Old Mill is Old Mill."""
    return "".join(name[1:] if len(name) > 1 and name[0] in listed("particles") else name)


def indexed(extract: Path, feedback: Feedback) -> Path:
    """The folder of the extract's index."""

    def build(folder: Path) -> None:
        found = collect(extract, lambda: feedback.progress(_TASK, 0, 2))
        feedback.progress(_TASK, 1, 2)
        try:
            _write(found, folder / _FILE)
        except sqlite3.Error as error:
            raise OSError(str(error)) from None
        feedback.progress(_TASK, 2, 2)

    key = (LAYOUT, spelling.VOCABULARY, file_digest(extract))
    return cached("addresses", key, build, feedback.notice)


@contextmanager
def opened(folder: Path) -> Iterator[Index]:
    try:
        with closing(sqlite3.connect(folder / _FILE)) as database:
            yield Index(database)
    except (sqlite3.Error, json.JSONDecodeError) as error:
        raise InputError(f"{folder}: this cache is damaged ({error}). Delete it.") from None


def _write(found: Collected, file: Path) -> None:
    streets, roads, postcodes = (defaultdict[str, list[object]](list) for _ in range(3))
    columns = [column.name for column in fields(House)]
    for house in found.houses:
        street = literal(house.street)
        streets[street].append([getattr(house, column) for column in columns])
        for code in map(postcode_key, (house.postcode or house.likely_postcode).split(";")):
            if code and street not in postcodes[code]:
                postcodes[code].append(street)
    for name, points in found.road_points.items():
        roads[literal(name)] += points
    with closing(sqlite3.connect(file)) as database, database:
        database.execute("create table names (json)")
        database.execute("insert into names values (?)", [json.dumps(_names(found))])
        for table, lists in (("streets", streets), ("roads", roads), ("postcodes", postcodes)):
            database.execute(f"create table {table} (id primary key, json)")
            rows = ((key, json.dumps(values)) for key, values in lists.items())
            database.executemany(f"insert into {table} values (?, ?)", rows)


def _names(found: Collected) -> dict[str, object]:
    """What is held in memory while addresses are looked up."""
    spelt = (*found.roads, *(house.street for house in found.houses))
    ids = {name: street for name in spelt if (street := literal(name))}
    towns = {town for house in found.houses for town in (house.city, *house.districts)}
    postcodes = {code for house in found.houses for code in (house.postcode, house.likely_postcode)}
    house_names, other_names = (defaultdict[str, set[str]](set) for _ in range(2))
    for house in found.houses:
        key = house_key(word_keys(house.name))
        if sum(map(str.isalpha, key)) > 1:  # a letter is a staircase, and no name
            house_names[key].add(literal(house.street))
    for name, others in found.roads.items():
        other_names[literal(name)] |= others
    return {
        "streets": {street: name for name, street in reversed(ids.items())},
        "roads": [ids[name] for name in found.roads if name in ids],
        "settlements": found.settlements,
        "postcode_shapes": [s for s in set(map(shape, postcodes)) if len(s) > 3 and "9" in s],
        "empty": not found.houses,
        "other_names": {street: sorted(names) for street, names in other_names.items() if names},
        "house_names": {key: sorted(streets) for key, streets in house_names.items()},
        "keys": {
            "streets": _keyed(
                (word_keys(other), street)
                for name, street in ids.items()
                for other in (name, name.rpartition(",")[2], *found.roads.get(name, ()))
            ),
            "surnames": _keyed(
                ([parts[0], parts[-1]], street)
                for name, street in ids.items()
                if len(parts := word_keys(name)) > 2 and parts[0] in listed("street_kinds")
            ),
            "towns": _keyed(
                (short, town)
                for town in towns.union(found.towns)
                for name in (town, *found.towns.get(town, ()))
                for short in _town_names(name)
            ),
        },
    }


def _town_names(name: str) -> Iterator[list[str]]:
    """The name, each part of a double one, and what comes before `am Main` or `upon Tyne`."""
    whole = word_keys(name)
    if not name.strip().isdecimal():
        yield whole
    yield from (word_keys(part) for part in re.split(r"[-/(,]", name) if len(part) > 5)
    yield from (whole[:at] for at, word in enumerate(whole) if word in listed("town_joints"))


def _keyed(names: Iterable[tuple[list[str], str]]) -> dict[str, list[str]]:
    found = defaultdict(set)
    for name, meaning in names:
        for key in bare_keys(name, typed=False) if name else ():
            found[key].add(meaning)
    return {key: sorted(meanings) for key, meanings in found.items()}


def _triples(key: str) -> list[str]:
    return [key[at : at + 3] for at in range(len(key) - 2)]
