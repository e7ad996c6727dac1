import csv
import gzip
import io
import os
import resource
import signal
import subprocess

import pandas
import pytest
from commands import (
    LAMBDA,
    READS,
    ROOT,
    WORDREC,
    call,
    column,
    dna,
    error,
    fasta,
    not_sanitized,
    output,
    read,
    require,
    rows,
    write,
)

SPECIMENS = ROOT.parent / "shared" / "specimens"


@pytest.mark.parametrize("packer", ["gzip", "bgzip", "xz", "bzip2", "zstd", "zstd --long=28", "pzstd -q"])
def test_archives_of_the_real_tools(packer):
    require(packer)
    text = fasta([150] * 600 + [70_000])
    packed = b"".join(
        subprocess.check_output([*packer.split(), "-c"], input=part) for part in (text[:70_001], text[70_001:])
    )
    arguments = ["count", "-p", "GAT"]
    assert output(*arguments, stdin=packed) == output(*arguments, stdin=text)
    assert "cut.fa: byte " in error(*arguments, write("cut.fa", packed[:-40]))


@pytest.mark.parametrize("ending, unpacker", [("gz", "gzip"), ("zst", "zstd"), ("xz", "xz"), ("bz2", "bzip2")])
def test_compressed_output(ending, unpacker):
    require(unpacker)
    corpus = write("c.fa", fasta([20] * 4000))
    call("run", corpus, "-o", f"one.{ending}", "-j1")
    call("run", corpus, "-o", f"many.{ending}", "-j5")
    assert subprocess.check_output([unpacker, "-dc", f"one.{ending}"]) == output("run", corpus)
    assert read(f"one.{ending}") == read(f"many.{ending}")
    call("run", "--format", "jsonl", "-o", f"empty.{ending}")
    assert subprocess.check_output([unpacker, "-dc", f"empty.{ending}"]) == b""


def test_a_wrong_gzip_checksum():
    packed = bytearray(gzip.compress(fasta([100])))
    packed[-6] ^= 1
    assert "checksum" in error("run", stdin=bytes(packed))


@pytest.mark.skipif(not SPECIMENS.is_dir(), reason="the specimens are not beside the checkout")
def test_specimens():
    expected = list(csv.DictReader(open(SPECIMENS / "expected.tsv"), delimiter="\t"))
    assert len(expected) > 50
    for specimen in expected:
        path = SPECIMENS / specimen["file"]
        if specimen["result"] == "error":
            assert f"{path}:" in error("run", path)
        else:
            lengths = list(map(int, column("length", "run", "-s", "factor", path)))
            assert (len(lengths), sum(lengths)) == (int(specimen["records"]), int(specimen["letters"])), path


def test_inputs_that_cannot_be_read():
    os.mkdir("folder")
    assert "folder" in error("run", "folder")
    missing = call("run", READS, "absent.fa", status=1)
    assert b"absent.fa" in missing.stderr and missing.stdout == b""


def test_a_named_pipe_is_read_once():
    os.mkfifo("pipe")
    writer = subprocess.Popen(["cp", LAMBDA, "pipe"])
    assert column("length", "run", "-s", "factor", "pipe") == ["48502"]
    assert writer.wait() == 0


def test_rows_before_an_error_do_not_depend_on_threads():
    corpus = write("c.fa", fasta([150] * 1000) + b">bad\nA\x01\n")
    assert [output("run", corpus, f"-j{threads}", status=1).count(b"\n") for threads in (1, 4)] == [3001, 3001]


def test_a_failed_run_leaves_the_earlier_output():
    write("out.tsv", "earlier")
    error("run", "-o", "out.tsv", "--words-out", "w.fa", stdin=b"@a\nAC\n+\nII\n@b\nAC\n+\nI")
    assert read("out.tsv") == b"earlier" and os.listdir() == ["out.tsv"]


def test_output_through_a_link_keeps_the_link_and_the_mode():
    os.chmod(write("real.tsv", "earlier"), 0o600)
    os.symlink("real.tsv", "link.tsv")
    call("run", READS, "-o", "link.tsv")
    assert os.path.islink("link.tsv") and read("real.tsv") == output("run", READS) == output(
        "run", READS, "-o", "/dev/stdout"
    )
    assert os.stat("real.tsv").st_mode & 0o777 == 0o600 and sorted(os.listdir()) == ["link.tsv", "real.tsv"]


def test_an_output_that_is_an_input_is_refused():
    corpus = write("c.fa", ">a\nACGT\n")
    os.link(corpus, "same.fa")
    for arguments in (
        ["run", corpus, "-o", "same.fa"],
        ["run", corpus, "--trace", "./c.fa"],
        ["summary", corpus, "-o", corpus],
        ["count", READS, "--pattern-file", corpus, "-o", corpus],
        ["merge", corpus, "-o", corpus],
    ):
        assert "input" in error(*arguments, status=2)
    assert subprocess.run([WORDREC, "run", "-o", corpus], stdin=open(corpus)).returncode == 2
    assert read(corpus) == b">a\nACGT\n"


def limited(kind, size):
    return {"preexec_fn": lambda: resource.setrlimit(kind, (size, size))}


def test_a_full_disk():
    for arguments in (["run", READS], ["strategies"], ["generate", "--family", "all", "-k", 2, "-n", 3]):
        assert "No space left" in error(*arguments, "-o", "/dev/full")
    corpus = write("c.fa", fasta([150] * 3000))
    assert "out.tsv: cannot write" in error("run", corpus, "-o", "out.tsv", **limited(resource.RLIMIT_FSIZE, 300_000))
    assert not os.path.exists("out.tsv")
    assert b"resumed" in call("run", corpus, "-o", "out.tsv", "--resume").stderr
    assert read("out.tsv") == output("run", corpus)


def test_a_closed_pipe_ends_quietly():
    process = subprocess.Popen(
        [WORDREC, "sweep", "--family", "all", "-k", "2", "-n", "30"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    )
    process.stdout.read(100)
    process.stdout.close()
    assert process.stderr.read() == b"" and process.wait() == -signal.SIGPIPE


def test_too_many_letters_and_too_large_a_trace():
    wide = "".join(map(chr, [0x4E00, *range(0x10000, 0x110000)])).encode()
    assert "standard input:2:" in error("run", stdin=b"ab\n" + wide) and "--window" in error("run", stdin=wide)
    assert column("alphabet_size", "run", "-s", "factor", "--window", 1 << 20, stdin=wide) == [str(1 << 20), "1"]
    assert "--max-trace" in error("run", LAMBDA, "--trace", "t.jsonl") and os.listdir() == []


def endless_record(*arguments, size, **options):
    """Runs wordrec on one record of `size` letters, which exists only in a pipe."""
    feeder = subprocess.Popen(
        f"echo '>x'; yes {dna(3999)}A | head -n {size // 4000}", shell=True, stdout=subprocess.PIPE
    )
    done = subprocess.run([WORDREC, *arguments, "-j2"], stdin=feeder.stdout, capture_output=True, **options)
    feeder.stdout.close()
    feeder.wait()
    return done.returncode, done.stdout, done.stderr.decode()


@not_sanitized
def test_long_words_under_a_memory_cap():
    cap = limited(resource.RLIMIT_AS, 400 << 20)
    for size in (60_000_000, 2_200_000_000):
        status, _, message = endless_record("run", size=size, **cap)
        assert status == 1 and "out of memory" in message and "--window" in message
    status, table, _ = endless_record("count", "-p", "A", "--window", "1000000", size=2_200_000_000, **cap)
    assert status == 0 and table.split()[-3] == b"x:2199000001-2200000000"


NASTY_IDS = ["=SUM(A1)", "+1", "@x", '"open', 'a"b,c;d', "it's#1", "back\\slash", "bell\x07", "caf\xe9"]


def test_odd_ids_stay_text():
    corpus = b"".join(b">" + name.encode("latin-1") + b"\nACGT\n" for name in NASTY_IDS)
    tables = {form: output("run", "-s", "count", "--format", form, stdin=corpus) for form in ("tsv", "csv", "jsonl")}
    escaped = [name.replace("\x07", "\\x07") for name in NASTY_IDS]
    assert list(pandas.read_json(io.BytesIO(tables["jsonl"]), lines=True)["id"]) == NASTY_IDS
    assert list(pandas.read_csv(io.BytesIO(tables["tsv"]), sep="\t")["id"]) == escaped
    assert list(pandas.read_csv(io.BytesIO(tables["csv"]))["id"]) == ["'" + name for name in escaped[:3]] + escaped[3:]
    assert rows("summary", stdin=tables["csv"])[0]["costliest_id"] == "=SUM(A1)"
    require("Rscript")
    in_r = subprocess.check_output(
        ["Rscript", "-e", f"writeLines(read.delim('{write('t.tsv', tables['tsv'])}')$id)"],
        env={**os.environ, "LC_ALL": "C.UTF-8"},
    )
    assert in_r.decode().splitlines() == escaped
