"""Single steps from facts to simpler ones: by an equation, by dividing out a factor, and by cancelling a variable."""

from __future__ import annotations

from functools import lru_cache
from math import prod

from symsos.algebra.fields import ONE, QQ
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.problems.derivations import Have, Summand
from symsos.search.logic.knowledge import Known, by_identity, product_of


def degree_in(polynomial: Polynomial, variable: int) -> int:
    return max(int(part.degrees()[variable]) for part in polynomial.parts)


def leading_in(polynomial: Polynomial, variable: int) -> Polynomial:
    """The coefficient of the variable's highest power."""
    for order in range(degree_in(polynomial, variable), 0, -1):
        polynomial = polynomial.derivative(variable) * (ONE / order)
    return polynomial


@lru_cache(maxsize=4096)
def factors_of(polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    """Irreducible, with their powers. Only rational polynomials are factored."""
    if polynomial.field is not QQ or polynomial.degree < 2:
        return [(polynomial, 1)]
    return [(Polynomial([factor]), int(power)) for factor, power in polynomial.parts[0].factor()[1]]


def rewritten(known: Known, equation: Known, cofactor: Polynomial, scales: list[Known]) -> Known:
    """The same relation for: the polynomial times the strict facts `scales`, less a multiple of the equation."""
    scale = prod((s.fact.nonnegative_factor for s in scales), start=cofactor**0)
    new = Fact(known.polynomial * scale - cofactor * equation.polynomial, known.relation)
    if known.relation == "!=":
        ideal = [(new.negated(), scale**0), (equation.fact, cofactor)]
        step = Have(known.fact.negated(), times=[s.fact for s in scales], ideal=ideal)
    elif known.relation == "=":
        step = Have(new, ideal=[(known.fact, scale), (equation.fact, -cofactor)])
    else:
        step = Have(new, [product_of([known, *scales])], ideal=[(equation.fact, -cofactor)])
    return by_identity(new, step, known, equation, *scales)


def reduced(known: Known, equation: Known, variable: int, lead: Known | None = None) -> Known:
    """Of lower degree in the variable than the equation.

    Unless the equation's leading coefficient is constant, `lead` says that it is positive, negative or nonzero.
    """
    divisor, rest = equation.polynomial, known.polynomial
    degree, leading = degree_in(divisor, variable), leading_in(divisor, variable)
    x, cofactor, scales = Polynomial.variable(variable, divisor.variable_count), divisor * 0, []
    while (excess := degree_in(rest, variable) - degree) >= 0:
        top = leading_in(rest, variable)
        if lead and not divides(leading, top):
            rest, cofactor, top = (p * lead.fact.nonnegative_factor for p in (rest, cofactor, top))
            scales.append(lead)
        step = top.divided_by(leading) * x**excess
        rest, cofactor = rest - step * divisor, cofactor + step
    return rewritten(known, equation, cofactor, scales) if cofactor else known


def divides(divisor: Polynomial, polynomial: Polynomial) -> bool:
    """For an irrational divisor this is not looked into."""
    return divisor.field is QQ and not any(part % divisor.parts[0] for part in polynomial.parts)


def without_factor(known: Known, factor: Known) -> Known:
    """The factor is a strict fact, whose worth divides the polynomial."""
    new = Fact(known.polynomial.divided_by(factor.fact.nonnegative_factor), known.relation)
    if known.relation == "!=":
        step = Have(known.fact.negated(), ideal=[(new.negated(), factor.fact.nonnegative_factor)])
    elif known.relation == "=":
        step = Have(new, times=[factor.fact], ideal=[(known.fact, known.polynomial**0)])
    else:
        step = Have(new, [Summand([known.fact])], [factor.fact])
    return by_identity(new, step, known, factor)


def cancelled(lower: tuple[Known, Known], upper: tuple[Known, Known]) -> Known:
    """Fourier and Motzkin's step. Each bound on a variable comes with the positive size of its coefficient."""
    (low, low_size), (high, high_size) = lower, upper
    total = low.polynomial * high_size.polynomial + high.polynomial * low_size.polynomial
    new = Fact(total, ">" if low.fact.is_strict or high.fact.is_strict else ">=")
    return by_identity(new, Have(new, [product_of([low, high_size]), product_of([high, low_size])]), *lower, *upper)


def defined_variable(equations: list[Polynomial]) -> tuple[Polynomial, int] | None:
    """The simplest equation that holds a variable only in a linear term, and that variable."""
    for equation in sorted(equations, key=lambda p: (p.degree, len(p))):
        for variable in reversed(equation.used_variables()):
            if equation.derivative(variable).degree == 0:
                return equation, variable
    return None
