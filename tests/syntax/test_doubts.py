"""Text that is read as meant, refused, or kept with a warning. The value is always the one that its author meant."""

import pytest

from symsos import InputError
from symsos.syntax import doubts
from symsos.syntax.sources import read_sources
from symsos.syntax.variables import read_variables


def read(text, given=(), where=(), variables=None, dimension=None):
    """The claim as one text, and its warnings."""
    with doubts.collected() as warnings:
        sources = read_sources(text, given, where, read_variables(variables), dimension)
    statement = sources.formula or sources.statement.links[0]
    return " | ".join(map(str, [statement, *sources.constraints, *sources.conditions])), warnings


@pytest.mark.parametrize(
    ("text", "claim", "options"),
    [
        ("x(1)*x(2) >= 0", "x_1*x_2 >= 0", {}),
        ("x(1)*x(2) >= 0", "x_1*x_2 >= 0", {"variables": "x(1), x(2)"}),
        ("0 <= min (a - 1) (b - 1)", "0 <= min(a - 1, b - 1)", {}),
        ("max a b ^ 2 >= min a (min b c)", "max(a, b)^2 >= min(a, min(b, c))", {}),
        ("Rabs (x + y) >= Rabs x + Rsqr y", "abs(x + y) >= abs(x) + y^2", {}),
        ("a(b + c) + b(a + c) >= 0", "a*(b + c) + b*(a + c) >= 0", {}),
        ("f(x)^2 >= 0", "f*x^2 >= 0", {"variables": "f, x"}),
        ("speed x >= speed^2", "speed*x >= speed^2", {}),
        ("power x >= power", "power*x >= power", {}),
        ("in + out >= 0", "in + out >= 0", {}),
        ("n(n - 1) >= p1(p2 + 1)", "n*(n - 1) >= p1*(p2 + 1)", {"dimension": "n"}),
        ("s(s - a) >= 0", "(a + b)*((a + b) - a) >= 0", {"where": ["s = a + b"]}),
        ("d + e >= x^2/2 + x^3/3", "d + e >= x^2/2 + x^3/3", {}),
        ("max([a b]) >= 1_000 \\\\", "max(a, b) >= 1000", {}),
        ("⟦x > 0; y > 0⟧ ⟹ x*y > 0", "(x > 0 and y > 0) implies x*y > 0", {}),
        ("np.sum(x**4) >= 0", "p4 >= 0", {"dimension": "n"}),
        (r"\sum_{cyc} a^3 + 3abc >= 0", "(a^3 + b^3 + c^3) + 3*a*b*c >= 0", {"variables": "a, b, c"}),
        ("x >= x1 + x2", "x >= x1 + x2", {}),
        ("x =L= 5", "x <= 5", {}),
        ("x*x + 1.0f >= 1.5d-3", "x*x + 1 >= 3/2000", {}),
        ("x +\n u >= 0", "x + u >= 0", {}),
        ("[a -b; -b a] >= [a - b, 0; 0, 2 b]", "[[a, -b], [-b, a]] >= [[a - b, 0], [0, 2*b]]", {}),
        (r"\begin{pmatrix} a & b \\ b & c \end{pmatrix} \succeq 0", "[[a, b], [b, c]] >= 0", {}),
        ("!![a, b; b, c] ⪰ np.array([[1, 0], [0, 1]])", "[[a, b], [b, c]] >= [[1, 0], [0, 1]]", {}),
        ("cyc(a^2, a, b, c) >= m", "a^2 + b^2 + c^2 >= m", {}),
        ("x >= y", "x >= y | 0 < x | x <= 1 | 0 < y | y <= 1", {"given": ["x, y ∈ (0, 1]"]}),
        ("x >= y", "x >= y | 0 <= x | y < 2", {"given": [r"x \in [0, \infty), y in ]-oo, 2[, z in R"]}),
        ("x >= y", "x >= y | x >= 0 | y = 1", {"given": [r"x \in \mathbb{R}_{\ge 0}, y = 1"]}),
        ("x in [0, 1] implies not y in (0, x)", "(0 <= x and x <= 1) implies not (0 < y and y < x)", {}),
        ("∀ x > 0, ∀ y ∈ Set.Icc 0 1, x*y ≥ 0", "x*y >= 0 | x > 0 | 0 <= y | y <= 1", {}),
        (r"\forall x, y \in [0, 1], x \le y", "x <= y | 0 <= x | x <= 1 | 0 <= y | y <= 1", {}),
        ("∀ x, x ∈ [0, 1] → x ≥ 0", "(0 <= x and x <= 1) implies x >= 0", {}),
        ("forall x, y in reals, x >= y", "x >= y", {}),
        ("x > y for all positive x, y in R with x < 1", "x > y | x > 0 | y > 0 | x < 1", {}),
        ("diff(x^4*y, x, 2) >= integrate(x, (x, y, z))", "12*y*x^2 >= 1/2*z^2 - 1/2*y^2", {}),
        ("Lie(Lie(x^3)) <= 0", "x*(9*x^2) <= 0", {"where": ["Lie(f) = x*diff(f, x)"]}),
        ("D(x^2*y, y) >= 0", "x^2 >= 0", {"where": ["D(f, u) = diff(f, u)"]}),
        ("W(2) >= W(y)", "3*y*2^2 >= 3*y*y^2", {"where": ["V = x^3*y", "W(x) = diff(V, x)"]}),
    ],
)
def test_text_that_is_read_as_meant(text, claim, options):
    assert read(text, **options) == (claim, [])


@pytest.mark.parametrize(
    ("text", "reading", "silent", "options"),
    [
        ("f(x)^2 >= 0", "f(...) is read as the product", "f*(x)^2 >= 0", {}),
        ("f x >= f y", "f is read as a variable", "f*x >= f*y", {}),
        ("x <= foo x", "foo is read as a variable", "x <= foo*x", {}),
        ("x^2 >= 0 always", "always is read as a variable", "x^2 >= 0*always", {}),
        ("(long_double) x >= 0", "long_double is read as a variable", "long_double*x >= 0", {}),
        ("V(x + 1) >= 0", "V has no parameters", "V*(x + 1) >= 0", {"where": ["V = x^2"]}),
        ("A(1, 2) >= 0", "an entry of the array A", "A[1, 2] >= 0", {}),
        ("a^1/2 <= 1", "a power and then a division", "(a^1)/2 <= 1", {}),
        ("sqrt 2x <= 2", "only 2 is read as under", "sqrt(2)*x <= 2", {}),
        ("x = +-1", "+- is read as a minus sign", "x = -1", {}),
        ("x -- y >= 0", "-- is read as a plus sign", "x + y >= 0", {}),
        ("x // 2 >= 0", "exact division", "x / 2 >= 0", {}),
        ("x^2 + 1.0d0 >= 2x", "the product 1.0*d0", "x^2 + 1.0*d0 >= 2x", {}),
        ("x >= 0x10", "the product 0*x10", "x >= 0*x10", {}),
        ("x >= 0.1(6)", "recurring decimal", "x >= 0.1*(6)", {}),
        ("a^2 >= b (2)", "read as a factor", "a^2 >= b*(2)", {}),
        ("[x] <= x", "nothing is rounded", "(x) <= x", {}),
        ("||x|| >= 0", "absolute value of a number", "abs(abs(x)) >= 0", {}),
        ("x^2 >= x, x >= 1", 'is read as "and"', "x^2 >= x and x >= 1", {}),
        ("x^2 > 0 <= x", "link by link", "x^2 > 0 and 0 <= x", {}),
        ("-1 <= [x y z]", "read as one number", "-1 <= (x*y*z)", {}),
        ("x <- 1", "< and a minus sign", "x < - 1", {}),
        ("b < 0 iff x^2 > b for all x", "the whole equivalence", "b < 0 iff x^2 > b", {}),
        (r"\sum_{cyc} a^2 - 2ab >= 0", "outside the sum", r"(\sum_{cyc} a^2) - 2ab >= 0", {"variables": "a, b, c"}),
        ("x >= 3³√y", "a power and then a square root", "x >= 3³*√y", {}),
        ("(2) x >= 1", "leave out a label", "(2)*x >= 1", {}),
        ("dy/dx >= 0", "a quotient of variables", "(dy)/(dx) >= 0", {}),
        ("x^{(1)} >= 0", "read as a power", "x^1 >= 0", {}),
        ("diff(v, x) >= 0", "its derivative is 0", "0 >= 0", {}),
        ("x + 1d-3 > 0", "the product 1*d", "x + 1*d-3 > 0", {}),
        ("x=L=5", "two equations", "x = L = 5", {}),
        ("x > 0 -> y > 0 <-> z > 0", "unlike in Coq", "(x > 0 -> y > 0) <-> z > 0", {}),
        ("x > 1 for all x in R^+", "read as x > 0", "x > 1 for all x > 0", {}),
        ("x+\nu >= 0", "after a line break", "x+\n u >= 0", {}),
        ("cyc(a) >= m", "permutes all the listed", "cyc(a, a, b, m) >= m", {"variables": "a, b, m"}),
        ("M(x) >= 0", "integrated over too", "M(1*x) >= 0", {"where": ["M(f) = integrate(f, x, 0, y)"]}),
        ("W(x, x) >= 0", "as a constant", "W(1*x, x) >= 0", {"where": ["W(u, v) = diff(u*v, u)"]}),
    ],
)
def test_a_warning_names_the_reading_and_its_advice_silences_it(text, reading, silent, options):
    claim, warnings = read(text, **options)
    assert reading in warnings[0]
    assert read(silent, **options) == (claim, [])


@pytest.mark.parametrize(
    ("text", "variables", "meaning"),
    [
        ("(x + I*y)*(x - I*y) >= 0", "x, y, I", "the imaginary unit"),
        ("e^2 > 7", "e", "Euler's number"),
        ("x + eps > x", "x, eps", "precision"),
        ("x2 + 1 >= 2x", "x, x2", "write x^2"),
        ("x4 + 1 >= 0", "x4", "write x^4"),
        ("x_i >= 0 implies x_1 + x_2 >= 0", "x_1, x_2, x_i", "each of a family"),
        ("xy^2 >= 0", "xy", "write x*y"),
    ],
)
def test_a_name_that_is_no_likely_variable_is_warned_of_unless_listed(text, variables, meaning):
    claim, [warning] = read(text)
    assert meaning in warning and "column" in warning
    assert read(text, variables=variables) == (claim, [])


@pytest.mark.parametrize(
    ("text", "advice", "options"),
    [
        ("x(1)*x(2) >= x", "an array elsewhere", {}),
        ("x[0] + x[1] >= 0", "an array elsewhere", {"given": ["x >= 0"]}),
        ("x(1) + x(i) >= 0", "an array elsewhere", {}),
        ("x(1)*x(2) >= 0", r"write x\*1", {"variables": "x"}),
        ("x[i]^2 >= 0", "an index or a factor", {}),
        ("x[-1] >= 0", "an index or a factor", {}),
        ("x(1)(2) >= 0", "an index or a factor", {}),
        ("S(1)/2 >= 0", "SymPy's number", {}),
        ("V(0) = 0", "cannot be called", {"where": ["V = x^2 + 1"]}),
        ("V(-x) = V", "cannot be called", {"where": ["V = x^2 + 1"]}),
        ("At(x) = 0", "cannot be called", {"where": ["At(f) = f(0)"]}),
        ("max(x) - min(x) <= 0", "two arguments or more", {"dimension": "n"}),
        ("max a b c >= 0", "inside max or outside", {}),
        ("abs x y >= 0", "inside abs or outside", {}),
        ("x <= norm x", "no function that symsos knows", {}),
        ("x <= myabs x", "no function that symsos knows", {}),
        ("frac{1}{2} >= 0", "no function that symsos knows", {}),
        ("np.exp(x) > 0", "nothing that symsos knows", {}),
        ("np.e > 2", "nothing that symsos knows", {}),
        ("x geq y", "a word or a variable", {}),
        ("x^2 > 0 <-- x > 1", "the other way round", {}),
        ("x^2 > 0 <- x > 1", "the other way round", {}),
        ("x^2 # 0", "Maxima", {}),
        ("x^2 + 1 => 2x", "write >=", {}),
        ("A[1,1] >= 0", "takes no index", {"where": ["A = [[1, x], [x, 2]]"]}),
        ("x = ±1", "a case of its own", {}),
        ("x^2 >= 0 -- by positivity", "a comment", {}),
        ("x^2 >= 1 // note", "a comment", {}),
        ("x^2 >= 1 % note", "a comment", {}),
        ("x1 + ... + xn >= 0", "ellipsis", {}),
        ("x1 + ...\n + xn >= 0", "ellipsis", {}),
        ("‖x + y‖ ≤ ‖x‖ + ‖y‖", "a vector", {}),
        ("eˣ >= 1", "cannot read", {}),
        ("(int) x <= x", "nothing is rounded", {}),
        ("x >= 0", "LaTeX's space", {"given": ["x > 0,~y > 0"]}),
        (r"a^2 \ge b \quad (2)", "a remark", {}),
        (r"\frac ab c >= 0", "one letter", {}),
        ("x_iy_i >= 0", "one variable or a product", {}),
        ("x^2 + \frac{1}{4} >= x", r"\\frac that has lost its backslash", {}),
        ("(u - \nu)^2 <= 0", r"\\nu that has lost", {}),
        ("2\theta >= 0", r"\\theta that has lost", {}),
        ("∀ n : ℕ, n ≥ 0", "all variables are real", {}),
        ("(n : ℕ) ≥ 0", "unexpected", {}),
        ("∀ x, y, x*y >= 0", "for all x, y:", {}),
        ("x >= 0", "an interval", {"given": ["x in {0, 1}"]}),
        ("x > 0 for all positive x > a", "which of these have that sign", {}),
        ("diff(sqrt(x), x) >= 0", "takes a polynomial", {}),
        ("diff(p2, x) >= 0", "no diff", {"dimension": "n"}),
    ],
)
def test_text_that_is_refused_with_its_column(text, advice, options):
    with pytest.raises(InputError, match=advice) as error:
        read(text, **options)
    assert "column" in str(error.value)


def test_a_constraint_on_a_whole_family_and_an_objective_with_its_sense():
    assert "each of a family" in read("x1 + x2 >= 0", given=["x >= 0"])[1][0]
    with doubts.collected() as warnings:
        read_sources("max x (1 - x)")
    assert "leave it out" in warnings[0]


def test_a_function_of_the_variables_called_at_the_variable_of_its_derivative():
    assert "are put in before" in read("P(y) >= 0", where=["g = x^2*y", "P(x) = diff(g, y)"])[1][0]
    assert read("P(y) >= 0", where=["g = x^2*y", "d = diff(g, y)", "P(x) = d"]) == ("y^2 >= 0", [])


def test_warnings_are_few():
    _, warnings = read(" + ".join(f"f{k}(x) + f{k}(y)" for k in range(50)) + " >= 0")
    assert len(warnings) == 21 and warnings[-1].startswith("30 more")
