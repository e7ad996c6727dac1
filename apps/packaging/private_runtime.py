"""Gives a wheel a libstdc++ of its own.

The one on RHEL 8 is too old for conda-forge's compiler and oneTBB, and auditwheel never packs that library, since two
copies in a process would take each other's symbols. So this copy gets another name and other symbol versions.
"""

import importlib
import re
import struct
import subprocess
from pathlib import Path
from typing import Any

USUAL_NAME, PRIVATE_NAME = "libstdc++.so.6", "libwordrec-stdc++.so.6"
# Each is replaced in place, so the lengths are equal.
PRIVATE_VERSIONS = {b"GLIBCXX": b"WORDREC", b"CXXABI": b"WRDABI"}
NOTICE = f"""\
Each also has a hash added to its name. The C++ runtime was changed further, so that it cannot clash with another copy:
{USUAL_NAME} was renamed {PRIVATE_NAME}, its symbol versions GLIBCXX and CXXABI were renamed WORDREC and WRDABI,
and its unique symbols were made weak. The other libraries were changed to match. No machine code was changed.
apps/packaging/private_runtime.py, in the source of wordrec, does this.
"""


def elf_hash(name: bytes) -> bytes:
    """That of the System V ABI, which the loader compares before a version's name."""
    value = 0
    for byte in name:
        value = (value << 4) + byte
        value = (value ^ (value >> 24 & 0xF0)) & 0x0FFFFFFF
    return struct.pack("=I", value)


def bytes_of(section: Any) -> slice:
    return slice(section["sh_offset"], section["sh_offset"] + section["sh_size"])


def rename_versions(content: bytearray, sections: dict[str, Any]) -> None:
    hashes = {}

    def renamed(version: re.Match[bytes]) -> bytes:
        name = PRIVATE_VERSIONS[bytes(version[1])] + version[2]
        hashes[elf_hash(version[0])] = elf_hash(name)
        return name

    strings = bytes_of(sections[".dynstr"])
    content[strings] = re.sub(rb"(?<=\0)(GLIBCXX|CXXABI)(_[^\0]+)", renamed, bytes(content[strings]))
    for name in sections.keys() & {".gnu.version_d", ".gnu.version_r"}:
        table = bytes_of(sections[name])
        # All other fields of these tables are small numbers.
        for at in range(table.start, table.stop, 4):
            content[at : at + 4] = hashes.get(bytes(content[at : at + 4]), content[at : at + 4])


def weaken_unique_symbols(content: bytearray, symbols: Any) -> None:
    """The loader merges those of one name in the whole process, whatever their versions."""
    gnu_unique, weak, binding_offset = 10, 2, 4
    table = bytes_of(symbols)
    for at in range(table.start + binding_offset, table.stop, symbols["sh_entsize"]):
        if content[at] >> 4 == gnu_unique:
            content[at] = weak << 4 | content[at] & 15


def make_runtime_private(libraries: Path, module: Path) -> None:
    """`libraries` is a folder with copies of all that the module needs, libstdc++ among them."""
    runtime = (libraries / USUAL_NAME).rename(libraries / PRIVATE_NAME)
    subprocess.run(["patchelf", "--set-soname", PRIVATE_NAME, runtime], check=True)
    for binary in (module, *libraries.iterdir()):
        subprocess.run(["patchelf", "--replace-needed", USUAL_NAME, PRIVATE_NAME, binary], check=True)
        # pyelftools comes with auditwheel.
        with binary.open("rb") as file:
            elf = importlib.import_module("elftools.elf.elffile").ELFFile(file)
            sections = {section.name: section.header for section in elf.iter_sections()}
        content = bytearray(binary.read_bytes())
        rename_versions(content, sections)
        weaken_unique_symbols(content, sections[".dynsym"])
        binary.write_bytes(content)
