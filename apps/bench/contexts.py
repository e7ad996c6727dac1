"""subword-context: its queries beside those of subword-adaptive, and its time beside xz."""

from collections.abc import Iterator

from few_queries import queries_in
from measure import Bench, Row, observe, output_of, ratio

OURS = ["-s", "subword-context"]
REPETITIVE = ["fibonacci", "thue-morse", "periodic"]


def per_letter(name: str, table: str, target: str) -> Row:
    header, row = (line.split("\t") for line in table.splitlines())
    queries, length = (int(row[header.index(column)]) for column in ("queries", "length"))
    return Row(
        f"`subword-context`, {name}", f"{queries:,} / {length:,}", queries / length, "queries per letter", target
    )


def context_queries(bench: Bench) -> Iterator[Row]:
    corpora = bench.corpora
    bible = ["--input-format", "text", corpora.bible()]
    for name, arguments, target in (
        ("ecoli", [corpora.ecoli()], "≤1.96"),
        ("the bible as characters", bible, "≤1.87"),
        ("the bible as words", [*bible, "--tokens"], "≤8.0"),
    ):
        yield per_letter(name, output_of(bench.run(2, *OURS, *arguments)), target)
    human = observe(bench.run(2, *OURS, corpora.human()))
    yield per_letter("human", human.output, "≤1.70")
    yield Row("its peak memory", f"{human.peak_bytes >> 20:,} MiB", human.peak_bytes / 7e7, "bytes per letter", "≤16")
    for family in REPETITIVE:
        sweep = bench.command("sweep", 2, *OURS, "--family", family, "-k", "2", "-n", "1e6")
        yield per_letter(f"`{family}`, 10^6 letters", output_of(sweep), "≤0.01")

    def share(name: str, command: list[str], is_pooled: bool) -> Row:
        queries = queries_in(output_of([*command, "-s", "subword-context,subword-adaptive"]))
        pairs = [(sum(queries[::2]), sum(queries[1::2]))] if is_pooled else zip(queries[::2], queries[1::2])
        ours, theirs = max(pairs, key=lambda pair: pair[0] / pair[1])
        return Row(f"beside `subword-adaptive`, {name}", f"{ours:,} / {theirs:,} queries", ours / theirs, "×", "≤1.02")

    yield share("10,000 reads", bench.run(2, corpora.first_reads()), True)
    yield share("proteins", bench.run(2, corpora.proteins()), True)
    for family in ("random", "biased"):
        sweep = bench.command("sweep", 2, "--family", family, "-k", "2:8,12,16,20,32,64,128,256", "-n", "2e4,2e5")
        yield share(f"the costliest of 28 `{family}` words, k from 2 to 256", sweep, False)


def context_time(bench: Bench) -> Iterator[Row]:
    corpora = bench.corpora
    for name, flags, path, target in (
        ("ecoli", "", corpora.ecoli(), "≤0.25"),
        ("the bible as characters", "--input-format text", corpora.bible(), "≤0.8"),
        ("the bible as words", "--input-format text --tokens", corpora.bible(), ""),
        ("2^18 tokens by Zipf's law, k = 4,096", "--tokens", corpora.zipf(4096, 1 << 18), ""),
    ):
        ours, xz = bench.race(bench.run(2, *OURS, *flags.split(), path), ["xz", "-9", "-T1", "-c", path], slow=True)
        yield ratio(f"`subword-context` / `xz -9 -T1`, {name}", ours, xz, target)


def context_growth(bench: Bench) -> Iterator[Row]:
    for family in ("random", *REPETITIVE):
        words = bench.corpora.word_and_its_tenth(family, 20_000_000)
        long, short = bench.race(*(bench.run(2, *OURS, word) for word in words), slow=True)
        yield ratio(f"`subword-context`, 2·10^7 letters / their first tenth, `{family}`", long, short, "≤13")
