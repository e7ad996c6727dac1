"""The count strategies that save queries: how many they take, and how long."""

import csv
from collections.abc import Iterator
from operator import attrgetter
from statistics import mean

from measure import FOURTH_RELEASE, MIB, ROOT, THIRD_RELEASE, Bench, Row, observe, output_of, ratio, wall_time

LOGARITHMIC = ("count-log", "count-lean")
FAMILIES = ("random", "biased", "markov", "periodic", "long-blocks", "fibonacci", "thue-morse", "de-bruijn")


def queries_in(results: str) -> list[int]:
    return [int(row["queries"]) for row in csv.DictReader(results.splitlines(), delimiter="\t")]


def queries(bench: Bench) -> Iterator[Row]:
    def swept(family: str, length: int, words: int) -> list[str]:
        return ["sweep", "--family", family, "-k", "2", "-n", str(length), "--words", str(words)]

    games = [(f"random binary, 10^{power}", swept("random", 10**power, 20), "≤9.5") for power in range(3, 7)]
    games += [
        ("`long-blocks`, k = 2, 10^6", swept("long-blocks", 10**6, 1), "≤50"),
        ("lambda", ["run", str(ROOT / "data" / "lambda.fa.gz")], "≤48"),
        ("ecoli", ["run", bench.corpora.ecoli()], "≤56"),
        ("reads", ["run", bench.corpora.reads()], "≤32"),
        ("proteins", ["run", bench.corpora.proteins()], "≤500"),
    ]
    for name, (command, *arguments), target in games:
        counts = queries_in(output_of(bench.command(command, 2, "-s", "count-lean", *arguments)))
        yield Row(
            f"`count-lean`, {name}", f"mean of {len(counts):,}" * (len(counts) > 1), mean(counts), "queries", target
        )


def best_strategies(bench: Bench) -> Iterator[Row]:
    """The strategies that we recommend, on the words where people compare alphabets."""
    corpora = bench.corpora
    ecoli, words = corpora.ecoli(), ["--tokens", "--input-format", "text", corpora.bible()]
    games = [
        ("count-lean", "proteins", ["run", corpora.proteins()], "≤0.55"),
        ("count-lean", "reads", ["run", corpora.reads()], "≤0.65"),
        ("count-lean", "human", ["run", corpora.human()], "≤0.7"),
        ("count-lean", "ecoli as 4-mers", ["run", "--tuple", "4", ecoli], "≤0.35"),
        ("count-lean", "ecoli as 6-mers", ["run", "--tuple", "6", ecoli], "≤0.25"),
        ("count-lean", "the words of the bible", ["run", *words], "≤0.2"),
        ("factor-adaptive", "ecoli as 5-mers", ["run", "--tuple", "5", ecoli], "≤0.15"),
        ("factor-adaptive", "the words of the bible", ["run", *words], "≤0.02"),
        ("count", "human", ["run", corpora.human()], "≤0.6"),
        ("count", "random, k = 256, n = 5 million", ["sweep", "--family", "random", "-k", "256", "-n", "5e6"], "≤0.4"),
    ]
    for strategy, name, (command, *arguments), target in games:
        line = bench.command(command, 2, "-s", strategy, *arguments)
        turns = [
            (observe(line), observe([bench.release(FOURTH_RELEASE), *line[1:]])) for _ in range(min(bench.runs, 2))
        ]
        ours, earlier = (min(side, key=attrgetter("seconds")) for side in zip(*turns))
        if ours.output != earlier.output:
            raise RuntimeError(f"{strategy} on {name} gives other rows than {FOURTH_RELEASE}")
        yield ratio(f"`{strategy}`, {name} / {FOURTH_RELEASE}", ours.seconds, earlier.seconds, target)
        peaks = f"{ours.peak_bytes / MIB:,.0f} MiB / {earlier.peak_bytes / MIB:,.0f} MiB"
        yield Row("its peak memory", peaks, ours.peak_bytes / earlier.peak_bytes, "×", "≤1")


def strategies(bench: Bench) -> Iterator[Row]:
    ecoli, reads = bench.corpora.ecoli(), bench.corpora.first_reads(100_000)
    targets = {"count-average": "≤1", "count-adaptive": "≤10", "count-log": "≤3", "count-lean": "≤3"}
    commands = [bench.run(2, "-s", strategy, ecoli) for strategy in targets]
    xz, *times = bench.race(["xz", "-6", "-T1", "-c", ecoli], *commands, slow=True)
    for (strategy, target), ours in zip(targets.items(), times):
        yield ratio(f"`{strategy}` / `xz -6 -T1`, ecoli", ours, xz, target)
    commands = [bench.run(2, "-s", strategy, reads) for strategy in ("count-adaptive", *LOGARITHMIC)]
    adaptive, *times = bench.race(*commands, slow=True)
    for strategy, ours in zip(LOGARITHMIC, times):
        yield ratio(f"`{strategy}` / `count-adaptive`, 100,000 reads", ours, adaptive, "≤2")
    for strategy in LOGARITHMIC:
        sweep = bench.command("sweep", 2, "-s", strategy, "-k", "4", "-n", "1e6", "--family")
        by_family = {family: wall_time([*sweep, family]) for family in FAMILIES}
        ordinary = by_family.pop("random")
        slowest = max(by_family, key=by_family.__getitem__)
        work = f"`{strategy}`, slowest other family (`{slowest}`) / `random`, k = 4, 10^6"
        yield ratio(work, by_family[slowest], ordinary, "≤10")
        skewed = wall_time(bench.run(2, "-s", strategy, bench.corpora.skewed(10**6)))
        yield ratio(f"`{strategy}`, skewed stretches / `random`, k = 4, 10^6", skewed, ordinary)
    short = ["-s", "count-adaptive"]
    skewed, ordinary = bench.race(
        bench.run(2, *short, bench.corpora.skewed(10**4, 20)),
        bench.command("sweep", 2, *short, "--family", "random", "-k", "4", "-n", "1e4", "--words", "20"),
        slow=True,
    )
    yield ratio("`count-adaptive`, skewed stretches / `random`, k = 4, 10^4", skewed, ordinary)


def frames(bench: Bench) -> Iterator[Row]:
    """Beside whole answers, and beside the release that had no frames."""
    earlier = bench.release(THIRD_RELEASE)
    for strategy in ("count", "count-average", "count-adaptive", *LOGARITHMIC):
        run = bench.run(2, "-s", strategy, bench.corpora.ecoli())
        framed, whole, before = bench.race(run, [*run, "--whole-answers"], [earlier, *run[1:]], slow=True)
        yield ratio(f"`{strategy}` / with `--whole-answers`, ecoli", framed, whole)
        yield ratio(f"`{strategy}` / {THIRD_RELEASE}, ecoli", framed, before, "≤0.33" * (strategy in LOGARITHMIC))
        yield ratio(f"`{strategy} --whole-answers` / {THIRD_RELEASE}, ecoli", whole, before, "≤1.05")
    for name, path in (("skewed stretches", bench.corpora.skewed(10**6)), ("hard words", bench.corpora.hard_words())):
        for strategy in ("count-adaptive", *LOGARITHMIC):
            times = bench.beside_release(THIRD_RELEASE, bench.run(2, "-s", strategy, path), slow=True)
            yield ratio(f"`{strategy}` / {THIRD_RELEASE}, {name}", *times, "≤1")
    run = bench.run(2, bench.corpora.human())
    framed, whole, before = bench.race(run, [*run, "--whole-answers"], [earlier, *run[1:]], slow=True)
    yield ratio("`run` / with `--whole-answers`, human", framed, whole)
    yield ratio(f"`run` / {THIRD_RELEASE}, human", framed, before, "≤0.6")


def chromosomes(bench: Bench) -> Iterator[Row]:
    malaria = queries_in(output_of(bench.run(2, "-s", "count-lean", bench.corpora.malaria())))
    yield Row("`count-lean`, malaria", f"sum of {len(malaria)}", sum(malaria), "queries", "≤1700")
    human = bench.corpora.human()
    xz = wall_time(["xz", "-6", "-T1", "-c", human])
    yield ratio("`-s all` / `xz -6 -T1`, human", wall_time(bench.run(2, "-s", "all", human)), xz, "≤1.25")
    for strategy, target in (("count-lean", "≤250"), ("count-log", "")):
        run = bench.run(2, "-s", strategy, human)
        game = observe(run)
        (row,) = csv.DictReader(game.output.splitlines(), delimiter="\t")
        yield Row(f"`{strategy}`, human", "", int(row["queries"]), "queries", target)
        work = f"peak memory, `{strategy}`, human"
        yield Row(
            work, f"{game.peak_bytes >> 20:,} MiB", game.peak_bytes / int(row["length"]), "bytes per letter", "≤24"
        )
        before = wall_time([bench.release(THIRD_RELEASE), *run[1:]])
        yield ratio(f"`{strategy}` / {THIRD_RELEASE}, human", game.seconds, before, "≤0.2")
        if strategy == "count-lean":
            whole = wall_time([*run, "--whole-answers"])
            yield ratio(f"`{strategy}` / with `--whole-answers`, human", game.seconds, whole)
