"""Reads expressions exactly. What could mean two things is refused or, if one is far likelier, warned of."""

from collections.abc import Callable, Collection, Sequence
from itertools import permutations
from math import factorial
from typing import TypeVar

from flint import fmpq

from symsos.errors import InputError
from symsos.syntax.bars import LEFT_BAR
from symsos.syntax.calculus import calculus_in, evaluated
from symsos.syntax.cursor import CLOSING, FACTOR_STARTS, nesting_change
from symsos.syntax.expressions import (
    MAX_TERMS,
    Call,
    Expression,
    Literal,
    Name,
    Product,
    Sum,
    Table,
    expand,
    names_in,
    renamed,
    walk,
)
from symsos.syntax.functions import FunctionParser
from symsos.syntax.juxtaposition import check_product, refuse_prose
from symsos.syntax.names import are_one_family
from symsos.syntax.notations import CALCULUS, MATRIX_CALLS, NEED_ARGUMENTS, TRANSCENDENTAL
from symsos.syntax.numerals import read_number
from symsos.syntax.tokens import Token
from symsos.syntax.usage import is_word
from symsos.syntax.vocabulary import Vocabulary

Item = TypeVar("Item")

_MOST_PERMUTED = 7
_LARGEST_FACTORIAL = 10_000  # it has 35,660 digits, and so stays within the limit on numbers
_MOST_DEFINED_NODES = 5_000_000


def parse_expression(text: str, variables: Collection[str] = ()) -> Expression:
    """`variables` are names in use beside those in the text; they can make a number such as 2e1 ambiguous."""
    vocabulary = Vocabulary(list(variables))
    vocabulary.take_note([text])
    parser = Parser(text, vocabulary)
    expression = parser.expression()
    parser.finish()
    return expression


def parse_rational(text: str) -> fmpq:
    expression = parse_expression(text)
    value = None if names_in(expression) else expand(expression, {}, 0).constant_term
    if not isinstance(value, fmpq):
        raise InputError(f"{text!r} is not a rational number")
    return value


class Parser(FunctionParser):
    """Recursive descent over one text. Defined names are written out as they are met, so sums permute them too."""

    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        super().__init__(text, vocabulary)
        self._defined_nodes = 0
        self._open_sums: list[set[str]] = []  # the variables of each sign of summation that no bracket has ended
        self._has_calculus = bool(vocabulary.functions) or any(token.text in CALCULUS for token in self.tokens)

    def expression(self) -> Expression:
        """A sum that stands in no other, so that its derivatives and integrals can be worked out."""
        start, value = self.next, self.sum()
        if not self._has_calculus or not any(calculus_in(value)):
            return value
        with self._located(start):
            return evaluated(value)

    def side(self) -> Expression:
        """An expression, or a matrix as Python, SymPy or Mathematica writes it."""
        kinds = [token.kind for token in self.tokens[self.position : self.position + 2]]
        if self.next.text in MATRIX_CALLS and kinds[1] == "(" and self.peek(2).kind in ("[", "{"):
            self.take()
            self.take()
            table = self._table()
            self.expect(")", "expected ) after the matrix")
            return table
        return self._table() if kinds in (["[", "["], ["{", "{"]) and self._starts_table() else self.expression()

    def _starts_table(self) -> bool:
        """[[x + 1]^2 + y] is no matrix, but [[x]] is."""
        depth = 0
        for position, token in enumerate(self.tokens[self.position :], self.position):
            depth += nesting_change(token)
            if depth < 2 and position > self.position:
                return self.tokens[position + 1].kind in (",", "]", "}")
        return True

    def _table(self) -> Table:
        opening, rows = self.next, self._listed(lambda: self._listed(self.expression))
        if any(len(row) != len(rows) for row in rows):
            raise self.error("a matrix must be square", opening)
        return Table(rows)

    def _listed(self, read: Callable[[], Item]) -> tuple[Item, ...]:
        if self.next.kind not in ("[", "{"):
            raise self.error("expected [ to start a row, as in [[a, b], [b, c]]")
        closing, entries = CLOSING[self.take().kind], [read()]
        while self.next.kind == ",":
            self.take()
            entries.append(read())
        self.expect(closing, f"expected a comma or {closing}")
        return tuple(entries)

    def sum(self) -> Expression:
        sums, terms = len(self._open_sums), [(self._signs(), self._product())]
        while self.next.kind in ("+", "-"):
            start, open_sums = self.next, self._open_sums[sums:]
            terms.append((self._signs(), self._product()))
            if open_sums and set() < names_in(terms[-1][1]) & open_sums[-1] < open_sums[-1]:
                sentence = "this term is read as outside the sum before it; write brackets round the sum, or its terms"
                self.warn("sum", sentence, start)
        del self._open_sums[sums:]
        return terms[0][1] if len(terms) == 1 and not terms[0][0] else Sum(tuple(terms))

    def _signs(self) -> bool:
        minus = False
        while self.next.kind in ("+", "-"):
            minus ^= self.take().kind == "-"
        return minus

    def _product(self) -> Expression:
        factors = [(False, self._quotient())]
        while True:
            if self.next.kind in ("*", "/"):
                divides, minus = self.take().kind == "/", self._signs()
                factor = self._quotient()
                factors.append((divides, Sum(((True, factor),)) if minus else factor))
            elif self.next.starts_line and self.next.kind in (*FACTOR_STARTS, "number"):
                raise self.error("an operator is missing at this line break; exponents cannot have lines of their own")
            elif self.next.kind in ("number", "ratio"):
                refuse_prose(self, self.previous)
                raise self.error("an operator is missing before this number; write * or ^")
            elif self.next.kind in FACTOR_STARTS:
                self._check_implicit_product(*factors[-1])
                factors.append((False, self._quotient()))
            else:
                return factors[0][1] if len(factors) == 1 else Product(tuple(factors))

    def _check_implicit_product(self, divides: bool, factor: Expression) -> None:
        """The next factor follows this one with no sign between them."""
        check_product(self)
        if self.next.kind == "frac" and isinstance(factor, Literal) and not names_in(self._peek_atom()):
            raise self.error("ambiguous: a number before a fraction could add to it or multiply it; write + or *")
        if divides:
            raise self.error("ambiguous: a/b c could be (a/b)*c or a/(b*c); write * or brackets")

    def _quotient(self) -> Expression:
        """Julia's //, which binds less tightly than a power and more tightly than a product."""
        value = self._power()
        while self.next.kind == "//":
            self.take()
            divisor = self._power()
            if isinstance(value, Literal) and isinstance(divisor, Literal) and divisor.value:
                value = Literal(value.value / divisor.value)  # Julia prints coefficients as in 3//4x
            else:
                value = Product(((False, value), (True, divisor)))
                if self.next.kind in FACTOR_STARTS:
                    raise self.error("ambiguous: a//b c could be (a/b)*c or a/(b*c); write * or brackets")
        return value

    def _factorial(self) -> Expression:
        atom = self.atom()
        if self.next.kind != "!":
            return atom
        mark = self.take()
        value = self._constant(atom, mark, "what stands before a factorial")
        if self.next.kind == "!":
            raise self.error("ambiguous: n!! could be (n!)! or n*(n - 2)*...; write the number")
        if value.q != 1 or not 0 <= value <= _LARGEST_FACTORIAL:
            raise self.error(f"a factorial needs a whole number from 0 to {_LARGEST_FACTORIAL}", mark)
        return Literal(fmpq(factorial(int(value))))

    def _power(self) -> Expression:
        base = self._factorial()
        if self.next.kind != "^":
            return base
        self.take()
        start, minus = self.next, self._signs()
        exponent = self._constant(self.atom(), start, "an exponent") * (-1 if minus else 1)
        if self.next.kind == "^":
            raise self.error("ambiguous: a^b^c could be (a^b)^c or a^(b^c); write brackets")
        if self.next.kind == "!":
            raise self.error("ambiguous: a^b! could be (a^b)! or a^(b!); write brackets")
        if start.kind != "(" and self.previous.text == "1" and self.next.kind == "/" and self.peek().kind == "number":
            root = f"{'-' if minus else ''}1/{self.peek().text}"
            sentence = f"^{root} is read as a power and then a division; write ^({root}) for a root, or (x^1)/2"
            self.warn("exponent", sentence, start)
        return self._raised(base, exponent, start)

    def atom(self) -> Expression:
        token = self.take()
        if token.kind == "number":
            return Literal(read_number(token, self.text, self.names, self.vocabulary.has_dimension))
        if token.kind == "ratio":
            return Literal(parse_rational(token.text))
        if token.kind == LEFT_BAR:
            return self._between_bars(token)
        if token.kind in CLOSING:
            if token.text in ("[", "\\{") and self.next.kind == "name" and self.peek().kind == CLOSING[token.kind]:
                name = self.next.text
                self.warn("floor", f"these brackets are read as ({name}); write that, as nothing is rounded", token)
            return self._bracket(token)
        if token.text == "/" and (token.gap or self.tokens[self.position - 2].kind in ("(", "end")):
            with self._nested(token):  # Coq's reciprocal
                return self._raised(self._power(), fmpq(-1), token)
        if token.kind in ("sqrt", "frac", "cyc", "sym", "total"):
            with self._nested(token):
                return self._operation(token)
        if token.kind != "name":
            found = "the end" if token.kind == "end" else repr(token.text)
            message = f"expected a number, a variable or a bracket, but found {found}"
            if token.kind == "!":
                token = token._replace(kind="not")
            raise self.error(message, token) if token.kind == "," else self.unexpected(token, message)
        return self._named(token)

    def _between_bars(self, opening: Token) -> Expression:
        is_double = opening.text == "||"
        inner = self._bracket(opening)
        if is_double and isinstance(inner, Call) and inner.function == "abs":
            sentence = "||...|| is read as the absolute value of a number; write |...| for that, or a norm with sqrt"
            self.warn("norm", sentence, opening)
        return Call("abs", (inner,))

    def _named(self, token: Token) -> Expression:
        name, vocabulary = token.text, self.vocabulary
        if name in vocabulary.listed and not token.is_qualified:
            return Name(name)
        if name == "Rational" and self.next.kind == "(":
            above, below = self._arguments(token, 2)
            return Product(((False, above), (True, below)))
        if name in CALCULUS and self.next.kind == "(" and not vocabulary.is_given(name):
            return self._calculus(token)
        if self._starts_call(token):
            return self._call(token)
        if token.array in vocabulary.meanings or token.array in vocabulary.functions:
            raise self.error(
                f"{token.array} is defined, so it takes no index; write out the entry that is meant", token
            )
        if name in vocabulary.meanings:
            return self._counted(vocabulary.meanings[name], token)
        if vocabulary.is_given(name):
            return Name(name)
        if name.lower() in TRANSCENDENTAL:
            raise self.error(f"not a polynomial: {name} is a function", token)
        if name.lower() in NEED_ARGUMENTS or (token.is_qualified and self.is_function(token)):
            raise self.error(f"{name} is a function, and needs its arguments in brackets", token)
        if name in vocabulary.usage.arrays and not vocabulary.is_declared(name) and not self._opens_call(token):
            entry = min(vocabulary.usage.arrays[name]).removeprefix(f"{name}_").replace("_", ",")
            advice = f"write each entry that is meant, as {name}[{entry}]; or give the variable another name"
            raise self.error(f"ambiguous: {name} is an array elsewhere, and a variable here; {advice}", token)
        return Name(name)

    def _opens_call(self, name: Token) -> bool:
        """Whether it is a word before a bracket, which gets a message of its own."""
        return is_word(name) and self.next.kind == "(" and self.next.is_glued

    def _counted(self, meaning: Expression, name: Token) -> Expression:
        """What a defined name stands for, as long as all such texts together stay within a limit."""
        self._defined_nodes += sum(1 for _ in walk(meaning))
        if self._defined_nodes > _MOST_DEFINED_NODES:
            raise self.error("the definitions are too long once they are written out", name)
        return meaning

    def _peek_atom(self) -> Expression:
        position, atom = self.position, self.atom()
        self.position, self.next = position, self.tokens[position]
        return atom

    def _operation(self, token: Token) -> Expression:
        if token.kind == "sqrt":
            return self._root_sign(token)
        if token.kind == "frac":
            if self.next.kind == "number" and len(self.next.text) == 2:  # TeX reads \frac12 as a half
                return Literal(parse_rational("/".join(self.take().text)))
            return Product(((False, self._tex_argument()), (True, self._tex_argument())))
        if token.kind == "total":
            raise self.error("a sum must be cyclic or symmetric, as in sum_cyc, unless there is a --dimension", token)
        return self._permuted_sum(token)

    def _permuted_sum(self, token: Token) -> Expression:
        # Like a function if a bracket follows at once, and else like the sign of summation, over the next product.
        is_call = self.next.kind == "(" and self.next.start == token.start + len(token.text) and "\\" not in token.text
        term, *over = self._arguments(token, None) if is_call else [self._product()]
        names = self._permuted_names(over, token)
        if not is_call:
            self._open_sums.append(set(names))
        if is_call and self.next.kind in ("^", *FACTOR_STARTS):
            raise self.error(
                "ambiguous: this could be inside the sum or outside it; write brackets round the one or the other"
            )
        if token.text == "sym" and not names_in(term):
            self.warn(
                "sym", "sym(...) is read as a symmetric sum; write sum_sym for that, or MATLAB's number alone", token
            )
        term, n = self._explicit(term, token), len(names)
        orders = list(permutations(names)) if token.kind == "sym" else [(*names[k:], *names[:k]) for k in range(n)]
        if len(orders) * sum(1 for _ in walk(term)) > MAX_TERMS:
            raise self.error("this sum is too long once it is written out", token)
        return Sum(tuple((False, renamed(term, dict(zip(names, map(Name, order))))) for order in orders))

    def _permuted_names(self, over: Sequence[Expression], sum_sign: Token) -> Sequence[str]:
        """The variables that follow the term, as in cyc(a^2, a, b, c), or else all that are listed."""
        names = [x.name for x in over if isinstance(x, Name) and x.name not in self.vocabulary.defined]
        if len(set(names)) < len(over) or len(over) == 1:
            raise self.error("after its term a sum takes distinct variables, as in cyc(a^2, a, b, c)", sum_sign)
        if not over:
            names = list(self.vocabulary.variables)
        if not names:
            advice = "so give that, or name them as in cyc(a^2, a, b, c)"
            message = f"a cyclic or symmetric sum runs over the variables that --variables lists, {advice}"
            raise self.error(message, sum_sign)
        if sum_sign.kind == "sym" and len(names) > _MOST_PERMUTED:
            message = f"a symmetric sum is limited to {_MOST_PERMUTED} variables; for more, use --dimension"
            raise self.error(message, sum_sign)
        if not over and not are_one_family(names):
            call = f"{'cyc' if sum_sign.kind == 'cyc' else 'sum_sym'}(TERM, {', '.join(names)})"
            sentence = f"this sum permutes all the listed variables; write {call} for that, and leave out any that stay"
            self.warn("cycle", sentence, sum_sign)
        return names

    def _explicit(self, term: Expression, sum_sign: Token) -> Expression:
        """The term with every variable that it depends on in sight."""
        return term
