import math

import pytest
from flint import arb, fmpq, fmpz_poly
from hypothesis import given, settings
from hypothesis import strategies as st

from symsos.algebra.fields import ONE, ZERO, real_root, sign, square_root
from symsos.algebra.matrices import Matrix, ldl
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.printing import decimal
from symsos.algebra.recognition import recognise_algebraic, shortest_decimal, simplest_between

CUBE_ROOT = real_root(fmpz_poly([-2, 0, 0, 1]), arb(1))
UNITS = [ONE, square_root(fmpq(2)), square_root(fmpq(3)), CUBE_ROOT]
small = st.integers(-3, 3)
numbers = st.builds(lambda a, b, unit: unit * a + b, small, small, st.sampled_from([*UNITS[:2], CUBE_ROOT]))


@st.composite
def matrices(draw):
    height, width, unit = draw(st.integers(0, 4)), draw(st.integers(0, 4)), draw(st.sampled_from(UNITS))
    return Matrix.from_entries(height, width, [unit * draw(small) + draw(small) for _ in range(height * width)])


@settings(max_examples=15)
@given(numbers, numbers, numbers)
def test_arithmetic_across_fields_agrees_with_floats(a, b, c):
    assert (a + b) * c == a * c + b * c
    assert float(a * b - c) == pytest.approx(float(a) * float(b) - float(c), abs=1e-9)
    assert not b or a / b * b == a


def test_roots_multiply_into_the_field_of_their_product():
    assert UNITS[1] * UNITS[2] == square_root(fmpq(6))
    assert (UNITS[1] + UNITS[2]).minimal_polynomial() == fmpz_poly([1, 0, -10, 0, 1])
    assert CUBE_ROOT**3 == 2


def test_two_generators_of_one_field_of_degree_nine():
    alpha = real_root(fmpz_poly([-1, -1, 0, 0, 0, 0, 0, 0, 0, 1]), arb(1))
    number = alpha**2 / 7 - 3 * alpha + 1
    beta = real_root(number.minimal_polynomial(), arb(float(number)))
    assert beta.field != alpha.field
    assert (beta - number, number - beta, (alpha + beta).field) == (0, 0, alpha.field)


def test_sign_of_a_tiny_number():
    assert sign((UNITS[1] - 1) ** 400) == 1
    assert sign((1 - UNITS[1]) ** 401) == -1


@given(matrices())
def test_kernel_and_rank(matrix):
    kernel = matrix.kernel()
    assert not kernel @ matrix
    assert kernel.rank() == kernel.height == matrix.height - matrix.rank()


@given(matrices())
def test_inverse_and_ldl(matrix):
    gram = matrix @ matrix.T
    squares = [Matrix.of([row]).T @ Matrix.of([row]) * weight for weight, row in ldl(gram)]
    assert sum(squares, Matrix.zeros(gram.height, gram.height)) == gram
    shifted = gram + Matrix.identity(gram.height)
    assert shifted @ shifted.inverse() == Matrix.identity(gram.height)


@given(numbers, numbers, numbers)
def test_evaluation_is_a_homomorphism(a, b, c):
    x, y = Polynomial.variables(2)
    p, q = x * a + y**2 - b, x * y * b + 1
    assert (p * q**2)([c, a]) == p([c, a]) * q([c, a]) ** 2


def test_recognition():
    assert simplest_between(fmpq(314, 100), fmpq(315, 100)) == fmpq(22, 7)
    assert shortest_decimal(fmpq(12341, 10000), fmpq(12401, 10000)) == fmpq(124, 100)
    root = fmpq(math.isqrt(5 * 10**80), 10**40)
    assert recognise_algebraic((root + 1) / 2, fmpq(1, 10**39)) == (square_root(fmpq(5)) + 1) / 2
    assert recognise_algebraic(fmpq(31415926535897932384626433832795028841971, 10**40), fmpq(1, 10**39)) is None


@pytest.mark.parametrize(
    ("value", "down", "up"),
    [
        (fmpq(1, 3), "0.333", "0.334"),
        (fmpq(-9999, 10), "-1e3", "-999"),
        (fmpq(1, 10**9), "1e-9", "1e-9"),
        (ZERO, "0", "0"),
    ],
)
def test_decimals_round_outwards(value, down, up):
    assert (decimal(value, 3), decimal(value, 3, upward=True)) == (down, up)


def test_polynomials_of_different_rings_differ_and_can_share_a_set():
    assert len({Polynomial.variable(0, 2), Polynomial.variable(0, 3)}) == 2


def test_a_field_is_embedded_in_one_built_from_it_with_no_new_norm(monkeypatch):
    radicands = [17, 19, 23, 29]
    roots = [square_root(fmpq(k)) for k in radicands]
    total = sum(roots[1:], roots[0])
    monkeypatch.delattr("symsos.algebra.fields._traces")
    for k, root in zip(radicands, roots, strict=True):
        image = total.field.element(total.field.residue(root))
        assert image * image == k
        assert sign(image) == 1
        assert (root + total).field == total.field
