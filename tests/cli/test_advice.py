"""A message advises only what its command can do."""

import re
import subprocess

import pytest
from commands import LAMBDA, WORDREC, call, dna, error, not_sanitized, output, write

INPUTS = {
    "foreign": "ACGN\n",
    "punctuation": ">r\nAC%GT\n",
    "typography": ">r\nAC\u2013GT\n",
    "names": "reads.fa\n",
    "table": "a\tb\n",
    "binary": "a\0b\n",
    "fastq": "@r\nACGT\n",
    "many": " ".join(map(str, range(300))) + "\n",
    "long": dna(140_000) + "\n",
}
ON_EACH_INPUT = """
run -a dna
run -s factor-iwama
run -s factor-iwama --tokens
run --tokens --max-work 1
run -s subword --max-memory 1K
count --deck 1 --tokens
count -p A -a dna
play -s count -a dna --max-work 1e5
play -s factor-iwama
play -s count --tokens --max-work 1
play -s count --record 9
oracle
oracle --record 9
summary
report
recover
merge
"""
ALONE = """
sweep --family random -k 3 -n 9 -s factor-iwama
sweep --family random -k 300 -n 900 --max-work 1
sweep --family random -k 2 -n 200000 -s subword --max-memory 1K
sweep --family random -k 2 -n 900 --trace trace --max-trace 1K
generate --family all -k 2 -n 99
generate --family random -k 2 -n 200000 --max-memory 1K
hunt -s factor-iwama -k 3 -n 9
hunt -s count -k 300 -n 900 --max-work 1
hunt -s count -k 2 -n 1000000 --max-memory 1K
optimum --model count -k 2 -n 40
optimum --model count -k 2 -n 9 --max-steps 1
solve -s factor-iwama -a dna --length 4 -- true
solve -s factor -a dna -- true
solve -s count -a dna --max-queries 0 -- true
strategies -o list.csv
"""


def flags_in(text):
    return set(re.findall(r"(?<![\w-])(--[a-z][a-z-]+|-[a-zA-Z])\b", text))


def test_every_command_names_only_its_own_flags():
    for name, text in INPUTS.items():
        write(name, text)
    lines = [f"{line} {name}" for line in ON_EACH_INPUT.strip().splitlines() for name in INPUTS]
    named = {}
    for line in lines + ALONE.strip().splitlines():
        message = subprocess.run([WORDREC, *line.split()], input="", capture_output=True, text=True).stderr
        assert "--tokens" not in line or "--map" not in message, line
        # This names the command that the flag belongs to.
        named.setdefault(line.split()[0], set()).update(flags_in(message.replace("count --deck", "")))
    assert set(named) == set(re.findall(r"^  ([a-z]+) {2,}", output("--help").decode(), re.MULTILINE))
    for command, flags in named.items():
        assert flags <= flags_in(
            " ".join(re.findall(r"^ +-.{0,27}", output(command, "--help").decode(), re.M))
        ), command
    assert {"--foreign", "--max-work", "--window", "--record"} <= named["play"] and "--map" in named["run"]


@not_sanitized
def test_so_does_a_lack_of_memory():
    line = f"ulimit -v 400000; {WORDREC} sweep --family random -k 4 -n 1e9"
    message = subprocess.run(line, shell=True, capture_output=True, text=True).stderr
    assert "out of memory" in message and flags_in(message) == {"--max-memory", "-j"}


@pytest.mark.parametrize(
    "flags, word",
    [
        ("-a dna --foreign drop", "ACGTA"),
        ("--input-alphabet dna --map ry --foreign drop", "RYRYR"),
        ("--window 4 --record 2", "TA"),
    ],
)
def test_play_takes_the_input_flags_of_run(flags, word):
    assert f"found {word} in" in call("play", "-s", "count", *flags.split(), stdin=b"ACGNTA\n").stderr.decode()


def test_play_has_no_game_for_a_skipped_word():
    assert "record 1 was skipped" in error("play", "-s", "count", "-a", "dna", "--foreign", "skip", stdin=b"N\nA\n")


@pytest.mark.parametrize("strategy", ["count", "subword", "factor"])
def test_play_refuses_a_game_that_takes_too_long_to_spell_out(strategy):
    done = call("play", LAMBDA, "-s", strategy, "--max-work", "1e9", status=1)
    assert done.stdout == b"" and b"to spell out" in done.stderr
    assert b"verified" in call("play", LAMBDA, "-s", strategy, "--max-work", "1e9", "--window", 300).stderr
