"""A record is cut into tokens once, and what is not plain tokens gets a word."""

import shutil
import struct

import pytest
from commands import ROOT, call, column, error, parse, read, write


def played(text, *flags):
    done = call("run", "--tokens", "-s", "subword", "--words-out", "out", *flags, stdin=text.encode())
    return read("out").decode().splitlines()[1::2], done.stderr.decode()


def counted(text, pattern, *flags):
    return column("count", "count", "-p", pattern, *flags, stdin=text.encode())


def test_a_window_keeps_the_tokens_of_its_record():
    words, messages = played("the price rose to 1,250,000\n", "--window", 4)
    assert words == ["the price rose to", "1,250,000"] and "will not read back" in messages
    assert column("length", "run", "--tokens", "--window", 2, "-s", "count", stdin=b"a b , 1\n") == ["2", "2"]


@pytest.mark.parametrize(
    "text, pattern, flags, counts",
    [
        ("a , b\n1990\n", ",", [], ["1", "0"]),
        ("1,2,3\n1 2 3\nx 1,2\n", "1,2", [], ["1", "1", "1"]),
        ("a b 1 250 1,250\n", "1,250", ["--window", 2], ["0", "0", "1"]),
        ("1 x 2\n", "1,2", ["-a", "letters:1,2", "--foreign", "drop"], ["1"]),
        ("a 1,000 2,000 b\n", "1,000 2,000", ["-a", "letters:1,000 2,000", "--foreign", "drop"], ["1"]),
    ],
)
def test_a_pattern_is_cut_as_its_record_is(text, pattern, flags, counts):
    assert counted(text, pattern, "--tokens", *flags) == counts
    listed = ["count", "--tokens", "--pattern-file", write("patterns", pattern + "\n"), *flags]
    assert column("count", *listed, stdin=text.encode()) == counts


@pytest.mark.parametrize(
    "letters, text, word",
    [
        ("1,000 2,000", "pay 2,000 or 1,000", "2,000 1,000"),
        ("1,000 2,000", "2,000 1,000", "2 000 1 000"),
        ("1,250,000", "to 1,250,000", "1,250,000"),
        (", 1990", "in 1990 , too", "1990 ,"),
        ("1,2,3", "3 x 1", "3 1"),
        ("1, 2, 3", "3 x 1", "3 1"),
    ],
)
def test_an_alphabet_is_cut_as_its_record_is(letters, text, word):
    assert played(text, "-a", "letters:" + letters, "--foreign", "drop")[0] == [word]


def test_an_oracle_does_not_take_a_comma_for_the_empty_query():
    assert call("oracle", "--tokens", write("word", "1990\n"), stdin=b"count\t,\ncount\t1990\n").stdout == b"0\n1\n"


def test_a_byte_order_mark_within_a_text_stays_in_its_token():
    assert played("\ufeffa\ufeffb c\n\ufeffd", "--input-format", "text")[0] == ["a\ufeffb c d"]


@pytest.mark.parametrize("text", [">>fra<< the cat\n>>deu<< a dog\n", "> you wrote\n> this\nyes\n", ">>fra<< a\nb\n"])
def test_lines_that_start_like_headers_get_a_warning(text):
    assert "taken as a FASTA header" in played(text, "--keep-case")[1]
    assert "warning" not in played(text, "--input-format", "lines")[1].replace("warning: --words-out", "")


def test_empty_records_of_tokens_get_a_warning():
    assert "every record is empty" in played(">a\n>b\n")[1]
    assert "warning" not in played(">a\n>b note\nX Y\n")[1]


@pytest.mark.parametrize("form", ["lines", "text"])
@pytest.mark.parametrize("start", "@>")
def test_a_pattern_file_follows_the_input_format(form, start):
    write("patterns", f"{start}ann cat\n")
    flags = ["--tokens", "--input-format", form, "--pattern-file", "patterns"]
    assert column("count", "count", *flags, stdin=f"{start}ann the cat\n".encode()) == ["1"]


def test_patterns_as_fasta_stay_so_with_a_warning():
    done = call("count", "--input-format", "lines", "--pattern-file", write("p", ">x\nab\n"), stdin=b"abb\n")
    assert [row["count"] for row in parse(done.stdout)] == ["2"] and b"has a header" in done.stderr


def test_a_count_that_an_earlier_release_began_goes_on_with_its_patterns():
    shutil.copytree(ROOT / "tests" / "formats" / "1" / "tokens", ".", dirs_exist_ok=True)
    done = call(
        "count",
        "--tokens",
        "--pattern-file",
        "patterns.txt",
        "ids.txt",
        "-",
        "-o",
        "rows.tsv",
        "--resume",
        stdin=b"7 9\n",
    )
    assert b"resumed after 1 word" in done.stderr
    assert [(row["pattern"], row["count"]) for row in parse(read("rows.tsv"))] == [("7 9", "3"), ("7 9", "1")]


def test_tokens_that_lose_their_case_get_a_warning():
    played("the Cat the cat\n")
    assert "--keep-case" in played(read("out").decode())[1]
    played("the Cat the cat\n")
    words, messages = played(read("out").decode(), "--keep-case")
    assert words == ["the Cat the cat"] and "warning" not in messages


@pytest.mark.parametrize(
    "text, kind",
    [
        ('{"ids": [7, 9, 7]}\n', "JSON"),
        ('{"text":"the cat"}\n{"text":"a dog"}\n', "JSON"),
        ('{\n  "ids": [\n    7,\n    9\n  ]\n}\n', "JSON"),
        ('["the", "cat"]\n', "JSON"),
        ("['the', 'cat']\n", "JSON"),
        ("[[7, 9], [7]]\n", "JSON"),
        ('id,ids\n1,"[7, 9, 7]"\n2,"[9]"\n', "CSV"),
        ("id,ids\n1,7 9 7\n2,9 9\n", "CSV"),
        ("a,\"['the', 'cat']\"\n", "CSV"),
        ('"the cat",pos\n"a dog",neg\n', "CSV"),
        ('1,"7 9 7"\n', "a list"),
        ("7.0,9.0,7.0\n", "a list"),
        ("7.0, 9.0, 7.0\n", "a list"),
        ('"7","9"\n', "a list"),
        ("7;9\n", "a list"),
        ("7|9|7\n", "a list"),
        ("(7, 9, 7)\n", "a list"),
        ("tensor([7, 9])\n", "a list"),
        ("the,cat,sat\n", "a list"),
        (">r\n7;9;7\n", "a list"),
        ("7.5,9.5," * 5000 + "\n", "a list"),
        ("# text = The cat\n1\tThe\tthe\tDET\n2\tcat\tcat\tNOUN\n\n1\tA\ta\tDET\n", "CoNLL"),
        (
            "-DOCSTART- -X- -X- O\n\nEU NNP B-NP B-ORG\nrejects VBZ B-VP O\nGerman JJ B-NP B-MISC\ncall NN I-NP O\n",
            "CoNLL",
        ),
        ("Anna B-per\nsleeps O\n\n", "CoNLL"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_not_plain_tokens_gets_a_warning(text, kind):
    assert kind in played(text)[1]
    assert "looks like" not in played(text, "--input-format", "lines")[1]


@pytest.mark.parametrize(
    "text",
    [
        '"Hello," he said, "and welcome."\n"Thanks," she said.\n',
        "[ CLS ] the cat , the dog ; ( 1 , 2 )\n",
        "[CLS] the cat ##s [SEP]\n[CLS] a dog [SEP]\n",
        "the cat sat .\na dog ran .\n",
        "the/DT cat/NN\na/DT dog/NN\n",
        "7.0 9.0 7.0\n",
        "7\t9\t7\n9\t9\t7\n",
        "7,9,7\n9,9,7\n",
        "See the papers\n(1990, 1991)\nfor more.\n",
        "Hello,world\n",
        "ATG AAA\nTAA GGC\n",
    ],
    ids=lambda value: value[:20],
)
def test_prose_and_tokenised_text_get_none(text):
    assert "looks like" not in played(text)[1]


@pytest.mark.parametrize("text, line", [("7,NaN,7\n1,2\n3,4\n", 1), ("1,2\n3,4\n7,9e0\n", 3)])
def test_one_spoiled_list_among_others_gets_a_warning(text, line):
    assert f"input:{line}: '7," in played(text)[1]


BINARY = {
    "ids.npy": b"\x93NUMPY\x01\x00v\x00{'descr': '<i8'}\n" + struct.pack("<2q", 7, 9),
    "train.bin": struct.pack("<6H", 50256, 464, 3797, 3332, 319, 50256),
    "small.bin": struct.pack("<4I", 101, 7592, 2088, 102),
}


@pytest.mark.parametrize("name", BINARY)
@pytest.mark.parametrize(
    "flags", [[], ["--tokens"], ["--tokens", "--input-format", "text"], ["--input-format", "text"]]
)
def test_a_binary_file_is_called_so(name, flags):
    message = error("run", write(name, BINARY[name]), *flags)
    assert "binary" in message and "numpy" in message and "bytes" in message and "iconv" not in message
    assert column("length", "run", name, "--input-format", "bytes", "-s", "subword") == [str(len(BINARY[name]))]
