"""The Python module, installed outside the checkout with nothing to download."""

import os
import shutil
import subprocess
import sys
import tarfile

from commands import BUILD, LAMBDA, ROOT, write

MAIN_JOB = f"import wordrec; print(wordrec.__file__, [row['queries'] for row in wordrec.run({LAMBDA!r})])"


def run(*command):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, env={**environment, "PYTHONDONTWRITEBYTECODE": "1"}
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install_and_run(*what):
    run(sys.executable, "-m", "venv", "--without-pip", "venv")
    run(sys.executable, "-m", "pip", "--python", "venv/bin/python", "install", "--no-index", "--no-cache-dir", *what)
    place, queries = run("venv/bin/python", "-c", MAIN_JOB).split(" ", 1)
    assert place.startswith(os.path.abspath("venv")) and queries == "[7918, 97061, 109977]\n"
    assert {"py.typed", "_engine.pyi"} <= set(os.listdir(os.path.dirname(place)))


def test_from_a_wheel():
    run(
        sys.executable,
        "-m",
        "pip",
        "wheel",
        "--no-index",
        "--no-cache-dir",
        "--config-settings",
        f"build-dir={BUILD}",
        "-w",
        "wheels",
        ROOT,
    )
    install_and_run("wheels/" + os.listdir("wheels")[0])


def test_from_a_git_url():
    # A repository of the present sources, committed or not.
    for folder in ("engine", "include", "apps/python"):
        shutil.copytree(ROOT / folder, f"origin/{folder}")
    for name in ("CMakeLists.txt", "pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, "origin")
    for command in (
        "init -b main",
        "add .",
        "-c user.name=test -c user.email= -c commit.gpgsign=false commit -m sources",
    ):
        run("git", "-C", "origin", *command.split())
    # Without optimising, it builds in half the time.
    install_and_run("--config-settings", "build-type=None", "git+file://" + os.path.abspath("origin"))


def backend(program):
    setup = f"import sys; sys.path.insert(0, {str(ROOT / 'apps' / 'python')!r}); "
    return subprocess.run([sys.executable, "-B", "-c", setup + program], capture_output=True, text=True)


def test_a_build_folder_follows_its_interpreter():
    # This stand-in for the compiler's work shows what the real configuration was told to make.
    os.mkdir("tools")
    script = f"""#!/bin/sh
[ "$1" = --build ] || exec {shutil.which("cmake")} "$@"
for module in $(grep -o 'python/wordrec/_engine[^ :]*so' "$2/build.ninja"); do cp "$2/CMakeCache.txt" "$2/$module"; done
"""
    os.chmod(write("tools/cmake", script), 0o755)
    for name in ("first", "second", "first"):
        run(sys.executable, "-m", "venv", "--without-pip", name)
        python = os.path.abspath(f"{name}/bin/python")
        done = backend(
            f"import os, pathlib, backend; os.environ['PATH'] = os.path.abspath('tools') + ':' + os.environ['PATH']; "
            f"sys.executable = {python!r}; "
            "print(backend.build_engine(pathlib.Path('made').resolve(), 'None').read_text())"
        )
        assert f"_Python_EXECUTABLE:INTERNAL={python}\n" in done.stdout, done.stderr


def test_the_source_distribution():
    name = backend("import backend; print(backend.build_sdist('.'))").stdout.strip()
    with tarfile.open(name) as archive:
        assert archive.extractfile(name.removesuffix(".tar.gz") + "/PKG-INFO").readline() == b"Metadata-Version: 2.2\n"


def test_an_old_python_is_told_so():
    old = "sys.hexversion, sys.version_info, sys.modules['tomllib'] = 0x030A00F0, (3, 10), None; import backend"
    assert backend(old).stderr.startswith("wordrec needs Python 3.11 or later, and this is 3.10;")


def test_configuring_again_builds_nothing_again():
    settings = [f"-DWORDREC_BUILD_{part}=ON" for part in ("TESTS", "BENCHMARKS", "PYTHON")]
    commands = []
    for _ in range(2):
        run("cmake", "-S", ROOT, "-B", "made", "-G", "Ninja", f"-DPython_EXECUTABLE={sys.executable}", *settings)
        commands.append(run("ninja", "-C", "made", "-t", "commands").splitlines())
    assert commands[0] == commands[1]
