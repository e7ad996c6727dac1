import json
import os
import pty
import re
import subprocess

import pytest
from commands import (
    LAMBDA,
    READS,
    ROOT,
    WORDREC,
    call,
    column,
    error,
    fasta,
    not_sanitized,
    output,
    packaged,
    read,
    rows,
    write,
)

PAPER = "count,count-average,subword,factor"


def test_one_word_has_every_column():
    assert rows("run", "-s", "count,count-average", stdin=b">x y\nGATTACA\n")[0] == {
        "file": "-",
        "record": "1",
        "id": "x",
        "length": "7",
        "alphabet_size": "4",
        "entropy": "1.842371",
        "strategy": "count",
        "model": "count",
        "queries": "27",
        "bound": "234",
        "info_bound": "14",
        "query_letters": "66",
        "longest_query": "4",
        "verified": "true",
    }
    assert column("bound", "run", "-s", "count-average", stdin=b"ab") == ["NA"]


def test_lambda_takes_the_published_counts():
    assert column("queries", "run", "-s", PAPER, LAMBDA) == ["7918", "382", "97061", "109977"]
    assert int(column("queries", "run", "-s", "count-adaptive", LAMBDA)[0]) <= 90
    assert sum(map(int, column("queries", "run", "-s", "count-adaptive", READS))) <= 90 * 50


@not_sanitized
def test_ecoli_takes_the_published_counts():
    ecoli = packaged("ragout-examples", "MG1655-K12.fasta.gz")
    counts = list(map(int, column("queries", "run", "-s", PAPER + ",count-adaptive,factor-adaptive", ecoli)))
    assert counts[:4] == [87540, 538, 9279435, 10383012]
    assert counts[4] <= 200 and counts[5] <= 2.08 * 4639675


@not_sanitized
def test_repetitive_words_are_recovered():
    half = "AC" * 250_000
    words = [half + "G" + half, "TTAGGG" * 170_000, ("A" * 4000 + "C") * 250]
    words.append(output("generate", "--family", "fibonacci", "-k", 2, "-n", "1e6").split()[1].decode())
    assert set(column("verified", "run", "-s", "all", stdin="\n".join(words).encode())) == {"true"}


def test_output_is_the_same_for_any_threads_and_instruction_set():
    corpus = write("c.fa", fasta([150] * 1200 + [45_000, 0, 1, 30_000] + [90] * 300))
    arguments = ["run", corpus, "--format", "jsonl", "-s", "count,subword,factor,subword-adaptive"]
    expected = output(*arguments, "-j1")
    assert output(*arguments, "-j7") == output(*arguments, "-j3", "--max-memory", "1M") == expected
    for cap in ("portable", "avx2"):
        assert output(*arguments, env={**os.environ, "WORDREC_SIMD": cap}) == expected
    assert b"(portable)" in output("--version", env={**os.environ, "WORDREC_SIMD": "portable"})
    assert "WORDREC_SIMD" in error("--version", status=2, env={**os.environ, "WORDREC_SIMD": "sse"})


def test_empty_and_one_letter_words():
    found = rows("run", stdin=b">\n>b\nA\n")
    assert [(row["id"], row["queries"], row["bound"]) for row in found[:4]] == [("", "0", "0")] * 3 + [("b", "1", "1")]
    assert column("queries", "run", "-a", "dna", "-s", "count", stdin=b">a\n") == ["4"]
    assert output("run").count(b"\n") == 1


def test_foreign_letters():
    corpus = write("c.fa", ">a\nACGT\n>b\nAC\nGnT\n")
    message = error("run", "-a", "dna", corpus)
    assert "c.fa:5:" in message and "'b'" in message and "'n'" in message and "--foreign" in message
    assert column("length", "run", "-s", "count", "-a", "dna", "--foreign", "drop", corpus) == ["4", "4"]
    assert column("id", "run", "-s", "count", "-a", "dna", "--foreign", "skip", corpus) == ["a"]
    assert column("alphabet_size", "run", "-s", "count", "-a", "iupac", corpus) == ["15", "15"]


def test_case_is_folded_in_fasta_only():
    assert column("alphabet_size", "run", "-s", "count", stdin=b">a\naA") == ["1"]
    assert column("alphabet_size", "run", "-s", "count", "--keep-case", stdin=b">a\naA") == ["2"]
    assert column("alphabet_size", "run", "-s", "count", stdin=b"aA") == ["2"]


def test_maps_and_windows():
    found = rows(
        "run",
        "-s",
        "factor",
        "--window",
        4,
        "--map",
        "ry",
        "--map",
        "AC=1,GT=2",
        "--words-out",
        "w.fa",
        stdin=b">a\nAAGGCT",
    )
    assert [(row["id"], row["map"], row["alphabet_size"]) for row in found] == [
        ("a:1-4", "ry", "1"),
        ("a:1-4", "AC=1,GT=2", "2"),
        ("a:5-6", "ry", "1"),
        ("a:5-6", "AC=1,GT=2", "2"),
    ]
    assert read("w.fa").split(b"\n")[1::2] == [b"RRRR", b"1122", b"YY", b"12"]
    assert b"no class" in call("run", "--map", "ry", stdin=b"ACGN").stderr


def test_words_out_reads_back():
    call("run", READS, ROOT / "data" / "tiny.fq", "--words-out", "w.fa")
    assert read("w.fa").startswith(read(READS)) and read("w.fa").endswith(b">three\nACGTNACGT\n")
    assert b"will not read back" in call("run", "--input-format", "lines", "--words-out", "w.fa", stdin=b">x").stderr


def subword_count(word, pattern):
    ways = [1] + [0] * len(pattern)
    for letter in word:
        for j in reversed(range(len(pattern))):
            ways[j + 1] += ways[j] * (letter == pattern[j])
    return ways[-1]


def test_the_trace_holds_each_query_with_its_true_answer():
    word = 'ab"é' * 3 + "b" * 70 + "ab" * 40
    found = [
        json.loads(line)
        for line in output(
            "run", "-s", "all", "--format", "jsonl", "--trace", "t.jsonl", stdin=word.encode()
        ).splitlines()
    ]
    trace = [json.loads(line) for line in read("t.jsonl").splitlines()]
    assert list(trace[0]) == ["record", "strategy", "model", "query", "answer", "phase"]
    for line in trace:
        factors = sum(word.startswith(line["query"], i) for i in range(len(word) + 1))
        count = factors if "factor" in line["model"] else subword_count(word, line["query"])
        assert int(line["answer"]) == (count if "count" in line["model"] else min(count, 1))
    assert len(found) == 17
    for row in found:
        lengths = [len(line["query"]) for line in trace if line["strategy"] == row["strategy"]]
        assert (len(lengths), sum(lengths), max(lengths)) == (
            row["queries"],
            row["query_letters"],
            row["longest_query"],
        )
        assert sum(row["phases"].values()) == row["queries"]


def test_timing_adds_a_last_column():
    for command in (["run"], ["count", "--deck", 2]):
        row = rows(*command, "--timing", LAMBDA)[0]
        assert list(row)[-1] == "seconds" and float(row["seconds"]) > 0


def test_a_name_that_promises_another_format_gets_a_warning():
    assert b"--format csv" in call("run", READS, "-o", "rows.csv.gz").stderr
    assert b"warning" not in call("run", READS, "-o", "rows.csv", "--format", "csv").stderr


def test_count():
    corpus = write("c.fa", ">a\nabbab\n>b\n" + "A" * 100)
    assert [(row["pattern"], row["count"]) for row in rows("count", corpus, "-p", "ab", "-p", "", "-p", "[a,b]")] == [
        ("ab", "4"),
        ("", "1"),
        ("[a,b]", "0"),
        ("ab", "0"),
        ("", "1"),
        ("[a,b]", "0"),
    ]
    assert column("count", "count", corpus, "--pattern-file", write("p", "A" * 50)) == [
        "0",
        "100891344545564193334812497256",
    ]
    assert [(row["pattern"], row["count"]) for row in rows("count", corpus, "--deck", 2)] == [
        ("AA", "1"),
        ("AB", "4"),
        ("BA", "2"),
        ("BB", "3"),
        ("AA", "4950"),
    ]
    assert (
        json.loads(output("count", "--map", "hp", "-p", "hp", "--format", "jsonl", stdin=b">a\nALKD"))["count"] == "4"
    )
    assert "limit of 4194304" in error("count", "--deck", 12, "-a", "dna", corpus)
    assert "limit of 4194304" in error("count", "--deck", 40, LAMBDA)


def test_strategies_lists_them():
    found = rows("strategies")
    assert list(found[0]) == ["name", "model", "bound", "source"]
    assert len(found) == 19 and {row["model"] for row in found} == {"count", "subword", "factor", "factor-count"}


@pytest.mark.parametrize(
    "arguments",
    [
        "",
        "play",
        "run --what",
        "run -s best",
        "run -s count,",
        "run -j 0",
        "run -j x",
        "run -a greek",
        "run --window 0",
        "run --format xml",
        "run --map AG",
        "run --shard 0/2",
        "run --shard 3/2",
        "run --resume",
        "run --max-memory lots",
        "run - -",
        "run -o a -o b",
        "run -o x --trace x",
        "count",
        "count -p A --deck 2",
        "merge",
        "oracle",
        "generate -k 2 -n 3",
        "generate --family random -k 1048577 -n 3",
        "sweep --family random -k 2 -n 9:3",
        "summary --bin 0",
        "solve -s count -a auto -- true",
        "solve -s factor -a dna -- true",
    ],
)
def test_bad_usage(arguments):
    done = call(*arguments.split(), status=2)
    assert done.stdout == b"" and done.stderr.startswith(b"wordrec: error: ") and os.listdir() == []


def test_help_goes_to_standard_output():
    assert b"longest_query" in output("run", "--help") and b"sweep" in output("--help")


def on_terminal(*arguments):
    """What a command shows on a terminal while its input is held open."""
    ours, theirs = pty.openpty()
    process = subprocess.Popen(
        [WORDREC, "run", *arguments], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=theirs
    )
    os.close(theirs)
    process.stdin.write(fasta([150] * 900))
    process.stdin.flush()
    shown = b"" if arguments else os.read(ours, 200)
    process.stdin.close()
    assert process.wait() == 0
    try:
        while True:
            shown += os.read(ours, 4096)
    except OSError:
        return shown


def test_progress_and_summary():
    shown = on_terminal()
    assert b"letters/s" in shown and b"\r\x1b[Kwordrec: 900 words, 135,000 letters" in shown
    assert on_terminal("--quiet") == b""
    assert call("run", READS).stderr.count(b"\n") == 1


def test_whole_answers_give_the_same_bytes():
    counts = ["-s", "count,count-average,count-adaptive,count-log,count-lean", "--format", "jsonl"]
    families = "random,biased,markov,periodic,long-blocks,fibonacci,de-bruijn"
    for command in (
        ["sweep", "--family", families, "-k", "2,3", "-n", "2500,20000"],
        ["run", LAMBDA, os.path.join(ROOT, "data", "hard-words.fa")],
    ):
        assert output(*command, *counts, "--whole-answers") == output(*command, *counts)


def test_a_key_that_the_table_lacks_is_bad_usage():
    done = call("summary", "--by", "colour", stdin=output("run", stdin=b"ACGT"), status=2)
    assert done.stdout == b"" and b"colour" in done.stderr


def test_the_readmes_command_for_each_job():
    os.symlink(ROOT / "data", "data")
    (block,) = re.findall(r"```sh\nexport PATH.*?\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)
    environment = {**os.environ, "PATH": os.path.dirname(WORDREC) + os.pathsep + os.environ["PATH"]}
    for line in block.splitlines():
        done = subprocess.run(["bash", "-o", "pipefail", "-c", line], capture_output=True, env=environment)
        assert done.returncode == 0 and b"warning" not in done.stderr, (line, done.stderr)
        assert done.stdout or " -o " in line
