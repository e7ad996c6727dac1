"""The inputs of the benchmarks. Each is made once, from Debian's example data or from a seed."""

import gzip
import subprocess
from collections.abc import Callable
from pathlib import Path

LINE_WIDTH = 70


def packaged(package: str, name: str) -> Path:
    listing = subprocess.run(["dpkg", "-L", package], check=True, capture_output=True, text=True).stdout
    return next(Path(line) for line in listing.splitlines() if line.endswith("/" + name))


def as_fasta(name: str, letters: bytes) -> bytes:
    lines = (letters[at : at + LINE_WIDTH] for at in range(0, len(letters), LINE_WIDTH))
    return b">" + name.encode() + b"\n" + b"\n".join(lines) + b"\n"


def repeated(unit: bytes, length: int) -> bytes:
    return (unit * (length // len(unit) + 1))[:length]


class Corpora:
    def __init__(self, folder: Path, wordrec: str) -> None:
        self.folder = folder
        self.wordrec = wordrec
        folder.mkdir(parents=True, exist_ok=True)

    def _made(self, name: str, make: Callable[[], bytes]) -> str:
        path = self.folder / f"{name}.fa"
        if not path.exists():
            unfinished = path.with_suffix(".partial")
            unfinished.write_bytes(make())
            unfinished.rename(path)
        return str(path)

    def _unpacked(self, name: str, package: str, file: str) -> str:
        return self._made(name, lambda: gzip.decompress(packaged(package, file).read_bytes()))

    def _generated(self, family: str, k: int, length: int) -> bytes:
        command = [self.wordrec, "generate", "-q", "--family", family, "-k", str(k), "-n", str(length)]
        return subprocess.check_output(command).split()[1].translate(bytes.maketrans(b"0123", b"ACGT"))

    def ecoli(self) -> str:
        return self._unpacked("ecoli", "ragout-examples", "MG1655-K12.fasta.gz")

    def proteins(self) -> str:
        return self._unpacked("proteins", "mmseqs2-examples", "DB.fasta.gz")

    def reads(self) -> str:
        command = ["seqkit", "sliding", "-W", "150", "-s", "7"]
        return self._made("reads", lambda: subprocess.check_output([*command, self.ecoli()]))

    def random_dna(self, length: int) -> str:
        return self._made(f"dna-{length}", lambda: as_fasta("dna", self._generated("random", 4, length)))

    def repetitive(self, length: int) -> list[str]:
        half = repeated(b"AC", length // 2)
        makers: dict[str, Callable[[], bytes]] = {
            "fibonacci": lambda: self._generated("fibonacci", 2, length),
            "telomere": lambda: repeated(b"TTAGGG", length),
            "broken-repeat": lambda: half + b"G" + half,
            "long-runs": lambda: repeated(b"A" * 4000 + b"C", length),
        }
        return [self._made(f"{name}-{length}", lambda: as_fasta(name, make())) for name, make in makers.items()]
