"""count-merge beside count-lean over many letters: its queries, on kind words and on hard ones, and its time."""

import csv
from collections.abc import Iterator
from operator import attrgetter

from few_queries import FAMILIES, queries_in
from measure import FOURTH_RELEASE, Bench, Row, observe, output_of, ratio


def share(name: str, merge: int, lean: int, target: str) -> Row:
    return Row(f"`count-merge` / `count-lean`, {name}", f"{merge:,} / {lean:,} queries", merge / lean, "×", target)


def merged_queries(bench: Bench) -> Iterator[Row]:
    corpora = bench.corpora
    text = ["run", "--input-format", "text"]
    games = [
        ("the bible as characters", [*text, corpora.bible()], "≤1.1"),
        ("its first 100,000 words", [*text, "--tokens", corpora.bible(100_000)], "≤1.1"),
        ("dipeptides of 2,000 joined proteins", ["run", "--tuple", "2", corpora.joined_proteins(2000)], "≤1.1"),
    ]
    for k, length in ((64, 1 << 16), (256, 1 << 16), (4096, 1 << 18)):
        games += [(f"Zipf's law, k = {k:,}, n = {length:,}", ["run", "--tokens", corpora.zipf(k, length)], "≤1.1")]
    games += [(f"`{name}`", ["sweep", "--family", name, "-k", "256", "-n", "65536"], "≤2") for name in FAMILIES]
    games += [(name, ["run", "--tokens", path], "≤2") for name, path in corpora.unmixed(256, 65536).items()]
    for name, (command, *arguments), target in games:
        merge, lean = queries_in(output_of(bench.command(command, 2, "-s", "count-merge,count-lean", *arguments)))
        yield share(name, merge, lean, target)


def merged_tuples(bench: Bench) -> Iterator[Row]:
    for width, target in ((4, "≤0.4"), (5, "≤0.12"), (6, "≤0.14")):
        tuples = ["--tuple", str(width), bench.corpora.ecoli()]
        commands = [bench.run(2, "-s", "count-merge", *tuples), bench.run(2, "-s", "count-lean", *tuples)]
        commands[1][0] = bench.release(FOURTH_RELEASE)
        turns = [[observe(command) for command in commands] for _ in range(min(bench.runs, 2))]
        merge, lean = (min((turn[side] for turn in turns), key=attrgetter("seconds")) for side in (0, 1))
        yield share(f"ecoli, {width}-mers", queries_in(merge.output)[0], queries_in(lean.output)[0], target)
        yield ratio(f"the same in time, beside {FOURTH_RELEASE}", merge.seconds, lean.seconds, "≤0.5")


def merged_growth(bench: Bench) -> Iterator[Row]:
    for k in (256, 4096):
        sweep = bench.command("sweep", 2, "-s", "count-merge", "--family", "random", "-k", str(k), "-n")
        (short,) = bench.race([*sweep, "200000"], slow=True)
        long = observe([*sweep, "2000000"])
        yield ratio(f"`count-merge`, 2,000,000 / 200,000 random letters, k = {k:,}", long.seconds, short, "≤15")
        (row,) = csv.DictReader(long.output.splitlines(), delimiter="\t")
        each = long.peak_bytes / (int(row["length"]) + k)
        yield Row("peak memory of the longer", f"{long.peak_bytes >> 20:,} MiB", each, "bytes for each of n + k", "≤72")
