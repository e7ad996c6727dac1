"""Single games."""

import dataclasses
import operator
import os
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from . import _engine
from ._arguments import (
    LONGEST_WORD,
    FileName,
    byte_size,
    optional_whole,
    output_name,
    refuse,
    table_format,
    thread_count,
    utf8,
    whole,
    work_limit,
)
from ._errors import OracleError, UsageError, warn
from ._letters import MOST_LETTERS, Codec, Word, check_memory, form_of, given_alphabet, letters_of
from ._strategy import Entrant, Function, Strategy, check_not_bare


BYTES_PER_LETTER = 32


class StrategyInfo(NamedTuple):
    """A built-in strategy. `bound` is a formula in n and k, or None if no worst case is proved."""

    name: str
    model: str
    bound: str | None
    source: str


@dataclasses.dataclass(frozen=True, repr=False)
class Outcome:
    """The word that a strategy returned, and what that cost. The names are those of the columns of `wordrec run`.

    `hidden` is the word that was hidden, and `returned` is the strategy's. `word` is the latter too, except after
    `hunt`, where it is the word that the hunt found. There, `exhaustive` says whether every word was played. After
    `solve`, `hidden` is None, and `verified` means that the word gives every answer that the oracle gave. `trace` has
    (phase, query, answer) for each query, if it was asked for.
    """

    word: Any
    strategy: str
    model: str
    queries: int
    bound: int | None
    query_letters: int
    longest_query: int
    phases: dict[str, int]
    verified: bool
    trace: list[tuple[str, Any, int]] | None = None
    exhaustive: bool | None = None
    hidden: Any = dataclasses.field(default=None, compare=False)
    returned: Any = dataclasses.field(default=None, compare=False)

    def table(self) -> str:
        """The game as `wordrec play` shows it. It needs `trace=True`.

        >>> print(play("abbab", "count-log", trace=True).table())  # doctest: +NORMALIZE_WHITESPACE
          step  phase    query  answer
             1  letters  a      2
             2  letters  b      3
             3  blocks   baa    0
             4  blocks   aab    1
        """
        if self.trace is None:
            raise UsageError("table: this game kept no queries; play its word again with trace=True")
        ranks: dict[Any, int] = {}
        steps = [
            (phase, [ranks.setdefault(letter, len(ranks)) for letter in query], answer)
            for phase, query, answer in self.trace
        ]
        return _engine.transcript(steps, *_texts_of(ranks, self.word))

    def __repr__(self) -> str:
        word = repr(self.word) if len(self.word) <= 40 else f"{self.word[:30]!r}... ({len(self.word):,} letters)"
        cost = f"queries={self.queries}, bound={self.bound}"
        return f"Outcome(word={word}, strategy={self.strategy!r}, {cost}, verified={self.verified})"


def strategies() -> list[StrategyInfo]:
    """The built-in strategies, as `wordrec strategies` lists them.

    >>> [strategy.name for strategy in strategies() if strategy.model == "factor"]
    ['factor', 'factor-adaptive', 'factor-skiena', 'factor-iwama', 'factor-bet']
    """
    return [
        StrategyInfo(name, model, None if bound == "NA" else bound, source)
        for name, model, bound, source in _engine.strategies()
    ]


def _texts_of(letters: Iterable[Any], word: Any) -> tuple[list[bytes], bool]:
    """How to write the letters of a word of this form, and whether they are tokens."""
    texts = (chr(letter) if isinstance(word, bytes) else str(letter) for letter in letters)
    return [text.encode(errors="replace") for text in texts], not isinstance(word, (str, bytes))


def _outcome(
    game: "_engine._Game", name: str, codec: Codec, hidden: bytes | None, traced: bool, quiet: bool = False
) -> Outcome:
    ranks, model, queries, bound, query_letters, longest_query, phases, steps = game
    word = codec.decode(ranks)
    if hidden is not None and ranks != hidden and not quiet:
        warn(f"{name} got a word wrong: {_engine.first_difference(hidden, ranks, *_texts_of(codec.letters, word))}")
    if bound is not None and queries > bound and not quiet:
        warn(f"{name} asked {queries} queries, past its bound of {bound}")
    return Outcome(
        word=word,
        strategy=name,
        model=model,
        queries=queries,
        bound=bound,
        query_letters=query_letters,
        longest_query=longest_query,
        phases=dict(phases),
        verified=ranks == hidden,
        trace=[(phase, codec.decode(query), answer) for phase, query, answer in steps] if traced else None,
        hidden=word if ranks == hidden else None if hidden is None else codec.decode(hidden),
        returned=word,
    )


def _entered(strategy: Any, codec: Codec | None) -> tuple[str, "bytes | _engine.OwnRules", list[Entrant]]:
    """The strategy's name, what the engine takes for it, and what must live meanwhile."""
    if isinstance(strategy, Strategy):
        entrant = Entrant.of(strategy, codec)
        return strategy.name, entrant.rules, [entrant]
    check_not_bare(strategy)
    if not isinstance(strategy, str):
        raise refuse("strategy", strategy, "a name or a Strategy")
    return strategy, utf8("strategy", strategy), []


def _room_for(trace: bool) -> int:
    return max(_engine.available_memory() // 2, 1) if trace else 0


def play(
    word: Word,
    strategy: str | Strategy | Function = "count",
    *,
    alphabet: Word | None = None,
    model: str | None = None,
    max_queries: int | None = None,
    max_work: int = _engine.default_max_work,
    whole_answers: bool = False,
    trace: bool = False,
    threads: int | None = None,
) -> Outcome:
    """Plays a strategy against a word, and counts its queries.

    `alphabet` is by default the word's own letters. It may be a name such as "dna", or the letters themselves.

    >>> play("GATTACA", "count")
    Outcome(word='GATTACA', strategy='count', queries=27, bound=234, verified=True)
    >>> play([10, 3, 3], "count-log").word
    (10, 3, 3)

    >>> play("abbab", "count-log", trace=True).trace
    [('letters', 'a', 2), ('letters', 'b', 3), ('blocks', 'baa', 0), ('blocks', 'aab', 1)]

    A strategy of your own is a `Strategy`, or just its function with `model=`. It may ask up to `max_queries`.

    >>> def fill_gaps(ask, alphabet, length):
    ...     word = ""
    ...     for letter in alphabet:
    ...         gap = 0
    ...         while gap <= len(word):
    ...             if ask(word[:gap] + letter + word[gap:]):
    ...                 word = word[:gap] + letter + word[gap:]
    ...             gap += 1
    ...     return word
    >>> play("GATTACA", fill_gaps, model="subword").queries
    23
    """
    letters = letters_of(word)
    check_memory(len(letters), BYTES_PER_LETTER)
    codec = Codec.of_word(word, letters, alphabet)
    if codec.is_wide:
        check_memory(len(letters) + len(codec.letters), 2 * BYTES_PER_LETTER)
    hidden = codec.encode(letters)
    k = len(codec.letters)
    if isinstance(strategy, str):
        known = {info.name: info.model for info in strategies()} if model is not None else {}
        if max_queries is not None or known.get(strategy, model) != model:
            raise UsageError("model= and max_queries= are for a strategy of your own; leave them out")
    elif isinstance(strategy, Strategy) and model not in (None, strategy.model):
        raise refuse("model", model, "that of the strategy; leave it out")
    elif not isinstance(strategy, Strategy) and not callable(strategy):
        raise refuse("strategy", strategy, "a name or a function")
    bare = [Entrant(strategy, model, getattr(strategy, "__name__", "own"), None, codec)] if callable(strategy) else []
    name, rules, _alive = (bare[0].name, bare[0].rules, bare) if bare else _entered(strategy, codec)
    limits = (work_limit(max_work), bool(whole_answers), optional_whole("max_queries", max_queries), _room_for(trace))
    game = _engine.play(rules, hidden, k, *limits, thread_count(threads))
    return _outcome(game, name, codec, hidden, trace)


def solve(
    strategy: str | Strategy,
    oracle: Callable[[str, Any], Any],
    alphabet: Word,
    *,
    length: int | None = None,
    max_queries: int | None = None,
    max_length: int = 10_000_000,
    trace: bool = False,
    threads: int | None = None,
) -> Outcome:
    """Finds a word that only `oracle` knows. `oracle(model, query)` returns an integer, and runs on your thread.

    The factor models need `length`. Answers that imply more than `max_length` letters are an error.

    >>> from wordrec import count
    >>> solve("count-log", lambda model, query: count("GATTACA", query), alphabet="ACGT").word
    'GATTACA'
    """
    if not callable(oracle):
        raise refuse("oracle", oracle, "a function of the model and the query")
    if isinstance(alphabet, str) and alphabet == "auto":
        raise refuse("alphabet", alphabet, "the letters themselves, since the word is hidden")
    codec = Codec(given_alphabet(alphabet), form_of(alphabet), "alphabet")
    length = optional_whole("length", length, 0, LONGEST_WORD)
    check_memory(length or 0, BYTES_PER_LETTER)
    max_length = min(whole("max_length", max_length, 0, LONGEST_WORD), _engine.available_memory() // BYTES_PER_LETTER)

    def on_ranks(model: str, query: bytes) -> int:
        answer = oracle(model, codec.decode(query))
        try:
            # NumPy's truth values are no integers.
            return int(answer) if type(answer).__name__ in ("bool_", "bool") else operator.index(answer)
        except TypeError:
            raise OracleError(f"the oracle answered {answer!r:.60}, expected an integer") from None

    limit = optional_whole("max_queries", max_queries)
    name, rules, _alive = _entered(strategy, codec)
    game, verified = _engine.solve(
        rules, on_ranks, len(codec.letters), length, max_length, limit, _room_for(trace), thread_count(threads)
    )
    return dataclasses.replace(_outcome(game, name, codec, None, trace), verified=verified)


def hunt(
    strategy: str | Strategy,
    alphabet_size: int,
    length: int,
    *,
    steps: int = _engine.default_hunt_steps,
    seed: int = 1,
    max_work: int = _engine.default_max_work,
    threads: int | None = None,
    max_memory: int | str | None = None,
    out_file: FileName | None = None,
    format: str | None = None,
    words_out: FileName | None = None,
    quiet: bool = False,
) -> Outcome:
    """The game on the costliest word that `steps` games can find. A word that the strategy gets wrong comes first.

    `out_file` and `words_out` get what `wordrec hunt` writes.

    >>> worst = hunt("subword", 2, 8)
    >>> worst.queries, worst.exhaustive
    (17, True)
    """
    sizes = whole("alphabet_size", alphabet_size, 1, MOST_LETTERS), whole("length", length, 0, LONGEST_WORD)
    search = (whole("steps", steps, 1, 2**40), whole("seed", seed, 0, 2**64 - 1), work_limit(max_work))
    rows = output_name("out_file", out_file) or os.fsencode(os.devnull)
    table = _engine.table_file(
        rows, table_format(format, rows, quiet), False, None, output_name("words_out", words_out), b"", 0
    )
    name, rules, _alive = _entered(strategy, None)
    game, word, letters, exhaustive = _engine.hunt(
        rules, *sizes, *search, byte_size("max_memory", max_memory), thread_count(threads), table
    )
    outcome = _outcome(game, name, Codec(letters, str), word, False, quiet)
    return dataclasses.replace(outcome, word=outcome.hidden, exhaustive=exhaustive)
