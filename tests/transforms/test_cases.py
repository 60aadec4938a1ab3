"""Each rewriting on its own: what it leaves, and that the verifier accepts the way back."""

from dataclasses import replace

import pytest

from symsos import verifier
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.printing import Printer
from symsos.algebra.system import Fact
from symsos.api.option_input import read_options
from symsos.api.problem_input import read_problem
from symsos.certificates.writing import encode
from symsos.problems.cases import Case
from symsos.problems.derivations import Derivation, Use
from symsos.search.cases.leaves import SignLemmas
from symsos.search.cases.routes import Refuter
from symsos.search.scheduler import first_without_pausing
from symsos.transforms.cases.grading import exact_weights, homogenised
from symsos.transforms.cases.isomorphism import renaming
from symsos.transforms.cases.simplify import essential_facts, simplified
from symsos.transforms.cases.squaring import squared
from symsos.transforms.cases.substitutions import (
    in_linear_forms,
    in_powers,
    in_roots_of_linear_forms,
    in_roots_of_variables,
)
from symsos.transforms.cases.terms import in_terms
from symsos.transforms.cases.two_forms import by_two_forms

OPTIONS = read_options()
SIGNS = SignLemmas(OPTIONS)


def case_of(statement, given=()):
    problem = read_problem(statement, given=given)
    goal = problem.goals[-1]
    denial = Fact(goal.numerator, goal.aim.value).negated()
    return problem, Case(goal.variable_count, [fact for [fact] in goal.clauses], denial, goal.relations)


def rewritten(statement, given, *rewritings):
    """The last child, once the verifier has accepted a proof that goes through all these rewritings."""
    problem, case = case_of(statement, given)
    chain = [simplified(case, SIGNS)]
    for rewrite in rewritings:
        [child] = chain[-1].children
        chain.append(rewrite(child.case))
    lemmas = [first_without_pausing(Refuter(OPTIONS).refute(child.case)) for child in chain[-1].children]
    for rewriting in reversed(chain):
        lemmas = [rewriting.lemma(lemmas)]
    steps = [*problem.goals[-1].definitions, Use(lemmas[0], Polynomial.variables(case.variable_count))]
    assert verifier.verify(encode(problem.statement.claim, Derivation(steps))).startswith("proved")
    return chain[-1].children[-1].case


def texts(facts, names):
    return {f"{Printer(names).polynomial(fact.normalised().polynomial)} {fact.relation} 0" for fact in facts}


def terms(case):
    return in_terms(case, SIGNS, False)


def test_divisors_make_weak_signs_strict():
    case = rewritten("a/b + b/a >= 2", "a, b >= 0")
    assert {"a > 0", "b > 0"} <= texts(case.facts, "abuv")


def test_a_term_gets_one_relation():
    case = rewritten("a/sqrt(a^2 + 3*b^2) + b/sqrt(b^2 + 3*a^2) >= 1", "a, b > 0", terms)
    equations = [relation.equation(t) for t, relation in case.relations.items()]
    assert texts(equations, "abst") == {"a^2*s^2 + 3*b^2*s^2 - a^2 = 0", "a^2*t^2 + 1/3*b^2*t^2 - 1/3*b^2 = 0"}


def test_a_half_degree_is_made_whole_even_where_all_variables_may_vanish():
    case = rewritten("sqrt(a) + sqrt(b) <= sqrt(2*(a + b))", "a, b >= 0", terms)
    assert exact_weights(case) == [1] * case.variable_count


@pytest.mark.parametrize("statement", ["sqrt(x^2 + 1) >= x", "sqrt(x^2 + 1) <= x^2/2 + 1", "cbrt(x^6 + 1) > x^2"])
def test_a_lone_root_is_raised_to_its_power(statement):
    case = rewritten(statement, (), terms, lambda case: squared(case, SIGNS))
    assert case.is_in_base(case.denial.polynomial)


def test_powers_become_variables():
    case = rewritten("a^20 + b^6 >= 2*a^10*b^3", (), in_powers)
    assert texts(case.all_facts, "xy") == {"x >= 0", "-x^2 + 2*x*y - y^2 > 0"}


def test_the_sides_of_a_triangle_become_three_positive_numbers():
    sides = ["a + b > c", "b + c > a", "c + a > b", "a > 0"]
    statement = "a^2 + b^2 + c^2 <= 2*(a*b + b*c + c*a)"
    case = rewritten(statement, sides, lambda case: in_linear_forms(case, essential_facts(case, SIGNS)))
    assert texts([case.denial], "xyz") == {"-x*y - x*z - y*z > 0"}


def test_roots_of_variables_become_variables():
    case = rewritten(
        "sqrt(a*b) + sqrt(a) <= a + b/2 + 1/2", "a, b >= 0", lambda case: in_roots_of_variables(case, SIGNS)
    )
    assert (case.variable_count, case.relations, case.denial.polynomial.degree) == (2, {}, 2)


def test_roots_of_linear_forms_become_variables():
    case = rewritten("sqrt(a - 1) + sqrt(a + b) <= a + b/2 + 1/2", (), in_roots_of_linear_forms)
    assert (case.variable_count, case.relations) == (2, {})


def test_an_equation_gives_the_roots_whole_weights():
    case = rewritten("sqrt(a + 3) + sqrt(b + 3) <= 4", ["a, b >= 0", "a + b = 2"], terms, homogenised)
    assert exact_weights(case) == [1, 1, 1, 1]


@pytest.mark.parametrize(
    ("statement", "constraint"),
    [("a^2 + b^2 >= 2", "a*b >= 1"), ("a*b <= 1", "a + b <= 2"), ("(a + b)^2 >= 4", "a + b = 1/a + 1/b")],
)
def test_two_forms_make_the_goal_homogeneous(statement, constraint):
    case = rewritten(statement, ["a, b > 0", constraint], lambda case: by_two_forms(case, SIGNS))
    assert exact_weights(case) == [1, 1]


def test_an_inequality_is_not_made_tight_against_the_sign_of_the_lower_terms():
    _, case = case_of("a^2 + b^2 <= 2", ["a, b > 0", "a*b >= 1"])
    assert by_two_forms(case, SIGNS) is None


def test_cases_are_recognised_up_to_signed_permutations_only():
    _, first = case_of("x^3 + y >= 0", ["x >= y", "y >= 0"])
    _, second = case_of("x - y^3 >= 0", ["-y >= x", "x >= 0"])
    x, y = Polynomial.variables(2)
    assert renaming(first, second) == [-y, x]
    assert renaming(first, replace(second, denial=Fact(x - y**3, ">"))) is None
