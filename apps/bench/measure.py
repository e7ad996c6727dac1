"""How the benchmarks time commands, and the rows that they report."""

import operator
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from corpora import Corpora

FIRST_RELEASE = "c032b1b"
THIRD_RELEASE = "f29a1d9"
FOURTH_RELEASE = "72a4eab"
FIFTH_RELEASE = "374f2a4"
MIB = 1 << 20
ROOT = Path(__file__).resolve().parents[2]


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
        is_whole = self.result >= 100 or self.result == int(self.result)
        figure = f"{self.result:,.0f}" if is_whole else f"{self.result:#.3g}"
        target = self.target and f"{self.target[0]} {self.target[1:]} {self.unit}"
        return f"| {self.work} | {self.measured} | {figure} {self.unit} | {target} | {verdict} |"


@dataclass
class Observed:
    output: str
    seconds: float
    peak_bytes: int


def shown(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds * 1e9:.3g} ns"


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


def observe(command: list[str]) -> Observed:
    done = subprocess.run(["/usr/bin/time", "-f", "%e %M", *command], check=True, capture_output=True, text=True)
    seconds, kibibytes = done.stderr.split()[-2:]
    return Observed(done.stdout, float(seconds), 1024 * int(kibibytes))


class Bench:
    def __init__(self, build: Path, runs: int) -> None:
        self.build = build
        self.programs = build / "bin"
        self.wordrec = str(self.programs / "wordrec")
        self.corpora = Corpora(build / "corpora", self.wordrec)
        self.runs = runs

    def release(self, commit: str) -> str:
        """The program of an earlier release, built from the history."""
        folder = self.build / commit
        program = folder / "build" / "bin" / "wordrec"
        if not program.exists():
            folder.mkdir(exist_ok=True)
            sources = subprocess.check_output(["git", "-C", str(ROOT), "archive", commit])
            subprocess.run(["tar", "-x", "-C", str(folder)], input=sources, check=True)
            output_of(["cmake", "-S", str(folder), "-B", str(folder / "build"), "-GNinja"])
            output_of(["cmake", "--build", str(folder / "build"), "--target", "wordrec"])
        return str(program)

    def release_with_module(self, commit: str) -> Path:
        """The build folder of that release."""
        build = Path(self.release(commit)).parents[1]
        if not (build / "python").exists():
            output_of(
                [
                    "cmake",
                    "-B",
                    str(build),
                    "-S",
                    str(build.parent),
                    "-DWORDREC_BUILD_PYTHON=ON",
                    f"-DPython_EXECUTABLE={sys.executable}",
                ]
            )
            output_of(["cmake", "--build", str(build), "--target", "wordrec_python"])
        return build

    def command(self, name: str, threads: int, *arguments: str) -> list[str]:
        return [self.wordrec, name, "-q", f"-j{threads}", *arguments]

    def run(self, threads: int, *arguments: str) -> list[str]:
        return self.command("run", threads, *arguments)

    def best(self, *timers: Callable[[], float], slow: bool = False) -> list[float]:
        """The best time of each. They take turns, so that a busy spell slows all alike. Slow work gets two turns."""
        rounds = [[timer() for timer in timers] for _ in range(min(self.runs, 2) if slow else self.runs)]
        return [min(times) for times in zip(*rounds)]

    def race(self, *commands: list[str], slow: bool = False) -> list[float]:
        return self.best(*(partial(wall_time, command) for command in commands), slow=slow)

    def beside_release(self, commit: str, command: list[str], slow: bool = False) -> tuple[float, float]:
        ours, earlier = self.race(command, [self.release(commit), *command[1:]], slow=slow)
        return ours, earlier
