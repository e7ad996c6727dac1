"""Which alphabet, and which strategy: lists of maps, `summary --pivot`, and the report that opens with it."""

import io
import json
import random
import re

import pandas
import pytest
from commands import LAMBDA, call, column, error, fasta, output, read, rows, write

STRATEGIES = ["count", "count-lean", "subword", "subword-adaptive"]


def proteins(name="proteins.fa", seed=1):
    rng = random.Random(seed)
    words = ("".join(rng.choices("ACDEFGHIKLMNPQRSTVWY", k=rng.randrange(60, 900))) for _ in range(60))
    write(name, "".join(f">p{number}\n{word}\n" for number, word in enumerate(words)))
    return name


def played(*arguments):
    return output("run", "-s", ",".join(STRATEGIES), *arguments)


def test_named_maps_may_be_listed():
    name = proteins()
    assert played(name, "--map", "hp,murphy4", "--map", "none") == played(
        name, "--map", "hp", "--map", "murphy4", "--map", "none"
    )
    assert set(column("map", "run", LAMBDA, "--map", "AG=R,CT=Y")) == {"AG=R,CT=Y"}
    assert "found 'murphy5'" in error("run", name, "--map", "hp,murphy5", status=2)
    assert "one map" in error("play", "-s", "count", name, "--map", "hp,none", status=2)


def test_sizes_count_in_thousands():
    assert played(LAMBDA, "--window", "10k") == played(LAMBDA, "--window", "1e4") == played(LAMBDA, "--window", 10000)
    sweep = ["sweep", "--family", "random", "-s", "factor", "-k", 2, "-n"]
    assert column("length", *sweep, "1.1k,0.002M:3K:1k") == ["1100", "2000", "3000"]
    assert column("length", "summary", "--bin", "1k", stdin=output(*sweep, "1500")) == ["1000"]
    for wrong in ("k", "1.0001k", "10kk", "1e3k", "-1k", "3G"):
        assert f"found '{wrong}'" in error("run", LAMBDA, f"--window={wrong}", status=2)


def test_the_pivot_agrees_with_pandas():
    results = played(proteins(), proteins("more.fa", 2), "--map", "none,hp", "--tuple", "1,2")
    pivot = pandas.read_csv(io.BytesIO(output("summary", "--pivot", stdin=results)), sep="\t")
    assert list(pivot) == ["file", "map", "tuple", "alphabet_size", "entropy", "words", *STRATEGIES]
    groups = pandas.read_csv(io.BytesIO(results), sep="\t").groupby(["file", "map", "tuple"], sort=False)
    assert len(pivot) == len(groups) == 8
    for (key, group), row in zip(groups, pivot.to_dict("records")):
        assert (row["file"], row["map"], row["tuple"], row["words"]) == (*key, 60)
        assert row["alphabet_size"] == group["alphabet_size"].mode().max()
        assert row["entropy"] == pytest.approx(group["entropy"].mean(), abs=1e-6)
        for name, own in group.groupby("strategy"):
            assert row[name] == pytest.approx(own["queries"].sum() / own["length"].sum(), abs=1e-6)


def test_the_pivot_has_only_the_keys_that_it_needs():
    assert list(rows("summary", "--pivot", stdin=played(LAMBDA))[0])[:3] == ["alphabet_size", "entropy", "words"]
    swept = output("sweep", "--family", "random,biased", "-k", "2,5", "-n", "50,60")
    assert [(row["file"], row["alphabet_size"], row["words"]) for row in rows("summary", "--pivot", stdin=swept)] == [
        (family, k, "2") for family in ("random", "biased") for k in "25"
    ]
    assert list(rows("summary", "--pivot", "--by", "table,alphabet_size", stdin=swept)[0])[:3] == [
        "table",
        "alphabet_size",
        "entropy",
    ]
    assert "leave out --bin" in error("summary", "--pivot", "--bin", "log2", status=2)


def test_the_pivot_keeps_odd_names_and_gaps():
    lines = output("run", "-s", "count,factor", "--map", "ry,none", LAMBDA).decode().splitlines()
    long = '=cmd|"' + "x" * 60
    lines = [
        line.replace("\tcount\tcount", "\twords\tcount").replace("\tfactor\tfactor", f"\t{long}\tfactor")
        for line in lines
    ]
    table = "".join("\t".join(line.split("\t")[:5] + line.split("\t")[6:]) + "\n" for line in lines[:-1]).encode()
    first, second = map(json.loads, output("summary", "--pivot", "--format", "jsonl", stdin=table).splitlines())
    assert list(first)[-3:] == ["words", "words_", long]
    assert first[long] > 1 and second[long] is None and first["entropy"] is None
    assert b",\"'=cmd" in output("summary", "--pivot", "--format", "csv", stdin=table)


def test_groups_of_one_word_get_a_hint():
    results = played(proteins())
    assert b"--pivot" in call("summary", stdin=results).stderr
    for quiet in (["--bin", "log2"], ["--by", "strategy,length"], ["--pivot"], ["-q"]):
        assert call("summary", *quiet, stdin=results).stderr == b""
    assert call("summary", stdin=played(LAMBDA, "--map", "ry,none")).stderr == b""


def test_the_report_opens_with_the_pivot_and_names_the_maps():
    results = played(proteins(), "--map", "none,hp,murphy4")
    page = output("report", "--figures", "plots", stdin=results).decode()
    assert re.search("<h2>(.*?)</h2>", page)[1] == "Which alphabet, and which strategy?"
    lines = re.search("<tbody>\n(.*?)</tbody>", page, re.DOTALL)[1].splitlines()
    pivot = sorted(rows("summary", "--pivot", stdin=results), key=lambda row: int(row["alphabet_size"]))
    assert len(lines) == 3
    for line, row in zip(lines, pivot):
        least = (min(float(row[name]) for name in STRATEGIES if name.startswith(model)) for model in ("count", "sub"))
        assert f">{row['map']}<" in line
        assert list(map(float, re.findall('class="best[^>]*>([^<]*)', line))) == pytest.approx(list(least), rel=1e-3)
    plot = read("plots/alphabet.svg").decode()
    assert re.findall(r">(\w+) model<", plot) == ["count", "subword"]
    assert re.findall(r">(\w+ \(\d+\))<", plot) == ["hp (2)", "murphy4 (4)", "none (20)"] * 2
    assert page.count("<details>") == 2 and "<details open" not in page


def test_files_with_other_letters_are_never_pooled():
    write("a.fa", fasta([100, 200, 400]))
    write("b.fa", fasta([150, 300]))
    results = played("a.fa", proteins(), "b.fa")
    page = output("report", stdin=results).decode()
    assert re.findall('<tr><td class="text">([^<]*)</td><td>(\\d+)', page)[:2] == [
        ("a.fa and 1 more", "4"),
        ("proteins.fa", "20"),
    ]
    assert "Queries against length, k = 4, a.fa and 1 more" in page
    assert not re.search("alphabet size(, a.fa|<)/title", page)
    header, *lines = results.splitlines(keepends=True)
    random.Random(1).shuffle(lines)
    assert output("report", stdin=header + b"".join(lines)).decode() == page


def test_the_costliest_word_is_neither_the_longest_nor_the_shortest():
    write(
        "words.fa",
        fasta([20, 21, 22, 300, 301, 302, 303, 3000, 3001, 3002]).decode()
        + ">odd\n"
        + "".join(random.Random(1).choices("ACGT", [5, 1, 1, 5], k=300))
        + "\n",
    )
    page = output("report", stdin=output("run", "-s", "factor", "words.fa")).decode()
    table = page.split("<h2>Costliest words</h2>")[1]
    by_ratio = re.findall(r'<tr><td class="text">[^<]*</td><td class="text">([^<]*)<.*?<td>([\d.]+)</td></tr>', table)[
        :5
    ]
    assert by_ratio[0][0] == "odd" and [ratio for _, ratio in by_ratio] == sorted(
        (r for _, r in by_ratio), reverse=True
    )
