"""Looks words up in the drivers' vocabulary.toml."""

import re
import tomllib
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from hfcvrp.formats.text.units import words

_PART = re.compile(r"\d+|\D+")


@cache
def vocabulary() -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text("utf-8"))


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """`Shipping_Address1` as `shipping address 1`."""
    return " ".join(part for word in words(text) for part in _PART.findall(word))


def mentions(text: str, name: str) -> bool:
    """Whether an entry of this list is among the text's words."""
    return bool(_pattern(name).search(plain(text)))


def is_entry(text: str, name: str) -> bool:
    """Whether the whole text is an entry of this list."""
    return bool(_pattern(name).fullmatch(plain(text)))


def without(text: str, name: str) -> str:
    """The text's words, less the entries of this list."""
    return " ".join(_pattern(name).sub("", plain(text)).split())


@cache
def _pattern(name: str) -> re.Pattern[str]:
    entries = ",".join(vocabulary()["words"][name].values()).split(",")
    spelt = (r"\w*".join(map(plain, entry.split("*"))).replace(" ", " ?") for entry in entries)
    return re.compile(rf"\b(?:{'|'.join(sorted(spelt, key=len, reverse=True))})\b")
