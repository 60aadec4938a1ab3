"""The key "model": a point at which a claim with formulas is defined, its constraints true and its statement false.

The quantities are evaluated in their order. One that is not defined at the point has no value, and nor has any that
depends on it, except through the branch that an "ite" does not take.
"""

from typing import Any

from symsos.checker.clauses import NO_ATOM, TRUE, Literal
from symsos.checker.documents import items, members
from symsos.checker.errors import require
from symsos.checker.formulas import FormulaClaim
from symsos.checker.polynomials import Polynomial, constant, multiply, substitute, subtract, variables_in
from symsos.checker.quantities import Quantities, Quantity
from symsos.checker.radicals import Radicals
from symsos.checker.scalars import Scalar
from symsos.checker.scopes import Scope
from symsos.checker.variables import AUXILIARY, COORDINATE, first_variables, variable


def check_model(claim: FormulaClaim, data: Any, quantities: Quantities, scope: Scope) -> None:
    """The proof gives a point of which the claim speaks, and at which the statement is false."""
    texts = items(members(data, "proof", ["model"])["model"], "proof.model", len(scope.variables))
    model = Model([scope.number(text, "proof.model") for text in texts], quantities)
    for literal, _ in claim.domain:
        require(model.truth(literal) is True, "a radicand is negative, or a divisor zero, at the model")
    truths = [model.truth(literal) for literal in claim.given]
    statement = model.truth(claim.statement.literal)
    require(None not in [*truths, statement], "div divides by zero at the model")
    require(all(truths), "the model breaks a constraint")
    require(statement is False, "the statement holds at the model")


class Model:
    """The values of the auxiliary variables and the signs of the atoms at one point, for those that have one."""

    def __init__(self, point: list[Scalar], quantities: Quantities) -> None:
        self.radicals = Radicals()
        self.values = dict(zip(first_variables(COORDINATE, len(point)), map(constant, point)))
        self.signs: dict[int, int] = {}
        for number, quantity in enumerate(quantities.listed):
            value = self.evaluate(quantity)
            if value is None:
                continue
            if quantity.function in ("polynomial", "and"):
                self.signs[number] = self.radicals.sign_of(value)
            else:
                self.values[variable(AUXILIARY, number)] = value

    def truth(self, literal: Literal) -> bool | None:
        """Whether the literal is true, or None if its atom has no value."""
        if literal.atom == NO_ATOM:
            return literal == TRUE
        return self.signs[literal.atom] in literal.signs if literal.atom in self.signs else None

    def value(self, p: Polynomial) -> Polynomial | None:
        """The value of p, or None if one of its variables has none."""
        if not all(v in self.values for v in variables_in(p)):
            return None
        return substitute(p, self.values)

    def evaluate(self, quantity: Quantity) -> Polynomial | None:
        """The value of a quantity, from those of earlier ones."""
        truths = [self.truth(literal) for literal in quantity.literals]
        if None in truths:
            return None
        if quantity.function == "and":
            return constant(1 if all(truths) else -1)
        if quantity.function == "ite":
            return self.value(quantity.arguments[0 if all(truths) else 1])
        values = [value for value in map(self.value, quantity.arguments) if value is not None]
        if len(values) < len(quantity.arguments):
            return None
        return self.apply(quantity.function, values, quantity.order)

    def apply(self, function: str, values: list[Polynomial], order: int) -> Polynomial | None:
        """The function at these numbers, or None if it is not defined there."""
        sign_of, x = self.radicals.sign_of, values[0]
        if function == "root":
            return None if order % 2 == 0 and sign_of(x) < 0 else self.radicals.root(x, order)
        if function == "reciprocal":
            return None if sign_of(x) == 0 else self.radicals.inverse(x)
        if function == "div":
            return None if sign_of(values[1]) == 0 else multiply(x, self.radicals.inverse(values[1]))
        if function == "abs":
            return x if sign_of(x) >= 0 else subtract({}, x)
        if function in ("min", "max"):
            better = 1 if function == "max" else -1
            for y in values[1:]:
                if sign_of(subtract(y, x)) == better:
                    x = y
        return x  # of a "polynomial", its one argument
