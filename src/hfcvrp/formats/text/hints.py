"""Options in messages, spelt so that they work when pasted into the user's shell."""

import re
from shlex import quote

from hfcvrp.model import system


def pasted(option: str, name: str, value: str) -> str:
    """`--option NAME=VALUE`. Windows' command prompt knows only double quotes."""
    text = f"{name}={value}"
    if not system.WINDOWS:
        return f"{option} {quote(text)}"
    doubled = text.replace('"', '""')
    return f"{option} {text}" if re.fullmatch(r"[\w=.:/-]+", text) else f'{option} "{doubled}"'
