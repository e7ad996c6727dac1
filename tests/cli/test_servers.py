"""Shared file systems and long jobs."""

import contextlib
import gzip
import os
import re
import signal
import struct
import subprocess

import pytest
from commands import (
    READS,
    WORDREC,
    call,
    dna,
    error,
    not_sanitized,
    output,
    peak_mebibytes,
    read,
    require,
    rows,
    wait_until,
    write,
)

MANY = "".join(f">r{number}\n{dna(200, number)}\n" for number in range(7000)).encode()


def failing(calls, cause):
    """wordrec as on a network file system that lacks these calls."""
    require("strace")
    return ["strace", "-f", "-o", "/dev/null", "-e", f"trace={calls}", "-e", f"inject={calls}:error={cause}", WORDREC]


@contextlib.contextmanager
def under_way(program=(WORDREC,), *flags, name="rows"):
    """A run that has written some rows, and waits for the rest of its input."""
    command = [*program, "run", "-j1", "-s", "count", "-o", name, *flags]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as job:
        job.stdin.write(MANY[:1_200_000])
        job.stdin.flush()
        wait_until(lambda: os.path.exists(name + ".checkpoint"))
        yield job


def finish(job):
    return job.communicate(MANY[1_200_000:])[1].decode(), job.returncode


@not_sanitized
@pytest.mark.parametrize("machine", ["same", "other"])
def test_without_flock_a_second_run_is_refused_all_the_same(machine):
    program = failing("flock", "ENOSYS")
    with under_way(program) as first:
        if machine == "other":
            # The next beat then shows that the holder is alive.
            with open("rows.partial.lock", "r+b") as lock:
                lock.write(b"elsewhere")
        second = subprocess.run([*program, "run", READS, "-o", "rows"], capture_output=True)
        assert second.returncode == 1 and b"another run is writing" in second.stderr
        assert finish(first)[1] == 0
    assert read("rows") == output("run", "-s", "count", stdin=MANY) and os.listdir() == ["rows"]


@not_sanitized
@pytest.mark.parametrize("machine", ["same", "other"])
def test_the_lock_of_a_killed_run_is_taken_over(machine):
    program = failing("flock", "ENOLCK")
    with under_way(program):
        os.kill(int(read("rows.partial.lock").split()[1]), signal.SIGKILL)
    if machine == "other":
        write("rows.partial.lock", "elsewhere 1 5\n")
    again = subprocess.run([*program, "run", "-s", "count", "-o", "rows", "--resume"], input=MANY, capture_output=True)
    assert b"resumed after" in again.stderr
    assert read("rows") == output("run", "-s", "count", stdin=MANY) and os.listdir() == ["rows"]


@not_sanitized
def test_where_locks_do_not_reach_other_machines_only_a_whole_table_gets_the_name():
    require("strace")
    with under_way() as first:
        lenient = ["strace", "-f", "-o", "/dev/null", "-e", "trace=flock", "-e", "inject=flock:retval=0", WORDREC]
        subprocess.run([*lenient, "run", READS, "-o", "rows"], check=True)
        said, status = finish(first)
    assert status == 1 and "another run has taken this file over" in said and read("rows") == output("run", READS)


@not_sanitized
@pytest.mark.parametrize("cause", ["EOPNOTSUPP", "ENOSYS", "EIO"])
def test_a_file_system_need_not_sync_but_must_not_fail_to(cause):
    done = subprocess.run([*failing("fsync,fdatasync", cause), "run", READS, "-o", "rows"])
    assert done.returncode == 1 if cause == "EIO" else read("rows") == output("run", READS)


@pytest.mark.parametrize("format", ["tsv", "csv", "jsonl"])
@pytest.mark.parametrize("offset", [0, 5, 30])
def test_a_hole_of_nuls_is_an_error(format, offset):
    lines = output("run", READS, "-s", "count", "--format", format).splitlines(keepends=True)
    table, start, end = b"".join(lines), *(len(b"".join(lines[:count])) + offset for count in (3, 7))
    write("rows", table[:start] + bytes(end - start) + table[end:])
    for command in ("summary", "report"):
        assert "rows:4: found a stretch of NUL" in error(command, "rows")


def acl(*entries):
    """As the kernel stores it. An entry is a tag, the rights, and a user or group."""
    return struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)


@pytest.mark.parametrize("holder, attribute", [("rows", "access"), (".", "default")])
def test_a_table_keeps_its_group_and_its_acl(holder, attribute):
    def rights(name):
        acls = [os.getxattr(name, key) for key in os.listxattr(name) if "acl" in key]
        return os.stat(name).st_gid, os.stat(name).st_mode, acls

    os.chmod(write("rows", "earlier"), 0o640)
    os.chown("rows", -1, 54321 if os.geteuid() == 0 else max([os.getegid(), *os.getgroups()]))
    try:
        one_reader = acl((1, 6, -1), (2, 4, 12345), (4, 0, -1), (16, 4, -1), (32, 0, -1))
        os.setxattr(holder, "system.posix_acl_" + attribute, one_reader)
    except OSError:
        pytest.skip("needs a file system with ACLs")
    before = rights("rows")
    with under_way() as job:
        assert rights("rows.partial") == rights("rows.checkpoint") == before
        finish(job)
    assert rights("rows") == before


@pytest.mark.parametrize(
    "words", [b">a\nACGT\n", b"@a\nACGT\n+\nIIII\n", b"; note\nTitle\n>a\nAC\n", gzip.compress(b">a\nAC\n")]
)
def test_no_table_or_page_takes_the_place_of_sequences(words):
    write("table", output("run", READS))
    call("run", READS, "--shard", "1/1", "-o", "part")
    for command in (
        ["run", READS],
        ["count", READS, "-pA"],
        ["summary", "table"],
        ["report", "table"],
        ["merge", "part"],
        ["strategies"],
    ):
        assert "holds FASTA or FASTQ" in error(*command, "-o", write("a.fa", words), status=2) and read("a.fa") == words
    assert "holds FASTA or FASTQ" in error("run", READS, "--trace", "a.fa", status=2)
    assert sorted(os.listdir()) == ["a.fa", "part", "table"]


def test_each_output_may_replace_its_own_kind():
    write("table", output("run", READS))
    for _ in range(2):
        call("generate", "--family", "random", "-k2", "-n5", "-o", "a.fa")
        call("run", READS, "--words-out", "b.fa", "-o", "rows")
        call("report", "table", "-o", "page")


@pytest.mark.parametrize("name", ["rows.tsv", "rows.tsv.gz", "rows.tsv.zst"])
def test_an_unfinished_table_is_not_called_damaged(name):
    call("run", "-o", name, "--shard", "1/1", write("many.fa", MANY))
    for size in (0, 3000):
        write(name + ".partial", read(name)[:size].rstrip(b"\n")[:-3])
        for command in ("summary", "report", "merge"):
            said = error(command, name + ".partial")
            assert "--resume" in said and "damaged" not in said
    assert "lacks rows" in error("summary", write("whole.partial", output("run", READS)), status=0)


def test_joined_tables_may_have_different_columns():
    joined = output("run", "-s", "count", write("a.fa", ">a\nAC\n")) + output(
        "run", "-s", "count", "--timing", write("b.fa", ">b\nCA\n")
    )
    assert rows("summary", stdin=joined)[0]["words"] == "2"


def test_the_log_and_an_interrupt_say_how_much_is_done():
    with under_way([WORDREC], "-v") as job:
        assert re.match(rb"wordrec: progress: [\d.]+[kM] letters", job.stderr.readline())
        job.terminate()
        assert re.search(rb"interrupted after [\d.]+[kM] letters.*--resume", job.stderr.read())


@not_sanitized
def test_threads_count_towards_the_limit_on_memory():
    write("many.fa", MANY * 40)
    flags = ["run", "many.fa", "-j64", "--max-memory", "30M", "-o", "rows"]
    assert "only 3 of the 64 threads" in error(*flags, status=0)
    assert peak_mebibytes([WORDREC, *flags]) < 30


@not_sanitized
@pytest.mark.parametrize("mebibytes, setting, arenas", [(16384, "", 7), (1100, "", 2), (400, "", 0), (16384, "2", 1)])
def test_malloc_gets_the_arenas_that_a_limit_on_addresses_has_room_for(mebibytes, setting, arenas):
    require("strace", "prlimit")
    command = ["strace", "-f", "-e", "trace=mmap", "prlimit", f"--as={mebibytes << 20}", WORDREC, "run", "-j8"]
    environment = {**os.environ, "MALLOC_ARENA_MAX": setting}
    log = subprocess.run([*command, write("in.fa", MANY * 4)], capture_output=True, check=True, env=environment).stderr
    # glibc reserves 64 MiB for each further arena, or twice that to align it.
    reserved = len(re.findall(rb"mmap\(\w+, (?:67108864|134217728), PROT_NONE", log))
    assert reserved == arenas if arenas < 3 else reserved >= 3


@not_sanitized
def test_the_time_that_the_system_takes_to_write_counts_as_serial():
    require("strace")
    slow = ["strace", "-f", "-o", "log", "-e", "trace=pwrite64", "-e", "inject=pwrite64:delay_enter=50000", WORDREC]
    done = subprocess.run([*slow, "run", "-v", "-j1", "-o", "rows"], input=MANY, capture_output=True, check=True)
    writes = len(re.findall(rb"pwrite64\(", read("log")))
    assert writes > 15 and float(re.search(rb"writing ([\d.]+) s", done.stderr)[1]) > 0.05 * writes / 2
