"""Prints random statements in every spelling of docs/input.md, and compares what is read with what was meant.

The meaning is a Python function on fractions, built beside the text, so it shares no code with the reader.
"""

import random
from fractions import Fraction
from itertools import permutations
from math import factorial
from typing import NamedTuple

import pytest
from flint import fmpq

from symsos.api.problem_input import read_problem

NAMES = {
    "a": ["a", "𝑎"],
    "x_1": ["x_1", "x[1]", "x_{1}", "x_(1)", "x₁", "Subscript[x, 1]"],
    "alpha": ["alpha", "α", r"\alpha ", r"\[Alpha]"],
}
NUMBERS = {
    Fraction(1, 2): [
        "0.5",
        ".5",
        "5e-1",
        "5*^-1",
        "½",
        "Rational(1, 2)",
        r"\frac{1}{2}",
        r"\frac12",
        "(1//2)",
        "(2^-1)",
    ],
    Fraction(3): ["3", "3.", "sqrt(9)", "Sqrt[9]", r"\sqrt{9}", "(√9)", "(9^(1/2))"],
    Fraction(2): [
        "cbrt(8)",
        "(∛8)",
        r"\sqrt[4]{16}",
        "(cbrt(2)^3)",
        "(1/cos(pi/3))",
        "(4*Sin[Pi/4]^2)",
        "2",
        "(sqrt(2)^2)",
        "(√2·2^(1/2))",
    ],
    Fraction(factorial(4)): ["4!", "24", "2.4E+1"],
}
BRACKETS = ["({})", "[{} ]", "{{ {} }}", r"\left({}\right)"]
RELATIONS = {
    ">=": [">=", "≥", r"\ge ", r"\geq "],
    "<=": ["<=", "≤", r"\le ", r"\leq "],
    ">": [">"],
    "<": ["<"],
    "=": ["=", "=="],
}
SUM, PRODUCT, POWER, ATOM = range(4)


class Printed(NamedTuple):
    text: str
    binding: int
    meaning: object


class Writer:
    def __init__(self, seed):
        self.rng, self.defined = random.Random(seed), {}

    def pick(self, *choices):
        return self.rng.choice(choices)

    def operand(self, depth, binding):
        inner = self.expression(depth - 1)
        if inner.binding >= binding:
            return inner
        bracket = self.pick(*BRACKETS)
        is_like_a_matrix = inner.text[0] in "[{"
        return Printed(("({})" if is_like_a_matrix else bracket).format(inner.text), ATOM, inner.meaning)

    def expression(self, depth):
        if depth == 0:
            return self.pick(self.variable, self.variable, self.number, self.name)()
        kinds = (self.sum, self.sum, self.product, self.product, self.power, self.quotient, self.permuted, self.negated)
        return self.pick(*kinds)(depth)

    def variable(self):
        name = self.pick(*NAMES)
        return Printed(self.pick(*NAMES[name]), ATOM, lambda point: point[name])

    def number(self):
        value = self.pick(*NUMBERS)
        return Printed(self.pick(*NUMBERS[value]), ATOM, lambda _: value)

    def name(self):
        name = self.pick(*self.defined, None)
        return Printed(name, ATOM, self.defined[name]) if name else self.variable()

    def sum(self, depth):
        a, b = self.operand(depth, SUM), self.operand(depth, PRODUCT)
        spelling, sign = self.pick((" + ", 1), ("+", 1), ("\n + ", 1), (" - ", -1), ("−", -1))
        return Printed(a.text + spelling + b.text, SUM, lambda p: a.meaning(p) + sign * b.meaning(p))

    def negated(self, depth):
        a = self.operand(depth, PRODUCT)
        return Printed(f"-{a.text}", SUM, lambda p: -a.meaning(p))

    def product(self, depth):
        a, b = self.operand(depth, PRODUCT), self.operand(depth, POWER)
        signs = ["*", " * ", "·", " × ", r" \cdot "]
        if "/" not in a.text and not any(mark in a.text + b.text for mark in ("cyc", "sym")) and b.text[0] in "axα([":
            signs += [" "] * 3
        return Printed(a.text + self.pick(*signs) + b.text, PRODUCT, lambda p: a.meaning(p) * b.meaning(p))

    def quotient(self, depth):
        a, b = self.operand(depth, PRODUCT), self.pick(self.variable, self.number)()
        form = self.pick("{}/{}", "{} / {}", "{}//{}", r"\frac{{{}}}{{{}}}", "{}*{}^-1", "{}*{}⁻¹")
        if "//" in form and a.binding < POWER:
            form = "({})//{}"
        return Printed(form.format(a.text, b.text), PRODUCT, lambda p: a.meaning(p) / b.meaning(p))

    def power(self, depth):
        a = self.operand(depth, ATOM)
        spelling, exponent = self.pick(("^2", 2), ("**2", 2), ("²", 2), ("^{2}", 2), ("^(1 + 1)", 2), ("³", 3))
        return Printed(a.text + spelling, POWER, lambda p: a.meaning(p) ** exponent)

    def permuted(self, depth):
        term, names = self.operand(min(depth, 2), PRODUCT), list(NAMES)
        kind = self.pick("cyc", "sym")
        orders = list(permutations(names)) if kind == "sym" else [names[k:] + names[:k] for k in range(3)]
        form = self.pick("({0}({1}))", "(sum_{0}({1}))", r"(\sum_{{{0}}} {1})", r"(\sum_{{\text{{{0}}}}} {1})")

        def meaning(point):
            return sum(term.meaning({name: point[image] for name, image in zip(names, order)}) for order in orders)

        return Printed(form.format(kind, term.text), ATOM, meaning)

    def definition(self, name):
        value = self.expression(self.pick(1, 2))
        self.defined[name] = value.meaning
        return f"{name} = {value.text}"

    def relation(self, *choices):
        a, b, relation = self.expression(self.pick(1, 2, 3)), self.expression(1), self.pick(*choices)
        sign = -1 if "<" in relation else 1
        text = f"{a.text} {self.pick(*RELATIONS[relation])} {b.text}"
        return text, relation.replace("<", ">"), lambda p: sign * (a.meaning(p) - b.meaning(p))


@pytest.mark.parametrize("block", range(6))
def test_what_is_read_is_what_was_meant(block):
    for seed in range(100 * block, 100 * block + 100):
        writer = Writer(seed)
        where = [writer.definition(name) for name in ("s", "t2")[: seed % 3]]
        text, relation, meaning = writer.relation(">=", "<=", ">", "<")
        given = [writer.relation(*RELATIONS) for _ in range(2)]
        separator = writer.pick(" and ", " && ", " ∧ ", " /\\ ", r" \land ", "; ")
        text = writer.pick("{}", "${}$", "{};", "{} for all a").format(text)
        joined = separator.join(part for part, _, _ in given)
        goal = read_problem(text, variables=list(NAMES), given=joined, where=where, symmetry="none").goals[0]
        point = {name: Fraction(writer.rng.randint(1, 10**6), writer.pick(-7919, 104729)) for name in NAMES}
        values = [fmpq(x.numerator, x.denominator) for x in point.values()]
        read = goal.numerator(values) / goal.denominator(values)
        assert (goal.aim.value, Fraction(int(read.p), int(read.q))) == (relation, meaning(point)), (
            seed,
            text,
            where,
        )
        assert len(goal.constraints) == len(given)
        for constraint, (part, relation, meaning) in zip(goal.constraints, given):
            # Clearing divisors multiplies by powers of variables, which are the only divisors here.
            cleared, meant = constraint.polynomial(values), meaning(point)
            factor = Fraction(int(cleared.p), int(cleared.q)) / meant if meant else Fraction(1)
            assert (constraint.relation, bool(cleared)) == (relation, bool(meant)), (seed, part)
            assert is_monomial_in(abs(factor), list(map(abs, point.values()))), (seed, part)
            assert factor > 0 or relation == "=", (seed, part)


def is_monomial_in(value, coordinates, highest=24):
    first, *others = coordinates
    if not others:
        return any(value == first**k for k in range(highest))
    return any(is_monomial_in(value / first**k, others) for k in range(highest))
