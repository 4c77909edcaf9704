"""The one place that reads input: bytes from a file or standard input, and text from bytes."""

import codecs
import os
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

from hfcvrp.formats.text.code_pages import code_page
from hfcvrp.model.errors import InputError
from hfcvrp.model.limits import MAX_FILE_BYTES

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CHUNK = 1 << 24


@dataclass(frozen=True, kw_only=True)
class Source:
    """The whole of one input."""

    label: str  # for messages: the path as typed
    name: str  # the file's name without its suffix
    suffix: str  # in lower case, with its dot; empty for standard input
    path: Path | None
    data: bytes = field(repr=False)

    @classmethod
    def open(cls, path: "str | Path | Source") -> "Source":
        """Read a file, or standard input for `-`."""
        if isinstance(path, Source):
            return path
        label = "standard input" if str(path) == "-" else str(path)
        try:
            if str(path) == "-":
                if sys.stdin is None:
                    raise InputError(f"{label} is closed")
                data = _within_limit(sys.stdin.buffer, label)
                return cls(label=label, name="stdin", suffix="", path=None, data=data)
            file = Path(path)
            with file.open("rb") as stream:
                if os.fstat(stream.fileno()).st_size > MAX_FILE_BYTES:
                    raise _too_large(label)
                data = _within_limit(stream, label)
        except FileNotFoundError:
            raise InputError(f"{label}: no such file") from None
        except OSError as error:
            if os.path.isdir(path):  # Windows calls this a lack of permission
                raise InputError(f"{label}: this is a folder, where a file is needed") from None
            raise InputError(f"{label}: cannot be read: {error.strerror or error}") from None
        return cls(label=label, name=file.stem, suffix=file.suffix.lower(), path=file, data=data)


def file_size(path: str | Path) -> int:
    """In bytes; 0 for standard input, a pipe, and whatever `Source.open` would refuse."""
    return os.path.getsize(path) if str(path) != "-" and os.path.isfile(path) else 0


def decode(source: Source, encoding: str | None = None) -> str:
    """The source as text without a byte-order mark. Line ends stay as they are."""
    chosen = marked_encoding(source.data) or encoding or guess_encoding(source.data)
    try:
        text = source.data.decode(chosen)
    except LookupError:
        raise InputError(f"--encoding {chosen} is unknown. Try utf-8 or cp1252.") from None
    except UnicodeError as error:
        before = source.data[: getattr(error, "start", 0)]
        line = before.count(b"\n") + 1
        # A byte-order mark overrules --encoding, so that option would not help.
        option = "" if marked_encoding(source.data) else ", or name its encoding with --encoding"
        raise InputError(
            f"{source.label}, line {line}: this is not {chosen} text. "
            f"Save the file again as UTF-8{option}."
        ) from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")  # DOS's end-of-file mark, and padding
    if "\0" in text:
        raise InputError(f"{source.label}: this is not a text file")
    return text


def unix_lines(text: str) -> str:
    if "\r" not in text:
        return text
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def is_workbook(source: Source) -> bool:
    """Whether the bytes are a spreadsheet program's: a ZIP archive (xlsx, ods) or an old xls."""
    return source.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark declares."""
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def guess_encoding(data: bytes) -> str:
    """The marked encoding, else a Unicode one that fits, else the likeliest code page."""
    if marked := marked_encoding(data):
        return marked
    # Digits and separators in UTF-16 have a zero in every other byte.
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    # Mostly UTF-8 is UTF-8 with a fault, which `decode` reports. A code page would garble it all.
    text = data.decode("utf-8", "replace")
    faults = text.count("\ufffd") - data.count("\ufffd".encode())
    if faults and len(text) - len(text.encode("ascii", "ignore")) - faults <= 2 * faults:
        return code_page(data)
    return "utf-8"


def _within_limit(stream: BinaryIO, label: str) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(_CHUNK):
        size += len(chunk)
        if size > MAX_FILE_BYTES:
            raise _too_large(label)
        chunks.append(chunk)
    return b"".join(chunks)


def _too_large(label: str) -> InputError:
    return InputError(f"{label}: the file is larger than the limit of {MAX_FILE_BYTES >> 20:,} MB")
