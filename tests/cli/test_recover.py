import os
import random
import subprocess

import pytest
from commands import ROOT, WORDREC, call, error, output, read, write

CORPUS = ">a\nABBA\n>b\n01é\n>a\nGATTACA\n".encode()


@pytest.mark.parametrize("form", ["tsv", "csv", "jsonl"])
def test_each_deck_gives_its_words_in_order(form):
    decks = output("count", "--deck", 2, "--format", form, stdin=CORPUS)
    found = output("recover", "-j3", stdin=decks).decode()
    assert found.startswith(">a/1\nABBA\n>a/2\nBAAB\n>b/1\n01é\n>a/1\n") and "\nGATTACA\n" in found
    assert output("recover", write("d", decks), "-", "-j1", stdin=decks).decode() == found * 2


def test_many_decks_and_maps():
    words = output("generate", "--family", "random", "-k2", "-n", 15, "--words", 400)
    assert output("recover", stdin=output("count", "--deck", 5, stdin=words)) == words.replace(
        b"\n0", b"/1\n0"
    ).replace(b"\n1", b"/1\n1")
    decks = output("count", "--deck", 3, "--map", "ry", "--map", "none", stdin=b">x\nGATC\n")
    assert output("recover", stdin=decks) == b">x/1 map=ry\nRRYY\n>x/1 map=none\nGATC\n"


@pytest.mark.parametrize(
    "change, flags, cause",
    [
        (lambda row: b"" if b"\tBA\t" in row else row, [], "the pattern 'BA' is missing"),
        (lambda row: row.replace(b"BA\t2", b"BA\t3"), [], "fits no word"),
        (lambda row: row[:-2] + b"0\n" if b"\t1\ta" in row else row, [], "all zero"),
        (lambda row: row.replace(b"\tBB\t", b"\tB\t"), [], "differ in length"),
        (lambda row: row, ["--max-words", 1], "--max-words"),
        (lambda row: row, ["--max-steps", 12], "--max-steps"),
    ],
)
def test_a_bad_deck_is_named_and_the_others_are_kept(change, flags, cause):
    decks = b"".join(map(change, output("count", "--deck", 2, stdin=b">a\nABBA\n>b\nXY\n").splitlines(keepends=True)))
    done = call("recover", *flags, stdin=decks, status=1)
    assert (
        done.stdout == b">b/1\nXY\n"
        and "standard input:2: record 'a'" in done.stderr.decode()
        and cause in done.stderr.decode()
    )
    assert "out.partial" in error("recover", *flags, "-o", "out", stdin=decks)
    assert os.listdir() == ["out.partial"] and read("out.partial") == done.stdout


def test_other_tables_are_refused():
    assert "no column 'pattern'" in error("recover", stdin=output("run", stdin=CORPUS))


@pytest.mark.parametrize("change", [bytes.upper, bytes.title, lambda header: b" " + header.replace(b"\t", b" \t ")])
def test_headers_in_another_case_or_padded(change):
    for command, table in (
        ("recover", output("count", "--deck", 2, stdin=CORPUS)),
        ("summary", output("run", stdin=CORPUS)),
    ):
        header, rest = table.split(b"\n", 1)
        assert output(command, stdin=change(header) + b"\n" + rest) == output(command, stdin=table)


def test_a_table_sorted_by_pattern():
    found = output("recover", ROOT / "tests" / "samples" / "deck-sorted.tsv")
    assert found == b">1/1\nabba\n>1/2\nbaab\n>2/1\nabab\n"


@pytest.mark.parametrize("length", [1, 2, 3])
@pytest.mark.parametrize("copies", [1, 2])
def test_rows_in_any_order_never_give_a_false_word(length, copies):
    table = output("count", "--deck", length, stdin=b"abba\nabcab\nbab\naaaa\n")
    header, *lines = table.splitlines(keepends=True)
    true = set(output("recover", stdin=table).split(b">"))
    fields = [line.split() for line in lines * copies]
    orders = [sorted(fields, key=lambda row: row[3]), sorted(fields, key=lambda row: int(row[4])), fields[::-1]]
    orders += [random.Random(seed).sample(fields, len(fields)) for seed in range(12 * (copies == 1))]
    for order in orders:
        shuffled = header + b"".join(b"\t".join(row) + b"\n" for row in order)
        done = subprocess.run([WORDREC, "recover"], input=shuffled, capture_output=True)
        found = set(done.stdout.split(b">"))
        assert found == true if done.returncode == 0 else found < true and b"not together" in done.stderr
        assert done.returncode == 0 or copies == 2 or length == 1
