"""The sparse SDPA format, and CSDP's format for solutions.

An SDPA file states: minimise c . x such that the sum of x_k F_k, less F_0, is positive semidefinite. Its dual
is: maximise <F_0, Y> such that <F_k, Y> = c_k and Y is positive semidefinite. That dual is our `Program`.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from flint import fmpq

from symsos.algebra.fields import ONE, ZERO, Number
from symsos.errors import InputError
from symsos.sdp.files.sdpa_lines import Lines, leading_numbers
from symsos.sdp.files.sdpa_relatives import refuse_extensions, refuse_sdpa_output
from symsos.sdp.program import Program, Row, multiplicity, triangle

Entries = dict[tuple[int, int], fmpq]  # the nonzero lower triangle; rows are numbered through all blocks

MAX_ORDER = 100_000  # rows in all blocks; lists of that length are made before any entry is read
_MAX_CONSTRAINTS = 10**8  # a larger count is a mistake in the file


@dataclass(frozen=True)
class Sdp:
    """A diagonal block is kept as blocks of size 1."""

    sizes: Sequence[int]
    costs: Sequence[fmpq]
    matrices: Sequence[Entries]  # F_0 first

    @cached_property
    def firsts(self) -> list[int]:
        """The first row of each block, and last the number of all rows."""
        return list(accumulate(self.sizes, initial=0))

    @cached_property
    def block_of(self) -> list[int]:
        return [block for block, size in enumerate(self.sizes) for _ in range(size)]

    @cached_property
    def distinct_constraints(self) -> list[int]:
        """The numbers, from 1, of the constraints that are no multiple of an earlier one."""
        numbers = {normal_form(self.matrices[k], self.costs[k - 1]): k for k in range(len(self.costs), 0, -1)}
        return sorted(numbers.values())

    def program(self) -> Program:
        """The side of Y, with the objective negated so that it is minimised."""
        starts = Program(self.sizes, [], []).starts

        def row(entries: Entries) -> Row:
            places = ((self.block_of[i], i, j, value) for (i, j), value in entries.items())
            return {
                starts[b] + triangle(i - self.firsts[b]) + j - self.firsts[b]: v if i == j else 2 * v
                for b, i, j, v in places
            }

        objective = {variable: -c for variable, c in row(self.matrices[0]).items()}
        return Program(self.sizes, list(map(row, self.matrices[1:])), self.costs, objective)


def normal_form(entries: Entries, cost: fmpq) -> Hashable:
    """Equal for constraints that are multiples of each other. Texts hash faster than rationals."""
    scale = entries[min(entries)] if entries else ONE
    return frozenset((place, (value / scale).str()) for place, value in entries.items()), (cost / scale).str()


def _read_header(lines: Lines) -> tuple[list[int], list[fmpq]]:
    """The sizes of the blocks, negative for diagonal ones, and the costs."""
    count = lines.count("the number of constraints", 0, _MAX_CONSTRAINTS)
    blocks = lines.count("the number of blocks", 1, MAX_ORDER)
    sizes = [
        lines.integer(word, "a block size", -MAX_ORDER, MAX_ORDER) for word in lines.header(blocks, "the block sizes")
    ]
    if 0 in sizes or sum(map(abs, sizes)) > MAX_ORDER:
        raise lines.error(f"no block may be empty, and all together may have at most {MAX_ORDER} rows")
    return sizes, [lines.exact(word, "a cost") for word in lines.header(count, "the costs")]


def _program_format(text: str) -> str | None:
    """Dense and sparse files have the same header, after which a dense one lists every matrix in full."""
    lines = Lines(text)
    try:
        sizes, costs = _read_header(lines)
    except InputError:
        return None
    numbers = [word for words in lines for word in leading_numbers(words)]
    per_matrix = sum(size * size if size > 0 else -size for size in sizes)
    return "dense" if len(numbers) == (len(costs) + 1) * per_matrix else "sparse"


def read_sdpa(text: str) -> Sdp:
    """The program in a file's text. Raises InputError, which names the line."""
    refuse_extensions(text)
    try:
        return _read_sparse(Lines(text))
    except InputError as error:
        refuse_sdpa_output(text, "give the program that it solved, in the sparse format (.dat-s)")
        if _program_format(text) == "dense":
            raise InputError(
                f"{error}; the file looks like the dense SDPA format (.dat), and only the sparse one (.dat-s) is read"
            ) from None
        raise


def _read_sparse(lines: Lines) -> Sdp:
    sizes, costs = _read_header(lines)
    count, firsts = len(costs), list(accumulate(map(abs, sizes), initial=0))
    matrices: list[Entries] = [{} for _ in range(count + 1)]
    for matrix, block, i, j, value in lines.entries(range(count + 1), sizes):
        # As for CSDP, a zero is no entry, and so contradicts none.
        if value and matrices[matrix].setdefault((firsts[block] + i, firsts[block] + j), value) != value:
            raise lines.error(
                f"entry ({j + 1}, {i + 1}) of matrix {matrix}, block {block + 1}, was given before with another value"
            )
    expanded = [part for size in sizes for part in ([size] if size > 0 else [1] * -size)]
    return Sdp(expanded, costs, matrices)


def _file_blocks(program: Program) -> tuple[list[int], dict[int, tuple[int, int]]]:
    """The sizes in the file, where all blocks of size 1 share a diagonal one, and where each of ours starts."""
    large = [b for b, size in enumerate(program.sizes) if size > 1]
    single = [b for b, size in enumerate(program.sizes) if size == 1]
    places = {b: (k, 0) for k, b in enumerate(large)} | {b: (len(large), k) for k, b in enumerate(single)}
    # One more diagonal entry is fixed at 1, and carries the constant of the objective.
    return [program.sizes[b] for b in large] + [-len(single) - 1], places


def write_sdpa(program: Program, constant: Number) -> str:
    """The text of a file for a program without free variables. Its optimum is minus (objective + constant)."""
    sizes, places = _file_blocks(program)
    lines = [
        '"A reduced program, written by symsos',
        str(len(program.rows) + 1),
        str(len(sizes)),
        " ".join(map(str, sizes)),
    ]
    lines.append(" ".join(repr(float(b)) for b in [*program.right, fmpq(1)]))
    fixed_entry = f"{len(sizes)} {-sizes[-1]} {-sizes[-1]}"
    if constant:
        lines.append(f"0 {fixed_entry} {-float(constant)!r}")
    for number, row in enumerate([{v: -c for v, c in program.objective.items()}, *program.rows]):
        for variable, coefficient in sorted(row.items()):
            block, i, j = program.places[variable]
            target, offset = places[block]
            lines.append(
                f"{number} {target + 1} {offset + j + 1} {offset + i + 1} {float(coefficient) / multiplicity(i, j)!r}"
            )
    return "\n".join([*lines, f"{len(program.rows) + 1} {fixed_entry} 1", ""])


def read_solution(text: str, program: Program) -> tuple[list[Number], list[fmpq]]:
    """CSDP's solution of `write_sdpa`'s file: the program's variables, and multipliers y with c - A^T y PSD."""
    try:
        return _read_csdp_solution(Lines(text), program)
    except InputError:
        refuse_sdpa_output(text, "a solution must be in CSDP's format")
        if kind := _program_format(text):
            raise InputError(f"it is a program in the {kind} SDPA format, not a solution in CSDP's") from None
        raise


def _read_csdp_solution(lines: Lines, program: Program) -> tuple[list[Number], list[fmpq]]:
    sizes, places = _file_blocks(program)
    multipliers = [
        -lines.exact(word, "a number") for word in lines.header(len(program.rows) + 1, "the reduced program's vector x")
    ]
    found = {(block, i, j): value for matrix, block, i, j, value in lines.entries(range(1, 3), sizes) if matrix == 2}
    if not found:
        raise InputError("the file holds no entry of matrix 2, which is the solution Y")
    values: list[Number] = [
        found.get((places[b][0], places[b][1] + i, places[b][1] + j), ZERO) for b, i, j in program.places
    ]
    return values, multipliers[:-1]
