"""For a large linear system, HiGHS proposes the answer, and one exact elimination confirms it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from flint import fmpq, fmpq_mat
from scipy.optimize import linprog

from symsos.algebra.fields import ONE, QQ, ZERO
from symsos.algebra.polynomials import Monomial
from symsos.algebra.system import Fact
from symsos.runtime import deadline

_NEGLIGIBLE = 1e-9  # a slack or a weight, where each row's largest entry is 1
_GRIDS = (2**6, 2**20, 2**44)  # to which a point is rounded, coarse first

_Row = dict[int, fmpq]  # column 0 holds the constant


def proposal(facts: Sequence[Fact]) -> dict[Monomial, fmpq] | list[tuple[int, fmpq]] | None:
    """Values of the monomials that meet all facts; or weights, by position, that refute them; or neither."""
    if any(fact.polynomial.field is not QQ for fact in facts):
        return None
    columns = {(0,) * facts[0].polynomial.variable_count: 0}
    rows = [
        {columns.setdefault(m, len(columns)): c for m, c in fact.polynomial.terms.items() if isinstance(c, fmpq)}
        for fact in facts
    ]
    table = np.zeros((len(rows), len(columns)))
    for k, row in enumerate(rows):
        largest = max(map(abs, row.values()))
        table[k, list(row)] = [float(c / largest) for c in row.values()]
    is_equation = np.array([fact.relation == "=" for fact in facts])
    # The last unknown is a slack that all inequalities share, and that is made as large as it can be.
    matrix = np.column_stack([-table[:, 1:], ~is_equation])
    found = linprog(
        [*[0] * (len(columns) - 1), -1],
        matrix[~is_equation],
        table[~is_equation, 0],
        matrix[is_equation],
        table[is_equation, 0],
        bounds=[*[(None, None)] * (len(columns) - 1), (None, 1)],
        options={"time_limit": max(deadline.remaining(), 0.0)},
    )
    if found.x is None:
        return None
    if found.x[-1] > _NEGLIGIBLE:
        values = _point(facts, rows, [1.0, *found.x[:-1]])
        return None if values is None else {m: values[k] for m, k in columns.items() if k}
    weights = np.zeros(len(rows))
    weights[~is_equation], weights[is_equation] = -found.ineqlin.marginals, -found.eqlin.marginals
    return _refutation(facts, rows, {k: float(w) for k, w in enumerate(weights) if abs(w) > _NEGLIGIBLE})


def _point(facts: Sequence[Fact], rows: Sequence[_Row], near: Sequence[float]) -> list[fmpq] | None:
    equations = [row for fact, row in zip(facts, rows) if fact.relation == "="]
    for grid in _GRIDS:
        values = _in_kernel(equations, [fmpq(round(x * grid), grid) for x in near])
        sums = (sum((c * values[k] for k, c in row.items()), ZERO) for row in rows)
        if values[0] == 1 and all(fact.admits(total) for fact, total in zip(facts, sums)):
            return values
    return None


def _refutation(facts: Sequence[Fact], rows: Sequence[_Row], near: dict[int, float]) -> list[tuple[int, fmpq]] | None:
    by_column: dict[int, _Row] = {}
    for place, k in enumerate(near):
        for column, c in rows[k].items():
            by_column.setdefault(column, {})[place] = c
    constants = by_column.pop(0, {})
    # The rows were scaled, so only the sign of a weight is kept. At a vertex the others follow from one.
    weights = _in_kernel(list(by_column.values()), [ONE if weight > 0 else -ONE for weight in near.values()])
    used = [(k, weight) for k, weight in zip(near, weights) if weight]
    total = sum((c * weights[place] for place, c in constants.items()), ZERO)
    is_absurd = total < 0 or (total == 0 and any(facts[k].is_strict for k, _ in used))
    return used if is_absurd and all(weight > 0 or facts[k].relation == "=" for k, weight in used) else None


def _in_kernel(rows: Sequence[_Row], guess: Sequence[fmpq]) -> list[fmpq]:
    """The guess, with as few of its last entries changed as it takes for all rows to vanish on it."""
    values, last = list(guess), len(guess) - 1
    matrix = fmpq_mat(len(rows), len(guess))
    for i, row in enumerate(rows):
        for k, c in row.items():
            matrix[i, last - k] = c
    echelon, rank = matrix.rref()
    for reduced in echelon.tolist()[:rank]:
        (pivot, _), *others = ((last - k, c) for k, c in enumerate(reduced) if c)
        values[pivot] = -sum((c * values[k] for k, c in others), ZERO)
    return values
