"""SymPy's roots, Abs, Min and Max, and its cos, sin and tan of multiples of pi, as expression trees."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from flint import fmpq

from symsos.errors import InputError
from symsos.syntax.expressions import Call, Expression, Literal, Name, Product, circular_constant, constant, radical
from symsos.syntax.notations import CIRCULAR
from symsos.syntax.symbols import Symbols
from symsos.verifier import MAX_DEGREE

Reader = Callable[[Any], Expression]


def read_function(node: Any, read: Reader, symbols: Symbols) -> Expression | None:
    """None if the node is none of these."""
    import sympy

    if getattr(node, "is_Pow", False) and (node.exp.is_Rational or node.exp.is_Float):
        exponent = sympy.Rational(str(node.exp))
        return _principal_power(read(node.base), exponent, node.base.is_nonnegative, node.base.is_number, symbols)
    if isinstance(node, sympy.Abs | sympy.Min | sympy.Max):
        return Call(type(node).__name__.lower(), tuple(map(read, node.args)))
    if isinstance(node, sympy.Piecewise) and _holds_for_reals(node.args[0].cond):  # as real_root writes it
        return read(node.args[0].expr)
    if isinstance(node, sympy.cos | sympy.sin | sympy.tan | sympy.cot):
        multiple, function = node.args[0] / sympy.pi, type(node).__name__
        if multiple.is_Rational:
            above = (
                Name("pi") if multiple.p == 1 else Product(((False, constant(fmpq(multiple.p))), (False, Name("pi"))))
            )
            angle = Product(((False, above), (True, Literal(fmpq(multiple.q)))))
            return (
                circular_constant(function, angle) if function in CIRCULAR else _over(circular_constant("tan", angle))
            )
    return None


def read_factors(node: Any, read: Reader, symbols: Symbols) -> list[Expression]:
    """Those of a product. The roots that SymPy has taken apart are put together again."""
    others = list(node.args)
    roots = _take_real_roots(others, read) + _take_split_roots(others, read, symbols)
    return [*map(read, others), *roots]


def _take_real_roots(factors: list[Any], read: Reader) -> list[Expression]:
    """SymPy writes the real cube root of f as sign(f)*Abs(f)**(1/3)."""
    import sympy

    roots = []
    for factor in list(factors):
        sign, count = factor.as_base_exp()
        if not isinstance(sign, sympy.sign) or not count.is_Integer:
            continue
        size = sympy.Abs(sign.args[0])
        for other in factors:
            base, exponent = other.as_base_exp()
            is_odd_root = exponent.is_Rational and exponent.q > 1 and exponent.q % 2 == 1
            if base == size and is_odd_root and (exponent.p - count) % 2 == 0 and (count > 0 or exponent < 0):
                roots.append(_real_power(read(sign.args[0]), exponent))
                factors.remove(factor)
                factors.remove(other)
                break
    return roots


def _take_split_roots(factors: list[Any], read: Reader, symbols: Symbols) -> list[Expression]:
    """SymPy makes sqrt(2*a*b) a product of three roots if a and b are positive. One root is a far smaller problem."""
    by_exponent = defaultdict(list)
    for factor in factors:
        if factor.is_Pow and factor.exp.is_Rational and factor.exp.q > 1:
            by_exponent[factor.exp].append(factor)
    roots = []
    for exponent, powers in by_exponent.items():
        unsigned = [power for power in powers if not power.base.is_nonnegative]
        # Two radicands of unknown sign stay apart: their product is also positive where both are negative.
        joined = [power for power in powers if power.base.is_positive] + unsigned if len(unsigned) == 1 else []
        joined = joined or [power for power in powers if power not in unsigned]
        if len(joined) > 1 and any(power.free_symbols for power in joined):
            if any(power.base.is_number and power.base.is_negative for power in joined):
                continue
            radicand = Product(tuple((False, read(power.base)) for power in joined))
            roots.append(_principal_power(radicand, exponent, len(unsigned) != 1, False, symbols))
            factors[:] = [factor for factor in factors if factor not in joined]
    return roots


def _principal_power(
    base: Expression, exponent: Any, is_nonnegative: bool | None, is_number: bool, symbols: Symbols
) -> Expression:
    """SymPy's root is the principal one, which is real only where its radicand is not negative."""
    if exponent.q % 2 == 1 and exponent.q > 1 and not is_nonnegative:
        if is_number:
            raise InputError("SymPy's root of a negative number is complex; for the real one write sympy.real_root")
        symbols.principal_radicands.append(base)
    return _real_power(base, exponent)


def _real_power(base: Expression, exponent: Any) -> Expression:
    if exponent.q > MAX_DEGREE or abs(exponent) > MAX_DEGREE:
        raise InputError(f"the exponent {exponent} is too large, or its denominator is; the limit is {MAX_DEGREE}")
    power = radical(base, abs(int(exponent.p)), int(exponent.q))
    return power if exponent >= 0 else _over(power)


def _over(divisor: Expression) -> Expression:
    return Product(((False, Literal(fmpq(1))), (True, divisor)))


def _holds_for_reals(condition: Any) -> bool:
    import sympy

    return bool(condition.xreplace({x: sympy.Dummy(real=True) for x in condition.free_symbols}) == sympy.true)
