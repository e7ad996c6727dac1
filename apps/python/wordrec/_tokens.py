"""Words in memory as the engine's text. A letter that is no character goes as a code point, with a name to show."""

import itertools
import re
from collections.abc import Container, Iterable, Iterator
from typing import Any

from . import _engine
from ._arguments import refuse, several, utf8
from ._errors import LimitError
from ._letters import Letters, can_hold, distinct, given_alphabet, is_alphabet_name, is_auto

Names = dict[int, str]
"""The token that each code point stands in for."""

# Checkpoints hold the code points of a fixed alphabet, so this must stay.
FIRST_OF_ALPHABET = 0x100
# No named map or alphabet has a letter from here on.
FIRST_UNMAPPED = 0x10000


def _code_points(first: int) -> Iterator[str]:
    """Surrogates are left out, since UTF-8 cannot carry them."""
    return map(chr, itertools.chain(range(first, 0xD800), range(max(first, 0xE000), 0x110000)))


def _is_character(letter: object) -> bool:
    return can_hold(str, letter)


def _name_of(letter: object) -> str:
    """A token has no white space, so that a word can be written with blanks between them."""
    name = str(letter)
    if name and name.isprintable() and " " not in name:
        return name
    return re.sub(r"\s", lambda blank: f"\\x{ord(blank[0]):02x}", ascii(letter).replace(", ", ","))


class Transcriber:
    """For the words of one call. `alphabet` is the value of --alphabet, and `names` are those of its letters."""

    def __init__(self, alphabet: Any, maps: list[bytes], keeps_letters: bool) -> None:
        self.in_maps = set(b"".join(maps).decode(errors="ignore")) if set(maps) - {b"none"} else None
        # For strategies of the user's own, which get the letters themselves.
        self.by_name: dict[str, Any] | None = {} if keeps_letters else None
        self.codes: dict[Any, str] = {}
        self.names: Names = {}
        self.alphabet = b"auto"
        self._taken_codes: set[str] = set(self.in_maps or ())
        self._taken_names: set[str] = set()
        if is_alphabet_name(alphabet):
            self.alphabet = utf8("alphabet", alphabet)
            self.codes = {letter: letter for letter in _engine.named_alphabet(self.alphabet)}
        elif not is_auto(alphabet):
            given = given_alphabet(alphabet)
            letters = distinct(given.decode("latin-1") if isinstance(given, bytes) else given, "alphabet")
            self.codes, self.names = self._in_order(letters, FIRST_OF_ALPHABET)
            self.alphabet = utf8("alphabet", "letters:" + "".join(self.codes.values()))
        self._taken_codes.update(self.codes.values())
        self._taken_names.update(self.names.get(ord(code), code) for code in self.codes.values())

    def _in_order(self, letters: list[Any], first: int) -> tuple[dict[Any, str], Names]:
        """The codes of a whole alphabet. They keep its order, unless a map must see its characters."""
        if self.in_maps is not None or all(map(_is_character, letters)):
            return self._keeping_characters(letters, _code_points(FIRST_UNMAPPED))
        return self._coded(letters, _code_points(first))

    def _coded(
        self, letters: list[Any], free: Iterable[str], kept: Container[str] = ()
    ) -> tuple[dict[Any, str], Names]:
        codes = dict(zip(letters, free))
        if len(codes) < len(letters):
            raise LimitError("words: a word and its alphabet have too many distinct letters; recode or cut it")
        names: dict[str, Any] = {}
        for letter in letters:
            name = _name_of(letter)
            # As for the number 1 beside the string "1".
            while name in names or name in kept or name in self._taken_names:
                name = f"{type(letter).__name__}:{name}"
            names[name] = letter
        if self.by_name is not None:
            self.by_name.update(names)
        return codes, dict(zip(map(ord, codes.values()), names))

    def _keeping_characters(self, letters: list[Any], free: Iterable[str]) -> tuple[dict[Any, str], Names]:
        kept = {letter: letter for letter in letters if _is_character(letter)}
        others = [letter for letter in letters if letter not in kept]
        unused = (code for code in free if code not in kept and code not in self._taken_codes)
        codes, names = self._coded(others, unused, kept)
        return kept | codes, names

    def transcribe(self, word: Letters) -> tuple[str, Names]:
        if not isinstance(word, tuple) and not self.names:
            return word if isinstance(word, str) else word.decode("latin-1"), {}
        letters = distinct(word)
        if self.codes:
            foreign = [letter for letter in letters if letter not in self.codes]
            # A checkpoint's hash of the words has "?" for the first.
            free = itertools.chain("?", _code_points(FIRST_UNMAPPED))
            if self.names and self.in_maps is None:
                codes, names = self._coded(foreign, (code for code in free if code not in self._taken_codes))
            else:
                codes, names = self._keeping_characters(foreign, free)
            codes |= {letter: self.codes[letter] for letter in letters if letter in self.codes}
        else:
            codes, names = self._in_order(letters, 0)
        return "".join(map(codes.__getitem__, word)), names


def alphabet_of_tokens(alphabet: Any) -> Any:
    """Under tokens=, which cuts text as the command does."""
    if is_auto(alphabet) or is_alphabet_name(alphabet):
        return alphabet
    return "letters:" + (alphabet if isinstance(alphabet, str) else " ".join(map(str, several("alphabet", alphabet))))


def text_with_tokens(letters: Letters) -> tuple[str, Names]:
    if not isinstance(letters, str):
        raise refuse(
            "words", letters, "a string to split, since tokens= is set; a list of tokens needs no such keyword"
        )
    return letters, {}
