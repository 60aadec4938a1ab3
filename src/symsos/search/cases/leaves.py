"""The routes that end in sums of squares: the ordinary search, and the relaxation for terms."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.points.root_values import simple_zeros
from symsos.problems.cases import Case
from symsos.problems.derivations import Lemma
from symsos.problems.goal import Aim, Goal
from symsos.problems.options import Options
from symsos.problems.proofs import Contradiction
from symsos.relaxations.root_hierarchy import RootHierarchy
from symsos.runtime import progress
from symsos.sdp.exact.feasibility import Effort
from symsos.search import tuning
from symsos.search.emptiness import contradiction, strict_contradictions
from symsos.search.failures import RELAXATION_FAILURES, failed_by
from symsos.search.findings import Journal
from symsos.search.log import Stopwatch
from symsos.search.outcomes import Proved, Trial, Why
from symsos.search.prepared import Prepared
from symsos.search.proving import Proving
from symsos.search.scheduler import Pause, Steps, cheapest_first, first, verdicts
from symsos.search.signs import prove_sign
from symsos.search.strict import prove_strictly
from symsos.transforms.symmetry import DetectSymmetry
from symsos.transforms.transform import Composition

Route = Steps[Lemma]  # a search for the lemma that refutes a case


def by_ordinary_search(case: Case, facts: Sequence[Fact], options: Options) -> Route:
    """Treats all variables alike. `facts` are those of the case that the proof may use, beside its relations."""
    given = [*facts, *(relation.equation(t) for t, relation in case.relations.items())]
    if case.denial is None or case.denial.relation in ("=", "!=") or case.denial.polynomial.degree <= 0:
        yield from _by_contradiction(case.variable_count, [*given, *([case.denial] if case.denial else [])], options)
        return
    statement = case.denial.negated()
    f, constraints = statement.polynomial, [fact.as_constraint() for fact in given]
    goal = Goal(Aim(statement.relation), f, f**0, constraints)
    prepared, journal = Prepared(Composition.of(goal, [DetectSymmetry.apply]), options), Journal(options)
    if statement.is_strict:
        steps = prove_strictly(prepared, f)
    else:
        steps = cheapest_first(journal, Proving(prepared, journal).strategies())
    verdict = yield from first(verdicts(steps))
    if isinstance(verdict, Proved):
        is_empty = isinstance(verdict.proof, Contradiction)
        yield Lemma(case.variable_count, given, None if is_empty else statement, verdict.proof)


def _by_contradiction(count: int, facts: Sequence[Fact], options: Options) -> Route:
    one = Polynomial.constant(1, count)
    goal = Goal(Aim.NONNEGATIVE, -one, one, [fact.as_constraint() for fact in facts])
    for shape, prepared in strict_contradictions(goal, options) if facts else ():
        outcome = contradiction(prepared, shape, tuning.FIRST_DIGITS)
        yield Lemma(count, facts, None, Contradiction(outcome.proof)) if isinstance(outcome, Proved) else Pause()


def by_terms(case: Case, facts: Sequence[Fact], options: Options, kind: type[RootHierarchy] = RootHierarchy) -> Route:
    """With ever higher degrees."""
    if case.denial is None or case.denial.relation not in (">", ">="):
        return
    hierarchy = kind(case, facts)
    if max(map(len, hierarchy.cliques)) > tuning.LARGEST_CLIQUE:
        return
    zeros = simple_zeros(case)
    for multiplier_degree, degree in islice(hierarchy.degrees(), tuning.TERM_LEVELS):
        watch = Stopwatch()
        trial = Trial(f"a variable for each term, degree {degree}, multiplier of degree {multiplier_degree}")
        progress.report(trial.description)
        try:
            space = hierarchy.space(multiplier_degree, degree)
            trial = replace(trial, blocks=tuple(sorted((cone.size for cone in space.cones), reverse=True)))
            lemma = hierarchy.refutation(space, multiplier_degree, zeros, Effort(options.oracle, tuning.ROOT_DIGITS))
        except RELAXATION_FAILURES as failure:
            failed = failed_by(failure, trial)
            watch.log_outcome(failed)
            if failed.why is Why.TOO_LARGE:
                return
            yield Pause()
        else:
            watch.log_outcome(Proved(trial, lemma.proof))
            yield lemma


class SignLemmas:
    """Proves signs by the ordinary search's lowest levels, and remembers them."""

    def __init__(self, options: Options) -> None:
        self._options = replace(options, outside_solver=None)
        self._known: dict[tuple[int, Polynomial, tuple[Fact, ...]], Lemma | None] = {}

    def __call__(self, polynomial: Polynomial, facts: Sequence[Fact]) -> Lemma | None:
        key = polynomial.variable_count, polynomial, tuple(facts)
        if key not in self._known:
            self._known[key] = self._prove(polynomial, facts)
        return self._known[key]

    def _prove(self, polynomial: Polynomial, facts: Sequence[Fact]) -> Lemma | None:
        if polynomial.degree > tuning.HIGHEST_SIGN_DEGREE:
            return None
        goal = Goal(Aim.NONNEGATIVE, polynomial, polynomial**0, [fact.as_constraint() for fact in facts])
        found = prove_sign(polynomial, goal, self._options, levels=1)
        return found and Lemma(polynomial.variable_count, facts, Fact(found[0], ">="), found[1])
