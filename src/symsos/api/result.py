"""The answer to one problem."""

from __future__ import annotations

import html
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from flint import fmpq

from symsos.api.certificate import Certificate
from symsos.errors import InputError
from symsos.syntax.variables import variable_name


class NamedPoint(dict[str, str]):
    """A point by the names of the variables. A SymPy symbol can stand for its name."""

    def __missing__(self, variable: object) -> str:
        if isinstance(variable, str) or not hasattr(variable, "name"):
            raise KeyError(variable)
        return self[variable_name(variable)]


@dataclass(frozen=True, kw_only=True)
class Result:
    """The answer of `prove`, `lower_bound` or `upper_bound`. `str` gives it in words. What does not apply is None.

    Attributes:
        status: "proved", "infeasible" (no point meets the constraints), "disproved", "unbounded", "not-sos"
            (at level 0: it is no sum of squares) or "unknown". All but the last come with a certificate.
        claim: What the verifier accepted, in words.
        bound: A certified rational bound: a lower one, or from `upper_bound` an upper one.
        attained: The exact value at `point`, as text.
        upper: The same, as an upper bound on the minimum. `upper_bound` leaves it None.
        point: An exactly feasible point, as texts by variable; for "disproved", the counterexample.
        multiplicities: With a dimension, that point as pairs of a value and how many coordinates have it.
        dimension: With a dimension, the one in which that point lies.
        field: If the point is irrational: the `minimal_polynomial` of alpha, and an `interval` that holds it.
        optimum: With `exact`: the bound itself, as a minimal polynomial and an interval.
        group_order: The order of the symmetry group that was used.
        blocks: The sizes of the semidefinite blocks, largest first.
        level: The relaxation that answered.
        seconds: The time from the parsed input to the verified certificate.
        reason: Why there is no certificate, why a bound is less than was asked for, or that the statement is
            defined nowhere.
        warnings: Sentences on text that may have been meant otherwise than it was read.
        certificate: The Certificate.

    >>> from symsos import lower_bound
    >>> result = lower_bound("x^2 - 2*x + 4")
    >>> result.claim, result.point
    ('x^2 - 2*x + 4 >= 3 for all real x', {'x': '1'})
    """

    status: str
    bound: Fraction | None = None
    attained: str | None = None
    upper: str | None = None
    point: Mapping[str, str] | None = None
    multiplicities: tuple[tuple[str, int], ...] | None = None
    dimension: int | None = None
    optimum: Mapping[str, Any] | None = None
    group_order: int | None = None
    blocks: tuple[int, ...] | None = None
    level: int | None = None
    seconds: float = 0.0
    reason: str | None = None
    warnings: tuple[str, ...] = ()
    certificate: Certificate | None = None
    _summary: str = field(default="", repr=False, compare=False)
    _degree: int = field(default=0, repr=False, compare=False)  # of the polynomial
    field: Mapping[str, Any] | None = None

    @property
    def claim(self) -> str | None:
        """What the verifier accepted, in words."""
        return self.certificate.claim if self.certificate else None

    def to_dict(self) -> dict[str, Any]:
        """The attributes but the certificate, as `--json` prints them."""
        return {
            "status": self.status,
            "claim": self.claim,
            "bound": json_rational(self.bound),
            "attained": self.attained,
            "upper": self.upper,
            "point": self.point,
            "multiplicities": self.multiplicities and [list(pair) for pair in self.multiplicities],
            "dimension": self.dimension,
            "optimum": self.optimum,
            "field": self.field,
            "group_order": json_order(self.group_order),
            "blocks": None if self.blocks is None else list(self.blocks),
            "level": self.level,
            "seconds": round(self.seconds, 4),
            "reason": self.reason,
            "warnings": list(self.warnings),
        }

    def to_sympy(self) -> Any:
        """The identity behind a proof, as an unevaluated SymPy equation in your own symbols."""
        if self.certificate is None:
            raise InputError("the status is unknown, so there is no identity")
        return self.certificate.to_sympy()

    def _repr_html_(self) -> str:
        return summary_html(self._summary)

    def __str__(self) -> str:
        return self._summary


def laid_out(head: str, rows: Iterable[tuple[str, str]]) -> str:
    """A summary for a person: labelled lines under a head."""
    return "\n".join([head, *(f"  {label:<12} {text}" for label, text in rows)])


def summary_html(summary: str) -> str:
    head, _, rest = html.escape(summary).partition("\n")
    return f"<p><b>{head}</b></p><pre>{rest}</pre>"


def json_rational(value: Fraction | None) -> str | None:
    """Through FLINT, since Python refuses to print very long integers."""
    return None if value is None else str(fmpq(value.numerator, value.denominator))


def json_order(order: int | None) -> int | None:
    """JSON readers lose digits above 2^53."""
    return order if order and order <= 2**53 else None
