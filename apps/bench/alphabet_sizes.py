"""Games over large alphabets, and that small ones do not pay for them."""

import csv
import shutil
from collections.abc import Iterator
from pathlib import Path

from measure import FIFTH_RELEASE, MIB, ROOT, THIRD_RELEASE, Bench, Row, observe, output_of, ratio, wall_time


def random_word(bench: Bench, strategy: str, k: int, length: int = 3_000_000) -> list[str]:
    return bench.command("sweep", 2, "--family", "random", "-s", strategy, "-k", str(k), "-n", str(length))


def tuples(bench: Bench) -> Iterator[Row]:
    ecoli = bench.corpora.ecoli()
    long_tuples = bench.run(2, "--tuple", "1:10", "-s", "subword,factor", ecoli)
    xz, long, short = bench.race(
        ["xz", "-6", "-T1", "-c", ecoli], long_tuples, bench.run(2, "--tuple", "1:6", ecoli), slow=True
    )
    yield ratio("`run --tuple 1:10 -s subword,factor` / `xz -6 -T1`, ecoli", long, xz, "≤0.5")
    yield Row("peak memory of that run", "", observe(long_tuples).peak_bytes / MIB, "MiB", "≤190")
    yield ratio("`run --tuple 1:6` / `xz -6 -T1`, ecoli", short, xz, "≤4")


def sizes(bench: Bench) -> Iterator[Row]:
    for strategy, column, unit, target in (("subword", "queries", "query", "≤4"), ("factor", "length", "letter", "≤5")):
        commands = {k: random_word(bench, strategy, k) for k in (4, 256, 4096, 65536)}
        rows = (next(csv.DictReader(output_of(one).splitlines(), delimiter="\t")) for one in commands.values())
        each = {k: time / int(row[column]) for k, time, row in zip(commands, bench.race(*commands.values()), rows)}
        for k in list(each)[1:]:
            yield ratio(f"`{strategy}`, a {unit} at k = {k:,} / at k = 4", each[k], each[4], target)
        slow, fast = bench.race(random_word(bench, strategy, 4096, 30_000_000), commands[4096])
        yield ratio(f"`{strategy}`, 30 million / 3 million letters, k = 4,096", slow, fast, "≤13")
    count = random_word(bench, "count", 256)
    ours, small = bench.race(count, random_word(bench, "count", 4), slow=True)
    yield ratio("`count`, k = 256 / k = 4", ours, small)
    yield ratio(f"`count`, k = 256 / {THIRD_RELEASE}", *bench.beside_release(THIRD_RELEASE, count, slow=True), "≤0.25")
    for path in (bench.corpora.reads(), bench.corpora.proteins(), bench.corpora.ecoli()):
        times = bench.beside_release(THIRD_RELEASE, bench.run(2, path))
        yield ratio(f"`run` / {THIRD_RELEASE}, {Path(path).stem}", *times, "≤1.03")


def building(bench: Bench) -> Iterator[Row]:
    bench.release(FIFTH_RELEASE)
    folder = bench.build / "timed"

    def build_time(sources: Path) -> float:
        output_of(["cmake", "-S", str(sources), "-B", str(folder), "-GNinja"])
        seconds = wall_time(["cmake", "--build", str(folder), "-j2", "--target", "wordrec"])
        shutil.rmtree(folder)
        return seconds

    yield ratio(f"the build / {FIFTH_RELEASE}", build_time(ROOT), build_time(bench.build / FIFTH_RELEASE), "≤1.15")
