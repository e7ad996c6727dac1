"""The best possible strategies for small words."""

import dataclasses
import functools
import json
from typing import Any

from . import _engine
from ._arguments import LONGEST_WORD, byte_size, choice, thread_count, whole
from ._strategy import MODELS


@dataclasses.dataclass(frozen=True)
class Optimum:
    """Proved bounds on the worst case of the best strategy. They are equal unless the search ran out of steps."""

    model: str
    alphabet_size: int
    length: int
    at_least: int
    at_most: int
    _json: str = dataclasses.field(repr=False)

    @functools.cached_property
    def tree(self) -> dict[str, Any]:
        """A strategy of `at_most` queries. A node has a "query" and its "answers", or else the "word"."""
        tree: dict[str, Any] = json.loads(self._json, object_pairs_hook=_with_numbers)
        return tree


def _with_numbers(pairs: list[tuple[str, Any]]) -> dict[str | int, Any]:
    return {int(key) if key.isdigit() else key: value for key, value in pairs}


def optimum(
    model: str,
    alphabet_size: int,
    length: int,
    *,
    max_steps: int = _engine.default_optimum_steps,
    max_memory: int | str | None = None,
    threads: int | None = None,
) -> Optimum:
    """How few queries the best strategy needs in the worst case, when it is told the alphabet size and the length.

    A size that cannot be held raises LimitError at once.

    >>> optimum("count", 2, 10)
    Optimum(model='count', alphabet_size=2, length=10, at_least=3, at_most=3)
    >>> optimum("subword", 2, 1).tree
    {'query': '0', 'answers': {0: {'word': '1'}, 1: {'word': '0'}}}
    """
    index = choice("model", model, MODELS)
    k, n = whole("alphabet_size", alphabet_size, 1, 256), whole("length", length, 0, LONGEST_WORD)
    limits = whole("max_steps", max_steps, 1, 2**64 - 1), byte_size("max_memory", max_memory)
    return Optimum(model, k, n, *_engine.optimum(index, k, n, *limits, thread_count(threads)))
