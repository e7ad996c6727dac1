"""Words and files that stream to the engine. They are read on the thread that waits for a row."""

import os
import resource
import stat
import weakref
from collections.abc import Callable, Mapping
from typing import Any

from ._arguments import is_file_object, path_bytes, refuse
from ._containers import check_many, doubt_pair
from ._errors import InputError, UsageError
from ._letters import Letters, check_memory, letters_of

from ._tokens import Names

PIECE_BYTES = 1 << 16
FedWord = tuple[str, bytes, Names]


class Feed:
    """An exception of the user's object waits here until the earlier words have their rows."""

    error: Exception | None = None
    has_stopped_the_engine = False

    def __call__(self, index: int) -> list[FedWord] | bytes | None:
        raise NotImplementedError


class WordFeed(Feed):
    def __init__(self, words: Any, text_of: Callable[[Letters], tuple[str, Names]]) -> None:
        self.named = (
            iter(words.items())
            if isinstance(words, Mapping)
            else ((getattr(word, "id", ""), word) for word in check_many("words", words))
        )
        self.text_of = text_of
        self.given = 0

    def __call__(self, index: int) -> list[FedWord]:
        words: list[FedWord] = []
        size = 0
        try:
            while self.error is None and size < PIECE_BYTES and (named := next(self.named, None)) is not None:
                self.given += 1
                words.append((str(named[0]).encode(errors="replace").decode(), *self.encoded(named[1])))
                size += 64 + len(words[-1][1])
        except Exception as error:
            self.error = error
        return words

    def encoded(self, word: Any) -> tuple[bytes, Names]:
        # One warning is enough, so only the first word gets a close look.
        letters = letters_of(word, f"word {self.given}", warns=self.given == 1 and not doubt_pair(word))
        check_memory(len(letters), 6, f"word {self.given}")
        text, names = self.text_of(letters)
        return text.encode(errors="surrogatepass"), names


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


class TableFeed(FileFeed):
    """A stored table. Its file is opened at once, since another may take its name before the rows are read."""

    def __init__(self, file: Any) -> None:
        super().__init__([file])
        self.name, self.path = self.inputs[0]
        self.version = version_of(self.path) if self.path not in (b"", b"-") else None
        if self.version is None:
            return
        try:
            descriptor = os.open(self.path, os.O_RDONLY)
        except OSError:
            return  # The engine says why.
        close = weakref.finalize(self, os.close, descriptor)
        held = b"/proc/self/fd/%d" % descriptor
        # A long list of unread tables must leave descriptors for other work.
        if descriptor < resource.getrlimit(resource.RLIMIT_NOFILE)[0] // 2 and os.path.exists(held):
            self.path = held
        else:
            close()

    def unchanged_input(self) -> tuple[bytes, bytes]:
        if self.version is not None and version_of(self.path) != self.version:
            raise InputError(
                f"{os.fsdecode(self.name)}: this table has been written again since the call that gave these rows; "
                "take the rows before that, or use another name"
            )
        return self.name, self.path


def version_of(path: bytes) -> tuple[int, ...] | None:
    """Only a regular file has one."""
    try:
        status = os.stat(path)
    except OSError:
        return None
    return (status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns) if stat.S_ISREG(status.st_mode) else None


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
