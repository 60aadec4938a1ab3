"""Roots, bars, min and max in every spelling. What is meant is a function on floats, built beside the text."""

import math
import random

import pytest
import sympy

import symsos
from symsos import InputError
from symsos.syntax.expressions import Call, Constant, Literal, Name, Power, Product, Radical, Root, Sum, to_text
from symsos.syntax.parser import parse_expression
from symsos.syntax.sources import read_sources
from symsos.syntax.vocabulary import Vocabulary


def real_root(value, index):
    return math.copysign(abs(value) ** (1 / index), value)


def value_of(node, point):
    match node:
        case Name(name):
            return point[name]
        case Literal(value) | Constant(_, value):
            return float(value)
        case Root(radicand):
            return math.sqrt(radicand)
        case Power(base, exponent):
            return value_of(base, point) ** exponent
        case Radical(radicand, exponent, index):
            return real_root(value_of(radicand, point), index) ** exponent
        case Call(function, arguments):
            return {"abs": abs, "min": min, "max": max}[function](*(value_of(a, point) for a in arguments))
        case Product(factors):
            return math.prod(value_of(f, point) ** (-1 if divides else 1) for divides, f in factors)
        case Sum(terms):
            return sum(value_of(t, point) * (-1 if minus else 1) for minus, t in terms)


def both(name):
    title = name.title()
    calls = [f"{name}(@, #)", f"{title}(@, #)", f"{title}[@, #]", f"{name}{{@, #}}", f"{name}([@, #])"]
    return [*calls, f"{title}[{{@, #}}]", rf"\{name}\{{@, #\}}", rf"\{name}\left\{{@, #\right\}}", rf"\{name}(@, #)"]


FORMS = [
    (lambda a, b: abs(a), ["|@|", "|@|", "abs(@)", "Abs[@]", r"\left|@\right|", r"\lvert @\rvert ", r"\bigl|@\bigr|"]),
    (lambda a, b: abs(a) - 2 * abs(b), ["|@| - 2|#|", "|@| − 2*∣#∣"]),
    (lambda a, b: abs(a) * abs(b), ["|@||#|", "|@| |#|", "|@|·|#|"]),
    (lambda a, b: math.sqrt(abs(a)), ["sqrt(|@|)", "√|@|", r"\sqrt{|@|}", "Sqrt[Abs[@]]", "|@|^0.5", "|@|^{1/2}"]),
    (lambda a, b: real_root(a, 3), ["cbrt(@)", "∛(@)", r"\sqrt[3]{@}", "CubeRoot[@]", "Surd[@, 3]", "surd(@, 3)"]),
    (lambda a, b: abs(a) ** 0.25, ["∜|@|", r"\sqrt[4]{|@|}", "|@|^¼", "real_root(|@|, 4)"]),
    (lambda a, b: real_root(a, 5) ** 3, ["(@)^(3/5)", r"(@)^{\frac{3}{5}}", "(@)**(6/10)", "(@)^(3//5)"]),
    (lambda a, b: a + b, ["@ + #"]),
    (lambda a, b: a - b, ["@ - (#)"]),
    (min, both("min")),
    (max, both("max")),
]


def written(rng, point, depth):
    if depth == 0:
        name = rng.choice(list(point))
        return name, point[name]
    (a, first), (b, second) = (written(rng, point, rng.randrange(depth)) for _ in range(2))
    meaning, spellings = rng.choice(FORMS)
    return rng.choice(spellings).replace("@", a).replace("#", b), meaning(first, second)


def test_what_is_read_is_what_was_meant():
    refused = 0
    for seed in range(600):
        rng = random.Random(seed)
        point = {name: rng.uniform(-3, 3) for name in "xyz"}
        text, meant = written(rng, point, 4)
        try:
            read = parse_expression(text)
        except InputError as error:
            assert "ambiguous" in str(error), text
            refused += 1
            continue
        assert value_of(read, point) == pytest.approx(meant, abs=1e-3), text
        assert to_text(parse_expression(to_text(read))) == to_text(read), text
    assert refused < 60  # a tenth: products of nested bars often have two readings


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("||x| - |y||", "abs(abs(x) - abs(y))"),
        ("|x||y||z|", "abs(x)*abs(y)*abs(z)"),
        ("|x - y| + 2|y - z|", "abs(x - y) + 2*abs(y - z)"),
        ("|-x|^3/|y|", "abs(-x)^3/abs(y)"),
        ("|1 - 2|y||", "abs(1 - 2*abs(y))"),
        ("2|-x|", "2*abs(-x)"),
        (r"\left|x\left|-y\right|z\right|", "abs(x*abs(-y)*z)"),
        ("Max[1, 2] + Abs[3] + CubeRoot[2]", "max(1, 2) + abs(3) + cbrt(2)"),
        ("√x√y", "sqrt(x)*sqrt(y)"),
        (r"\cos\frac{2\pi}{5} + Tan[Pi/8]", "cos(2*pi/5) + tan(pi/8)"),
    ],
)
def test_spellings(text, read):
    assert to_text(parse_expression(text)) == read


@pytest.mark.parametrize("text", ["|x| > 1 || |y| > 1", "x > 0 || y > 0 || z > 0", "(x > 0) | (y > 0) | (z > 0)"])
def test_bars_between_relations_are_or(text):
    assert [token.kind for token in Vocabulary().tokens(text)].count("or") == text.count(">") - 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("|x|y|z|", "paired in two ways"),
        ("|x|y| - 1|", "paired in two ways"),
        ("|x", "do not pair up"),
        ("(|x)|", "do not pair up"),
        ("|x >= 1|", "do not pair up"),
        ("√x^2", "under the root or outside"),
        ("√x y", "under the root or outside"),
        ("2 ³√x", "write a higher root as"),
        (r"\sqrt[1]{x}", "index of a root"),
        (r"\sqrt[n]{x}", "must be a rational number"),
        (r"\cos\frac{\pi}{5} x", "inside cos or outside"),
        ("abs + x", "needs its arguments in brackets"),
        ("max(", "expected a number"),
        ("|x|" + "x|" * 2001, "bars"),
    ],
    ids=lambda text: text[:30],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read_sources(text)


def test_a_function_whose_letters_are_variables():
    with pytest.raises(InputError, match="a function or a product"):
        read_sources("abs(a - b)", variables=["a", "b", "s"])
    assert to_text(read_sources(r"\abs(a - b)", variables=["a", "b", "s"]).statement.sides[0]) == "abs(a - b)"
    assert to_text(read_sources("max(a, x)", variables=["m", "a", "x"]).statement.sides[0]) == "max(a, x)"


x, y = sympy.symbols("x y")
r = sympy.Symbol("r", real=True)
a, b = sympy.symbols("a b", positive=True)
THIRD = sympy.Rational(1, 3)


@pytest.mark.parametrize(
    ("expression", "read", "domain"),
    [
        (sympy.Abs(x) + sympy.Max(x, y), "abs(x) + max(x, y)", []),
        (sympy.sqrt(2 * a * b), "sqrt(2*a*b)", []),
        (sympy.sqrt(2 * x), "sqrt(2*x)", []),
        (sympy.sqrt(x) * sympy.sqrt(y), "sqrt(x)*sqrt(y)", []),
        (1 / sympy.sqrt(x), "1/sqrt(x)", []),
        (x**0.5, "sqrt(x)", []),
        (x**THIRD, "cbrt(x)", ["x >= 0"]),
        (a ** (2 * THIRD), "a^(2/3)", []),
        (sympy.real_root(x + y, 3), "cbrt(x + y)", []),
        (sympy.real_root(1 - r, 3), "cbrt(1 - r)", []),
        (sympy.real_root(r, 3) ** 2, "r^(2/3)", []),
        (sympy.cos(sympy.pi / 7) * x, "x*cos(pi/7)", []),
    ],
    ids=str,
)
def test_sympy(expression, read, domain):
    sources = read_sources(expression)
    assert (to_text(sources.statement.sides[0]), list(map(str, sources.constraints))) == (read, domain)


def test_sympys_root_of_a_negative_number_is_complex():
    with pytest.raises(InputError, match="real_root"):
        read_sources(sympy.cbrt(-8) * x)


@pytest.mark.parametrize(
    ("call", "place"),
    [
        (lambda: symsos.prove("sqrt(p2) >= p1", dimension=3), "a dimension"),
        (lambda: symsos.prove("[[|x|, 0], [0, 1]] >= 0"), "a matrix"),
        (lambda: symsos.lower_bound("sqrt(1 + x^2)", form="invariants"), "the form invariants"),
        (lambda: symsos.solve(variables="x", unknowns="t", require="t >= sqrt(x)"), "a program"),
        (lambda: symsos.solve(variables="x", unknowns="t", require="t >= |x|"), "a program"),
        (lambda: symsos.Group("x->|x|", "x"), "a generator"),
    ],
)
def test_where_only_polynomials_can_stand(call, place):
    with pytest.raises(InputError, match=f"{place}.* takes no roots"):
        call()
