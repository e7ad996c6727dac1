"""Rows that stream from the engine."""

import dataclasses
import importlib
import itertools
import math
import os
import threading
from collections import deque
from collections.abc import Callable, Iterator
from typing import Any

from . import _engine
from ._errors import Error, UsageError, keywords_of_call, warn
from ._feeds import Feed
from ._strategy import Entrant

Row = dict[str, Any]
Columns = list[tuple[str, str, Any]]
Block = tuple[Columns, list[tuple[str, bytes]]]
"""The columns of some rows, and for each phase their queries in it."""
USED_UP = "these rows were used up, since each is given only once; keep list(rows), or the frame of rows.to_pandas()"


def imported(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise Error(f"to_pandas needs pandas; install it ({error})") from error


def values_of(kind: str, values: Any) -> list[Any]:
    if kind == "O":
        return list(values)
    code: Any = "q" if kind == "n" else kind
    numbers: list[Any] = memoryview(values).cast(code).tolist()
    if kind == "d":
        return [None if math.isnan(number) else number for number in numbers]
    return [None if number < 0 else number for number in numbers] if kind == "n" else numbers


class GameRow(dict[str, Any]):
    """A row with the queries of each phase, as `.phases` or `["phases"]`.

    They are not among its keys, so that it equals the same row of a stored table.
    """

    phases: dict[str, int]

    def __missing__(self, key: str) -> dict[str, int]:
        if key != "phases":
            raise KeyError(key)
        return self.phases


def rows_of(block: Block, are_games: bool) -> deque[Row]:
    names = [name for name, _, _ in block[0]]
    columns = [values_of(kind, values) for _, kind, values in block[0]]
    if not are_games:
        return deque(dict(zip(names, row)) for row in zip(*columns))
    rows = [GameRow(zip(names, row)) for row in zip(*columns)]
    for row in rows:
        row.phases = {}
    for name, values in block[1]:
        for row, queries in zip(rows, values_of("q", values)):
            if queries:
                row.phases[name] = queries
    return deque(rows)


@dataclasses.dataclass
class Games:
    """What only the rows of games under way have."""

    entrants: list[Entrant]
    on_end: Callable[[_engine.Stream], None] | None


class Rows(Iterator[Row]):
    """A lazy iterator of rows, each a dict with the columns of the command's table.

    The work starts with the first row that is wanted, and keeps only a little ahead. It stops when the iterator is
    closed or dropped, or when a `with` block around it ends. Threads may share it, and each row then goes to one.
    After the last row, `dropped` tells how often each letter outside the alphabet was dropped, the commonest first.
    """

    def __init__(
        self,
        start: Callable[[], _engine.Stream],
        label: str,
        feed: Feed | None = None,
        blank: Columns | None = None,
        games: "Games | None" = None,
    ) -> None:
        self._games = games
        self._keywords = keywords_of_call()
        self._start: Callable[[], _engine.Stream] | None = start
        self._stream: _engine.Stream | None = None
        self._label = label
        self.dropped: dict[str, int] = {}
        self._feed = feed
        self._blank: Block = blank or _engine.blank_run_row(False, False, False, False), []
        self._block: Block = [], []
        self._rows: deque[Row] = deque()  # What is left of that block.
        self._lock = threading.RLock()
        self._is_waiting = self._has_given_rows = self._is_used_up = False
        self._process: int | None = None

    def _turn(self) -> "threading.RLock":
        """The lock for taking blocks. A forked child must not wait for it, since its holder stayed behind."""
        if self._process not in (None, os.getpid()):
            raise UsageError(
                "these rows were started before a fork, and their threads stayed behind; "
                "make them again in this process"
            )
        return self._lock

    def _next_block(self) -> Block | None:
        if self._is_waiting:
            raise UsageError("these rows are waiting for their own input, which asks for a row; break that circle")
        self._is_waiting, feed = True, self._feed
        try:
            if (start := self._start) is not None:
                self._process, self._start = os.getpid(), None
                self._stream = start()
            try:
                block = None if (stream := self._stream) is None else stream.next(feed)
            except StopIteration as error:
                raise RuntimeError("a strategy raised StopIteration, which would end the rows in silence") from error
            except Error:
                if not (feed and feed.has_stopped_the_engine):
                    raise
                block = None
            if block is None and feed is not None and feed.error is not None:
                raise feed.error
        except BaseException:
            self.close()
            raise
        finally:
            self._is_waiting = False
        self._has_given_rows |= block is not None
        if block is None:
            self._is_used_up |= self._has_given_rows and stream is not None
            self.dropped.update(stream.dropped() if stream else ())
            if stream and self._games and self._games.on_end:
                self._games.on_end(stream)
            self.close()
        return block

    def __next__(self) -> Row:
        while True:
            try:
                return self._rows.popleft()
            except IndexError:
                pass
            with self._turn():
                if self._rows:
                    continue
                block = self._next_block()
                if block is None:
                    raise StopIteration
                self._block, self._rows = block, rows_of(block, self._games is not None)

    def _take_all(self) -> tuple[list[Block], int]:
        """The remaining blocks, and how many rows of the first are gone."""
        with self._turn():
            first, left = self._block, 0
            # From the end, since other threads may still be taking rows from the start.
            try:
                while self._rows.pop():
                    left += 1
            except IndexError:
                pass
            later = list(iter(self._next_block, None))
        return ([first, *later], len(values_of(*first[0][0][1:])) - left) if left else (later, 0)

    def _column(self, wanted: str) -> list[Any]:
        columns = (column for block in self._take_all()[0] for column in block[0])
        return [value for name, kind, values in columns if name == wanted for value in values_of(kind, values)]

    def close(self) -> None:
        """Stops the work, and waits until it has ended. No more rows follow."""
        stream, self._stream, self._start, self._feed = self._stream, None, None, None
        self._block, self._rows = ([], []), deque()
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

    def to_pandas(self, phases: bool = False) -> Any:
        """The remaining rows as a DataFrame. `bound` is a nullable integer, and counts past 64 bits are objects.

        With `phases`, there is also a column such as `phase_letters` for each phase that asked any query.

        >>> from wordrec import run
        >>> run(words=["GATTACA"]).to_pandas()["queries"].tolist()
        [27, 19, 24]
        """
        numpy, pandas = imported("numpy"), imported("pandas")
        if self._is_used_up:
            warn(USED_UP)
        blocks, skipped = self._take_all()
        if not blocks:
            blocks, skipped = [self._blank], 1
        shapes = itertools.groupby(blocks, lambda block: [name for name, _, _ in block[0]])
        frames = [
            pandas.DataFrame(
                {parts[0][0]: joined(parts, numpy, pandas) for parts in zip(*(block[0] for block in alike))}, copy=False
            )
            for _, alike in shapes
        ]
        frame = frames[0] if len(frames) == 1 else pandas.concat(frames, ignore_index=True)
        for name in dict.fromkeys(name for block in blocks for name, _ in block[1]) if phases else ():
            parts = (dict(block[1]).get(name) or bytes(8 * len(values_of(*block[0][0][1:]))) for block in blocks)
            frame[f"phase_{name}"] = numpy.frombuffer(b"".join(parts), "int64")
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
