"""Letters outside the alphabet, and other ways to lose or shift letters."""

import io
import random
import tarfile
import zipfile

import pytest
from commands import call, column, error, parse, read, rows, textbook_count, write

CODONS = b"ATGGCTGCNGCTGCTGCTGCTGCTTAA\n"


def warnings(*arguments, **options):
    return [line for line in call(*arguments, **options).stderr.decode().splitlines() if "warning" in line]


def test_dropping_a_tuple_keeps_the_frame_and_says_what_went():
    done = call("count", "--tuple", 3, "-a", "dna", "-p", "GCT", "-p", "TAA", "--foreign", "drop-tuple", stdin=CODONS)
    assert [row["count"] for row in parse(done.stdout)] == ["6", "1"] and b"warning" not in done.stderr
    assert b"dropped 1 letter outside the alphabet, with 1 tuple: 1 'N'" in done.stderr


@pytest.mark.parametrize("foreign", ["N", "é"])
def test_dropped_tuples_and_the_warning_of_a_shift_follow_their_definitions(foreign):
    rng = random.Random(1)
    words = ["".join(rng.choices(["A", "C", "CA", foreign, foreign * 3], k=rng.randrange(1, 9))) for _ in range(300)]
    flags = ["-a", "letters:AC", "-s", "subword", "--input-format", "lines", "--foreign"]
    for width in (1, 2, 3):
        tuples = [[word[at : at + width] for at in range(0, len(word) - width + 1, width)] for word in words]
        whole = ["".join(part for part in parts if foreign not in part) for parts in tuples]
        call("run", write("w", "\n".join(words)), "--tuple", width, "--words-out", "out", *flags, "drop-tuple")
        assert read("out").decode().split("\n")[1::2] == whole
        places = [[at for at, letter in enumerate(word) if letter != foreign] for word in words]
        formed = [[own[at : at + width] for at in range(0, len(own) - width + 1, width)] for own in places]
        shifted = sum(any(part[0] % width or part[-1] - part[0] >= width for part in parts) for parts in formed)
        found = [line for line in warnings("run", "w", "--tuple", width, *flags, "drop") if "drop-tuple" in line]
        assert [f"in {shifted} words" in line for line in found] == [True] * (width > 1)


def test_a_window_that_is_no_multiple_of_a_tuple():
    assert "tuples of 3" in warnings("run", "--tuple", "2,3", "--window", 100, stdin=b"GCT" * 100)[0]
    assert not warnings("run", "--tuple", "2,3", "--window", 102, stdin=b"GCT" * 100)


def test_an_input_alphabet_follows_each_map():
    flags = ["--map", "ry", "--map", "none", "--input-alphabet", "dna", "-s", "subword"]
    done = call("run", *flags, "--foreign", "drop", stdin=b">r\nACGTNacgtttgaR\n")
    assert [(row["length"], row["alphabet_size"]) for row in parse(done.stdout)] == [("12", "2"), ("12", "4")]
    assert b"warning" not in done.stderr and b"dropped 2 letters outside the alphabet: 1 'N', 1 'R'" in done.stderr
    assert "letter 3: found 'R', expected one of \"ACGT\"" in error("run", *flags, stdin=b"ACR\n")
    assert column("alphabet_size", "run", "--map", "murphy4", "--input-alphabet", "protein", stdin=b"MK\n") == ["4"] * 3
    assert column("count", "count", *flags[:2], *flags[4:6], "-p", "RY", "-p", "GC", stdin=b"ACGT\n") == ["3", "3"]
    assert len(rows("run", *flags[:2], *flags[4:6], "-s", "all", stdin=b"ACGT\n")) == 19
    assert "one of the two" in error("run", *flags, "-a", "dna", status=2)
    assert "--input-alphabet: found 'x'" in error("run", "--input-alphabet", "x", status=2)


def test_an_alphabet_keeps_its_meaning_under_a_map_but_gets_a_warning():
    done = call("run", "--map", "murphy4", "-a", "protein", stdin=b"MKV\n")
    assert parse(done.stdout)[0]["alphabet_size"] == "20" and b"--input-alphabet" in done.stderr
    assert not warnings("run", "--map", "murphy4", "-a", "letters:LAFE", stdin=b"MKV\n")
    found = warnings("run", "--map", "ry", "-a", "dna", "--foreign", "drop", stdin=b"ACGT\n")
    assert "--input-alphabet" in found[0] and "every letter of 1 word" in found[1]


@pytest.mark.parametrize("letters, is_range", [("a-z", True), ("A-Za0-9", True), ("α-ωa", True), ("ACGTa-", False)])
def test_an_alphabet_that_is_typed_as_a_range(letters, is_range):
    assert len(warnings("run", "-a", "letters:" + letters, stdin=b"a\n")) == is_range


def test_an_archive_that_is_taken_whole():
    with zipfile.ZipFile("book.zip", "w") as archive:
        archive.writestr("book.txt", "the quick brown fox\n")
    with tarfile.open("book.tar.gz", "w:gz") as archive:
        archive.addfile(tarfile.TarInfo("book.txt"), io.BytesIO())
    for name, form, kind in (
        ("book.zip", "bytes", "zip"),
        ("book.tar.gz", "bytes", "tar"),
        ("book.tar.gz", "text", "tar"),
    ):
        assert f"this is a {kind} archive" in warnings("count", "-p", "a", name, "--input-format", form)[0]


@pytest.mark.parametrize(
    "content, typed, meant",
    [
        ("café café 食\n".encode(), "é", "é".encode()),
        ("café café 食\n".encode(), "食", "食".encode()),
        ("café café 食\n".encode(), "Ã©", "é".encode()),
        ("café café 食\n".encode(), "\udce9", b"\xe9"),
        ("café café\n".encode("latin-1"), "é", b"\xe9"),
    ],
)
def test_a_pattern_among_bytes(content, typed, meant):
    expected = textbook_count(content, meant)
    assert column("count", "count", "--input-format", "bytes", "-p", typed, stdin=content) == [expected] != ["0"]
