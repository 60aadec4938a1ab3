"""Facts joined by and, or and not."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product
from math import prod

from symsos.algebra.system import Fact
from symsos.errors import InputError

_MOST_CLAUSES = 1000  # of one proposition, multiplied out; the search takes far fewer cases


@dataclass(frozen=True)
class Gate:
    """`kind` is "and", "or" or "not". It keeps the shape of the user's formula, as the verifier's clauses do."""

    kind: str
    parts: tuple[Proposition, ...]


Proposition = Fact | Gate


def multiplied_out(proposition: Proposition, *, truth: bool = True) -> list[list[Fact]]:
    """Write in conjunctive normal form that the proposition has this truth value. Raises InputError."""
    if isinstance(proposition, Fact):
        return [[proposition if truth else proposition.negated()]]
    if proposition.kind == "not":
        return multiplied_out(proposition.parts[0], truth=not truth)
    parts = [multiplied_out(part, truth=truth) for part in proposition.parts]
    if truth == (proposition.kind == "and"):
        return [clause for part in parts for clause in part]
    if prod(map(len, parts)) > _MOST_CLAUSES:
        raise InputError("for a bound, these constraints make too many cases; prove a particular bound instead")
    return [list(dict.fromkeys(fact for clause in choice for fact in clause)) for choice in product(*parts)]
