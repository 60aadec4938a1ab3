"""Objects over Q(alpha), kept as one rational object per power of alpha."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from flint import fmpq_mat, fmpq_mpoly

from symsos.algebra.fields import Field, Number

Part = TypeVar("Part", fmpq_mat, fmpq_mpoly)


def combine(field: Field, terms: Sequence[tuple[Part, Number]]) -> list[Part]:
    """The parts of the sum of rational objects times numbers of the field."""
    parts = [terms[0][0] * 0 for _ in range(field.degree)]
    for part, number in terms:
        for k, coordinate in enumerate(field.coordinates(number)):
            if coordinate:
                parts[k] = parts[k] + part * coordinate
    return parts


def embed(parts: Sequence[Part], small: Field, large: Field) -> list[Part]:
    if small == large:
        return list(parts)
    return combine(large, [(part, small.generator**k) for k, part in enumerate(parts)])


def multiply(
    field: Field, left: Sequence[Part], right: Sequence[Part], product: Callable[[Part, Part], Part]
) -> list[Part]:
    """The parts of a product whose factors are over `field` or over Q."""
    by_power: dict[int, Part] = {}
    for i, a in enumerate(left):
        for j, b in enumerate(right):
            term = product(a, b)
            by_power[i + j] = by_power[i + j] + term if i + j in by_power else term
    if len(by_power) == field.degree:
        return list(by_power.values())
    return combine(field, [(part, field.generator**k) for k, part in by_power.items()])
