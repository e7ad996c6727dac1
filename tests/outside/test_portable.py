"""The tarball and the wheel of `./dev package --portable`, where nothing else is installed."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import zipfile
from pathlib import Path

import pytest
from commands import BUILD, LAMBDA, READS, ROOT, WORDREC, read, require

PREFIX = Path(sys.prefix)
SYSROOT = next(PREFIX.glob("*-conda-linux-gnu/sysroot"), None)
# Where there is a build with the system's libraries too, the rows must be the same.
OTHER_BUILD = ROOT / "build" / "bin" / "wordrec"
JOB = ["run", "-q", "-s", "all", "--tuple", "1,3"]

pytestmark = pytest.mark.skipif(SYSROOT is None, reason="needs a build from conda-forge, by WORDREC_DEPS=conda")


def made(kind):
    script = ROOT / "apps" / "packaging" / "portable.py"
    return subprocess.check_output([sys.executable, "-B", script, kind, BUILD], text=True).strip()


def expected_rows():
    command = [OTHER_BUILD if OTHER_BUILD.exists() else WORDREC, *JOB]
    return subprocess.check_output(command, input=read(READS))


def old_root(*libraries):
    """Makes a root with glibc 2.28 alone, and gives the start of a command that runs in it."""
    require("unshare")
    enter = ["unshare", *([] if os.geteuid() == 0 else ["--map-root-user"])]
    if subprocess.run([*enter, "--root=/", "true"], capture_output=True).returncode != 0:
        pytest.skip("needs the right to change the root")
    os.makedirs("root/lib64")
    os.symlink("lib64", "root/lib")
    for pattern in ("ld-linux*", *(f"lib{name}.so.?" for name in "c m dl pthread rt util".split())):
        shutil.copy(next(SYSROOT.glob(f"lib*/{pattern}")), "root/lib64")
    for name in libraries:
        shutil.copy(PREFIX / "lib" / name, "root/lib64")
    assert b"version 2.28" in read("root/lib64/libc.so.6")
    # The loader finds $ORIGIN through /proc, which every real system has.
    os.mkdir("root/proc")
    return [*enter, "--mount", "sh", "-c", 'mount --rbind /proc root/proc && exec unshare --root=root "$@"', "sh"]


def test_the_tarball_runs_on_an_old_glibc_alone():
    inside = old_root()
    with tarfile.open(made("tarball")) as archive:
        archive.extractall("root/any folder", filter="data")
    (tree,) = Path("root/any folder").iterdir()
    command = [*inside, "/" + str(tree.relative_to("root") / "bin" / "wordrec"), *JOB]
    for encoding in ("utf-8", "utf-16"):
        assert subprocess.check_output(command, input=read(READS).decode().encode(encoding)) == expected_rows()
    for name in ("man/man1/wordrec.1.gz", "doc/wordrec/docs/usage.md", "wordrec/workflow/Snakefile"):
        assert (tree / "share" / name).exists()
    notices = {path.parent.name for path in tree.glob("share/licenses/*/*")}
    assert notices >= set("tbb gmp fmt spdlog cli11 simdjson isa-l libdeflate liblzma bzip2 zstd libstdcxx".split())
    index = (tree / "share" / "licenses" / "INDEX.txt").read_text()
    assert names_exact_sources(index) and "renamed" not in index


def names_exact_sources(index):
    return all(
        re.search(rf"/{name}-[\d.]+\.tar\.\w+ \(SHA-256 \w{{64}}\),\n.* commit \w{{40}}", index)
        for name in ("gmp", "gcc")
    )


@pytest.fixture(scope="module")
def wheel():
    return made("wheel")


def test_the_wheel_needs_only_python(wheel):
    assert "manylinux_2_28" in wheel
    # The wheel's standard promises libgcc_s, and this Python has its own zlib and libffi.
    inside = old_root("libgcc_s.so.1")
    library = Path(sysconfig.get_path("stdlib"))
    own = Path("root") / library.relative_to(PREFIX)
    shutil.copytree(library, own, ignore=shutil.ignore_patterns("site-packages", "test", "__pycache__", "config-*"))
    os.mkdir("root/bin")
    shutil.copy(sys.executable, "root/bin/python")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(own / "site-packages")
    notices = {path.parent.name for path in own.glob("site-packages/*.dist-info/licenses/*/*")}
    assert notices >= set("tbb gmp fmt pybind11 simdjson isa-l libdeflate liblzma bzip2 zstd libstdcxx".split())
    index = next(own.glob("site-packages/*.dist-info/licenses/INDEX.txt")).read_text()
    assert names_exact_sources(index) and "libstdc++.so.6 was renamed" in index
    program = "import wordrec; wordrec.run('-', strategy='all', tuple=[1, 3], out_file='/rows')"
    subprocess.run(
        [*inside, "/bin/python", "-c", program],
        input=read(READS),
        check=True,
        env={"PATH": os.environ["PATH"], "PYTHONHOME": "/"},
    )
    assert read("root/rows") == expected_rows()


@pytest.mark.parametrize("first", ["wordrec", "others"])
@pytest.mark.parametrize("scope", ["RTLD_LOCAL", "RTLD_GLOBAL"])
def test_the_wheel_lives_beside_other_copies_of_its_libraries(wheel, first, scope):
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", "--no-index", "--target", "site", wheel], check=True)
    program = f"""
import ctypes
{"import wordrec" * (first == "wordrec")}
tbb = ctypes.CDLL({str(PREFIX / "lib" / "libtbb.so.12")!r}, ctypes.{scope})
import gmpy2, numpy, pandas, wordrec
assert wordrec.__file__.startswith({os.path.abspath("site")!r}) and tbb.TBB_runtime_interface_version() > 12000
assert wordrec.count("a" * 9000, "a" * 4000) == gmpy2.comb(9000, 4000)
try:
    wordrec.play("abc", "factor-iwama")
except wordrec.LimitError:
    print(wordrec.run({LAMBDA!r}).to_pandas()["queries"].tolist())
print(len({{line.split()[-1] for line in open("/proc/self/maps") if "/libtbb" in line and "malloc" not in line}}))
"""
    environment = {**os.environ, "PYTHONPATH": os.path.abspath("site")}
    assert subprocess.check_output([sys.executable, "-c", program], env=environment) == b"[7918, 97061, 109977]\n2\n"
