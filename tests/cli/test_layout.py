"""The rules of docs/architecture.md that a compiler does not check."""

import re
import subprocess

from commands import BUILD, ROOT, WORDREC, output

ENGINE = ROOT / "engine"


def test_each_folder_uses_only_those_above_it():
    layers = re.findall(r"^\| `([a-z]+)/` \|", (ROOT / "docs" / "architecture.md").read_text(), re.MULTILINE)
    assert sorted(layers) == sorted(path.name for path in ENGINE.iterdir() if path.is_dir())
    for path in ENGINE.rglob("*.[ch]pp"):
        allowed = {"wordrec", *layers[: layers.index(path.relative_to(ENGINE).parts[0]) + 1]}
        assert set(re.findall(r'#include "(\w+)/', path.read_text())) <= allowed, path


def test_nothing_above_the_folder_game_uses_its_public_header():
    for folder in ("support", "words", "kernel", "oracles", "strategies"):
        for path in (ENGINE / folder).rglob("*.[ch]pp"):
            assert not re.search(r'"wordrec/(game|rows|run)\.hpp"', path.read_text()), path


FORBIDDEN = re.compile(
    r"\b(RawBuffer|BasicBuffer|Text|Plane|HiddenWord|Game(State|Threads|Progress)|LedgerKeeper|Fast[A-Z]\w+"
    r"|[mc]alloc|realloc|alloca|mmap|catch)\b"
    r"|\bmemory::|namespace (\w+ = )?(wordrec::)?memory|_for_overwrite|\bnew [\w:]+\["
)


def test_strategies_keep_away_from_the_word_and_from_raw_memory():
    sources = list((ENGINE / "strategies").rglob("*.[ch]pp"))
    assert len(sources) > 14
    for path in sources:
        assert not FORBIDDEN.search(re.sub("//.*", "", path.read_text())), path


def test_that_ban_covers_every_name_for_raw_memory():
    headers = "".join(path.read_text() for path in ENGINE.rglob("*.hpp"))
    aliases = re.findall(r"using (\w+) = (?:RawBuffer<|BasicBuffer<\w+, false)", headers)
    assert len(aliases) >= 3
    for name in (*aliases, "memory::allocate(8)", "memory::map_block(8)", "new int[8]"):
        assert FORBIDDEN.search(name), name


def test_the_engine_leaves_the_spelling_of_options_to_its_interfaces():
    sources = "".join(re.sub("//.*", "", path.read_text()) for path in ENGINE.rglob("*.[ch]pp"))
    # These belong to commands that a message or the report names.
    assert set(re.findall(r"--[a-z][a-z-]+", "".join(re.findall(r'".*"', sources)))) == {
        "--no-group-separator",
        "--deck",
        "--figures",
        "--resume",
    }
    commands = "run count sweep summary recover solve play".split()
    flags = set(re.findall(r"--([a-z-]+)", "".join(output(command, "--help").decode() for command in commands)))
    named = set(re.findall(r'\b(?:option|bad_value|index_among)\(\s*"([^"]+)"', sources))
    assert len(named) > 20 and named <= flags


def inline_functions(path):
    """Each with its size, which tells an optimised copy from a plain one."""
    symbols = subprocess.check_output(["nm", "--print-size", "--defined-only", path], text=True)
    return {(name, size) for size, name in re.findall(r" (\w+) W (\S+)", symbols)}


def test_the_program_has_the_librarys_optimised_copy_of_each_inline_function():
    in_library = inline_functions(BUILD / "engine" / "libwordrec.a")
    names = {name for name, _ in in_library}
    linked = {(name, size) for name, size in inline_functions(WORDREC) if name in names}
    assert len(linked) > 100 and linked <= in_library


def test_an_answer_has_no_way_to_hand_out_its_digits():
    """Each of these gives only a function of the answers. A new member needs a prying test."""
    public = (ENGINE / "kernel" / "blocks" / "framed_answer.hpp").read_text().split("public:")[1].split("private:")[0]
    declarations = re.findall(r"^  (?![ /}]).*", public, re.MULTILINE)
    names = {re.search(r"(\w+=?)[(;]", line)[1] for line in declarations}
    assert names == {"FramedAnswer", "operator=", "moments", "read", "whole", "is_negative"}
