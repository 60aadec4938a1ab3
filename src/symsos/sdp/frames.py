"""The interior-point method at any precision.

The method does not depend on coordinates. So when doubles are exhausted, the iterate is kept in `arb_mat`
and the exact program is rewritten, at high precision, in coordinates where that iterate is the identity and
the equations are orthonormal. There the steps fit in doubles again, for about ten more digits each time.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from flint import arb, arb_mat, ctx, fmpq

from symsos import clock
from symsos.algebra.approximate import Floats, diagonal, log2, power_of_two, rational, to_arb, to_floats
from symsos.algebra.fields import ZERO, Number, enclose
from symsos.sdp.equilibrate import Equilibrated
from symsos.sdp.floats import FloatProgram, Layout, LeastNorm
from symsos.sdp.oracle import Answer
from symsos.sdp.program import Program


@dataclass(frozen=True)
class Frame:
    """Coordinates X = G X' G^T in each block, with the equations scaled and then mixed by a matrix.

    The cost there is (c - A^T shift) / unit, for the dual point `shift` that was reached before.
    """

    program: Program
    floats: FloatProgram
    bases: Sequence[arb_mat]
    row_scale: Sequence[arb]
    mixing: arb_mat | None
    cost: Floats
    shift: arb_mat
    unit: arb
    bits: int = 128
    depth: float = 0.0  # the digits by which earlier frames reduced mu

    @staticmethod
    def first(program: Program) -> Frame:
        scaled = Equilibrated(program)
        bases = [diagonal([power_of_two(p) for p in powers]) for powers in scaled.block_powers]
        row_scale, shift = [power_of_two(p) for p in scaled.row_powers], arb_mat(1, len(program.rows))
        return Frame(
            program, scaled.floats, bases, row_scale, None, scaled.cost, shift, power_of_two(-scaled.cost_power)
        )

    def into(self, right: Sequence[Number]) -> arb_mat:
        """Right sides in this frame, as a column."""
        column = arb_mat(len(right), 1, [enclose(x) * scale for x, scale in zip(right, self.row_scale)])
        return column if self.mixing is None else self.mixing * column

    def out_of(self, multipliers: Floats) -> arb_mat:
        """Multipliers of this frame's equations as a row of multipliers of the exact ones."""
        row = to_arb(multipliers[None, :])
        mixed = row if self.mixing is None else row * self.mixing
        return arb_mat(1, len(multipliers), [(y * scale).mid() for y, scale in zip(mixed.entries(), self.row_scale)])


@dataclass(frozen=True)
class Estimate:
    """An oracle's answer in a frame, read in the program's own coordinates."""

    frame: Frame
    answer: Answer

    @property
    def depth(self) -> float:
        return self.frame.depth - math.log10(self.answer.progress)

    @property
    def bits(self) -> int:
        """Enough for the congruence and the mixing, which each cancel about as many digits as mu has."""
        return 80 + int(7 * self.depth)

    @cached_property
    def factors(self) -> list[arb_mat]:
        factors = self.frame.floats.layout.blocks(self.answer.factors)
        with ctx.workprec(self.bits):
            return [(basis * to_arb(factor)).mid() for basis, factor in zip(self.frame.bases, factors)]

    @property
    def rates(self) -> list[Floats]:
        return self.frame.floats.layout.blocks(self.answer.rates)

    @cached_property
    def values(self) -> list[fmpq]:
        with ctx.workprec(self.bits):
            return _lower_triangles([factor * factor.transpose() for factor in self.factors])

    @cached_property
    def multipliers(self) -> arb_mat:
        with ctx.workprec(self.bits):
            return (self.frame.shift + self.frame.out_of(self.answer.multipliers) * self.frame.unit).mid()

    @cached_property
    def enclosure(self) -> tuple[fmpq, fmpq]:
        """A likely interval for the optimum, from the dual value, which errors in the equations spoil less."""
        right, order = self.frame.program.right, sum(self.frame.program.sizes)
        with ctx.workprec(self.bits):
            dual = rational(sum((y * enclose(b) for y, b in zip(self.multipliers.entries(), right)), arb(0)))
            gap = rational(self.frame.unit * (self.answer.mu * (order + 1)))
        return dual - gap, dual + 2 * gap

    @cached_property
    def _own_system(self) -> LeastNorm:
        return LeastNorm(self.frame.floats.scaled(self.answer.factors))

    def correction(self, residual: Sequence[Number]) -> list[fmpq]:
        """The change of the variables that meets the residual and is least relative to the blocks themselves."""
        layout = self.frame.floats.layout
        with ctx.workprec(self.bits):
            column = self.frame.into(residual)
            unit = power_of_two(int(max(-(2.0**30), *map(log2, column.entries()))))
            _, change = self._own_system.solve(to_floats(column / unit).ravel())
            changes = layout.blocks(layout.split(change))
            return _lower_triangles([f * to_arb(c) * f.transpose() * unit for f, c in zip(self.factors, changes)])

    def next_frame(self, with_cost: bool) -> Frame:
        frame, answer = self.frame, self.answer
        assert answer.system is not None
        with ctx.workprec(self.bits), clock.stage("precision"):
            # The system's scaling is X^(1/2) / mu^(1/4), so its whitener needs that factor twice.
            whitener = to_arb(answer.system.whitener / math.sqrt(answer.mu))
            mixing = whitener if frame.mixing is None else (whitener * frame.mixing).mid()
            shift = self.multipliers if with_cost else frame.shift
            unit = (frame.unit * answer.mu).mid() if with_cost else frame.unit
            moved = replace(
                frame, bases=self.factors, mixing=mixing, shift=shift, unit=unit, bits=self.bits, depth=self.depth
            )
            return _rewritten(moved)


def _lower_triangles(matrices: Sequence[arb_mat]) -> list[fmpq]:
    return [x.mid().fmpq() for matrix in matrices for i, row in enumerate(matrix.tolist()) for x in row[: i + 1]]


def _rewritten(frame: Frame) -> Frame:
    """The frame with its doubles computed anew from the exact program."""
    program, layout, count = frame.program, frame.floats.layout, len(frame.program.rows)
    assert frame.mixing is not None
    objective = [*(-frame.shift / frame.unit).entries(), 1 / frame.unit]
    weights = [[*row, arb(0)] for row in (frame.mixing * diagonal(frame.row_scale)).tolist()]
    table = np.array([*weights, objective], dtype=object)
    flat = np.zeros((count + 1, layout.length))
    for block, entries in enumerate(_entries_by_block(program)):
        clock.check()
        if entries:
            _fill(flat, layout, block, _congruent(entries, frame.bases[block]), table[:, list(entries)])
    right = to_floats(frame.into(program.right)).ravel()
    return replace(frame, floats=FloatProgram(layout, flat[:count], right), cost=flat[count])


def _entries_by_block(program: Program) -> list[dict[int, list[tuple[int, int, Number]]]]:
    """For each block, the entries of the equations that touch it; the objective counts as the last equation."""
    blocks: list[dict[int, list[tuple[int, int, Number]]]] = [{} for _ in program.sizes]
    for number, row in enumerate([*program.rows, program.objective]):
        for variable, coefficient in row.items():
            block, i, j = program.places[variable]
            blocks[block].setdefault(number, []).append((i, j, coefficient))
    return blocks


def _congruent(equations: dict[int, list[tuple[int, int, Number]]], basis: arb_mat) -> arb_mat:
    """One row for each equation: the lower triangle of G^T A G."""
    n, transposed, entries = basis.nrows(), basis.transpose(), list[arb]()
    lower = [i * n + j for i in range(n) for j in range(i + 1)]
    for terms in equations.values():
        clock.check()
        matrix = arb_mat(n, n)
        for i, j, coefficient in terms:
            matrix[i, j] = matrix[j, i] = enclose(coefficient if i == j else coefficient / 2).mid()
        entries += map(((transposed * matrix).mid() * basis).mid().entries().__getitem__, lower)
    return arb_mat(len(equations), len(lower), entries)


def _fill(flat: Floats, layout: Layout, block: int, congruent: arb_mat, weights: Any) -> None:
    n, start = layout.sizes[block], layout.starts[block]
    i, j = np.tril_indices(n)
    mixed = to_floats(arb_mat(weights.tolist()).mid() * congruent)
    flat[:, start + i * n + j] = flat[:, start + j * n + i] = mixed


def refined(estimate: Estimate, tolerance: fmpq) -> list[Number]:
    """The estimate's variables, corrected until the last correction is below `tolerance`."""
    values: list[Number] = list(estimate.values)
    for _ in range(12):
        residual = estimate.frame.program.residual(values)
        if not any(residual):
            break
        change = estimate.correction(residual)
        values = [x + d for x, d in zip(values, change)]
        if max(map(abs, change), default=ZERO) < tolerance:
            break
    return values
