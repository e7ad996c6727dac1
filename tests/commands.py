"""What the tests of whole commands share. Each test runs in an empty folder of its own."""

import collections
import csv
import io
import os
import random
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("WORDREC_BUILD", ROOT / "build"))
WORDREC = str(BUILD / "bin" / "wordrec")
LAMBDA = str(ROOT / "data" / "lambda.fa.gz")
BINARY_STRATEGIES = ("factor-iwama", "factor-bet")
READS = str(ROOT / "data" / "lambda-reads.fa")

not_sanitized = pytest.mark.skipif(
    os.environ.get("WORDREC_SANITIZE") == "ON",
    reason="too large for the sanitizers, or limits the address space that they need",
)


def call(*arguments, stdin=b"", status=0, **options):
    done = subprocess.run([WORDREC, *map(str, arguments)], input=stdin, capture_output=True, timeout=300, **options)
    assert done.returncode == status, done.stderr.decode()
    assert b"Sanitizer" not in done.stderr and b"runtime error" not in done.stderr, done.stderr.decode()
    return done


def output(*arguments, **options):
    return call(*arguments, **options).stdout


def error(*arguments, status=1, **options):
    return call(*arguments, status=status, **options).stderr.decode()


def parse(table):
    return list(csv.DictReader(io.StringIO(table.decode()), delimiter="\t"))


def rows(*arguments, **options):
    return parse(output(*arguments, **options))


def column(name, *arguments, **options):
    return [row[name] for row in rows(*arguments, **options)]


def dna(length, seed=1):
    return "".join(random.Random(seed).choices("ACGT", k=length))


def fasta(lengths):
    return "".join(f">r{i} note\n{dna(length, i)}\n" for i, length in enumerate(lengths)).encode()


def textbook_count(word, pattern):
    counts = [1] + [0] * len(pattern)
    rows_of = collections.defaultdict(list)
    for row in range(len(pattern), 0, -1):
        rows_of[pattern[row - 1]].append(row)
    for letter in word:
        for row in rows_of[letter]:
            counts[row] += counts[row - 1]
    return str(counts[-1])


def write(name, content):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name


def read(name):
    return Path(name).read_bytes()


def require(*commands):
    """Skips the test unless the program of each of these commands is there. On Debian, ./dev installs them all."""
    for program in (command.split()[0] for command in commands):
        if not shutil.which(program):
            pytest.skip(f"needs the program {program}")


def peak_mebibytes(command):
    """By a program in between, since a child of this one would start from our own peak."""
    require("time")
    done = subprocess.run(["time", "-f", "%M", *command], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    return int(done.stderr.split()[-1]) / 1024


def packaged(package, name):
    require("dpkg")
    listing = subprocess.run(["dpkg", "-L", package], capture_output=True, text=True).stdout
    if name not in listing:
        pytest.skip(f"needs {name}, from Debian's {package}")
    return next(line for line in listing.splitlines() if line.endswith("/" + name))


def python(program):
    prelude = "import gc, os, random, resource, signal, sys, threading, time, wordrec\n"
    # Since 3.12, Python itself warns of a fork among threads.
    quiet = "-Wignore:This process (pid=:DeprecationWarning"
    done = subprocess.run([sys.executable, quiet, "-c", prelude + program], capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)
