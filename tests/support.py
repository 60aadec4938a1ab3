"""Helpers that several test files share."""

import json
import random
from pathlib import Path

from flint import fmpq

from symsos import Group
from symsos.algebra.matrices import Matrix
from symsos.algebra.polynomials import Polynomial, monomials_of_degree
from symsos.algebra.printing import Printer
from symsos.groups.chain import compose
from symsos.problems.proofs import Squares
from symsos.syntax.expressions import expand
from symsos.syntax.parser import parse_expression

ROOT = Path(__file__).parent.parent
S3_QUARTIC = "x^4 + y^4 + z^4 - 4*x*y*z + x + y + z"
S3_MINIMUM = "-2.112913881423604400914387224010017263102"
MOTZKIN = "x^4*y^2 + x^2*y^4 + z^6 - 3*x^2*y^2*z^2"


def poly(text, variables="x y z"):
    names = variables.split() if isinstance(variables, str) else variables
    return expand(parse_expression(text, names), dict(zip(names, Polynomial.variables(len(names)))), len(names))


def text_of(polynomial, variables):
    return Printer(variables, polynomial.field).polynomial(polynomial)


def finite_group(generators, variables):
    return Group(generators, variables)._group


def elements(group):
    return group.orbit(group.identity, compose)


def monomials_up_to(degree, count):
    return [monomial for d in range(degree + 1) for monomial in monomials_of_degree(d, count)]


def random_invariant_squares(group, half_degree, seed=0):
    """The sum over the group of the squares of all monomials and of some random polynomials."""
    rng, monomials = random.Random(seed), monomials_up_to(half_degree, group.variable_count)
    roots = [{m: rng.randint(-3, 3) for m in monomials} for _ in range(3)] + [{m: 1} for m in monomials]
    total = Polynomial.sum((Polynomial.of(root, group.variable_count) ** 2 for root in roots), group.variable_count)
    return Polynomial.sum((group.apply(g, total) for g in elements(group)), group.variable_count)


def document_of(result):
    return json.loads(result.certificate.to_json())


def forge(statement, proof, status="proved", variables="x y", field=None, **claim):
    """The text of a certificate that no search made."""
    claim = {"variables": variables.split(), "statement": statement, **claim}
    document = {"format": "symsos-certificate", "version": 1, "status": status, "claim": claim, "proof": proof}
    return json.dumps(document | ({"field": field} if field else {}))


def square(text, variables, weight=1, given=()):
    return Squares([[poly(text, variables)]], Matrix.of([[fmpq(weight)]]), None, given)
