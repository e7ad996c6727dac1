"""The command optimum."""

import itertools
import json
import re
import subprocess
import os

import pytest
from commands import WORDREC, call, error, not_sanitized, output, read, require, rows, textbook_count


def answer(model, word, query):
    found = (
        textbook_count(word, query)
        if model in ("count", "subword")
        else sum(word.startswith(query, at) for at in range(len(word)))
    )
    return str(found if "count" in model else min(int(found), 1))


def test_each_tree_finds_every_word_within_its_bound():
    found = rows("optimum", "--model", "count,subword,factor,factor-count", "-k", "1:3", "-n", "0:3", "--tree", "trees")
    assert list(found[0]) == ["model", "alphabet_size", "length", "at_least", "at_most"] and len(found) == 48
    for row, line in zip(found, map(json.loads, read("trees").splitlines()), strict=True):
        assert row == {name: str(line[name]) for name in row} and row["at_least"] == row["at_most"]
        most = 0
        for word in map("".join, itertools.product("012"[: line["alphabet_size"]], repeat=line["length"])):
            node, queries = line["tree"], 0
            while "query" in node:
                node, queries = node["answers"][answer(row["model"], word, node["query"])], queries + 1
            assert node == {"word": word}
            most = max(most, queries)
        assert most == line["at_most"]


def test_a_search_that_runs_out_of_steps_says_so_and_is_the_same_for_any_threads():
    command = ["optimum", "--model", "factor-count", "-k", 2, "-n", "3,9", "--max-steps", "5e7"]
    done = call(*command, "-j1", "--tree", "one")
    assert b"in 1 row; raise --max-steps" in done.stderr
    assert output(*command, "-j5", "--tree", "five") == done.stdout and read("one") == read("five")


@pytest.mark.parametrize(
    "flags, message, status",
    [
        (["--model", "count", "-k", 2, "-n", "3,40"], "2^40 words have too many answers", 1),
        (["--model", "factor", "-k", 2, "-n", 15, "--max-memory", "1M"], "raise --max-memory", 1),
        (["--model", "factors", "-k", 2, "-n", 3], "--model: found 'factors'", 2),
        (["--model", "count", "-k", 257, "-n", 3], "257", 2),
        (["--model", "count", "-k", 2, "-n", 3, "--tree", "out"], "out", 2),
    ],
)
def test_what_cannot_be_done_is_refused_before_any_row(flags, message, status):
    assert message in error("optimum", "-o", "out", *flags, status=status) and not os.listdir()


@not_sanitized
@pytest.mark.parametrize("model, k, n", [("factor", 256, 2), ("count", 60, 3), ("count", 2, 14)])
def test_the_peak_stays_under_the_least_limit_that_is_accepted(model, k, n):
    require("time")
    command = ["optimum", "--model", model, "-k", k, "-n", n, "-j", 1, "--max-steps", "1e8", "--max-memory"]
    limit = float(re.search(r"may need ([\d.]+) MiB", error(*command, 1))[1]) + 0.1
    timed = subprocess.run(["time", "-f%M", WORDREC, *map(str, command), f"{limit}M"], capture_output=True, check=True)
    assert limit / 4 < int(timed.stderr.split()[-1]) / 1024 < limit
