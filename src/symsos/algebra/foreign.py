"""SymPy and python-flint objects as expression trees. They are walked, never printed and parsed."""

import numbers
from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz, fmpz_mpoly, fmpz_poly

from symsos.algebra.expressions import Expression, Literal, Name, Power, Product, Root, Sum, Table, constant
from symsos.algebra.names import natural_order
from symsos.algebra.parser import parse_expression
from symsos.algebra.tokens import NAME, tokenize
from symsos.errors import InputError


def is_sympy(value: object) -> bool:
    return any(kind.__module__.startswith("sympy.") for kind in type(value).__mro__)


def to_chain(value: object) -> tuple[list[Expression], list[str]]:
    """The sides of a relation and its sign; one side and no sign for a plain expression."""
    if is_sympy(value) and getattr(value, "is_Relational", False):
        relation: Any = value
        if relation.rel_op == "!=":
            raise InputError("the relation != is not supported")
        return [to_expression(relation.lhs), to_expression(relation.rhs)], [relation.rel_op.replace("==", "=")]
    rows = value.tolist() if hasattr(value, "tolist") else value
    if not isinstance(rows, list | tuple):
        return [to_expression(value)], []
    if not rows or not all(isinstance(row, list | tuple) and len(row) == len(rows) for row in rows):
        raise InputError("a matrix must be square")
    return [
        Table(
            tuple(tuple(parse_expression(x) if isinstance(x, str) else to_expression(x) for x in row) for row in rows)
        )
    ], []


def to_expression(value: object) -> Expression:
    if is_sympy(value):
        symbols = getattr(value, "free_symbols", ())
        if len({variable_name(symbol) for symbol in symbols}) < len(symbols):
            raise InputError("two different SymPy symbols have the same name")
        return _from_sympy(value)
    if isinstance(value, fmpq | fmpz):
        return constant(fmpq(value))
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return constant(fmpq(int(value.numerator), int(value.denominator)))
    if isinstance(value, float | Decimal):
        return _from_decimal(str(value))
    if isinstance(value, fmpq_poly | fmpz_poly):
        return _from_terms(["x"], [((k,), c) for k, c in reversed(list(enumerate(value.coeffs()))) if c])
    if isinstance(value, fmpq_mpoly | fmpz_mpoly):
        return _from_terms(list(value.context().names()), list(value.terms()))
    raise InputError(f"expected text, a SymPy expression or a python-flint polynomial, not {type(value).__name__}")


def variable_name(value: object) -> str:
    name = str(value) if isinstance(value, fmpq_mpoly | fmpz_mpoly) else getattr(value, "name", value)
    if isinstance(name, str) and not NAME.fullmatch(name) and len(tokens := tokenize(name)) == 2:
        name = tokens[0].text  # a Greek letter, or an index
    if not isinstance(name, str) or not NAME.fullmatch(name) or name == "sqrt":
        raise InputError(f"{name!r} cannot name a variable: use a letter followed by letters, digits or _")
    return name


def read_variables(variables: object) -> list[str] | None:
    if variables is None:
        return None
    if isinstance(variables, str):
        variables = [token.text for token in tokenize(variables) if token.kind not in (",", "end")]
    if not isinstance(variables, Iterable) or isinstance(variables, dict):
        raise InputError('variables must be a list of names, or text such as "x,y,z"')
    names = list(map(variable_name, variables))
    if len(set(names)) < len(names):
        raise InputError(f"the variable {Counter(names).most_common(1)[0][0]} is listed twice")
    return natural_order(names) if isinstance(variables, set | frozenset) else names


def _from_decimal(text: str) -> Expression:
    if not Decimal(text).is_finite():
        raise InputError(f"{text} is not a real number")
    return parse_expression(text)


def _from_terms(names: list[str], terms: list[tuple[Any, Any]]) -> Expression:
    variables = [Name(variable_name(name)) for name in names]
    summands: list[tuple[bool, Expression]] = []
    for monomial, coefficient in terms:
        factors: list[Expression] = [v if e == 1 else Power(v, int(e)) for v, e in zip(variables, monomial) if e]
        if abs(coefficient) != 1 or not factors:
            factors.insert(0, Literal(fmpq(abs(coefficient))))
        summands.append((coefficient < 0, Product(tuple((False, factor) for factor in factors))))
    return Sum(tuple(summands)) if summands else Literal(fmpq(0))


def _from_sympy(node: Any) -> Expression:
    if getattr(node, "is_Poly", False):
        if node.get_domain().is_FiniteField:
            raise InputError("a polynomial over a finite field has no real values")
        return _from_sympy(node.as_expr())
    if getattr(node, "is_Symbol", False) and node.is_commutative:
        if node.is_Dummy:
            raise InputError(f"{node} is a SymPy Dummy, which its name does not identify; use a Symbol")
        return Name(variable_name(node))
    if getattr(node, "is_Rational", False):
        return constant(fmpq(node.p, node.q))
    if getattr(node, "is_Float", False):
        return _from_decimal(repr(float(node)) if node._prec <= 53 else str(node))
    if getattr(node, "is_Add", False):
        terms = ((term.could_extract_minus_sign(), term) for term in node.as_ordered_terms())
        return Sum(tuple((minus, _from_sympy(-term if minus else term)) for minus, term in terms))
    if getattr(node, "is_Mul", False):
        return Product(tuple((False, _from_sympy(factor)) for factor in node.args))
    if getattr(node, "is_Pow", False) and node.exp.is_Rational:
        base, exponent = node.base, node.exp
        if exponent.q == 1 or (exponent.q == 2 and base.is_Integer and base >= 0):
            inner = _from_sympy(base) if exponent.q == 1 else Root(int(base))
            power = inner if abs(exponent.p) == 1 else Power(inner, abs(exponent.p))
            return power if exponent.p >= 0 else Product(((False, Literal(fmpq(1))), (True, power)))
    raise InputError(f"not a polynomial with rational or square-root coefficients: {str(node)[:80]}")
