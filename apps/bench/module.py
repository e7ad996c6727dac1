"""The Python module beside the command, and beside Sage."""

import sys
from collections.abc import Iterator
from pathlib import Path

from measure import THIRD_RELEASE, Bench, Row, output_of, ratio, wall_time

TO_PANDAS = """
import sys, timeit, pandas, wordrec
print(timeit.timeit(lambda: wordrec.run(sys.argv[1], threads=2).to_pandas(), number=1))
"""
HARD_WORDS = """
import sys, time, wordrec
start = time.process_time()
list(wordrec.run(sys.argv[1], strategy="count-lean", threads=1))
print(time.process_time() - start)
"""
BESIDE_SAGE = """
import sys, timeit, wordrec
from sage.all import Word
genome = "".join(open(sys.argv[1]).read().split("\\n")[1:])
for text, pattern, calls in ((genome, "GATTACAG", 1), (genome[:20], "GCT", 2000)):
    word, sage_pattern = Word(text), Word(pattern)
    ways = [
        lambda: word.number_of_subword_occurrences(sage_pattern),
        lambda: wordrec.count(text, pattern),
        lambda: wordrec.count(word, sage_pattern),
    ]
    assert len({way() for way in ways}) == 1
    rounds = [[timeit.timeit(way, number=calls) / calls for way in ways] for _ in range(int(sys.argv[2]))]
    print(*map(min, zip(*rounds)))
"""


def python(bench: Bench, program: str, *arguments: str) -> str:
    return output_of(["env", f"PYTHONPATH={bench.build / 'python'}", sys.executable, "-c", program, *arguments])


def pandas(bench: Bench) -> Iterator[Row]:
    reads = bench.corpora.reads()
    ours, command = bench.best(lambda: float(python(bench, TO_PANDAS, reads)), lambda: wall_time(bench.run(2, reads)))
    yield ratio("`wordrec.run(...).to_pandas()` / `run`, reads", ours, command, "≤3")


def allocation(bench: Bench) -> Iterator[Row]:
    path = bench.corpora.skewed(10**4, 20)
    run = bench.run(1, "-s", "count-lean", path)
    ours, command = bench.best(lambda: float(python(bench, HARD_WORDS, path)), lambda: wall_time(run))
    yield ratio("`wordrec.run` / `run`, `count-lean` on skewed stretches of 10^4, one thread", ours, command, "≤1.2")


def own_strategies(bench: Bench) -> Iterator[Row]:
    def seconds(build: Path, *arguments: str) -> list[float]:
        script = str(Path(__file__).with_name("own_strategies.py"))
        return [
            *map(
                float, output_of(["env", f"PYTHONPATH={build / 'python'}", sys.executable, script, *arguments]).split()
            )
        ]

    earlier = bench.release_with_module(THIRD_RELEASE)
    for kind, model in (("insert", "subword"), ("extend", "factor")):
        game, stored = seconds(bench.build, kind, model)
        yield ratio(f"a {model} strategy in Python / the same on stored answers", game, stored, "≤3")
        now, before = (seconds(build, "unrelated", model)[0] for build in (bench.build, earlier))
        yield ratio(f"500 {model} queries that share nothing / {THIRD_RELEASE}", now, before, "≤1")


def sage(bench: Bench) -> Iterator[Row]:
    lines = python(bench, BESIDE_SAGE, bench.corpora.ecoli(), str(bench.runs)).splitlines()
    for line, work, target in zip(lines, ("8 letters in ecoli", "3 letters in 20"), ("≥10", "≥1")):
        peer, on_strings, on_sage_words = map(float, line.split())
        yield ratio(f"Sage / `wordrec.count`, {work}, as strings", peer, on_strings, target)
        yield ratio(f"Sage / `wordrec.count`, {work}, as Sage words", peer, on_sage_words, target)
