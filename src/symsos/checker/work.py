"""One meter for all the work of a check, so that a short file cannot ask for a long computation. It only ever rejects.

Work is paid for before it is done. A unit stands for about ten nanoseconds, or one byte that is kept. The count
depends only on the certificate and the pins, never on the machine or on earlier checks.
"""

import sys
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from symsos.checker.errors import Invalid, Unreadable

BASE_WORK = 120_000_000  # that any certificate may ask for
WORK_PER_CHARACTER = 50_000  # so much more for each character of the certificate and of the pins
UNLIMITED = "unlimited"  # the effort that lifts the limit

# The prices of steps on short numbers.
PER_VARIABLE = 3  # to hash or compare one variable of a monomial
GLANCE = 8  # to keep or look at one entry of a list or a monomial
STEP = 50  # one round of a simple loop
CALL = 200  # an operation on fractions, or to set up one on polynomials
NEW_TERM = 100  # to keep one more term, beside its variables and its digits


class OutOfWork(Exception):
    """The allowance is spent. This is no Invalid, so that nothing takes it for a fault in the text that it reads."""


class Meter:
    """The work of one check."""

    def __init__(self, allowance: int) -> None:
        self.allowance = allowance
        self.spent = 0
        self.results: dict[Hashable, Any] = {}  # that were paid for, and may be used again


OUTSIDE_ANY_CHECK = Meter(sys.maxsize)
METER = ContextVar("METER", default=OUTSIDE_ANY_CHECK)


def spend(work: int) -> None:
    """Pay for so much work."""
    meter = METER.get()
    meter.spent += work
    if meter.spent > meter.allowance:
        raise OutOfWork


def work_of_digits(a: int, b: int) -> int:
    """The work of a product, a quotient or a greatest common divisor of numbers of a and b bits, by hand."""
    return (a + b) // 5 + a * b // 10_000


def is_effort(value: Any) -> bool:
    """Whether the value is a positive whole number, or the word that lifts the limit."""
    return value > 0 if type(value) is int else value == UNLIMITED


@contextmanager
def metered(characters: int, effort: int | str) -> Iterator[Meter]:
    """Inside, the work is at most `effort` times the allowance for so many characters. Else this raises Invalid."""
    if not is_effort(effort):
        raise Unreadable(f'effort must be a positive whole number or "{UNLIMITED}"')
    meter = Meter(sys.maxsize if effort == UNLIMITED else int(effort) * (BASE_WORK + WORK_PER_CHARACTER * characters))
    outer = METER.set(meter)
    try:
        yield meter
    except OutOfWork:
        raise Invalid(
            f"it asks for too much work: the limit for its length is {meter.allowance:,} units; "
            f"--effort N (in Python, effort=N) allows N times the usual limit, and --effort {UNLIMITED} lifts it"
        ) from None
    finally:
        METER.reset(outer)
