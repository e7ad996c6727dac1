"""Rows that stream from the engine, and words that stream to it."""

import atexit
import importlib
import itertools
import weakref
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from . import _engine
from ._arguments import refuse
from ._errors import Error, UsageError
from ._letters import Letters, check_memory, letters_of

Row = dict[str, Any]
Block = list[tuple[str, str, Any]]


def check_many(name: str, values: Any) -> Iterable[Any]:
    """One word in place of many would pass for words of one letter."""
    if (
        isinstance(values, (str, bytes, bytearray))
        or not isinstance(values, Iterable)
        or hasattr(values, "seq")
        or hasattr(values, "__bytes__")
    ):
        raise refuse(name, values, "a list or another iterable; put a single one in brackets")
    return values


class WordFeed:
    """Gives the engine its next words. An exception of the iterable waits until the earlier words have their rows."""

    def __init__(self, words: Any, text_of: Callable[[Letters], str]) -> None:
        self.named = (
            iter(words.items())
            if isinstance(words, Mapping)
            else ((getattr(word, "id", ""), word) for word in check_many("words", words))
        )
        self.text_of = text_of
        self.given = 0
        self.error: Exception | None = None

    def __call__(self) -> list[tuple[str, bytes]]:
        words: list[tuple[str, bytes]] = []
        size = 0
        try:
            while self.error is None and size < 1 << 16 and (named := next(self.named, None)) is not None:
                self.given += 1
                words.append((str(named[0]).encode(errors="replace").decode(), self.encoded(named[1])))
                size += 64 + len(words[-1][1])
        except Exception as error:
            self.error = error
        return words

    def encoded(self, word: Any) -> bytes:
        letters = letters_of(word, f"word {self.given}")
        check_memory(len(letters), 6, f"word {self.given}")
        return self.text_of(letters).encode(errors="surrogatepass")


def values_of(kind: str, values: Any) -> list[Any]:
    if kind == "O":
        return list(values)
    numbers: list[Any] = memoryview(values).cast("q" if kind == "n" else kind).tolist()
    return [None if number < 0 else number for number in numbers] if kind == "n" else numbers


_running: "weakref.WeakSet[Rows]" = weakref.WeakSet()


@atexit.register
def _stop_all() -> None:
    for rows in list(_running):
        rows.close()


class Rows(Iterator[Row]):
    """A lazy iterator of rows, each a dict with the columns of the command's table.

    The work starts with the first row that is wanted, and keeps only a little ahead. It stops when the iterator is
    closed or dropped, or when a `with` block around it ends.
    """

    def __init__(
        self, start: Callable[[], _engine.Stream], label: str, feed: WordFeed | None = None, blank: Block | None = None
    ) -> None:
        self._start: Callable[[], _engine.Stream] | None = start
        self._stream: _engine.Stream | None = None
        self._label = label
        self._feed = feed
        self._blank = blank or _engine.blank_run_row(False, False)
        self._block: Block = []
        self._rows: list[Row] = []
        self._taken = 0

    def _next_block(self) -> Block | None:
        try:
            if self._start is not None:
                self._stream, self._start = self._start(), None
                _running.add(self)
            block = None if self._stream is None else self._stream.next()
            if block is None and self._feed is not None and self._feed.error is not None:
                raise self._feed.error
        except BaseException:
            self.close()
            raise
        if block is None:
            self.close()
        return block

    def __next__(self) -> Row:
        if self._taken == len(self._rows):
            block = self._next_block()
            if block is None:
                raise StopIteration
            names = [name for name, _, _ in block]
            self._rows = [dict(zip(names, row)) for row in zip(*(values_of(kind, values) for _, kind, values in block))]
            self._block, self._taken = block, 0
        self._taken += 1
        return self._rows[self._taken - 1]

    def _column(self, wanted: str) -> list[Any]:
        blocks = iter(self._next_block, None)
        return [
            value
            for block in blocks
            for name, kind, values in block
            if name == wanted
            for value in values_of(kind, values)
        ]

    def close(self) -> None:
        """Stops the work. No more rows follow."""
        stream, self._stream, self._start, self._feed = self._stream, None, None, None
        self._block, self._rows, self._taken = [], [], 0
        if stream is not None:
            stream.close()

    def __enter__(self) -> "Rows":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        state = "not started" if self._start else "running" if self._stream else "finished"
        return f"<wordrec.Rows of {self._label}, {state}>"

    def __reduce__(self) -> Any:
        raise UsageError("a stream of rows cannot be pickled; pickle list(rows) or rows.to_pandas()")

    def to_pandas(self) -> Any:
        """The remaining rows as a DataFrame. `bound` is a nullable integer, and counts past 64 bits are objects.

        >>> from wordrec import run
        >>> run(words=["GATTACA"]).to_pandas()["queries"].tolist()
        [27, 19, 24]
        """
        try:
            numpy, pandas = importlib.import_module("numpy"), importlib.import_module("pandas")
        except ImportError as error:
            raise Error(f"to_pandas needs pandas; install it ({error})") from error
        first, skipped = [self._block] * bool(self._block), self._taken
        blocks = [*first, *iter(self._next_block, None)]
        if not blocks:
            blocks, skipped = [self._blank], 1
        shapes = itertools.groupby(blocks, lambda block: [name for name, _, _ in block])
        frames = [
            pandas.DataFrame({parts[0][0]: joined(parts, numpy, pandas) for parts in zip(*alike)}, copy=False)
            for _, alike in shapes
        ]
        frame = frames[0] if len(frames) == 1 else pandas.concat(frames, ignore_index=True)
        return frame.iloc[skipped:].reset_index(drop=True) if skipped else frame


def joined(parts: tuple[tuple[str, str, Any], ...], numpy: Any, pandas: Any) -> Any:
    """One column of many blocks, as an array."""
    kinds = {kind for _, kind, _ in parts}
    if "O" in kinds:
        lists = [values if kind == "O" else values_of(kind, values) for _, kind, values in parts]
        return pandas.Series(
            numpy.fromiter(itertools.chain.from_iterable(lists), object, sum(map(len, lists))), dtype=object, copy=False
        )
    kind = kinds.pop()
    numbers = numpy.concatenate(
        [numpy.frombuffer(values, {"d": "float64", "?": "bool"}.get(kind, "int64")) for _, _, values in parts]
    )
    return pandas.arrays.IntegerArray(numbers, numbers < 0) if kind == "n" else numbers
