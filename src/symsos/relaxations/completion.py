"""Completes a point so that it meets equations exactly: the other coordinates stay, the pivots become roots."""

from collections.abc import Mapping, Sequence

from flint import arb, ctx, fmpq, fmpq_mpoly, fmpq_poly

from symsos.algebra.fields import ONE, QQ, Algebraic, Number, real_root
from symsos.algebra.polynomials import Polynomial

_MOST_DEGREE, _MOST_COUPLED = 16, 3


def complete(point: Sequence[fmpq], near: Mapping[int, fmpq], equations: Sequence[Polynomial]) -> list[Number] | None:
    """`near` holds an approximate value for each pivot. The caller checks the result."""
    count = len(point)
    variables = Polynomial.variables(count)
    images = [
        x if i in near else Polynomial.constant(value, count) for i, (x, value) in enumerate(zip(variables, point))
    ]
    while (linear := _solve_a_linear(images, equations)) is not None:
        images = linear
    rest = [p for equation in equations if (p := equation.substitute(images))]
    unknowns = sorted({i for image in images for i in image.used_variables()})
    if any(p.degree == 0 or p.field is not QQ for p in rest):
        return None
    values: list[Number] = list(point)
    degree = 1
    for i in unknowns:
        eliminant = _eliminant([p.parts[0] for p in rest], i)
        if eliminant is None:
            return None
        with ctx.workprec(200):
            if not any(root.imag.is_zero() for root, _ in eliminant.complex_roots()):  # type: ignore[misc,has-type]
                return None
            values[i] = root = real_root(eliminant.numer(), arb(near[i]))
        if (degree := degree * (root.field.degree if isinstance(root, Algebraic) else 1)) > _MOST_DEGREE:
            return None
    return [image(values) for image in images]


def _solve_a_linear(images: list[Polynomial], equations: Sequence[Polynomial]) -> list[Polynomial] | None:
    """Eliminate an unknown that some equation holds linearly and with a constant coefficient."""
    for equation in equations:
        current = equation.substitute(images)
        for i in current.used_variables():
            if (slope := current.derivative(i)).degree == 0:
                moves = Polynomial.variables(len(images))
                moves[i] -= current * (ONE / slope.constant_term)
                return [image.substitute(moves) for image in images]
    return None


def _eliminant(equations: list[fmpq_mpoly], variable: int) -> fmpq_poly | None:
    """A nonzero polynomial in one variable that vanishes wherever the equations do, by resultants."""
    for _ in range(_MOST_COUPLED):
        holding = [p for p in equations if p.degrees()[variable] > 0]
        alone = [p for p in holding if sum(p.degrees()) == p.degrees()[variable]]
        if alone or not holding:
            coefficients = {int(m[variable]): c for m, c in alone[0].terms()} if alone else {}
            return fmpq_poly([coefficients.get(k, 0) for k in range(max(coefficients) + 1)]) if alone else None
        other = next(i for i, d in enumerate(holding[0].degrees()) if d > 0 and i != variable)
        first, *others = sorted((p for p in equations if p.degrees()[other] > 0), key=fmpq_mpoly.total_degree)
        if any(first.total_degree() * p.total_degree() > 4 * _MOST_DEGREE for p in others):
            return None
        equations = [p for p in equations if p.degrees()[other] <= 0] + [
            r for p in others if (r := first.resultant(p, other))
        ]
    return None
