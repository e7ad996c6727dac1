"""Containers that can be iterated, but probably not as their owners mean."""

import io
import os
import re
from collections import UserString
from collections.abc import Iterable, Mapping, MappingView, Set
from typing import Any

from ._arguments import check_not_table, libraries_behind, refuse
from ._errors import InputError, warn

SEQUENCE = re.compile(r"[A-Z]{4,}|[acgtun]{4,}|[01]{4,}")
LONGEST_TOKEN = 31


def check_many(name: str, values: Any) -> Iterable[Any]:
    """For many words. One in their place would pass for words of one letter."""
    check_not_table(name, values)
    if isinstance(values, os.PathLike):
        raise refuse(name, values, "the words themselves; run takes a file as its first argument")
    is_one = isinstance(values, (str, bytes, bytearray, UserString)) or getattr(values, "ndim", 1) == 0
    if "Bio" in libraries_behind(values.__class__):
        is_one = hasattr(values, "seq") or hasattr(values, "__bytes__")
    if is_one or not isinstance(values, Iterable):
        raise refuse(name, values, "a list or another iterable; put a single one in brackets")
    if is_open_file(values):
        warn(
            f"{name}: each line of this file is taken whole, with its line end, and headers too; "
            "strip the lines, or give the file to run as its first argument, which parses it"
        )
    elif isinstance(values, Mapping):
        warn(f"{name}: the keys of this mapping are taken; to confirm that, give its keys(), or else its values()")
    elif isinstance(values, Set) and not isinstance(values, MappingView) and len(values) > 1:
        warn(f"{name}: a set has no fixed order, so the results are hard to match to it; give a sorted list")
    found: Iterable[Any] = values
    return found


def is_open_file(value: object) -> bool:
    return isinstance(value, io.IOBase) or hasattr(value, "readline")


def text_of_token(token: Any) -> str:
    """The start of a letter that is itself a word, or else nothing."""
    if isinstance(token, (str, bytes)):
        return token[:100] if isinstance(token, str) else token[:100].decode("latin-1")
    return str(token)[:100] if "Bio" in libraries_behind(token.__class__) else ""


def doubt_pair(word: object) -> bool:
    """Warns of a name with its sequence, as SimpleFastaParser, enumerate and dict.items give them."""
    if not isinstance(word, tuple) or len(word) not in (2, 3) or len(text_of_token(word[1])) < 2:
        return False
    warn(
        f"words: {word!r:.60} is taken as one word of {len(word)} letters; "
        "if these are names and sequences, give them as a dict, and if they are tokens, as lists"
    )
    return True


def doubt_tokens(word: object, letters: tuple[Any, ...], name: str) -> None:
    """Warns of letters that are probably words, as the lines of a file or the cells of a column are."""
    if is_open_file(word):
        return warn(f"{name}: each line of this file is taken as one letter; give file.read() for its characters")
    if not letters or (len(letters) > 4 and len(text_of_token(letters[0])) < 2):
        return
    sample = letters[:64]
    texts = [text for text in map(text_of_token, sample) if SEQUENCE.fullmatch(text)]
    lengths = set(map(len, texts))
    # Many tokens of one short length are the k-mers of one word.
    are_words = len(texts) == len(sample) and (len(lengths) > 1 or max(lengths) > LONGEST_TOKEN)
    if are_words or (texts and len(letters) <= 4):
        warn(f"{name}: {texts[0]!r:.40} is taken as one letter; give one sequence at a time, or many to run or counts")


def check_not_missing(letter: Any, name: str) -> None:
    """NaN and pandas.NA differ from themselves, so each would be a letter of its own."""
    try:
        is_missing = bool(letter != letter)
    except TypeError:
        is_missing = True
    if is_missing:
        raise InputError(f"{name}: found the missing value {letter!r} as a letter; drop or fill such values")
