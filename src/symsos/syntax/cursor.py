"""A position in the tokens of one text, with its errors and its brackets."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from flint import fmpq

from symsos.errors import InputError
from symsos.syntax.bars import LEFT_BAR, RIGHT_BAR
from symsos.syntax.expressions import Expression, Literal, Product, expand, has_functions, names_in
from symsos.syntax.notations import FUNCTIONS, MISPLACED
from symsos.syntax.tokens import Token, error_at, warn_at
from symsos.syntax.vocabulary import Vocabulary
from symsos.verifier import MAX_NESTING

CLOSING = {"(": ")", "[": "]", "{": "}", LEFT_BAR: RIGHT_BAR}
FACTOR_STARTS = {"name", "sqrt", "frac", "cyc", "sym", "total", *CLOSING}
_DEEPEST = MAX_NESTING // 2  # writing out a negative power or a fraction adds brackets


class Cursor(ABC):
    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        self.text, self.vocabulary = text, vocabulary
        self.tokens = vocabulary.tokens(text)
        self.names = {token.text for token in self.tokens if token.kind == "name"} | vocabulary.in_use
        self.has_sets = any(token.kind == "in" for token in self.tokens)
        self.position = 0
        self.next = self.tokens[0]
        self.depth = 0

    @property
    def previous(self) -> Token:
        return self.tokens[self.position - 1]

    def peek(self, distance: int = 1) -> Token:
        """The token so far after the next one, or before it."""
        return self.tokens[min(self.position + distance, len(self.tokens) - 1)]

    def is_function(self, name: Token) -> bool:
        """Whether the name is that of a function that symsos has, and not one that the problem has taken."""
        is_free = name.is_qualified or not self.vocabulary.is_given(name.text)
        return is_free and name.text.lower() in FUNCTIONS

    def take(self) -> Token:
        token = self.next
        if token.kind != "end":
            self.position += 1
            self.next = self.tokens[self.position]
        return token

    def error(self, message: str, token: Token | None = None) -> InputError:
        return error_at(self.text, (token or self.next).start, message)

    def warn(self, subject: str, sentence: str, token: Token | None = None) -> None:
        warn_at(self.text, (token or self.next).start, subject, sentence)

    def expect(self, kind: str, message: str) -> Token:
        if self.next.kind != kind:
            raise self.error(message)
        return self.take()

    def finish(self) -> None:
        if self.next.kind in CLOSING.values():
            raise self.error("this bracket closes nothing")
        if self.next.kind != "end":
            raise self.unexpected(self.next, f"unexpected {self.next.text!r}")

    def unexpected(self, token: Token, otherwise: str) -> InputError:
        message = MISPLACED.get(token.kind, otherwise)
        if token.text.isalpha() and token.text.isascii() and token.kind not in ("name", "word", "sqrt", "cyc", "sym"):
            message += f" ({token.text} is a word of logic, unless --variables lists it)"
        return self.error(message, token)

    @abstractmethod
    def expression(self) -> Expression: ...

    @abstractmethod
    def sum(self) -> Expression: ...

    @abstractmethod
    def atom(self) -> Expression: ...

    def _arguments(self, function: Token, count: int | None) -> tuple[Expression, ...]:
        """Those in the brackets that follow; any number if there is no count."""
        opening = self.take()
        with self._nested(opening):
            arguments = [self.sum()]
            while self.next.kind == ",":
                self.take()
                arguments.append(self.sum())
        self.expect(CLOSING[opening.kind], f"expected a comma or {CLOSING[opening.kind]}")
        if count not in (None, len(arguments)):
            wanted = "1 argument" if count == 1 else f"{count} arguments"
            raise self.error(f"{function.text} takes {wanted}, not {len(arguments)}", function)
        return tuple(arguments)

    @contextmanager
    def _nested(self, opening: Token) -> Iterator[None]:
        self.depth += 1
        if self.depth > _DEEPEST:
            raise self.error(f"brackets are nested more than {_DEEPEST} deep", opening)
        yield
        self.depth -= 1

    def _bracket(self, opening: Token) -> Expression:
        with self._nested(opening):
            inner = self.sum()
            if self.next.kind == "over" and opening.text == "{":
                self.take()
                inner = Product(((False, inner), (True, self.sum())))
        if self.next.kind == "end":
            raise self.error("this bracket is never closed", opening)
        if self.next.kind in CLOSING.values() and self.next.kind != CLOSING[opening.kind]:
            raise self.error(f"this bracket does not match the {opening.kind} before it")
        if self.next.kind != CLOSING[opening.kind]:
            self.finish()
        self.take()
        return inner

    def _constant(self, expression: Expression, token: Token, role: str) -> fmpq:
        if isinstance(expression, Literal):
            return expression.value
        value = None if names_in(expression) or has_functions(expression) else expand(expression, {}, 0).constant_term
        if not isinstance(value, fmpq):
            raise self.error(f"not a polynomial: {role} must be a rational number", token)
        return value


def nesting_change(token: Token) -> int:
    if token.kind in CLOSING:
        return 1
    return -1 if token.kind in CLOSING.values() else 0


def outermost(tokens: Iterable[Token]) -> Iterator[Token]:
    """Those that stand in no bracket, up to one that closes what they did not open."""
    depth = 0
    for token in tokens:
        depth += nesting_change(token)
        if depth < 0:
            return
        if depth == 0:
            yield token
