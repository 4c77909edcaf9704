"""Tells which known column a header cell names, in what unit, and for which kind of load."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import cached_property, lru_cache
from itertools import product

from hfcvrp.formats.tables.vocabulary import entries, section, spellings, usual_unit
from hfcvrp.formats.text import units
from hfcvrp.formats.text.units import Units, squashed, words

MAX_HEADER_WORDS = 10  # anything longer is a sentence
GIVEN = -1  # the rank of a header that --column names
NAMED_LOAD = 1000  # the rank of `demand_NAME`, which any other name for the header beats
_BRACKETED = re.compile(r"[(\[（]([^)\]）]*)[)\]）]")
_NUMBERED = re.compile(r"(\D*)(\d)")
_REMARKS = ("in", "optional", "required")


def is_numeric(cell: str) -> bool:
    return cell[:1].isdecimal() or cell[1:2].isdecimal()


@dataclass(frozen=True, eq=False)
class Column:
    """A known column. Its names are in vocabulary.toml, under its key."""

    key: str  # the documented header
    units: Units = field(default_factory=dict)
    unit: str = ""  # assumed where the header names none
    fits: Callable[[str], bool] = is_numeric  # whether a cell bears out a vague name
    fits_firmly: Callable[[str], bool] | None = None  # ... a firm one, where that is narrower
    numbered: bool = False  # as in open2
    rule: bool = True  # False: it describes the row, and nothing is lost if it goes unread
    shares: bool = False  # it may be the same column as the id
    late: bool = False  # it takes only a header that the other columns leave unread
    any_filler: bool = False  # though late; otherwise only words like "vehicle" may stand beside it
    required: bool = False  # a row that does not name it is not this table's header

    @property
    def is_load(self) -> bool:
        return self.units is units.LOAD

    @property
    def is_time(self) -> bool:
        return self.units in (units.CLOCK, units.DURATION) or self.key.endswith(("window", "shift"))


@dataclass(frozen=True)
class Heading:
    """A header cell that names a known column."""

    column: Column
    text: str
    rank: int  # of several cells that name one column, the lowest counts
    unit: str = ""  # as the header spells it; it may be one that the column does not know
    firm: bool = False  # a bad cell is an error; otherwise it is a notice
    vague: bool = False
    number: str = ""  # the 2 of open2
    measure: str = ""  # of a load: its kind, or its own name
    position: int = 0

    @property
    def key(self) -> str:
        return self.column.key + self.number


@dataclass(frozen=True)
class _Name:
    column: Column
    order: int  # among the column's names
    vague: bool
    needs_unit: bool


class Headers:
    """The known columns of one table."""

    def __init__(self, table: str, columns: Sequence[Column]) -> None:
        self.table = table  # its section of the vocabulary
        self.columns = columns
        self._by_key = {squashed(column.key): column for column in columns}
        self._named = lru_cache(maxsize=4096)(self._first_matches)

    def headings(self, cells: Sequence[str], firm_only: bool = False) -> Iterator[Heading]:
        """Each way in which a cell of this row names a column."""
        for position, text in enumerate(cells):
            if len(text) <= 100 and 0 < len(words(text)) <= MAX_HEADER_WORDS:
                yield from (replace(h, position=position) for h in self._named(text, firm_only))

    def column(self, key: str) -> Column:
        return self._by_key[squashed(key)]

    def meant_by(self, name: str) -> Heading | None:
        """The column that --column calls so: by its key, or a name that is not vague."""
        own = [h for h in self.headings([name]) if words(name)[0] == words(h.column.key)[0]]
        if own and own[0].column.is_load:
            return own[0]
        return next((h for h in (*own, *self.headings([name])) if not h.vague), None)

    def resembling(self, header: str) -> str | None:
        """The column that an unknown header may be a misspelling of."""
        close = get_close_matches(squashed(header[:100]), self._sure_names, n=1, cutoff=0.8)
        return self._sure_names[close[0]] if close else None

    def _first_matches(self, text: str, firm_only: bool) -> list[Heading]:
        found: dict[Column, Heading] = {}
        for heading in (*self._firm(text), *(() if firm_only else self._by_parts(text))):
            found.setdefault(heading.column, heading)
        return [replace(heading, measure=_measure(heading)) for heading in found.values()]

    def _firm(self, text: str) -> Iterator[Heading]:
        """By a whole firm name, with or without a unit."""

        def named(name: str, unit: str, bare: bool) -> Iterator[Heading]:
            for meaning in self._firm_names.get(name, ()):
                if not (bare and meaning.needs_unit):
                    column = meaning.column
                    rank = 2 + meaning.order if meaning.vague else int(name != column.key)
                    yield Heading(column, text, rank, unit, firm=True, vague=meaning.vague)

        column = self._by_key.get(squashed(text))
        if column and entries(self.table, column.key, firm=True):
            yield Heading(column, text, 0, column.unit, firm=True)
        splits = _splits(_plain(text))
        for name, unit in splits.items():
            yield from (
                h for h in named(name, unit, not unit) if not unit or unit in h.column.units
            )
        # A known name with a wrong unit is still a match, so that it is refused, not passed over.
        for name, unit in splits.items():
            if unit in units.EVERY_UNIT and words(text)[-1] == unit:
                yield from (h for h in named(name, unit, True) if h.column.units)
        name, unit = squashed(_BRACKETED.sub("", text)), _in_brackets(text)
        has_aside = unit != usual_unit(squashed(" ".join(_BRACKETED.findall(text))))
        for heading in named(name, unit, True):
            if has_aside and heading.column.units:  # `_by_parts` reads it, but not firmly
                continue
            if not (heading.column.is_load and name == heading.column.key):  # see `_named_load`
                yield heading if heading.column.units else replace(heading, unit="")

    def _by_parts(self, text: str) -> Iterator[Heading]:
        """By any name, once fillers, a number, a unit and a remark in brackets are taken out."""
        if column := self._by_key.get(squashed(text)):
            yield Heading(column, text, 0, column.unit)
        for spelt, remark in {text: "", _BRACKETED.sub("", text): _in_brackets(text)}.items():
            for parts, number in _numberings(_plain(spelt)):
                for kept, dropped in self._shortenings(parts):
                    timed = not dropped.isdisjoint(spellings("parts", "time_filler"))
                    for meaning, unit in self._meanings(kept):
                        column = meaning.column
                        if (
                            (timed and not column.is_time)  # "Load time" is no load
                            or (dropped and meaning.vague and column.key == "number")  # "Order no"
                            or ("total" in dropped and column.key == "label")  # "Order total"
                            or not self._may_drop(column, dropped)
                            or (remark and column.is_load and squashed(spelt) == column.key)
                            or (number and not (column.numbered or column.is_load))
                        ):
                            continue
                        further = number if number != "1" else ""
                        yield Heading(
                            column,
                            text,
                            rank=1 + meaning.order + 100 * len(dropped),
                            unit=unit or (remark if column.units else ""),
                            vague=meaning.vague,
                            number=further * column.numbered,
                            measure=further * column.is_load,
                        )
        yield from self._named_load(text)

    def _meanings(self, parts: Sequence[str]) -> Iterator[tuple[_Name, str]]:
        for name, spelt in _splits(parts).items():
            unit = usual_unit(spelt)
            if unit and unit not in self._units:
                continue
            patterns = [name, *(f"{{{part}}}" for part in self._parts.get(name, ()))]
            for cut in range(1, len(name)):
                for pair in product(
                    self._parts.get(name[:cut], ()), self._parts.get(name[cut:], ())
                ):
                    patterns.append(" ".join(f"{{{part}}}" for part in sorted(pair)))
            meanings = [meaning for pattern in patterns for meaning in self._names.get(pattern, ())]
            for meaning in sorted(meanings, key=lambda meaning: meaning.vague):
                if unit in meaning.column.units if unit else not meaning.needs_unit:
                    yield meaning, unit

    def _named_load(self, text: str) -> Iterator[Heading]:
        """`demand_NAME` and the like."""
        first, *rest = words(text)
        if rest and (column := self._by_key.get(first)) and column.is_load:
            has_unit = usual_unit(rest[-1]) in units.LOAD and len(rest) > 1
            unit = usual_unit(rest.pop()) if has_unit else ""
            yield Heading(column, text, NAMED_LOAD, unit, measure="_".join(rest))

    def _shortenings(self, parts: list[str]) -> Iterator[tuple[list[str], set[str]]]:
        """The words as they are, then without some fillers and prefixes; and what was dropped."""
        choices = []
        for word in parts:
            stems = [
                word.removeprefix(p) for p in spellings("parts", "prefix") if word.startswith(p)
            ]
            choices.append([word, ""] if word in self._fillers else [word, *sorted(stems)])
        for chosen in product(*choices):
            if kept := list(filter(None, chosen)):
                yield kept, {word for word, now in zip(parts, chosen, strict=True) if word != now}

    def _may_drop(self, column: Column, dropped: set[str]) -> bool:
        return not column.late or column.any_filler or all(map(self._is_of_vehicle, dropped))

    def _is_of_vehicle(self, word: str) -> bool:
        """Whether this filler, or the prefix of this compound, may stand beside a size."""
        allowed = spellings("parts", "of_vehicle")
        return word in allowed if word in self._fillers else word.startswith(tuple(allowed))

    @cached_property
    def _fillers(self) -> frozenset[str]:
        kinds = ("filler", "time_filler", f"{self.table}_filler")
        return frozenset().union(*(spellings("parts", kind) for kind in kinds))

    @cached_property
    def _units(self) -> frozenset[str]:
        return frozenset().union(*(column.units for column in self.columns))

    @cached_property
    def _parts(self) -> dict[str, list[str]]:
        """For each word the parts that it belongs to."""
        parts = defaultdict(list)
        for part in section("parts"):
            for word in spellings("parts", part):
                parts[word].append(part)
        return parts

    @cached_property
    def _sure_names(self) -> dict[str, str]:
        return {
            name: meaning.column.key
            for name, meanings in self._firm_names.items()
            for meaning in meanings
            if not (meaning.vague or meaning.needs_unit)
        } | {name: column.key for name, column in self._by_key.items()}

    @cached_property
    def _firm_names(self) -> dict[str, list[_Name]]:
        return self._index(firm=True)

    @cached_property
    def _names(self) -> dict[str, list[_Name]]:
        return self._index(firm=None)

    def _index(self, firm: bool | None) -> dict[str, list[_Name]]:
        index = defaultdict(list)
        for column in self.columns:
            names = entries(self.table, column.key, firm)
            if firm is None and column.key == "id":
                continue  # stored plans name stops by their ids, so no further header gives them
            if firm is None and f"{column.key}?" not in names:
                names.append(column.key)
            for order, entry in enumerate(names):
                bare = entry.rstrip("?+")
                name = (
                    " ".join(sorted(bare.split())) if "{" in bare else "".join(_plain(bare)) or "-"
                )
                index[name].append(_Name(column, order, "?" in entry, "+" in entry))
        return index


def _plain(text: str) -> list[str]:
    return [word for word in words(text) if word not in _REMARKS]


def _splits(parts: Sequence[str]) -> dict[str, str]:
    """Each name that is left when a run of words is taken for the unit, with that unit."""
    splits = {"".join(parts): ""}
    for start in range(len(parts)):
        for end in range(start + 1, len(parts) + 1):
            name = "".join([*parts[:start], *parts[end:]]) or "-"
            splits.setdefault(name, "".join(parts[start:end]))
    return splits


def _numberings(parts: list[str]) -> Iterator[tuple[list[str], str]]:
    """The words as they are, then with a digit taken out; and that digit."""
    yield parts, ""
    for place, word in enumerate(parts):
        if (numbered := _NUMBERED.fullmatch(word)) and word not in units.LOAD:
            yield [*parts[:place], *filter(None, [numbered[1]]), *parts[place + 1 :]], numbered[2]


def _in_brackets(text: str) -> str:
    inside = words(" ".join(_BRACKETED.findall(text)))
    return usual_unit("".join(word for word in inside if word not in spellings("parts", "aside")))


def _measure(heading: Heading) -> str:
    """What a load column measures: its own name, else the kind of its unit or of its words."""
    if heading.measure or not heading.column.is_load:
        return heading.measure
    text = squashed(heading.text)
    if kind := units.load_kind(heading.unit or text):
        return kind
    for kind in units.LOAD_KINDS:
        if any(
            name in (text if len(name) > 4 else words(heading.text))
            for name in spellings("parts", kind)
        ):
            return kind
    return ""


def unit_in(text: str, column: Column) -> str:
    """The unit of this column that a header ends with, whatever else it says."""
    parts = words(text)[-MAX_HEADER_WORDS:]
    endings = (usual_unit("".join(parts[start:])) for start in range(len(parts)))
    return next((unit for unit in endings if unit in column.units), "")
