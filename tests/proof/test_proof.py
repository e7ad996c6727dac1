"""Ties the proof in docs/theory/coq to the program. `./dev prove` runs this, once it has compiled the proof."""

import json
import os
import random
import subprocess

import pytest
from commands import BUILD, ROOT, call, read, write


def evaluated(expressions):
    """What Coq computes for each, as nested lists of numbers."""
    start = "Require Import List. Import ListNotations. From Wordrec Require Import Statement.\n"
    write("Asked.v", start + "".join(f"Eval vm_compute in {expression}.\n" for expression in expressions))
    printed = subprocess.check_output(["coqc", "-Q", f"{BUILD}/coq", "Wordrec", "Asked.v"], text=True)
    return [json.loads(value.partition(":")[0].replace(";", ",")) for value in printed.split("=")[1:]]


def in_coq(word):
    return "[" + ";".join(word) + "]"


def traced(words, k):
    alphabet = "letters:" + "0123456789"[:k]
    call(
        "run",
        "-s",
        "count-log",
        "-a",
        alphabet,
        "--trace",
        "t",
        stdin="".join(f">w\n{word}\n" for word in words).encode(),
    )
    lines = list(map(json.loads, read("t").splitlines()))
    return [[line for line in lines if line["record"] == record + 1] for record in range(len(words))]


@pytest.mark.parametrize("k", [1, 2, 3, 5])
def test_coq_asks_the_queries_of_count_log(k):
    generator = random.Random(k)
    letters = "0123456789"[:k]
    words = [
        "".join(generator.choices(letters, [generator.random() for _ in letters], k=n)) for n in range(0, 40 * k, k)
    ]
    # Ties, and pairs on both sides of the length at which the moments take over.
    words += [letters * m for m in range(9, 14)]
    # The program takes a short cut on sides of over 200 blocks.
    words += ["".join(generator.choices(letters, k=900))] * (k == 2)
    games = traced(words, k)
    for game, queries in zip(games, evaluated(f"count_log {k} {in_coq(word)}" for word in words), strict=True):
        assert [list(map(int, line["query"])) for line in game] == queries
    phases = call("run", "-s", "count-log", "--format", "jsonl", stdin="\n".join(words).encode()).stdout
    assert k == 1 or (b'"blocks"' in phases and b'"moments"' in phases)


def test_coq_counts_as_the_oracle_does():
    words = ["011000110010111", "0120210120110"]
    lines = [(word, line) for word, game in zip(words, traced(words, 3)) for line in game]
    counts = evaluated(f"count {in_coq(word)} {in_coq(line['query'])}" for word, line in lines)
    assert counts == [int(line["answer"]) for _, line in lines] and max(counts) > 1


@pytest.mark.parametrize(
    "proof, is_whole",
    [
        ("Theorem theorem_1_holds : theorem_1. exact I. Qed.", True),
        ("Theorem theorem_1_holds : theorem_1. Admitted.", False),
        ("Axiom anything : False. Theorem theorem_1_holds : theorem_1. destruct anything. Qed.", False),
        ("Unset Guard Checking. Fixpoint f (n : nat) : theorem_1 := f n. Definition theorem_1_holds := f 0.", False),
        ("Definition theorem_1 := 0 = 0. Theorem theorem_1_holds : theorem_1. reflexivity. Qed.", False),
    ],
)
def test_the_check_refuses_a_proof_that_is_not_whole(proof, is_whole):
    os.mkdir("toy")
    write("toy/_CoqProject", "Statement.v\nProof.v\n")
    write("toy/Statement.v", "Definition theorem_1 := True.")
    write("toy/Proof.v", "From Wordrec Require Import Statement.\n" + proof)
    done = subprocess.run([ROOT / "docs/theory/coq/check", "toy", "built"], capture_output=True)
    assert (done.returncode == 0) == is_whole, done.stdout + done.stderr
