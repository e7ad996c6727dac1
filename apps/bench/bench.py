"""Times wordrec beside its peers, and prints the table of docs/performance.md."""

import argparse
import json
import operator
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from corpora import Corpora

MIB = 1 << 20
SAGE_PROGRAM = """
import sys, time
from sage.all import Word
word, pattern = Word("".join(open(sys.argv[1]).read().split("\\n")[1:])), Word(sys.argv[2])
start = time.perf_counter()
print(word.number_of_subword_occurrences(pattern), time.perf_counter() - start)
"""


@dataclass
class Row:
    work: str
    measured: str
    result: float
    unit: str
    target: str = ""

    def markdown(self) -> str:
        verdict = ""
        if self.target:
            holds = operator.le if self.target.startswith("≤") else operator.ge
            verdict = "met" if holds(self.result, float(self.target[1:])) else "**missed**"
        figure = f"{self.result:,.0f}" if self.result >= 100 else f"{self.result:#.3g}"
        target = self.target and f"{self.target[0]} {self.target[1:]} {self.unit}"
        return f"| {self.work} | {self.measured} | {figure} {self.unit} | {target} | {verdict} |"


def shown(seconds: float) -> str:
    return f"{seconds:#.3g} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def ratio(work: str, top: float, bottom: float, target: str = "") -> Row:
    return Row(work, f"{shown(top)} / {shown(bottom)}", top / bottom, "×", target)


def output_of(command: list[str]) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def messages_of(command: list[str]) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True).stderr


def wall_time(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


class Bench:
    def __init__(self, build: Path, runs: int) -> None:
        self.programs = build / "bin"
        self.wordrec = str(self.programs / "wordrec")
        self.corpora = Corpora(build / "corpora", self.wordrec)
        self.runs = runs

    def run(self, threads: int, *arguments: str) -> list[str]:
        return [self.wordrec, "run", "-q", f"-j{threads}", *arguments]

    def race(self, *commands: list[str]) -> list[float]:
        """The best time of each. They take turns, so that a busy spell slows all alike."""
        rounds = [[wall_time(command) for command in commands] for _ in range(self.runs)]
        return [min(times) for times in zip(*rounds)]

    def peers(self) -> Iterator[Row]:
        reads, ecoli = self.corpora.reads(), self.corpora.ecoli()
        ours, seqtk = self.race(self.run(2, reads), ["seqtk", "comp", reads])
        yield ratio("`run -j2` / `seqtk comp`, reads", ours, seqtk, "≤1")
        ours, gzip = self.race(self.run(2, ecoli), ["gzip", "-6", "-c", ecoli])
        yield ratio("`run -j2` / `gzip -6`, ecoli", ours, gzip, "≤1")
        average, adaptive, xz = self.race(
            self.run(2, "-s", "count-average", ecoli),
            self.run(2, "-s", "count-adaptive", ecoli),
            ["xz", "-6", "-T1", "-c", ecoli],
        )
        yield ratio("`run -j2 -s count-average` / `xz -6 -T1`, ecoli", average, xz, "≤1")
        yield ratio("`run -j2 -s count-adaptive` / `xz -6 -T1`, ecoli", adaptive, xz, "≤10")

    def threads(self) -> Iterator[Row]:
        for path, target in (
            (self.corpora.reads(), "≥1.8"),
            (self.corpora.proteins(), "≥1.8"),
            (self.corpora.ecoli(), "≥1.6"),
        ):
            one, two = self.race(self.run(1, path), self.run(2, path))
            yield ratio(f"`-j1` / `-j2`, {Path(path).stem}", one, two, target)
        out = self.corpora.folder / "rows.tsv"
        log = messages_of([self.wordrec, "run", "-v", "-j1", "-o", str(out), self.corpora.reads()])
        out.unlink()
        whole, reading, writing = map(float, re.findall(r"([\d.]+) s\b", log)[:3])
        for stage, seconds in (("reading", reading), ("writing", writing)):
            yield Row(
                f"serial {stage} / all of `run -j1 -o FILE`, reads",
                f"{shown(seconds)} / {shown(whole)}",
                100 * seconds / whole,
                "%",
            )

    def kernels(self) -> Iterator[Row]:
        out = self.corpora.folder / "kernels.json"
        subprocess.run(
            [
                str(self.programs / "wordrec-kernels"),
                self.corpora.ecoli(),
                f"--benchmark_out={out}",
                "--benchmark_min_time=0.2",
                f"--benchmark_repetitions={self.runs}",
                "--benchmark_enable_random_interleaving",
                "--benchmark_display_aggregates_only",
            ],
            check=True,
            stdout=sys.stderr,
        )
        runs = [run for run in json.loads(out.read_text())["benchmarks"] if run["run_type"] == "iteration"]
        in_use = output_of([self.wordrec, "--version"]).split()[-1].strip("()")
        for length, where, target in (
            (2, "ecoli", "≥50"),
            (8, "ecoli", "≥10"),
            (32, "ecoli", "≥5"),
            (3000, "30,000", "≥3"),
        ):
            textbook, ours = (
                min(run["real_time"] for run in runs if run["name"] == f"count/{length}/{way}") / 1000
                for way in ("textbook", in_use)
            )
            yield ratio(f"GMP recurrence / kernel, {length:,} letters in {where}", textbook, ours, target)

    def against_counter(self, peer: list[str], path: str, pattern: str, runs: int) -> tuple[float, float]:
        """The time of the peer's counting alone, and that of our whole process. The counts must agree."""
        ours = [self.wordrec, "count", "-q", "-j1", "-p", pattern, path]
        expected = output_of(ours).split()[-1]
        peer_times, our_times = [], []
        for _ in range(runs):
            count, seconds = output_of([*peer, path, pattern]).split()
            if count != expected:
                sys.exit(f"{peer[0]} counts {count} for {pattern}, and wordrec {expected}")
            peer_times.append(float(seconds))
            our_times.append(wall_time(ours))
        return min(peer_times), min(our_times)

    def counting(self) -> Iterator[Row]:
        textbook = [str(self.programs / "wordrec-textbook")]
        for pattern in ("AC", "GATTACAG"):
            peer, ours = self.against_counter(textbook, self.corpora.random_dna(45_000_000), pattern, self.runs)
            yield ratio(f"GMP recurrence / whole `count -j1`, {len(pattern)} letters in 45 million", peer, ours, "≥5")

    def sage(self) -> Iterator[Row]:
        peer, ours = self.against_counter([sys.executable, "-c", SAGE_PROGRAM], self.corpora.ecoli(), "GATTACAG", 1)
        yield ratio("Sage's `number_of_subword_occurrences` / whole `count -j1`, 8 letters in ecoli", peer, ours)

    def growth(self) -> Iterator[Row]:
        short, long = self.corpora.random_dna(5_000_000), self.corpora.random_dna(50_000_000)
        for strategy, target in (("subword", "≤15"), ("factor", "≤15"), ("count", "≤25")):
            slow, fast = self.race(self.run(2, "-s", strategy, long), self.run(2, "-s", strategy, short))
            yield ratio(f"50 million / 5 million letters, `{strategy}`", slow, fast, target)
        paths = [self.corpora.random_dna(1_000_000), *self.corpora.repetitive(1_000_000)]
        ordinary, *repetitive = self.race(*(self.run(2, path) for path in paths))
        yield ratio("slowest repetitive word / random DNA, a million letters", max(repetitive), ordinary, "≤20")

    def peak_bytes(self, *paths: str) -> int:
        return 1024 * int(messages_of(["/usr/bin/time", "-f", "%M", *self.run(2, *paths)]).split()[-1])

    def memory(self) -> Iterator[Row]:
        for copies, name in ((1, "reads"), (10, "ten times reads")):
            yield Row(
                f"peak memory, {name}", "", self.peak_bytes(*[self.corpora.reads()] * copies) / MIB, "MiB", "≤100"
            )
        length = 20_000_000
        for name, paths in (
            ("random DNA", [self.corpora.random_dna(length)]),
            ("worst repetitive word", self.corpora.repetitive(length)),
        ):
            peak = max(self.peak_bytes(path) for path in paths)
            yield Row(
                f"peak memory, {name}, 20 million letters",
                f"{peak / MIB:.0f} MiB",
                peak / length,
                "bytes a letter",
                "≤24",
            )


def main() -> None:
    parts = [Bench.peers, Bench.threads, Bench.kernels, Bench.counting, Bench.growth, Bench.memory]
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--runs", type=int, default=5, help="how often to time each command (default: 5)")
    parser.add_argument("--only", choices=[part.__name__ for part in parts], action="append", help="just this part")
    parser.add_argument("--sage", action="store_true", help="also time Sage, which is a large install")
    options = parser.parse_args()
    bench = Bench(options.build, max(1, options.runs))
    chosen = [part for part in parts if not options.only or part.__name__ in options.only]
    print("| Work | Measured | Result | Target | |\n|---|---|--:|--:|---|", flush=True)
    for part in chosen + [Bench.sage] * options.sage:
        for row in part(bench):
            print(row.markdown(), flush=True)


if __name__ == "__main__":
    main()
