"""--shuffles: the rows of a word beside those of its shuffles."""

import json

import pytest
from commands import (
    LAMBDA,
    READS,
    WORDREC,
    call,
    dna,
    error,
    fasta,
    not_sanitized,
    output,
    peak_mebibytes,
    read,
    rows,
    write,
)

ADDED = ["shuffles", "shuffled_mean", "shuffled_sd"]


@pytest.mark.parametrize(
    "arguments",
    [
        ["run", LAMBDA],
        ["run", LAMBDA, "--window", "3000", "--map", "ry,none", "--tuple", "1,5", "-s", "subword,factor"],
        ["run", "--tokens", "-s", "count-lean,factor"],
        ["sweep", "--family", "random,fibonacci", "-k", "1,3", "-n", "0,1,200", "-s", "all"],
    ],
)
@pytest.mark.parametrize("keeps", [1, 3])
def test_shuffles_only_add_columns_and_do_not_depend_on_the_threads(arguments, keeps):
    text = " ".join(f"w{i * i % 997 % (i % 400 + 1)}" for i in range(900)).encode()
    flags = [*arguments, "--shuffles", 5, "--shuffle-keeps", keeps]
    table = output(*flags, "-j1", stdin=text)
    assert table == output(*flags, "-j5", stdin=text) == output(*flags, "-j3", "--max-memory", "1M", stdin=text)
    lines = [line.split(b"\t") for line in table.splitlines()]
    assert [line[:-3] for line in lines] == [line.split(b"\t") for line in output(*arguments, stdin=text).splitlines()]
    assert [name.decode() for name in lines[0][-3:]] == ADDED and {line[-3] for line in lines[1:]} == {b"5"}


def test_a_shuffle_depends_on_its_word_and_the_seed_but_not_on_its_place():
    def means(text, *flags):
        return [row["shuffled_mean"] for row in rows("run", "-s", "factor", "--shuffles", 9, *flags, stdin=text)]

    first, second = (dna(300, seed).encode() + b"\n" for seed in (1, 2))
    assert means(first + second) == means(second + first)[::-1] == means(first + second, "--seed", 1)
    assert means(first) != means(first, "--seed", 2) and means(first) != means(first, "--shuffle-keeps", 2)


def test_the_mean_and_the_deviation_are_those_of_the_single_shuffles():
    # Each further shuffle moves the mean, which gives its queries. 12 of these take several threads.
    word = dna(19_000).encode()
    found = [rows("run", "-s", "factor-adaptive", "--shuffles", count, stdin=word)[0] for count in range(1, 13)]
    sums = [round(float(row["shuffled_mean"]) * count) for count, row in enumerate(found, 1)]
    queries = [after - before for before, after in zip([0, *sums], sums)]
    spread = sum((each - sums[-1] / 12) ** 2 for each in queries)
    assert float(found[-1]["shuffled_sd"]) == pytest.approx((spread / 11) ** 0.5, abs=1e-6)
    assert found[0]["shuffled_sd"] == "NA" and len(set(queries)) > 6 and max(queries) < 1.05 * min(queries)


def test_a_word_that_is_alone_in_its_class_is_its_own_shuffle():
    for row in rows("run", "--shuffles", 4, "--shuffle-keeps", 2, stdin=b"AAAACCCGT\n"):
        assert (float(row["shuffled_mean"]), float(row["shuffled_sd"])) == (int(row["queries"]), 0)


def test_traces_and_words_are_those_of_the_word_itself():
    corpus = fasta([30, 40])
    call("run", "--trace", "plain.trace", "--words-out", "plain.fa", stdin=corpus)
    table = output(
        "run", "--trace", "trace", "--words-out", "words.fa", "--shuffles", 1, "--format", "jsonl", stdin=corpus
    )
    assert read("trace") == read("plain.trace") and read("words.fa") == read("plain.fa")
    row = json.loads(table.splitlines()[0])
    assert list(row)[-4:] == ["phases", *ADDED] and row["shuffled_sd"] is None


def test_shards_merge_only_under_the_same_shuffles():
    for index in (1, 2):
        call("run", READS, "--shuffles", 3, "--shard", f"{index}/2", "-o", f"{index}.tsv")
    assert output("merge", "1.tsv", "2.tsv") == output("run", READS, "--shuffles", 3)
    for other in (["--seed", 2], ["--shuffle-keeps", 2]):
        call("run", READS, "--shuffles", 3, *other, "--shard", "2/2", "-o", "2.tsv")
        assert "foreign shard" in error("merge", "1.tsv", "2.tsv")


def test_bad_and_idle_flags():
    assert "--shuffle-keeps: found '0'" in error("run", "--shuffles", 2, "--shuffle-keeps", 0, status=2)
    assert "--shuffles: found '2M'" in error("run", "--shuffles", "2M", status=2)
    for flag in ("--seed", "--shuffle-keeps"):
        assert f"{flag} is ignored without --shuffles".encode() in call("run", flag, 2).stderr


@not_sanitized
def test_the_shuffles_of_a_long_word_stay_within_the_memory():
    write("long.fa", dna(8_000_000))
    command = [WORDREC, "run", "-j8", "-s", "subword", "--shuffles", "30", "--max-memory", "200M", "long.fa"]
    # Side by side, these shuffles take 250 MiB, and one at a time 70.
    assert peak_mebibytes(command) < 120
