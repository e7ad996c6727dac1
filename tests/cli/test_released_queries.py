"""A released strategy asks the same queries for good. The figures are those of its first release."""

import csv
import gzip
import hashlib
import random
import re

import pytest
from commands import BINARY_STRATEGIES, ROOT, call, dna, not_sanitized, packaged, read, rows

PINNED = list(csv.DictReader(open(ROOT / "tests" / "strategies" / "released-queries.tsv"), delimiter="\t"))
# The queries on each word, and then the letters of all.
HARD_AND_LONG = {
    "count-average": [13, 14, 37, 846, 204, 279, 277, 454, 14761, 418, 422417378],
    "count-adaptive": [11, 12, 25, 420, 134, 373, 353, 72, 10412, 58, 277281847],
    "count-log": [11, 12, 24, 447, 88, 24, 24, 220, 208, 208, 17373059],
    "count-lean": [16, 25, 70, 1535, 88, 11, 10, 36, 80, 31, 3945472],
    "subword-context": [38, 60, 59, 406, 331, 716, 741, 793141, 204752, 3164, 183466696648],
}
FAMILIES = "random,biased,markov,periodic,long-blocks,fibonacci,thue-morse,de-bruijn"


def pinned_figures(strategy):
    """The queries on each seeded word, and a hash of the trace of the short ones."""
    sweep = [
        "sweep",
        "-s",
        strategy,
        "--family",
        FAMILIES,
        "-k",
        2 if strategy in BINARY_STRATEGIES else "2,5",
        "--seed",
        7,
    ]
    found = rows(*sweep, "-n", "40,1500,25000")
    call(*sweep, "-n", "40,300", "--trace", "trace")
    # The hashes are of the keys that the first traces had.
    trace = re.sub(rb',"phase":"\w+"}\n', b"}\n", read("trace"))
    return {
        "strategy": strategy,
        "query_letters": str(sum(int(row["query_letters"]) for row in found)),
        "trace": hashlib.sha256(trace).hexdigest()[:16],
        "queries": ",".join(row["queries"] for row in found),
    }


@pytest.mark.parametrize("pinned", PINNED, ids=lambda pinned: pinned["strategy"])
def test_the_queries_have_not_changed(pinned):
    assert pinned_figures(pinned["strategy"]) == pinned


# The queries and their letters over 64 and 300 letters, where the oracles take other shortcuts.
MANY_LETTERS = {
    "count": (4792468, 136458955),
    "count-average": (3789279, 81069080),
    "count-adaptive": (1738966, 44623710),
    "count-fleischmann": (3525660, 86290720),
    "count-log": (2174467, 32023788),
    "count-lean": (205025, 2490618),
    "count-merge": (57980, 1458390),
    "subword": (609995, 1041669996),
    "subword-adaptive": (501052, 689590667),
    "subword-skiena": (416054, 586126220),
    "subword-afshar": (583633, 982032811),
    "subword-lothaire": (9701851, 4807973681),
    "subword-context": (254447, 426268401),
    "factor": (10100581, 28639041522),
    "factor-adaptive": (2178629, 6055739385),
    "factor-skiena": (10100609, 28639112756),
    "factor-count": (3023181, 8164140091),
}


@not_sanitized
@pytest.mark.parametrize("strategy", [row["strategy"] for row in PINNED if row["strategy"] not in BINARY_STRATEGIES])
def test_the_queries_over_many_letters(strategy):
    found = rows("sweep", "-s", strategy, "--family", FAMILIES, "--seed", 7, "-k", "64,300", "-n", "400,6000")
    assert (
        tuple(sum(int(row[name]) for row in found) for name in ("queries", "query_letters")) == MANY_LETTERS[strategy]
    )


def test_every_strategy_is_pinned():
    assert sorted(row["name"] for row in rows("strategies")) == sorted(row["strategy"] for row in PINNED)


def skewed_stretches(length, seed):
    """Each stretch has its own, uneven shares of the letters."""
    rng = random.Random(seed)
    parts = (rng.choices("ACGT", [rng.random() ** 3 for _ in range(4)], k=length // 20) for _ in range(20))
    return "".join(map("".join, parts))


def hard_and_long_words():
    ecoli = "".join(gzip.open(packaged("ragout-examples", "MG1655-K12.fasta.gz"), "rt").read().split("\n")[1:])
    long_words = f">ecoli\n{ecoli[:400_000]}\n>skewed\n{skewed_stretches(150_000, 1)}\n>repeat\n{dna(700) * 200}\n"
    return read(ROOT / "data" / "hard-words.fa") + long_words.encode()


@pytest.mark.parametrize("strategy", HARD_AND_LONG)
def test_the_queries_on_hard_and_long_words(strategy):
    found = rows("run", "-s", strategy, stdin=hard_and_long_words())
    assert [int(row["queries"]) for row in found] + [sum(int(row["query_letters"]) for row in found)] == HARD_AND_LONG[
        strategy
    ]


@not_sanitized
def test_the_queries_of_count_merge_over_many_letters():
    sweep = ["sweep", "-s", "count-merge", "--family", FAMILIES, "--seed", 7]
    found = rows(*sweep, "-k", "33,100,300", "-n", "400,20000") + rows(*sweep, "-k", 2000, "-n", 9000)
    found += rows("run", "-s", "count-merge", "--tuple", "3:6", ROOT / "data" / "lambda.fa.gz")
    found += rows("run", "-s", "count-merge", "--tuple", "3,4", stdin=skewed_stretches(600_000, 1).encode())
    call(*sweep, "-k", 60, "-n", 1500, "--trace", "trace")
    totals = [sum(int(row[name]) for row in found) for name in ("queries", "query_letters")]
    assert (totals, hashlib.sha256(read("trace")).hexdigest()[:16]) == ([390124, 47034701], "9569ecbd72f18c54")


def test_the_queries_of_subword_context_in_stretches():
    found = rows(
        "sweep", "-s", "subword-context", "--family", "markov,periodic", "--seed", 7, "-k", "12,300", "-n", 300_000
    )
    assert [int(row["queries"]) for row in found] == [271916, 1822955, 1377, 1661]
