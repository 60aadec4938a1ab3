"""The three kinds of unknown, as the key `unknowns` declares them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import comb

from symsos.algebra.polynomials import Monomial, monomials_of_degree
from symsos.errors import InputError
from symsos.syntax.variables import read_variables, variable_name
from symsos.verifier import MAX_DEGREE

_MOST_COEFFICIENTS = 1_000_000  # of one unknown: far more than any program that could be solved

_HEAD = re.compile(r"\s*([^\s():]+)\s*(?:\(([^()]*)\))?\s*(?::\s*(.*?)\s*)?")
_DEGREES = re.compile(r"(?:([0-9]{1,9})\s*\.\.\s*)?([0-9]{1,9})")
_MATRIX = re.compile(r"(?i)psd\s+([0-9]{1,9})")
_FORMS = '"t" for a number, "V(x, y): 4" or "V(x, y): 2..4" for a polynomial, "F: psd 3" for a semidefinite matrix'


@dataclass(frozen=True)
class UnknownNumber:
    name: str

    def monomials(self, variables: Sequence[str]) -> list[Monomial]:
        return [(0,) * len(variables)]

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class UnknownPolynomial:
    """It has all terms in its `arguments` whose degree is from `low` to `high`."""

    name: str
    arguments: tuple[str, ...]
    low: int
    high: int

    def monomials(self, variables: Sequence[str]) -> list[Monomial]:
        """In all the variables, by rising degree."""
        own = (m for degree in range(self.low, self.high + 1) for m in monomials_of_degree(degree, len(self.arguments)))
        exponents = (dict(zip(self.arguments, monomial)) for monomial in own)
        return [tuple(powers.get(name, 0) for name in variables) for powers in exponents]

    def __str__(self) -> str:
        degrees = f"{self.low}..{self.high}" if self.low else str(self.high)
        return f"{self.name}({', '.join(self.arguments)}): {degrees}"


@dataclass(frozen=True)
class UnknownMatrix:
    """It is symmetric and positive semidefinite."""

    name: str
    size: int

    def __str__(self) -> str:
        return f"{self.name}: psd {self.size}"


Declared = UnknownNumber | UnknownPolynomial | UnknownMatrix


def read_unknowns(text: object) -> list[Declared]:
    """One text may list several, as "a, b, V(x, y): 4" does."""
    if not isinstance(text, str):
        return [read_unknown(text)]
    texts = re.split(r",(?![^(\[]*[)\]])", text)
    if any(":" in later and ":" not in earlier and "(" not in later for earlier, later in pairwise(texts)):
        raise InputError(
            f"ambiguous: in {text!r} the kind could be that of one unknown or of several; write it for each"
        )
    return list(map(read_unknown, texts))


def read_unknown(text: object) -> Declared:
    head = _HEAD.fullmatch(text) if isinstance(text, str) else None
    if head is None:
        raise InputError(f"cannot read the unknown {text!r}; write {_FORMS}")
    name, arguments, kind = variable_name(head[1]), read_variables(head[2]), head[3]
    degrees, matrix = _DEGREES.fullmatch(kind or ""), _MATRIX.fullmatch(kind or "")
    if arguments is None and kind is None:
        return UnknownNumber(name)
    if arguments is None and matrix and int(matrix[1]) > 0:
        _check_count(name, comb(int(matrix[1]) + 1, 2))
        return UnknownMatrix(name, int(matrix[1]))
    if not arguments or not degrees:
        raise InputError(f"cannot read the unknown {text!r}; write {_FORMS}")
    low, high = int(degrees[1] or 0), int(degrees[2])
    if not low <= high <= MAX_DEGREE:
        raise InputError(f"the degrees of the unknown {name} must rise, and end at {MAX_DEGREE} or below")
    _check_count(name, sum(comb(len(arguments) - 1 + degree, degree) for degree in range(low, high + 1)))
    return UnknownPolynomial(name, tuple(arguments), low, high)


def _check_count(name: str, coefficients: int) -> None:
    if coefficients > _MOST_COEFFICIENTS:
        raise InputError(f"the unknown {name} would have more than {_MOST_COEFFICIENTS} coefficients")
