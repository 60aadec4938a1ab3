"""The strategies for a claim with roots, abs, min or max, and for an ordinary one that resists its own relaxations."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from flint import ctx, fmpq

from symsos.algebra.approximate import rational
from symsos.algebra.fields import ONE
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.recognition import recognise_rational, shortest_decimal
from symsos.algebra.system import Fact
from symsos.points.explorer import Sample
from symsos.points.looks import QUICK, WIDE, Look
from symsos.points.root_values import Enclosure
from symsos.problems.derivations import Derivation, Model
from symsos.problems.goal import Aim, Goal
from symsos.problems.options import Options
from symsos.problems.proofs import Point
from symsos.runtime import deadline
from symsos.runtime.sizes import TooLarge
from symsos.search import tuning
from symsos.search.cases.routes import Refuter, take_turns
from symsos.search.cases.splitting import Splitting
from symsos.search.definedness import PERHAPS_NO_POINT
from symsos.search.findings import Findings, Journal
from symsos.search.looking import looks, nothing_found, trial_of
from symsos.search.outcomes import Attained, Bounded, Doubt, Failed, News, Outcome, Proved, Refuted, Trial, Why
from symsos.search.scheduler import Attempt, Pause, Steps, Strategy, cheapest_first, first

_BY_CASES = Trial("cases and changes of variables")
_NO_ROUTE = "no relaxation that was in reach holds a proof"
_VALUE_BITS = 200  # of a value at a point, as a rational


def search_with_roots(goal: Goal, options: Options) -> Steps[News]:
    """Search by cases. Raises OutOfTime at the deadline."""
    try:
        for step in _bound(goal, options) if goal.aim is Aim.BOUND else _decide(goal, options):
            if isinstance(step, Proved) and not _has_defined_point(goal):
                yield Doubt(PERHAPS_NO_POINT)
            yield step
    except TooLarge as failure:
        yield Failed(_BY_CASES, Why.OUT_OF_ROUTES, failure.args[0])


def _decide(goal: Goal, options: Options) -> Steps[Outcome]:
    splitting = Splitting(goal, goal.target.negated())
    counterexamples = looks(partial(_counterexample, splitting, goal.target), tuning.PATIENCE_SECONDS)
    return cheapest_first(Journal(options), [counterexamples, _by_cases(splitting, options)])


def _has_defined_point(goal: Goal) -> bool:
    """Whether a point is found that meets the constraints, and at which the claim is defined."""
    splitting = Splitting(goal, Fact(goal.numerator**0, ">"))
    try:
        return any(True for look in (QUICK, WIDE) for _ in splitting.feasible_points(look, is_for_a_bound=True))
    except deadline.OutOfTime:
        return False


def _counterexample(splitting: Splitting, statement: Fact, look: Look) -> Iterator[Outcome]:
    trial = trial_of(look, "a counterexample")
    for point, enclosure in splitting.feasible_points(look):
        sign = enclosure.sign(statement.polynomial)
        if sign is not None and not statement.admits(sign):
            yield Refuted(trial, Model(point), Sample(point, _above(enclosure, statement.polynomial)))
            return
    yield nothing_found(trial)


def _above(enclosure: Enclosure, polynomial: Polynomial) -> fmpq:
    """The value if it seems to be a short rational, and else a short decimal just above it."""
    value = enclosure.value(polynomial)
    with ctx.workprec(2 * _VALUE_BITS):
        middle = rational(value)
    error = max(ONE, abs(middle)) / 2**_VALUE_BITS
    short = recognise_rational(middle, error)
    return (
        short
        if short is not None
        else shortest_decimal(middle + error, middle + abs(middle) * tuning.SHOWN_ERROR + 2 * error)
    )


def _by_cases(splitting: Splitting, options: Options) -> Strategy:
    """Each turn of the routes is one attempt, so that a wide look can come in between."""
    route, has_ended = splitting.refute(Refuter(options)), False

    def turn() -> Iterator[Outcome]:
        nonlocal has_ended
        step = next(route, None)
        has_ended = step is None
        if step is None:
            yield Failed(_BY_CASES, Why.OUT_OF_ROUTES, _NO_ROUTE)
        elif not isinstance(step, Pause):
            yield Proved(_BY_CASES, step)

    while not has_ended:
        yield Attempt(1, turn)


def reformulations(goal: Goal, options: Options) -> Steps[Outcome]:
    """Search an ordinary claim on the routes that its own search does not take."""
    splitting = Splitting(goal, goal.target.negated())
    for outcome in _counterexample(splitting, goal.target, QUICK):
        if isinstance(outcome, Refuted) and outcome.sample:
            yield replace(outcome, proof=Point(outcome.sample.point))
            return
    if derivation := (yield from first(splitting.refute(Refuter(options), skips_ordinary=True))):
        yield Proved(_BY_CASES, derivation)


def _bound(goal: Goal, options: Options) -> Steps[Outcome]:
    """The lowest point suggests the bound. While no proof is found, lower bounds are tried beside it."""
    expression, findings = goal.numerator, Findings(options)
    anywhere = Splitting(goal, Fact(-expression, ">"))
    for look in (QUICK, WIDE):
        points = anywhere.feasible_points(look, is_for_a_bound=True)
        samples = [Sample(point, _above(enclosure, expression)) for point, enclosure in points]
        if samples:
            attained = Attained(trial_of(look, "a minimiser"), min(samples, key=lambda sample: sample.value))
            findings = findings.after(attained)
            yield attained
    if (lowest := findings.sample) is None:
        yield Failed(_BY_CASES, Why.OUT_OF_ROUTES, "no point was found at which it is defined")
        return
    refuter = Refuter(options)
    targets = _targets(rational(lowest.value), options.gap)
    routes = {target: Splitting(goal, Fact(-expression + target, ">")).refute(refuter) for target in targets}
    while found := (yield from first(take_turns([_labelled(*pair) for pair in routes.items()]))):
        proved, derivation = found
        is_sharp = lowest.value - proved <= findings.slack(proved)
        yield Bounded(_BY_CASES, derivation, proved, is_sharp, is_optimal=proved == lowest.value)
        if is_sharp:
            return
        routes = {target: route for target, route in routes.items() if target > proved}
    yield Failed(_BY_CASES, Why.OUT_OF_ROUTES, _NO_ROUTE)


def _targets(value: fmpq, gap: fmpq) -> list[fmpq]:
    """From the best downwards: a short rational within the gap, and ever lower decimals."""
    scale = max(ONE, abs(value))
    short = recognise_rational(value, gap * scale * tuning.AIM_TO)
    gaps = [gap, *(loose for loose in tuning.LOOSER_GAPS if loose > gap)]
    decimals = [shortest_decimal(value - g * scale * tuning.AIM_FROM, value - g * scale * tuning.AIM_TO) for g in gaps]
    return [short, *decimals] if short is not None and short <= value else decimals


def _labelled(target: fmpq, route: Steps[Derivation]) -> Steps[tuple[fmpq, Derivation]]:
    return (step if isinstance(step, Pause) else (target, step) for step in route)
