"""The inputs of the benchmarks. Each is made once, from Debian's example data or from a seed."""

import gzip
import itertools
import random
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


def as_fastq(fasta: bytes) -> bytes:
    """With headers and binned qualities like an Illumina sequencer's."""
    rng = random.Random(1)
    bins = b"F" * 228 + b":" * 16 + b"," * 11 + b"#"
    records = []
    for number, record in enumerate(fasta.split(b">")[1:]):
        letters = b"".join(record.split(b"\n")[1:])
        place = (1101 + number // 20_000, rng.randrange(1000, 33_000), 1000 + number % 20_000)
        header = b"@A00123:45:HXXXXDSXX:1:%d:%d:%d 1:N:0:ACGTACGT" % place
        records.append(b"\n".join((header, letters, b"+", rng.randbytes(len(letters)).translate(bins), b"")))
    return b"".join(records)


def skewed_stretches(length: int, letters: bytes, rng: random.Random) -> bytes:
    """Each stretch favours letters of its own, so no one model of the blocks fits."""
    word = b""
    while len(word) < length:
        weights = [rng.random() ** 4 for _ in letters]
        word += bytes(rng.choices(letters, weights, k=rng.randint(1, max(4, length // 25))))
    return word[:length]


def zstd_frames(text: bytes, size: int = 1 << 20) -> bytes:
    pieces = (text[at : at + size] for at in range(0, len(text), size))
    return b"".join(subprocess.check_output(["zstd", f"--stream-size={len(piece)}"], input=piece) for piece in pieces)


class Corpora:
    def __init__(self, folder: Path, wordrec: str) -> None:
        self.folder = folder
        self.wordrec = wordrec
        folder.mkdir(parents=True, exist_ok=True)

    def _made(self, name: str, make: Callable[[], bytes], suffix: str = "fa") -> str:
        path = self.folder / f"{name}.{suffix}"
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

    def human(self) -> str:
        return self._unpacked("human", "smalt-examples", "hs37chrXtrunc.fa.gz")

    def malaria(self) -> str:
        return self._unpacked("malaria", "smalt-examples", "genome_1.fa.gz")

    def reads(self) -> str:
        command = ["seqkit", "sliding", "-W", "150", "-s", "7"]
        return self._made("reads", lambda: subprocess.check_output([*command, self.ecoli()]))

    def long_reads(self) -> str:
        command = ["seqkit", "sliding", "-W", "10000", "-s", "500"]
        return self._made("long-reads", lambda: subprocess.check_output([*command, self.ecoli()]))

    def first_reads(self, count: int = 10_000) -> str:
        command = ["seqkit", "head", "-n", str(count)]
        return self._made(f"reads-{count}", lambda: subprocess.check_output([*command, self.reads()]))

    def fastq(self, form: str) -> str:
        plain = self._made("fastq", lambda: as_fastq(Path(self.reads()).read_bytes()), "fq")
        packers: dict[str, tuple[Callable[[], bytes], str]] = {
            "gzip": (lambda: subprocess.check_output(["gzip", "-c", plain]), "fq.gz"),
            "BGZF": (lambda: subprocess.check_output(["bgzip", "-c", plain]), "fq.bgz"),
            "zstd": (lambda: zstd_frames(Path(plain).read_bytes()), "fq.zst"),
        }
        return plain if form == "plain" else self._made("fastq", *packers[form])

    def results(self) -> str:
        return self._made("results", lambda: subprocess.check_output([self.wordrec, "run", "-q", self.reads()]), "tsv")

    def protein_results(self) -> str:
        command = [self.wordrec, "run", "-q", "--map", "none,hp,murphy4,murphy10"]
        return self._made("protein-results", lambda: subprocess.check_output([*command, self.proteins()]), "tsv")

    def patterns(self) -> str:
        rng = random.Random(1)
        return self._made(
            "patterns", lambda: b"".join(bytes(rng.choices(b"ACGT", k=8)) + b"\n" for _ in range(1000)), "txt"
        )

    def deck(self, seed: int) -> str:
        word = bytes(random.Random(seed).choices(b"01", k=100))
        command = [self.wordrec, "count", "-q", "--deck", "10"]
        return self._made(f"deck-{seed}", lambda: subprocess.check_output(command, input=as_fasta("word", word)), "tsv")

    def random_dna(self, length: int) -> str:
        return self._made(f"dna-{length}", lambda: as_fasta("dna", self._generated("random", 4, length)))

    def skewed(self, length: int, words: int = 1) -> str:
        rng = random.Random(1)
        records = (as_fasta("skewed", skewed_stretches(length, b"ACGT", rng)) for _ in range(words))
        return self._made(f"skewed-{length}-{words}", lambda: b"".join(records))

    def bible(self, words: int | None = None) -> str:
        def make() -> bytes:
            text = subprocess.check_output(["bible", "-l80", "gen1:1-rev22:21"])
            return text if words is None else b" ".join(text.split()[:words])

        return self._made(f"bible-{words or 'whole'}", make, "txt")

    def joined_proteins(self, count: int) -> str:
        def make() -> bytes:
            records = Path(self.proteins()).read_bytes().split(b"\n>")[:count]
            words = (b"".join(record.split(b"\n")[1:]) for record in records)
            return as_fasta("proteins", b"".join(word for word in words if b"X" not in word))

        return self._made(f"joined-proteins-{count}", make)

    def _tokens(self, name: str, letters: list[int]) -> str:
        return self._made(name, lambda: " ".join(map(str, letters)).encode() + b"\n", "txt")

    def zipf(self, k: int, length: int) -> str:
        weights = [1 / rank for rank in range(1, k + 1)]
        return self._tokens(f"zipf-{k}-{length}", random.Random(1).choices(range(k), weights, k=length))

    def unmixed(self, k: int, length: int) -> dict[str, str]:
        """Words whose letters are not spread at random."""
        rng = random.Random(1)
        period = rng.choices(range(k), k=k)
        walker = random.Random(1)
        words = {
            "runs": [letter for _ in range(length) for letter in [rng.randrange(k)] * rng.randint(1, 30)],
            "clumps": [x for _ in range(length // 29) for x in rng.choices(rng.sample(range(k), 2), k=30)],
            "repeat": period * (length // k),
            "sorted": sorted(rng.choices(range(k), k=length)),
            "walk": [x % (k - 1) for x in itertools.accumulate(walker.choice((-1, 0, 1)) for _ in range(length))],
        }
        return {name: self._tokens(f"{name}-{k}-{length}", word[:length]) for name, word in words.items()}

    def word_and_its_tenth(self, family: str, length: int) -> list[str]:
        """A shorter word of the family would not do: it has another period, and may lack a letter."""

        def start(size: int) -> str:
            name = f"{family}-{size}-of-{length}"
            return self._made(name, lambda: as_fasta(name, self._generated(family, 4, length)[:size]))

        return [start(length), start(length // 10)]

    def hard_words(self) -> str:
        words = Path(__file__).resolve().parents[2] / "data" / "hard-words.fa"
        return self._made("hard-words", lambda: words.read_bytes() * 20)

    def repetitive(self, length: int) -> list[str]:
        half = repeated(b"AC", length // 2)
        makers: dict[str, Callable[[], bytes]] = {
            "fibonacci": lambda: self._generated("fibonacci", 2, length),
            "telomere": lambda: repeated(b"TTAGGG", length),
            "broken-repeat": lambda: half + b"G" + half,
            "long-runs": lambda: repeated(b"A" * 4000 + b"C", length),
        }
        return [self._made(f"{name}-{length}", lambda: as_fasta(name, make())) for name, make in makers.items()]
