"""What `run` and `sweep` share: the strategies, and where the rows go."""

import os
import sys
import tempfile
import types
from typing import Any

from . import _engine
from ._arguments import (
    LONGEST_WORD,
    byte_size,
    choice,
    names,
    optional_whole,
    output_name,
    refuse,
    several,
    table_format,
    thread_count,
    utf8,
    whole,
    work_limit,
)
from ._errors import UsageError, keywords_of_call, warn
from ._feeds import Feed, TableFeed
from ._rows import Games, Rows
from ._strategy import Entrant, Strategy, builtin_names, check_not_bare


def stored_rows(path: Any) -> Rows:
    feed = TableFeed(path)
    return Rows(lambda: _engine.stored_rows(*feed.unchanged_input()), feed.label(), feed)


def _chosen(
    strategies: list[Any], by_name: dict[str, Any] | None
) -> tuple[list[bytes | _engine.OwnRules], list[Entrant]]:
    chosen: dict[str, bytes | _engine.OwnRules] = {}
    own: dict[str, Strategy] = {}
    entrants = []
    for strategy in strategies:
        check_not_bare(strategy)
        if not isinstance(strategy, Strategy):
            for name in names("strategy", strategy):
                choice("strategy", name.decode(errors="replace"), builtin_names())
                chosen[name.decode()] = name
        elif own.setdefault(strategy.name, strategy) != strategy:
            raise UsageError(f"strategy: two have the name {strategy.name!r}; give each a name of its own")
        else:
            entrants.append(Entrant.of(strategy, by_name=by_name))
            chosen[strategy.name] = entrants[-1].rules
    return list(chosen.values()), entrants


def _shard(shard: Any) -> tuple[int, int] | None:
    if shard is None:
        return None
    if isinstance(shard, str):
        return _engine.parse_shard("shard", utf8("shard", shard))
    parts = several("shard", shard)
    if len(parts) != 2:
        raise refuse("shard", shard, 'the part and the number of parts, as in "3/8" or (3, 8)')
    return whole("shard", parts[0], 1), whole("shard", parts[1], 1)


def _tell_totals(stream: _engine.Stream) -> None:
    words, letters, queries, reading, writing = stream.totals()
    totals = f"{words:,} words, {letters:,} letters, {queries:,} queries"
    print(f"wordrec {_engine.version}: {totals}; reading {reading:.3f} s, writing {writing:.3f} s", file=sys.stderr)


class Plays(types.SimpleNamespace):
    """The keyword arguments of `run` or `sweep`, as yet unchecked."""

    strategy: Any

    def has_own_strategy(self) -> bool:
        self.strategy = several("strategy", self.strategy)
        return any(isinstance(strategy, Strategy) for strategy in self.strategy)

    def rows(
        self,
        source: _engine.Source,
        feed: Feed | None,
        label: str,
        has_maps: bool,
        has_tuples: bool,
        by_name: dict[str, Any] | None = None,
    ) -> Rows:
        source.threads = thread_count(self.threads)
        source.max_memory = byte_size("max_memory", self.max_memory)
        source.quiet = bool(self.quiet)
        source.keywords = keywords_of_call()
        strategies, entrants = _chosen(several("strategy", self.strategy), by_name)
        shuffles = optional_whole("shuffles", self.shuffles, 0, _engine.most_shuffles) or 0
        keeps, seed = whole("shuffle_keeps", self.shuffle_keeps, 1, LONGEST_WORD), whole(
            "seed", self.seed, 0, 2**64 - 1
        )
        if keeps != 1 and self.shuffles is None and not self.quiet:
            warn("shuffle_keeps= is ignored without shuffles=")
        options = bool(self.timing), work_limit(self.max_work), bool(self.whole_answers), shuffles, keeps, seed
        blank = _engine.blank_run_row(bool(self.timing), has_maps, has_tuples, shuffles > 0)
        games = Games(entrants, _tell_totals if self.verbose else None)
        out_file, shard = output_name("out_file", self.out_file), _shard(self.shard)
        form = table_format(self.format, out_file, self.quiet)
        words_out, trace = output_name("words_out", self.words_out), output_name("trace", self.trace)
        max_trace = byte_size("max_trace", self.max_trace)

        def start(path: bytes) -> Rows:
            table = (
                _engine.table_file(path, form, bool(self.resume), shard, words_out, trace, max_trace) if path else None
            )
            return Rows(lambda: _engine.run_rows(source, strategies, *options, table), label, feed, blank, games)

        if self.resume and not out_file:
            raise UsageError("resume= goes on with an unfinished file; name it with out_file=")
        if not (out_file or words_out or trace or shard):
            return start(b"")
        with tempfile.TemporaryDirectory() as folder:
            path = out_file or os.path.join(os.fsencode(folder), b"rows")
            written = start(path)
            next(written, None)
            rows = stored_rows(path) if out_file else stored_rows(_Unlinked(path))
        rows.dropped = written.dropped
        return rows


class _Unlinked:
    """A file that stays readable after its folder is gone, and closes when its rows are dropped."""

    def __init__(self, path: bytes) -> None:
        self.descriptor = os.open(path, os.O_RDONLY)

    def read(self, size: int) -> bytes:
        return os.read(self.descriptor, size)

    def __del__(self) -> None:
        os.close(self.descriptor)
