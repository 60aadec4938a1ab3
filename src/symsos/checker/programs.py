"""Claims about a semidefinite program, by weak duality and Farkas' lemma.

A vector x is feasible if its slack, x_1 F_1 + ... + x_m F_m - F_0, is semidefinite. A semidefinite Y is feasible if
<F_k, Y> = c_k for k = 1 to m. Then c.x - <F_0, Y> is the inner product of the slack and Y, which is nonnegative.
"""

import hashlib
import json
from typing import Any, NamedTuple

from symsos.checker.documents import is_integer, items, members
from symsos.checker.errors import require
from symsos.checker.expressions import parse_number
from symsos.checker.limits import MAX_PRODUCTS
from symsos.checker.scalars import Scalar, Triangle, plus_product, sign, sum_of_products, times
from symsos.checker.scopes import Scope
from symsos.checker.semidefinite import is_psd, read_semidefinite
from symsos.checker.work import GLANCE, spend

SparseMatrix = list[tuple[int, int, int, Scalar]]  # block, row, column and value; on or below the diagonal


class Program(NamedTuple):
    """The data of a semidefinite program. They are rational, so that their text alone says what they are."""

    sizes: list[int]  # of the blocks
    costs: list[Scalar]  # c_1 to c_m
    offset: SparseMatrix  # F_0
    matrices: list[SparseMatrix]  # F_1 to F_m


def digest_of(program: Any) -> str:
    """The SHA-256 of the JSON of a program, by which words and pinning name it."""
    return hashlib.sha256(json.dumps(program, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def check_program(status: str, claim: dict[str, Any], data: Any, scope: Scope) -> None:
    """The proof shows the bounds in the JSON of the claim or, for infeasible, that one side has no point."""
    stated = members(claim["program"], "claim.program", ["sizes", "costs", "matrices"])
    proof = members(data, "proof", optional=["x", "y"])
    program = read_program(stated)
    message = "a lower bound needs y and an upper bound x; infeasibility needs one of them and no bound"
    if status == "infeasible":
        require(len(proof) == 1 and "lower" not in claim and "upper" not in claim, message)
        if "y" in proof:
            check_no_x(program, proof["y"], scope)
        else:
            check_no_y(program, proof["x"], scope)
        return
    require(status == "proved" and len(proof) > 0, message)
    require(("y" in proof) == ("lower" in claim) and ("x" in proof) == ("upper" in claim), message)
    if "lower" in claim:
        check_lower(program, claim["lower"], proof["y"], scope)
    if "upper" in claim:
        check_upper(program, claim["upper"], proof["x"], scope)


def check_lower(program: Program, bound: Any, data: Any, scope: Scope) -> None:
    """Y is feasible, and <F_0, Y> is at least the bound."""
    y = read_y(program, data, program.costs, scope)
    excess = pairing(program.offset, y) - scope.number(bound, "claim.lower")
    require(sign(excess) >= 0, "proof.y does not reach the bound")


def check_upper(program: Program, bound: Any, data: Any, scope: Scope) -> None:
    """x is feasible, and c.x is at most the bound."""
    x = read_x(program, data, program.offset, scope)
    excess = scope.number(bound, "claim.upper") - cost_of(program, x)
    require(sign(excess) >= 0, "proof.x does not reach the bound")


def check_no_x(program: Program, data: Any, scope: Scope) -> None:
    """Y is semidefinite, with <F_k, Y> = 0 and <F_0, Y> > 0. So its inner product with every slack is negative."""
    y = read_y(program, data, [0] * len(program.costs), scope)
    require(sign(pairing(program.offset, y)) > 0, "proof.y does not reach the bound")


def check_no_y(program: Program, data: Any, scope: Scope) -> None:
    """The sum of x_k F_k is semidefinite, and c.x < 0. But c.x is that sum's inner product with any feasible Y."""
    x = read_x(program, data, [], scope)
    require(sign(cost_of(program, x)) < 0, "proof.x does not reach the bound")


def read_y(program: Program, data: Any, targets: list[Scalar], scope: Scope) -> list[Triangle]:
    """The blocks of a matrix Y, which must be semidefinite and have these inner products with F_1 to F_m."""
    blocks = items(data, "proof.y", len(program.sizes))
    y = [read_semidefinite(block, scope, "proof.y", size) for block, size in zip(blocks, program.sizes)]
    require([pairing(matrix, y) for matrix in program.matrices] == targets, "proof.y does not meet the equations")
    return y


def read_x(program: Program, data: Any, offset: SparseMatrix, scope: Scope) -> list[Scalar]:
    """A vector x, for which the sum of x_k F_k less the offset must be semidefinite."""
    x = [scope.number(text, "proof.x") for text in items(data, "proof.x", len(program.costs))]
    spend(GLANCE * sum(size * size for size in program.sizes))
    slack: list[Triangle] = [[[0] * (i + 1) for i in range(size)] for size in program.sizes]
    for weight, matrix in [(-1, offset), *zip(x, program.matrices)]:
        for block, i, j, value in matrix:
            slack[block][i][j] = plus_product(slack[block][i][j], weight, value)
    require(all(is_psd(block) for block in slack), "the slack of proof.x is not positive semidefinite")
    return x


def cost_of(program: Program, x: list[Scalar]) -> Scalar:
    """c.x."""
    return sum_of_products(zip(x, program.costs))


def pairing(matrix: SparseMatrix, y: list[Triangle]) -> Scalar:
    """<F, Y>, the sum of the products of their entries. An entry below the diagonal counts for its mirror image too."""
    return sum_of_products((y[block][i][j], value if i == j else times(2, value)) for block, i, j, value in matrix)


def read_program(stated: dict[str, Any]) -> Program:
    """The program from its JSON."""
    sizes = items(stated["sizes"], "claim.program.sizes")
    texts = items(stated["costs"], "claim.program.costs")
    require(all(is_integer(size) and size > 0 for size in sizes), "claim.program.sizes must be positive integers")
    require(sum(size * size for size in sizes) <= MAX_PRODUCTS, "claim.program is too large")
    costs = [parse_number(text, {}, "claim.program.costs") for text in texts]
    where = "claim.program.matrices"
    matrices = [items(matrix, where) for matrix in items(stated["matrices"], where, len(costs) + 1)]
    entries = [entry for matrix in matrices for entry in matrix]
    require(all(is_entry(entry, sizes) for entry in entries), "claim.program has a malformed entry")
    distinct_texts = dict.fromkeys([text for _, _, _, text in entries])
    values = {text: parse_number(text, {}, "claim.program") for text in distinct_texts}
    offset, *rest = [[(block, i, j, values[text]) for block, i, j, text in matrix] for matrix in matrices]
    return Program(sizes, costs, offset, rest)


def is_entry(entry: Any, sizes: list[int]) -> bool:
    """Whether a JSON value is [block, row, column, text], on or below the diagonal of one of the blocks."""
    if not isinstance(entry, list) or list(map(type, entry)) != [int, int, int, str]:
        return False
    block, row, column, _ = entry
    return bool(0 <= block < len(sizes) and 0 <= column <= row < sizes[block])
