"""The words of an address, and the keys under which different spellings of a name meet."""

import re
import tomllib
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from importlib.resources import files
from itertools import islice, product
from typing import Any, NamedTuple

VOCABULARY = files(__package__).joinpath("words.toml").read_text("utf-8")
MAX_KEYS = 256  # of one name; each shortened word multiplies them
USUAL_POSTCODE = re.compile(r"9{4,6}|a{1,2}9[9a]?9aa")  # shapes; the second is the British one

_LETTERS = str.maketrans({"ø": "o", "æ": "a", "œ": "o", "ł": "l", "đ": "d", "\u2013": "-"})
_UMLAUT = re.compile(r"(?<=[aou])e+")  # ö, oe and o are one
_ORDINAL = re.compile(r"\d*(?:1st|2nd|3rd|\dth)\b", re.IGNORECASE)
_NUMERAL = r"\d+(?:/\d{1,5}(?!\d)|-\d{4}\b| ?[-/] ?\d{1,3}(?=[a-z]?\b|bis|ter))*"
_WORD = re.compile(rf"(# ?)?({_ORDINAL.pattern}|{_NUMERAL}|[^\W\d_]+)(\.?)|[,;|\n]", re.IGNORECASE)
_INNER_DOT = re.compile(r"\b([cvlp])\.(so|le|lo|go|za|zza)\b", re.IGNORECASE)  # Italian: c.so


class Word(NamedTuple):
    key: str
    text: str  # as it was written
    part: int  # how many commas come before it
    dotted: bool
    hashed: bool  # it follows a #
    glued: bool  # to the word before it, as the 4 of B4 is

    @property
    def numeric(self) -> bool:
        """An ordinal such as 5th is a word, and no house number."""
        return self.key[-1].isdecimal()


@lru_cache(maxsize=100_000)
def folded(text: str) -> str:
    plain = unicodedata.normalize("NFKD", text).casefold().translate(_LETTERS)
    return _UMLAUT.sub("", "".join(c for c in plain if c.isalnum() or c in "-/"))


def words(text: str) -> list[Word]:
    found, part = [], 0
    text = unicodedata.normalize("NFKC", text.replace("½", " 1/2")).replace("\u2013", "-")
    last = -1
    for match in _WORD.finditer(_INNER_DOT.sub(r"\1\2", text)):
        sign, word, dot = match.groups()
        if not word:
            part += 1
        elif key := folded(word):
            found.append(Word(key, word, part, bool(dot), bool(sign), match.start() == last))
            last = match.end()
    return found


def word_keys(text: str) -> list[str]:
    return [word.key for word in words(text)]


@lru_cache(maxsize=100_000)
def literal(text: str) -> str:
    """A name without its case, accents, spaces and punctuation."""
    return "".join(word_keys(text))


@lru_cache(maxsize=100_000)
def postcode_key(text: str) -> str:
    """Without leading zeros, which spreadsheets drop."""
    return re.sub(r"[\W_]", "", text).casefold().lstrip("0")


@lru_cache(maxsize=100_000)
def shape(postcode: str) -> str:
    """9999aa for 1012 AB."""
    return re.sub(r"\d", "9", re.sub(r"[^\W\d]", "a", re.sub(r"[\W_]", "", postcode)))


def is_ordinal(key: str) -> bool:
    return key in _table("ordinals") or key in _table("tens") or bool(_ORDINAL.fullmatch(key))


@cache
def _vocabulary() -> dict[str, Any]:
    return tomllib.loads(VOCABULARY)


@cache
def listed(name: str) -> frozenset[str]:
    """One of the vocabulary's lists."""
    return frozenset(map(literal, _vocabulary()[name].split()))


def keys(name: Sequence[str], typed: bool = True) -> set[str]:
    """Each way to spell out the words. One letter at a word's end is short only if `typed`."""
    options = [_meanings(word, typed) for word in _with_tens_joined(name)]
    return {"".join(choice) for choice in islice(product(*options), MAX_KEYS)}


def bare_keys(name: Sequence[str], typed: bool = True) -> set[str]:
    """`keys`, with its particles and without."""
    bare = [word for word in name if word not in listed("particles")]
    return keys(name, typed) | (keys(bare, typed) if 1 < len(bare) < len(name) else set())


@lru_cache(maxsize=100_000)
def street_keys(name: str, typed: bool = True) -> frozenset[str]:
    """Two names are one street if the keys of the `typed` one meet those of the map's."""
    names = (name,) if typed else (name, name.rpartition(",")[2])
    return frozenset(key for each in names for key in bare_keys(word_keys(each), typed)) - {""}


def _with_tens_joined(name: Sequence[str]) -> list[str]:
    """Twenty-first becomes 21st."""
    found: list[str] = []
    for word in name:
        tens = _table("tens").get(found[-1]) if found else None
        if tens and (units := _table("ordinals").get(word)):
            found[-1] = tens[0] + units[0]
        else:
            found.append(word)
    return found


@lru_cache(maxsize=100_000)
def _meanings(word: str, typed: bool) -> list[str]:
    found = [word, *_table("short").get(word, ()), *_table("ordinals").get(word, ())]
    found += [meaning[:-2] for meaning in found if _ORDINAL.fullmatch(meaning)]  # 5 Ave
    for ending, meanings in _table("endings").items():
        if word.endswith(ending) and (typed or len(ending) > 1):
            found += [word.removesuffix(ending) + meaning for meaning in meanings]
    return list(dict.fromkeys(found))


@cache
def _table(name: str) -> dict[str, list[str]]:
    table: dict[str, list[str]] = {}
    for language in _vocabulary()[name].values():
        for short, meanings in language.items():
            table.setdefault(folded(short), []).extend(map(literal, meanings.split()))
    return table
