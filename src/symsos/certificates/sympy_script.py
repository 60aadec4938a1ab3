"""A Python script that rebuilds the identity in SymPy and checks it there.

Polynomials are written as tables of exponents and digits, so no name in a certificate becomes code.
"""

from symsos.algebra.fields import Number
from symsos.algebra.polynomials import Polynomial
from symsos.certificates.identity import Identity

_SCRIPT = '''\
"""Checks in SymPy that polynomial - bound is the sum of weight * square**2, with no negative weight."""

import sys

from sympy import QQ, CRootOf, Poly, Rational, Symbol

sys.set_int_max_str_digits(0)

variables = [Symbol(name) for name in {variables!r}]
{field}


def poly(terms):
    """From the coefficient of each tuple of exponents."""
    return Poly.from_dict({{m or (0,): number(c) for m, c in terms.items()}}, *variables or [Symbol("x")], domain=field)


polynomial = poly({polynomial})
bound = number({bound})
squares = [
{squares}
]

if any(field.to_sympy(weight) < 0 for weight, _ in squares):
    sys.exit("a weight is negative")
total = sum(((square**2).mul_ground(weight) for weight, square in squares), poly({{}}))
if not (polynomial.sub_ground(bound) - total).is_zero:
    sys.exit("the identity is false")
print("verified:", polynomial.as_expr(), ">=", field.to_sympy(bound))
'''

_RATIONAL = """\
field = QQ


def number(text):
    return QQ.from_sympy(Rational(text))"""

_ALGEBRAIC = '''\
field = QQ.algebraic_field(CRootOf(Poly({coefficients}, Symbol("t")), {index}))


def number(coordinates):
    """From the coefficients of the generator's powers, highest first."""
    return field([QQ.from_sympy(Rational(text)) for text in coordinates])'''


def to_sympy_script(identity: Identity) -> str:
    field = identity.printer.field

    def number(value: Number) -> str:
        digits = [str(c) for c in reversed(field.coordinates(value))]
        return repr(digits if field.degree > 1 else digits[0])

    def table(polynomial: Polynomial) -> str:
        return "{" + ", ".join(f"{m}: {number(c)}" for m, c in polynomial.terms.items()) + "}"

    algebraic = _ALGEBRAIC.format(coefficients=list(reversed(field.coefficients)), index=field.index)
    return _SCRIPT.format(
        variables=list(identity.printer.variables),
        field=algebraic if field.degree > 1 else _RATIONAL,
        polynomial=table(identity.polynomial),
        bound=number(identity.bound),
        squares="\n".join(f"    (number({number(t.weight)}), poly({table(t.root)}))," for t in identity.squares),
    ).rstrip("\n")
