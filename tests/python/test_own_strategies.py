import collections
import functools
import inspect
import json
import os
import pickle
import random
import re
import threading

import pytest
import wordrec
from commands import LAMBDA, READS, output, parse, read, textbook_count, write


def fill_gaps(ask, alphabet, length):
    word = alphabet[:0]
    for rank in range(len(alphabet)):
        gap = 0
        while gap <= len(word):
            if ask(longer := word[:gap] + alphabet[rank : rank + 1] + word[gap:]):
                word = longer
            gap += 1
    return word


MINE = wordrec.Strategy(fill_gaps, model="subword", name="mine", bound=lambda n, k: k * (n + 1))


def own(function, **options):
    return wordrec.Strategy(function, **{"model": "subword", "name": "own", **options})


def test_it_goes_wherever_a_name_does():
    played = wordrec.play("GATTACA", MINE)
    assert (played.strategy, played.queries, played.bound, played.verified) == ("mine", 23, 32, True)
    assert wordrec.solve(MINE, lambda model, query: wordrec.count("GATTACA", query) > 0, "dna") == played
    rows = list(wordrec.run(words=["GATTACA"], strategy=["factor", MINE, "count", MINE]))
    assert [row["strategy"] for row in rows] == ["factor", "mine", "count"] and rows[1].keys() == rows[0].keys()
    assert pickle.loads(pickle.dumps(rows[1])).phases == played.phases
    assert all(rows[1][name] == getattr(played, name) for name in ("queries", "bound", "query_letters", "phases"))
    for options in ({"tuple": [1, 2, 6]}, {"map": "ry", "window": 70}, {"tokens": True}, {"alphabet": "iupac"}):
        rows = list(
            wordrec.run(words=["GATTACA CAT".replace(" ", " " * ("tokens" in options)) * 20], strategy=MINE, **options)
        )
        assert rows and all(row["verified"] for row in rows)
    assert [row["verified"] for row in wordrec.sweep("random", [1, 300], 200, strategy=MINE)] == [True, True]
    worst = wordrec.hunt(MINE, 3, 5)
    assert worst.exhaustive and worst.queries == max(
        row["queries"] for row in wordrec.sweep("all", 3, 5, strategy=MINE)
    )
    assert wordrec.play(worst.word, MINE, alphabet="012").queries == worst.queries
    assert wordrec.hunt(MINE, 2, 30, steps=200, threads=1) == wordrec.hunt(MINE, 2, 30, steps=200, threads=4)


def test_its_rows_are_summed_up_and_reported():
    rows = wordrec.run(READS, strategy=["subword", own(fill_gaps, name="a <b> & é")], out_file="rows.csv", format="csv")
    assert os.path.exists("rows.csv") and {row["strategy"] for row in rows} == {"subword", "a <b> & é"}
    assert {row["strategy"] for row in parse(output("summary", "rows.csv"))} == {"subword", "a <b> & é"}
    assert "a &lt;b&gt; &amp; é" in output("report", "rows.csv").decode()


def test_it_gets_its_letters_and_the_length_only_if_told_on_the_callers_thread():
    seen = []

    def pry(ask, alphabet, length):
        seen.append((alphabet, length, threading.get_ident()))
        return alphabet[:0]

    for told in (False, True):
        list(wordrec.run(words=["GATT"], tuple=[1, 2], strategy=own(pry, told_length=told)))
    assert [one[:2] for one in seen] == [("AGT", None), (("GA", "TT"), None), ("AGT", 4), (("GA", "TT"), 2)]
    assert {one[2] for one in seen} == {threading.get_ident()}
    with pytest.raises(wordrec.UsageError, match="length="):
        wordrec.solve(own(pry, told_length=True), lambda model, query: 0, "ab")


def test_wrong_words_and_broken_bounds_are_reported():
    lazy = own(lambda ask, alphabet, length: alphabet * ask(alphabet), bound=lambda n, k: n - 2.5 if n > 2 else None)
    with pytest.warns(wordrec.InputWarning, match="own asked 1 queries for 'y', past its bound of 0"):
        rows = list(wordrec.run(words={"x": "ab", "y": "aab"}, strategy=lazy))
    assert [(row["verified"], row["bound"]) for row in rows] == [(True, None), (False, 0)]
    with pytest.warns(wordrec.InputWarning, match="past its bound"):
        assert not wordrec.play("aab", lazy).verified
    unbounded = own(lazy.function, model="count")
    assert not wordrec.hunt(unbounded, 2, 2).verified
    assert not wordrec.solve(unbounded, lambda model, query: 2, "ab").verified
    assert wordrec.solve(unbounded, lambda model, query: 1, "ab").verified
    with pytest.raises(wordrec.UsageError, match="bound: found 'many'"):
        list(wordrec.run(words=["ab"], strategy=own(fill_gaps, bound=lambda n, k: "many")))


def failing(error):
    def function(ask, alphabet, length):
        if ask("11" if "1" in alphabet else alphabet[0] * 99):
            raise error
        return fill_gaps(ask, alphabet, length)

    return own(function)


def test_its_exception_comes_after_the_earlier_rows_and_names_the_word():
    words = {f"w{i}": "011" if i >= 3000 else "01" for i in range(6000)}
    error = KeyError("mine")
    taken = []
    with pytest.raises(KeyError) as caught:
        taken.extend(wordrec.run(words=words, strategy=failing(error), threads=4))
    assert caught.value is error and error.__context__ is None and len(taken) == 3000
    assert len(error.__notes__) == 1 and "'own'" in error.__notes__[0] and "'w3000'" in error.__notes__[0]
    with pytest.raises(ValueError) as caught:
        wordrec.hunt(failing(ValueError()), 2, 2)
    assert caught.value.__notes__ == ["strategy 'own', word '11'"]
    with pytest.raises(RuntimeError, match="StopIteration"):
        list(wordrec.run(words=["11"], strategy=failing(StopIteration())))
    for call in (wordrec.sweep, lambda family, k, n, strategy: wordrec.hunt(strategy, k, n)):
        with pytest.raises(KeyboardInterrupt):
            list(call("all", 2, 12, strategy=failing(KeyboardInterrupt())))


def test_an_ask_that_outlives_its_game_is_refused():
    asks = []

    def closer(ask, alphabet, length):
        asks.append(ask)
        rows.close()
        with pytest.raises(wordrec.UsageError, match="game is over"):
            ask("a")
        return "a"

    rows = wordrec.run(words=["a"], strategy=own(closer))
    assert list(rows) == [] and len(asks) == 1


@pytest.mark.parametrize(
    "name", ["count", "all", "NA", "a,b", "=1", "a\tb", 'a"', "7", " a", "a ", "#a", 5, "<lambda>", "a\ud800"]
)
def test_bad_names_are_refused(name):
    with pytest.raises(wordrec.UsageError, match="name: found"):
        own(fill_gaps, name=name)


def test_other_mistakes():
    for attempt, cause in (
        (lambda: wordrec.run(words=["a"], strategy=fill_gaps), "wrap it"),
        (lambda: wordrec.hunt(fill_gaps, 2, 2), "wrap it"),
        (lambda: wordrec.sweep("all", 2, 2, strategy=[own(fill_gaps), own(len)]), "two have the name"),
        (lambda: own(fill_gaps, model="guess"), "model"),
        (lambda: wordrec.play("a", MINE, model="count"), "model"),
        (lambda: wordrec.run(LAMBDA, resume=True), "out_file"),
        (lambda: wordrec.run(LAMBDA, out_file="-"), "name of a file"),
        (lambda: wordrec.run(LAMBDA, shard="3"), "3/8"),
    ):
        with pytest.raises(wordrec.UsageError, match=cause):
            attempt()
    with pytest.raises(wordrec.InputError, match="query: letter 3 is 'x'"):
        wordrec.play("ab", own(lambda ask, alphabet, length: ask("ab") and ask("abx")))


@pytest.mark.parametrize("model", ["count", "subword", "factor", "factor-count"])
@pytest.mark.parametrize(
    "letters", ["ab", "aé日😀", b"ab", (7, "x", (1, 2)), "".join(map(chr, range(300)))], ids=range(5)
)
def test_queries_that_share_their_ends_get_the_right_answers(model, letters):
    rng = random.Random(1)
    form = "".join if isinstance(letters, str) else type(letters)
    word = rng.choices(letters[-4:], k=90)

    def wander(ask, alphabet, length):
        query = []
        for _ in range(200):
            at, cut = rng.choice([0, len(query), rng.randint(0, len(query))]), rng.randint(0, 1)
            query[at : at + cut] = rng.choices(word, k=rng.randint(0, 1))
            if rng.random() < 0.1:
                query[:] = word[at : at + rng.randint(0, 40)]
            if "factor" in model:
                count = sum(word[i : i + len(query)] == query for i in range(len(word) + 1))
            else:
                count = int(textbook_count(word, query))
            assert ask(query if rng.random() < 0.3 else form(query)) == (count if "count" in model else min(count, 1))
        return form(word)

    alphabet = "letters:" + letters if isinstance(letters, str) and len(letters) > 9 else letters
    outcome = wordrec.play(
        form(word), own(wander, model=model), alphabet=tuple(letters) if alphabet != letters else alphabet
    )
    assert outcome.verified and outcome.queries == 200


def test_traces_and_phases():
    for strategy in ("count", "subword", "factor", MINE):
        traced = wordrec.play("GATTACA", strategy, trace=True)
        assert collections.Counter(phase for phase, _, _ in traced.trace) == traced.phases
        assert pickle.loads(pickle.dumps(traced)) == traced and wordrec.play("GATTACA", strategy).trace is None
        list(wordrec.run(words=["GATTACA"], strategy=strategy, trace="trace"))
        lines = map(json.loads, read("trace").splitlines())
        assert [(line["phase"], line["query"], int(line["answer"])) for line in lines] == traced.trace
    assert wordrec.solve("count", lambda model, query: wordrec.count("GATTACA", query), "dna", trace=True).trace[0] == (
        "letters",
        "A",
        3,
    )
    expected = [
        json.loads(line)["phases"] for line in output("run", READS, "-s", "all", "--format", "jsonl").splitlines()
    ]
    assert [row["phases"] for row in wordrec.run(READS, strategy="all")] == expected
    frame = wordrec.run(READS, strategy="all").to_pandas(phases=True)
    assert frame.filter(like="phase_").sum(axis=1).tolist() == frame["queries"].tolist()
    assert frame["phase_merge"].tolist() == [phases.get("merge", 0) for phases in expected]


@pytest.mark.parametrize("command", ["run", "sweep", "hunt"])
def test_the_long_flags_are_keywords(command):
    flags = set(re.findall(r"^ +(?:-\w, ?)?--([a-z-]+)", output(command, "--help").decode(), re.MULTILINE)) - {"help"}
    assert len(flags) > 6
    assert {flag.replace("-", "_") for flag in flags} <= set(inspect.signature(getattr(wordrec, command)).parameters)


def test_the_keywords_write_what_the_flags_do(capfd):
    write("list", f"{READS}\r\n\n")
    files = {"out_file": "rows.jsonl.gz", "words_out": "words", "trace": "trace"}
    flags = [part for name, path in files.items() for part in ("--" + name.replace("_", "-"), path)]
    output("run", "-X", "list", "-s", "count-log", "--format", "jsonl", *flags)
    expected = [read(path) for path in files.values()]
    for path in files.values():
        os.remove(path)
    rows = wordrec.run(infile_list="list", strategy="count-log", format="jsonl", resume=True, verbose=True, **files)
    assert [read(path) for path in files.values()] == expected and list(rows) == list(
        wordrec.read_results("rows.jsonl.gz")
    )
    assert "queries; reading" in capfd.readouterr().err
    for part in (1, 2):
        wordrec.sweep("all", 2, 6, shard=f"{part}/2", out_file=f"part{part}")
    assert output("merge", "part1", "part2") == output("sweep", "--family", "all", "-k", 2, "-n", 6)
    assert sum(len(list(wordrec.sweep("all", 2, 6, shard=(part, 3)))) for part in (1, 2, 3)) == 3 * 64
    with pytest.raises(wordrec.LimitError, match="max_trace="):
        wordrec.run(LAMBDA, trace="large", max_trace="1M")
    assert list(wordrec.run(words=["N"], alphabet="dna", foreign="skip", quiet=True)) == []


@pytest.mark.parametrize("form", ["tsv", "jsonl"])
def test_a_hunt_writes_what_the_command_does(form):
    expected = output("hunt", "-s", "count", "-k", 3, "-n", 40, "--steps", 50, "--format", form, "--words-out", "fa")
    worst = wordrec.hunt("count", 3, 40, steps=50, out_file="rows", format=form, words_out="words")
    assert read("rows") == expected and read("words") == read("fa") == f">count-k3-n40\n{worst.word}\n".encode()
    greedy = wordrec.Strategy(lambda ask, *_: "0" * ask("0"), model="count", name="zeros", bound=lambda n, k: 0)
    assert not wordrec.hunt(greedy, 2, 3, out_file="rows", quiet=True).verified
    assert [(row["id"], row["verified"]) for row in wordrec.read_results("rows")] == [("zeros-k2-n3", False)]
    with pytest.raises(wordrec.UsageError, match="same file"):
        wordrec.hunt("count", 2, 3, out_file="rows", words_out="rows")


def test_a_function_without_a_name_is_told_to_pass_one():
    for function in (functools.partial(max), lambda ask, alphabet, length: ""):
        with pytest.raises(wordrec.UsageError, match="pass name="):
            wordrec.Strategy(function, model="subword")


def test_shuffles_cover_a_strategy_of_ones_own():
    seen = []

    def sorting(ask, alphabet, length):
        seen.append(ask("ab"))
        return "".join(letter * ask(letter) for letter in alphabet) if seen[-1] == 9 else ask("b") * "b"

    mine = wordrec.Strategy(sorting, model="count", bound=lambda n, k: 3)
    with pytest.warns(wordrec.InputWarning, match=r"got shuffle \d+ of '1' wrong"):
        (row,) = wordrec.run(words=["aaabbb"], strategy=mine, shuffles=40)
    queries = [3 if count == 9 else 2 for count in seen[1:]]
    assert (row["verified"], row["queries"], row["shuffles"], len(set(seen)) > 5) == (False, 3, 40, True)
    assert row["shuffled_mean"] == pytest.approx(sum(queries) / 40)


def test_a_shuffle_past_the_bound_is_named():
    def wasteful(ask, alphabet, length):
        return "ab" if ask("ab") else "ba" * ask("ba")

    mine = wordrec.Strategy(wasteful, model="count", bound=lambda n, k: 1)
    with pytest.warns(wordrec.InputWarning, match=r"2 queries for shuffle \d+ of '1', past its bound of 1"):
        assert list(wordrec.run(words=["ab"], strategy=mine, shuffles=20))[0]["verified"]
