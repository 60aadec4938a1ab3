"""A counterexample as a derivation: the sign of each relation at the point, by removing one function at a time."""

from __future__ import annotations

from collections.abc import Sequence

from symsos.algebra.fields import magnitude, sign
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.errors import InputError
from symsos.exports.clauses.theorems import Statement
from symsos.problems.definitions import Let, Relation
from symsos.problems.derivations import Derivation, Have, Learn, Summand
from symsos.syntax.logic import links_in
from symsos.transforms.auxiliaries import Lifting

_MOST_STEPS = 3000  # each root triples their number, and Coq takes minutes for so many


def evaluation(instance: Statement) -> Derivation:
    """For a statement without variables. Raises InputError unless its roots are few, and all square roots."""
    formulas = [*instance.hypotheses, *([instance.conclusion] if instance.conclusion else [])]
    differences = [link.difference for formula in formulas for link in links_in(formula)]
    lifting = Lifting([], differences)
    values = list(map(lifting.value, differences))
    signs = _Signs(lifting.count)
    for let in lifting.lets:
        signs.define(let)
    for value in values:
        signs.of(value)
    return Derivation([*lifting.lets, *signs.steps])


class _Signs:
    def __init__(self, count: int) -> None:
        self.steps: list[Have | Learn] = []
        self._ring, self._one = Polynomial.variables(count), Polynomial.constant(1, count)
        self._relations: dict[int, Relation] = {}
        self._known: dict[Polynomial, int] = {}

    def define(self, let: Let) -> None:
        """Finds the signs from which propagation derives an equation for the variable."""
        t, p, one = self._ring[let.variable], let.arguments[0], self._one
        if let.function == "reciprocal":
            relation = Relation(p, 1, one)
            self.of(p)
        elif let.function == "abs":
            relation = Relation(one, 1, p * (self.of(p) or 1))
        elif let.function != "root":
            relation = Relation(one, 1, self._extreme(t, let.arguments, 1 if let.function == "max" else -1))
        elif let.index != 2:
            raise InputError(f"a counterexample with a root of order {let.index} has no export; only square roots have")
        elif self.of(p) == 0:
            relation = Relation(one, 1, p * 0)
            self.steps.append(Have(Fact(t, "="), [], [Fact(t, "!=")], [(Fact(t**2 - p, "="), t), (Fact(p, "="), t)]))
        else:
            relation = Relation(one, 2, p)
            self.steps.append(Have(Fact(-p, ">="), [], [], [(Fact(t**2 - p, "="), one), (Fact(t, "="), -t)]))
        self._relations[let.variable] = relation

    def _extreme(self, t: Polynomial, pieces: Sequence[Polynomial], direction: int) -> Polynomial:
        best = pieces[0]
        for piece in pieces:
            if self.of(piece - best) == direction:
                best = piece
        for piece in pieces:
            if self.of(best - piece):
                gaps = [Fact((t - best) * direction, ">="), self._fact(best - piece)]
                self.steps.append(Have(Fact((t - piece) * direction, ">"), [Summand([gap]) for gap in gaps]))
            elif piece != best:  # a tie: if t is not the one, it is not the other
                ideal = [(Fact(t - piece, "="), self._one), (Fact(piece - best, "="), self._one)]
                self.steps.append(Have(Fact(t - best, "="), [], [], ideal))
        self.steps.append(Learn([Fact(t - best, "=")]))
        return best

    def of(self, p: Polynomial) -> int:
        """The sign, which the steps then show."""
        if p.degree <= 0:
            return sign(p.constant_term)
        if p not in self._known:
            if len(self.steps) > _MOST_STEPS:
                raise InputError("this counterexample has too many roots to export")
            self._known[p] = self._find(p)
        return self._known[p]

    def _fact(self, p: Polynomial) -> Fact:
        return Fact(p * self.of(p), ">") if self.of(p) else Fact(p, "=")

    def _find(self, p: Polynomial) -> int:
        variable = p.used_variables()[-1]
        relation, t = self._relations[variable], self._ring[variable]
        coefficients = _coefficients(p, variable)
        if len(coefficients) > relation.power:
            # Pseudo-division by the variable's equation.
            cofactor, times, direction = p * 0, [], self.of(relation.lead)
            equation = relation.equation(variable)
            while len(coefficients) > relation.power:
                quotient = coefficients[-1] * t ** (len(coefficients) - 1 - relation.power) * direction
                rest = Polynomial.sum((c * t**k for k, c in enumerate(coefficients)), p.variable_count)
                rest = rest * relation.lead * direction - quotient * equation.polynomial
                cofactor = cofactor * relation.lead * direction + quotient
                times += [self._fact(relation.lead)] if relation.lead != self._one else []
                coefficients = _coefficients(rest, variable)
            return self._conclude(p, times, [(rest, None)], [(equation, cofactor)])
        a, b = coefficients
        if self.of(a) * self.of(b) >= 0:
            return self._conclude(p, [], [(a, None), (b, t)], [])
        conjugate = self._fact(a - b * t)
        return self._conclude(p, [conjugate], [(p * conjugate.polynomial, None)], [])

    def _conclude(
        self,
        p: Polynomial,
        times: Sequence[Fact],
        parts: Sequence[tuple[Polynomial, Polynomial | None]],
        ideal: Sequence[tuple[Fact, Polynomial]],
    ) -> int:
        """From times * p = parts + ideal. No two parts have opposite signs; one may come with a positive root."""
        result = next((self.of(part) for part, _ in parts if self.of(part)), 0)
        direction = result or 1
        summands, multiples = [], [(fact, cofactor * direction) for fact, cofactor in ideal]
        for part, root in parts:
            factors = [Fact(root, ">")] if root else []
            if part.degree == 0:
                summands.append(Summand(factors, magnitude(part.constant_term)))
            elif self.of(part):
                summands.append(Summand([self._fact(part), *factors]))
            elif part:
                multiples.append((Fact(part, "="), (root or self._one) * direction))
        self.steps.append(Have(Fact(p * direction, ">" if result else "="), summands, times, multiples))
        return result


def _coefficients(p: Polynomial, variable: int) -> list[Polynomial]:
    """Of the powers of the variable, from the lowest to the highest that occurs."""
    highest = max((monomial[variable] for monomial in p.terms), default=0)
    return [
        Polynomial.of(
            {(*m[:variable], 0, *m[variable + 1 :]): c for m, c in p.terms.items() if m[variable] == k},
            p.variable_count,
        )
        for k in range(highest + 1)
    ]
