"""The count strategies that save queries: how many they take, and how long."""

import csv
from collections.abc import Iterator
from statistics import mean

from measure import ROOT, Bench, Row, observe, output_of, ratio, wall_time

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


def chromosomes(bench: Bench) -> Iterator[Row]:
    malaria = queries_in(output_of(bench.run(2, "-s", "count-lean", bench.corpora.malaria())))
    yield Row("`count-lean`, malaria", f"sum of {len(malaria)}", sum(malaria), "queries", "≤1700")
    human = bench.corpora.human()
    xz = wall_time(["xz", "-6", "-T1", "-c", human])
    for strategy, target in zip(LOGARITHMIC, ("", "≤250")):
        game = observe(bench.run(2, "-s", strategy, human))
        (row,) = csv.DictReader(game.output.splitlines(), delimiter="\t")
        yield Row(f"`{strategy}`, human", "", int(row["queries"]), "queries", target)
        yield ratio(f"`{strategy}` / `xz -6 -T1`, human", game.seconds, xz, "≤5")
        tenth = wall_time(bench.run(2, "-s", strategy, bench.corpora.start_of_human(7_000_000)))
        yield ratio(f"`{strategy}`, human / its first tenth", game.seconds, tenth, "≤15")
        work = f"peak memory, `{strategy}`, human"
        yield Row(work, f"{game.peak_bytes >> 20:,} MiB", game.peak_bytes / int(row["length"]), "bytes a letter", "≤24")
    yield ratio("`-s all` / `xz -6 -T1`, human", wall_time(bench.run(2, "-s", "all", human)), xz, "≤5")
