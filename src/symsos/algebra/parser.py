"""Reads expressions and relations exactly. What could mean two things is refused."""

import re
from collections.abc import Callable, Collection
from itertools import pairwise
from typing import TypeVar

from flint import fmpq, fmpz

from symsos.algebra.expressions import Expression, Literal, Name, Power, Product, Root, Sum, Table, expand, names_in
from symsos.algebra.tokens import Token, error_at, tokenize
from symsos.errors import InputError
from symsos.verifier import MAX_DEGREE, MAX_DIGITS, MAX_NESTING

Item = TypeVar("Item")

RELATIONS = (">=", "<=", ">", "<", "=")
_FUNCTIONS = {"abs", "cos", "cosh", "exp", "ln", "log", "max", "min", "sin", "sinh", "tan", "tanh"}
_NUMBER = re.compile(r"([0-9]*)\.?([0-9]*)(?:([eE])([-+]?[0-9]+))?")


def parse_expression(text: str, variables: Collection[str] = ()) -> Expression:
    """`variables` are names in use beside those in the text; they can make a number such as 2e1 ambiguous."""
    parser = Parser(text, variables)
    expression = parser.sum()
    parser.finish()
    return expression


def parse_chain(
    text: str, variables: Collection[str] = (), nearby: Collection[str] = ()
) -> tuple[list[Expression], list[str]]:
    """The sides of `a <= b <= c`, and the relations between them. `nearby` are the names in related texts."""
    parser = Parser(text, variables)
    parser.names.update(nearby)
    sides, relations = [parser.side()], []
    while parser.next.kind in RELATIONS:
        relations.append(parser.take().kind)
        sides.append(parser.side())
    parser.finish()
    return sides, relations


def parse_rational(text: str) -> fmpq:
    expression = parse_expression(text)
    value = None if names_in(expression) else expand(expression, {}, 0).constant_term
    if not isinstance(value, fmpq):
        raise InputError(f"{text!r} is not a rational number")
    return value


class Parser:
    def __init__(self, text: str, variables: Collection[str] = ()) -> None:
        self.text = text
        self.tokens = tokenize(text)
        self.names = {token.text for token in self.tokens if token.kind == "name"} | set(variables)
        self.declared = set(variables)
        self.position = 0
        self.next = self.tokens[0]
        self.depth = 0

    def take(self) -> Token:
        token = self.next
        if token.kind != "end":
            self.position += 1
            self.next = self.tokens[self.position]
        return token

    def error(self, message: str, token: Token | None = None) -> InputError:
        return error_at(self.text, (token or self.next).start, message)

    def expect(self, kind: str, message: str) -> Token:
        if self.next.kind != kind:
            raise self.error(message)
        return self.take()

    def finish(self) -> None:
        if self.next.kind == ")":
            raise self.error("this bracket closes nothing")
        if self.next.kind == ",":
            raise self.error("unexpected comma; write decimals with a point, as in 0.5")
        self.expect("end", f"unexpected {self.next.text!r}")

    def side(self) -> Expression:
        if self.next.kind != "[":
            return self.sum()
        opening, rows = self.next, self._listed(lambda: self._listed(self.sum))
        if any(len(row) != len(rows) for row in rows):
            raise self.error("a matrix must be square", opening)
        return Table(rows)

    def _listed(self, read: Callable[[], Item]) -> tuple[Item, ...]:
        self.expect("[", "expected [ to start a row, as in [[a, b], [b, c]]")
        entries = [read()]
        while self.next.kind == ",":
            self.take()
            entries.append(read())
        self.expect("]", "expected a comma or ]")
        return tuple(entries)

    def sum(self) -> Expression:
        terms = [(self._signs(), self._product())]
        while self.next.kind in ("+", "-"):
            terms.append((self._signs(), self._product()))
        return terms[0][1] if len(terms) == 1 and not terms[0][0] else Sum(tuple(terms))

    def _signs(self) -> bool:
        minus = False
        while self.next.kind in ("+", "-"):
            minus ^= self.take().kind == "-"
        return minus

    def _product(self) -> Expression:
        factors = [(False, self._power())]
        while True:
            if self.next.kind in ("*", "/"):
                divides, minus = self.take().kind == "/", self._signs()
                factor = self._power()
                factors.append((divides, Sum(((True, factor),)) if minus else factor))
            elif self.next.kind == "number":
                raise self.error("an operator is missing before this number; write * or ^")
            elif self.next.kind in ("name", "("):
                if factors[-1][0]:
                    raise self.error("ambiguous: a/b c could be (a/b)*c or a/(b*c); write * or brackets")
                factors.append((False, self._power()))
            else:
                return factors[0][1] if len(factors) == 1 else Product(tuple(factors))

    def _power(self) -> Expression:
        base = self._atom()
        if self.next.kind != "^":
            return base
        self.take()
        start, minus = self.next, self._signs()
        exponent = self._constant(self._atom(), start, "an exponent") * (-1 if minus else 1)
        if self.next.kind == "^":
            raise self.error("ambiguous: a^b^c could be (a^b)^c or a^(b^c); write brackets")
        if abs(exponent) > (MAX_DEGREE if names_in(base) else MAX_DIGITS):
            raise self.error(f"this exponent is too large; the limit on degrees is {MAX_DEGREE}", start)
        if exponent.q == 2 and not names_in(base):
            base, exponent = self._root(base, start), exponent * 2
        if exponent.q != 1:
            raise self.error("not a polynomial: an exponent must be a whole number", start)
        power = Power(base, abs(int(exponent)))
        return power if exponent >= 0 else Product(((False, Literal(fmpq(1))), (True, power)))

    def _atom(self) -> Expression:
        token = self.take()
        if token.kind == "number":
            return Literal(self._number(token))
        if token.kind == "(":
            return self._bracket(token)
        if token.kind != "name":
            found = "the end" if token.kind == "end" else repr(token.text)
            raise self.error(f"expected a number, a variable or a bracket, but found {found}", token)
        if token.text == "sqrt":
            return self._root(self._bracket(self.expect("(", "write sqrt(k), with brackets")), token)
        if token.text in self.declared:
            return Name(token.text)
        if token.text.lower() in _FUNCTIONS:
            raise self.error(f"not a polynomial: {token.text} is a function", token)
        if self.next.kind == "(" and self.next.start == token.start + len(token.text) and token.text[1:2].isalpha():
            raise self.error(
                f"{token.text}(...) is no function that symsos knows; for a product write {token.text}*(...)", token
            )
        return Name(token.text)

    def _bracket(self, opening: Token) -> Expression:
        self.depth += 1
        if self.depth > MAX_NESTING // 2:  # writing out a negative power or a decimal adds brackets
            raise self.error(f"brackets are nested more than {MAX_NESTING // 2} deep", opening)
        inner = self.sum()
        if self.next.kind == "end":
            raise self.error("this bracket is never closed", opening)
        if self.next.kind != ")":
            self.finish()
        self.take()
        self.depth -= 1
        return inner

    def _constant(self, expression: Expression, token: Token, role: str) -> fmpq:
        if isinstance(expression, Literal):
            return expression.value
        value = None if names_in(expression) else expand(expression, {}, 0).constant_term
        if not isinstance(value, fmpq):
            raise self.error(f"not a polynomial: {role} must be a rational number", token)
        return value

    def _root(self, radicand: Expression, token: Token) -> Expression:
        value = self._constant(radicand, token, "what stands under a square root")
        if value < 0:
            raise self.error("the square root of a negative number is not real", token)
        product = value.p * value.q
        root = Literal(fmpq(product.isqrt())) if product.is_square() else Root(int(product))
        return root if value.q == 1 else Product(((False, root), (True, Literal(fmpq(value.q)))))

    def _number(self, token: Token) -> fmpq:
        match = _NUMBER.fullmatch(token.text)
        assert match is not None
        whole, decimals, letter, exponent = match.groups("")
        if len(token.text) > MAX_DIGITS // 2 or abs(fmpz(exponent.lstrip("+") or 0)) > MAX_DIGITS // 2:
            raise self.error(f"this number has more than {MAX_DIGITS // 2} digits", token)
        if letter and (rival := letter + exponent * exponent.isdigit()) and self._is_in_use(rival):
            mantissa = token.text[: match.start(3)]
            raise self.error(
                f"ambiguous: {token.text} could be a number or use the variable {rival}; "
                f"write {mantissa}*10^({int(exponent)}) or {mantissa}*{letter}{exponent}",
                token,
            )
        return fmpz(whole + decimals) * fmpq(10) ** (int(exponent or 0) - len(decimals))

    def _is_in_use(self, rival: str) -> bool:
        """Whether `rival` is a variable, or one of a family in use, as e3 is beside e1 and e2."""
        if rival in self.names or rival[0] in self.names:
            return True
        return len(rival) > 1 and any(name[0] == rival[0] and name[1:].isdigit() for name in self.names)


def natural_order(names: Collection[str]) -> list[str]:
    """Sorted with x2 before x10."""

    def key(name: str) -> list[tuple[int, str]]:
        return [(len(run.lstrip("0")) if run.isdigit() else 0, run) for run in re.findall(r"[0-9]+|[^0-9]+", name)]

    return sorted(names, key=key)


def refuse_run_together(names: Collection[str]) -> None:
    """Refuse `xy` beside `x` and `y`: it may be a product or a variable of its own."""
    for name in natural_order(names):
        if pieces := _pieces(name, set(names) - {name}):
            raise InputError(
                f"ambiguous: {name} could be one variable or a product; write {'*'.join(pieces)}, "
                "or list all variables with --variables"
            )


def _pieces(name: str, others: set[str]) -> list[str]:
    """The name as a run of other names, if it is one."""
    cuts: dict[int, list[int]] = {0: [0]}
    for end in range(1, len(name) + 1):
        if (start := next((s for s in cuts if name[s:end] in others), None)) is not None:
            cuts[end] = [*cuts[start], end]
    return [name[a:b] for a, b in pairwise(cuts.get(len(name), []))]
