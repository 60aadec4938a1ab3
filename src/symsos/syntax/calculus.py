"""Calls of definitions, derivatives and integrals, on expression trees.

A call is the definition's body with the arguments put in, before anything is evaluated. So `diff` and `integrate` stay
nodes until no parameter is left under them. Where their own variable is a parameter, as in dV(x) = diff(V, x), they
come first: dV(1) is the derivative at 1.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import count

from flint import fmpq

from symsos.algebra.polynomials import Polynomial
from symsos.errors import InputError
from symsos.syntax import doubts
from symsos.syntax.expressions import (
    Call,
    Expression,
    Literal,
    Name,
    Power,
    Product,
    Sum,
    divisions_in,
    excerpt,
    expand,
    has_functions,
    is_rational,
    names_in,
    renamed,
    walk,
    with_parts,
)
from symsos.syntax.notations import CALCULUS

AT = "value at"  # Call(AT, (f, s, a)) is f with a for s, once the calculus in f is done

Term = tuple[fmpq, list[Expression], int]  # a coefficient, factors that are free of the variable, and its exponent


class NotPolynomial(InputError):
    """The variable stands in a divisor or in a function."""


def calculus_in(expression: Expression) -> Iterator[Call]:
    return (node for node in walk(expression) if isinstance(node, Call) and node.function in CALCULUS)


def substituted(body: Expression, arguments: Mapping[str, Expression]) -> Expression:
    """The body of a definition, with these expressions for its parameters."""
    if isinstance(body, Name):
        return arguments.get(body.name, body)
    if not isinstance(body, Call) or body.function not in CALCULUS:
        return with_parts(body, lambda part: substituted(part, arguments))
    operand, variable, *ends = body.arguments
    assert isinstance(variable, Name)
    ends = [substituted(end, arguments) for end in ends]
    image = arguments.get(variable.name, variable)
    free = names_in(operand) - arguments.keys()
    brought = set[str]().union(*(names_in(arguments[name]) for name in names_in(operand) - free - {variable.name}))
    if variable.name not in arguments:
        if ends and any(arguments.get(name) == variable for name in names_in(operand)):
            _warn_of_integral(variable.name)
    elif variable.name in names_in(operand) and (not isinstance(image, Name) or image.name in free | brought):
        if isinstance(image, Name) and image.name in brought:
            _warn_of_partial(body.function, image.name)
        taken = free | brought | names_in(image)
        bound = next(Name(f"bound {k}") for k in count() if f"bound {k}" not in taken)
        inner = substituted(operand, {**arguments, variable.name: bound})
        return Call(AT, (Call(body.function, (inner, bound, *ends)), bound, image))
    elif not isinstance(image, Name):
        raise InputError(f"{body.function} needs a variable for {variable.name}, not {excerpt(image)}")
    return Call(body.function, (substituted(operand, arguments), image, *ends))


def _warn_of_integral(variable: str) -> None:
    sentence = (
        f"the argument {variable} is put into its definition first, and so is integrated over too; "
        f"if so write it as 1*{variable}, and if not let the definition integrate over another variable"
    )
    doubts.warn(f"integral {variable}", sentence)


def _warn_of_partial(function: str, variable: str) -> None:
    sentence = (
        f"{function} is by a parameter, so it takes the {variable} in other arguments as a constant; if so write the "
        f"argument {variable} as 1*{variable}, and if not let the definition use {variable} itself"
    )
    doubts.warn(f"partial {variable}", sentence)


def evaluated(expression: Expression) -> Expression:
    """With its derivatives and integrals worked out. Raises InputError unless they are of polynomials."""
    done = with_parts(expression, evaluated)
    if not isinstance(done, Call) or done.function not in (*CALCULUS, AT):
        return done
    operand, variable, *ends = done.arguments
    if not isinstance(variable, Name):
        raise InputError(f"{done.function} needs a variable as its second argument, not {excerpt(variable)}")
    if done.function == AT:
        return renamed(operand, {variable.name: ends[0]})
    # With a divisor or a root, the result could be defined where the operand is not.
    if has_functions(operand) or divisions_in(operand):
        raise InputError(f"{done.function} takes a polynomial, and {excerpt(operand)} is none")
    terms = in_powers_of(variable.name, operand)
    if done.function == "diff":
        return sum_of([(c * j, [*factors, *_power(variable, j - 1)]) for c, factors, j in terms if j])
    low, high = ends
    at_ends = (
        (sign * c / (j + 1), [*fs, *_power(end, j + 1)]) for sign, end in ((1, high), (-1, low)) for c, fs, j in terms
    )
    return sum_of(list(at_ends))


def _power(base: Expression, exponent: int) -> list[Expression]:
    return [] if exponent == 0 else [base if exponent == 1 else Power(base, exponent)]


def in_powers_of(variable: str, expression: Expression) -> list[Term]:
    """The expression multiplied out, highest power first. What is free of the variable stays as it is written."""
    kept: dict[Expression, Name] = {}

    def masked(part: Expression) -> Expression:
        if is_rational(part) or part == Name(variable):
            return part
        if variable not in names_in(part):
            return kept.setdefault(part, Name(f"kept {len(kept)}"))
        if isinstance(part, Product):
            return Product(tuple(map(masked_factor, part.factors)))
        if isinstance(part, Sum | Power):
            return with_parts(part, masked)
        raise NotPolynomial

    def masked_factor(entry: tuple[bool, Expression]) -> tuple[bool, Expression]:
        divides, factor = entry
        if not divides or is_rational(factor):
            return divides, masked(factor)
        if variable in names_in(factor):
            raise NotPolynomial
        return False, masked(Product(((False, Literal(fmpq(1))), (True, factor))))

    skeleton = masked(expression)
    names = [*(name.name for name in kept.values()), variable]
    polynomial = expand(skeleton, dict(zip(names, Polynomial.variables(len(names)))), len(names))
    terms: list[Term] = []
    for (*exponents, j), c in sorted(polynomial.terms.items(), key=lambda entry: -entry[0][-1]):
        assert isinstance(c, fmpq)
        terms.append((c, [factor for part, e in zip(kept, exponents) for factor in _power(part, e)], j))
    return terms


def sum_of(products: Sequence[tuple[fmpq, Sequence[Expression]]]) -> Expression:
    """Each is a coefficient and its other factors."""
    terms: list[tuple[bool, Expression]] = []
    for c, others in products:
        factors = others if abs(c) == 1 and others else [Literal(abs(c)), *others]
        terms.append((c < 0, factors[0] if len(factors) == 1 else Product(tuple((False, f) for f in factors))))
    if not terms:
        return Literal(fmpq(0))
    return terms[0][1] if len(terms) == 1 and not terms[0][0] else Sum(tuple(terms))
