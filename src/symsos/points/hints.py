"""Ways to a minimiser that descents from random starts have missed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from math import comb

import numpy as np
from flint import fmpq

from symsos.algebra.approximate import Floats
from symsos.algebra.fields import ONE, Number, field_of, magnitude
from symsos.algebra.polynomials import Polynomial, coefficient_matrix
from symsos.algebra.sparse_monomials import Powers
from symsos.algebra.system import System
from symsos.points.explorer import Explorer, Sample, Values
from symsos.points.looks import QUICK
from symsos.problems.proofs import Squares, SumOfSquares
from symsos.runtime import deadline
from symsos.runtime.budget import paced
from symsos.sdp.numeric.sparse_factor import SparseFactor

_MOST_TERMS = 5000  # a polynomial expanded about a point is dense, and local search evaluates it many times
_MOST_MOMENTS = 500  # the least squares behind the moments take cubic time
_MOST_SUGGESTIONS = 4  # each costs the caller a descent and a rounding
_UNUSED = 1e-12  # on the diagonal, it sets to zero the moments about which the proof says nothing
_CANCELLATION = 10**8  # of the terms to their sum: from here on, doubles have lost half their digits


def suggested_points(proof: SumOfSquares, count: int) -> Iterator[Floats]:
    """Starts for local search, in `count` variables, from the proof of a bound.

    A sharp proof's plain squares vanish at the minimisers, and have fewer false minima than the polynomial.
    """
    blocks = [block for block in proof.squares if not block.given]
    total = Polynomial.sum([block.expanded() for block in blocks], count)
    if total.degree > 0:
        explorer = Explorer(System(total, (), total**0))
        yield from explorer.minima(QUICK)[:_MOST_SUGGESTIONS] * explorer.landscape.units
        with suppress(OverflowError):
            yield from _first_moments(blocks, count)


def _first_moments(blocks: Sequence[Squares], count: int) -> Iterator[Floats]:
    """The dual solution is the kernel of the Gram matrix on monomials. With one minimiser, it lists their values."""
    start = [(0,) * count, *(tuple(1 if i == j else 0 for j in range(count)) for i in range(count))]
    monomials = list(dict.fromkeys([*start, *(m for b in blocks for v in b.vectors for p in v for m in p.terms)]))
    if len(monomials) > _MOST_MOMENTS:
        return
    gram = np.zeros((len(monomials),) * 2)
    with np.errstate(all="ignore"):
        for block in blocks:
            for component in zip(*block.vectors):
                deadline.check()
                basis = coefficient_matrix(component, monomials).to_floats()
                gram += basis.T @ block.gram.to_floats() @ basis
        scales = np.sqrt(np.where(gram.diagonal() > 0, gram.diagonal(), 1))
        gram /= np.outer(scales, scales)
    if np.isfinite(gram).all():
        yield (np.linalg.lstsq(gram[1:, 1:], -gram[1:, 0])[0] * scales[0] / scales[1:])[:count]


def sparse_moments(proof: SumOfSquares, count: int) -> Iterator[Floats]:
    """As `_first_moments`, for a proof with many small blocks."""
    from scipy.sparse import coo_array

    numbers: dict[Powers, int] = {(): 0} | {((i, 1),): i + 1 for i in range(count)}
    rows, columns, values = [np.arange(count + 1)], [np.arange(count + 1)], [np.full(count + 1, _UNUSED)]
    with suppress(OverflowError, np.linalg.LinAlgError), np.errstate(all="ignore"):
        for block in paced(block for block in proof.squares if not block.given and block.form is None):
            terms = [(k, m, float(c)) for k, (p,) in enumerate(block.vectors) for m, c in p.sparse_terms.items()]
            vectors, weights = [k for k, _, _ in terms], np.array([c for _, _, c in terms])
            places = np.array([numbers.setdefault(m, len(numbers)) for _, m, _ in terms])
            rows.append(np.repeat(places, len(places)))
            columns.append(np.tile(places, len(places)))
            values.append((block.gram.to_floats()[np.ix_(vectors, vectors)] * np.outer(weights, weights)).ravel())
        gram = coo_array((np.concatenate(values), (np.concatenate(rows), np.concatenate(columns)))).tocsc()
        yield SparseFactor(gram[1:, 1:], _UNUSED).solve(-gram[1:, [0]].toarray().ravel())[:count]


def closer_point(explorer: Explorer, sample: Sample, gap: fmpq) -> Sample | None:
    """A minimiser to within the gap, sought near the sample; None if doubles saw well enough or none is found.

    Where terms cancel, doubles are blind. Expanded exactly about the sample, the goal shows more.
    """
    system, centre, count = explorer.system, sample.point, explorer.system.variable_count
    degree = max(p.degree for p in (system.polynomial, *explorer.constraints))
    if explorer.spheres or not any(centre) or comb(count + degree, count) > _MOST_TERMS or field_of(centre).degree > 1:
        return None
    sizes = Polynomial.of({m: magnitude(c) for m, c in system.polynomial.terms.items()}, count)
    if sizes(list(map(magnitude, centre))) < _CANCELLATION * max(ONE, magnitude(sample.value)):
        return None

    def moved(offset: Values) -> list[Number]:
        return [c + x for c, x in zip(centre, offset)]

    centred = system.substitute([x + c for x, c in zip(Polynomial.variables(count), centre)], count)
    found = Explorer(centred, lambda offset: explorer.is_allowed(moved(offset))).minimiser(gap)
    return found and replace(found, point=moved(found.point))
