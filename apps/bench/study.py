"""Plays the games of docs/theory/study.md, prints its tables and draws its plots into docs."""

import argparse
import contextlib
import gzip
import lzma
import random
import subprocess
from typing import Any

import matplotlib.pyplot as plt  # type: ignore[import]
import pandas  # type: ignore[import]
import wordrec
from corpora import packaged
from measure import ROOT

STRATEGIES = ["factor", "factor-adaptive", "subword", "subword-adaptive", "count", "count-lean", "count-merge"]
PALETTE = ["#D55E00", "#E69F00", "#0072B2", "#56B4E9", "#CC79A7", "#009E73", "#332288", "#000000"]
COLOURS = dict(zip([*STRATEGIES, "count-log"], PALETTE))
PROTEIN_MAPS = ["hp", "murphy4", "dayhoff6", "murphy10", "none"]
# About five minutes of two cores. Over many letters, a strategy's line ends where it would take longer.
MOST_WORK = 6 * 10**11


def save(figure: Any, name: str) -> None:
    with plt.rc_context({"svg.fonttype": "none", "svg.hashsalt": "wordrec"}):
        figure.savefig(ROOT / "docs" / "theory" / f"{name}.svg", metadata={"Date": None, "Creator": None})


def beside_random(**corpus: Any) -> Any:
    """Queries per letter for each quick enough strategy, on these words and on random ones of the same n and k."""
    words = wordrec.run(strategy="factor", **corpus).to_pandas()
    rng = random.Random(1)
    sizes = zip(words["length"], words["alphabet_size"])
    twins = [rng.choices(range(k), k=n) for n, k in sizes]
    table = pandas.DataFrame(index=STRATEGIES, columns=["real", "random"], dtype=float)
    for strategy in STRATEGIES:
        with contextlib.suppress(wordrec.LimitError):
            games = [
                wordrec.run(strategy=strategy, max_work=MOST_WORK, **one).to_pandas()
                for one in (corpus, {"words": twins})
            ]
            assert all(rows["verified"].all() for rows in games)
            table.loc[strategy] = [rows["queries"].sum() / rows["length"].sum() for rows in games]
    return table.assign(k=words["alphabet_size"].mode()[0], entropy=words["entropy"].mean())


def shown(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:#.3g}"


def show(title: str, tables: dict[str, Any]) -> None:
    print(f"\n| {title} | k | Entropy |", *(f"`{name}` |" for name in STRATEGIES))
    for name, table in tables.items():
        cells = (f"{shown(row.real)} ({shown(row.random)}) |" if row.real > 0 else "|" for row in table.itertuples())
        print(f"| {name} | {table['k'].iloc[0]:,} | {table['entropy'].iloc[0]:.2f} |", *cells, flush=True)


def draw_against_k(axes: Any, title: str, tables: dict[str, Any]) -> None:
    sizes = [table["k"].iloc[0] for table in tables.values()]
    for name in STRATEGIES:
        axes.loglog(
            sizes, [table["real"][name] for table in tables.values()], "o-", ms=4, color=COLOURS[name], label=name
        )
        axes.loglog(sizes, [table["random"][name] for table in tables.values()], ":", color=COLOURS[name])
    axes.set(title=title, xlabel="alphabet size k")
    axes.xaxis.set_major_formatter("{x:,.9g}")
    axes.set_xticks([], minor=True)
    axes.grid(axis="y", color="#e8e8e8")


def alphabets() -> None:
    ecoli = packaged("ragout-examples", "MG1655-K12.fasta.gz")
    genome = {"`ry`, 1": beside_random(path=ecoli, map="ry")}
    genome |= {f"`none`, {width}": beside_random(path=ecoli, tuple=width) for width in (1, 2, 3, 4, 5, 6, 8, 10)}
    show("Map, tuple", genome)
    records = gzip.decompress(packaged("mmseqs2-examples", "DB.fasta.gz").read_bytes()).decode().split("\n>")[:2000]
    words = [word for record in records if "X" not in (word := "".join(record.split("\n")[1:]))]
    proteins = {f"`{name}`": beside_random(words=words, map=name) for name in PROTEIN_MAPS}
    proteins["dipeptides"] = beside_random(words=["".join(words)], tuple=2)
    show(f"Map ({len(words)} words)", proteins)
    text = subprocess.check_output(["bible", "-l80", "gen1:1-rev22:21"], text=True)
    bible = {"characters": beside_random(words=[text]), "words": beside_random(words=[text], tokens=True)}
    show(f"Letters ({len(text)} characters, {len(text.split())} words)", bible)

    figure, panels = plt.subplots(1, 3, figsize=(11, 4.4), sharey=True, layout="constrained", width_ratios=[3, 2, 1.6])
    draw_against_k(panels[0], "E. coli, in tuples of 1 to 10", genome)
    draw_against_k(panels[1], "Proteins", proteins)
    draw_against_k(panels[2], "The bible", bible)
    panels[2].plot([], ":", color="grey", label="random words of\nthe same n and k")
    panels[2].legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    panels[0].set_ylabel("queries per letter")
    panels[0].yaxis.set_major_formatter("{x:,.9g}")
    save(figure, "alphabets")


def compression() -> None:
    def joined(package: str, name: str, records: int | None = None) -> str:
        fasta = gzip.decompress(packaged(package, name).read_bytes()).decode().split("\n>")[:records]
        return "".join(line for record in fasta for line in record.split("\n")[1:]).upper()

    bible = subprocess.check_output(["bible", "-l80", "gen1:1-rev22:21"], text=True)
    texts = {
        "*E. coli*": joined("ragout-examples", "MG1655-K12.fasta.gz"),
        "The bible, as characters": bible,
        "The bible, as words": bible,
        "*H. pylori* G27": joined("ragout-examples", "G27.fasta.gz"),
        "*V. cholerae* O395": joined("ragout-examples", "O395.fasta.gz"),
        "Malaria, chromosomes 1 to 3": joined("smalt-examples", "genome_1.fa.gz", 3),
        "2,000 proteins, joined": joined("mmseqs2-examples", "DB.fasta.gz", 2000),
        "The GPL, version 3": packaged("base-files", "GPL-3").read_text(),
        "Random DNA": "".join(random.Random(1).choices("ACGT", k=10**6)),
    }
    print("\n| Word | Letters | `subword-adaptive` | `subword-context` | On a shuffle | `xz -9` |")
    for name, text in texts.items():
        both = ["subword-adaptive", "subword-context"]
        are_words = name.endswith("as words")
        adaptive, context = wordrec.run(words=[text], strategy=both, tokens=are_words, shuffles=1, quiet=True)
        assert adaptive["verified"] and context["verified"]
        bits = 8 * len(lzma.compress(text.encode(), preset=9))
        costs = (adaptive["queries"], context["queries"], context["shuffled_mean"], bits)
        print(
            f"| {name} | {context['length']:,} |", *(f"{cost / context['length']:.2f} |" for cost in costs), flush=True
        )


def worst_cases() -> None:
    names = ["count", "count-log", "count-lean"]
    table = {}
    for n, steps in ((10, 30_000), (100, 300_000), (1000, 20_000), (10_000, 1500), (100_000, 120)):
        row = {"steps": steps}
        for name in names:
            worst = wordrec.hunt(name, 2, n, steps=steps)
            row[name], row[f"{name} bound"] = worst.queries, worst.bound or 0
        typical = wordrec.sweep("random", 2, n, strategy="count-lean", words=min(3000, 500_000 // n))
        row["typical"] = int(typical.to_pandas()["queries"].median())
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
    axes.yaxis.set_major_formatter("{x:,.9g}")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    save(figure, "worst-cases")


def main() -> None:
    parts = {"alphabets": alphabets, "compression": compression, "worst-cases": worst_cases}
    parser = argparse.ArgumentParser(prog="./dev study", description=__doc__)
    parser.add_argument("--only", choices=parts, action="append", help="just this part")
    for name in parser.parse_args().only or parts:
        parts[name]()


if __name__ == "__main__":
    main()
