"""Between exact numbers, multi-precision floats (`arb` midpoints) and doubles."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from flint import arb, arb_mat, fmpq, fmpz
from numpy.typing import NDArray

from symsos.algebra.fields import Number, enclose

# NumPy's stubs lose track of element types too often for these to say more to the type checker.
Floats = NDArray[Any]
Integers = NDArray[Any]


def to_floats(matrix: arb_mat) -> Floats:
    return np.array(list(map(float, matrix.entries()))).reshape(matrix.nrows(), matrix.ncols())


def to_arb(array: Floats) -> arb_mat:
    return arb_mat(array.shape[0], array.shape[1], array.ravel().tolist())


def power_of_two(exponent: int) -> arb:
    return arb((1, int(exponent)))


def diagonal(entries: Sequence[arb]) -> arb_mat:
    matrix = arb_mat(len(entries), len(entries))
    for i, entry in enumerate(entries):
        matrix[i, i] = entry
    return matrix


def rational(number: Number | arb) -> fmpq:
    """The number itself if it is rational, else its value at the working precision."""
    return number if isinstance(number, fmpq) else (number if isinstance(number, arb) else enclose(number)).mid().fmpq()


def from_float(value: float) -> fmpq:
    return fmpq(*float(value).as_integer_ratio())


def log2(number: Number | arb) -> float:
    """log2 of the absolute value, also far outside the range of doubles."""
    value = rational(number)
    return math.log2(abs(int(value.p))) - math.log2(int(value.q)) if value else -math.inf


def split_floats(numbers: Sequence[Number]) -> tuple[Floats, Integers]:
    """Mantissas and binary exponents, so that no number overflows."""
    try:
        mantissas, exponents = np.frexp(np.array(list(map(float, numbers))))
        if np.isfinite(mantissas).all() and np.count_nonzero(mantissas) == sum(map(bool, numbers)):
            return mantissas, exponents.astype(np.int64)
    except OverflowError:
        pass
    powers = [round(log2(number)) if number else 0 for number in numbers]
    scaled = [float(number / fmpq(2) ** power) for number, power in zip(numbers, powers)]
    return np.array(scaled), np.array(powers, dtype=np.int64)


def nearest_integer(value: arb | fmpq) -> fmpz:
    return (rational(value) + fmpq(1, 2)).floor()
