"""Whole corpora, sweeps and stored tables."""

import codecs
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import IO, Any

from . import _engine
from ._arguments import (
    LONGEST_WORD,
    FileName,
    choice,
    names,
    optional_whole,
    path_bytes,
    refuse,
    several,
    utf8,
    whole,
    whole_list,
)
from ._errors import InputError, UsageError, warn
from ._feeds import FileFeed, WordFeed
from ._letters import MOST_LETTERS, Word
from ._plays import Plays, stored_rows
from ._rows import Rows
from ._strategy import Strategy
from ._tokens import Transcriber, alphabet_of_tokens, text_with_tokens

Path = FileName | IO[str] | IO[bytes]
DEFAULT_STRATEGIES = ("count", "subword", "factor")


def _listed_inputs(lists: Any) -> list[bytes]:
    inputs: list[bytes] = []
    for path in map(path_bytes, several("infile_list", lists)):
        try:
            with open(path, "rb") as file:
                inputs += filter(bytes.strip, file.read().removeprefix(codecs.BOM_UTF8).splitlines())
        except OSError as error:
            raise InputError(f"infile_list: {os.fsdecode(path)}: {error.strerror}; check its name") from None
    return inputs


def run(
    path: Path | Iterable[Path] | None = None,
    *,
    words: Iterable[Word] | Mapping[Any, Word] | None = None,
    strategy: str | Strategy | Iterable[str | Strategy] = DEFAULT_STRATEGIES,
    alphabet: Word | None = None,
    input_alphabet: Word | None = None,
    foreign: str = "error",
    map: str | Iterable[str] = (),
    window: int | None = None,
    tuple: int | Iterable[int] | None = None,
    tokens: bool = False,
    input_format: str = "auto",
    keep_case: bool = False,
    infile_list: FileName | Iterable[FileName] = (),
    timing: bool = False,
    max_work: int = _engine.default_max_work,
    whole_answers: bool = False,
    shuffles: int | None = None,
    shuffle_keeps: int = 1,
    seed: int = 1,
    threads: int | None = None,
    max_memory: int | str | None = None,
    out_file: FileName | None = None,
    format: str | None = None,
    words_out: FileName | None = None,
    trace: FileName | None = None,
    max_trace: int | str = "1G",
    resume: bool = False,
    shard: str | Sequence[int] | None = None,
    quiet: bool = False,
    verbose: bool = False,
) -> Rows:
    """Plays each strategy against each word of one file or several, or of `words`, as `wordrec run` does.

    A file is a path or an open file object, text or binary. The keyword arguments are the long flags. Words in memory
    keep their case. Their ids are those of Biopython records, the keys of a dict, or else their numbers from 1.
    With `out_file`, `words_out`, `trace` or `shard`, the call does the work at once, and gives the stored rows.

    >>> [(row["id"], row["queries"]) for row in run(words={"a": "GATTACA", "b": "abbab"}, strategy="count-log")]
    [('a', 11), ('b', 4)]
    """
    plays = Plays(**locals())
    listed = _listed_inputs(infile_list)
    if (path is None and not listed) == (words is None):
        raise UsageError("run needs either a path or words=; give one of the two")
    if alphabet is not None and input_alphabet is not None:
        raise UsageError("alphabet= names the letters after the map, and input_alphabet= those before it; give one")
    if seed != 1 and shuffles is None and not quiet:
        warn("seed= is ignored without shuffles=")
    given = alphabet if input_alphabet is None else input_alphabet
    maps = [] if map is None else [utf8("map", spec) for spec in several("map", map)]
    coder = Transcriber(alphabet_of_tokens(given) if tokens else given, maps, plays.has_own_strategy())
    window = optional_whole("window", window, 1, LONGEST_WORD)
    tuples = [] if tuple is None else whole_list("tuple", tuple, 1, _engine.longest_tuple)
    treatment = choice("foreign", foreign, ("error", "drop", "skip", "drop-tuple"))
    letters = _engine.letter_options(
        coder.alphabet, treatment, maps, window, tuples, input_alphabet is not None, bool(tokens)
    )
    form = choice("input_format", input_format, ("auto", "fasta", "fastq", "lines", "text", "bytes"))
    options = bool(maps), bool(tuples)
    if words is not None:
        if input_format != "auto" and not quiet:
            warn("input_format= is ignored, since the words are in memory; give a file object to have it parsed")
        named = WordFeed(words, text_with_tokens if tokens else coder.transcribe)
        return plays.rows(_engine.words(letters, coder.names), named, "words", *options, coder.by_name)
    if coder.names:
        raise refuse("alphabet", alphabet, "characters, since the words come from files")
    feed = FileFeed(([] if path is None else several("path", path)) + listed)
    if not feed.inputs:
        raise refuse("path", path, "at least one file")
    return plays.rows(_engine.files(feed.inputs, letters, form, bool(keep_case)), feed, feed.label(), *options)


def sweep(
    family: str | Iterable[str],
    alphabet_size: int | Iterable[int],
    length: int | Iterable[int],
    *,
    words: int = 1,
    seed: int = 1,
    bias: float = 0.9,
    period: int = 7,
    strategy: str | Strategy | Iterable[str | Strategy] = DEFAULT_STRATEGIES,
    timing: bool = False,
    max_work: int = _engine.default_max_work,
    whole_answers: bool = False,
    shuffles: int | None = None,
    shuffle_keeps: int = 1,
    threads: int | None = None,
    max_memory: int | str | None = None,
    out_file: FileName | None = None,
    format: str | None = None,
    words_out: FileName | None = None,
    trace: FileName | None = None,
    max_trace: int | str = "1G",
    resume: bool = False,
    shard: str | Sequence[int] | None = None,
    quiet: bool = False,
    verbose: bool = False,
) -> Rows:
    """Plays a grid of generated words, as `wordrec sweep` does.

    >>> [row["queries"] for row in sweep("fibonacci", 2, [100, 10_000], strategy="count-log")]
    [16, 30]
    """
    plays = Plays(**locals())
    sizes = whole_list("alphabet_size", alphabet_size, 1, MOST_LETTERS)
    lengths = whole_list("length", length, 0, LONGEST_WORD)
    try:
        chance = float(bias)
    except (TypeError, ValueError, OverflowError):
        raise refuse("bias", bias, "a number from 0 to 1") from None
    numbers = (
        whole("words", words),
        whole("seed", seed, 0, 2**64 - 1),
        chance,
        whole("period", period, 1, LONGEST_WORD),
    )
    return plays.rows(_engine.sweep(names("family", family), sizes, lengths, *numbers), None, "a sweep", False, False)


def read_results(path: Path) -> Rows:
    """The rows of any table that `wordrec run`, `sweep` or `count` wrote, in any format, compressed or not.

    >>> import tempfile
    >>> with tempfile.NamedTemporaryFile("w") as table:
    ...     print("file,record,id,pattern,count", "a.fa,1,NA,01,4", sep="\\n", file=table, flush=True)
    ...     list(read_results(table.name))
    [{'file': 'a.fa', 'record': 1, 'id': 'NA', 'pattern': '01', 'count': 4}]
    """
    return stored_rows(path)
