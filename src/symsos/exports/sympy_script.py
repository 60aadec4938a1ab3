"""The identity in SymPy: as an equation, and as a script that rebuilds it and checks it there.

The script's polynomials are written as tables of exponents and digits, so no name in a certificate becomes code.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from symsos.algebra.fields import Field, Number
from symsos.algebra.polynomials import Polynomial
from symsos.certificates.claims import ParsedClaim
from symsos.certificates.goals import ProvedClaim
from symsos.exports.flatten import Term
from symsos.exports.identity import Identity, identity_of
from symsos.problems.proofs import Proof
from symsos.syntax.to_sympy import number_to_sympy, polynomial_to_sympy

_SCRIPT = '''\
"""Checks in SymPy that multiplier * (polynomial - bound) = squares + ideal, with no negative weight."""

import sys
from math import prod

from sympy import QQ, CRootOf, Poly, Rational, Symbol

sys.set_int_max_str_digits(0)

{field}


def poly(terms):
    """From the coefficient of each tuple of exponents."""
    return Poly.from_dict({{m or (0,): number(c) for m, c in terms.items()}}, *variables or [Symbol("x")], domain=field)


def total(terms):
    """Of weight * square**2 * the numbered constraints."""
    if any(field.to_sympy(weight) < 0 for weight, _, _ in terms):
        sys.exit("a weight is negative")
    products = (prod((constraints[k][0] for k in given), start=square**2).mul_ground(w) for w, given, square in terms)
    return sum(products, poly({{}}))


def check(polynomial, bound, multiplier, squares, ideal):
    if any(constraints[k][1] != "=" for k in ideal):
        sys.exit("an inequality is used as an equation")
    right = sum((constraints[k][0] * cofactor for k, cofactor in ideal.items()), total(squares))
    if not (total(multiplier) * polynomial.sub_ground(bound) - right).is_zero:
        sys.exit("the identity is false")
    print(f"verified: ({{total(multiplier).as_expr()}})*({{polynomial.as_expr()}} - ({{field.to_sympy(bound)}})) >= 0")


{checks}
'''

_CHECK = """\
constraints = [{constraints}]
polynomial = poly({polynomial})
bound = number({bound})
multiplier = [
{multiplier}]
squares = [
{squares}]
check(polynomial, bound, multiplier, squares, ideal={{{ideal}}})"""

_RATIONAL = """\
field = QQ


def number(text):
    return QQ.from_sympy(Rational(text))"""

_ALGEBRAIC = '''\
field = QQ.algebraic_field(CRootOf(Poly({coefficients}, Symbol("t")), {index}))


def number(coordinates):
    """From the coefficients of the generator's powers, highest first."""
    return field([QQ.from_sympy(Rational(text)) for text in coordinates])'''


def to_equation(claim: ParsedClaim, proof: Proof, symbols: Mapping[str, Any]) -> Any:
    """The proof's identity as an unevaluated SymPy equation. `symbols` holds the user's own, by name."""
    import sympy

    identity = identity_of(claim, proof)
    variables = [symbols.get(name, sympy.Symbol(name)) for name in claim.variables]

    def converted(polynomial: Polynomial) -> Any:
        return polynomial_to_sympy(polynomial, variables)

    def product(*factors: Any) -> Any:
        return sympy.Mul(*(factor for factor in factors if factor != 1), evaluate=False)

    def terms(listed: Sequence[Term]) -> list[Any]:
        return [
            product(number_to_sympy(t.weight), *(given[k] for k in t.given), converted(t.root) ** 2) for t in listed
        ]

    given = [converted(constraint.polynomial) for constraint in identity.target.constraints]
    left = product(sympy.Add(*terms(identity.multiplier)), converted(identity.target.difference))
    right = terms(identity.squares) + [product(given[k], converted(cofactor)) for k, cofactor in identity.ideal.items()]
    return sympy.Eq(left, sympy.Add(*right, evaluate=False), evaluate=False)


def to_sympy_script(claim: ParsedClaim, proof: Proof) -> str:
    """The text of a Python script that checks each of the proof's identities in SymPy."""
    return _script(claim.field, _checks(claim, proof))


def goals_to_sympy_script(goals: Sequence[ProvedClaim]) -> str:
    """One script for all goals, which share their field."""
    checks = (f"# {goal.title}\n{_checks(goal.claim, goal.proof)}" for goal in goals)
    return _script(goals[0].claim.field, "\n\n".join(checks))


def _script(field: Field, checks: str) -> str:
    algebraic = _ALGEBRAIC.format(coefficients=list(reversed(field.coefficients)), index=field.index)
    return _SCRIPT.format(field=algebraic if field.degree > 1 else _RATIONAL, checks=checks).rstrip("\n")


def _checks(claim: ParsedClaim, proof: Proof) -> str:
    identity = identity_of(claim, proof)
    field = claim.field

    def number(value: Number) -> str:
        digits = [str(c) for c in reversed(field.coordinates(value))]
        return repr(digits if field.degree > 1 else digits[0])

    def table(polynomial: Polynomial) -> str:
        return "{" + ", ".join(f"{m}: {number(c)}" for m, c in polynomial.terms.items()) + "}"

    def listed(terms: Sequence[Term]) -> str:
        return "".join(f"    (number({number(t.weight)}), {list(t.given)}, poly({table(t.root)})),\n" for t in terms)

    def check(part: Identity) -> str:
        return _CHECK.format(
            constraints=", ".join(f"(poly({table(c.polynomial)}), {c.relation!r})" for c in part.target.constraints),
            polynomial=table(part.target.polynomial),
            bound=number(part.target.bound),
            multiplier=listed(part.multiplier),
            squares=listed(part.squares),
            ideal=", ".join(f"{k}: poly({table(cofactor)})" for k, cofactor in part.ideal.items()),
        )

    parts = list(identity.factors)
    if identity.nonzero:
        parts.append(identity.nonzero)
    parts.append(identity)
    return f"variables = [Symbol(name) for name in {list(claim.variables)!r}]\n" + "\n\n".join(map(check, parts))
