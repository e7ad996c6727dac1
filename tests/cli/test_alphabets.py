"""Larger and smaller alphabets from real data: maps, whole files and tuples."""

import gzip
import json
import os
import random

import pytest
from commands import LAMBDA, READS, call, column, dna, error, output, read, rows, textbook_count, write


@pytest.mark.parametrize(
    "name, word",
    [
        ("murphy15", "ACDEFGHLKLLNPQKSTLWF"),
        ("murphy10", "ACEEFGHLKLLEPEKSSLFF"),
        ("murphy8", "ALEEFAHLKLLEPEKSSLFF"),
        ("murphy4", "ALEEFAELELLEAEEAALFF"),
    ],
)
def test_murphys_alphabets(name, word):
    done = call("run", "--map", name, "--words-out", "w.fa", stdin=b">p\nACDEFGHIKLMNPQRSTVWY\n")
    assert read("w.fa").split()[-1].decode() == word and len(set(word)) == int(name[6:])
    assert b"warning" not in done.stderr


def played(*arguments, **options):
    """The words that a run found, as its trace spells the last and longest query of each."""
    call("run", "-s", "subword", "--words-out", "found.fa", *arguments, **options)
    return read("found.fa").decode()


TEXT = ">Ünï\r\n\tcödé 日本\0語\n\n"


@pytest.mark.parametrize(
    "form, content, word",
    [
        ("text", TEXT.encode(), TEXT),
        ("text", TEXT.encode("utf-16"), TEXT),
        ("text", gzip.compress(TEXT.encode("utf-8-sig") * 2), TEXT + "\ufeff" + TEXT),
        ("text", TEXT.encode() * 40_000, TEXT * 40_000),
        ("bytes", bytes(range(255, -1, -1)) * 3000, "".join(map(chr, range(255, -1, -1))) * 3000),
        ("bytes", gzip.compress(b"a\0b\0\x1a"), "a\0b\0\x1a"),
        ("bytes", b"]\0\0\0\1\2\3\4", "]\0\0\0\1\2\3\4"),
        ("bytes", b"", ""),
    ],
    ids=range(8),
)
def test_a_whole_file_is_one_word(form, content, word):
    os.mkdir("folder")
    assert played("--input-format", form, write("folder/a b", content)) == f">a b\n{word}\n"
    (row,) = rows("run", "-s", "factor", "--input-format", form, stdin=content)
    assert (row["record"], row["id"], row["length"], row["alphabet_size"]) == (
        "1",
        "-",
        str(len(word)),
        str(len(set(word))),
    )


def test_whole_files_with_windows_maps_alphabets_and_patterns():
    assert played("--input-format", "text", "--window", 2, "--map", "é=e", stdin="é\n日éx".encode()) == (
        ">-:1-2 map=é=e\ne\n\n>-:3-4 map=é=e\n日e\n>-:5-5 map=é=e\nx\n"
    )
    assert (
        played("--input-format", "bytes", "-a", "letters:aÿ", "--foreign", "drop", stdin=b"a\xff\n\xfe") == ">-\naÿ\n"
    )
    for form, content in (("bytes", b"ab\xfe"), ("text", "abþ".encode()), ("text", "日本\n".encode())):
        assert "letter 3: found" in error("run", "--input-format", form, "-a", "letters:ab日本", stdin=content)
    done = call("count", "--input-format", "text", "-p", "a\n", stdin=b"a\na\n")
    assert done.stdout.endswith(b"\t3\n") and b"warning" not in done.stderr


@pytest.mark.parametrize(
    "flags, content, way_out",
    [
        ([], b"\x7fELF\2\1\0\0\0", "--input-format bytes"),
        ([], b">a\nAC\0GT\n", "--input-format bytes"),
        ([], b"AC\1GT\n", "--input-format bytes"),
        (["--input-format", "text"], b"a\nb\n\xff", "standard input:3: record '-': found byte 0xFF"),
    ],
    ids=range(4),
)
def test_errors_name_the_way_out(flags, content, way_out):
    assert way_out in error("run", *flags, stdin=content)


def test_patterns_are_counted_over_any_number_of_letters():
    rng = random.Random(1)
    book = "".join(chr(0x4E00 + int(3000 * rng.random() ** 3)) for _ in range(30_000))
    patterns = [book[at : at + size] for size in (1, 2, 3, 12, 40) for at in range(0, 9000, 100)]
    patterns += [book[:9000:10], book[0] + "x"]
    assert len(set(patterns[-2])) > 256
    found = column(
        "count",
        "count",
        "--input-format",
        "text",
        "--pattern-file",
        write("p", "\n".join(patterns)),
        stdin=book.encode(),
    )
    assert found == [textbook_count(book, pattern) for pattern in patterns]
    assert "a deck takes at most 256" in error("count", "--deck", 1, stdin=book.encode())


def as_tuples(word, width):
    """Each tuple as one character, in the same order."""
    tuples = [word[at : at + width] for at in range(0, len(word) - width + 1, width)]
    ranks = {name: rank for rank, name in enumerate(sorted(set(tuples)))}
    return "".join(chr(0x4E00 + ranks[name]) for name in tuples)


def test_tuples_are_played_as_the_words_that_they_make():
    word = dna(2003)
    found = rows("run", "--map", "none", "--map", "ry", "--tuple", "3,1,2,4", stdin=word.encode())
    mapped = {"none": word, "ry": word.translate(str.maketrans("AGCT", "RRYY"))}
    expected = [
        {**row, "map": name, "tuple": str(width)}
        for name in mapped
        for width in (3, 1, 2, 4)
        for row in rows("run", stdin=as_tuples(mapped[name], width).encode())
    ]
    assert found == expected and list(found[0])[-2:] == ["map", "tuple"]
    assert "tuple" not in rows("run", READS)[0] and "tuple" not in rows("summary", stdin=output("run", READS))[0]


def test_tuples_come_after_the_window_and_the_alphabet():
    flags = ["-a", "dna", "--foreign", "drop", "--window", 8, "--tuple", 3]
    assert played(*flags, stdin=b">x\ngaNTTACACCNG\n") == ">x:1-8 tuple=3\nGATTAC\n>x:9-12 tuple=3\nCCG\n"
    assert column("alphabet_size", "run", "-s", "count", *flags[:2], "--tuple", "1:4", stdin=b"GA") == [
        "4",
        "16",
        "64",
        "256",
    ]
    call("run", "-s", "subword", "--tuple", 2, "--trace", "t", stdin=b"GAGA")
    assert json.loads(read("t").split()[1]) == {
        "record": 1,
        "strategy": "subword",
        "model": "subword",
        "query": "GAGA",
        "answer": "1",
        "phase": "letters",
        "tuple": 2,
    }


def test_patterns_decks_and_recovery_spell_tuples_out():
    word = dna(30_001)
    for width, alphabet in ((2, "auto"), (6, "dna"), (9, "auto")):
        patterns = [word[:width], word[: 3 * width], word[width : 2 * width] + word[:width]]
        cut = [[text[at : at + width] for at in range(0, len(text), width)] for text in (word, *patterns)]
        found = column(
            "count", "count", "-a", alphabet, "--tuple", width, *("-p" + p for p in patterns), stdin=word.encode()
        )
        assert found == [textbook_count(cut[0], pattern) for pattern in cut[1:]]
    decks = output("count", "--deck", 2, "--tuple", "2,4", stdin=b"GATTTTGAC")
    assert decks.split(b"\n")[2] == b"-\t1\t1\tGATT\t2\t2"
    assert output("recover", stdin=decks) == b">1/1 tuple=2\nGATTTTGA\n>1/2 tuple=2\nTTGAGATT\n>1/1 tuple=4\nGATTTTGA\n"


def test_bad_tuples():
    assert "--tuple: found '0'" in error("run", "--tuple", 0, status=2)
    assert "limit of 1,048,576" in error("run", "-a", "dna", "--tuple", "1,11", status=2)
    assert "whole tuples of 3" in error("count", "--tuple", 3, "-p", "GATT", status=2)
    assert "at most 256" in error("count", "--deck", 1, "--tuple", 5, LAMBDA)


@pytest.mark.parametrize("form", ["text", "bytes"])
def test_shards_and_summaries_of_whole_files_and_tuples(form):
    files = [write("a", "é" + dna(300_000)), write("empty", ""), write("b.gz", gzip.compress(b"abba\n" * 9000))]
    for flags in (["--window", 5000], []):
        command = ["run", *files, "-s", "subword", "--input-format", form, "--tuple", "1,2", *flags]
        for shard in range(1, 5):
            call(*command, "--shard", f"{shard}/4", "-o", f"part{shard}")
        assert output("merge", "part1", "part2", "part3", "part4") == output(*command)
    assert set(column("tuple", "summary", stdin=output(*command))) == {"1", "2"}
    assert column("words", "summary", "--by", "tuple", stdin=output(*command, "--format", "jsonl")) == ["3", "3"]
