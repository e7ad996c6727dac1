"""A message advises only what its command can do."""

import re
import subprocess

import pytest
from commands import LAMBDA, WORDREC, call, column, dna, error, not_sanitized, output, parse, write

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


@pytest.mark.parametrize(
    "line, stdin, warning",
    [
        ("run --tuple 3 --foreign drop-tuple", ">a\nATGNNNGGC\n", "--foreign drop-tuple does nothing"),
        ("count --map acgt=N -p N", ">a\nACGTacgt\n", "--keep-case"),
        ("run --map a=0,A=1", ">a\nAa\n", "--keep-case"),
        ("run -a letters:aA", ">a\nAa\n", "--keep-case"),
        ("run --max-trace 1M", "AC\n", "ignored without --trace"),
        ("generate --family random -k 2 -n 3 --bias 0.5", "", "--bias is ignored"),
        ("generate --family markov -k 2 -n 3 --period 2", "", "--period is ignored"),
        ("count --tuple 3 -p ATG^10", "ATGATG\n", "spell out each tuple"),
        ("count --map acgt=N -p N --keep-case", ">a\nacgt\n", None),
        ("count --map acgt=N -p N", "acgt\n", None),
        ("run --map ag=R,ct=Y", ">a\nACGT\n", None),
    ],
)
def test_a_flag_that_does_not_do_what_was_meant_gets_a_warning(line, stdin, warning):
    messages = call(*line.split(), stdin=stdin.encode()).stderr.decode()
    assert warning in messages if warning else "warning" not in messages


@pytest.mark.parametrize("flags", [[], ["-a", "dna"]])
@pytest.mark.parametrize("pattern", ["ATG AAA", "ATG AAA TAA GGC", "ATGAAA"])
def test_tuples_may_be_written_as_play_prints_them(pattern, flags):
    done = call("count", "--tuple", 3, "-p", pattern, *flags, stdin=b"ATGAAATAAGGC\n")
    assert parse(done.stdout)[0]["count"] == "1" and b"warning" not in done.stderr


def test_blanks_stay_letters_in_the_tuples_of_a_text():
    assert column("count", "count", "--input-format", "text", "--tuple", 2, "-p", "ab cd ef", stdin=b"ab cd ef") == [
        "1"
    ]


@pytest.mark.parametrize(
    "flags, message",
    [
        ("--input-alphabet dna --foreign skip", "skipped 2 words"),
        ("--input-alphabet dna --foreign drop", "every letter of 1 word was"),
        ("--input-alphabet dna --foreign drop --tuple 2", "later tuples, in 1 word;"),
        ("--input-alphabet dna --foreign drop-tuple --tuple 2", "with 2 tuples"),
        ("", "as they are, in 2 words"),
    ],
)
def test_a_word_counts_once_under_several_maps(flags, message):
    maps = "--map ry --map sw --map km".split()
    assert message in call("run", *maps, *flags.split(), stdin=b"ACGT\nANCGT\nNN\n").stderr.decode()


PROTEIN = "MKVLAAGIVGLLCDEFHNPQRSTWY" * 4


def warnings_of(*arguments, **options):
    return [line for line in call(*arguments, **options).stderr.decode().splitlines() if "warning" in line]


@pytest.mark.parametrize(
    "word, letter, alphabet",
    [(dna(900) + "NNR", "N", "dna"), (dna(90).replace("T", "U") + "N", "N", "rna"), (PROTEIN + "*", "*", "protein")],
)
def test_a_few_other_letters_are_named_once(word, letter, alphabet):
    text = f">a\n{word}\n>b\n{word}\n".encode()
    for flags in ([], ["--tuple", "1,2"], ["--map", "none"]):
        (warning,) = warnings_of("run", *flags, stdin=text)
        assert f"'{letter}'" in warning and "2 words" in warning and f"-a {alphabet} --foreign drop" in warning
    assert f"--input-alphabet {alphabet}" in warnings_of("run", "--map", "none,ry", stdin=text)[-1]
    assert not warnings_of("run", "-a", alphabet, "--foreign", "drop", stdin=text)
    assert not warnings_of("count", "-p", "A", stdin=text)


def test_other_alphabets_are_not_taken_for_stray_letters():
    words = [dna(99), PROTEIN, "ACGTN" * 30, dna(99) + "--", "THEQUICKBROWNFOXJUMPSOVERTHELAZYDOG" * 3]
    assert not warnings_of("run", stdin="".join(f">r\n{word}\n" for word in words).encode())
    assert not warnings_of("run", stdin=output("generate", "--family", "random,biased", "-k", "2:40", "-n", 300))


def test_a_map_for_proteins_on_dna():
    for name in ("hp", "dayhoff6", "none,murphy4"):
        (warning,) = warnings_of("run", "--map", name, stdin=dna(99).encode())
        assert "map for proteins" in warning and "--map ry" in warning
    assert not warnings_of("run", "--map", "hp", stdin=f"{PROTEIN}\nGAGATGCA\n{PROTEIN}\n".encode())


def test_a_pattern_with_a_letter_that_no_word_has():
    (warning,) = warnings_of("count", "-p", "GA", "-p", "GTTG", "-p", "t", stdin=b">a\nAGAGUUUGA\n")
    assert "letter 'T' of the pattern 'GTTG'" in warning and "1 more pattern" in warning
    assert "letter 'bee'" in warnings_of("count", "--tokens", "-p", "to bee", stdin=b"to be or not\n")[0]
    assert not warnings_of("count", "-p", "ac", stdin=b">a\nAAA\n>b\nCCC\n")
    assert not warnings_of("count", "-p", "GTTG", "--map", "ry", stdin=b">a\nAGAGUUUGA\n")
    assert not warnings_of("count", "--tokens", "-p", "7,9", stdin=b"7,8,9\n")


def test_an_input_that_is_named_twice():
    write("a.fa", ">a\nACGT\n")
    write("b.fa", ">a\nACGT\n")
    assert "./a.fa: this is the same file as the input a.fa" in warnings_of("run", "a.fa", "b.fa", "./a.fa")[0]
    assert not warnings_of("run", "a.fa", "b.fa")


def test_each_help_gives_its_own_limit_on_the_alphabet():
    for command, most in (("generate", 1 << 20), ("sweep", 1 << 20), ("hunt", 1 << 20), ("optimum", 256)):
        assert f"Alphabet sizes, up to {most} (required)" in output(command, "--help").decode()
