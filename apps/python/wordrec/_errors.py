import sys
import warnings
from types import FrameType


class Error(Exception):
    """The base of all that wordrec raises on purpose. The message says where, what, and what to do."""


class InputError(Error, ValueError):
    """Malformed data, or a file that cannot be read."""


class UsageError(Error, ValueError, TypeError):
    """Arguments that make no sense, alone or together."""


class LimitError(Error):
    """A word, an alphabet or a search past a stated limit, or past the memory."""


class OracleError(Error):
    """An oracle whose answers fit no word."""


class InputWarning(UserWarning):
    """Input that was read, but perhaps not as it was meant."""


_KINDS = {kind.__name__: kind for kind in (Error, InputError, UsageError, LimitError, OracleError)}
for _kind in (*_KINDS.values(), InputWarning):
    _kind.__module__ = "wordrec"


def _own_frames() -> list[FrameType]:
    """Those of this package, from the caller outwards."""
    frames = []
    frame: FrameType | None = sys._getframe(1)
    while frame is not None and frame.f_globals.get("__package__") == "wordrec":
        frames.append(frame)
        frame = frame.f_back
    return frames


def keywords_of_call() -> list[str]:
    """The arguments that the user's call takes, so that an error advises no other."""
    frame = _own_frames()[-1]
    own = frame.f_code.co_varnames[: frame.f_code.co_argcount + frame.f_code.co_kwonlyargcount]
    # Rows do their work after the call that made them, and remember it.
    return list(getattr(frame.f_locals.get("self"), "_keywords", own))


def engine_error(kind: str, message: bytes) -> Error:
    return _KINDS[kind](message.decode(errors="replace"))


def note_place(error: BaseException, strategy: str, message: bytes) -> None:
    """For the exception of a user's strategy. The engine's message has nothing but the word's place, if any."""
    if place := message.decode(errors="replace").removesuffix(": "):
        error.add_note(f"strategy {strategy!r}, {place}")


def warn(message: str) -> None:
    # The warning belongs to the first caller outside this package.
    warnings.warn(message, InputWarning, stacklevel=1 + len(_own_frames()))
