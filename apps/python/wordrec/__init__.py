"""Reconstructs hidden words from queries about their subwords and factors.

A word is a string, bytes, or any finite iterable of hashable letters. Words come back as strings or bytes where those
went in, and otherwise as tuples. Long calls use all cores, let other threads run, and stop on Ctrl-C.

>>> import wordrec
>>> wordrec.play("GATTACA" * 1000, "count-lean").verified
True
>>> wordrec.recover(wordrec.deck("GATTACA", 3))
['GATTACA']
"""

from . import _engine
from ._corpora import read_results, run, sweep
from ._counts import count, counts, deck, recover
from ._errors import Error, InputError, InputWarning, LimitError, OracleError, UsageError
from ._games import Outcome, StrategyInfo, hunt, play, solve, strategies
from ._optimum import Optimum, optimum
from ._results import report, summary
from ._rows import Rows
from ._strategy import Strategy

# Python may have started the engine in the main interpreter, on behalf of this one.
if not _engine.is_main_interpreter():
    raise ImportError("wordrec cannot run in a sub-interpreter; import it in the main one, or in another process")

__version__: str = _engine.version

__all__ = [
    "Error",
    "InputError",
    "InputWarning",
    "LimitError",
    "Optimum",
    "OracleError",
    "Outcome",
    "Rows",
    "Strategy",
    "StrategyInfo",
    "UsageError",
    "count",
    "counts",
    "deck",
    "hunt",
    "optimum",
    "play",
    "read_results",
    "recover",
    "report",
    "run",
    "solve",
    "strategies",
    "summary",
    "sweep",
]
