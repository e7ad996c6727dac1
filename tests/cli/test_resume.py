import os
import random
import shutil
import signal
import subprocess
import time

import pytest
from commands import ROOT, WORDREC, call, error, fasta, not_sanitized, output, read, wait_until, write

CORPUS = fasta([150] * 2500)


def interrupted(arguments, sent=signal.SIGKILL):
    """Kills a run that is certain to be unfinished, since its input is still open."""
    process = subprocess.Popen(
        [WORDREC, *arguments],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    process.stdin.write(CORPUS[:300_000])
    process.stdin.flush()
    out = arguments[arguments.index("-o") + 1]
    wait_until(lambda: os.path.exists(out + ".checkpoint"))
    assert "another run" in error(*arguments)
    process.send_signal(sent)
    assert process.wait() == -sent and not os.path.exists(out)
    return process.stderr.read()


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
@pytest.mark.parametrize("out", ["out.tsv", "out.tsv.gz"])
def test_resume_gives_the_same_bytes(sent, out):
    arguments = ["run", "-o", out, "--words-out", "w.fa"]
    call(*arguments, stdin=CORPUS)
    expected = read(out), read("w.fa")
    os.remove(out)
    assert (b"--resume" in interrupted(arguments, sent)) == (sent != signal.SIGKILL)
    assert b"resumed after" in call(*arguments, "--resume", "-j3", stdin=CORPUS).stderr
    assert (read(out), read("w.fa")) == expected and sorted(os.listdir()) == [out, "w.fa"]


@pytest.mark.parametrize(
    "flags",
    [["--input-format", form, "--window", "50"] for form in ("fasta", "text", "bytes")]
    + [["--tokens"], ["-a", "dna"], ["--shuffles", "2"]],
)
def test_resume_with_tuples_tokens_and_whole_files(flags):
    arguments = ["run", "-o", "out.tsv", *flags, "-s", "subword", "--tuple", "1,5"]
    call(*arguments, stdin=CORPUS)
    expected = read("out.tsv")
    os.remove("out.tsv")
    interrupted(arguments)
    assert "tuple" in error(*arguments[:-1], "1,2", "--resume", stdin=CORPUS)
    assert b"resumed after" in call(*arguments, "--resume", stdin=CORPUS).stderr and read("out.tsv") == expected


def test_resume_refuses_other_input_or_options_and_keeps_the_work():
    arguments = ["run", "-o", "out.tsv", "--resume"]
    interrupted(arguments)
    assert "strategy=count," in error(*arguments, "-s", "count", stdin=CORPUS)
    assert "window" in error(*arguments, "--window", 200, stdin=CORPUS)
    assert "input differs" in error(*arguments, stdin=CORPUS.replace(b"ACGT", b"ACGA", 1))
    assert "input differs" in error(*arguments, stdin=CORPUS[:1000])
    assert "input files" in error(*arguments, write("c.fa", CORPUS))
    assert b"resumed after" in call(*arguments, stdin=CORPUS).stderr


def test_resume_refuses_a_file_changed_past_the_finished_work():
    arguments = ["run", write("c.fa", CORPUS), "-", "-o", "out.tsv", "--resume"]
    interrupted(arguments)
    write("c.fa", CORPUS[:-2] + b"N\n")
    assert "input files have changed" in error(*arguments, stdin=CORPUS)


def test_damaged_work_is_never_trusted():
    arguments = ["run", "-o", "out.tsv", "--resume"]
    interrupted(arguments)
    checkpoint = read("out.tsv.checkpoint")
    write("out.tsv.checkpoint", checkpoint.replace(b'"wordrec_checkpoint":1', b'"wordrec_checkpoint":9'))
    assert "version 9" in error(*arguments, stdin=CORPUS)
    write("out.tsv.checkpoint", checkpoint.replace(b'"words":"', b'"words":"1'))
    assert "damaged" in error(*arguments, stdin=CORPUS)
    write("out.tsv.checkpoint", checkpoint)
    write("out.tsv.partial", read("out.tsv.partial").replace(b"true", b"TRUE"))
    assert b"starts again" in call(*arguments, stdin=CORPUS).stderr
    assert read("out.tsv") == output("run", stdin=CORPUS)


@not_sanitized
@pytest.mark.parametrize("command", ["run c.fa --shard 2/2", "sweep --family random -k 4 -n 150 --words 120000"])
def test_kills_at_any_moment(command):
    call("generate", "--family", "random", "-k", 4, "-n", 150, "--words", 240_000, "-o", "c.fa")
    arguments = [*command.split(), "-q", "-o", "out.zst", "--resume"]
    call(*arguments)
    expected = read("out.zst")
    os.remove("out.zst")
    moments = random.Random(1)
    for _ in range(8):
        process = subprocess.Popen([WORDREC, *arguments])
        time.sleep(moments.uniform(0, 0.15))
        process.kill()
        assert process.wait() in (0, -signal.SIGKILL)
        assert not os.path.exists("out.zst") or read("out.zst") == expected
    call(*arguments)
    assert read("out.zst") == expected


def test_files_of_format_version_1_still_open():
    shutil.copytree(ROOT / "tests" / "formats" / "1", ".", dirs_exist_ok=True)
    expected = output("run", "first.fa", "second.txt")
    assert b"resumed after" in call("run", "first.fa", "second.txt", "-o", "rows.tsv", "--resume").stderr
    assert read("rows.tsv") == output("merge", "part-1.tsv", "part-2.tsv", "part-3.tsv") == expected
    for stored in ("stored.csv", "stored.jsonl"):
        assert output("summary", stored) == output("summary", stdin=expected)


def test_a_checkpoint_of_all_resumes_with_the_strategies_that_it_names():
    shutil.copytree(ROOT / "tests" / "formats" / "1", ".", dirs_exist_ok=True)
    arguments = ["run", "first.fa", "second.txt", "-o", "all.tsv", "--resume"]
    assert "options differ" in error(*arguments[:4], "rows.tsv", "--resume", "-s", "all")
    assert b"resumed after" in call(*arguments, "-s", "all").stderr
    now = output(*arguments[:3], "-s", "all").splitlines(keepends=True)
    later = {b"count-log", b"count-lean", b"count-merge", b"subword-context"}
    then = [row for row in now if not later & set(row.split(b"\t"))]
    assert read("all.tsv") == b"".join(then) and len(then) < len(now)
