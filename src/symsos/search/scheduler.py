"""Decides what runs next. A search is a generator of *steps*: pauses, and between them whatever it finds.

There are two orders. The attempts on one goal go `cheapest_first`, by predicted cost, so that a run can be
repeated. Searches whose costs cannot be compared `share_time`. A search stops when its caller stops asking.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from symsos.runtime import deadline
from symsos.sdp.exact.feasibility import NUMERICAL_FAILURES
from symsos.search.findings import Journal
from symsos.search.log import Stopwatch
from symsos.search.outcomes import Failed, Outcome, Proved, Refuted, Trial, Why

Found = TypeVar("Found")


@dataclass(frozen=True)
class Pause:
    """A moment at which another search may have a turn."""

    seconds: float = 0.0  # that the next turn will take, if that can be predicted
    is_idle: bool = False  # there is nothing to do before another search has had a turn


Steps = Iterator[Pause | Found]


# ---- Cheapest first ----


@dataclass(frozen=True)
class Attempt:
    """One thing to try. `run` yields its outcomes: several if it tries several things, and none if it is moot.

    Without `run`, it only holds its strategy back until all cheaper attempts have run.
    """

    cost: float  # predicted, in the units of `Shape.cost`
    run: Callable[[], Iterable[Outcome]] | None = None
    due_after: float = math.inf  # once attempts with a cost have taken so many seconds, it goes before cheaper ones


# A strategy is asked for its next attempt only after its last one has run, so it can read the journal in between.
Strategy = Iterator[Attempt]


def cheapest_first(
    journal: Journal, strategies: Sequence[Strategy], *, seconds_per_cost: float = 0.0
) -> Steps[Outcome]:
    """Run the strategies' attempts until the journal is settled, with a pause before each. Raises OutOfTime.

    Of equal costs, the earlier strategy goes first. Each outcome is recorded in the journal, and then yielded.
    """
    waiting: dict[int, Attempt] = {}
    to_ask, spent = list(range(len(strategies))), 0.0
    while not journal.findings.is_settled:
        deadline.check()
        for number in to_ask:
            if (attempt := next(strategies[number], None)) is not None:
                waiting[number] = attempt
        if not waiting:
            return
        overdue = [number for number, attempt in waiting.items() if attempt.due_after < spent]
        chosen = min(overdue or waiting, key=lambda number: (waiting[number].cost, number))
        attempt, to_ask = waiting.pop(chosen), [chosen]
        yield Pause(attempt.cost * seconds_per_cost if math.isfinite(attempt.cost) else 0.0)
        start = deadline.now()
        for outcome in _outcomes_of(attempt):
            spent += deadline.now() - start if attempt.cost else 0.0
            journal.record(outcome)
            yield outcome
            if journal.findings.verdict:
                return
            start = deadline.now()


def _outcomes_of(attempt: Attempt) -> Iterator[Outcome]:
    """Run one attempt, and log its outcomes. A failure of floating point ends only this attempt."""
    watch = Stopwatch()
    try:
        for outcome in attempt.run() if attempt.run else ():
            watch.log_outcome(outcome)
            yield outcome
            watch = Stopwatch()
    except NUMERICAL_FAILURES as error:
        failed = Failed(Trial("local search"), Why.UNDECIDED, f"floating point failed ({error})")
        watch.log_outcome(failed)
        yield failed


# ---- Sharing the time ----


@dataclass(frozen=True)
class Share(Generic[Found]):
    """A search, and its claim on the time."""

    steps: Steps[Found]
    weight: float = 1.0  # it gets so many seconds for each second of a search of weight 1
    delay: float = 0.0  # it starts once a search of weight 1 has had so many seconds
    enough: float = math.inf  # with so many seconds spent, it only runs beside a search that has not had enough


@dataclass(eq=False)
class _Account(Generic[Found]):
    share: Share[Found]
    spent: float = 0.0
    expected: float = 0.0  # of its next turn

    @property
    def end_of_next_turn(self) -> float:
        return self.share.delay + (self.spent + self.expected) / self.share.weight


def share_time(shares: Sequence[Share[Found]], *, growth: float = 0.0) -> Steps[Found]:
    """Give each turn to the search that will have had the least time after it, by weight. Raises OutOfTime.

    A turn lasts until the search's next pause. It is expected to take what that pause predicted, or `growth` times
    as long as the last turn if that is more. Of equals, the earlier search goes first.
    """
    accounts = [_Account(share) for share in shares]
    idle: list[_Account[Found]] = []
    while any(account.spent < account.share.enough for account in accounts):
        deadline.check()
        ready = [account for account in accounts if account not in idle]
        account = min(ready or accounts, key=lambda account: account.end_of_next_turn)
        pause, seconds = yield from _turn(account.share.steps)
        idle = [*idle, account] if pause and pause.is_idle else []
        if pause is None:
            accounts.remove(account)
        else:
            account.spent += seconds
            account.expected = max(pause.seconds, growth * seconds)
            yield Pause()


def _turn(steps: Steps[Found]) -> Generator[Found, None, tuple[Pause | None, float]]:
    """Pass on what is found up to the next pause. Return that pause, or None at the end, and the search's seconds."""
    seconds = 0.0
    while True:
        start = deadline.now()
        step = next(steps, None)
        seconds += deadline.now() - start
        if step is None or isinstance(step, Pause):
            return step, seconds
        yield step


def staggered(searches: Sequence[Steps[Found]], head_start: float) -> list[Share[Found]]:
    """Give the searches equal weights, and each a head start of so many seconds over the next."""
    return [Share(steps, delay=number * head_start) for number, steps in enumerate(searches)]


# ---- Cutting a search short ----


def within(seconds: float, work: Callable[[], Found | None]) -> Found | None:
    """Do the work, or return None if it needs more than so many seconds. Raises OutOfTime at the outer deadline."""
    try:
        with deadline.limit(seconds):
            return work()
    except deadline.OutOfTime:
        deadline.check()
        return None


def capped(steps: Steps[Found], part: float) -> Steps[Found]:
    """End the search once a step needs more than this part of the time that is left, so that others get theirs."""
    while (step := within(deadline.remaining() * part, lambda: next(steps, None))) is not None:
        yield step


def first(steps: Steps[Found]) -> Generator[Pause, None, Found | None]:
    """Pass on the pauses until something is found, and return it, as in `lemma = yield from first(route)`."""
    for step in steps:
        if not isinstance(step, Pause):
            return step
        yield step
    return None


def first_without_pausing(steps: Steps[Found]) -> Found | None:
    """Run the search until something is found, for a caller that takes no turns."""
    return next((step for step in steps if not isinstance(step, Pause)), None)


def verdicts(steps: Steps[Outcome]) -> Steps[Proved | Refuted]:
    """Leave out the outcomes that decide nothing."""
    return (step for step in steps if isinstance(step, Pause | Proved | Refuted))
