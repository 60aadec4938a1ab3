"""The answer to a program with unknowns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from symsos.api.certificate import Certificate
from symsos.api.result import json_order, json_rational, summary_html
from symsos.errors import InputError

if TYPE_CHECKING:
    from symsos.api.program_values import SolvedProgram


@dataclass(frozen=True, kw_only=True)
class ProgramResult:
    """The answer of `solve`. `str` gives it in words. What does not apply is None.

    Attributes:
        status: "proved" if the values meet every requirement, and else "unknown".
        claim: What the verifier accepted, in words.
        values: For each unknown an exact number or polynomial as text; for a matrix, rows of such texts.
        bound: The objective at these values if that is rational, and else a rational on its safe side.
        optimum: With `exact`: the objective itself, as a minimal polynomial and an interval.
        field: If the values are irrational: the `minimal_polynomial` of alpha, and an `interval` that holds it.
        group_order: The order of the largest group that was used for any one requirement.
        blocks: The sizes of the semidefinite blocks, largest first.
        seconds: The time from the parsed input to the verified certificate.
        reason: Why there are no values, or why they are less than was asked for.
        warnings: Sentences on text that may have been meant otherwise than it was read.
        certificate: The Certificate.

    >>> from symsos import solve
    >>> result = solve(variables="x", unknowns="t", require="x^2 + t >= 2*x", minimize="t")
    >>> result.values, result.bound
    ({'t': '1'}, Fraction(1, 1))
    """

    status: str
    values: Mapping[str, str | list[list[str]]] | None = None
    bound: Fraction | None = None
    optimum: Mapping[str, Any] | None = None
    group_order: int | None = None
    blocks: tuple[int, ...] | None = None
    seconds: float = 0.0
    reason: str | None = None
    warnings: tuple[str, ...] = ()
    certificate: Certificate | None = None
    _summary: str = field(default="", repr=False, compare=False)
    field: Mapping[str, Any] | None = None

    @property
    def claim(self) -> str | None:
        """What the verifier accepted, in words."""
        return self.certificate.claim if self.certificate else None

    def value(self, expression: object) -> Any:
        """The `expression` at the values found, as exact SymPy.

        It is text or SymPy: an unknown, or any expression, list or matrix in them. The result is in your own symbols.
        """
        return self._solved.value(expression)

    @cached_property
    def _solved(self) -> SolvedProgram:
        from symsos.api.program_values import SolvedProgram

        if self.certificate is None:
            raise InputError(f"there are no values: {self.reason}")
        return SolvedProgram(self.certificate.to_json(), self.certificate._symbols)

    def to_dict(self) -> dict[str, Any]:
        """The attributes but the certificate, as `--json` prints them."""
        return {
            "status": self.status,
            "claim": self.claim,
            "values": self.values,
            "bound": json_rational(self.bound),
            "optimum": self.optimum,
            "field": self.field,
            "group_order": json_order(self.group_order),
            "blocks": None if self.blocks is None else list(self.blocks),
            "seconds": round(self.seconds, 4),
            "reason": self.reason,
            "warnings": list(self.warnings),
        }

    def _repr_html_(self) -> str:
        return summary_html(self._summary)

    def __str__(self) -> str:
        return self._summary
