from collections.abc import Callable
from typing import Any

_Game = tuple[bytes, str, int, int | None, int, int, list[tuple[str, int]], list[tuple[str, bytes, int]]]
_Block = list[tuple[str, str, Any]]
_Feed = Callable[[int], list[tuple[str, bytes, dict[int, str]]] | bytes | None]

version: str
default_optimum_steps: int
default_max_work: int
longest_tuple: int
most_shuffles: int
default_hunt_steps: int
default_max_steps: int
default_max_words: int

class _Bound(type): ...
class LetterOptions(metaclass=_Bound): ...
class OwnRules(metaclass=_Bound): ...
class TableFile(metaclass=_Bound): ...

class OpenGame(metaclass=_Bound):
    def asker(
        self, ranks: dict[Any, int], as_letters: Callable[[Any], Any], refuse: Callable[[Any], Any], /
    ) -> Callable[..., int]: ...

class Source(metaclass=_Bound):
    threads: int
    max_memory: int
    quiet: bool
    keywords: list[str]

class Stream(metaclass=_Bound):
    def next(self, feed: _Feed | None, /) -> tuple[_Block, list[tuple[str, bytes]]] | None: ...
    def totals(self) -> tuple[int, int, int, float, float]: ...
    def text(self) -> tuple[bytes, bool]: ...
    def close(self) -> None: ...
    def dropped(self) -> list[tuple[str, int]]: ...

def is_main_interpreter() -> bool: ...
def available_memory() -> int: ...
def count(word: bytes, pattern: bytes, threads: int, /) -> int: ...
def deck(word: bytes, k: int, length: int, threads: int, /) -> list[int]: ...
def recover(deck: list[tuple[bytes, int]], max_steps: int, max_words: int, threads: int, /) -> list[str]: ...
def optimum(model: int, k: int, n: int, max_steps: int, max_memory: int, threads: int, /) -> tuple[int, int, str]: ...
def own_rules(
    name: bytes, model: int, told_length: bool, play: Callable[..., Any], bound: Callable[..., Any] | None, /
) -> OwnRules: ...
def play(
    strategy: bytes | OwnRules,
    word: bytes,
    k: int,
    max_work: int,
    whole_answers: bool,
    max_queries: int | None,
    trace_bytes: int,
    threads: int,
    /,
) -> _Game: ...
def solve(
    strategy: bytes | OwnRules,
    oracle: Callable[[str, bytes], int],
    k: int,
    length: int | None,
    max_length: int,
    max_queries: int | None,
    trace_bytes: int,
    threads: int,
    /,
) -> tuple[_Game, bool]: ...
def hunt(
    strategy: bytes | OwnRules,
    k: int,
    n: int,
    steps: int,
    seed: int,
    max_work: int,
    max_memory: int,
    threads: int,
    table: TableFile,
    /,
) -> tuple[_Game, bytes, str, bool]: ...
def transcript(trace: list[tuple[str, list[int], int]], letters: list[bytes], are_tokens: bool, /) -> str: ...
def first_difference(hidden: bytes, returned: bytes, letters: list[bytes], are_tokens: bool, /) -> str: ...
def strategies() -> list[tuple[str, str, str, str]]: ...
def named_alphabet(name: bytes, /) -> str: ...
def doubt_about_alphabet(name: bytes, /) -> str | None: ...
def letter_options(
    alphabet: bytes,
    foreign: int,
    maps: list[bytes],
    window: int | None,
    tuples: list[int],
    judges_inputs: bool,
    tokens: bool,
    /,
) -> LetterOptions: ...
def files(
    inputs: list[tuple[bytes, bytes]], letters: LetterOptions, input_format: int, keep_case: bool, /
) -> Source: ...
def words(letters: LetterOptions, names: dict[int, str], /) -> Source: ...
def parse_whole(option: str, text: bytes, least: int, most: int, /) -> int: ...
def parse_bytes(option: str, text: bytes, /) -> int: ...
def parse_list(option: str, text: bytes, least: int, most: int, /) -> list[int]: ...
def parse_shard(option: str, text: bytes, /) -> tuple[int, int]: ...
def doubt_about_table_name(name: bytes, /) -> str | None: ...
def sweep(
    families: list[bytes], sizes: list[int], lengths: list[int], words: int, seed: int, bias: float, period: int, /
) -> Source: ...
def table_file(
    out_file: bytes,
    format: int,
    resume: bool,
    shard: tuple[int, int] | None,
    words_out: bytes,
    trace: bytes,
    max_trace: int,
    /,
) -> TableFile: ...
def run_rows(
    source: Source,
    strategies: list[bytes | OwnRules],
    timing: bool,
    max_work: int,
    whole_answers: bool,
    shuffles: int,
    shuffle_keeps: int,
    seed: int,
    table: TableFile | None,
    /,
) -> Stream: ...
def count_rows(source: Source, patterns: list[bytes], /) -> Stream: ...
def stored_rows(name: bytes, path: bytes, /) -> Stream: ...
def summary_text(
    tables: list[tuple[bytes, bytes]], by: list[bytes], per: bytes, samples: bytes, bin: bytes, pivot: bool, /
) -> Stream: ...
def report_text(
    tables: list[tuple[bytes, bytes]], by: list[bytes], per: bytes, samples: bytes, out_file: bytes, figures: bytes, /
) -> Stream: ...
def blank_run_row(timing: bool, has_maps: bool, has_tuples: bool, has_shuffles: bool, /) -> _Block: ...
