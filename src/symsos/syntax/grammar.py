"""Reads the text of a verified certificate, in the format's own grammar. There any name is a name."""

import re

from flint import fmpq, fmpz

from symsos.syntax.expressions import (
    Call,
    Entry,
    Expression,
    Literal,
    Name,
    Power,
    Product,
    Root,
    Sum,
    Table,
    circular_constant,
    names_in,
    radical,
    to_text,
)
from symsos.syntax.notations import CIRCULAR
from symsos.syntax.relations import RELATIONS, Chain

_TOKEN = re.compile(r"[0-9]+(?:\.[0-9]+)?|sqrt\([0-9]+\)|[A-Za-z][A-Za-z0-9_]*|\*\*|[<>!]=|[^ ]")


def read_expression(text: str) -> Expression:
    return Reader(text).sum()


def read_chain(text: str) -> Chain:
    reader = Reader(text)
    chain = Chain([reader.side()], [])
    while reader.tokens[-1] in RELATIONS:
        chain.relations.append(reader.tokens.pop())
        chain.sides.append(reader.side())
    return chain


def _applied(function: str, arguments: tuple[Expression, ...]) -> Expression:
    if function in ("sqrt", "cbrt") and len(arguments) == 1:
        return radical(arguments[0], 1, 2 if function == "sqrt" else 3)
    if function in CIRCULAR and names_in(arguments[0]) == {"pi"}:
        return circular_constant(function, arguments[0])
    return Call(function, arguments)


class Reader:
    """The verifier has accepted the text, so nothing is checked again."""

    def __init__(self, text: str) -> None:
        self.tokens = ["", *reversed(_TOKEN.findall(text))]

    def side(self) -> Expression:
        if self.tokens[-1] != "[":
            return self.sum()
        rows = []
        while self.tokens.pop() != "]":
            rows.append(tuple(self._listed("]")))
        return Table(tuple(rows))

    def sum(self) -> Expression:
        terms: list[tuple[bool, Expression]] = []
        while not terms or self.tokens[-1] in ("+", "-"):
            sign = self.tokens.pop() if self.tokens[-1] in ("+", "-") else "+"
            terms.append((sign == "-", self._product()))
        return terms[0][1] if len(terms) == 1 and not terms[0][0] else Sum(tuple(terms))

    def _product(self) -> Expression:
        factors = [(False, self._power())]
        while self.tokens[-1] in ("*", "/"):
            factors.append((self.tokens.pop() == "/", self._power()))
        return factors[0][1] if len(factors) == 1 else Product(tuple(factors))

    def _power(self) -> Expression:
        base = self._atom()
        if self.tokens[-1] not in ("^", "**"):
            return base
        self.tokens.pop()
        if self.tokens[-1] != "(":
            return Power(base, int(self.tokens.pop()))
        _, exponent, _, index, _ = (self.tokens.pop() for _ in range(5))
        return radical(base, int(exponent), int(index))

    def _atom(self) -> Expression:
        token = self.tokens.pop()
        if token == "(":
            inner = self.sum()
            self.tokens.pop()
            return inner
        if token.startswith("sqrt("):
            radicand = fmpz(token[5:-1])
            return Literal(fmpq(radicand.isqrt())) if radicand.is_square() else Root(int(radicand))
        if token[0].isdigit():
            whole, _, decimals = token.partition(".")
            return Literal(fmpq(fmpz(whole + decimals), fmpz(10) ** len(decimals)))
        if self.tokens[-1] == "(":
            return _applied(token, tuple(self._listed(")")))
        if self.tokens[-1] == "[":
            row, column = (int(to_text(index)) for index in self._listed("]"))
            return Entry(token, row, column)
        return Name(token)

    def _listed(self, closing: str) -> list[Expression]:
        """The sums between the bracket that comes next and this one."""
        sums = []
        while self.tokens.pop() != closing:
            sums.append(self.sum())
        return sums
