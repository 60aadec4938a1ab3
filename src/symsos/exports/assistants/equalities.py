"""Proof terms that an expression, as it was written, equals a polynomial in the names of its functions' values."""

from __future__ import annotations

from collections.abc import Mapping

from flint import fmpq

from symsos.algebra.fields import ONE, Number, sign, square_root
from symsos.algebra.polynomials import Polynomial
from symsos.exports.assistants.atoms import Atoms, difference, product, total
from symsos.exports.assistants.dialects import Dialect, higher_root
from symsos.exports.clauses.replay import Replay
from symsos.problems.definitions import Let
from symsos.syntax.expressions import Call, Expression, Literal, Name, Power, Product, Radical, Root, Sum, walk

Rewritten = tuple[Expression, str]  # with the proof that what was written equals it


def call(name: str, *arguments: str) -> str:
    return f"({' '.join([name, *arguments])})" if arguments else name


def grouped(expression: Expression) -> Expression:
    """The same, in brackets wherever it stands."""
    return Sum(((False, expression),))


class Equalities:
    """`steps` name each function's value, and prove the identities that the terms cite. They assume nothing."""

    def __init__(self, replay: Replay, dialect: Dialect, inner: Mapping[str, str]) -> None:
        self.steps: list[str] = []
        self._replay, self._dialect, self._inner = replay, dialect, inner
        self._field = replay.printer.field
        self._atoms = Atoms(replay.printer.variables, [], self._field)
        self._equations: dict[tuple[Expression, Expression], str] = {}
        for let in replay.lets:
            self.name(self._defining(let), replay.printer.variables[let.variable])

    def name(self, value: str, name: str) -> None:
        self.steps.append(self._dialect.tactic("refine", f"(naming {value} (fun {name} {name}'is => {self._gap}))"))

    @property
    def _gap(self) -> str:
        return self._dialect.writer.gap

    def definition(self, let: Let) -> str:
        """The proof that the function's value is its variable."""
        return f"{self._replay.printer.variables[let.variable]}'is"

    def _defining(self, let: Let) -> str:
        arguments = tuple(map(self._replay.written, let.arguments))
        if let.function == "reciprocal":
            return self._dialect.writer.reciprocal(self.text(arguments[0]))
        if let.function == "root":
            return self.text(Radical(arguments[0], 1, let.index))
        return self.text(Call(let.function, arguments))

    def spelled(self, name: str) -> str:
        radicand = self._field.radicand
        if radicand and name == self._atoms.roots[radicand]:
            return self.argument(Root(radicand))
        return self._inner.get(name, name)

    def text(self, expression: Expression) -> str:
        return self._dialect.expression(expression, self.spelled)

    def argument(self, expression: Expression) -> str:
        return f"({self.text(expression)})"

    def equation(self, left: Expression, right: Expression) -> str:
        """left = right, for polynomials that are the same once the field's root is squared."""
        if left == right:
            return call("same", self.argument(left))
        radicand = self._field.radicand
        if radicand and (rest := self._atoms.expanded(difference(left, right))):
            number = Literal(fmpq(radicand))
            vanishing = difference(Power(Root(radicand), 2), number)
            cofactor = self._atoms.written(rest.divided_by(self._atoms.expanded(vanishing)))
            identity = self._identity(left, total(right, product(cofactor, vanishing)))
            return call("modulo", identity, call("root_square", call("weaken", self.positive(number.value))))
        return self._identity(left, right)

    def _identity(self, left: Expression, right: Expression) -> str:
        if (left, right) not in self._equations:
            name = self._equations[left, right] = f"e'{len(self._equations) + 1}"
            self.steps.append(self._dialect.equation(name, self.text(left), self.text(right)))
        return self._equations[left, right]

    def number(self, number: Number) -> Expression:
        """A positive number, as `positive` speaks of it."""
        return Literal(number) if isinstance(number, fmpq) else grouped(self._replay.written(number))

    def positive(self, number: Number) -> str:
        if isinstance(number, fmpq):
            above, below = (self._dialect.writer.positive(fmpq(n)) for n in (number.p, number.q))
            return above if number.q == 1 else call("positive_ratio", above, below)
        # Either it is |q|*root + |p|, or its product with that is rational.
        assert self._field.radicand is not None
        p, q = self._field.coordinates(number)
        plain = product(Literal(abs(q)), Root(self._field.radicand))
        proof = call(
            "positive_product", self.positive(abs(q)), call("positive_root", self.positive(fmpq(self._field.radicand)))
        )
        if p:
            plain, proof = (
                total(plain, Literal(abs(p))),
                call("positive_sum", proof, call("weaken", self.positive(abs(p)))),
            )
        if sign(p * q) >= 0:
            arguments = [self.positive(ONE), self.equation(product(Literal(ONE), self.number(number)), plain), proof]
        else:
            norm = abs(p * p - q * q * self._field.radicand)
            arguments = [proof, self.equation(product(plain, self.number(number)), Literal(norm)), self.positive(norm)]
        return call("flip_gt", call("quotient_gt", *arguments))

    def rewritten(self, expression: Expression) -> Rewritten:
        """Follows the tree that the assistants read, in which chains lean left."""
        if not any(map(self._needs_rewriting, walk(expression))):
            return expression, call("same", self.argument(expression))
        match expression:
            case Sum(((minus, first), *rest)):
                result, proof = self._negated(first) if minus else self.rewritten(first)
                terms = [(False, result)]
                for minus, term in rest:
                    result, inner = self.rewritten(term)
                    terms.append((minus, result))
                    proof = call("same_sub" if minus else "same_add", proof, inner)
                return Sum(tuple(terms)), proof
            case Product(((_, first), *rest)):
                result, proof = self.rewritten(first)
                factors = [result]
                for divides, factor in rest:
                    result, inner = self._reciprocal(factor) if divides else self.rewritten(factor)
                    factors.append(result)
                    proof = call("same_div" if divides else "same_mul", proof, inner)
                return product(*factors), proof
            case Power(base, exponent):
                return self._raised(self.rewritten(base), exponent)
            case Radical(radicand, exponent, index):
                let = self._replay.let_of("root", [radicand], index)
                rule = (
                    "same_sqrt" if index == 2 else f"same_{higher_root(index)} {self._dialect.writer.exponent(index)}"
                )
                root = self._variable(let, call(rule, self._as(radicand, let.arguments[0])))
                return root if exponent == 1 else self._raised(root, exponent)
            case Call(function, arguments):
                let = self._replay.let_of(function, arguments)
                *others, proof = map(self._as, arguments, let.arguments)
                for other in reversed(others):
                    proof = call(f"same_{function}", other, proof)
                return self._variable(let, proof if others else call("same_abs", proof))
        assert isinstance(expression, Root)
        value = square_root(fmpq(expression.radicand))
        square = self.equation(product(self.number(value), self.number(value)), Literal(fmpq(expression.radicand)))
        return self.number(value), call("root_is", self.positive(value), square)

    def _needs_rewriting(self, node: Expression) -> bool:
        if isinstance(node, Product):
            return any(divides and not _is_whole(factor) for divides, factor in node.factors)
        return isinstance(node, Radical | Call) or (isinstance(node, Root) and node.radicand != self._field.radicand)

    def _negated(self, term: Expression) -> Rewritten:
        """A leading minus takes the first factor."""
        if isinstance(term, Product):
            return self.rewritten(_with_first_negated(term))
        if isinstance(term, Literal):
            return self.rewritten(Sum(((True, term),)))
        result, proof = self.rewritten(term)
        return Sum(((True, grouped(result)),)), call("same_neg", proof)

    def _raised(self, base: Rewritten, exponent: int) -> Rewritten:
        return Power(base[0], exponent), call("same_pow", self._dialect.writer.exponent(exponent), base[1])

    def _as(self, expression: Expression, value: Polynomial) -> str:
        """The proof that the expression equals its value, written out."""
        result, proof = self.rewritten(expression)
        return call("chained", proof, self.equation(result, self._replay.written(value)))

    def _variable(self, let: Let, proof: str) -> Rewritten:
        return Name(self._replay.printer.variables[let.variable]), call("chained", proof, self.definition(let))

    def _reciprocal(self, divisor: Expression) -> Rewritten:
        value = self._replay.value(divisor)
        if value.degree > 0:
            let = self._replay.let_of("reciprocal", [divisor])
            return self._variable(let, call("same_inv", self._as(divisor, value)))
        (result, proof), inverse = self.rewritten(divisor), self._replay.written(ONE / value.constant_term)
        is_one = self.equation(product(result, inverse), Literal(ONE))
        return inverse, call("chained", call("same_inv", proof), call("inverse_is", is_one))


def _is_whole(expression: Expression) -> bool:
    return isinstance(expression, Literal) and expression.value.q == 1


def _with_first_negated(term: Expression) -> Expression:
    if isinstance(term, Product):
        return Product(((False, _with_first_negated(term.factors[0][1])), *term.factors[1:]))
    return Sum(((True, term),))
