"""Strategies in Python, on the engine's answers and on a stored list of the same answers."""

import random
import sys
import timeit
from collections.abc import Callable
from typing import Any

import wordrec

LENGTH = 100_000
Ask = Callable[[str], int]


def insert(ask: Ask, alphabet: str, length: Any) -> str:
    word = ""
    for letter in alphabet:
        gap = 0
        while gap <= len(word):
            if ask(longer := word[:gap] + letter + word[gap:]):
                word = longer
            gap += 1
    return word


def extend(ask: Ask, alphabet: str, length: Any) -> str:
    word = ""
    while grown := next(filter(ask, (word + letter for letter in alphabet)), ""):
        word = grown
    while len(word) < length:
        word = next(filter(ask, (letter + word for letter in alphabet)))
    return word


def main() -> None:
    """Prints the seconds of a game, and of the function on stored answers, for each kind that is named."""
    rng = random.Random(1)
    word = "".join(rng.choices("ACGT", k=LENGTH))
    unrelated = [word[at : at + rng.randrange(20_000)] for at in rng.sample(range(LENGTH), 500)]

    def share_nothing(ask: Ask, alphabet: str, length: Any) -> str:
        for query in unrelated:
            ask(query)
        return ""

    function: Any = {"insert": insert, "extend": extend, "unrelated": share_nothing}[sys.argv[1]]
    model = sys.argv[2]
    answers: list[int] = []

    def recording(ask: Ask, *rest: Any) -> Any:
        def recorded(query: str) -> int:
            answers.append(ask(query))
            return answers[-1]

        return function(recorded, *rest)

    def replay() -> None:
        stored = iter(answers)
        function(lambda query: next(stored), "ACGT", LENGTH)

    wordrec.play(word, recording, model=model)
    ways = (lambda: wordrec.play(word, function, model=model), replay)
    print(*map(min, zip(*([timeit.timeit(way, number=1) for way in ways] for _ in range(3)))))


if __name__ == "__main__":
    main()
