"""Plays the games of docs/study.md, prints its tables and draws its plots into docs."""

import argparse
import gzip
import random
import subprocess
from typing import Any

import matplotlib.pyplot as plt  # type: ignore[import]
import pandas  # type: ignore[import]
import wordrec
from corpora import packaged, skewed_stretches
from few_queries import FAMILIES
from measure import ROOT

STRATEGIES = ["factor", "factor-adaptive", "subword", "subword-adaptive", "count", "count-lean"]
COLOURS = dict(
    zip([*STRATEGIES, "count-log"], ["#D55E00", "#E69F00", "#0072B2", "#56B4E9", "#CC79A7", "#009E73", "#000000"])
)
PROTEIN_MAPS = ["hp", "murphy4", "dayhoff6", "murphy8", "murphy10", "murphy15", "none"]


def save(figure: Any, name: str) -> None:
    with plt.rc_context({"svg.fonttype": "none", "svg.hashsalt": "wordrec"}):
        figure.savefig(ROOT / "docs" / f"{name}.svg", metadata={"Date": None, "Creator": None})


def beside_random(rows: wordrec.Rows) -> Any:
    """Queries a letter for each strategy, on these words and on random ones of the same n and k."""
    real = rows.to_pandas()
    words = real[real["strategy"] == STRATEGIES[0]]
    rng = random.Random(1)
    letters = [chr(0x4E00 + rank) for rank in range(256)]
    twins = ("".join(rng.choices(letters[:k], k=n)) for n, k in zip(words["length"], words["alphabet_size"]))
    columns = {}
    for name, table in (("real", real), ("random", wordrec.run(words=twins, strategy=STRATEGIES).to_pandas())):
        assert table["verified"].all()
        columns[name] = table.groupby("strategy")["queries"].sum()[STRATEGIES] / table["length"].sum() * len(STRATEGIES)
    return pandas.DataFrame(columns).assign(k=words["alphabet_size"].mode()[0], entropy=words["entropy"].mean())


def show(title: str, tables: dict[str, Any]) -> None:
    print(f"\n| {title} | k | Entropy |", *(f"`{name}` |" for name in STRATEGIES))
    for name, table in tables.items():
        cells = (
            f"{row.real:#.3g} ({row.random:#.3g}) |".replace(". ", " ").replace(".)", ")") for row in table.itertuples()
        )
        print(f"| {name} | {table['k'].iloc[0]} | {table['entropy'].iloc[0]:.2f} |", *cells, flush=True)


def draw_against_k(axes: Any, title: str, tables: dict[str, Any]) -> None:
    sizes = [table["k"].iloc[0] for table in tables.values()]
    for name in STRATEGIES:
        axes.loglog(sizes, [table["real"][name] for table in tables.values()], "o-", ms=4, color=COLOURS[name])
        axes.loglog(sizes, [table["random"][name] for table in tables.values()], ":", color=COLOURS[name])
    axes.set(title=title, xlabel="alphabet size k", xticks=sizes, xticklabels=sizes)
    axes.set_xticks([], minor=True)


def alphabets() -> None:
    genome = {}
    for bits in range(1, 9):
        name, width = ("ry", bits) if bits % 2 else ("none", bits // 2)
        rows = wordrec.run(ROOT / "data" / "lambda.fa.gz", strategy=STRATEGIES, map=name, tuple=width)
        genome[f"`{name}`, {width}"] = beside_random(rows)
    show("Map, tuple", genome)
    records = gzip.decompress(packaged("mmseqs2-examples", "DB.fasta.gz").read_bytes()).decode().split("\n>")[:2000]
    words = [word for record in records if "X" not in (word := "".join(record.split("\n")[1:]))]
    proteins = {
        f"`{name}`": beside_random(wordrec.run(words=words, strategy=STRATEGIES, map=name)) for name in PROTEIN_MAPS
    }
    show(f"Map ({len(words)} words)", proteins)
    text = subprocess.check_output(["bible", "-l80", "gen1:1-rev22:21"], text=True)
    bible = beside_random(wordrec.run(words=[text], strategy=STRATEGIES))
    show(f"Text ({len(text)} letters)", {"bible": bible})

    figure, panels = plt.subplots(
        1, 3, figsize=(11, 4.4), sharey=True, layout="constrained", width_ratios=[3, 2.4, 1.1]
    )
    draw_against_k(panels[0], "The genome of phage lambda", genome)
    draw_against_k(panels[1], "Proteins", proteins)
    for name in STRATEGIES:
        panels[2].plot([0, 1], bible.loc[name, ["random", "real"]], ":", color=COLOURS[name])
        panels[2].plot([1], bible["real"][name], "o-", ms=4, color=COLOURS[name], label=name)
    panels[2].plot([], ":", color="grey", label="random words of\nthe same n and k")
    panels[2].set(
        title=f"The bible, k = {bible['k'].iloc[0]}", xlim=(-0.4, 1.4), xticks=[0, 1], xticklabels=["random", "text"]
    )
    panels[2].legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    panels[0].set_ylabel("queries a letter")
    panels[0].yaxis.set_major_formatter("{x:g}")
    for axes in panels:
        axes.grid(axis="y", color="#e8e8e8")
    save(figure, "alphabets")


def costliest(words: list[str], strategy: str) -> tuple[int, str]:
    return max(zip((row["queries"] for row in wordrec.run(words=words, strategy=strategy, alphabet="binary")), words))


def climbed(word: str, strategy: str, rounds: int, rng: random.Random) -> int:
    """The most queries that a hill-climb finds. Each of its moves writes a run of one letter over the word."""

    def moved(word: str) -> str:
        run = rng.choice("01") * int((len(word) / 4) ** rng.random())
        at = rng.randrange(len(word) - len(run) + 1)
        return word[:at] + run + word[at + len(run) :]

    most = 0
    for _ in range(rounds):
        most, word = costliest([word, *(moved(word) for _ in range(20))], strategy)
    return most


def worst_cases() -> None:
    rng = random.Random(1)
    names = ["count", "count-log", "count-lean"]
    table = {}
    for n in (10, 100, 1000, 10_000, 100_000):
        each = min(3000, 500_000 // n)
        generate = [
            str(ROOT / "build" / "bin" / "wordrec"),
            "generate",
            "-q",
            "-k",
            "2",
            "-n",
            str(n),
            "--words",
            str(each),
        ]
        fasta = subprocess.check_output([*generate, "--family", ",".join(FAMILIES)], text=True)
        skewed = [skewed_stretches(n, b"01", rng).decode() for _ in range(each)]
        words = sorted({*fasta.splitlines()[1::2], *skewed})
        row = {"words": len(words)}
        for name in names:
            row[name] = climbed(costliest(words, name)[1], name, min(500, 500_000 // n), rng)
            row[f"{name} bound"] = wordrec.play(words[-1], name, alphabet="01").bound or 0
        row["typical"] = int(
            wordrec.sweep("random", 2, n, strategy="count-lean", words=each).to_pandas()["queries"].median()
        )
        print(n, row, flush=True)
        table[n] = row
    found = pandas.DataFrame(table).T
    figure, axes = plt.subplots(figsize=(8, 4.4), layout="constrained")
    for name in names:
        axes.loglog(found[name], "o-", ms=4, color=COLOURS[name], label=f"{name}, most found")
        axes.loglog(found[f"{name} bound"], "--", color=COLOURS[name])
    axes.loglog(found["typical"], ":", color=COLOURS["count-lean"], label="count-lean, median\non random words")
    axes.plot([], "--", color="grey", label="proved bound")
    axes.set(xlabel="length n of a binary word", ylabel="queries")
    axes.yaxis.set_major_formatter("{x:,g}")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    save(figure, "worst-cases")


def main() -> None:
    parts = {"alphabets": alphabets, "worst-cases": worst_cases}
    parser = argparse.ArgumentParser(prog="./dev study", description=__doc__)
    parser.add_argument("--only", choices=parts, action="append", help="just this part")
    for name in parser.parse_args().only or parts:
        parts[name]()


if __name__ == "__main__":
    main()
