"""From users' words to the ranks that the engine takes, and back."""

import array
import functools
import itertools
import numbers
import operator
from collections import UserString
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from typing import Any

from . import _engine
from ._arguments import LONGEST_WORD, check_not_table, libraries_behind, refuse, utf8
from ._containers import check_not_missing, doubt_tokens
from ._errors import InputError, LimitError, warn

Word = str | bytes | Iterable[Hashable]
"""A string, bytes, or any finite iterable of hashable letters, such as a list, a Biopython Seq or a Sage word."""

Letters = str | bytes | tuple[Any, ...]

ALPHABET_NAMES = ("dna", "rna", "iupac", "protein", "binary")
MOST_LETTERS = 1 << 20
# Over more letters than this, a rank goes to the engine as four bytes, and not as one.
MOST_NARROW = 256


def check_memory(letters: int, bytes_per_letter: int, what: str = "a word") -> None:
    """GMP would end the interpreter if the memory ran out, so that is foreseen here."""
    if letters > LONGEST_WORD:
        raise LimitError(
            f"{what} has {letters:,} letters, past the limit of {LONGEST_WORD:,}; cut it into shorter words"
        )
    needed = letters * bytes_per_letter
    if needed > 1 << 22 and needed > (free := _engine.available_memory()):
        raise LimitError(
            f"{what} may need {needed >> 20:,} MiB of memory, and {free >> 20:,} MiB are free; use a smaller one"
        )


def letters_of(word: Any, name: str = "word", warns: bool = True) -> Letters:
    """The word in the cheapest form that keeps its letters."""
    if isinstance(word, (str, bytes)):
        return word
    if isinstance(word, bytearray):
        return bytes(word)
    if isinstance(word, UserString):
        return word.data
    library = libraries_behind(word.__class__)
    if "Bio" in library and hasattr(word, "seq"):
        return letters_of(word.seq, name)
    if "Bio" in library and hasattr(word, "__bytes__"):
        try:
            return bytes(word).decode("latin-1")
        except ValueError as error:
            raise InputError(f"{name}: {error}; give a sequence whose letters are known") from None
    if "sage" in library and hasattr(word, "is_finite"):
        if isinstance(text := getattr(word, "_data", None), str):
            return text
        if word.is_finite() is False:
            raise refuse(name, word, "a finite word; take a prefix")
    letters = _tokens_of(word, name)
    if warns:
        doubt_tokens(word, letters, name)
    return letters


def _tokens_of(word: Any, name: str) -> tuple[Any, ...]:
    if isinstance(word, (list, tuple)):
        return _by_value(word)
    check_not_table(name, word)
    if getattr(word, "ndim", 1) != 1:
        raise refuse(name, word, "one dimension; take one row of the array, or its item()")
    if not isinstance(word, Iterable) or isinstance(word, (Set, Mapping)):
        raise refuse(name, word, "a string, bytes, or a sequence of letters")
    if isinstance(word, Sequence):
        check_memory(len(word), 64)
    if hasattr(word, "tolist") and _has_loose_items(word):
        return _tokens_of(word.tolist(), name)
    # An iterator may never end, so it is read in parts.
    letters: list[Any] = []
    iterator = iter(word)
    while part := list(itertools.islice(iterator, 1 << 20)):
        letters += part
        check_memory(len(letters), 64)
    return _by_value(letters)


def _is_boxed(kind: Any) -> bool:
    """The items of a tensor equal their values, but hash by identity or not at all, and so would all be distinct."""
    if issubclass(kind, (str, bytes, numbers.Number)) or "numpy" in libraries_behind(kind):
        return False
    return hasattr(kind, "item") or (hasattr(kind, "__index__") and kind.__eq__ is not object.__eq__)


def _unboxed(letter: Any) -> Any:
    """A letter that hashes as its value does is left as it is."""
    try:
        value = letter.item() if hasattr(letter, "item") else operator.index(letter)
    except (TypeError, ValueError, RuntimeError):
        return letter
    try:
        return value if bool(letter == value) and hash(letter) != hash(value) else letter
    except TypeError:
        return value


def _has_loose_items(word: Any) -> bool:
    return any(_is_boxed(type(first)) and _unboxed(first) is not first for first in itertools.islice(word, 1))


def _by_value(letters: Sequence[Any]) -> tuple[Any, ...]:
    boxed = set(filter(_is_boxed, set(map(type, letters))))
    return (
        tuple(_unboxed(letter) if type(letter) in boxed else letter for letter in letters) if boxed else tuple(letters)
    )


def distinct(letters: Iterable[Any], name: str = "word", most: int | None = MOST_LETTERS) -> list[Any]:
    """Sorted if they can be, so that the queries are those of the command. Otherwise in order of appearance."""
    try:
        found = list(dict.fromkeys(letters))
    except TypeError as error:
        raise InputError(f"{name}: each letter must be hashable, as a tuple is ({error})") from None
    for letter in found:
        check_not_missing(letter, name)
    if most is not None and len(found) > most:
        raise LimitError(f"{name}: found {len(found):,} distinct letters, past the limit of {most:,}; recode or cut it")
    try:
        return sorted(found)
    except TypeError:
        return found


def present(letters: str | bytes) -> set[Any]:
    """set(letters), but quick for a chromosome."""
    if len(letters) < 4096 or (isinstance(letters, str) and not letters.isascii()):
        return set(letters)
    data = letters.encode() if isinstance(letters, str) else letters
    found = set(data[:4096])
    found |= set(data.translate(None, bytes(found)))
    return set(map(chr, found)) if isinstance(letters, str) else found


def recoded(letters: Letters, codes: Mapping[Any, int], other: int) -> str:
    """The word with the character of each letter's code, or of `other` where it has none."""
    if isinstance(letters, str):
        return letters.translate({ord(letter): codes.get(letter, other) for letter in present(letters)})
    if isinstance(letters, bytes):
        return letters.decode("latin-1").translate({byte: codes.get(byte, other) for byte in present(letters)})
    try:
        return "".join([chr(codes.get(letter, other)) for letter in letters])
    except TypeError as error:
        raise InputError(f"word: each letter must be hashable, as a tuple is ({error})") from None


def is_auto(alphabet: object) -> bool:
    return alphabet is None or (isinstance(alphabet, str) and alphabet == "auto")


def is_alphabet_name(alphabet: object) -> bool:
    return isinstance(alphabet, str) and (alphabet in ALPHABET_NAMES or alphabet.startswith("letters:"))


def given_alphabet(alphabet: Any) -> Letters:
    """A value of --alphabet, or the letters themselves."""
    if isinstance(alphabet, str):
        flag = alphabet if is_alphabet_name(alphabet) else "letters:" + alphabet
        if doubt := _engine.doubt_about_alphabet(utf8("alphabet", flag)):
            warn(doubt)
    if is_alphabet_name(alphabet):
        return _engine.named_alphabet(utf8("alphabet", alphabet))
    return letters_of(tuple(alphabet) if isinstance(alphabet, Set) else alphabet, "alphabet", warns=False)


def form_of(word: object) -> type:
    """What words like this one come back as."""
    return str if isinstance(word, str) else bytes if isinstance(word, (bytes, bytearray)) else tuple


def can_hold(form: type, letter: object) -> bool:
    if form is str:
        return isinstance(letter, str) and len(letter) == 1
    return form is tuple or (isinstance(letter, int) and 0 <= letter < 256)


class Codec:
    """An alphabet in order, and the form in which words over it come back."""

    def __init__(self, letters: Iterable[Any], form: type, name: str = "word", keeps_order: bool = False) -> None:
        self.letters = list(letters) if keeps_order else distinct(letters, name)
        self.form = form
        self.ranks = {letter: rank for rank, letter in enumerate(self.letters)}
        self.is_wide = len(self.letters) > MOST_NARROW
        self.encoding = "utf-32-le" if self.is_wide else "latin-1"

    @functools.cached_property
    def alphabet(self) -> Any:
        return self.decode(self.pack(range(len(self.letters))))

    def pack(self, ranks: Iterable[int]) -> bytes:
        return array.array("I", ranks).tobytes() if self.is_wide else bytes(ranks)

    @classmethod
    def of_word(cls, word: Any, letters: Letters, alphabet: Any) -> "Codec":
        if is_auto(alphabet):
            return cls(letters if isinstance(letters, tuple) else present(letters), form_of(word))
        given = given_alphabet(alphabet)
        if isinstance(letters, bytes) and isinstance(given, str):
            given = given.encode("latin-1", "ignore")
        codec = cls(given, form_of(word), "alphabet")
        if not all(can_hold(codec.form, letter) for letter in codec.letters):
            raise refuse("alphabet", alphabet, f"letters that a word of type {codec.form.__name__} can have")
        return codec

    def encode(self, letters: Letters, name: str = "word") -> bytes:
        if not isinstance(letters, tuple) and len(letters) > 64 and self.ranks.keys() >= (own := present(letters)):
            if isinstance(letters, str):
                ranked = letters.translate({ord(letter): self.ranks[letter] for letter in own})
                return ranked.encode(self.encoding, "surrogatepass")
            if not self.is_wide:
                return letters.translate(bytes(self.ranks.get(byte, 0) for byte in range(256)))
        try:
            return self.pack(map(self.ranks.__getitem__, letters))
        except (KeyError, TypeError):
            place, letter = next((i, x) for i, x in enumerate(letters, 1) if not self.has(x))
            raise InputError(
                f"{name}: letter {place} is {letter!r:.40}, expected one of {self.letters!r:.200}; widen the alphabet"
            ) from None

    def has(self, letter: object) -> bool:
        try:
            return letter in self.ranks
        except TypeError:
            return False

    def decode(self, ranks: bytes) -> Any:
        if self.form is str:
            return ranks.decode(self.encoding, "surrogatepass").translate(self.letters)
        if self.form is bytes:
            return ranks.translate(bytes(self.letters).ljust(256))
        return tuple(map(self.letters.__getitem__, memoryview(ranks).cast("I") if self.is_wide else ranks))
