"""A released strategy asks the same queries for good. The figures are those of its first release."""

import csv
import hashlib

import pytest
from commands import ROOT, call, read, rows

PINNED = list(csv.DictReader(open(ROOT / "tests" / "strategies" / "released-queries.tsv"), delimiter="\t"))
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
        2 if strategy == "factor-iwama" else "2,5",
        "--seed",
        7,
    ]
    found = rows(*sweep, "-n", "40,1500,25000")
    call(*sweep, "-n", "40,300", "--trace", "trace")
    return {
        "strategy": strategy,
        "query_letters": str(sum(int(row["query_letters"]) for row in found)),
        "trace": hashlib.sha256(read("trace")).hexdigest()[:16],
        "queries": ",".join(row["queries"] for row in found),
    }


@pytest.mark.parametrize("pinned", PINNED, ids=lambda pinned: pinned["strategy"])
def test_the_queries_have_not_changed(pinned):
    assert pinned_figures(pinned["strategy"]) == pinned


def test_every_strategy_is_pinned():
    assert sorted(row["name"] for row in rows("strategies")) == sorted(row["strategy"] for row in PINNED)
