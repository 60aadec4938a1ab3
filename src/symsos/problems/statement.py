"""What the user asks, as trees of expressions. A certificate repeats it, and `lower` turns it into goals."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from symsos import verifier
from symsos.algebra.fields import ZERO, Number
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.symmetric.power_sums import PowerSums, power_sums_at
from symsos.errors import InputError
from symsos.problems.proofs import Claim, Point
from symsos.syntax.expressions import (
    Expression,
    Sum,
    Table,
    constants_in,
    divisions_in,
    has_functions,
    names_in,
    radicands_in,
    to_text,
    with_parts,
)
from symsos.syntax.logic import Formula
from symsos.syntax.names import row_names
from symsos.syntax.relations import Link
from symsos.syntax.symbols import Symbols


@dataclass(frozen=True)
class Objective:
    """An expression to bound. An upper bound on f is a lower bound on -f, and the search sees only the latter."""

    expression: Expression
    is_maximum: bool = False

    @property
    def minimand(self) -> Expression:
        return _negative(self.expression) if self.is_maximum else self.expression

    @property
    def sides(self) -> list[Expression]:
        return [self.minimand]


def _negative(expression: Expression) -> Expression:
    return with_parts(expression, _negative) if isinstance(expression, Table) else Sum(((True, expression),))


@dataclass(frozen=True)
class Statement:
    """The conclusion holds, or the objective has a bound, at all points where the hypotheses hold.

    With `dimensions`, the variables are symmetric functions of so many coordinates, and x stands for each coordinate.
    """

    variables: Sequence[str]
    hypotheses: Sequence[Formula]
    conclusion: Formula | Objective
    dimensions: verifier.Dimensions | None = None
    symbols: Symbols = field(default_factory=Symbols)  # of SymPy input
    unstated_signs: Sequence[str] = ()  # variables whose symbols assume a sign that is not among the hypotheses

    @cached_property
    def expressions(self) -> list[Expression]:
        return [side for part in (self.conclusion, *self.hypotheses) for side in part.sides]

    @cached_property
    def claim(self) -> Claim:
        """The statement in the words of a certificate."""
        conclusion, (name, least) = self.conclusion, self.dimensions or (None, None)
        objective = conclusion if isinstance(conclusion, Objective) else None
        return Claim(
            variables=self.variables,
            statement=to_text(objective.minimand) if objective else str(conclusion),
            radicands=frozenset[int]().union(*map(radicands_in, self.expressions)),
            given=list(map(str, self.hypotheses)),
            dimension=least if name is None else None,
            vector=self.vector,
            constants=constants_in(self.expressions),
            maximand=to_text(objective.expression) if objective and objective.is_maximum else None,
            dimensions=None if name is None else f"{name} >= {least}",
        )

    # ---- Its features ----

    @property
    def is_bound(self) -> bool:
        return isinstance(self.conclusion, Objective)

    @property
    def inequality(self) -> Link | None:
        """The conclusion, if that is one inequality."""
        conclusion = self.conclusion
        return conclusion if isinstance(conclusion, Link) and conclusion.relation not in ("=", "!=") else None

    @cached_property
    def has_logic(self) -> bool:
        """Whether it is more than one inequality or bound under equations and inequalities."""
        return not (self.is_bound or self.inequality) or not all(map(is_constraint, self.hypotheses))

    @cached_property
    def has_functions(self) -> bool:
        """Whether a variable stands under a root, abs, min or max."""
        return any(map(has_functions, self.expressions))

    @cached_property
    def divides(self) -> bool:
        return any(map(divisions_in, self.expressions))

    @cached_property
    def vector(self) -> list[str]:
        """For a conclusion about a matrix S, the names of the entries of y in y^T S y."""
        tables = [side for side in self.conclusion.sides if isinstance(side, Table)]
        return row_names(len(tables[0].rows), self.variables) if tables else []

    @property
    def is_about_each_coordinate(self) -> bool:
        return self.dimensions is not None and any("x" in names_in(side) for side in self.conclusion.sides)

    @property
    def is_family(self) -> bool:
        """Whether it speaks of every dimension in a range, or of each coordinate."""
        return self.dimensions is not None and (self.dimensions.name is not None or self.is_about_each_coordinate)

    # ---- Points and values, as the user names them ----

    @property
    def coordinates(self) -> list[str]:
        """The names of a point's coordinates."""
        return [*self.variables, *self.vector]

    def as_asked(self, value: Number) -> Number:
        """Turn a value of the minimand into one of the user's expression."""
        return -value if isinstance(self.conclusion, Objective) and self.conclusion.is_maximum else value

    def named_values(self, point: Point) -> dict[str, Number]:
        if point.counts is None:
            return dict(zip(self.coordinates, point.coordinates))
        meanings = power_sum_meanings(self.variables)
        values = [ZERO, *power_sums_at(point.coordinates, point.counts, meanings["x"].variable_count - 1)]
        return {name: meanings[name](values) for name in self.variables if name != "x"}

    def admits(self, point: Sequence[Number]) -> bool:
        """Whether the point meets what SymPy symbols assume of the variables."""
        return all(self.symbols.admits(name, value) for name, value in zip(self.variables, point))


def is_constraint(hypothesis: Formula) -> bool:
    """Whether it is one equation or inequality, which an identity can use."""
    return isinstance(hypothesis, Link) and hypothesis.relation != "!="


def power_sum_meanings(names: Sequence[str]) -> dict[str, Polynomial]:
    """What x and these names stand for, in the ring of a coordinate x and the power sums. Raises InputError."""
    for name in names:
        try:
            verifier.symmetric_function(name)
        except verifier.Invalid as error:
            raise InputError(f"cannot use {name}: {error}") from None
    highest = max((int(name[1:]) for name in names if name != "x"), default=1)
    # Power sums past the dimension are kept, as the verifier keeps them, until an identity is averaged.
    sums, (x, *p) = PowerSums(highest, highest), Polynomial.variables(highest + 1)
    functions = {"p": sums.power_sum, "e": sums.elementary, "h": sums.complete}
    values = {name: functions[name[0]](int(name[1:])).substitute(p, highest + 1) for name in names if name != "x"}
    return values | {"x": x}
