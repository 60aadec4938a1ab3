"""Refuses, from predicted sizes, what this machine cannot build."""

from math import comb

MAX_MONOMIALS = 200_000


class TooLarge(Exception):
    """A relaxation is too large; the message gives its size and what to try."""


def check_size(count: int, degree: int) -> None:
    if (size := comb(max(count, 0) + degree, degree)) > MAX_MONOMIALS:
        raise TooLarge(f"the squares would have {size} monomials, and the limit is {MAX_MONOMIALS}")
