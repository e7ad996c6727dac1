"""How ./dev finds its dependencies for a user without root. Stand-ins take the place of the package managers."""

import os
import re
import shutil
import subprocess

import pytest
from commands import ROOT, read, write

BASICS = "bash cat cksum cut dirname env flock grep id mkdir mktemp nproc readlink realpath rm sed stat touch uname"
# It makes an environment whose cmake builds a program that prints its arguments.
MANAGER = r"""#!/bin/sh
echo "$@" >> "$HOME/calls"
mkdir -p "$5/bin" "$5/lib/pkgconfig" "$HOME/checkout/build/bin"
echo "prefix=$5" > "$5/lib/pkgconfig/gmp.pc"
printf '#!/bin/sh\n' > "$5/bin/cmake"
printf '#!/bin/sh\necho "$CXX" "$@"\n' > "$HOME/checkout/build/bin/wordrec"
/bin/chmod +x "$5/bin/cmake" "$HOME/checkout/build/bin/wordrec"
"""


def dev(*arguments, managers=(), **variables):
    """Runs it on a system with no apt and no compiler."""
    if not os.path.exists("checkout"):
        shutil.copytree(ROOT / "apps" / "packaging", "checkout/apps/packaging")
        shutil.copy(ROOT / "dev", "checkout")
        os.mkdir("tools")
        for name in BASICS.split():
            os.symlink(shutil.which(name), f"tools/{name}")
    for name in managers:
        os.chmod(write(f"tools/{name}", MANAGER), 0o755)
    environment = {"PATH": os.path.abspath("tools"), "HOME": os.getcwd(), **variables}
    return subprocess.run(["checkout/dev", *arguments], env=environment, capture_output=True, text=True)


def test_without_a_package_manager_it_says_how_to_get_one():
    done = dev("run")
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (1, "", 2) and "micromamba" in done.stderr


@pytest.mark.parametrize("manager", ["micromamba", "mamba", "conda"])
def test_it_makes_one_environment_in_the_checkout_from_conda_forge_alone(manager):
    environment = os.path.abspath("checkout/.conda")
    for _ in range(2):
        assert dev("run", "x.fa", managers=[manager]).stdout == f"{environment}/bin/g++ run x.fa\n"
    (call,) = read("calls").decode().splitlines()
    options, packages = call.split(" conda-forge ")
    assert options == f"create --yes --quiet --prefix {environment} --override-channels --channel"
    assert len(packages.split()) > 20 and all(">=" in package for package in packages.split())


def test_it_builds_where_there_is_no_flock():
    dev("help")
    os.remove("tools/flock")
    os.chmod(write("tools/flock", "#!/bin/sh\nexit 65\n"), 0o755)
    for _ in range(2):
        assert dev("run", "x.fa", managers=["conda"]).stdout.endswith("run x.fa\n")
    assert not os.path.exists("checkout/build/.lock.d")


def test_a_blank_in_the_path_is_refused_before_anything_is_installed(monkeypatch):
    os.mkdir("my work")
    monkeypatch.chdir("my work")
    done = dev("run", managers=["conda"])
    assert done.returncode == 1 and "has a blank" in done.stderr and not os.path.exists("calls")


def test_a_moved_checkout_forgets_its_old_paths(monkeypatch):
    os.mkdir("old")
    monkeypatch.chdir("old")
    dev("run", managers=["conda"])
    root = os.path.abspath("checkout")
    cache = write(
        "checkout/build/CMakeCache.txt",
        f"CMAKE_HOME_DIRECTORY:INTERNAL={root}\nCMAKE_CACHEFILE_DIR:INTERNAL={root}/build\n",
    )
    assert dev("run").returncode == 0 and os.path.exists(cache)
    os.rename("../old", "../new")
    assert "has moved" in dev("run").stderr and len(read("calls").splitlines()) == 2 and not os.path.exists(cache)


def test_an_environment_without_python_starts_no_install():
    done = dev("python", managers=["conda"], CONDA_PREFIX=os.getcwd())
    assert done.returncode == 1 and "has no Python" in done.stderr and not os.path.exists("calls")


def test_the_source_can_be_chosen():
    assert dev("run", managers=["conda"], WORDREC_DEPS="system").returncode != 0 and not os.path.exists("calls")
    done = dev("run", WORDREC_DEPS="brew")
    assert done.returncode == 2 and "expected system or conda" in done.stderr


def test_the_recipe_agrees_with_the_environment_and_the_project():
    recipe, environment = (
        (ROOT / "apps" / "packaging" / name).read_text() for name in ("recipe.yaml", "environment.yml")
    )
    bounds = {name + bound for name, bound in re.findall(r"- ([\w-]+) (>=\S+)", recipe)}
    assert len(bounds) > 10 and bounds <= set(re.findall(r"- (\S+)", environment))
    assert "  VERSION " + re.search(r"version: (\S+)", recipe)[1] + "\n" in (ROOT / "CMakeLists.txt").read_text()
