"""Whole runs of the default strategies: beside peers, on more threads, on longer words, and their memory."""

import re
from collections.abc import Iterator
from pathlib import Path

from measure import FIRST_RELEASE, MIB, Bench, Row, messages_of, observe, ratio, shown


def peers(bench: Bench) -> Iterator[Row]:
    for path, seqtk_target, target in ((bench.corpora.reads(), "≤1", "≤0.75"), (bench.corpora.human(), "", "≤0.6")):
        run = bench.run(2, path)
        ours, first, seqtk = bench.race(run, [bench.release(FIRST_RELEASE), *run[1:]], ["seqtk", "comp", path])
        yield ratio(f"`run` / `seqtk comp`, {Path(path).stem}", ours, seqtk, seqtk_target)
        yield ratio(f"`run` / {FIRST_RELEASE}, {Path(path).stem}", ours, first, target)
    ecoli = bench.corpora.ecoli()
    ours, gzip = bench.race(bench.run(2, ecoli), ["gzip", "-6", "-c", ecoli])
    yield ratio("`run` / `gzip -6`, ecoli", ours, gzip, "≤1")


def threads(bench: Bench) -> Iterator[Row]:
    corpora = bench.corpora
    results = corpora.results()
    for work, command, arguments, target in (
        ("`run`, reads", "run", [corpora.reads()], "≥1.8"),
        ("`run`, proteins", "run", [corpora.proteins()], "≥1.8"),
        ("`run`, ecoli", "run", [corpora.ecoli()], "≥1.6"),
        ("`count -p AC`, fastq in BGZF", "count", ["-p", "AC", corpora.fastq("BGZF")], "≥1.75"),
        ("`summary` of the results for reads", "summary", [results], "≥1.8"),
        ("`report` of the same", "report", ["-o", "/dev/null", results], "≥1.8"),
    ):
        one, two = bench.race(bench.command(command, 1, *arguments), bench.command(command, 2, *arguments))
        yield ratio(f"`-j1` / `-j2`, {work}", one, two, target)


def serial(bench: Bench) -> Iterator[Row]:
    for form, name in (*((form, "rows.tsv") for form in ("plain", "BGZF", "zstd", "gzip")), ("plain", "rows.tsv.zst")):
        out = bench.corpora.folder / name
        command = [bench.wordrec, "run", "-v", "-j1", "-o", str(out), bench.corpora.fastq(form)]
        logs = [messages_of(command) for _ in range(min(bench.runs, 3))]
        out.unlink()
        whole, reading, writing = min([*map(float, re.findall(r"([\d.]+) s\b", log)[:3])] for log in logs)
        # One gzip stream can only be inflated in order.
        for stage, seconds, target in (("reading", reading, "≤1" * (form != "gzip")), ("writing", writing, "≤1")):
            work = f"serial {stage} / all of `run -j1 -o {name}`, fastq, {form}"
            yield Row(work, f"{shown(seconds)} / {shown(whole)}", 100 * seconds / whole, "%", target)
    for name, table, target in (
        ("reads", bench.corpora.results(), "≤3"),
        ("proteins", bench.corpora.protein_results(), ""),
    ):
        for work in ("summary", "report"):
            logs = [messages_of([bench.wordrec, work, "-v", "-j1", table]) for _ in range(bench.runs)]
            alone, whole = min([*map(float, re.findall(r"([\d.]+) s\b", log)[:2])] for log in logs)
            measured = f"{shown(alone)} / {shown(whole)}"
            yield Row(f"serial part of `{work} -j1`, results for {name}", measured, 100 * alone / whole, "%", target)


def shuffles(bench: Bench) -> Iterator[Row]:
    for path in (bench.corpora.reads(), bench.corpora.ecoli()):
        shuffled = [bench.run(2, path, "--shuffles", "10", "--shuffle-keeps", keeps) for keeps in ("1", "2", "12")]
        plain, *times = bench.race(bench.run(2, path), *shuffled, slow=path == bench.corpora.reads())
        for keeps, seconds, target in zip((1, 2, 12), times, ("≤13", "≤16", "")):
            yield ratio(f"`--shuffles 10 --shuffle-keeps {keeps}` / `run`, {Path(path).stem}", seconds, plain, target)


def growth(bench: Bench) -> Iterator[Row]:
    for strategy, millions, target in (
        ("subword", 5, "≤15"),
        ("factor", 5, "≤15"),
        ("count,subword,factor", 25, "≤13"),
        ("count-lean", 25, "≤13"),
    ):
        commands = (bench.run(2, "-s", strategy, bench.corpora.random_dna(millions * n)) for n in (10**7, 10**6))
        slow, fast = bench.race(*commands, slow=millions > 5)
        yield ratio(f"{10 * millions} million / {millions} million letters, `{strategy}`", slow, fast, target)
    paths = [bench.corpora.random_dna(1_000_000), *bench.corpora.repetitive(1_000_000)]
    ordinary, *repetitive = bench.race(*(bench.run(2, path) for path in paths))
    yield ratio("slowest repetitive word / random DNA, a million letters", max(repetitive), ordinary, "≤20")


def alphabets(bench: Bench) -> Iterator[Row]:
    ecoli = bench.corpora.ecoli()
    for name, path, widths in (("ecoli", ecoli, "1,2,3,4"), ("100,000 reads", bench.corpora.first_reads(100_000), "3")):
        # Counting the empty pattern is no work, so that leaves reading the file and forming the tuples.
        tuples = ["--tuple", widths, path]
        forming, whole = bench.race(bench.command("count", 1, "-p", "", *tuples), bench.run(1, *tuples), slow=True)
        yield ratio(f"reading and forming / all of `run -j1 --tuple {widths}`, {name}", forming, whole, "≤0.1")
    count = bench.command("count", 1, "-p", "AC", bench.corpora.human(), "--input-format")
    fasta, *others = bench.race(*([*count, form] for form in ("fasta", "text", "bytes")))
    for form, ours in zip(("text", "bytes"), others):
        yield ratio(f"`count -p AC`, human, as `{form}` / as FASTA", ours, fasta)


def memory(bench: Bench) -> Iterator[Row]:
    for copies, name in ((1, "reads"), (10, "ten times reads")):
        peak = observe(bench.run(2, "-o", "/dev/null", *[bench.corpora.reads()] * copies)).peak_bytes
        yield Row(f"peak memory, {name}", "", peak / MIB, "MiB", "≤100")
    length = 20_000_000
    for name, paths in (
        ("random DNA", [bench.corpora.random_dna(length)]),
        ("worst repetitive word", bench.corpora.repetitive(length)),
    ):
        peak = max(observe(bench.run(2, path)).peak_bytes for path in paths)
        work = f"peak memory, {name}, 20 million letters"
        yield Row(work, f"{peak / MIB:.0f} MiB", peak / length, "bytes per letter", "≤24")
