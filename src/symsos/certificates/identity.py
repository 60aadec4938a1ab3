"""The identity behind a proved claim, and its export as JSON terms and as a SymPy script."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from symsos.algebra.fields import Number, field_of, join_all
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.printing import Printer
from symsos.certificates.flatten import Term, flat_terms
from symsos.certificates.reading import Reader
from symsos.certificates.writing import layout
from symsos.errors import InputError


@dataclass(frozen=True)
class Identity:
    """polynomial - bound = the sum of the squares"""

    printer: Printer
    polynomial: Polynomial
    bound: Number
    squares: Sequence[Term]

    @staticmethod
    def of(document: Mapping[str, Any]) -> Identity:
        if document["status"] != "proved":
            raise InputError(f"this certificate is {document['status']}; only a proved one has an identity to export")
        reader = Reader(document)
        polynomial, bound = reader.polynomial_and_bound()
        squares = flat_terms(reader.sum_of_squares(), reader.count)
        numbers = field_of([bound, *(term.weight for term in squares)])
        field = join_all([reader.field, numbers, polynomial.field, *(term.root.field for term in squares)])
        return Identity(Printer(reader.variables, field), polynomial, bound, squares)


def to_terms(identity: Identity) -> str:
    printer = identity.printer
    squares = [
        {"weight": printer.number(t.weight), "given": [], "square": printer.polynomial(t.root)}
        for t in identity.squares
    ]
    return layout(
        {
            "variables": list(printer.variables),
            "polynomial": printer.polynomial(identity.polynomial),
            "bound": printer.number(identity.bound),
            "field": printer.field_object(),
            "witness": None,
            "multiplier": [{"weight": "1", "given": [], "square": "1"}],
            "squares": squares,
            "ideal": [],
        }
    )
