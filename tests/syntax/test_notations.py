"""Prints random statements as other systems would, and reads them back.

A statement is a tree of tuples with its own evaluator, so its meaning shares no code with the reader.
"""

import math
import operator
import random
from typing import NamedTuple

import pytest

from symsos import InputError
from symsos.syntax import doubts, expressions
from symsos.syntax.logic import links_in
from symsos.syntax.relations import Link
from symsos.syntax.sources import read_sources

IMPLIES, OR, AND, NOT, RELATION, SUM, PRODUCT, NEGATIVE, POWER, APPLICATION, ATOM = range(11)
BINDINGS = {"implies": IMPLIES, "or": OR, "and": AND, "+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT}
COMPARISONS = {"<=": operator.le, ">=": operator.ge, "<": operator.lt, ">": operator.gt, "!=": operator.ne}
OPERATIONS = COMPARISONS | {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "negative": operator.neg,
    "power": operator.pow,
    "abs": abs,
    "sqrt": math.sqrt,
    "min": min,
    "max": max,
    "and": operator.and_,
    "or": operator.or_,
    "not": operator.not_,
    "implies": lambda a, b: b or not a,
}


class Notation(NamedTuple):
    """`forms` has the spellings of each operation that is not written as symsos would; it lacks those with none."""

    variables: list[str]
    forms: dict[str, list[str]]
    numbers: tuple[str, ...] = ("{}",)
    curried: bool = False
    brackets: str = "({})"
    around: tuple[str, ...] = ("{}",)


def forms(**spellings):
    signs = {"times": "*", "over": "/", "le": "<=", "ge": ">=", "ne": "!=", "conj": "and", "disj": "or", "neg": "not"}
    return {signs.get(key, key): value.split(" ## ") if value else [] for key, value in spellings.items()}


NOTATIONS = {
    "MATLAB": Notation(
        ["x(1)", "x(2)", "y"],
        forms(
            times="{}*{} ## {}.*{} ## {} .* {} ## {} * ...\n {}",
            over="{}/{} ## {}./{}",
            power="{}^{} ## {}.^{} ## power({}, {})",
            max="max({}, {}) ## max([{}, {}])",
            ne="{} ~= {}",
            conj="{} && {} ## {} & {}",
            disj="{} || {} ## {} | {}",
            neg="~({})",
            implies="",
        ),
        around=("{}", "{};"),
    ),
    "NumPy": Notation(
        ["x[0]", "x[1]", "y"],
        forms(
            power="{}**{} ## np.power({}, {})",
            abs="np.abs({}) ## abs({}) ## np.fabs({})",
            sqrt="np.sqrt({}) ## math.sqrt({}) ## ({})**0.5",
            min="np.minimum({}, {}) ## min({}, {})",
            max="np.maximum({}, {}) ## np.max([{}, {}])",
            conj="({}) & ({}) ## {} and {}",
            disj="({}) | ({}) ## {} or {}",
            neg="~({}) ## not ({})",
            implies="",
        ),
        numbers=("{}", "{}.", "{}.0"),
        around=("{}", "{}  # a comment"),
    ),
    "C": Notation(
        ["x[0][1]", "x[1][1]", "y"],
        forms(
            power="pow({}, {}) ## std::pow({}, {})",
            abs="fabs({}) ## std::abs({})",
            sqrt="sqrt({}) ## sqrtf({})",
            min="fmin({}, {})",
            max="fmax({}, {}) ## std::max({}, {})",
            conj="{} && {}",
            disj="{} || {}",
            neg="!({})",
            implies="",
        ),
        numbers=("{}", "{}.0", "{}.0f", "((double){})"),
        around=("{}", "{};", "/* claim */ {}"),
    ),
    "Lean": Notation(
        ["x₁", "x₂", "y"],
        forms(
            power="{} ^ {} ## {} ^ ({} : ℕ)",
            abs="|{}| ## abs {}",
            sqrt="Real.sqrt {} ## √{}",
            le="{} ≤ {}",
            ge="{} ≥ {}",
            ne="{} ≠ {}",
            conj="{} ∧ {}",
            disj="{} ∨ {}",
            neg="¬({})",
            implies="{} → {}",
        ),
        numbers=("{}", "({} : ℝ)"),
        curried=True,
        around=("{}", "∀ x₁ x₂ y : ℝ, {}", "∀ (x₁ x₂ y : ℝ), {}"),
    ),
    "Coq": Notation(
        ["x1", "x2", "y"],
        forms(
            over="{} / {} ## {} * / {}",
            power="{} ^ {} ## pow {} {}",
            abs="Rabs {}",
            min="Rmin {} {}",
            max="Rmax {} {}",
            ne="{} <> {}",
            conj=r"{} /\ {}",
            disj=r"{} \/ {}",
            neg="~ ({})",
            implies="{} -> {}",
        ),
        curried=True,
        around=("{}.", "forall x1 x2 y : R, {}.", "({})%R", "forall x1 x2 y, {} (* a comment *)"),
    ),
    "Isabelle": Notation(
        ["x1", "x2", "y"],
        forms(
            power="{} ^ {} ## {}⇧{}",
            abs=r"¦{}¦ ## abs {} ## \<bar>{}\<bar>",
            le=r"{} ≤ {} ## {} \<le> {}",
            ne=r"{} ≠ {} ## {} ~= {} ## {} \<noteq> {}",
            conj=r"{} ∧ {} ## {} \<and> {} ## {} & {}",
            disj="{} ∨ {} ## {} | {}",
            neg="¬ ({})",
            implies="{} ⟶ {} ## {} --> {} ## {} ⟹ {}",
        ),
        numbers=("{}", "({}::real)"),
        curried=True,
        around=("{}", "∀x1 x2 y::real. {}"),
    ),
    "LaTeX": Notation(
        ["x_{1}", "x_2", r"\alpha "],
        forms(
            times=r"{} \cdot {} ## {} \times {} ## {} {} ## {}\,{}",
            over=r"\frac{{{}}}{{{}}} ## {{{} \over {}}} ## {}/{}",
            power="{}^{} ## {}^{{{}}}",
            abs=r"\left|{}\right| ## \lvert {} \rvert ## |{}|",
            sqrt=r"\sqrt{{{}}}",
            min=r"\min\{{{}, {}\}} ## \min({}, {})",
            max=r"\max\left\{{{}, {}\right\}} ## \operatorname{{max}}({}, {})",
            le=r"{} \le {} ## {} &\leqslant {}",
            ge=r"{} \geq {}",
            ne=r"{} \neq {}",
            conj=r"{} \land {} ## {} \text{{ and }} {}",
            disj=r"{} \lor {}",
            neg=r"\neg ({})",
            implies=r"{} \implies {} ## {} \Longrightarrow {}",
        ),
        brackets=r"\left({}\right)",
        around=("${}$", r"\[ {} , \]", r"\begin{{equation}} {} \label{{claim}} \end{{equation}}"),
    ),
    "Mathematica": Notation(
        ["x[1]", "x[[2]]", "y"],
        forms(
            times="{}*{} ## {} {}",
            abs="Abs[{}]",
            sqrt="Sqrt[{}]",
            min="Min[{}, {}]",
            max="Max[{}, {}]",
            conj="{} && {}",
            disj="{} || {}",
            neg="!({})",
            implies="Implies[{}, {}]",
        ),
    ),
    "Fortran": Notation(
        ["x(1)", "x(2)", "y"],
        forms(
            power="{}**{}",
            abs="ABS({}) ## dabs({})",
            sqrt="SQRT({}) ## dsqrt({})",
            le="{} .le. {}",
            ge="{} .GE. {}",
            ne="{} /= {}",
            conj="{} .and. {}",
            disj="{} .or. {}",
            neg=".not. ({})",
            implies="",
        ),
        numbers=("{}", "{}.0d0", "{}.d0"),
    ),
}


class Writer:
    def __init__(self, notation, seed):
        self.notation, self.rng = notation, random.Random(seed)

    def term(self, depth):
        pick = self.rng.choice
        if depth == 0:
            return pick([("variable", k) for k in range(3)] + [("number", self.rng.randint(1, 9))])
        a, b = self.term(depth - 1), self.term(self.rng.randrange(depth))
        positive = ("+", ("power", a, ("exponent", 2)), ("number", 1))
        binary = [(kind, a, b) for kind in ("+", "-", "*", "*", "min", "max")]
        power = ("power", a, ("exponent", pick([2, 3])))
        return pick([*binary, ("/", b, positive), ("sqrt", positive), power, ("abs", a), ("negative", a)])

    def formula(self, depth):
        if depth == 0:
            return self.rng.choice(list(COMPARISONS)), self.term(self.rng.randint(1, 3)), self.term(1)
        kind = self.rng.choice([k for k in ("and", "or", "not", "implies") if self.notation.forms.get(k) != []])
        return kind, *(self.formula(depth - 1) for _ in range(1 if kind == "not" else 2))

    def text(self, tree, least=IMPLIES):
        text, binding = self.printed(*tree)
        return text if binding >= least else self.notation.brackets.format(text)

    def printed(self, kind, *parts):
        """The text, with how tightly it binds."""
        if kind == "variable":
            return self.notation.variables[parts[0]], ATOM
        if kind in ("number", "exponent"):
            return self.rng.choice(self.notation.numbers if kind == "number" else ["{}"]).format(parts[0]), ATOM
        if kind == "negative":
            return f"-{self.text(parts[0], POWER)}", SUM
        slots = ["{}"] * len(parts)
        call = " ".join([kind, *slots]) if self.notation.curried else f"{kind}({', '.join(slots)})"
        usual = "{}^{}" if kind == "power" else f"{{}} {kind} {{}}" if kind in BINDINGS | COMPARISONS else call
        form = self.rng.choice(self.notation.forms.get(kind, [usual]))
        if form.startswith("{}") or form.endswith("**0.5"):
            binding = RELATION if kind in COMPARISONS else BINDINGS.get(kind, POWER)
            left, right = (binding + 1, binding) if kind == "implies" else (binding + (binding == POWER), binding + 1)
            return form.format(*map(self.text, parts, (left, right))), binding
        if form.endswith(" {}") or form == "√{}":
            return form.format(*(self.text(part, ATOM) for part in parts)), APPLICATION
        return form.format(*map(self.text, parts)), BINDINGS.get(kind, NOT) if form[0] in "(~!¬n." + "\\" else ATOM


def meaning(tree, point):
    kind, *parts = tree
    if kind in ("variable", "number", "exponent"):
        return point[parts[0]] if kind == "variable" else parts[0]
    return OPERATIONS[kind](*(meaning(part, point) for part in parts))


def relations_of(tree):
    return [tree] if tree[0] in COMPARISONS else [link for part in tree[1:] for link in relations_of(part)]


def value(node, point):
    """Of what was read."""
    match node:
        case expressions.Name(name):
            return point[name]
        case expressions.Literal(number):
            return int(number.p) / int(number.q)
        case expressions.Root(radicand):
            return math.sqrt(radicand)
        case expressions.Constant(form):
            return value(form, point)
        case expressions.Sum(terms):
            return sum(-value(term, point) if minus else value(term, point) for minus, term in terms)
        case expressions.Product(factors):
            return math.prod(value(factor, point) ** (-1 if divides else 1) for divides, factor in factors)
        case expressions.Power(base, exponent):
            return value(base, point) ** exponent
        case expressions.Radical(radicand, exponent, index):
            return value(radicand, point) ** (exponent / index)
        case expressions.Call(function, arguments):
            return OPERATIONS[function](*(value(argument, point) for argument in arguments))
        case Link(left, relation, right):
            return COMPARISONS[relation](value(left, point), value(right, point))
    truths = [value(part, point) for part in node.parts]
    return {"and": all, "or": any}[node.kind](truths) if node.kind in ("and", "or") else OPERATIONS[node.kind](*truths)


def name_of(variable):
    return read_sources(variable).names.pop()


@pytest.mark.parametrize("system", NOTATIONS)
def test_a_statement_has_its_value_or_is_refused_or_warned_of(system):
    notation, understood, count = NOTATIONS[system], 0, 150
    names = list(map(name_of, notation.variables))
    for seed in range(count):
        writer = Writer(notation, seed)
        tree = writer.formula(seed % 3)
        text = writer.rng.choice(notation.around).format(writer.text(tree))
        try:
            with doubts.collected() as warnings:
                sources = read_sources(text)
        except InputError as error:
            assert "column" in str(error), text
            continue
        if warnings:
            continue
        understood += 1
        read = sources.formula or sources.statement.links[0]
        assert not sources.constraints and sources.names <= set(names), text
        for _ in range(4):
            point = [writer.rng.uniform(-3, 3) for _ in names]
            sides = [meaning(side, point) for relation in relations_of(tree) for side in relation[1:]]
            named = dict(zip(names, point))
            assert [value(side, named) for link in links_in(read) for side in link.sides] == pytest.approx(sides), text
            is_tied = any(math.isclose(a, b, abs_tol=1e-9) for a, b in zip(sides[::2], sides[1::2]))
            assert is_tied or value(read, named) == meaning(tree, point), text
    assert understood >= 0.75 * count
