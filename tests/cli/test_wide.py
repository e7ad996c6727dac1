"""Alphabets past 256 letters, and tokens."""

import itertools
import json
import random

import pytest
from commands import (
    LAMBDA,
    WORDREC,
    call,
    column,
    dna,
    error,
    not_sanitized,
    output,
    parse,
    read,
    rows,
    textbook_count,
    write,
)

FIGURES = ["length", "alphabet_size", "entropy", "strategy", "queries", "query_letters", "longest_query", "verified"]


def figures(*arguments, **options):
    return [[row[name] for name in FIGURES] for row in rows("run", *arguments, **options)]


def as_characters(letters, key=None):
    codes = {letter: chr(0x4E00 + rank) for rank, letter in enumerate(sorted(set(letters), key=key))}
    return "".join(map(codes.get, letters)).encode()


def test_renaming_the_letters_in_order_changes_no_query():
    word = dna(3000)
    tuples = [word[at : at + 5] for at in range(0, 3000, 5)]
    expected = figures("-s", "all", stdin=as_characters(tuples))
    assert int(expected[0][1]) > 256 and len(expected) == 17 and {row[-1] for row in expected} == {"true"}
    assert figures("-s", "all", "--tuple", 5, stdin=word.encode()) == expected
    assert figures("-s", "all", "--tokens", stdin=" ".join(tuples).encode()) == expected
    assert figures("-s", "all", "--tokens", "--tuple", 5, stdin=" ".join(word).encode()) == expected
    numbers = [int(part.translate(str.maketrans("ACGT", "0123")), 4) - 99 for part in tuples]
    assert figures("-s", "all", "--tokens", stdin=", ".join(map(str, numbers)).encode()) == expected


@pytest.mark.parametrize(
    "flags, text, words",
    [
        ([], "to be\tor\u3000not, to be\n\n  B a \n", ["to be or not, to be", "B a"]),
        ([], "10,9, 2\r\n1,2,-3\n1,2 x\n", ["10 9 2", "1 2 -3", "1,2 x"]),
        ([], ">r one\nto be\n; note\nor > not\n>s\n1,\n2\n", ["TO BE OR > NOT", "1 2"]),
        (["--keep-case"], ">r\nto Be\n", ["to Be"]),
        (["--input-format", "text"], "\ufeffto\nbe\n\nor", ["to be or"]),
        (["--window", 2], "1,2,3,4,5\n", ["1 2", "3 4", "5"]),
        (["--tuple", 2], "a bb c dd e\n", ["a bb c dd"]),
        (["-a", "letters:to be", "--foreign", "drop"], "to be or not to be\n", ["to be to be"]),
        (["-a", "letters:to be", "--foreign", "drop-tuple", "--tuple", 2], "to be or be be to\n", ["to be be to"]),
        (["-a", "binary", "--foreign", "skip"], "0 1\n0 01\n", ["0 1"]),
    ],
)
def test_what_the_tokens_are(flags, text, words):
    done = call("run", "--tokens", *flags, "--words-out", "out", stdin=text.encode())
    assert read("out").decode().splitlines()[1::2] == words and (b"warning" in done.stderr) == ("skip" in flags)


def test_numbers_are_ranked_by_value_and_other_tokens_by_code_points():
    for text, order in (
        ("10 9 -2 007 -10 7 " + "1" * 30, "-10 -2 007 7 9 10 " + "1" * 30),
        ("10 9 é Z a", "10 9 Z a é"),
    ):
        assert column("pattern", "count", "--tokens", "--deck", 1, stdin=text.encode()) == order.split()


def test_tokens_in_patterns_traces_and_between_programs():
    tokens = [f"w{number}" for number in random.Random(1).choices(range(400), k=450)]
    book = write("book", " ".join(tokens))
    patterns = [tokens[5:9], tokens[:1], ["w1", "absent"], tokens[::2]]
    found = column("count", "count", "--tokens", book, "--pattern-file", write("p", "\n".join(map(" ".join, patterns))))
    assert found == [textbook_count(tokens, pattern) for pattern in patterns]
    (row,) = rows("run", "--tokens", book, "-s", "subword", "--trace", "trace")
    trace = [json.loads(line) for line in read("trace").splitlines()]
    assert int(row["alphabet_size"]) > 256 and len(trace) == int(row["queries"])
    assert sum(len(line["query"].split(" ")) for line in trace) == int(row["query_letters"])
    solve = ["solve", "--tokens", "-s", "subword", "-a", "letters:" + " ".join(tokens), "--trace", "solved", "--"]
    assert output(*solve, WORDREC, "oracle", "--tokens", book).decode().split() == tokens
    assert read("solved") == read("trace")


def test_bad_tokens():
    assert "1: record '1': letter 2: found 'or'" in error("run", "--tokens", "-a", "letters:to be", stdin=b"be or\n")
    assert "2: record '2': this line is not UTF-8" in error("run", "--tokens", stdin=b"a\ncaf\xe9\n")
    assert "FASTQ" in error("run", "--tokens", stdin=b"@r\nA\n+\nI\n")
    assert "--map" in error("run", "--tokens", "--map", "ry", status=2)
    assert "--tokens is for" in error("run", "--tokens", "--input-format", "bytes", status=2)
    assert b"brackets" in call("run", "--tokens", stdin=b"[1, 2, 3]\n").stderr


def test_generated_words_read_back_over_a_million_letters():
    grid = ["--family", "de-bruijn", "-k", 1 << 20, "-n", 1 << 20]
    done = call("run", "-s", "factor", stdin=output("generate", *grid))
    (swept,) = rows("sweep", *grid, "-s", "factor")
    assert [swept[name] for name in FIGURES] == [parse(done.stdout)[0][name] for name in FIGURES]
    assert swept["alphabet_size"] == str(1 << 20) and b"warning" not in done.stderr
    assert column("alphabet_size", "summary", stdin=done.stdout) == [str(1 << 20)]
    assert "1048576" in error("sweep", "--family", "random", "-k", (1 << 20) + 1, "-n", 1, status=2)
    too_many = " ".join(map(str, range((1 << 20) + 1))).encode()
    assert "1,048,577 distinct letters" in error("run", "--tokens", "-s", "factor", stdin=too_many)


def test_wide_games_are_sharded_summed_up_and_reported():
    flags = [write("w.fa", "".join(f">r{i}\n{dna(4000, i)}\n" for i in range(9))), "--tuple", "1,6", "-a", "dna"]
    whole = output("run", *flags)
    assert {row["alphabet_size"] for row in parse(whole)} == {"4", "4096"}
    for index in (1, 2, 3):
        call("run", *flags, "--shard", f"{index}/3", "-o", f"part{index}")
    assert output("merge", "part1", "part2", "part3") == whole
    assert b"<td>4,096</td>" in output("report", stdin=whole)


@pytest.mark.parametrize(
    "command",
    [
        ["sweep", "--family", "random", "-k", "4,1000000", "-n", "1e6"],
        ["run", LAMBDA, "--tuple", "1,5", "--map", "ry", "--map", "none", "--max-work", "1e8"],
    ],
)
def test_too_much_work_is_refused_before_any_row_with_the_strategies_that_would_do(command):
    done = call(*command, "-s", "all", status=1)
    advice = done.stderr.decode().split("choose among ")[1].split(", or raise --max-work")[0]
    assert not done.stdout and {"subword", "factor"} <= set(advice.split(",")) and "count-log" not in advice
    assert "sweep" in command or call(*command, "-s", advice).stdout


def test_the_limit_on_work_spares_small_alphabets_and_letters_that_do_not_occur():
    assert rows("sweep", "--family", "random", "-k", 256, "-n", 300, "--max-work", 1)
    assert rows("sweep", "--family", "periodic", "-k", 1 << 20, "-n", 100_000, "-s", "count")


def test_sorted_tokens_are_refused_although_shuffled_ones_are_played():
    ids = list(range(30_000))
    flags = ["run", "--tokens", "-s", "count-lean", "--max-work", "1e10"]
    assert "count-lean would take" in error(*flags, stdin=" ".join(map(str, ids)).encode())
    # Just one stretch of the word is in order.
    rng = random.Random(1)
    assert "count-merge" in error(
        *flags, stdin=" ".join(map(str, rng.sample(ids[:20_000], 20_000) + ids[20_000:])).encode()
    )
    assert rows(*flags, stdin=" ".join(map(str, rng.sample(ids, len(ids)))).encode())


def test_count_merge_has_an_estimate():
    assert "count-merge would take" in error(
        "sweep", "-s", "count-merge", "--family", "random", "-k", 999, "-n", 99_999, "--max-work", "1e8"
    )


@not_sanitized
def test_a_lost_bet_is_stopped_at_the_same_limit_on_any_threads():
    rng = random.Random(1)
    walk = itertools.accumulate(rng.choice((-1, 0, 1)) for _ in range(65_536))
    # Two more letters put the word under the limit on work.
    write("walk", " ".join(str(place % 255) for place in walk) + " 300 301")
    flags = ["run", "walk", "--tokens", "-s", "count-lean", "--max-work"]
    stopped = {error(*flags, "2.5e8", f"-j{threads}") for threads in (1, 2, 8)}
    assert len(stopped) == 1 and "was stopped after 4 times the limit" in stopped.pop()
    assert int(rows(*flags, "1e9")[0]["queries"]) > 500_000


@pytest.mark.parametrize("flags", [[], ["--tokens"]])
@pytest.mark.parametrize("pieces", [[(1_000_000, 2000), (3_000_000, 100_000)], [(300_000, 60_000)] * 20])
def test_a_count_in_pieces_is_refused_at_once_and_by_its_own_size(flags, pieces):
    others = [f"t{number}" for number in range(300)] if flags else []
    for name, side in (("word", 0), ("pattern", 1)):
        letters = [*"N".join(dna(piece[side], side) for piece in pieces), *others * (side == 0)]
        write(name, (" " if flags else "").join(letters))
    length = sum(piece[1] + 1 for piece in pieces) - 1
    assert f"a pattern of {length} letters" in error("count", "word", "--pattern-file", "pattern", *flags)
