import re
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


class StrategyFailed(Error):
    """Only stands in for the exception of a user's strategy, on its way through the engine."""


class InputWarning(UserWarning):
    """Input that was read, but perhaps not as it was meant."""


_KINDS = {kind.__name__: kind for kind in (Error, InputError, UsageError, LimitError, OracleError, StrategyFailed)}
for _kind in (*_KINDS.values(), InputWarning):
    _kind.__module__ = "wordrec"

_FLAGS = "alphabet-size|alphabet|bias|family|foreign|input-[a-z]+|length|map|max-[a-z]+|out-file|period|resume|shard|"
_FLAGS += "threads|tokens|trace|tuple|window|words-out|words"


def _with_keywords(message: str) -> str:
    """The engine names the flags of the command, which are keyword arguments here."""
    return re.sub(rf"(?<![^ ])--({_FLAGS})\b", lambda found: found[1].replace("-", "_") + "=", message).replace(
        "=:", ":"
    )


def engine_error(kind: str, message: bytes) -> Error:
    return _KINDS[kind](_with_keywords(message.decode(errors="replace")))


def warn(message: str) -> None:
    # The warning belongs to the first caller outside this package.
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == "wordrec":
        level, frame = level + 1, frame.f_back
    warnings.warn(_with_keywords(message), InputWarning, stacklevel=level)
