"""Teaches `pickle` and `copy` the polynomials and matrices of python-flint, of which they know only the numbers."""

import copyreg
from typing import Any

from flint import fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz_mat, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly


def _context(kind: Any, names: tuple[str, ...], ordering: str) -> Any:
    return kind.get(names, ordering)


def _polynomial(context: Any, monomials: list[tuple[int, ...]], coefficients: list[Any]) -> Any:
    return context.from_dict(dict(zip(monomials, coefficients)))


def _reduce_context(context: Any) -> Any:
    return _context, (type(context), context.names(), context.ordering().value)


def _reduce_multivariate(polynomial: Any) -> Any:
    monomials = [tuple(map(int, monomial)) for monomial in polynomial.monoms()]
    return _polynomial, (polynomial.context(), monomials, polynomial.coeffs())


def _reduce_univariate(polynomial: Any) -> Any:
    return type(polynomial), (polynomial.coeffs(),)


def _reduce_matrix(matrix: Any) -> Any:
    return type(matrix), (matrix.nrows(), matrix.ncols(), matrix.entries())


def register() -> None:
    for kinds, reducer in (
        ((fmpq_mpoly_ctx, fmpz_mpoly_ctx), _reduce_context),
        ((fmpq_mpoly, fmpz_mpoly), _reduce_multivariate),
        ((fmpq_poly, fmpz_poly), _reduce_univariate),
        ((fmpq_mat, fmpz_mat), _reduce_matrix),
    ):
        for kind in kinds:
            if kind not in copyreg.dispatch_table:  # the host program may have its own way
                copyreg.pickle(kind, reducer)
