"""What `--verbose` and the display of progress show of a search."""

from __future__ import annotations

import logging

from symsos.algebra.fields import Number
from symsos.algebra.printing import approximately, describe_blocks
from symsos.runtime import deadline, progress
from symsos.search.outcomes import Attained, Bounded, Failed, Outcome, Proved, Refuted

_SHOWN_DIGITS = 10

_log = logging.getLogger("symsos")


class Stopwatch:
    """Writes lines of the log, each with the seconds since it was made."""

    def __init__(self) -> None:
        self._start = deadline.now()

    def log(self, tried: str, ending: str) -> None:
        _log.info("%s, %.2f s: %s", tried, deadline.now() - self._start, ending)

    def log_outcome(self, outcome: Outcome) -> None:
        if _log.isEnabledFor(logging.INFO):
            trial = outcome.trial
            size = f", blocks {describe_blocks(trial.blocks)}" if trial.blocks else ""
            self.log(trial.description + size, _in_words(outcome))


def _in_words(outcome: Outcome) -> str:
    match outcome:
        case Proved() | Refuted():
            return outcome.proof.status
        case Bounded():
            return f"lower bound {approximately(outcome.bound, upward=False)}"
        case Attained():
            return f"value {approximately(outcome.sample.value, upward=True)}"
        case Failed():
            return outcome.detail


def show_bounds(lower: Number | None, upper: Number | None) -> None:
    """Give the best bounds so far to the display of progress."""
    sides = ((lower, False), (upper, True))
    progress.report_bounds(*(None if x is None else approximately(x, upward, _SHOWN_DIGITS) for x, upward in sides))
