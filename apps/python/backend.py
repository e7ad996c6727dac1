"""The build backend (PEP 517): CMake builds the engine, and this packs it with the Python sources.

Debian 12 has no backend for CMake projects, and pip must not need to download one, there or in a conda environment.
The config setting `build-dir` names a build folder to keep, and `build-type` the CMake build type.
"""

from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

# pip loads this before it can read requires-python.
if sys.hexversion < 0x030B0000:
    sys.exit(
        "wordrec needs Python 3.11 or later, and this is {}.{}; install it with a newer one.".format(*sys.version_info)
    )

import tomllib

ROOT = Path(__file__).resolve().parents[2]
PACKAGE = ROOT / "apps" / "python" / "wordrec"
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
VERSION = re.findall(r"^ +VERSION ([\d.]+)", (ROOT / "CMakeLists.txt").read_text(), re.MULTILINE)[0]
STEM = f"{PROJECT['name']}-{VERSION}"


def metadata() -> bytes:
    lines = [
        "Metadata-Version: 2.2",
        f"Name: {PROJECT['name']}",
        f"Version: {VERSION}",
        f"Summary: {PROJECT['description']}",
    ]
    lines += [f"Requires-Python: {PROJECT['requires-python']}", "Description-Content-Type: text/markdown"]
    for extra, packages in PROJECT["optional-dependencies"].items():
        lines += [f"Provides-Extra: {extra}", *(f'Requires-Dist: {name}; extra == "{extra}"' for name in packages)]
    return "\n".join([*lines, "", ""]).encode() + (ROOT / str(PROJECT["readme"])).read_bytes()


def conda_environment() -> dict[str, str]:
    """Has CMake and pkg-config look in this Python's conda environment, if it has one, even if that is not active."""
    variables = dict(os.environ)
    prefix = Path(sys.prefix)
    if (prefix / "conda-meta").is_dir() and "CMAKE_PREFIX_PATH" not in variables:
        variables["CMAKE_PREFIX_PATH"] = str(prefix)
        variables["PATH"] = f"{prefix / 'bin'}{os.pathsep}{variables.get('PATH', os.defpath)}"
    return variables


def build_engine(folder: Path, build_type: str) -> Path:
    module: Path = folder / "python" / "wordrec" / ("_engine" + sysconfig.get_config_var("EXT_SUFFIX"))
    configure = [
        "cmake",
        "-S",
        str(ROOT),
        "-B",
        str(folder),
        "-DWORDREC_BUILD_PYTHON=ON",
        # The folder may have been configured for another interpreter, whose headers and suffix CMake remembers.
        "-U_Python*",
        "-UPython_*",
        f"-DPython_EXECUTABLE={sys.executable}",
    ]
    variables = conda_environment()
    if not (folder / "CMakeCache.txt").exists():
        configure += [f"-DCMAKE_BUILD_TYPE={build_type}", "-DWORDREC_BUILD_APPS=OFF", "-DWORDREC_INSTALL=OFF"]
        configure += ["-GNinja"] * (shutil.which("ninja", path=variables.get("PATH")) is not None)
    try:
        module.unlink(missing_ok=True)
        subprocess.run(configure, check=True, env=variables)
        subprocess.run(
            ["cmake", "--build", str(folder), "--target", "wordrec_python", "-j", str(len(os.sched_getaffinity(0)))],
            check=True,
            env=variables,
        )
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"wordrec did not build ({error}). Install what docs/python.md lists, or use './dev python'.")
    return module


def build_wheel(
    wheel_directory: str, config_settings: dict[str, str] | None = None, metadata_directory: str | None = None
) -> str:
    settings = config_settings or {}
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"
    files = {f"wordrec/{path.name}": path.read_bytes() for path in sorted(PACKAGE.iterdir()) if path.is_file()}
    with tempfile.TemporaryDirectory() as scratch:
        module = build_engine(Path(settings.get("build-dir", scratch)).resolve(), settings.get("build-type", "Release"))
        files[f"wordrec/{module.name}"] = module.read_bytes()
    files[f"{STEM}.dist-info/METADATA"] = metadata()
    files[
        f"{STEM}.dist-info/WHEEL"
    ] = f"Wheel-Version: 1.0\nGenerator: wordrec\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    record = ""
    for name, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
        record += f"{name},sha256={digest},{len(content)}\n"
    files[f"{STEM}.dist-info/RECORD"] = f"{record}{STEM}.dist-info/RECORD,,\n".encode()
    with zipfile.ZipFile(Path(wheel_directory, f"{STEM}-{tag}.whl"), "w") as wheel:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return f"{STEM}-{tag}.whl"


def build_sdist(sdist_directory: str, config_settings: dict[str, str] | None = None) -> str:
    with tarfile.open(Path(sdist_directory, f"{STEM}.tar.gz"), "w:gz") as archive:
        for name in ("CMakeLists.txt", "README.md", "pyproject.toml", "apps/python", "engine", "include"):
            archive.add(
                ROOT / name, f"{STEM}/{name}", filter=lambda entry: None if "__pycache__" in entry.name else entry
            )
        entry = tarfile.TarInfo(f"{STEM}/PKG-INFO")
        entry.size = len(metadata())
        archive.addfile(entry, io.BytesIO(metadata()))
    return f"{STEM}.tar.gz"
