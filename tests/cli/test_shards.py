import gzip
import random

import pytest
from commands import READS, call, dna, error, fasta, output, parse, read, write


def sharded(count, *arguments, ending="tsv"):
    parts = [f"part-{index}.{ending}" for index in range(1, count + 1)]
    for index, part in enumerate(parts, 1):
        call(*arguments, "--shard", f"{index}/{count}", "-o", part)
    return parts


def wrapped_fastq(records):
    """Many of its quality lines start as a header does."""
    choices = random.Random(1)
    text = ""
    for i in range(records):
        qualities = ["".join(choices.choices("@+I", k=6)) for _ in range(3)]
        text += f"@q{i}\n{dna(9, i)}\n{dna(9, -i)}\n+\n" + "\n".join(qualities) + "\n"
    return text.encode()


CORPORA = {
    "fasta": b"A title\n" + fasta([0, 5, 300, 0, 0, 40, 2000, 7] * 5),
    "lone-cr": fasta([30] * 50).replace(b"\n", b"\r"),
    "fastq": wrapped_fastq(200),
    "lines": "".join(dna(i % 17, i) + "\r\n" for i in range(300)).encode(),
    "gzip": gzip.compress(fasta([50] * 80)),
    "utf-16": fasta([50] * 20).decode().encode("utf-16"),
    "one-word": fasta([900]),
    "empty": b"",
}


@pytest.mark.parametrize("name", CORPORA)
@pytest.mark.parametrize("options", ["--format tsv", "--format jsonl --window 7", "--format csv --map ry --map none"])
def test_merge_gives_the_unsharded_bytes(name, options):
    arguments = ["run", "-s", "count", write('=1,"2', CORPORA[name]), *options.split()]
    assert output("merge", *reversed(sharded(5, *arguments))) == output(*arguments)


@pytest.mark.parametrize("count", [1, 2, 13])
def test_several_files_and_compressed_parts(count):
    arguments = ["count", "--deck", 1, *(write(name, text) for name, text in CORPORA.items()), "lines"]
    call("merge", *sharded(count, *arguments, ending="zst"), "-o", "merged.gz")
    call(*arguments, "-o", "whole.gz")
    assert read("merged.gz") == read("whole.gz")


def test_sweep():
    arguments = ["sweep", "--family", "random,all", "-k", "2,3", "-n", "0:4", "--words", 7]
    assert output("merge", *sharded(6, *arguments)) == output(*arguments)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_shards_are_balanced_by_letters(pack):
    long_headers = "".join(f">h{i} {'some words ' * 30}\n{dna(40, i)}\n" for i in range(2000)).encode()
    corpus = write("c.fa", pack(long_headers + fasta([2000] * 80)))
    for part in sharded(4, "run", "-s", "factor", corpus):
        assert sum(int(row["length"]) for row in parse(read(part))[:-1]) == pytest.approx(60_000, rel=0.15)


def test_a_shard_parses_only_its_own_stretch():
    corpus = write("c.fa", fasta([100] * 300) + b">bad\n\x01\n" + fasta([100] * 3000) + b">worse\n\x02\n")
    call("run", corpus, "--shard", "2/3")
    assert "c.fa:602:" in error("run", corpus, "--shard", "1/3")
    assert "c.fa:6604:" in error("run", corpus, "--shard", "3/3")


def test_side_outputs_of_shards_join_by_themselves():
    arguments = ["run", "-s", "count", write("w.txt", CORPORA["lines"]), "--trace", "t.jsonl"]
    traces = []
    for shard in (["--shard", "1/2"], ["--shard", "2/2"], []):
        call(*arguments, *shard)
        traces.append(read("t.jsonl"))
    assert traces[0] + traces[1] == traces[2]


def test_merge_refuses_what_is_not_one_whole_job():
    corpus = write("c.fa", read(READS))
    one, two, three = sharded(3, "run", corpus)
    assert "2/3 is missing" in error("merge", one, three)
    assert "repeated" in error("merge", one, two, two, three)
    text = read(two)
    for damaged, cause in (
        (text[: text.rindex(b"#")], "unfinished"),
        (text[:-20], "unfinished"),
        (b"", "unfinished"),
        (text.replace(b"true", b"false", 1), "changed"),
        (text + text, "changed"),
    ):
        assert cause in error("merge", one, write("damaged", damaged), three)
    for other in (["--shard", "2/4"], ["--shard", "2/3", "-a", "dna"]):
        assert "foreign" in error("merge", one, write("other", output("run", corpus, *other)), three)
    write(corpus, read(READS).replace(b"ACG", b"AGC", 1))
    done = call("merge", one, write("other", output("run", corpus, "--shard", "2/3")), three, status=1)
    assert b"foreign" in done.stderr and done.stdout == b""
    assert "regular files" in error("run", "--shard", "1/2", status=2)
