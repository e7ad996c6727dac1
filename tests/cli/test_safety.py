"""Nothing that a user has, or has waited for, is destroyed."""

import json
import os
import pty
import re
import shutil
import signal
import subprocess
import sys

import pytest
from commands import READS, ROOT, WORDREC, call, column, error, not_sanitized, output, read, require, wait_until, write

CORPUS = b">a\nGATTACA\n"
HAS_NAMESPACES = subprocess.run(["unshare", "--mount", "--pid", "--fork", "true"], capture_output=True).returncode == 0
in_namespace = pytest.mark.skipif(not HAS_NAMESPACES, reason="needs the right to make namespaces")


def shell(script, *prefix):
    return subprocess.run([*prefix, "bash", "-c", script, WORDREC], capture_output=True, text=True)


@pytest.mark.parametrize("command", ["run", "count", "sweep", "summary", "report", "merge", "solve", "oracle"])
def test_an_empty_value_is_a_usage_error(command):
    flags = set(re.findall(r"^ +(?:-\w,)?(--[a-z-]+)", output(command, "--help").decode(), re.MULTILINE))
    assert len(flags) > 3
    for flag in flags:
        assert "empty" in error(command, flag + "=", write("a.fa", CORPUS), READS, status=2)
        assert read("a.fa") == CORPUS


def test_names_are_taken_as_typed():
    names = [write(name, CORPUS) for name in ("[a,b]", "[x]", "++", "count", "-5", "{}")]
    assert column("file", "run", *names[:3], "-qs", "factor", *names[3:]) == names


@pytest.mark.parametrize("value", ["[[xx]]", "{}", "[a,b]", "%%", "++", "'a'", '"a"', "-q", "=a", "B(a)"])
def test_values_are_taken_as_typed(value):
    count = ["count", "--input-format", "text", "--format", "jsonl", write("word", value)]
    for flags in (["-p", value], ["--pattern", value], ["--pattern=" + value], ["-qp" + value]):
        row = json.loads(output(*count, *flags))
        assert (row["pattern"], int(row["count"])) == (value, 1)


def test_files_beside_the_output_are_never_inputs():
    for name in ("out.partial", "out.checkpoint"):
        assert "input" in error("run", write(name, CORPUS), "-o", "out", status=2) and read(name) == CORPUS
    assert "two outputs" in error("run", READS, "-o", "x", "--trace", "x.partial", status=2)
    assert "input" in error("run", "-X", write("list", READS), "-o", "list", status=2)
    assert "input" in error("report", write("distribution.svg", output("run", READS)), "--figures", ".", status=2)


@in_namespace
@pytest.mark.parametrize("command", ["run a.fa", "summary rows.tsv"])
def test_a_failed_rename_keeps_the_rows(command):
    write("rows.tsv", output("run", write("a.fa", CORPUS)))
    write("out", "earlier")
    done = shell(f'mount --bind out out && "$0" {command} -o out', "unshare", "--mount")
    assert done.returncode == 1 and "kept in " + os.path.realpath("out.partial") in done.stderr
    assert read("out.partial") == output(*command.split()) and read("out") == b"earlier"


def test_closed_standard_error_never_reaches_the_table():
    write("a.fa", b"A title\n" + CORPUS)
    assert shell('"$0" run a.fa -o out 2>&- <&- >&-').returncode == 0
    assert read("out") == output("run", "a.fa")
    assert "cannot write" in shell('"$0" run a.fa >&-').stderr


@pytest.mark.parametrize("name", ["link", "/dev/fd/1", "/proc/self/fd/1", "/dev/./stdout", "/dev/stderr", "/dev/fd/7"])
def test_every_name_of_a_descriptor_shares_it(name):
    os.symlink("/dev/stdout", "link")
    rows = output("run", write("a.fa", CORPUS))
    assert shell(f'(echo before; "$0" run a.fa -o {name}; echo after) > f 2>&1 7>&1').returncode == 0
    assert re.sub(b"wordrec: .*\n", b"", read("f")) == b"before\n" + rows + b"after\n"


@not_sanitized
def test_a_merged_file_and_its_name_are_synced():
    require("strace")
    call("run", READS, "--shard", "1/1", "-o", "part")
    subprocess.run(["strace", "-fy", "-o", "log", WORDREC, "merge", "part", "-o", "out"], check=True)
    steps = re.findall(r"\b(fdatasync|rename|fsync)\w*\((?:\d+<(.*?)>)?", read("log").decode())
    assert [step for step, _ in steps] == ["fdatasync", "rename", "fsync"] and steps[2][1] == os.getcwd()


@pytest.mark.parametrize("name", ["n" * 244, "é" * 127, "n" * 255])
def test_the_longest_names(name):
    call("run", READS, "-o", name)
    assert os.listdir() == [name] and read(name) == output("run", READS)


@in_namespace
def test_process_1_ends_on_sigterm():
    require("pgrep")
    command = ["unshare", "--pid", "--fork", WORDREC, "sweep", "--family", "all", "-k2", "-n30", "-o", "out"]
    parent = subprocess.Popen(command)
    wait_until(lambda: os.path.exists("out.checkpoint"))
    child = int(subprocess.check_output(["pgrep", "-P", str(parent.pid)]))
    os.kill(child, signal.SIGTERM)
    try:
        assert parent.wait(60) == 128 + signal.SIGTERM
    except subprocess.TimeoutExpired:
        os.kill(child, signal.SIGKILL)
        raise


@pytest.mark.parametrize("in_background", [False, True])
def test_an_oracle_that_reads_the_terminal(in_background):
    shutil.copy(ROOT / "apps" / "example" / "oracle.py", ".")
    write("prompt", f'read word < /dev/tty; exec {sys.executable} oracle.py "$word"')
    script = '"$0" solve -s count -a dna -o found -- sh prompt 2> log' + " & wait" * in_background
    child, terminal = pty.fork()
    if child == 0:
        os.execvp("bash", ["bash", "-mc", script, WORDREC])
    os.write(terminal, b"GATTACA\n")
    os.waitpid(child, 0)
    os.close(terminal)
    assert b"SIGTTIN" in read("log") if in_background else read("found") == b"GATTACA\n"


@not_sanitized
def test_many_threads_stay_within_the_memory_of_a_word():
    length = 5_000_000
    arguments = ["sweep", "-v", "-j64", "--family", "random", "-k256", "-n", length, "-s", "subword,subword-afshar"]
    peak = re.search(r"peak memory ([\d.]+) MiB", error(*arguments, status=0))
    assert float(peak[1]) * 2**20 < 32 * length


@not_sanitized
def test_max_memory_holds_on_many_threads():
    arguments = [
        "sweep",
        "-v",
        "-j64",
        "--family",
        "random",
        "-k",
        "4,256",
        "-n",
        "1e6",
        "--words",
        8,
        "-s",
        "subword,factor",
    ]
    peak = re.search(r"peak memory ([\d.]+) MiB", error(*arguments, "--max-memory", "100M", status=0))
    assert float(peak[1]) < 100
