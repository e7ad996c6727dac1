"""Summaries and reports of results."""

import html
import itertools
import json
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from . import _engine
from ._arguments import FileName, is_file_object, libraries_behind, names, output_name, refuse, utf8, whole
from ._corpora import Path
from ._errors import InputError, warn
from ._feeds import FileFeed
from ._rows import USED_UP, Games, Row, Rows, imported

Source = Path | Iterable[Path] | Iterable[Mapping[str, Any]]
WHOLE_COLUMNS = ("alphabet_size", "length", "tuple", "words", "queries_min", "queries_max")
WHOLE_KEYS = ("record", "queries", "bound", "info_bound", "query_letters", "longest_query", "verified", "shuffles")


class Table(list[Row]):
    """A list of rows, each a dict. A notebook shows it as a table."""

    def to_pandas(self) -> Any:
        return imported("pandas").DataFrame(self)

    def _repr_html_(self) -> str:
        def line(tag: str, values: Iterable[Any]) -> str:
            texts = (f"{one:.4g}" if isinstance(one, float) else "NA" if one is None else str(one) for one in values)
            return "<tr>" + "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts) + "</tr>"

        most = 60
        rows = "".join(line("td", row.values()) for row in self[:most])
        more = f"<p>and {len(self) - most:,} more rows</p>" if len(self) > most else ""
        return f"<table>{line('th', self[0] if self else ())}{rows}</table>{more}"


class Page(str):
    """The HTML of a report. A notebook shows it as a page."""

    def _repr_html_(self) -> str:
        # In a frame, since the page's style would otherwise change the whole notebook.
        frame = 'sandbox="allow-downloads" style="width:100%;height:48em;border:0"'
        return f'<iframe {frame} srcdoc="{html.escape(self)}"></iframe>'

    def __repr__(self) -> str:
        return f"<wordrec report of {len(self):,} characters>"


class _RowsAsFile:
    """Rows as JSON Lines, so that they are read and checked by the same code as a stored table."""

    name = "rows"

    def __init__(self, rows: Iterator[Any]) -> None:
        self.rows = rows

    def read(self, size: int) -> bytes:
        return "".join(map(self.line_of, itertools.islice(self.rows, 1 + size // 300))).encode(errors="replace")

    @staticmethod
    def line_of(row: Any) -> str:
        if not isinstance(row, Mapping):
            raise refuse("source", row, "only rows of run, or only the names of tables")
        # pandas has NaN for a missing value, and that alone differs from itself.
        known = {key: None if isinstance(value, float) and value != value else value for key, value in row.items()}
        return json.dumps(known, ensure_ascii=False, default=_plain) + "\n"


def _plain(value: Any) -> Any:
    """A number of NumPy's as one of Python's. All else is missing, as pandas.NA is."""
    return value.item() if hasattr(value, "item") else None


def _tables_of(source: Any) -> list[Any]:
    def is_table(one: Any) -> bool:
        return isinstance(one, (str, bytes, os.PathLike)) or is_file_object(one)

    if "pandas" in libraries_behind(source.__class__) and hasattr(source, "columns"):
        source = source.to_dict("records")
    if is_table(source):
        return [source]
    if isinstance(source, Rows) and source._is_used_up:
        raise InputError(f"source: {USED_UP}")
    if not isinstance(source, Iterable) or isinstance(source, Mapping):
        raise refuse("source", source, "the name of a table, or the rows of run")
    rest = iter(source)
    first = list(itertools.islice(rest, 1))
    return [*first, *rest] if first and is_table(first[0]) else [_RowsAsFile(itertools.chain(first, rest))]


def _text_of(source: Any, start: Callable[[list[tuple[bytes, bytes]]], _engine.Stream]) -> str:
    feed = FileFeed(_tables_of(source))
    ends: list[tuple[bytes, bool]] = []
    keep = Games([], lambda stream: ends.append(stream.text()))
    next(Rows(lambda: start(feed.inputs), feed.label(), feed, games=keep), None)
    text, needs_unit = ends[0]
    if needs_unit:
        warn("a letter here is a whole tuple, so longer tuples look costlier; to compare them, pass per='input-letter'")
    return text.decode()


def _grouping(by: Any, per: Any, samples: Any) -> tuple[list[bytes], bytes, bytes]:
    if per == "":
        raise refuse("per", per, "a unit")
    return (
        [] if by is None else names("by", by),
        b"" if per is None else utf8("per", per),
        output_name("samples", samples),
    )


def summary(
    source: Source,
    by: str | Iterable[str] | None = None,
    bin: int | str | None = None,
    pivot: bool = False,
    *,
    per: str | None = None,
    samples: FileName | None = None,
) -> Table:
    """The rows of `wordrec summary`, for one stored table or several, or for the rows of `run` or `sweep`.

    With `pivot`, there is a row for each alphabet, and each strategy has a column with its queries per letter, or
    `per` "input-letter", "bit", "word" or "shuffled". `by` takes any columns of the rows or of the sheet `samples`.

    >>> from wordrec import run
    >>> summary(run(words=["GATTACA" * 100], map="ry,none", strategy="subword"), pivot=True).to_pandas()
        map  alphabet_size   entropy  words   subword
    0    ry              2  0.985228      1  1.027143
    1  none              4  1.842371      1  2.044286
    """
    grouping = _grouping(by, per, samples)
    width = utf8("bin", bin if isinstance(bin, str) else str(whole("bin", 1 if bin is None else bin, 1)))
    text = _text_of(source, lambda tables: _engine.summary_text(tables, *grouping, width, bool(pivot)))
    # The table writes a figure such as 5.0 without its point.
    exact = {*WHOLE_COLUMNS, *(key for key in WHOLE_KEYS if key.encode() in grouping[0])}
    return Table(
        {key: float(value) if isinstance(value, int) and key not in exact else value for key, value in row}
        for row in (json.loads(line).items() for line in text.split("\n")[:-1])
    )


def report(
    source: Source,
    out_file: FileName | None = None,
    *,
    by: str | Iterable[str] | None = None,
    per: str | None = None,
    samples: FileName | None = None,
    figures: FileName | None = None,
) -> Page:
    """The page of `wordrec report`, for the same sources, groups and units as `summary`.

    With `out_file`, it is also written there. With `figures`, each plot is written into that folder as SVG.

    >>> from wordrec import sweep
    >>> "Which alphabet, and which strategy?" in report(sweep("random", [2, 4], 100))
    True
    """
    options = *_grouping(by, per, samples), output_name("out_file", out_file), output_name("figures", figures)
    return Page(_text_of(source, lambda tables: _engine.report_text(tables, *options)))
