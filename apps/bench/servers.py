"""What a large server would show. Where two cores cannot time it, threads and system calls are counted."""

import re
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from measure import FIFTH_RELEASE, MIB, Bench, Row, messages_of, observe, output_of, ratio

PRELUDE = """
import os, random, timeit, wordrec
def dna(length):
    return "".join(random.Random(1).choices("ACGT", k=length))
"""
SHORT_RUN = "list(wordrec.run(words=['ACGT']))"


def in_python(build: Path, program: str, *settings: str) -> list[str]:
    return ["env", f"PYTHONPATH={build / 'python'}", *settings, sys.executable, "-c", PRELUDE + program]


def seconds_per_call(build: Path, call: str, length: int = 0) -> float:
    program = f"word = dna({length})\nprint(min(timeit.repeat(lambda: {call}, number=20, repeat=10)) / 20)"
    return float(output_of(in_python(build, program)))


def system_calls(names: str, command: list[str]) -> str:
    return messages_of(["strace", "-f", "-qq", "--seccomp-bpf", "-e", f"trace={names}", *command])


def python_calls(bench: Bench) -> Iterator[Row]:
    # From 2,000 letters of DNA on, a game gets a thread of its own.
    for length in (500, 2000):
        play = partial(seconds_per_call, bench.build, "wordrec.play(word, 'count')")
        longer, shorter = bench.best(partial(play, length), partial(play, length - 1))
        yield ratio(f"`play` of {length:,} letters / of {length - 1:,}", longer, shorter, "≤5")
    builds = (bench.build, bench.release_with_module(FIFTH_RELEASE))
    now, before = bench.best(*(partial(seconds_per_call, build, SHORT_RUN) for build in builds))
    yield ratio(f"`{SHORT_RUN}` / {FIFTH_RELEASE}", now, before, "≤0.2")
    preload = f"LD_PRELOAD={bench.build / 'apps' / 'libmany_processors.so'}"
    for call in ("wordrec.play(dna(60_000), 'count')", SHORT_RUN):
        # getppid marks the start of each call.
        command = in_python(bench.build, f"for _ in range(6):\n    os.getppid()\n    {call}", preload)
        calls = system_calls("clone,clone3,getppid", command).split("getppid(")[-6:]
        first, *later = (len(re.findall(r"clone3?\(", log)) for log in calls)
        yield Row(f"threads started on 256 processors, `{call}` again", f"{first} at first", max(later), "", "≤2")


def address_limit(bench: Bench) -> Iterator[Row]:
    free = bench.run(2, bench.corpora.long_reads())
    limited = ["prlimit", f"--as={16 << 30}", *free]
    under_limit, without = bench.race(limited, free)
    yield ratio("`run` under `ulimit -v` of 16 GB / without, reads of 10,000 letters", under_limit, without, "≤1.03")
    waits, free_waits = (system_calls("futex", command).count("futex(") for command in (limited, free))
    yield Row("calls of futex under that limit", f"{free_waits} without", waits, "")


def hunts(bench: Bench) -> Iterator[Row]:
    hunt = ["-s", "subword", "-k", "2", "-n", "40", "--steps", "1000000"]
    one, two = (bench.command("hunt", threads, *hunt) for threads in (1, 2))
    alone, both, before = bench.race(one, two, [bench.release(FIFTH_RELEASE), *two[1:]])
    yield ratio("`-j1` / `-j2`, `hunt` for 40 letters", alone, both, "≥1.8")
    yield ratio(f"that hunt / {FIFTH_RELEASE}", both, before, "≤1")


def chromosome(bench: Bench) -> Iterator[Row]:
    run = bench.run(2, bench.corpora.human())
    earlier = [bench.release(FIFTH_RELEASE), *run[1:]]
    now, before, alone = bench.race(run, earlier, bench.run(1, bench.corpora.human()))
    yield ratio(f"`run` / {FIFTH_RELEASE}, human", now, before, "≤0.85")
    yield ratio("`-j1` / `-j2`, `run`, human", alone, now)
    peak, earlier_peak = (max(observe(command).peak_bytes for _ in range(3)) / MIB for command in (run, earlier))
    yield Row("peak memory of the same", f"{peak:.0f} MiB / {earlier_peak:.0f} MiB", peak / earlier_peak, "×", "≤1")
    # A factor strategy is sequential, so no number of threads makes the run quicker than this.
    (factor,) = bench.race(bench.run(1, "-s", "factor", bench.corpora.human()))
    yield ratio("`run -j1` / the same with `-s factor`, human", alone, factor)


def genome(bench: Bench) -> Iterator[Row]:
    """As many letters as a human genome has, in words as long as its largest chromosomes."""
    words = ["--family", "random", "-k", "4", "-n", "231e6", "--words", "13"]
    whole = observe(bench.command("sweep", 2, *words))
    yield Row("`sweep`, 13 random words of 231 million letters", "", whole.seconds, "s")
    yield Row("its peak memory", "", whole.peak_bytes / 1e9, "GB")
