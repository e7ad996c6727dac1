"""The module, as built in place. tests/outside/test_wheel.py installs it."""

import doctest
import itertools
import math
import os
import pickle
import random
import re
import subprocess
import sys
import threading
import time

import gmpy2
import numpy
import pytest
import wordrec
from Bio import SeqIO
from Bio.Seq import Seq
from commands import LAMBDA, READS, ROOT, call, column, dna, rows, wait_until, write


def python(program):
    done = subprocess.run(
        [sys.executable, "-c", "import wordrec\n" + program], capture_output=True, text=True, timeout=200
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def as_text(row):
    shown = {None: "NA", True: "true", False: "false"}
    return {
        name: f"{value:.6f}"
        if isinstance(value, float)
        else shown[value]
        if value is None or isinstance(value, bool)
        else str(value)
        for name, value in row.items()
    }


def test_the_examples_in_the_docstrings():
    results = [doctest.testmod(module) for name, module in list(sys.modules.items()) if name.startswith("wordrec")]
    assert sum(result.failed for result in results) == 0 and sum(result.attempted for result in results) > 15


def test_the_stubs_agree_with_the_module():
    pytest.importorskip("mypy")
    done = subprocess.run(
        [
            sys.executable,
            "-m",
            "mypy.stubtest",
            "wordrec._engine",
            "--ignore-missing-stub",
            "--allowlist",
            write("allowed", r".*\.__init__|wordrec._engine._[A-Z]\w+"),
            "--ignore-unused-allowlist",
        ],
        capture_output=True,
        text=True,
        env={**os.environ, "MYPYPATH": str(ROOT / "apps" / "python")},
    )
    assert done.returncode == 0, done.stdout
    stub = (ROOT / "apps" / "python" / "wordrec" / "_engine.pyi").read_text()
    assert set(re.findall(r"^(?:def |class )?([a-zA-Z]\w+)[(:]", stub, re.MULTILINE)) == {
        name for name in dir(wordrec._engine) if name[0] != "_"
    }
    # pybind11 gives a signature only in the docstring.
    for name, arguments in re.findall(r"^def (\w+)\((.*?)\) ->", stub, re.MULTILINE | re.DOTALL):
        assert len(re.findall(r"\w+: ", arguments)) == len(
            re.findall(r"arg\d+: ", getattr(wordrec._engine, name).__doc__)
        ), name


@pytest.mark.parametrize(
    "make, back",
    [
        (str, str),
        (str.encode, str.encode),
        (list, tuple),
        (iter, tuple),
        (Seq, tuple),
        (lambda text: SeqIO.SeqRecord(Seq(text)), tuple),
        (lambda text: numpy.array(list(map(ord, text))), lambda text: tuple(map(ord, text))),
        (lambda text: [(letter, 1) for letter in text], lambda text: tuple((letter, 1) for letter in text)),
        (lambda text: text.replace("T", "日"), lambda text: text.replace("T", "日")),
    ],
)
def test_every_kind_of_word_asks_the_commands_queries(make, back):
    text = dna(5000)
    for strategy in ("count-lean", "subword", "factor"):
        outcome = wordrec.play(make(text), strategy)
        expected = column("queries", "run", "-s", strategy, stdin=text.encode())
        assert (outcome.word, [str(outcome.queries)], outcome.verified) == (back(text), expected, True)
        assert [row["queries"] for row in wordrec.run(words=[make(text)], strategy=strategy)] == [outcome.queries]
    expected = int(column("count", "count", "-p", "GATTACAGATTACA", stdin=text.encode())[0])
    assert wordrec.count(make(text), make("GATTACAGATTACA")) == expected > 2**64
    assert wordrec.counts([make(text), make("")], [make("GATTACAGATTACA"), make("")]) == [[expected, 1], [0, 1]]
    assert wordrec.recover(wordrec.deck(make("GATTACA"), 3)) == [back("GATTACA")]


def test_letters_that_cannot_be_sorted():
    assert wordrec.play([1, "a", None, 1], "count").word == (1, "a", None, 1)


def test_huge_counts_pass_both_ways():
    assert wordrec.count("a" * 40_000, "a" * 20_000) == math.comb(40_000, 20_000)
    word = dna(3000)
    outcome = wordrec.solve("count-log", lambda model, query: gmpy2.mpz(wordrec.count(word, query)), alphabet="dna")
    assert outcome == wordrec.play(word, "count-log") == pickle.loads(pickle.dumps(outcome))
    assert "3,000 letters" in repr(outcome) and len(repr(outcome)) < 200


def test_rows_are_those_of_the_command():
    options = {"strategy": "count-average,factor", "window": 100, "map": ["ry", "none"]}
    arguments = ["run", READS, LAMBDA, "-s", "count-average,factor", "--window", 100, "--map", "ry", "--map", "none"]
    found = list(wordrec.run([READS, LAMBDA], **options))
    assert list(map(as_text, found)) == rows(*arguments) and list(found[0]) == list(rows(*arguments)[0])
    for form in ("tsv", "csv", "jsonl"):
        call(*arguments, "--format", form, "-o", "rows.gz")
        assert list(wordrec.read_results("rows.gz")) == found
    swept = wordrec.sweep(family="random", alphabet_size=[2, 4], length=[100, 1000], words=10, seed=3)
    assert list(map(as_text, swept)) == rows(
        "sweep", "--family", "random", "-k", "2,4", "-n", "100,1000", "--words", 10, "--seed", 3
    )
    assert [row["id"] for row in wordrec.run(words=SeqIO.parse(READS, "fasta"), strategy="count")] == column(
        "id", "run", "-s", "count", READS
    )


def test_to_pandas():
    stream = wordrec.sweep("all", 2, 12, strategy=["count-average", "factor"])
    first = next(stream)
    frame = stream.to_pandas()
    expected = list(wordrec.sweep("all", 2, 12, strategy=["count-average", "factor"]))
    assert [first, *frame.astype(object).where(frame.notna(), None).to_dict("records")] == expected
    assert (
        list(wordrec.run(words=[]).to_pandas().columns) == list(first) and len(wordrec.run(words=[]).to_pandas()) == 0
    )
    call("count", LAMBDA, "-p", "A", "-p", "GATTACA" * 3, "-o", "counts.tsv")
    assert list(map(str, wordrec.read_results("counts.tsv").to_pandas()["count"])) == column(
        "count", "count", LAMBDA, "-p", "A", "-p", "GATTACA" * 3
    )


def test_rows_stream_and_dropping_them_stops_the_work():
    drawn = itertools.count()
    stream = wordrec.run(words=("GATTACA" for _ in drawn), threads=2)
    assert next(stream)["queries"] == 27
    time.sleep(0.5)
    assert next(drawn) < 200_000
    stream = wordrec.sweep("markov", 4, [10, 30_000_000], strategy="count-lean")
    assert next(stream)["length"] == 10
    del stream

    def is_idle():
        before = time.process_time()
        time.sleep(0.2)
        return time.process_time() - before < 0.05

    wait_until(is_idle)


class Mine(Exception):
    pass


def test_users_exceptions_arrive_unchanged():
    mine = Mine()
    threads = []

    def fail(*arguments):
        threads.append(threading.current_thread())
        raise mine

    def words():
        yield "GATTACA"
        fail()

    stream = wordrec.run(words=words(), strategy="count")
    assert next(stream)["queries"] == 27
    for attempt in (
        lambda: wordrec.solve("count", fail, "ab"),
        lambda: wordrec.play("ab", fail, model="count"),
        lambda: next(stream),
    ):
        with pytest.raises(Mine) as caught:
            attempt()
        assert caught.value is mine
    assert threads == [threading.current_thread()] * 3


def test_an_own_strategy_is_told_only_what_its_model_allows():
    kept = []

    def lazy(ask, alphabet, length):
        kept.append((ask, alphabet, length, ask("ab")))
        return "b"

    assert [wordrec.play("abbab", lazy, model=model).verified for model in ("count", "factor-count")] == [False, False]
    assert [seen[1:] for seen in kept] == [("ab", None, 4), ("ab", 5, 2)]
    with pytest.raises(wordrec.UsageError, match="over"):
        kept[0][0]("a")


@pytest.mark.parametrize(
    "attempt, cause",
    [
        (lambda: wordrec.play("GATN", alphabet="dna"), "letter 4 is 'N'"),
        (lambda: wordrec.play(range(2**20 + 1)), "1,048,577 distinct"),
        (lambda: wordrec.play(range(10**10)), "limit"),
        (lambda: wordrec.play([[1]]), "hashable"),
        (lambda: wordrec.play(5), "expected a string"),
        (lambda: wordrec.play("a", "guess"), "unknown strategy"),
        (lambda: wordrec.play("a", len), "model"),
        (lambda: wordrec.count(b"ab", "ab"), "same kind"),
        (lambda: wordrec.counts("abbab", ["a"]), "brackets"),
        (lambda: wordrec.deck("abcd", 30), "limit"),
        (lambda: wordrec.deck("ab", -1), "length"),
        (lambda: wordrec.recover({"aa": 1, "ab": 4, "bb": 3}), "'ba' is missing"),
        (lambda: wordrec.recover({"a": 30, "b": 30}), "raise max_words="),
        (lambda: wordrec.recover({"a": 1.5}), "integer"),
        (lambda: wordrec.solve("factor", max, "ab"), "length="),
        (lambda: wordrec.solve("count", lambda model, query: "3", "ab"), "expected an integer"),
        (lambda: wordrec.solve("count", lambda model, query: -(10**30), "ab"), "impossible"),
        (lambda: wordrec.solve("subword", lambda model, query: 1, "ab", max_queries=5), "max_queries="),
        (lambda: list(wordrec.run("absent.fa")), "absent.fa: cannot read"),
        (lambda: list(wordrec.run(words=["\ud800"])), "not UTF-8"),
        (lambda: list(wordrec.run(words=[[1, 5]], alphabet=[1, 2])), "words:1"),
        (lambda: wordrec.run(READS, threads=0), "threads"),
        (lambda: wordrec.run(READS, max_memory="lots"), "max_memory"),
        (lambda: list(wordrec.sweep("chaos", 2, 5)), "family: found 'chaos'"),
        (lambda: list(wordrec.read_results(READS)), "no column"),
    ],
)
def test_bad_input_raises_a_clear_error(attempt, cause):
    with pytest.raises(wordrec.Error, match=cause) as caught:
        attempt()
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_warnings_name_the_caller():
    with pytest.warns(wordrec.InputWarning, match="a.fa:2: .* prose") as caught:
        list(wordrec.run(write("a.fa", ">a\nSequence unavailable\n")))
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    "hours_of_work",
    [
        "wordrec.play(word, 'count-adaptive')",
        "wordrec.deck(word, 9)",
        "next(wordrec.run(words=[word], strategy='count-lean'))",
        "wordrec.play(word, lambda ask, *_: ask(word[:2000]), model='count')",
        "wordrec.recover(wordrec.deck(word[:300], 5), max_steps=10**15)",
    ],
)
def test_ctrl_c_and_other_threads_get_through(hours_of_work):
    program = f"""
import os, random, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
word = "".join(random.Random(1).choices("ACGT", k=100_000)) * 100
threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {hours_of_work}
except KeyboardInterrupt:
    print(wordrec.count("abbab", "ab"))
"""
    assert python(program) == "4\n"


def test_too_little_memory_is_an_exception():
    program = """
import resource
resource.setrlimit(resource.RLIMIT_AS, (900 << 20, 900 << 20))
word = "GATTACA" * 10_000_000
for attempt in (
    lambda: wordrec.play(word, "count-log"),
    lambda: list(wordrec.sweep("random", 4, 10**8)),
    lambda: list(wordrec.run(words=[word])),
):
    try:
        attempt()
    except wordrec.LimitError as error:
        print("memory" in str(error))
"""
    assert python(program) == "True\n" * 3


def test_the_process_is_left_as_it_was():
    program = """
import ctypes
def state():
    functions = [ctypes.c_void_p() for _ in range(3)]
    getattr(ctypes.CDLL("libgmp.so.10"), "__gmp_get_memory_functions")(*map(ctypes.byref, functions))
    # Signals from 32 on belong to the C library's threads.
    signals = [line[-8:] for line in open("/proc/self/status") if line.startswith(("SigCgt", "SigIgn"))]
    return [function.value for function in functions], signals
"""
    program += "before = state()\nimport wordrec\nwordrec.play('ab' * 50_000, 'count-log')\nprint(state() == before)\n"
    program += "unfinished = wordrec.sweep('all', 2, 30)\nnext(unfinished)"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "True\n", "")


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/decks.md", "docs/own-strategy.md"])
def test_the_manuals_examples(page):
    os.symlink(ROOT / "data", "data")
    blocks = re.findall(r"```(python|pycon)\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    assert blocks
    names = {}
    for language, block in blocks:
        if language == "python":
            exec(block, names)
        else:
            runner = doctest.DocTestRunner()
            test = doctest.DocTestParser().get_doctest(block, names, page, page, 0)
            assert runner.run(test, clear_globs=False).failed == 0
            names = test.globs


def test_against_sage():
    if subprocess.run([sys.executable, "-c", "import sage.version"], capture_output=True).returncode != 0:
        pytest.skip("Sage is not installed")
    program = """
from sage.all import Integer, Word, Words, words
unsorted = Words([10, 2, 7])([10, 2, 7, 7, 2, 10])
for word in (words.FibonacciWord()[:60], words.ThueMorseWord("ab")[:50], Word("abbabaab"), unsorted):
    for pattern in word.factor_set(3):
        assert wordrec.count(word, pattern) == word.number_of_subword_occurrences(pattern)
    assert wordrec.play(word, "count-lean").word == tuple(word)
    assert tuple(word) in wordrec.recover(wordrec.deck(word, Integer(7 if len(word) > 8 else 3)))
hidden = words.FibonacciWord()[:40]
oracle = lambda model, query: hidden.number_of_subword_occurrences(Word(query))
assert wordrec.solve("count-log", oracle, hidden.parent().alphabet()).word == tuple(hidden)
try:
    wordrec.play(words.FibonacciWord())
except wordrec.Error as error:
    print("finite" in str(error))
"""
    assert python(program) == "True\n"


def test_tuples_and_whole_files_are_those_of_the_command():
    arguments = ["run", READS, "--input-format", "bytes", "--window", 900, "--tuple", "1,2"]
    found = list(wordrec.run(READS, input_format="bytes", window=900, tuple=[1, 2]))
    assert list(map(as_text, found)) == rows(*arguments)
    call(*arguments, "-o", "rows.tsv")
    assert list(wordrec.read_results("rows.tsv")) == found
    assert list(wordrec.run(words=[], tuple=3).to_pandas())[-1] == "tuple"


def test_optimum_is_that_of_the_command():
    (row,) = rows("optimum", "--model", "factor-count", "-k", 2, "-n", 6, "--max-steps", 1000)
    found = wordrec.optimum("factor-count", 2, 6, max_steps=1e3)
    assert row == {name: str(getattr(found, name)) for name in row} and found.at_least < found.at_most
    with pytest.raises(wordrec.LimitError, match="raise max_memory="):
        wordrec.optimum("count", 2, 14, max_memory="1M")
    with pytest.raises(wordrec.UsageError, match="model: found 'counts'"):
        wordrec.optimum("counts", 2, 3)


def test_whole_answers_change_nothing():
    word = "".join(random.Random(1).choices("ACGT", k=9000))
    assert wordrec.play(word, "count-lean", whole_answers=True) == wordrec.play(word, "count-lean")
    for rows_of in (
        lambda **more: wordrec.run(words=[word], **more),
        lambda **more: wordrec.sweep("markov", 2, 9000, **more),
    ):
        assert list(rows_of(strategy="count-log", whole_answers=True)) == list(rows_of(strategy="count-log"))


def test_an_error_advises_only_the_keywords_of_its_call():
    with pytest.raises(wordrec.LimitError, match="another strategy, or recode the letters with map=$"):
        list(wordrec.run(words=["abc"], strategy="factor-iwama"))
    for attempt in (
        lambda: wordrec.play("abc", "factor-iwama"),
        lambda: wordrec.hunt("factor-iwama", 3, 3),
        lambda: list(wordrec.sweep("random", 3, 3, strategy="factor-iwama")),
    ):
        with pytest.raises(wordrec.LimitError, match="another strategy$"):
            attempt()


def test_sizes_are_spelled_as_in_the_shell():
    assert [row["length"] for row in wordrec.run(words=["AC" * 1500], strategy="count", window="1k")] == [1000] * 3
    swept = wordrec.sweep("random", 2, ["10:1k:x10", 5], strategy="count")
    assert [row["length"] for row in swept] == [10, 100, 1000, 5]
    for name, value in (
        ("window", "10q"),
        ("max_memory", "much"),
        ("shard", "4/3"),
        ("max_work", "0"),
        ("tuple", "3:1"),
    ):
        with pytest.raises(wordrec.UsageError, match=f"^{name}: found '{value}'"):
            wordrec.run(words=["AC"], **{name: value})
