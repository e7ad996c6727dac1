"""Strategies of the user's own, and their way to the engine."""

import dataclasses
import functools
import math
import re
from collections.abc import Callable
from typing import Any, Protocol

from . import _engine
from ._arguments import choice, refuse, utf8
from ._errors import UsageError
from ._letters import Codec, Letters, Word, letters_of

MODELS = ("count", "subword", "factor", "factor-count")


class Ask(Protocol):
    def __call__(self, query: Word, phase: str | None = None) -> int:
        """Asks one query, and counts it towards that phase."""


Function = Callable[[Ask, Any, int | None], Word]


def builtin_names() -> list[str]:
    return ["all", *(known[0] for known in _engine.strategies())]


@dataclasses.dataclass(frozen=True)
class Strategy:
    """A strategy of your own, which goes wherever the name of a built-in one does.

    `function(ask, alphabet, length)` returns the word. Each call of `ask` is counted, and `ask(query, phase="merge")`
    counts towards a phase of that name. The length is None, unless the model is one of the two for factors or
    `told_length` is set. `bound(n, k)` is the most queries that you claim.

    >>> from wordrec import sweep
    >>> def grow(ask, alphabet, length):
    ...     word = ""
    ...     while len(word) < length:
    ...         word = next(longer for a in alphabet for longer in (word + a, a + word) if ask(longer))
    ...     return word
    >>> mine = Strategy(grow, model="factor", bound=lambda n, k: 2 * k * n)
    >>> max(row["queries"] for row in sweep("all", 2, 5, strategy=mine))
    17
    """

    function: Function
    _: dataclasses.KW_ONLY
    model: str
    name: str = ""
    bound: Callable[[int, int], Any] | None = None
    told_length: bool = False

    def __post_init__(self) -> None:
        if not callable(self.function):
            raise refuse("function", self.function, "a function of ask, the alphabet and the length")
        if self.bound is not None and not callable(self.bound):
            raise refuse("bound", self.bound, "a function of n and k")
        choice("model", self.model, MODELS)
        name = self.name or getattr(self.function, "__name__", "")
        if isinstance(name, str) and not self.name and name in ("", "<lambda>"):
            raise UsageError(
                "name: this function has no name for the rows, as a lambda or a partial has none; pass name="
            )
        # Other tools would read the rest as a formula, a comment, a number, several names or a missing value.
        if (
            not isinstance(name, str)
            or not re.fullmatch(r"[^\W\d][^,;\"'\\]{0,99}(?<! )", name)
            or not name.isprintable()
        ):
            raise refuse("name", name, "up to 100 characters that start with a letter, without commas or quotes")
        if name in builtin_names() or name.lower() in ("na", "n/a", "nan", "null", "none", "true", "false"):
            raise refuse("name", name, "one that is not taken by a built-in strategy or a value of a table")
        object.__setattr__(self, "name", name)


@functools.lru_cache(maxsize=64)
def _codec_of(names: tuple[bytes, ...]) -> Codec:
    """Words are strings if each letter is one character, and else tuples of strings."""
    letters = [name.decode() for name in names]
    return Codec(letters, str if all(len(letter) == 1 for letter in letters) else tuple, keeps_order=True)


def _codec_of_tokens(names: tuple[bytes, ...], by_name: dict[str, Any]) -> Codec:
    """Words are tuples of the letters that the user gave. A tuple of such letters is a string, as under tokens=."""
    shown = [name.decode() for name in names]
    letters = [by_name.get(name, name) for name in shown]
    # A later word may have given one of these names to another letter.
    return Codec(letters if len(set(letters)) == len(letters) else shown, tuple, keeps_order=True)


def _as_letters(word: Any, name: str = "query") -> Letters:
    letters = letters_of(word, name, warns=False)
    # The engine compares the plain types only.
    return "".join(letters) if isinstance(letters, str) and type(letters) is not str else letters[:]


class Entrant:
    """A strategy for one call. It must outlive that call, since the engine only borrows what it holds."""

    def __init__(
        self,
        function: Function,
        model: Any,
        name: str,
        strategy: Strategy | None,
        codec: Codec | None,
        by_name: dict[str, Any] | None = None,
    ) -> None:
        self.name = name
        self.errors: list[Exception] = []

        def play(game: _engine.OpenGame, names: tuple[bytes, ...], are_given: bool, length: int | None) -> bytes:
            own = codec or (_codec_of_tokens(names, by_name or {}) if are_given else _codec_of(names))
            ask = game.asker(own.ranks, _as_letters, lambda query: own.encode(_as_letters(query), "query"))
            found = function(ask, own.alphabet, length)
            ranks = own.encode(_as_letters(found, "the strategy's word"), "the strategy's word")
            return ranks if own.is_wide else ranks.decode("latin-1").encode("utf-32-le")

        claimed: Any = strategy.bound if strategy else None
        self._play = _catching(play, self.errors)
        self._bound = _catching(lambda n, k: _whole_bound(claimed(n, k)), self.errors) if claimed else None
        told = bool(strategy and strategy.told_length)
        self.rules = _engine.own_rules(
            utf8("name", name), choice("model", model, MODELS), told, self._play, self._bound
        )

    @classmethod
    def of(cls, strategy: Strategy, codec: Codec | None = None, by_name: dict[str, Any] | None = None) -> "Entrant":
        return cls(strategy.function, strategy.model, strategy.name, strategy, codec, by_name)


def _whole_bound(bound: Any) -> int | None:
    try:
        if bound is None or 0 <= bound < 2**48:
            return None if bound is None else int(math.floor(bound))
    except TypeError:
        pass
    raise refuse("bound", bound, "it to give a number from 0 to 2^48, or None")


def _catching(function: Callable[..., Any], errors: list[Exception]) -> Callable[..., Any]:
    """Hands an exception to the engine, which finishes the earlier rows and then raises it. `errors` keeps it alive."""

    def call(*arguments: Any) -> Any:
        try:
            return function(*arguments)
        except Exception as error:
            errors.append(error)
            return error

    return call


def check_not_bare(strategy: object) -> None:
    if callable(strategy):
        raise UsageError(
            "strategy: found a bare function, which has no model; wrap it, as in Strategy(function, model=...)"
        )
