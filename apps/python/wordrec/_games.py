"""Single games."""

import dataclasses
import operator
from collections.abc import Callable
from typing import Any, NamedTuple

from . import _engine
from ._arguments import LONGEST_WORD, choice, optional_whole, refuse, thread_count, utf8, whole, work_limit
from ._errors import OracleError, UsageError
from ._letters import Codec, Word, check_memory, form_of, given_alphabet, letters_of

MODELS = ("count", "subword", "factor", "factor-count")
BYTES_PER_LETTER = 32

Ask = Callable[[Word], int]
OwnStrategy = Callable[[Ask, Any, int | None], Word]


class StrategyInfo(NamedTuple):
    """A built-in strategy. `bound` is a formula in n and k, or None if no worst case is proved."""

    name: str
    model: str
    bound: str | None
    source: str


@dataclasses.dataclass(frozen=True, repr=False)
class Outcome:
    """The word that a strategy returned, and what that cost. The names are those of the columns of `wordrec run`.

    After `solve`, `verified` means that the word gives every answer that the oracle gave.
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

    def __repr__(self) -> str:
        word = repr(self.word) if len(self.word) <= 40 else f"{self.word[:30]!r}... ({len(self.word):,} letters)"
        cost = f"queries={self.queries}, bound={self.bound}"
        return f"Outcome(word={word}, strategy={self.strategy!r}, {cost}, verified={self.verified})"


def strategies() -> list[StrategyInfo]:
    """The built-in strategies, as `wordrec strategies` lists them.

    >>> [strategy.name for strategy in strategies() if strategy.model == "factor"]
    ['factor', 'factor-adaptive', 'factor-skiena', 'factor-iwama']
    """
    return [
        StrategyInfo(name, model, None if bound == "NA" else bound, source)
        for name, model, bound, source in _engine.strategies()
    ]


def _outcome(game: "_engine._Game", name: str, codec: Codec, hidden: bytes | None) -> Outcome:
    word, model, queries, bound, query_letters, longest_query, phases = game
    return Outcome(
        codec.decode(word),
        name,
        model,
        queries,
        bound,
        query_letters,
        longest_query,
        dict(phases),
        hidden in (None, word),
    )


def play(
    word: Word,
    strategy: str | OwnStrategy = "count",
    *,
    alphabet: Word | None = None,
    model: str | None = None,
    max_queries: int | None = None,
    max_work: int = _engine.default_max_work,
    whole_answers: bool = False,
    threads: int | None = None,
) -> Outcome:
    """Plays a strategy against a word, and counts its queries.

    `alphabet` is by default the word's own letters. It may be a name such as "dna", or the letters themselves.

    >>> play("GATTACA", "count")
    Outcome(word='GATTACA', strategy='count', queries=27, bound=234, verified=True)
    >>> play([10, 3, 3], "count-log").word
    (10, 3, 3)

    A strategy of your own is a function of `ask`, the alphabet, and the length. The length is None unless `model` is
    one of the two factor models. Every call of `ask` is counted, up to `max_queries`.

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
        return _outcome(
            _engine.play(
                utf8("strategy", strategy), hidden, k, work_limit(max_work), bool(whole_answers), thread_count(threads)
            ),
            strategy,
            codec,
            hidden,
        )
    if not callable(strategy):
        raise refuse("strategy", strategy, "a name or a function")
    function = strategy

    def on_ranks(ask: Callable[[bytes], int], length: int | None) -> bytes:
        found = function(
            lambda query: ask(codec.encode(letters_of(query, "query", warns=False), "query")),
            codec.decode(codec.pack(range(k))),
            length,
        )
        return codec.encode(letters_of(found, "the strategy's word", warns=False), "the strategy's word")

    limit = optional_whole("max_queries", max_queries)
    game = _engine.play_function(on_ranks, choice("model", model, MODELS), hidden, k, limit, thread_count(threads))
    return _outcome(game, getattr(function, "__name__", "own"), codec, hidden)


def solve(
    strategy: str,
    oracle: Callable[[str, Any], Any],
    alphabet: Word,
    *,
    length: int | None = None,
    max_queries: int | None = None,
    max_length: int = 10_000_000,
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
    game = _engine.solve(
        utf8("strategy", strategy), on_ranks, len(codec.letters), length, max_length, limit, thread_count(threads)
    )
    return _outcome(game, strategy, codec, None)
