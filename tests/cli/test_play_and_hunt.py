import collections
import json

import pytest
from commands import LAMBDA, WORDREC, call, column, error, not_sanitized, output, parse, read, rows, write


def table(*arguments, **options):
    lines = output("play", *arguments, **options).decode().splitlines()
    return [[cell.strip() for cell in line.split("  ") if cell] for line in lines]


def test_play_shows_the_game_of_the_trace():
    words = write("words", "ab\nGATTACA\n")
    (_, row) = map(
        json.loads, output("run", words, "-s", "count", "--trace", "trace", "--format", "jsonl").splitlines()
    )
    trace = [line for line in map(json.loads, read("trace").splitlines()) if line["record"] == 2]
    header, *steps = table(words, "--record", 2, "-s", "count")
    assert header == ["step", "phase", "query", "answer"] and [step[0] for step in steps] == [*map(str, range(1, 28))]
    assert [(step[1], step[3]) for step in steps] == [(line["phase"], line["answer"]) for line in trace]
    assert collections.Counter(line["phase"] for line in trace) == row["phases"]
    for step, line in zip(steps, trace):
        runs = (part.partition("^") for part in step[2].split())
        assert "".join(letters * int(power or 1) for letters, _, power in runs) == line["query"]


def test_phase_is_the_last_key_of_every_trace():
    words = write("words", "GATTACA\n")
    call("run", words, words, "--map", "ry", "--tuple", 1, "--trace", "trace")
    assert {tuple(json.loads(line))[-2:] for line in read("trace").splitlines()} == {("tuple", "phase")}
    call("solve", "-s", "subword", "-a", "dna", "--trace", "solved", "--", WORDREC, "oracle", words)
    assert {json.loads(line)["phase"] for line in read("solved").splitlines()} == {"letters", "insert", "merge"}


def test_play_shortens_long_queries_and_answers_and_shows_odd_letters():
    steps = table(LAMBDA, "-s", "count-lean")
    assert len(steps) == 33 and max(len("  ".join(step)) for step in steps) < 110
    assert any(step[3].endswith(" digits)") for step in steps) and steps[-1][2].endswith("(48,502 letters)")
    assert "A C^3" in [step[2] for step in table("-s", "factor", stdin=b"ACCC")]
    assert [step[2] for step in table("-s", "count", "--input-format", "text", stdin=b"^\x1b a")[1:5]] == [
        "U+001B",
        "' '",
        "'^'",
        "a",
    ]
    assert "to be to" in [step[2] for step in table("-s", "subword", "--tokens", stdin=b"to be to")]
    assert table("-s", "count", "--map", "ry", "--tuple", 2, stdin=b"GATT")[1][2] == "RR"


def test_bad_games_and_hunts():
    assert "no record 3" in error("play", "-s", "count", "--record", 3, stdin=b"a\nb\n")
    assert "one file" in error("play", "-s", "count", LAMBDA, LAMBDA, status=2)
    assert "--steps" in error("hunt", "-s", "count", "-k", 2, "-n", 5, "--steps", 0, status=2)
    assert "binary" in error("hunt", "-s", "factor-iwama", "-k", "2,3", "-n", 5)
    assert "--max-work" in error("hunt", "-s", "count-lean", "-k", 1 << 20, "-n", "1e6")
    assert "--max-memory" in error("hunt", "-s", "subword", "-k", 2, "-n", "1e7", "--max-memory", "100M")


@pytest.mark.parametrize("form", ["tsv", "csv", "jsonl"])
def test_hunt_writes_the_rows_of_run_for_its_words(form):
    hunt = ["hunt", "-s", "subword,count-lean", "-k", 2, "-n", "8,40", "--steps", 300]
    found = parse(output(*hunt, "--words-out", "words"))
    assert list(found[0])[-2:] == ["verified", "exhaustive"]
    assert [row["exhaustive"] for row in found] == ["true", "true", "false", "false"] and found[0]["queries"] == "17"
    again = {
        (row["id"], row["strategy"]): row for row in rows("run", "words", "-a", "binary", "-s", "subword,count-lean")
    }
    assert all(
        {**again[row["id"], row["strategy"]], "file": "hunt", "exhaustive": row["exhaustive"]} == row for row in found
    )
    stored = output(*hunt, "--format", form, "-j5")
    assert sorted(column("queries_max", "summary", stdin=stored)) == sorted(row["queries"] for row in found)


@not_sanitized
@pytest.mark.parametrize("seed", range(1, 11))
def test_hunt_finds_what_a_long_search_has_found(seed):
    lean, count = column(
        "queries", "hunt", "-s", "count-lean,count", "-k", 2, "-n", 100, "--steps", 30_000, "--seed", seed
    )
    assert int(lean) >= 25 and int(count) >= 72
