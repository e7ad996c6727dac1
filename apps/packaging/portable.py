"""Packs a build from conda-forge with its libraries, so that it needs only glibc 2.28.

usage: portable.py tarball BUILD-FOLDER | wheel BUILD-FOLDER PYTHON
It runs on the Python of that environment, and prints the name of the file that it made.
"""

import functools
import json
import os
import platform
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from private_runtime import NOTICE, make_runtime_private

ROOT = Path(__file__).resolve().parents[2]
PREFIX = Path(sys.prefix)
CHANGES = "Each library was stripped of its debugging data, and given a new path in which to look for the others.\n"


def run(*command: str | Path, **options: Any) -> None:
    subprocess.run(command, check=True, stdout=sys.stderr, **options)


def libraries_of(binary: Path) -> set[str]:
    """The names of those from the environment, also the indirect ones. The others belong to glibc."""
    needed = subprocess.check_output(["patchelf", "--print-needed", binary], text=True).split()
    own = {name for name in needed if (PREFIX / "lib" / name).exists()}
    return own.union(*(libraries_of(PREFIX / "lib" / name) for name in own))


def copy_libraries(names: Iterable[str], folder: Path) -> None:
    folder.mkdir()
    for name in names:
        shutil.copy(PREFIX / "lib" / name, folder)
        relocate(folder / name, "$ORIGIN")


def relocate(binary: Path, search_path: str) -> None:
    run("strip", "--strip-debug", binary)
    # Unlike a RUNPATH, an RPATH comes before the LD_LIBRARY_PATH that a cluster's modules set.
    run("patchelf", "--force-rpath", "--set-rpath", search_path, binary)


@functools.cache
def packages() -> list[dict[str, Any]]:
    return [json.loads(path.read_text()) for path in sorted((PREFIX / "conda-meta").glob("*.json"))]


def exact_source(unpacked: Path) -> str:
    """The GPL and the LGPL ask for the very source that a library was built from, with its patches and scripts."""
    recipes = [unpacked / "info" / "recipe" / name for name in ("rendered_recipe.yaml", "meta.yaml")]
    recipe = next((path.read_text() for path in recipes if path.exists()), "")
    archive = re.search(r"^ *source:\n.*?(https?://\S+).*?sha256: (\w{64})", recipe, re.DOTALL | re.MULTILINE)
    feedstock = json.loads((unpacked / "info" / "about.json").read_text()).get("extra", {})
    if not archive or not feedstock.get("remote_url") or not feedstock.get("sha"):
        sys.exit(f"{unpacked} does not name its exact source; remove {PREFIX}, and try again.")
    return (
        f"  It was built from {archive[1]} (SHA-256 {archive[2]}),\n"
        f"  with the patches and scripts of {feedstock['remote_url']} at commit {feedstock['sha']}.\n"
    )


def write_notices(libraries: Iterable[str], compiled_in: str, folder: Path, changes: str = "") -> None:
    """Copies the licences of the packages that have these libraries, and of one that has only headers."""
    files = {f"lib/{name}" for name in libraries}
    index = (
        "wordrec comes with these libraries, as conda-forge built them. Each folder here has the notices of one.\n\n"
    )
    for package in packages():
        if package["name"] != compiled_in and files.isdisjoint(package["files"]):
            continue
        unpacked = Path(package["extracted_package_dir"])
        notices = [path for path in unpacked.glob("*/licenses/**/*") if path.is_file()]
        if not notices:
            sys.exit(f"The licence of {package['name']} is no longer in {unpacked}; remove {PREFIX}, and try again.")
        (folder / package["name"]).mkdir(parents=True)
        for notice in notices:
            shutil.copyfile(notice, folder / package["name"] / notice.name)
        home = json.loads((unpacked / "info" / "about.json").read_text())["home"]
        index += f"{package['name']} {package['version']}, under {package['license']}. Its source is at {home}\n"
        index += exact_source(unpacked) if "GPL" in package["license"] else ""
        files -= set(package["files"])
    if files:
        sys.exit(f"No package has {sorted(files)}, so their licences are unknown; remove {PREFIX}, and try again.")
    # The notices of GMP and libstdc++ only add to the GPL, whose text comes with the linker.
    linker = next(package for package in packages() if package["name"].startswith("ld_impl"))
    shutil.copyfile(Path(linker["extracted_package_dir"], "info", "licenses", "COPYING3"), folder / "GPL-3.0.txt")
    (folder / "INDEX.txt").write_text(index + "\n" + CHANGES + changes)


def without_owner(entry: tarfile.TarInfo) -> tarfile.TarInfo:
    entry.uid = entry.gid = 0
    entry.uname = entry.gname = ""
    return entry


def make_tarball(build: Path, scratch: Path) -> Path:
    version = subprocess.check_output([build / "bin" / "wordrec", "--version"], text=True).split()[1]
    tree = scratch / f"wordrec-{version}-linux-{platform.machine()}"
    run("cmake", "--install", build, "--prefix", tree, "--component", "command")
    # oneTBB loads its allocator by name, from its own folder.
    libraries = libraries_of(tree / "bin" / "wordrec") | {"libtbbmalloc.so.2"}
    copy_libraries(libraries, tree / "lib")
    relocate(tree / "bin" / "wordrec", "$ORIGIN/../lib")
    write_notices(libraries, "cli11", tree / "share" / "licenses")
    made = build / f"{tree.name}.tar.gz"
    with tarfile.open(made, "w:gz") as archive:
        archive.add(tree, tree.name, filter=without_owner)
    return made


def make_wheel(build: Path, scratch: Path, python: str) -> Path:
    settings = ["--no-index", "--no-cache-dir", "--config-settings", f"build-dir={build}", "--wheel-dir", str(scratch)]
    run(sys.executable, "-m", "pip", "--python", python, "wheel", *settings, ROOT)
    (plain,) = scratch.glob("*.whl")
    tree, staged = scratch / "tree", scratch / "libraries"
    with zipfile.ZipFile(plain) as wheel:
        wheel.extractall(tree)
    (module,) = tree.glob("wordrec/_engine.*.so")
    # A process must have just one unwinder, so that stays the system's.
    libraries = libraries_of(module) - {"libgcc_s.so.1"}
    copy_libraries(libraries, staged)
    relocate(module, str(staged))
    make_runtime_private(staged, module)
    write_notices(libraries, "pybind11", next(tree.glob("*.dist-info")) / "licenses", NOTICE)
    with zipfile.ZipFile(plain, "w") as wheel:
        for path in sorted(tree.rglob("*")):
            wheel.write(path, path.relative_to(tree))
    # It also writes the list of the wheel's files again.
    repair = ["auditwheel", "repair", "--plat", f"manylinux_2_28_{platform.machine()}", "--only-plat"]
    run(
        sys.executable,
        "-m",
        *repair,
        "--wheel-dir",
        scratch / "repaired",
        plain,
        env=os.environ | {"LD_LIBRARY_PATH": ""},
    )
    (repaired,) = (scratch / "repaired").iterdir()
    return Path(shutil.copy(repaired, build))


def main(kind: str, build: str, python: str = sys.executable) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folders = Path(build).resolve(), Path(scratch)
        print(make_tarball(*folders) if kind == "tarball" else make_wheel(*folders, python))


if __name__ == "__main__":
    main(*sys.argv[1:])
