"""The Python module, installed outside the checkout with nothing to download."""

import os
import shutil
import subprocess
import sys

from commands import BUILD, LAMBDA, ROOT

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
