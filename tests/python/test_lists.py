"""The letters of a list stay what they were, and stored rows stay those of their call."""

import json
import time
import warnings

import pytest
import wordrec
from commands import ROOT, python, read, write


def found(words, **options):
    list(wordrec.run(words=words, strategy="subword", words_out="found.fa", **options))
    return read("found.fa").decode().splitlines()[1::2]


@pytest.mark.parametrize(
    "word, options, written",
    [
        ([101, 7, 9, 7], {}, ["101 7 9 7"]),
        (["to", "be", "a"], {"window": 2}, ["to be", "a"]),
        (["to", "be", "to", "go"], {"tuple": 2}, ["to be to go"]),
        ([3, 1, -100], {"alphabet": range(5), "foreign": "drop"}, ["3 1"]),
        (["[CLS]", "A", "C", "[SEP]"], {"alphabet": "dna", "foreign": "drop"}, ["AC"]),
        (["[CLS]", "A", "C"], {"input_alphabet": "dna", "map": "ry", "foreign": "drop"}, ["RY"]),
        (["[CLS]", "A", "C"], {"input_alphabet": ["[CLS]", *"ACGT"], "map": "ry"}, ["[CLS] R Y"]),
        (["New York", "", (1, 2), 1, "1"], {}, [r"'New\x20York' '' (1,2) 1 str:1"]),
        (list("abba"), {}, ["abba"]),
    ],
)
@pytest.mark.filterwarnings("ignore:letters in no class")
def test_a_list_is_written_as_its_letters(word, options, written):
    assert found([word], **options) == written


def test_a_map_leaves_the_letters_alone_that_are_no_characters():
    with pytest.warns(wordrec.InputWarning, match="in no class"):
        assert found([range(100), ["[CLS]", "A"]], map="ry") == [" ".join(map(str, range(100))), "[CLS] R"]


def test_a_trace_has_the_queries_of_play():
    word, alphabet = [10, 9, 300, 9], range(301)
    wordrec.run(words=[word], strategy="subword", alphabet=alphabet, trace="trace")
    queries = [json.loads(line)["query"] for line in read("trace").splitlines()]
    played = wordrec.play(word, "subword", alphabet=alphabet, trace=True).trace
    assert queries == [" ".join(map(str, query)) for _, query, _ in played]


def test_foreign_letters_are_named():
    with pytest.raises(wordrec.InputError, match="letter 2: found '-100', expected one of \"0 1 2 3 4\""):
        list(wordrec.run(words=[[1, -100]], alphabet=range(5)))
    with pytest.raises(wordrec.InputError, match="found 'int:0', expected one of \"01\""):
        list(wordrec.run(words=[[0, 1]], alphabet="binary"))
    rows = wordrec.run(words=[[1, -100, 7, -100], [7, 2, -100]], alphabet=range(5), foreign="drop", strategy="count")
    assert [row["length"] for row in rows] == [1, 1] and rows.dropped == {"-100": 3, "7": 2}


def test_a_strategy_is_handed_the_letters_themselves():
    seen = []

    def spy(ask, alphabet, length):
        seen.append((alphabet, ask(alphabet[:1])))
        return alphabet

    words = [["to", "be", "to"], [2, 1], "12", ["a b", (1, 2)]]
    rows = wordrec.run(words=words, strategy=iter([wordrec.Strategy(spy, model="count")]), threads=1)
    assert [row["verified"] for row in rows] == [False, False, True, True]
    assert seen == [(("be", "to"), 1), ((1, 2), 1), ("12", 1), (("a b", (1, 2)), 1)]


class Item:
    """As the items of a tensor are."""

    def __init__(self, value):
        self.value = value

    def __hash__(self):
        return id(self)

    def __eq__(self, other):
        return self.value == getattr(other, "value", other)

    def __index__(self):
        return self.value


class Tensor:
    def __init__(self, values):
        self.values = values

    def __iter__(self):
        return map(Item, self.values)

    def tolist(self):
        return list(self.values)


@pytest.mark.parametrize("form", [Tensor, lambda values: list(Tensor(values)), lambda values: iter(Tensor(values))])
def test_the_items_of_a_tensor_count_by_their_values(form):
    assert wordrec.count(form([7, 9, 7, 9]), form([7, 9])) == 3
    assert wordrec.play(form([7, 9, 7])).word == (7, 9, 7)
    assert found([form([7, 9, 7])]) == ["7 9 7"]


def test_rows_stay_those_of_their_call():
    first = wordrec.run(words=["ab"], strategy="count", out_file="rows.tsv")
    stored = wordrec.read_results("rows.tsv")
    wordrec.run(words=["ab"], strategy="factor", out_file="rows.tsv")
    assert [next(first)["strategy"], next(stored)["strategy"]] == ["count", "count"]
    overwritten = wordrec.read_results("rows.tsv")
    write("rows.tsv", read("rows.tsv").replace(b"\tfactor\t", b"\tother\t", 1))
    with pytest.raises(wordrec.InputError, match="written again"):
        next(overwritten)


def test_many_unread_tables_leave_descriptors():
    wordrec.run(words=["ab"], strategy="count", out_file="rows.tsv")
    program = "resource.setrlimit(resource.RLIMIT_NOFILE, (64, 64))\n"
    assert (
        python(program + "print(sum(map(len, map(list, [wordrec.read_results('rows.tsv') for _ in range(200)]))))")
        == "200\n"
    )


def test_a_name_that_suggests_another_format_gets_a_warning():
    for attempt in (
        lambda **options: wordrec.run(words=["ab"], **options),
        lambda **options: wordrec.hunt("count", 2, 2, **options),
    ):
        with pytest.warns(wordrec.InputWarning, match='r.csv will hold TSV; add format="csv"'):
            attempt(out_file="r.csv")
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            attempt(out_file="r.csv", format="tsv")


def test_resuming_says_that_a_strategy_may_have_changed():
    write("many.txt", "ab\n" * 20_000)
    games = []

    def mine(ask, alphabet, length):
        games.append(ask("a"))
        if len(games) % 1000 == 0:
            time.sleep(0.02)
        if len(games) == 19_000:
            raise KeyboardInterrupt
        return "ab"

    options = dict(strategy=wordrec.Strategy(mine, model="subword"), out_file="rows.tsv", resume=True, threads=1)
    with pytest.raises(KeyboardInterrupt):
        wordrec.run("many.txt", **options)
    with pytest.warns(wordrec.InputWarning, match="cannot tell whether the strategy 'mine' is still the same"):
        assert len(list(wordrec.run("many.txt", **options))) == 20_000


def test_an_old_checkpoint_resumes_with_several_foreign_ids_in_a_word():
    def run(first, out_file):
        words = ([first, -100, i % 5, 7, 2, 99] for i in range(9000))
        wordrec.run(words=words, alphabet=range(5), foreign="drop", strategy="count", out_file=out_file, resume=True)

    run(1, "whole.tsv")
    checkpoint = read(ROOT / "tests" / "formats" / "1" / "foreign-ids.checkpoint")
    write("rows.tsv.checkpoint", checkpoint)
    write("rows.tsv.partial", read("whole.tsv")[: int(json.loads(checkpoint.splitlines()[0])["bytes_0"])])
    with pytest.raises(wordrec.InputError, match="the input differs"):
        run(3, "rows.tsv")
    run(1, "rows.tsv")
    assert read("rows.tsv") == read("whole.tsv")
