"""Text with logic and roots, to literals and polynomials. The grammar is that of expressions.py, and:

formula     = disjunction ["implies" formula]
disjunction = conjunction {"or" conjunction}
conjunction = negation {"and" negation}
negation    = "not" negation | "true" | "false" | name | "(" formula ")" | chain
chain       = sum relation sum {relation sum}
power       = ... | atom ("^" | "**") "(" digits "/" digits ")"
atom        = ... | function "(" sum {"," sum} ")" | "ite(" formula "," sum "," sum ")"
"""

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

RELATIONS = (">=", "<=", ">", "<", "=", "!=")
LOGIC_WORDS = ("implies", "or", "and", "not", "true", "false")
FUNCTIONS = ("sqrt", "cbrt", "abs", "min", "max", "ite", "div")
ROOT_ORDERS = {"sqrt": 2, "cbrt": 3}
FORMULA_TOKEN = re.compile(f"[<>!]=|{TOKEN.pattern}")
ROOT_TOKEN = re.compile(r"sqrt\(([0-9]+)\)")
# An ordinary claim may have a variable "not". Only at the start, and before a sign, can that also be read as logic.
AMBIGUOUS_NOT = re.compile(r"\A\s*not(?=\s*[+-])")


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
    """Reads one text."""

    def __init__(self, text: Any, vocabulary: Vocabulary) -> None:
        require(isinstance(text, str), "a string is expected")
        super().__init__("", vocabulary.names, divisors=None)
        self.tokens = [END, *reversed(tokens_of(text, vocabulary.names, FORMULA_TOKEN))]
        self.formulas = vocabulary.formulas
        self.quantities = vocabulary.quantities
        self.domain: list[Condition] = []  # what has been read is defined where these hold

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

    def read_whole_formula(self) -> Literal:
        """A formula, with nothing after it."""
        literal = self.read_formula(0)
        self.check_end()
        return literal

    def read_whole_chain(self) -> list[Condition]:
        """The links of a chain, with nothing after it."""
        links = self.read_links(0)
        self.check_end()
        return links

    def read_whole_relation(self) -> Condition:
        """One relation, with nothing after it."""
        links = self.read_whole_chain()
        require(len(links) == 1, "one relation is expected, not a chain")
        return links[0]

    def read_formula(self, depth: int) -> Literal:
        """A formula that stands inside `depth` brackets."""
        require(depth <= MAX_NESTING, f"brackets are nested more than {MAX_NESTING} deep")
        disjunctions: list[Literal] = []
        while not disjunctions or self.take("implies"):
            alternatives = [self.read_conjunction(depth)]
            while self.take("or"):
                alternatives.append(self.read_conjunction(depth))
            disjunctions.append(self.quantities.any_of(alternatives))
        conclusion = disjunctions.pop()
        for premise in reversed(disjunctions):
            conclusion = self.quantities.any_of([negated(premise), conclusion])
        return conclusion

    def read_conjunction(self, depth: int) -> Literal:
        """Negations with "and" between them."""
        parts = [self.read_negation(depth)]
        while self.take("and"):
            parts.append(self.read_negation(depth))
        return self.quantities.all_of(parts)

    def read_negation(self, depth: int) -> Literal:
        """A chain, a word or a formula in brackets, after any number of "not"."""
        is_negated = False
        while self.take("not"):
            is_negated = not is_negated
        if self.take("true"):
            literal = TRUE
        elif self.take("false"):
            literal = FALSE
        elif self.tokens[-1] in self.formulas:
            literal = self.formulas[self.tokens.pop()]
        elif self.tokens[-1] == "(" and not self.starts_sum():
            self.expect("(")
            literal = self.read_formula(depth + 1)
            self.expect(")")
        else:
            literal = self.quantities.all_of(self.quantities.literal(*link) for link in self.read_links(depth + 1))
        return negated(literal) if is_negated else literal

    def read_links(self, depth: int) -> list[Condition]:
        """A chain: for each link, left less right, or right less left for < and <=, with its relation to zero."""
        links = []
        left = self.read_sum(depth)
        while self.tokens[-1] in RELATIONS:
            relation = self.tokens.pop()
            right = self.read_sum(depth)
            if relation in ("<", "<="):
                links.append(Condition(subtract(right, left), relation.replace("<", ">")))
            else:
                links.append(Condition(subtract(left, right), relation))
            left = right
        require(len(links) > 0, "a relation is missing")
        return links

    def read_power(self, depth: int) -> Polynomial:
        """An atom with its exponent, if any."""
        if self.take("("):
            value = self.read_sum(depth + 1)
            self.expect(")")
        else:
            value = self.read_atom(self.tokens.pop(), depth)
        if not (self.take("^") or self.take("**")):
            return value
        if not self.take("("):
            return power(value, self.read_exponent())
        exponent = self.read_exponent()
        self.expect("/")
        order = self.read_exponent()
        self.expect(")")
        is_reduced = exponent >= 1 and order >= 2 and math.gcd(exponent, order) == 1
        require(is_reduced, "an exponent in brackets must be a positive fraction in lowest terms")
        return power(self.root_of(value, order), exponent)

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
            return self.root_of(constant(decimal_number(match[1])), 2)
        return super().read_atom(token, depth)

    def read_application(self, function: str, depth: int) -> Polynomial:
        """What follows the name of a function."""
        self.expect("(")
        conditions = []
        if function == "ite":
            conditions.append(self.read_formula(depth))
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
            return self.root_of(arguments[0], ROOT_ORDERS[function])
        return self.quantities.auxiliary(Quantity(function, tuple(arguments), frozenset(conditions)))

    def root_of(self, radicand: Polynomial, order: int) -> Polynomial:
        """The variable that stands for the real root of this order."""
        limit_degree(order)
        if order % 2 == 0:
            self.domain.append(Condition(radicand, ">="))
        return self.quantities.auxiliary(Quantity("root", (radicand,), order=order))

    def reciprocal_of(self, divisor: Polynomial) -> Polynomial:
        """The variable that stands for 1/divisor."""
        self.domain.append(Condition(divisor, "!="))
        return self.quantities.auxiliary(Quantity("reciprocal", (divisor,)))


class FormulaClaim(NamedTuple):
    """Says that the statement is true at every real point where the constraints and the domain are."""

    statement: Literal  # of an expression alone: that it is nonnegative
    is_expression: bool
    given: list[Literal]
    domain: list[Literal]  # the text's radicands of even order are nonnegative, and its divisors after "/" not zero


def read_formula_claim(statement: Any, given: Any, vocabulary: Vocabulary, prefix: str) -> FormulaClaim:
    """The claim from the text of its statement and the list of its constraints. `prefix` starts each message."""
    quantities = vocabulary.quantities
    with located(f"{prefix}statement"):
        parser = FormulaParser(statement, vocabulary)
        is_expression = is_sum(parser.tokens[::-1])
        literal = quantities.literal(parser.read_all(), ">=") if is_expression else parser.read_whole_formula()
    domain = parser.domain
    constraints = []
    for k, text in enumerate(items(given, f"{prefix}given")):
        with located(f"{prefix}given[{k}]"):
            parser = FormulaParser(text, vocabulary)
            constraints.append(parser.read_whole_formula())
        domain += parser.domain
    return FormulaClaim(literal, is_expression, constraints, [quantities.literal(*part) for part in domain])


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
