"""Counts of subwords, decks, and the words that have a deck."""

import itertools
import operator
from collections.abc import Iterable, Mapping
from typing import Any

from . import _engine
from ._arguments import LONGEST_WORD, check_not_table, refuse, thread_count, whole
from ._containers import check_many
from ._errors import InputError, LimitError, UsageError, warn
from ._feeds import WordFeed
from ._letters import MOST_NARROW, Codec, Letters, Word, check_memory, distinct, form_of, letters_of, recoded
from ._rows import Rows


def _kind_of(letter: object) -> type:
    return str if isinstance(letter, str) else bytes if isinstance(letter, bytes) else object


def _check_kinds(word: Letters, pattern: Letters) -> None:
    """Such a count would be 0, which is never what was meant."""
    if not word or not pattern or type(word) is type(pattern):
        return
    found = f"the word has letters such as {word[0]!r:.30} and the pattern such as {pattern[0]!r:.30}"
    if _kind_of(word[0]) is not _kind_of(pattern[0]):
        if all(len(set(map(_kind_of, letters))) == 1 for letters in (word, pattern)):
            raise UsageError(f"{found}; give both the same kind")
    elif any(all(isinstance(letter, str) and len(letter) > 1 for letter in letters) for letters in (word, pattern)):
        warn(f"{found}, so the count is 0; put a single token in brackets, and give many words or patterns to counts")


def count(word: Word, pattern: Word, *, threads: int | None = None) -> int:
    """How often `pattern` occurs in `word` as a scattered subword. The count is exact, at any size.

    >>> count("abbab", "ab")
    4
    >>> count(["to", "be", "or", "not", "to", "be"], ["to", "be"]), count("ab", "")
    (3, 1)
    """
    letters, wanted = letters_of(word), letters_of(pattern, "pattern")
    check_memory(len(letters), 24 if len(wanted) > 32 else 4)
    if isinstance(letters, str) and isinstance(wanted, str) and letters.isascii() and wanted.isascii():
        return _engine.count(letters.encode(), wanted.encode(), thread_count(threads))
    if isinstance(letters, bytes) and isinstance(wanted, bytes):
        return _engine.count(letters, wanted, thread_count(threads))
    _check_kinds(letters, wanted)
    own = distinct(wanted, "pattern", most=None)
    if len(own) >= MOST_NARROW:
        return counts([letters], [wanted], threads=threads)[0][0]
    # Only the pattern's letters matter, so all others get one rank.
    ranks = {letter: rank for rank, letter in enumerate(own)}
    ranked = [recoded(part, ranks, len(own)).encode("latin-1") for part in (letters, wanted)]
    return _engine.count(ranked[0], ranked[1], thread_count(threads))


def counts(words: Iterable[Word], patterns: Iterable[Word], *, threads: int | None = None) -> list[list[int]]:
    """For each word, the count of each pattern, on all cores.

    >>> counts(["abbab", "ba"], ["ab", "ba", "b"])
    [[4, 2, 3], [0, 1, 1]]
    """
    wanted = [letters_of(pattern, "pattern") for pattern in check_many("patterns", patterns)]
    if not wanted:
        return [[] for _ in check_many("words", words)]
    # Only the patterns' letters matter. They become characters from "!" on, and all others a blank.
    own = distinct(itertools.chain(*wanted), "patterns", most=0x10FFFF - 33 - 0x800)
    codes = dict(zip(own, itertools.chain(range(33, 0xD800), range(0xE000, 0x110000))))
    ascii_codes = {byte: codes.get(chr(byte), 32) for byte in range(128)}
    sample = max(wanted, key=len)

    def text_of(letters: Letters) -> str:
        _check_kinds(letters, sample)
        if isinstance(letters, str) and letters.isascii():
            return letters.translate(ascii_codes)
        return recoded(letters, codes, 32)

    feed = WordFeed(words, lambda letters: (text_of(letters), {}))
    source = _engine.words(_engine.letter_options(b"auto", 0, [], None, [], False, False), {})
    source.threads = thread_count(threads)
    rows = Rows(lambda: _engine.count_rows(source, [text_of(pattern).encode() for pattern in wanted]), "counts", feed)
    found = rows._column("count")
    return [found[start : start + len(wanted)] for start in range(0, len(found), len(wanted))]


def deck(word: Word, length: int, *, alphabet: Word | None = None, threads: int | None = None) -> dict[Any, int]:
    """The counts of all patterns of `length` letters, in lexicographic order.

    >>> deck("abbab", 2)
    {'aa': 1, 'ab': 4, 'ba': 2, 'bb': 3}
    """
    letters = letters_of(word)
    length = whole("length", length, 0, LONGEST_WORD)
    check_memory(len(letters), 4)
    codec = Codec.of_word(word, letters, alphabet)
    if (k := len(codec.letters)) > MOST_NARROW:
        raise LimitError(
            f"word: found {k:,} distinct letters, and a deck takes at most {MOST_NARROW}; recode or cut it"
        )
    # A larger deck is refused by the engine.
    if (size := k ** min(length, 23)) <= 1 << 22:
        check_memory(size, 400, "the deck")
    found = _engine.deck(codec.encode(letters), k, length, thread_count(threads))
    return {
        codec.decode(bytes(ranks)): number for ranks, number in zip(itertools.product(range(k), repeat=length), found)
    }


def recover(
    deck: Mapping[Any, int],
    *,
    max_steps: int = _engine.default_max_steps,
    max_words: int = _engine.default_max_words,
    threads: int | None = None,
) -> list[Any]:
    """Every word that has this deck, in order.

    A search that passes a limit raises LimitError, so the list is always complete. A deck that is incomplete, fits no
    word or is all zero raises InputError.

    >>> recover({"aa": 1, "ab": 2, "ba": 2, "bb": 1})
    ['abba', 'baab']
    """
    check_not_table("deck", deck)
    if not hasattr(deck, "items"):
        raise refuse("deck", deck, "a dict from patterns to counts")
    items = list(deck.items())
    patterns = [letters_of(pattern, "pattern", warns=False) for pattern, _ in items]
    forms = {form_of(pattern) for pattern, _ in items}
    codec = Codec(itertools.chain(*patterns), forms.pop() if len(forms) == 1 else tuple, "deck")
    try:
        numbers = [operator.index(number) for _, number in items]
    except TypeError as error:
        raise InputError(f"deck: each count must be an integer ({error})") from None
    # Strings go as they are, so that messages show them. Other letters show as their ranks 0, 1, 2 and so on.
    shown = Codec(codec.letters if codec.form is str else map(chr, range(48, 48 + len(codec.letters))), str)
    texts = [shown.decode(codec.encode(pattern)).encode(errors="surrogatepass") for pattern in patterns]
    limits = whole("max_steps", max_steps, 1, 2**64 - 1), whole("max_words", max_words, 1, 2**64 - 1)
    return [
        codec.decode(shown.encode(word))
        for word in _engine.recover(list(zip(texts, numbers)), *limits, thread_count(threads))
    ]
