"""The answer to one problem."""

from __future__ import annotations

import html
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from flint import fmpq

from symsos.certificates.certificate import Certificate
from symsos.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Result:
    """Every status but "unknown" comes with a certificate that the verifier has accepted.

    The attributes are the keys of `--json`, described in docs/commands.md; `str` gives the human output.
    """

    status: str
    bound: Fraction | None = None
    upper: str | None = None
    point: Mapping[str, str] | None = None
    multiplicities: tuple[tuple[str, int], ...] | None = None
    optimum: Mapping[str, Any] | None = None
    group_order: int | None = None
    blocks: tuple[int, ...] | None = None
    level: int | None = None
    seconds: float = 0.0
    reason: str | None = None
    certificate: Certificate | None = None
    _summary: str = field(default="", repr=False, compare=False)
    field: Mapping[str, Any] | None = None

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return {
            "status": self.status,
            "claim": self.certificate and self.certificate.claim,
            "bound": json_rational(self.bound),
            "upper": self.upper,
            "point": self.point,
            "multiplicities": self.multiplicities and [list(pair) for pair in self.multiplicities],
            "optimum": self.optimum,
            "field": self.field,
            "group_order": json_order(self.group_order),
            "blocks": None if self.blocks is None else list(self.blocks),
            "level": self.level,
            "seconds": round(self.seconds, 4),
            "reason": self.reason,
        }

    def to_sympy(self) -> Any:
        """The identity behind a proof, as an unevaluated SymPy equation."""
        if self.certificate is None:
            raise InputError("the status is unknown, so there is no identity")
        return self.certificate.to_sympy()

    def _repr_html_(self) -> str:
        return summary_html(self._summary)

    def __str__(self) -> str:
        return self._summary


def summary_html(summary: str) -> str:
    head, _, rest = html.escape(summary).partition("\n")
    return f"<p><b>{head}</b></p><pre>{rest}</pre>"


def json_rational(value: Fraction | None) -> str | None:
    """Through FLINT, since Python refuses to print very long integers."""
    return None if value is None else str(fmpq(value.numerator, value.denominator))


def json_order(order: int | None) -> int | None:
    """JSON readers lose digits above 2^53."""
    return order if order and order <= 2**53 else None
