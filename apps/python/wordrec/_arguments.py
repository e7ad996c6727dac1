"""Checks of keyword arguments. Each raises UsageError with the argument's name."""

import functools
import operator
import os
from collections.abc import Iterable, Sequence
from typing import Any

from . import _engine
from ._errors import UsageError, warn

LONGEST_WORD = 2**31 - 1
FileName = str | bytes | os.PathLike[str] | os.PathLike[bytes]


def refuse(name: str, value: object, expected: str) -> UsageError:
    found = "a huge number" if isinstance(value, int) and value.bit_length() > 200 else f"{value!r:.60}"
    return UsageError(f"{name}: found {found}, expected {expected}")


def whole(name: str, value: Any, least: int = 0, most: int = 2**63 - 1) -> int:
    """Also takes the integers of Sage and NumPy, a float such as 1e6, and a text such as "10k"."""
    if isinstance(value, str):
        return _engine.parse_whole(name, utf8(name, value), least, most)
    try:
        number = int(value) if isinstance(value, float) and value.is_integer() else operator.index(value)
    except TypeError:
        number = least - 1
    if not least <= number <= most:
        raise refuse(name, value, f"a whole number from {least} to {most}")
    return number


def optional_whole(name: str, value: Any, least: int = 0, most: int = 2**63 - 1) -> int | None:
    return None if value is None else whole(name, value, least, most)


def thread_count(threads: Any) -> int:
    return 0 if threads is None else whole("threads", threads, 1, 4096)


def work_limit(max_work: Any) -> int:
    return whole("max_work", max_work, 1, 2**64 - 1)


def byte_size(name: str, value: Any) -> int:
    """Bytes, or a text such as "500M". None is 0."""
    if not isinstance(value, str):
        return optional_whole(name, value, 1) or 0
    return _engine.parse_bytes(name, utf8(name, value))


def choice(name: str, value: object, names: Sequence[str]) -> int:
    if not isinstance(value, str) or value not in names:
        raise refuse(name, value, "one of " + ", ".join(names))
    return names.index(value)


@functools.lru_cache
def libraries_behind(kind: type) -> set[str]:
    """This recognises the objects of Biopython, Sage and pandas without importing them."""
    return {base.__module__.partition(".")[0] for base in kind.__mro__}


def is_file_object(value: object) -> bool:
    return hasattr(value, "read") and not isinstance(value, os.PathLike)


def check_not_table(name: str, value: Any) -> None:
    """To iterate over a table gives the names of its columns, or whole columns."""
    libraries = libraries_behind(value.__class__)
    if not libraries.isdisjoint(("pandas", "polars", "pyarrow")) and hasattr(type(value), "columns"):
        raise UsageError(f"{name}: found a data frame, expected one of its columns; pick it, as in frame['sequence']")


def several(name: str, value: Any) -> list[Any]:
    """One value or many, as a list."""
    check_not_table(name, value)
    if getattr(value, "ndim", 1) == 0:
        return [value.item()]
    is_many = isinstance(value, Iterable) and not isinstance(value, (str, bytes)) and not is_file_object(value)
    return list(value) if is_many else [value]


def whole_list(name: str, value: Any, least: int, most: int) -> list[int]:
    """Each once. As on the command line, a string may hold several numbers and ranges, between commas."""
    numbers = []
    for part in several(name, value):
        is_text = isinstance(part, str)
        numbers += (
            _engine.parse_list(name, utf8(name, part), least, most) if is_text else [whole(name, part, least, most)]
        )
    return list(dict.fromkeys(numbers))


def utf8(name: str, value: object) -> bytes:
    if not isinstance(value, str):
        raise refuse(name, value, "a string")
    return value.encode(errors="surrogatepass")


def names(name: str, value: Any) -> list[bytes]:
    """Each once. As on the command line, a string may hold several, between commas."""
    return list(dict.fromkeys(part for text in several(name, value) for part in utf8(name, text).split(b",")))


def path_bytes(value: Any) -> bytes:
    try:
        path = os.fsencode(value)
    except (TypeError, UnicodeError):
        raise refuse("path", value, "a file's name or an open file; words themselves go in words=") from None
    if b"\0" in path:
        raise refuse("path", value, "a name without a NUL")
    return path


def output_name(name: str, path: Any) -> bytes:
    if path is None:
        return b""
    if not isinstance(path, (str, bytes, os.PathLike)) or path_bytes(path) in (b"", b"-"):
        raise refuse(name, path, "the name of a file")
    return path_bytes(path)


def table_format(value: object, out_file: bytes, quiet: bool) -> int:
    if value is None and not quiet and (doubt := _engine.doubt_about_table_name(out_file)):
        warn(doubt)
    return choice("format", "tsv" if value is None else value, ("tsv", "csv", "jsonl"))
