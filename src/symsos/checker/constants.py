"""The key "field.constants": roots of numbers, and cos, sin and tan of rational multiples of pi.

    constant = ("sqrt" | "cbrt" | "cos" | "sin" | "tan") "(" sum ")" | atom ("^" | "**") "(" digits "/" digits ")"

Each gets a number of the field, which must be its true value. So a certificate cannot choose what the text means.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from typing import Any

from symsos.checker.errors import Invalid, located, require
from symsos.checker.expressions import EXPONENT, TOKEN, Names, Parser, is_name, parse_number
from symsos.checker.limits import MAX_ANGLE_DENOMINATOR, MAX_CONSTANTS, limit_degree
from symsos.checker.polynomials import Polynomial, as_polynomial, constant, constant_term, power
from symsos.checker.scalars import Scalar, plus_product, reciprocal, sign, times
from symsos.checker.variables import GENERATOR, variable
from symsos.checker.work import STEP, spend

NAMED_ROOTS = {"sqrt": 2, "cbrt": 3}
CIRCULAR_FUNCTIONS = ("cos", "sin", "tan")


def with_constants(table: dict[str, Any], earlier: Names) -> Names:
    """The earlier constants and those of the table. Each new one is named by its tokens, with spaces between."""
    require(len(table) <= MAX_CONSTANTS, f"field.constants has more than {MAX_CONSTANTS} entries")
    constants = dict(earlier)
    for text, stated in table.items():
        with located(f"field.constants: {text[:40]!a}"):
            value = parse_number(stated, constants, "its value")
            spend(2 * STEP * len(constants))
            fixed = {token: number for token, number in constants.items() if not is_name(token)}  # not the generator
            require(is_value_of(text, value, fixed), "that is not its value")
        constants[" ".join(TOKEN.findall(text))] = constant(value)
    return constants


def check_names_against_constants(names: Iterable[str], constants: Iterable[str]) -> None:
    """None of these names is a word of a constant. Beside a variable pi, cos(pi) would read as a function of it."""
    words = {word for text in constants if " " in text for word in text.split()}
    clashes = words.intersection(names)
    if clashes:
        raise Invalid(f"{min(clashes)} has two meanings: it is also part of one of the field's constants")


def is_value_of(text: str, value: Scalar, constants: Names) -> bool:
    """Whether the text is a constant with this value. Its radicand may use these constants."""
    function, *_ = TOKEN.findall(text) or [""]
    if function in CIRCULAR_FUNCTIONS:
        pi = variable(GENERATOR, 0)
        angle = read_argument(Parser(text, {"pi": as_polynomial(pi)}, None))
        require(angle.keys() <= {(pi,)}, "the angle must be a rational multiple of pi")
        return is_circular(function, Fraction(angle.get((pi,), 0)), value)
    parser = Parser(text, constants, None)
    if parser.tokens[-1] in NAMED_ROOTS:
        return is_real_power(read_argument(parser), 1, NAMED_ROOTS[function], value)
    base = read_bracket(parser) if parser.tokens[-1] == "(" else parser.read_atom(parser.tokens.pop(), 0)
    rest = parser.tokens[:0:-1]
    is_fraction = len(rest) == 6 and rest[0] in ("^", "**") and rest[1::2] == ["(", "/", ")"]
    require(is_fraction and all(map(EXPONENT.fullmatch, rest[2::2])), "it is no root, cos, sin or tan")
    exponent, order = int(rest[2]), int(rest[4])
    require(exponent >= 1 and order >= 2 and math.gcd(exponent, order) == 1, "the exponent must be in lowest terms")
    return is_real_power(base, exponent, order, value)


def read_bracket(parser: Parser) -> Polynomial:
    """The sum in the brackets that come next."""
    require(parser.tokens.pop() == "(", "a bracket is missing")
    inner = parser.read_sum(1)
    require(parser.tokens.pop() == ")", "a bracket is not closed")
    return inner


def read_argument(parser: Parser) -> Polynomial:
    """Of a text that is one function at one argument."""
    parser.tokens.pop()
    argument = read_bracket(parser)
    parser.check_end()
    return argument


def is_real_power(base: Polynomial, exponent: int, order: int, value: Scalar) -> bool:
    """Whether the value is the real root of this order of the number `base`, to the exponent.

    For an even order the exponent is odd, so the equation also shows that the base is not negative.
    """
    limit_degree(max(exponent, order))
    has_power = constant_term(power(constant(value), order)) == constant_term(power(base, exponent))
    return bool(has_power) and (order % 2 == 1 or sign(value) >= 0)


def is_circular(function: str, multiple: Fraction, value: Scalar) -> bool:
    """Whether the value is cos, sin or tan of this multiple of pi."""
    if function == "cos":
        return is_cosine(multiple, value)
    if function == "sin":
        return is_cosine(Fraction(1, 2) - multiple, value)
    # The cosine of the double angle gives the square of the tangent, and the quadrant gives its sign.
    square = times(value, value)
    has_sign = sign(value) >= 0 if multiple % 1 < Fraction(1, 2) else sign(value) < 0
    return has_sign and is_cosine(2 * multiple, times(1 - square, reciprocal(1 + square)))


def is_cosine(multiple: Fraction, value: Scalar) -> bool:
    """Whether the value is cos(m*pi/n).

    Chebyshev's U_k has U_k(cos t) = sin((k + 1)*t)/sin(t). So the roots of U_(n-1) are the cos(j*pi/n) with 0 < j < n,
    and at such a root the sequence U_0, ..., U_(n-2) changes sign j - 1 times.
    """
    m, n = min(multiple % 2, -multiple % 2).as_integer_ratio()
    require(n <= MAX_ANGLE_DENOMINATOR, f"the angle's denominator is above the limit of {MAX_ANGLE_DENOMINATOR}")
    if n == 1:
        return bool(value == (-1) ** m)
    if sign(1 - times(value, value)) <= 0:
        return False
    chebyshev = [1, 2 * value]
    while len(chebyshev) < n:
        chebyshev.append(plus_product(-chebyshev[-2], chebyshev[1], chebyshev[-1]))
    if chebyshev[-1] != 0:
        return False
    signs = [s for s in map(sign, chebyshev) if s != 0]
    return len([(a, b) for a, b in pairwise(signs) if a != b]) == m - 1
