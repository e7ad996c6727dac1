"""Builds with a packager's flags for floating-point arithmetic."""

import json
import re
import subprocess

import pytest
from commands import BUILD, ROOT, read


@pytest.mark.parametrize("flags", ["-ffast-math", "-Ofast", "-funsafe-math-optimizations -ffinite-math-only"])
def test_the_build_switches_inexact_arithmetic_off(flags):
    options = [f"-DCMAKE_CXX_FLAGS={flags}", "-DCMAKE_BUILD_TYPE=None", "-DWORDREC_UNITY=OFF", "-GNinja"]
    subprocess.run(["cmake", "-S", ROOT, "-B", ".", *options], check=True, capture_output=True)
    for entry in json.loads(read("compile_commands.json")):
        if re.search("/(avx2|portable|product|table).cpp", entry["file"]):
            macros = subprocess.check_output(re.sub(r" -o \S+", " -E -dM", entry["command"]), shell=True, text=True)
            assert "__FINITE_MATH_ONLY__ 0" in macros and not re.search("define __(FAST|ASSOCIATIVE)_MATH__", macros)
    link = subprocess.check_output(["ninja", "-t", "commands", "wordrec"], text=True).splitlines()[-1].split("&&")[1]
    steps = subprocess.run(link + " -###", shell=True, capture_output=True, text=True).stderr
    assert "crtend" in steps and "crtfastmath" not in steps


def test_a_build_that_forces_it_stops_and_says_why():
    header = ROOT / "engine" / "support" / "numbers" / "float_scope.hpp"
    done = subprocess.run(["c++", "-E", "-ffast-math", header], capture_output=True, text=True)
    assert done.returncode != 0 and "cannot count exactly with -ffast-math" in done.stderr


def test_no_function_has_a_static_whose_lock_a_forked_child_could_inherit():
    symbols = subprocess.check_output(["readelf", "-sW", BUILD / "engine" / "libwordrec.a"], text=True).splitlines()
    guards = [line for line in symbols if re.search(r" _ZGVZ\w*wordrec", line)]
    assert guards and [line for line in guards if " TLS " not in line] == []
