"""Larger and smaller alphabets from real data: maps, whole files and tuples."""

import pytest
from commands import call, read


@pytest.mark.parametrize(
    "name, word",
    [
        ("murphy15", "ACDEFGHLKLLNPQKSTLWF"),
        ("murphy10", "ACEEFGHLKLLEPEKSSLFF"),
        ("murphy8", "ALEEFAHLKLLEPEKSSLFF"),
        ("murphy4", "ALEEFAELELLEAEEAALFF"),
    ],
)
def test_murphys_alphabets(name, word):
    done = call("run", "--map", name, "--words-out", "w.fa", stdin=b">p\nACDEFGHIKLMNPQRSTVWY\n")
    assert read("w.fa").split()[-1].decode() == word and len(set(word)) == int(name[6:])
    assert b"warning" not in done.stderr
