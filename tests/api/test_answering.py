"""Nothing is answered that the verifier has not accepted, whatever the search claims."""

import sympy
from flint import fmpq
from support import square

from symsos import lower_bound
from symsos.api.answering import Certifier, follow
from symsos.api.option_input import read_options
from symsos.api.problem_input import read_problem
from symsos.api.running import INTERRUPTION, Run
from symsos.problems.proofs import Point, SumOfSquares
from symsos.runtime.deadline import OutOfTime
from symsos.search.findings import Findings
from symsos.search.outcomes import Bounded, Proved, Refuted, Trial
from symsos.search.scheduler import Pause

TRIAL = Trial("made up")
SQUARE = SumOfSquares([], [square("x", "x")])


def followed(text, steps, **keywords):
    """The answer, and those that were put aside."""
    certifier, aside = Certifier(read_problem(text, **keywords).statement.claim), []
    run = Run(lambda report: aside.append(report.result), False)
    return follow(iter(steps), Findings(read_options()), certifier, run, certifier.answer), aside


def test_a_false_verdict_is_refused_with_the_verifiers_reason():
    answer, _ = followed("x^2 >= 1", [Proved(TRIAL, SQUARE)])
    assert (answer.certificate, answer.findings.verdict) == (None, None)
    assert answer.findings.reason.startswith("the verifier did not accept")


def test_the_search_goes_on_past_a_refused_verdict_and_stops_at_an_accepted_one():
    steps = iter([Refuted(TRIAL, Point([fmpq(2)])), Refuted(TRIAL, Point([fmpq(0)])), Pause(7)])
    answer, _ = followed("x^2 >= 1", steps)
    assert (answer.certificate.status, answer.findings.proof) == ("disproved", Point([fmpq(0)]))
    assert list(steps) == [Pause(7)]


def test_a_refused_bound_gives_way_to_the_best_true_one():
    bounds = [Bounded(TRIAL, SQUARE, fmpq(0), True, False), Bounded(TRIAL, SumOfSquares([], []), fmpq(1), True, False)]
    answer, _ = followed("x^2", bounds, wants_bound=True)
    assert (answer.findings.bound, answer.certificate.claim) == (0, "x^2 >= 0 for all real x")


def test_a_bound_is_put_aside_at_the_next_pause_and_survives_the_deadline():
    def steps():
        yield from (Bounded(TRIAL, SQUARE, fmpq(0), True, False), Pause())
        raise OutOfTime

    answer, (before, after) = followed("x^2", steps(), wants_bound=True)
    assert before.certificate is None and after.certificate is answer.certificate is not None
    assert answer.findings.reason.endswith(INTERRUPTION)


def test_a_bound_with_a_root_reports_no_point_with_another_value_than_its_own():
    k = sympy.Symbol("k", integer=True)
    result = lower_bound(sympy.sqrt((2 * k - 1) ** 2 + 4))
    assert (result.bound, result.attained, result.point) == (2, None, None)
