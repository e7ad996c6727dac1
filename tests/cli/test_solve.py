import json
import sys

import pytest
from commands import BINARY_STRATEGIES, ROOT, WORDREC, call, column, dna, error, output, read, write

PYTHON_ORACLE = ROOT / "apps" / "example" / "oracle.py"


@pytest.mark.parametrize("strategy", column("name", "strategies"))
def test_solve_asks_exactly_what_run_counts(strategy):
    word, alphabet = (
        ("0110" * 9 + "0" * 30, "binary")
        if strategy in BINARY_STRATEGIES
        else (dna(90).replace("C", "é"), "letters:AéGTX")
    )
    corpus = write("w.fa", f">other\nAA\n>w\n{word}\n")
    call("run", "-s", strategy, "-a", alphabet, "--trace", "run.jsonl", stdin=word.encode())
    length = ["--length", len(word)] * strategy.startswith("factor")
    found = output(
        "solve",
        "-s",
        strategy,
        "-a",
        alphabet,
        *length,
        "--trace",
        "solve.jsonl",
        "--",
        WORDREC,
        "oracle",
        corpus,
        "--record",
        2,
    )
    assert found.decode() == word + "\n" and read("solve.jsonl") == read("run.jsonl")


@pytest.mark.parametrize("strategy", ["count", "subword", "factor", "factor-count"])
def test_the_documented_python_oracle(strategy):
    assert (
        output("solve", "-s", strategy, "-a", "dna", "--length", 7, "--", sys.executable, PYTHON_ORACLE, "GATTACA")
        == b"GATTACA\n"
    )
    assert PYTHON_ORACLE.read_text() in (ROOT / "docs" / "oracles.md").read_text()


def test_oracle_by_hand():
    corpus = write("w.txt", "abbab\n")
    queries = b"count\tab\nsubword\tbbbb\nfactor\tba\r\nfactor-count\tab\ncount\t\ncount\taz"
    assert output("oracle", corpus, stdin=queries).split() == [b"4", b"0", b"1", b"2", b"1", b"0"]
    assert "standard input:2:" in error("oracle", corpus, stdin=b"count\ta\ncount a\n")
    assert "no record 2" in error("oracle", corpus, "--record", 2)


@pytest.mark.parametrize(
    "strategy, script, cause",
    [
        ("count", "read q; echo 2; exit 7", "exited with status 7"),
        ("count", "read q; echo 2; kill -SEGV $$", "killed by signal 11"),
        ("count", "read q; echo 2; sleep 600", "timeout"),
        ("count", "read q; echo 2; trap '' TERM; while printf 1; do sleep 0.2; done", "timeout"),
        ("count", "read q; echo 2; echo hello", "answered 'hello'"),
        ("count", "read q; echo 2; echo -1", "answered '-1'"),
        ("count", "read q; echo 2; tr '\\0' 9 < /dev/zero", "longer than any"),
        ("count", "read q; echo 2; echo 99999999999999999999", "more than"),
        ("count", "yes 3", "impossible"),
        ("count-adaptive", "while read q; do echo 500; done", "impossible"),
        ("count-adaptive", "yes 5000", "timeout"),
        ("subword", "yes 2", "expected 0 or 1"),
        ("subword", "while read q; do echo 1; done", "more than"),
        ("subword", "exec <&-; yes 1", "more than"),
        ("factor", "while read q; do echo 1; done", "impossible"),
        ("factor", "while read q; do echo 0; done", "impossible"),
    ],
)
def test_a_faulty_oracle_gets_a_clear_error(strategy, script, cause):
    limit = ["--length", 50] if strategy == "factor" else ["--max-length", 20_000]
    timeout = 1 if cause == "timeout" else 100
    done = call(
        "solve",
        "-s",
        strategy,
        "-a",
        "binary",
        *limit,
        "--timeout",
        timeout,
        "--trace",
        "t.jsonl",
        "--",
        "sh",
        "-c",
        script,
        status=1,
    )
    assert cause in done.stderr.decode() and done.stdout == b""
    assert json.loads(read("t.jsonl").splitlines()[0])["strategy"] == strategy


def test_limits_and_a_missing_program():
    oracle = [WORDREC, "oracle", write("w.txt", "GATTACA")]
    assert "--max-queries" in error(
        "solve", "-s", "count", "-a", "dna", "--max-queries", 26, "--trace", "t", "--", *oracle
    )
    assert read("t").count(b"\n") == 26
    assert "cannot start" in error("solve", "-s", "count", "-a", "dna", "--", "./absent")
