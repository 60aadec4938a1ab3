"""The key "steps": no real point makes some literals true, since with clauses that are true everywhere they conflict.

Each step gives a name, or adds a clause that is true at every real point where the assumed literals are.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from symsos.checker.claims import Condition
from symsos.checker.clauses import Clause, Clauses, Literal, negated
from symsos.checker.documents import as_object, is_integer, items, members
from symsos.checker.errors import Invalid, located, require
from symsos.checker.formulas import FormulaParser, Vocabulary
from symsos.checker.polynomials import (
    Polynomial,
    Weighted,
    combine,
    constant,
    constant_term,
    degree,
    multiply,
    substitute,
)
from symsos.checker.scalars import is_zero, sign
from symsos.checker.scopes import Scope
from symsos.checker.variables import COORDINATE, first_variables

STRICT = (">", "!=")


class Lemma(NamedTuple):
    """Says that at every real point a constraint fails or the statement holds. Without one, a constraint fails."""

    variable_count: int
    given: list[Condition]
    statement: Condition | None


def check_steps(
    steps: Any, assumed: list[Literal], vocabulary: Vocabulary, scope: Scope, lemmas: Sequence[Lemma]
) -> None:
    """The JSON of the steps shows that at no real point all the assumed literals are true."""
    derivation = Derivation(vocabulary, scope, lemmas)
    for literal in assumed:
        derivation.clauses.include([literal])
    derivation.describe_new_quantities()
    for k, step in enumerate(items(steps, "proof.steps")):
        with located(f"proof.steps[{k}]"):
            derivation.take_step(as_object(step, "a step"))
    require(derivation.clauses.is_contradictory, "proof.steps end without a conflict")


class Derivation:
    """The state of a proof between its steps."""

    def __init__(self, vocabulary: Vocabulary, scope: Scope, lemmas: Sequence[Lemma]) -> None:
        self.vocabulary, self.scope, self.lemmas = vocabulary, scope, lemmas
        self.quantities = vocabulary.quantities
        self.clauses = Clauses()
        self.described = 0  # the clauses of so many quantities are included
        self.relations: dict[str, tuple[Condition, Literal]] = {}  # each text is read once: no name changes its meaning

    def describe_new_quantities(self) -> None:
        """Include the clauses of the quantities that have been met since the last call."""
        while self.described < len(self.quantities.listed):
            for clause in self.quantities.clauses_of(self.described):
                self.clauses.include(clause)
            self.described += 1

    def take_step(self, step: dict[str, Any]) -> None:
        """Check one step, and draw its consequences."""
        if "let" in step:
            self.give_name(step)
        elif "have" in step:
            self.clauses.include(self.read_have(step))
        elif "use" in step:
            self.clauses.include(self.read_use(step))
        elif "learn" in step:
            self.clauses.include(self.read_learn(step))
        else:
            raise Invalid("a step must have one of the keys let, have, use and learn")
        self.describe_new_quantities()

    def value(self, text: Any) -> Polynomial:
        """The value of a sum. It is not assumed to be defined, nor is anything else in a proof."""
        return FormulaParser(text, self.vocabulary).read_all()

    def relation(self, text: Any) -> tuple[Condition, Literal]:
        """One relation, as it is written and as a literal."""
        if not isinstance(text, str) or text not in self.relations:
            condition = FormulaParser(text, self.vocabulary).read_whole_relation()  # refuses what is no string
            self.relations[text] = condition, self.quantities.literal(*condition)
        return self.relations[text]

    def literal(self, text: Any) -> Literal:
        """One relation, the name of a formula, or "not" and such a name."""
        require(isinstance(text, str), "a literal must be a string")
        if text.strip(" ").removeprefix("not ").lstrip(" ") in self.vocabulary.formulas:
            return FormulaParser(text, self.vocabulary).read_whole_formula().literal
        _, literal = self.relation(text)
        return literal

    def give_name(self, step: dict[str, Any]) -> None:
        """The step "let"."""
        members(step, "the step", ["let", "be" if "be" in step else "means"])
        name = step["let"]
        self.vocabulary.check_new(name)
        if "be" in step:
            self.vocabulary.names[name] = self.value(step["be"])
        else:
            self.vocabulary.formulas[name] = FormulaParser(step["means"], self.vocabulary).read_whole_formula().literal

    def read_learn(self, step: dict[str, Any]) -> Clause:
        """A clause that follows from the others."""
        clause = [self.literal(text) for text in items(members(step, "the step", ["learn"])["learn"], "learn")]
        self.describe_new_quantities()
        require(self.clauses.implies(clause), "the clause does not follow by propagation")
        return clause

    def read_use(self, step: dict[str, Any]) -> Clause:
        """What a lemma says at some values of its variables."""
        number = members(step, "the step", ["use", "at"])["use"]
        require(is_integer(number) and 0 <= number < len(self.lemmas), "use must number an earlier lemma, from 0")
        count, given, statement = self.lemmas[number]
        values = [self.value(text) for text in items(step["at"], "at", count)]
        images = dict(zip(first_variables(COORDINATE, count), values))

        def there(condition: Condition) -> Literal:
            p = substitute(condition.polynomial, images)
            return self.quantities.literal(p, condition.relation)

        failures = [negated(there(g)) for g in given]
        return failures if statement is None else [*failures, there(statement)]

    def read_have(self, step: dict[str, Any]) -> Clause:
        """A premise fails, or the relation holds: by the identity  times * p = sum + ideal."""
        members(step, "the step", ["have"], ["times", "sum", "ideal"])
        (p, relation), conclusion = self.relation(step["have"])
        require(relation != "!=", "have cannot show !=")
        premises: list[Literal] = []
        left = self.times_premises(p, step.get("times", []), STRICT, premises, "times")
        right: list[Weighted] = []
        has_positive_term = False
        for data in items(step.get("sum", []), "sum"):
            require(relation != "=", "an equation takes no sum")
            term, is_positive = self.read_term(data, premises)
            right.append(term)
            has_positive_term = has_positive_term or is_positive
        require(relation != ">" or has_positive_term, "a strict relation needs a term that is positive")
        for data in items(step.get("ideal", []), "ideal"):
            entry = members(data, "an entry of ideal", ["given", "times"])
            right.append(
                (1, self.times_premises(self.value(entry["times"]), [entry["given"]], ["="], premises, "ideal"))
            )
        require(combine([(-1, left), *right]) == {}, "the terms do not add up to the polynomial")
        return [*map(negated, premises), conclusion]

    def read_term(self, data: Any, premises: list[Literal]) -> tuple[Weighted, bool]:
        """A term that is nonnegative where its premises hold, and whether it is sure to be positive there."""
        term = members(data, "a term", optional=["weight", "square", "given"])
        weight = self.scope.number(term.get("weight", "1"), "weight")
        require(sign(weight) > 0, "a weight must be positive")
        base = self.value(term["square"]) if "square" in term else constant(1)
        given = term.get("given", [])
        product = self.times_premises(multiply(base, base), given, [">=", *STRICT], premises, "a term")
        is_strict = all(self.relation(text)[0].relation in STRICT for text in given)
        return (weight, product), is_strict and degree(base) == 0 and not is_zero(constant_term(base))

    def times_premises(
        self, p: Polynomial, texts: Any, allowed: Sequence[str], premises: list[Literal], where: str
    ) -> Polynomial:
        """p times the polynomials of these relations, squared for !=. Their literals are added to `premises`."""
        for text in items(texts, f"the premises of {where}"):
            (g, relation), literal = self.relation(text)
            require(relation in allowed, f"{where} cannot use a relation with {relation}")
            premises.append(literal)
            p = multiply(p, multiply(g, g) if relation == "!=" else g)
        return p
