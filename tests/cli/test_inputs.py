"""Files of the kinds that users of sequence tools have, and results that other programs have touched."""

import csv
import gzip
import math
import os
import re
import struct
import subprocess

import pytest
from commands import LAMBDA, READS, ROOT, call, column, error, output, parse, require, rows, write

INPUTS = ROOT / "tests" / "samples"
EXPECTED = list(csv.DictReader(open(INPUTS / "expected.tsv"), delimiter="\t"))
IN_UTF8 = {**os.environ, "LC_ALL": "C.UTF-8"}


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_reported_kinds(case):
    done = call(case["command"], INPUTS / case["file"], *["-s", "factor"] * (case["command"] == "run"))
    assert case["lengths"] in ("any", ",".join(row["length"] for row in parse(done.stdout)))
    warnings = re.findall(rf"warning: .*{case['file']}:(?:\d+| byte \d+):", done.stderr.decode())
    assert case["message"] == "optional" or len(warnings) == (case["message"] == "warning")


def test_a_no_break_space_ends_an_id():
    assert column("id", "count", "-p", "A", INPUTS / "pasted.fa") == ["s1", "s2"]


def test_razf_files_joined():
    assert column("length", "run", "-s", "factor", stdin=(INPUTS / "indexed.fa.gz").read_bytes() * 2) == ["10"] * 4


@pytest.mark.parametrize("packer", ["gzip", "xz", "bzip2", "zstd"])
def test_the_way_out_of_bytes_after_an_archive(packer):
    require(packer)
    packed = subprocess.check_output([packer, "-c", READS]) + b"<html>Thank you</html>\n"
    advised = re.search("'(.* -dc)'", error("run", stdin=packed))[1]
    unpacked = subprocess.run(advised.split(), input=packed, capture_output=True).stdout
    assert unpacked == open(READS, "rb").read()


@pytest.mark.parametrize(
    "packer, name", [("lz4", "lz4"), ("xz --format=lzma", "lzma"), ("xz -9 --format=lzma", "lzma")]
)
def test_other_archives_are_named(packer, name):
    require(packer)
    assert f"packed with {name}" in error("run", stdin=subprocess.check_output([*packer.split(), "-c", READS]))


def test_2bit_is_named():
    assert "2bit" in error("run", stdin=b"\x43\x27\x41\x1a" + bytes(12))


def test_our_own_words_raise_no_doubt():
    for lengths in ("0", "1,2,200"):
        words = output("generate", "--family", "random,markov", "-k", "1,2,36,256", "-n", lengths)
        assert b"warning" not in call("count", "-p", "A", stdin=words).stderr


def test_a_list_of_inputs():
    write("list", gzip.compress(f"\ufeff{LAMBDA}\r\n\r\n{write('a b.fa', '>a')}".encode()))
    assert output("count", "-p", "A", READS, "--infile-list", "list") == output(
        "count", "-p", "A", READS, LAMBDA, "a b.fa"
    )
    assert "no file name" in error("run", "-X", write("none", "\n"))
    assert ":1: this is not a file's name" in error("run", "-X", READS)


def test_patterns_that_cannot_occur():
    assert "its own -p" in error("count", READS, "-a", "dna", "-p", "AC,GT", status=0)
    assert "'a' is not in the alphabet" in error("count", "-a", "dna", "-p", "ac", stdin=b"ACGT\n", status=0)
    assert "warning" not in error("count", READS, "-a", "letters:RY", "--map", "ry", "-p", "ac", "-p", "RY", status=0)


@pytest.mark.parametrize(
    "save",
    [
        "write.csv(x, 's')",
        "write.csv2(x, 's')",
        "write.table(x, 's')",
        "write.table(x, 's', sep='\\t', eol='\\r', row.names=FALSE)",
    ],
)
def test_results_that_r_saved(save):
    require("Rscript")
    table = output("sweep", "--family", "random", "-k2", "-n", "10,1e5", "-s", "subword,count-average")
    write("t", table.replace(b"random-k2-n10-1", b'"a""b"'))
    subprocess.run(["Rscript", "-e", f"x <- read.delim('t'); x$length <- as.double(x$length); {save}"], check=True)
    assert b"1e+05" in open("s", "rb").read() and output("summary", "s") == output("summary", "t")


def test_numbers_that_are_not_whole_or_not_clear():
    table = output("run", "-s", "count", LAMBDA)
    assert rows("summary", stdin=table.replace(b"48502", b"4.8502E+04"))[0]["length"] == "48502"
    for length in (b"48.502", b"48.000", b"4.85025e4", b"1e99", b"-1"):
        assert "standard input:2: length" in error("summary", stdin=table.replace(b"48502", length))


def documented(language):
    return re.search(f"```{language}\n(.*?)```", (ROOT / "docs" / "columns.md").read_text(), re.DOTALL)[1]


def test_the_manuals_calls_keep_text_as_text():
    require("Rscript")
    corpus = write("007", ">NA\n0011\n>1e5\n" + "01" * 200 + "\n>#x\n0\n")
    call("count", corpus, "-p", "00", "-p", "01" * 20, "-o", "rows.tsv")
    expected = parse(open("rows.tsv", "rb").read())
    names = {}
    exec(documented("python"), names)
    assert names["rows"].astype(str).to_dict("records") == expected and names["rows"]["count"][0] == 1
    script = (
        documented("r")
        + "stopifnot(is.numeric(rows$record)); write.table(rows, sep='\\t', quote=FALSE, row.names=FALSE)"
    )
    assert parse(subprocess.check_output(["Rscript", write("read.R", script)], env=IN_UTF8)) == expected

    call("run", corpus, "-s", "count,count-average", "-o", "rows.tsv")
    exec(documented("python"), names)
    assert list(names["rows"]["bound"].isna()) == [False, True] * 3 and names["rows"]["id"][0] == "NA"
    script = (
        documented("r") + "stopifnot(is.na(rows$bound[2]), rows$id[1] == 'NA', is.numeric(rows$queries), rows$verified)"
    )
    subprocess.run(["Rscript", write("read.R", script)], env=IN_UTF8, check=True)


@pytest.mark.parametrize(
    "letters, size, warns", [("A,C,G,T", "5", True), ("A C G T", "5", True), ("ACGT,.", "6", False)]
)
def test_an_alphabet_typed_as_a_list_gets_a_warning(letters, size, warns):
    done = call("run", "-a", "letters:" + letters, stdin=b"GATTACA\n")
    assert parse(done.stdout)[0]["alphabet_size"] == size and (b"looks like a list" in done.stderr) == warns


def test_the_manuals_pandas_call_takes_a_count_past_any_float():
    call("count", "-p", "a" * 550, "-p", "a", "-o", "rows.tsv", stdin=b"a" * 1100)
    names = {}
    exec(documented("python"), names)
    assert list(names["rows"]["count"]) == [math.comb(1100, 550), 1100]


@pytest.mark.parametrize("width", [16, 32])
@pytest.mark.parametrize("orders", [("le", "be", "le"), ("be", "le", "le")])
def test_joined_files_may_change_their_byte_order(width, orders):
    joined = b"".join(f"\ufeff>{order}\nACGT\n".encode(f"utf-{width}-{order}") for order in orders)
    assert column("length", "run", "-s", "count", stdin=joined) == ["4"] * 3


@pytest.mark.parametrize("first", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("second", [">b\nGGCA\n", ">b\nGGC\n", "\ufeff>b\nGGC", "GGCAT\n", ">b\n" + "ACGT" * 5000])
def test_utf_8_after_utf_16_is_refused(first, second):
    assert "byte 18: the encoding changes" in error("run", stdin="\ufeff>a\nACGT\n".encode(first) + second.encode())


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("text", ["a\n上", "a\n" + "中" * 5000, "a\n中上中上\n中上\n", "a\nਸਰਸਰਸਰ", "a\nЖук"])
def test_other_scripts_are_not_taken_for_utf_8(encoding, text):
    assert output("run", stdin=("\ufeff" + text).encode(encoding)) == output("run", stdin=text.encode())


@pytest.mark.parametrize("layout", ["<6I", ">6I", "<6H"])
def test_an_array_of_ids_is_no_text(layout):
    assert "binary" in error("run", stdin=struct.pack(layout, 101, 102, 7592, 2088, 2003, 7592))


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("text", [">a\nЖук\n", "GATTACA"])
def test_wide_text_needs_no_byte_order_mark(encoding, text):
    assert output("run", stdin=text.encode(encoding)) == output("run", stdin=text.encode())
