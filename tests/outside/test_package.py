"""The package and the library, as used from outside the checkout."""

import os
import shutil
import subprocess

import pytest
from commands import BUILD, ROOT, parse, read, require

EXAMPLE_OUTPUT = """built-in strategy, built-in oracle: GATTACA in 27 queries
own strategy, built-in oracle: GATTACA in 23 queries
built-in strategy, own oracle: GGGATTTT in 20 queries
TA occurs 4 times
count: at most 27 queries for 3 words
subword: at most 21 queries for 3 words
"""


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def deb(tmp_path_factory):
    require("dpkg-shlibdeps", "file")
    if (BUILD / ".deps").exists() and read(BUILD / ".deps").startswith(b"conda"):
        pytest.skip("a .deb needs a build with Debian's libraries")
    folder = tmp_path_factory.mktemp("deb")
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder)
    return next(folder.glob("wordrec_*.deb"))


@pytest.fixture(scope="module")
def usr(deb):
    run("dpkg-deb", "--extract", deb, deb.parent / "root")
    return deb.parent / "root" / "usr"


def built_example(source, *settings):
    shutil.copytree(source, "example")
    run("cmake", "-S", "example", "-B", "made", "-G", "Ninja", *settings)
    run("cmake", "--build", "made", "-j", os.cpu_count())
    return run("made/example")


def test_the_packaged_binary_runs_the_main_job(usr):
    table = run(usr / "bin/wordrec", "run", usr / "share/wordrec/data/lambda.fa.gz")
    assert [row["queries"] for row in parse(table.encode())] == ["7918", "97061", "109977"]


def test_the_package_depends_on_what_it_links(deb, usr):
    depends = {name.split()[0] for name in run("dpkg-deb", "--field", deb, "Depends").split(",")}
    libraries = [line.split()[1] for line in run("objdump", "-p", usr / "bin/wordrec").splitlines() if "NEEDED" in line]
    assert len(libraries) > 10
    for library in libraries:
        owners = [line.split(": ")[0] for line in run("dpkg", "--search", "*/" + library).splitlines()]
        names = run("dpkg-query", "--show", "--showformat=${Package} ${Provides} ", *owners).replace(",", " ").split()
        assert depends & set(names), library


def test_the_man_page_and_the_completion(usr):
    require("groff")
    source = run("gzip", "-dc", usr / "share/man/man1/wordrec.1.gz")
    page = subprocess.run(
        ["groff", "-man", "-Tascii", "-P-cbou", "-rLL=130n", "-ww"], input=source, capture_output=True, text=True
    )
    assert page.stderr == "" and "--max-memory SIZE" in page.stdout and "wordrec solve" in page.stdout

    def completed(*words):
        script = 'source "$0"; COMP_WORDS=(wordrec "$@"); COMP_CWORD=$#; _wordrec; echo "${COMPREPLY[@]}"'
        return run("bash", "-c", script, usr / "share/bash-completion/completions/wordrec", *words).split()

    assert completed("su") == ["summary"]
    assert completed("run", "--wi") == ["--window"]
    assert completed("run", "-s", "count,factor-i") == ["count,factor-iwama"]


def test_a_consumer_through_cmake_install():
    run("cmake", "--install", BUILD, "--prefix", "prefix")
    assert (
        built_example("prefix/share/wordrec/example", "-DCMAKE_PREFIX_PATH=" + os.path.abspath("prefix"))
        == EXAMPLE_OUTPUT
    )
    assert EXAMPLE_OUTPUT in (ROOT / "docs" / "library.md").read_text()


def test_a_consumer_through_pkg_config(usr):
    flags = run("pkg-config", "--cflags", "--libs", next(usr.glob("lib/**/wordrec.pc"))).split()
    headers = [f"-include{header}" for header in (usr / "include/wordrec").iterdir()]
    # The whole library, so that every dependency must be named.
    run(
        "g++",
        "-std=c++20",
        *headers,
        usr / "share/wordrec/example/example.cpp",
        "-Wl,--whole-archive",
        next(usr.glob("lib/**/libwordrec.a")),
        "-Wl,--no-whole-archive",
        *flags,
    )
    assert run("./a.out") == EXAMPLE_OUTPUT


def test_a_consumer_through_fetch_content():
    require("git")
    # A repository of the present sources, committed or not.
    for folder in ("engine", "include"):
        shutil.copytree(ROOT / folder, f"origin/{folder}")
    shutil.copy(ROOT / "CMakeLists.txt", "origin")
    for command in (
        "init -b main",
        "add .",
        "-c user.name=test -c user.email= -c commit.gpgsign=false commit -m sources",
    ):
        run("git", "-C", "origin", *command.split())
    assert built_example(ROOT / "apps/example", "-DWORDREC_URL=file://" + os.path.abspath("origin")) == EXAMPLE_OUTPUT
