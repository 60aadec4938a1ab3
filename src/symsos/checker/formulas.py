"""Text with logic and roots, to literals and polynomials. The grammar is that of expressions.py, and:

formula     = disjunction ["implies" formula]
disjunction = conjunction {"or" conjunction}
conjunction = negation {"and" negation}
negation    = "not" negation | "true" | "false" | name | "(" formula ")" | chain
chain       = sum relation sum {relation sum}
power       = ... | atom ("^" | "**") "(" digits "/" digits ")"
atom        = ... | function "(" sum {"," sum} ")" | "ite(" formula "," sum "," sum ")"
"""

from __future__ import annotations

import math
import re
from typing import Any, NamedTuple

from symsos.checker.claims import Condition
from symsos.checker.clauses import FALSE, TRUE, Literal, negated
from symsos.checker.documents import items
from symsos.checker.errors import located, require
from symsos.checker.expressions import END, EXPONENT, TOKEN, Names, Parser, decimal_number, is_name, tokens_of
from symsos.checker.limits import MAX_NESTING, limit_degree
from symsos.checker.notation import CALL_DEPTH
from symsos.checker.polynomials import Polynomial, constant, power, subtract
from symsos.checker.quantities import Quantities, Quantity
from symsos.checker.scopes import Scope
from symsos.checker.work import GLANCE, spend

RELATIONS = (">=", "<=", ">", "<", "=", "!=")
LOGIC_WORDS = ("implies", "or", "and", "not", "true", "false")
FUNCTIONS = ("sqrt", "cbrt", "abs", "min", "max", "ite", "div")
ROOT_ORDERS = {"sqrt": 2, "cbrt": 3}
FORMULA_TOKEN = re.compile(f"[<>!]=|{TOKEN.pattern}")
ROOT_TOKEN = re.compile(r"sqrt\(([0-9]+)\)")
# An ordinary claim may have a variable "not". Only at the start, and before a sign, can that also be read as logic.
AMBIGUOUS_NOT = re.compile(r"\A\s*not(?=\s*[+-])")


class Formula(NamedTuple):
    """A literal, with the numbers of the side conditions that hold wherever its text is true, and wherever false."""

    literal: Literal
    if_true: frozenset[int] = frozenset()
    if_false: frozenset[int] = frozenset()

    def negation(self) -> Formula:
        """The formula with "not" before it."""
        return Formula(negated(self.literal), self.if_false, self.if_true)


class SideCondition(NamedTuple):
    """That a radicand of even order is nonnegative, or a divisor after "/" not zero."""

    literal: Literal
    tokens: list[str]  # of that relation, as it would be written


class Vocabulary:
    """What the names in formulas stand for. It starts with the variables and the field's constants."""

    def __init__(self, scope: Scope, quantities: Quantities) -> None:
        self.quantities = quantities
        self.names: Names = {}
        self.formulas: dict[str, Literal] = {}
        for name in [*filter(is_name, scope.constants), *scope.variables]:
            self.check_new(name)
        self.names = scope.constants | scope.unknowns

    def check_new(self, name: Any) -> None:
        """The JSON value is a name that has no meaning yet."""
        require(is_name(name), "a name must be a letter, followed by letters, digits or _")
        require(name not in LOGIC_WORDS + FUNCTIONS, f"{name[:40]} is a word of formulas, and cannot be a name")
        require(name not in self.names and name not in self.formulas, f"{name[:40]} has two meanings")


class FormulaParser(Parser):
    """Reads one text. Its side conditions are numbered from `first` on."""

    def __init__(self, text: Any, vocabulary: Vocabulary, first: int = 0) -> None:
        require(isinstance(text, str), "a string is expected")
        super().__init__("", vocabulary.names, divisors=None)
        self.written = tokens_of(text, vocabulary.names, FORMULA_TOKEN)
        self.tokens = [END, *reversed(self.written)]
        self.formulas = vocabulary.formulas
        self.quantities = vocabulary.quantities
        self.first = first
        self.domain: list[tuple[Condition, slice]] = []  # the side conditions so far, each with its place in the text
        self.needed: list[int] = []  # the numbers of those that stand in no "ite"
        self.last_power = slice(0)  # the place of the last one that was read

    def position(self) -> int:
        """How many tokens have been taken."""
        return len(self.written) + 1 - len(self.tokens)

    def take(self, wanted: str) -> bool:
        """Whether the next token is this one. If so, it is taken away."""
        if self.tokens[-1] != wanted:
            return False
        self.tokens.pop()
        return True

    def expect(self, wanted: str) -> None:
        """Take away the next token, which must be this one."""
        require(self.take(wanted), f"{wanted!a} is missing")

    def starts_sum(self) -> bool:
        """Whether the bracket that is next opens a sum: then an operation or a relation follows its partner."""
        unclosed = 0
        for k in range(len(self.tokens) - 1, 0, -1):
            if self.tokens[k] == "(":
                unclosed += 1
            elif self.tokens[k] == ")":
                unclosed -= 1
                if unclosed == 0:
                    return self.tokens[k - 1] in ("+", "-", "*", "/", "^", "**", *RELATIONS)
        return False

    def read_whole_formula(self) -> Formula:
        """A formula, with nothing after it."""
        formula = self.read_formula(0)
        self.check_end()
        return formula

    def read_whole_chain(self) -> list[Condition]:
        """The links of a chain, with nothing after it."""
        links = self.read_links(0)
        self.check_end()
        return [condition for condition, _ in links]

    def read_whole_relation(self) -> Condition:
        """One relation, with nothing after it."""
        links = self.read_whole_chain()
        require(len(links) == 1, "one relation is expected, not a chain")
        return links[0]

    def read_formula(self, depth: int) -> Formula:
        """A formula that stands inside `depth` brackets."""
        require(depth <= MAX_NESTING, f"brackets are nested more than {MAX_NESTING} deep")
        disjunctions: list[Formula] = []
        while not disjunctions or self.take("implies"):
            alternatives = [self.read_conjunction(depth)]
            while self.take("or"):
                alternatives.append(self.read_conjunction(depth))
            disjunctions.append(self.any_of(alternatives))
        conclusion = disjunctions.pop()
        for premise in reversed(disjunctions):
            conclusion = self.any_of([premise.negation(), conclusion])
        return conclusion

    def read_conjunction(self, depth: int) -> Formula:
        """Negations with "and" between them."""
        parts = [self.read_negation(depth)]
        while self.take("and"):
            parts.append(self.read_negation(depth))
        return self.all_of(parts)

    def read_negation(self, depth: int) -> Formula:
        """A chain, a word or a formula in brackets, after any number of "not"."""
        is_negated = False
        while self.take("not"):
            is_negated = not is_negated
        if self.take("true"):
            formula = Formula(TRUE)
        elif self.take("false"):
            formula = Formula(FALSE)
        elif self.tokens[-1] in self.formulas:
            formula = Formula(self.formulas[self.tokens.pop()])
        elif self.tokens[-1] == "(" and not self.starts_sum():
            self.expect("(")
            formula = self.read_formula(depth + 1)
            self.expect(")")
        else:
            links = self.read_links(depth + 1)
            formula = self.all_of([Formula(self.quantities.literal(*link), needs, needs) for link, needs in links])
        return formula.negation() if is_negated else formula

    def all_of(self, parts: list[Formula]) -> Formula:
        """It is true if all its parts are, and false if any one is."""
        spend(GLANCE * sum(len(part.if_true) + len(part.if_false) for part in parts))
        return Formula(
            self.quantities.all_of(part.literal for part in parts),
            frozenset.union(*[part.if_true for part in parts]),
            frozenset.intersection(*[part.if_false for part in parts]),
        )

    def any_of(self, parts: list[Formula]) -> Formula:
        """It is true if any one of its parts is, and false if all are."""
        return self.all_of([part.negation() for part in parts]).negation()

    def read_links(self, depth: int) -> list[tuple[Condition, frozenset[int]]]:
        """A chain: for each link, left less right, or right less left for < and <=, with its relation to zero.

        Each comes with the numbers of the side conditions without which it has no value.
        """
        links, start = [], len(self.needed)
        left = self.read_sum(depth)
        while self.tokens[-1] in RELATIONS:
            relation, middle = self.tokens.pop(), len(self.needed)
            right = self.read_sum(depth)
            difference = subtract(right, left) if relation in ("<", "<=") else subtract(left, right)
            links.append((Condition(difference, relation.replace("<", ">")), frozenset(self.needed[start:])))
            left, start = right, middle
        require(len(links) > 0, "a relation is missing")
        return links

    def read_power(self, depth: int) -> Polynomial:
        """An atom with its exponent, if any."""
        start = self.position()
        if self.take("("):
            value = self.read_sum(depth + 1)
            self.expect(")")
        else:
            value = self.read_atom(self.tokens.pop(), depth)
        base = slice(start, self.position())
        if self.take("^") or self.take("**"):
            value = self.read_root(value, base) if self.take("(") else power(value, self.read_exponent())
        self.last_power = slice(start, self.position())
        return value

    def read_root(self, base: Polynomial, place: slice) -> Polynomial:
        """The base, which stands at this place, to the fraction that follows."""
        exponent = self.read_exponent()
        self.expect("/")
        order = self.read_exponent()
        self.expect(")")
        is_reduced = exponent >= 1 and order >= 2 and math.gcd(exponent, order) == 1
        require(is_reduced, "an exponent in brackets must be a positive fraction in lowest terms")
        return power(self.root_of(base, order, place), exponent)

    def read_exponent(self) -> int:
        """A few digits."""
        token = self.tokens.pop()
        require(EXPONENT.fullmatch(token) is not None, "an exponent must be a whole number below a million")
        return int(token)

    def read_atom(self, token: str, depth: int) -> Polynomial:
        """The atom that starts with this token, which is no bracket."""
        if token in self.names:
            return self.names[token]
        if token in FUNCTIONS:
            return self.read_application(token, depth + CALL_DEPTH)
        match = ROOT_TOKEN.fullmatch(token)
        if match is not None:
            return self.quantities.auxiliary(Quantity("root", (constant(decimal_number(match[1])),), order=2))
        return super().read_atom(token, depth)

    def read_application(self, function: str, depth: int) -> Polynomial:
        """What follows the name of a function."""
        self.expect("(")
        conditions, start, needed = [], self.position(), len(self.needed)
        if function == "ite":
            conditions.append(self.read_formula(depth).literal)
            self.expect(",")
        arguments = [self.read_sum(depth)]
        while self.take(","):
            arguments.append(self.read_sum(depth))
        self.expect(")")
        if function in ("min", "max"):
            fits = len(arguments) >= 2
        else:
            fits = len(arguments) == (2 if function in ("ite", "div") else 1)
        require(fits, f"{function} has the wrong number of arguments")
        if function in ROOT_ORDERS:
            return self.root_of(arguments[0], ROOT_ORDERS[function], slice(start, self.position() - 1))
        if function == "ite":  # it may guard its branches
            del self.needed[needed:]
        return self.quantities.auxiliary(Quantity(function, tuple(arguments), frozenset(conditions)))

    def root_of(self, radicand: Polynomial, order: int, place: slice) -> Polynomial:
        """The variable that stands for the real root of this order."""
        limit_degree(order)
        if order % 2 == 0:
            self.add_side_condition(Condition(radicand, ">="), place)
        return self.quantities.auxiliary(Quantity("root", (radicand,), order=order))

    def reciprocal_of(self, divisor: Polynomial) -> Polynomial:
        """The variable that stands for 1/divisor, which is the last power that was read."""
        self.add_side_condition(Condition(divisor, "!="), self.last_power)
        return self.quantities.auxiliary(Quantity("reciprocal", (divisor,)))

    def add_side_condition(self, condition: Condition, place: slice) -> None:
        """What is being read has a value only where this holds."""
        self.needed.append(self.first + len(self.domain))
        self.domain.append((condition, place))

    def side_conditions(self) -> list[SideCondition]:
        """Those of the text so far."""
        spend(GLANCE * sum(place.stop - place.start for _, place in self.domain))
        return [
            SideCondition(self.quantities.literal(*g), [*self.written[at], g.relation, "0"]) for g, at in self.domain
        ]


class FormulaClaim(NamedTuple):
    """Says that the statement is true at every real point where the constraints and the domain are."""

    statement: Formula  # of an expression alone: that it is nonnegative
    is_expression: bool
    given: list[Literal]
    domain: list[SideCondition]  # all those of the text
    forced_by_given: frozenset[int]  # the numbers of those that hold wherever the constraints are true


def read_formula_claim(statement: Any, given: Any, vocabulary: Vocabulary, prefix: str) -> FormulaClaim:
    """The claim from the text of its statement and the list of its constraints. `prefix` starts each message."""
    with located(f"{prefix}statement"):
        parser = FormulaParser(statement, vocabulary)
        is_expression = is_sum(parser.written)
        if is_expression:
            literal = vocabulary.quantities.literal(parser.read_all(), ">=")
            formula = Formula(literal, frozenset(parser.needed), frozenset(parser.needed))
        else:
            formula = parser.read_whole_formula()
    domain = parser.side_conditions()
    constraints = []
    for k, text in enumerate(items(given, f"{prefix}given")):
        with located(f"{prefix}given[{k}]"):
            parser = FormulaParser(text, vocabulary, first=len(domain))
            constraints.append(parser.read_whole_formula())
        domain += parser.side_conditions()
    forced = frozenset[int]().union(*[constraint.if_true for constraint in constraints])
    return FormulaClaim(formula, is_expression, [constraint.literal for constraint in constraints], domain, forced)


def is_sum(tokens: list[str]) -> bool:
    """Whether every relation and word of logic among these tokens stands inside an "ite"."""
    unclosed = 0  # brackets, from the one that follows the outermost "ite" on
    for before, token in zip([END, *tokens], tokens):
        if token == "(" and (unclosed > 0 or before == "ite"):
            unclosed += 1
        elif token == ")" and unclosed > 0:
            unclosed -= 1
        elif unclosed == 0 and token in RELATIONS + LOGIC_WORDS:
            return False
    return True
