"""summary, report, and what helps to debug a strategy."""

import html
import io
import json
import pickle

import pandas
import pytest
import wordrec
from commands import LAMBDA, READS, output, read, write

OPTIONS = {"strategy": "count,count-average,subword", "map": "ry,none", "window": 5000}


def of_command(*arguments):
    return [json.loads(line) for line in output("summary", "--format", "jsonl", *arguments).splitlines()]


@pytest.mark.parametrize(
    "options, flags",
    [
        ({}, []),
        ({"pivot": True}, ["--pivot"]),
        ({"by": ["map", "length"], "bin": 3000}, ["--by", "map,length", "--bin", 3000]),
    ],
)
def test_a_summary_is_that_of_the_command_from_any_source(options, flags):
    stored = list(wordrec.run(LAMBDA, **OPTIONS, out_file="rows.tsv.gz"))
    expected = of_command("rows.tsv.gz", *flags)
    frame = wordrec.run(LAMBDA, **OPTIONS).to_pandas()
    for source in (
        "rows.tsv.gz",
        ["rows.tsv.gz"],
        io.BytesIO(read("rows.tsv.gz")),
        stored,
        wordrec.run(LAMBDA, **OPTIONS),
        frame,
    ):
        found = wordrec.summary(source, **options)
        assert found == expected and list(found.to_pandas()) == list(expected[0])
    assert pickle.loads(pickle.dumps(found)) == found


def test_a_report_is_that_of_the_command():
    wordrec.run(READS, strategy="count", out_file="rows")
    page = wordrec.report("rows", "page.html")
    assert (
        page.encode()
        == read("page.html")
        == output("report", "rows")
        == wordrec.report(wordrec.run(READS, strategy="count")).encode()
    )
    assert html.unescape(page._repr_html_().split('srcdoc="')[1].split('"')[0]) == page and len(repr(page)) < 80
    with pytest.raises(wordrec.UsageError, match="input"):
        wordrec.report("rows", out_file="rows")


def test_users_text_stays_text_in_a_notebook():
    shown = wordrec.summary(wordrec.run(words={"<script>\u2028": "ab"}))._repr_html_()
    assert "&lt;script&gt;" in shown and "<script" not in shown


def test_bad_sources():
    for source, kind, message in [
        (5, wordrec.UsageError, "source: found 5"),
        ([], wordrec.InputError, "rows: .*empty"),
        ([1], wordrec.UsageError, "source: found 1"),
        ([{"id": "a"}], wordrec.InputError, "rows:1: .*not the results"),
        ("absent", wordrec.InputError, "absent"),
        ((1 / 0 for _ in "a"), ZeroDivisionError, "zero"),
    ]:
        with pytest.raises(kind, match=message):
            wordrec.summary(source)
    with pytest.raises(wordrec.UsageError, match="leave out bin="):
        wordrec.summary([], bin=10, pivot=True)
    with pytest.raises(wordrec.UsageError, match="bin: found 'x'"):
        wordrec.summary([], bin="x")


def sorted_letters(ask, alphabet, length):
    ask("")
    counts = [ask(letter, phase='le"tters') for letter in alphabet]
    ask(alphabet[0] * 2, phase="check")
    ask(alphabet[0], 'le"tters')
    return "".join(letter * count for letter, count in zip(alphabet, counts))


SORTING = wordrec.Strategy(sorted_letters, model="count")
PHASES = {"queries": 1, 'le"tters': 3, "check": 1}


def test_a_strategy_names_its_phases():
    played = wordrec.play("aab", SORTING, trace=True)
    assert list(played.phases.items()) == list(PHASES.items())
    steps = ["queries", 'le"tters', 'le"tters', "check", 'le"tters']
    assert [step[0] for step in played.trace] == steps
    assert wordrec.solve(SORTING, lambda model, query: wordrec.count("aab", query), "ab").phases == PHASES
    assert [row.phases for row in wordrec.run(words=["aab", "abb"], strategy=SORTING)] == [PHASES] * 2
    wordrec.run(words=["aab"], strategy=SORTING, out_file="rows", format="jsonl", trace="trace")
    assert json.loads(read("rows"))["phases"] == PHASES
    assert [json.loads(line)["phase"] for line in read("trace").splitlines()] == steps


@pytest.mark.parametrize("phases", [[5], [""], ["a\nb"], ["x" * 101], ["\ud800"], map(str, range(101))])
def test_bad_phases(phases):
    with pytest.raises(wordrec.UsageError, match="phase: found"):
        wordrec.play("a", lambda ask, *_: [ask("a", phase=phase) for phase in phases], model="subword")


def test_the_table_of_a_game_is_that_of_the_command():
    for word, flags in (("GATTACA" * 30, []), ("to be or not to be".split(), ["--tokens"])):
        write("word", (word if isinstance(word, str) else " ".join(word)) + "\n")
        assert wordrec.play(word, "count", trace=True).table().encode() == output("play", "-s", "count", "word", *flags)
    assert wordrec.play(b"abba", trace=True).table() == wordrec.play("abba", trace=True).table()
    with pytest.raises(wordrec.UsageError, match="trace=True"):
        wordrec.play("ab").table()


def test_a_wrong_word_is_shown_beside_the_hidden_one():
    hidden = "a" * 500 + "ba" + "b" * 30
    difference = r"letter 501: the hidden one is a\^500\[b\]a b\^30 \(532 letters\), and .* is a\^500\[a\]b\^31"
    with pytest.warns(wordrec.InputWarning, match=difference):
        played = wordrec.play(hidden, SORTING)
    assert (played.hidden, played.word, played.returned) == (hidden, *["".join(sorted(hidden))] * 2)
    with pytest.warns(wordrec.InputWarning) as warnings:
        list(wordrec.run(words=["ab", hidden, *["ba"] * 7], strategy=SORTING))
    assert (
        len(warnings) == 6 and "got '2' wrong" in str(warnings[0].message) and "3 more rows" in str(warnings[5].message)
    )
    with pytest.warns(wordrec.InputWarning, match=r"\[1\]0 .* \[0\]1") as warnings:
        worst = wordrec.hunt(SORTING, 2, 2)
    assert (worst.word, worst.hidden, worst.returned, len(warnings)) == ("10", "10", "01", 1)
    assert wordrec.solve("count", lambda model, query: wordrec.count("ab", query), "ab").hidden is None
    with pytest.warns(wordrec.InputWarning, match=r"letter 3: .*ab\[\] \(2 letters\)"):
        wordrec.play("abc", lambda *_: "ab", model="count")


@pytest.mark.parametrize("shuffles", [1, 7])
def test_rows_with_shuffles_are_those_of_the_command(shuffles):
    options = {"shuffles": shuffles, "shuffle_keeps": 2, "seed": 5}
    flags = ["--shuffles", shuffles, "--shuffle-keeps", 2, "--seed", 5]
    played = list(wordrec.run(READS, **options))
    assert played == list(wordrec.read_results(write("rows", output("run", READS, *flags))))
    assert (played[0]["shuffled_sd"] is None) == (shuffles == 1)
    swept = output("sweep", "--family", "random", "-k", 3, "-n", 50, *flags)
    assert list(wordrec.sweep("random", 3, 50, **options)) == list(wordrec.read_results(io.BytesIO(swept)))
    assert list(wordrec.run(words=[], **options).to_pandas()) == list(played[0])


def test_units_groups_and_figures_are_those_of_the_command():
    wordrec.run([LAMBDA, READS], tuple=[1, 2], shuffles=2, out_file="rows")
    write("sheet.csv", "file,kind\nlambda.fa.gz,genome\nlambda-reads.fa,reads\n")
    options = {"samples": "sheet.csv", "by": "kind", "per": "bit"}
    flags = ["--samples", "sheet.csv", "--by", "kind", "--per", "bit", "rows"]
    assert wordrec.summary("rows", pivot=True, **options) == of_command("--pivot", *flags)
    assert wordrec.report("rows", figures="plots", **options).encode() == output("report", *flags)
    assert b"genome" in read("plots/groups.svg")
    row = wordrec.summary("rows", by=["record", "verified"])[0]
    assert [type(row[name]) for name in ("record", "verified", "z")] == [int, bool, float]
    with pytest.warns(wordrec.InputWarning, match="per='input-letter'"):
        wordrec.summary("rows", pivot=True)
    with pytest.warns(wordrec.InputWarning, match='different words.*by="table"'):
        wordrec.summary([*wordrec.run(words=["abba"]), *wordrec.run(words=["abc"])], pivot=True)


def test_a_missing_map_is_the_map_none():
    frames = [wordrec.run(READS, strategy="count", map="none,ry"), wordrec.run(READS, strategy="factor")]
    both = pandas.concat([rows.to_pandas() for rows in frames])
    assert [row["map"] for row in wordrec.summary(both, pivot=True)] == ["none", "ry"]
    assert [row["map"] for row in wordrec.summary(both, by="map")] == ["none", "ry"]
    both.to_csv("rows.csv", na_rep="NA")
    assert "map" not in list(wordrec.read_results("rows.csv"))[-1]


def test_rows_that_were_used_up_say_so():
    played = wordrec.sweep("random", 2, 10)
    assert len(played.to_pandas()) == 3
    with pytest.warns(wordrec.InputWarning, match="used up"):
        assert played.to_pandas().empty
    for function in (wordrec.summary, wordrec.report):
        with pytest.raises(wordrec.InputError, match="used up"):
            function(played)
