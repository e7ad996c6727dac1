"""Counting subwords, and recovering words from the counts."""

import json
import subprocess
import sys
from collections.abc import Iterator

from measure import FIRST_RELEASE, Bench, Row, output_of, ratio, wall_time

# By instruction set and pattern length. None stands for the set in use.
KERNEL_TARGETS: dict[tuple[str | None, int], str] = {
    (None, 2): "≥50",
    (None, 8): "≥10",
    (None, 32): "≥5",
    (None, 3000): "≥3",
    ("avx2", 8): "",
    ("avx2", 32): "≥4",
    ("portable", 8): "",
    ("portable", 32): "≥1.5",
}


def kernel_in_use(bench: Bench) -> str:
    return output_of([bench.wordrec, "--version"]).split()[-1].strip("()")


def kernel_times(bench: Bench, names: str) -> dict[str, float]:
    """The best seconds of each benchmark whose name matches."""
    out = bench.corpora.folder / "kernels.json"
    options = [f"filter={names}", f"out={out}", "min_time=0.1", f"repetitions={bench.runs}"]
    options += ["enable_random_interleaving", "display_aggregates_only"]
    command = [str(bench.programs / "wordrec-kernels"), bench.corpora.ecoli()]
    subprocess.run(command + [f"--benchmark_{option}" for option in options], check=True, stdout=sys.stderr)
    best: dict[str, float] = {}
    for run in json.loads(out.read_text())["benchmarks"]:
        if run["run_type"] == "iteration":
            best[run["name"]] = min(run["real_time"] / 1000, best.get(run["name"], float("inf")))
    return best


def products(bench: Bench) -> Iterator[Row]:
    in_use = kernel_in_use(bench)
    best = kernel_times(bench, f"^product/.*/(gmp|{in_use})$")
    for power in range(4, 9):
        work = f"GMP / kernel `{in_use}`, product of two numbers of 10^{power} bits"
        yield ratio(work, best[f"product/{10**power}/gmp"], best[f"product/{10**power}/{in_use}"])


def kernels(bench: Bench) -> Iterator[Row]:
    best, in_use = kernel_times(bench, "^count/"), kernel_in_use(bench)
    for (kernel, length), target in KERNEL_TARGETS.items():
        name = kernel or in_use
        if ours := best.get(f"count/{length}/{name}"):
            work = f"GMP recurrence / kernel `{name}`, {length:,} letters in {'30,000' if length > 32 else 'ecoli'}"
            yield ratio(work, best[f"count/{length}/textbook"], ours, target)


def counting(bench: Bench) -> Iterator[Row]:
    path = bench.corpora.random_dna(45_000_000)
    for pattern in ("AC", "GATTACAG"):
        command = bench.command("count", 1, "-p", pattern, path)
        expected = output_of(command).split()[-1]

        def textbook() -> float:
            count, seconds = output_of([str(bench.programs / "wordrec-textbook"), path, pattern]).split()
            if count != expected:
                sys.exit(f"the textbook recurrence counts {count} for {pattern}, and wordrec {expected}")
            return float(seconds)

        peer, ours = bench.best(textbook, lambda: wall_time(command))
        yield ratio(f"GMP recurrence / whole `count -j1`, {len(pattern)} letters in 45 million", peer, ours, "≥5")


def patterns(bench: Bench) -> Iterator[Row]:
    corpora = bench.corpora
    for work, arguments, target in (
        (
            "1,000 patterns of 8 letters in 10,000 reads",
            ["--pattern-file", corpora.patterns(), corpora.first_reads()],
            "≤0.25",
        ),
        ("the same in ecoli", ["--pattern-file", corpora.patterns(), corpora.ecoli()], "≤0.5"),
        ("`count --deck 8`, ecoli", ["--deck", "8", corpora.ecoli()], "≤0.25"),
    ):
        command = bench.command("count", 2, *arguments)
        ours, first = bench.race(command, [bench.release(FIRST_RELEASE), *command[1:]], slow=True)
        yield ratio(f"{work} / {FIRST_RELEASE}", ours, first, target)


def recovery(bench: Bench) -> Iterator[Row]:
    times = bench.race(*(bench.command("recover", 2, bench.corpora.deck(seed)) for seed in range(10)), slow=True)
    yield Row("`recover`, 100 random binary letters at L = 10, slowest of ten words", "", max(times), "s", "≤1")
