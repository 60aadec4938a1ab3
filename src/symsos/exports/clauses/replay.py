"""A statement and its derivation as rules between formulas, and the inferences that lead from them to a conflict."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from math import prod

from flint import fmpq

from symsos.algebra.fields import ONE, Field, Number, sign
from symsos.algebra.matrices import content
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.printing import Printer
from symsos.algebra.system import Fact
from symsos.exports.clauses.propagation import Nogood, Propagation, Sign, Supposition
from symsos.exports.clauses.theorems import NOUGHT, Statement, lemma_statement, link_of, written
from symsos.problems.definitions import Let
from symsos.problems.derivations import Derivation, Have, Learn, Summand, Use
from symsos.syntax.expressions import Call, Expression, Literal, Name, Power, Product, Radical, Sum, expand
from symsos.syntax.logic import Connective, Formula
from symsos.syntax.relations import Link

SIGNS = {">=": {0, 1}, ">": {1}, "<=": {-1, 0}, "<": {-1}, "=": {0}, "!=": {-1, 1}}
HOLDS = frozenset([1])  # the signs of a formula's atom where it is true


@dataclass(frozen=True)
class Hypothesis:
    number: int


@dataclass(frozen=True)
class Property:
    """What is true of a function's value, or of a connective. `position` numbers the argument that it is about."""

    name: str
    of: Let | Connective | None = None
    position: int = 0


@dataclass(frozen=True)
class Instance:
    """The statement that a counterexample refutes, at these values."""

    at: Sequence[Expression]


@dataclass(frozen=True, eq=False)
class Rule:
    """The premises imply the conclusion, or are absurd if there is none."""

    premises: Sequence[Formula]
    conclusion: Formula | None
    source: Hypothesis | Property | Have | Use | Instance


class Replay:
    """Attributes:

    atoms: Polynomials with coprime whole coefficients, and connectives.
    failure: That the statement's conclusion is false, if it has one.
    steps: What leads to the conflict. The cause of each nogood is a Rule, a Supposition or a Branch.
    """

    def __init__(
        self, statement: Statement, derivation: Derivation, names: Sequence[str], field: Field, *rules: Rule
    ) -> None:
        """`names` are those of the statement's variables, and then of the derivation's own."""
        self.statement, self.printer = statement, Printer(names, field)
        self.atoms: list[Polynomial | Connective] = []
        self.lets = [step for step in derivation.steps if isinstance(step, Let)]
        self._ring = Polynomial.variables(len(names))
        self._values = dict(zip(names, self._ring))
        if field.degree > 1:
            self._values[self.printer.generator] = Polynomial.constant(field.generator, len(names))
        self._functions = {(let.function, let.index, *map(self.resized, let.arguments)): let for let in self.lets}
        self._numbers: dict[Polynomial, int] = {}
        self._literals: dict[Formula, Sign] = {}
        self._spellings: dict[Hashable, Sign] = {}  # the first connective with each set of parts
        self._first_spelling: dict[Sign, Sign] = {}
        self._propagation = Propagation()

        self._rule([], Link(Literal(ONE), ">", NOUGHT), Property("one_positive"))
        self._rule([], Link(NOUGHT, "=", NOUGHT), Property("zero_same"))
        for number, hypothesis in enumerate(statement.hypotheses):
            self._rule([], hypothesis, Hypothesis(number))
        self.failure: Supposition | None = None
        if statement.conclusion:
            self.failure = self._propagation.suppose(self.literal(statement.conclusion).negated())
        for step in derivation.steps:
            self._take(step)
        for rule in rules:
            self._rule(rule.premises, rule.conclusion, rule.source)
        self.steps = self._propagation.refutation()

    def resized(self, polynomial: Polynomial) -> Polynomial:
        """In the ring of the names. It has no other variable."""
        count = len(self._ring)
        if polynomial.variable_count == count:
            return polynomial
        return Polynomial.of({(m + (0,) * count)[:count]: c for m, c in polynomial.terms.items()}, count)

    def written(self, polynomial: Polynomial | Number) -> Expression:
        return written(polynomial, self.printer)

    def let_of(self, function: str, arguments: Sequence[Expression], index: int = 1) -> Let:
        return self._functions[(function, index, *map(self.value, arguments))]

    def value(self, expression: Expression) -> Polynomial:
        """Multiplied out, with a variable for each function."""
        count = len(self._ring)
        match expression:
            case Sum(terms):
                return Polynomial.sum((-self.value(t) if minus else self.value(t) for minus, t in terms), count)
            case Product(factors):
                parts = [self._reciprocal(f) if divides else self.value(f) for divides, f in factors]
                return prod(parts[1:], start=parts[0])
            case Power(base, exponent):
                return self.value(base) ** exponent
            case Radical(radicand, exponent, index):
                return self._ring[self.let_of("root", [radicand], index).variable] ** exponent
            case Call(function, arguments):
                return self._ring[self.let_of(function, arguments).variable]
        return expand(expression, self._values, count)

    def _reciprocal(self, divisor: Expression) -> Polynomial:
        value = self.value(divisor)
        if value.degree > 0:
            return self._ring[self._functions["reciprocal", 1, value].variable]
        return Polynomial.constant(ONE / value.constant_term, len(self._ring))

    def atom_of(self, link: Link) -> tuple[int, Number]:
        """The number of the atom, and the factor that takes the left side less the right to it."""
        difference = self.value(link.left) - self.value(link.right)
        factor = ONE / (difference.leading_coefficient or ONE)
        if difference:
            factor *= fmpq(1) / content((difference * factor).terms.values())
        atom = difference * factor
        if atom not in self._numbers:
            self._numbers[atom] = len(self.atoms)
            self.atoms.append(atom)
        return self._numbers[atom], factor

    def literal(self, formula: Formula) -> Sign:
        if formula not in self._literals:
            if isinstance(formula, Link):
                atom, factor = self.atom_of(formula)
                self._literals[formula] = Sign(atom, frozenset(sign(factor) * s for s in SIGNS[formula.relation]))
            elif formula.kind == "not":
                self._literals[formula] = self.literal(formula.parts[0]).negated()
            else:
                self._literals[formula] = Sign(len(self.atoms), HOLDS)
                self.atoms.append(formula)
                self._describe(formula)
        return self._literals[formula]

    def _rule(
        self,
        premises: Sequence[Formula],
        conclusion: Formula | None,
        source: Hypothesis | Property | Have | Use | Instance,
    ) -> None:
        literals = [*map(self.literal, premises), *([self.literal(conclusion).negated()] if conclusion else [])]
        self._propagation.include(Nogood(literals, Rule(premises, conclusion, source)))

    def _describe(self, whole: Connective) -> None:
        parts = whole.parts
        denials = [Connective("not", (part,)) for part in parts]
        if whole.kind == "and":
            self._rule(parts, whole, Property("both", whole))
            for k, part in enumerate(parts):
                self._rule([whole], part, Property("part", whole, k))
            self._identify(self.literal(whole), parts)
        elif whole.kind == "or":
            self._rule([whole, *denials], None, Property("neither", whole))
            for k, part in enumerate(parts):
                self._rule([part], whole, Property("either", whole, k))
            self._identify(self.literal(whole).negated(), denials)
        else:
            self._rule([whole, parts[0]], parts[1], Property("detach", whole))
            self._rule([denials[0]], whole, Property("vacuous", whole))
            self._rule([parts[1]], whole, Property("regardless", whole))
            self._identify(self.literal(whole).negated(), [parts[0], denials[1]])

    def _identify(self, conjunction: Sign, parts: Sequence[Formula]) -> None:
        """The verifier has one atom for all conjunctions of the same parts, so here they are shown equivalent."""
        key = frozenset(self._first_spelling.get(literal, literal) for literal in map(self.literal, parts))
        first = self._spellings.setdefault(key, conjunction)
        if first != conjunction:
            self._first_spelling |= {conjunction: first, conjunction.negated(): first.negated()}
            self._propagation.learn([first, conjunction.negated()])
            self._propagation.learn([first.negated(), conjunction])

    def _take(self, step: Let | Have | Use | Learn) -> None:
        match step:
            case Let():
                self._define(step)
            case Have():
                premises = dict.fromkeys(link_of(fact, self.printer) for fact in step.premises)
                self._rule(list(premises), link_of(step.fact, self.printer), step)
            case Learn(facts):
                self._propagation.learn([self.literal(link_of(fact, self.printer)).negated() for fact in facts])
            case Use(lemma, at):
                if not isinstance(lemma.proof, Derivation):
                    images = list(map(self.resized, at))
                    for fact in (f.substitute(images, len(self._ring)) for f in lemma.given if f.relation == "!="):
                        self._take(Have(Fact(fact.nonnegative_factor, ">"), [Summand([fact])]))
                instance = lemma_statement(lemma, self.printer.field).at(list(map(self.written, at)))
                self._rule(instance.hypotheses, instance.conclusion, step)

    def _define(self, let: Let) -> None:
        t, arguments = Name(self.printer.variables[let.variable]), list(map(self.written, let.arguments))
        p = arguments[0]
        if let.function == "root":
            is_even = let.index % 2 == 0
            domain = [Link(p, ">=", NOUGHT)] if is_even else []
            self._rule(domain, Link(Power(t, let.index), "=", p), Property("root_power", let))
            if is_even:
                self._rule([], Link(t, ">=", NOUGHT), Property("root_sign", let))
        elif let.function == "reciprocal":
            inverse = Link(Product(((False, t), (False, p))), "=", Literal(ONE))
            self._rule([Link(p, "!=", NOUGHT)], inverse, Property("inverse_product", let))
        elif let.function == "abs":
            total = Sum(((False, t), (False, p)))
            self._rule([Link(p, ">=", NOUGHT)], Link(t, "=", p), Property("absolute_right", let))
            self._rule([Link(p, "<=", NOUGHT)], Link(total, "=", NOUGHT), Property("absolute_left", let))
            self._rule([], Link(t, ">=", p), Property("absolute_above", let))
            self._rule([], Link(total, ">=", NOUGHT), Property("absolute_above_opposite", let))
            self._rule([], Link(t, ">=", NOUGHT), Property("absolute_sign", let))
        else:
            for k, piece in enumerate(arguments):
                self._rule([], Link(t, ">=" if let.function == "max" else "<=", piece), Property("bound", let, k))
            others = [Link(t, "!=", piece) for piece in arguments[:-1]]
            self._rule(others, Link(arguments[-1], "=", t), Property("attained", let))
