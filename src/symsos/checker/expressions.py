"""Text to polynomials, by this grammar:

sum     = ["+" | "-"] product {("+" | "-") product}
product = power {("*" | "/") power}
power   = atom [("^" | "**") digits]
atom    = digits ["." digits] | name | "sqrt(" digits ")" | constant | "(" sum ")"
"""

import re
from fractions import Fraction
from typing import Any

from symsos.checker.errors import Invalid, require
from symsos.checker.limits import MAX_DIGITS, MAX_NESTING
from symsos.checker.polynomials import (
    Polynomial,
    Weighted,
    as_polynomial,
    combine,
    constant,
    constant_term,
    degree,
    multiply,
    pay_for_terms,
    power,
)
from symsos.checker.rationals import rational_quotient
from symsos.checker.scalars import Scalar, reciprocal, times
from symsos.checker.variables import RECIPROCAL, variable
from symsos.checker.work import CALL, GLANCE, STEP, spend, work_of_digits

Names = dict[str, Polynomial]  # what each name, and each token such as "sqrt(2)", stands for

NAME = r"[A-Za-z][A-Za-z0-9_]*"
TOKEN = re.compile(rf"[0-9]+(?:\.[0-9]+)?|sqrt\([0-9]+\)|{NAME}|\*\*|[^ ]")
END = ""  # the token after the last
MAY_HOLD_CONSTANT = re.compile(r"sqrt(?!\([0-9]+\))|cbrt|cos|sin|tan|(?:\^|\*\*) *\(")
EXPONENT = re.compile("[0-9]{1,6}")
SHORT_DIGITS = 600  # int() reads so many digits under any setting of Python's limit
SHORT_FRACTION = re.compile(f"(-?[0-9]{{1,{SHORT_DIGITS}}})(?:/([0-9]{{1,{SHORT_DIGITS}}}))?")


def is_name(value: Any) -> bool:
    """Whether a JSON value is a name."""
    return isinstance(value, str) and re.fullmatch(NAME, value) is not None


def tokens_of(text: str, names: Names, pattern: re.Pattern[str] = TOKEN) -> list[str]:
    """The tokens of a text. Those that spell one of the field's constants become one, with spaces between them."""
    spend(CALL + STEP * len(text))
    tokens: list[str] = pattern.findall(text)
    if MAY_HOLD_CONSTANT.search(text) is None:
        return tokens
    spend(STEP * len(names) + GLANCE * sum(map(len, names)))
    spellings: dict[str, list[list[str]]] = {}  # by their first token, the longest first
    for words in sorted((name.split() for name in names if " " in name), key=len, reverse=True):
        spellings.setdefault(words[0], []).append(words)
    joined, start = [], 0
    while start < len(tokens):
        found = (words for words in spellings.get(tokens[start], []) if is_constant_at(words, tokens, start))
        words = next(found, [tokens[start]])
        require(len(words) == 1 or not any(is_name(w) and w in names for w in words), "a name has two meanings")
        joined.append(" ".join(words))
        start += len(words)
    return joined


def is_constant_at(words: list[str], tokens: list[str], start: int) -> bool:
    """Whether these words stand there as a whole. In abs(2)^(1/3) and in 2^(1/3)^2, no root of 2 does."""
    spend(STEP + GLANCE * len(words))
    end = start + len(words)
    if tokens[start:end] != words or (words[0] == "(" and tokens[start - 1 : start] in (["abs"], ["sqrt"], ["cbrt"])):
        return False
    is_power = words[-6:-5] in (["^"], ["**"]) and words[-5] == "("
    return not (is_power and tokens[end : end + 1] in (["^"], ["**"]))


def parse(text: Any, names: Names, where: str, divisors: list[Polynomial] | None = None) -> Polynomial:
    """The polynomial that a JSON string stands for.

    Only constants divide, unless there is a list of `divisors`. Then any other divisor is added to that list if it
    is new, and the reciprocal with the index k stands for 1/divisors[k].
    """
    if not isinstance(text, str):
        raise Invalid(f"{where} must be a string")
    try:
        return Parser(text, names, divisors).read_all()
    except Invalid as error:
        raise Invalid(f"{where}: {error}") from None


def parse_number(text: Any, constants: Names, where: str) -> Scalar:
    """The number that a JSON string stands for. Each of the `constants` must stand for a number."""
    match = SHORT_FRACTION.fullmatch(text) if isinstance(text, str) else None
    if match is not None:  # a short cut for most of a certificate's text
        numerator, denominator = match.groups()
        if denominator is None:
            return int(numerator)
        if int(denominator) != 0:
            return Fraction(int(numerator), int(denominator))
    return constant_term(parse(text, constants, where))


def whole_number(digits: str) -> int:
    """int(digits), without Python's limit on their number."""
    if len(digits) <= SHORT_DIGITS:
        return int(digits)
    half = len(digits) // 2
    spend(work_of_digits(4 * half, 4 * half))  # a digit is under 4 bits
    return whole_number(digits[:-half]) * int(10**half) + whole_number(digits[-half:])


class Parser:
    """Reads one text by recursive descent. Each method takes its tokens away, and returns their value."""

    def __init__(self, text: str, names: Names, divisors: list[Polynomial] | None) -> None:
        self.tokens = [END, *reversed(tokens_of(text, names))]  # a stack: the next token is the last
        self.names = names
        self.divisors = divisors

    def read_all(self) -> Polynomial:
        """A sum, with nothing after it."""
        value = self.read_sum(0)
        self.check_end()
        return value

    def check_end(self) -> None:
        """No token is left."""
        if self.tokens[-1] != END:
            raise Invalid(f"unexpected {self.tokens[-1][:40]!a}")

    def read_sum(self, depth: int) -> Polynomial:
        """A sum that stands inside `depth` brackets."""
        if depth > MAX_NESTING:
            raise Invalid(f"brackets are nested more than {MAX_NESTING} deep")
        products = [self.read_product(depth)]
        while self.tokens[-1] in ("+", "-"):
            products.append(self.read_product(depth))
        if len(products) == 1 and products[0][0] == 1:  # a short cut for most sums
            pay_for_terms(products[0][1])
            return products[0][1]
        return combine(products)

    def read_product(self, depth: int) -> Weighted:
        """A product with the sign before it, if any. The sign and the constant divisors go into the weight."""
        weight: Scalar = 1
        if self.tokens[-1] in ("+", "-"):
            weight = 1 if self.tokens.pop() == "+" else -1
        value = self.read_power(depth)
        while self.tokens[-1] in ("*", "/"):
            operation = self.tokens.pop()
            operand = self.read_power(depth)
            if operation == "*":
                value = multiply(value, operand)
            elif degree(operand) == 0:
                weight = times(weight, reciprocal(constant_term(operand)))
            else:
                value = multiply(value, self.reciprocal_of(operand))
        return weight, value

    def read_power(self, depth: int) -> Polynomial:
        """An atom with its exponent, if any."""
        token = self.tokens.pop()
        if token == "(":
            value = self.read_sum(depth + 1)
            require(self.tokens.pop() == ")", "a bracket is not closed")
        else:
            value = self.read_atom(token, depth)
        if self.tokens[-1] not in ("^", "**"):
            return value
        self.tokens.pop()
        exponent = self.tokens.pop()
        require(EXPONENT.fullmatch(exponent) is not None, "an exponent must be a whole number below a million")
        return power(value, int(exponent))

    def read_atom(self, token: str, depth: int) -> Polynomial:
        """The atom that starts with this token, which is no bracket."""
        return self.names[token] if token in self.names else constant(decimal_number(token))

    def reciprocal_of(self, divisor: Polynomial) -> Polynomial:
        """The variable that stands for 1/divisor."""
        if self.divisors is None:
            raise Invalid("a divisor must be a constant")
        spend(2 * STEP * len(self.divisors) * len(divisor))
        if divisor not in self.divisors:
            self.divisors.append(divisor)
        return as_polynomial(variable(RECIPROCAL, self.divisors.index(divisor)))


def decimal_number(token: str) -> Scalar:
    """The value of a token that must be digits, perhaps with a decimal point."""
    require(token != END, "it ends too early")
    if token[0] not in "0123456789":
        raise Invalid(f"unexpected {token[:40]!a}")
    if len(token) > MAX_DIGITS:
        raise Invalid(f"a number has more than {MAX_DIGITS} digits")
    whole, _, decimals = token.partition(".")
    if decimals == "":
        return whole_number(whole)
    return rational_quotient(whole_number(whole + decimals), 10 ** len(decimals))
