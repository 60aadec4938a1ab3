"""Decides a formula: clause learning proposes the cases, and several methods take turns on each."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice
from typing import TYPE_CHECKING

from symsos.algebra.fields import ZERO, Number
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.problems.circuits import Circuit
from symsos.problems.derivations import Derivation, Model
from symsos.problems.goal import Goal
from symsos.problems.options import Options
from symsos.sdp.exact.feasibility import NUMERICAL_FAILURES
from symsos.search.assumptions import NOT_ADMITTED
from symsos.search.log import Stopwatch
from symsos.search.logic.conjunctions import Decider, Verdict
from symsos.search.logic.guessing import Guesser, Values, with_defined, without_defined
from symsos.search.logic.knowledge import Known
from symsos.search.logic.learning import DENIAL, Clause, Learner
from symsos.search.logic.small_values import TRIES, SmallValues
from symsos.search.outcomes import Failed, Outcome, Proved, Refuted, Trial, Why
from symsos.search.scheduler import Pause, Share, Steps, share_time, within

if TYPE_CHECKING:  # it is slow to import
    from symsos.search.logic.squares import SumsOfSquares

_TRIAL = Trial("clause learning")
_BY_ZERO = "the only models that were found divide by zero, and no certificate can rest on the value of that"

_FIRST_SECONDS = 0.1  # for each method on one case; most cases that are decided at all take less
_GROWTH = 2.5  # of that time, from round to round
_LAST_GROWTH = 15  # by then a method has a day
# Multiples of that time. These methods succeed most often, or lose all their work when they are cut short.
_SHARES = {"propagation": 3, "elimination": 3, "local search": 2, "sums of squares": 4}
_SMALL_VALUES_WEIGHT = 2 / 3  # so they get two fifths of the time
_SMALL_VALUES_DELAY = 0.25  # seconds, by which most formulas are decided
_LOOK_SECONDS = 0.5  # of one turn at them
_MOST_SPLIT_VARIABLES = 10  # a box with more sides is never covered
_ORDINARY_SIZE = 15  # facts; a case with more gets more time, or no method would get past its setup
_UNDECIDED_CASES = 3  # so many may be set aside in the first round, and one more in each later one
_DEPTH = 60  # splits on one path: enough to halve a side down to 10^-18
_FIRST_TRIES = 8  # of a search for points, in the first round


def decide_formula(goal: Goal, options: Options, admits: Callable[[Sequence[Number]], bool]) -> Steps[Outcome]:
    """Search for a proof or a counterexample. A point that `admits` refuses is none. Raises OutOfTime."""
    for step in decide(goal, options):
        if isinstance(step, Pause):
            yield step
        elif isinstance(step, Derivation):
            yield Proved(_TRIAL, step)
        elif admits(point := step[: goal.base_count]):
            divides_by_zero = not all(divisor(step) for divisor in _open_divisors(goal))
            yield Refuted(_TRIAL, Model(point), caveat=_BY_ZERO if divides_by_zero else None)
        else:
            yield Failed(_TRIAL, Why.NOT_ADMITTED, NOT_ADMITTED)


def decide(goal: Goal, options: Options) -> Steps[Derivation | Values]:
    """Search for counterexamples, as long as the caller asks for more, or for a proof."""
    circuit = Circuit.of(goal)
    small_values = Share(_by_small_values(circuit), _SMALL_VALUES_WEIGHT, _SMALL_VALUES_DELAY, enough=0.0)
    return share_time([Share(_by_cases(goal, circuit, options)), small_values])


def _by_cases(goal: Goal, circuit: Circuit, options: Options) -> Steps[Derivation | Values]:
    proved: list[Clause] = []
    methods = _Methods(goal, circuit, options)
    for number in count():
        learner, undecided, declined = Learner(circuit, proved, seed=number, follows_values=number % 2 == 0), 0, 0
        methods.start_round(number)
        for case in learner.cases():
            yield Pause()
            literals = {Known(circuit.facts[literal]): literal for literal in case}
            verdict = methods.decide(list(literals))
            if isinstance(verdict, Known):
                learner.exclude([literals[known] for known in verdict.assumptions], verdict)
                continue
            if verdict is None:
                undecided += 1
            else:
                yield verdict
                declined += 1
            learner.exclude(case, None)
            if undecided >= _UNDECIDED_CASES + number:
                break
        if refutation := learner.refutation:
            status = "proved" if refutation.rests_on(DENIAL) else "infeasible"
            yield Derivation([*goal.definitions, *refutation.steps()], status)
        if refutation or (declined and not undecided):
            return


def _by_small_values(circuit: Circuit) -> Steps[Derivation | Values]:
    """Look for small values in all cases at once. Two tries take turns."""
    has_choices = len(circuit.gates) > 1 or circuit.variable_count > _MOST_SPLIT_VARIABLES
    numbers = iter(range(TRIES if has_choices and not circuit.is_linear else 0))
    running: deque[SmallValues] = deque()
    while True:
        if len(running) < 2 and (number := next(numbers, None)) is not None:
            running.appendleft(SmallValues(circuit, number))
        if not running:
            return
        attempt = running.popleft()
        if isinstance(found := _tried(_LOOK_SECONDS, "small values", attempt.search), list):
            yield found
        elif not attempt.has_ended:
            running.append(attempt)
        yield Pause()


def _open_divisors(goal: Goal) -> list[Polynomial]:
    """Those of SMT-LIB's division, which has some value at zero. A model should keep them from zero."""
    return [let.arguments[1] for let in goal.definitions if let.function == "div"]


def _tried(seconds: float, description: str, method: Callable[[], Verdict]) -> Verdict:
    watch = Stopwatch()
    try:
        verdict = within(seconds, method)
    except (RecursionError, *NUMERICAL_FAILURES):
        verdict = None
    watch.log(description, "undecided" if verdict is None else "refuted" if isinstance(verdict, Known) else "a point")
    return verdict


class _Methods:
    """In a later round each method has more time, and other random numbers."""

    def __init__(self, goal: Goal, circuit: Circuit, options: Options) -> None:
        self._circuit, self._options, self._count = circuit, options, circuit.variable_count
        self._goal, self._divisors = goal, _open_divisors(goal)
        self._number, self._growth = 0, 1.0
        self._squares: SumsOfSquares | None = None

    def start_round(self, number: int) -> None:
        self._number, self._growth = number, _GROWTH ** min(number, _LAST_GROWTH)

    def decide(self, knowns: Sequence[Known]) -> Verdict:
        verdict = self._by_turns(knowns)
        if isinstance(verdict, list) and not all(divisor(verdict) for divisor in self._divisors):
            avoiding = self._by_turns([*knowns, *(Known(Fact(d, "!=")) for d in self._divisors)])
            return avoiding if isinstance(avoiding, list) else verdict
        return verdict

    def _by_turns(self, knowns: Sequence[Known]) -> Verdict:
        facts, count = [known.fact for known in knowns], self._count
        if all(fact.polynomial.degree <= 1 for fact in facts):
            return Decider(count).decide(knowns, _DEPTH)
        if self._squares and (refutation := self._squares.by_symmetry(knowns)):
            return refutation
        methods: dict[str, Callable[[], Verdict]] = {
            "propagation": lambda: Decider(count).decide(knowns, 0),
            "trial values": lambda: self._first(Guesser(count, self._number).dives(facts)),
            "elimination": lambda: Decider(count).decide(knowns, _DEPTH),
            "local search": lambda: self._descend(facts),
            "products": lambda: Decider(count, multiplies=True).decide(knowns, self._number),
        }
        variables = len({k for known in knowns for k in known.variables})
        if variables <= _MOST_SPLIT_VARIABLES:
            methods["boxes"] = lambda: Decider(count, eliminates=False).decide(knowns, _DEPTH)
        methods["sums of squares"] = lambda: self._by_squares(knowns)
        for name, method in methods.items():
            seconds = _FIRST_SECONDS * _SHARES.get(name, 1) * self._growth * max(1, len(facts) / _ORDINARY_SIZE) ** 0.5
            verdict = _tried(seconds, f"a case of {len(facts)} facts, {name}", method)
            if verdict is not None:
                return verdict
        return None

    def _by_squares(self, knowns: Sequence[Known]) -> Known | None:
        from symsos.search.logic.squares import SumsOfSquares

        self._squares = self._squares or SumsOfSquares(self._goal, self._circuit, self._options)
        return self._squares.refute(knowns)

    def _first(self, points: Iterator[Values | None]) -> Values | None:
        return next((p for p in islice(points, int(_FIRST_TRIES * self._growth)) if p is not None), None)

    def _descend(self, given: Sequence[Fact]) -> Values | None:
        from symsos.points.descent import descents

        facts, definitions = without_defined(given, self._count)
        if facts is None or all(fact.relation == "!=" for fact in facts):
            return with_defined([ZERO] * self._count, definitions) if facts == [] else None
        point = self._first(descents(facts, self._number))
        return point and with_defined(point, definitions)
