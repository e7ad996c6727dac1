"""Words and files that stream to the engine. They are read on the thread that waits for a row."""

import os
from collections.abc import Callable, Mapping
from typing import Any

from ._arguments import is_file_object, path_bytes, refuse
from ._containers import check_many, doubt_pair
from ._errors import UsageError
from ._letters import Letters, check_memory, letters_of

PIECE_BYTES = 1 << 16


class Feed:
    """An exception of the user's object waits here until the earlier words have their rows."""

    error: Exception | None = None
    has_stopped_the_engine = False

    def __call__(self, index: int) -> list[tuple[str, bytes]] | bytes | None:
        raise NotImplementedError


class WordFeed(Feed):
    def __init__(self, words: Any, text_of: Callable[[Letters], str]) -> None:
        self.named = (
            iter(words.items())
            if isinstance(words, Mapping)
            else ((getattr(word, "id", ""), word) for word in check_many("words", words))
        )
        self.text_of = text_of
        self.given = 0

    def __call__(self, index: int) -> list[tuple[str, bytes]]:
        words: list[tuple[str, bytes]] = []
        size = 0
        try:
            while self.error is None and size < PIECE_BYTES and (named := next(self.named, None)) is not None:
                self.given += 1
                words.append((str(named[0]).encode(errors="replace").decode(), self.encoded(named[1])))
                size += 64 + len(words[-1][1])
        except Exception as error:
            self.error = error
        return words

    def encoded(self, word: Any) -> bytes:
        # One warning is enough, so only the first word gets a close look.
        letters = letters_of(word, f"word {self.given}", warns=self.given == 1 and not doubt_pair(word))
        check_memory(len(letters), 6, f"word {self.given}")
        return self.text_of(letters).encode(errors="surrogatepass")


class FileFeed(Feed):
    """Paths and file objects. `inputs` has the name and the path of each, and an object has no path."""

    def __init__(self, files: list[Any]) -> None:
        self.files = files
        self.inputs = [(name_of(file), b"") if is_file_object(file) else pinned(path_bytes(file)) for file in files]

    def label(self) -> str:
        return repr(os.fsdecode(self.inputs[0][0])) + (f" and {len(self.inputs) - 1} more" if self.inputs[1:] else "")

    def __call__(self, index: int) -> bytes | None:
        try:
            return next_piece(self.files[index])
        except Exception as error:
            # To end the input here would make a word of half a record.
            self.error, self.has_stopped_the_engine = error, True
            return None


def name_of(file: Any) -> bytes:
    name = getattr(file, "name", None)
    return os.fsencode(name) if name and isinstance(name, (str, bytes, os.PathLike)) else b"<stream>"


def pinned(name: bytes) -> tuple[bytes, bytes]:
    """Rows are lazy, so the working folder or a link may change before the file is opened."""
    if not name:
        raise refuse("path", "", "a file's name")
    if name == b"-":
        return name, name
    try:
        real = os.path.realpath(name)
        # A descriptor's link may lead to no name.
        return name, real if os.path.isfile(real) else os.path.join(os.getcwdb(), name)
    except OSError:
        return name, name


def next_piece(file: Any) -> bytes:
    if getattr(file, "closed", False):
        raise UsageError(
            f"path: {os.fsdecode(name_of(file))} was closed before its rows were made; "
            "take them inside the with block, or give the file's name"
        )
    piece = file.read(PIECE_BYTES)
    if not isinstance(piece, (str, bytes, bytearray)):
        raise refuse("path", file, "a blocking file object, whose read() gives text or bytes")
    return piece.encode(errors="surrogateescape") if isinstance(piece, str) else bytes(piece)
