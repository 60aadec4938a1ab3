"""Clauses about signs, and unit propagation. Nothing here knows what the signs are signs of.

An atom is a real quantity, known by its number. A literal says that the atom's sign lies in a set. A clause says that
at least one of its literals is true.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from symsos.checker.work import CALL, GLANCE, STEP, spend

Signs = frozenset[int]
ALL_SIGNS: Signs = frozenset((-1, 0, 1))
NO_SIGNS: Signs = frozenset()


class Literal(NamedTuple):
    """Says that the sign of this atom is one of these."""

    atom: int
    signs: Signs


Clause = list[Literal]
NO_ATOM = -1  # of the two literals whose truth depends on nothing
TRUE = Literal(NO_ATOM, ALL_SIGNS)
FALSE = Literal(NO_ATOM, NO_SIGNS)


def negated(literal: Literal) -> Literal:
    """The literal that is true exactly where this one is false."""
    return Literal(literal.atom, ALL_SIGNS - literal.signs)


def merged(literals: Iterable[Literal]) -> Clause:
    """The same clause, with one literal for each atom."""
    allowed: dict[int, Signs] = {}
    for atom, signs in literals:
        allowed[atom] = allowed.get(atom, NO_SIGNS) | signs
    return [Literal(atom, signs) for atom, signs in allowed.items()]


class Clauses:
    """A growing set of clauses. Wherever they all hold, each atom has one of the signs that are still `possible`.

    A clause has no consequence while two of its literals can be true. So it is looked at only when the atom of one of
    its first two loses a sign: it "watches" those. A fault in that could miss a consequence, but not invent one.
    """

    def __init__(self) -> None:
        self.possible: dict[int, Signs] = defaultdict(lambda: ALL_SIGNS)
        self.watching: dict[int, list[Clause]] = defaultdict(list)
        self.changes: list[tuple[int, Signs]] = []  # each atom that lost a sign, with the signs that it had before
        self.is_contradictory = False  # if so, the clauses hold together nowhere

    def is_false(self, literal: Literal) -> bool:
        """Whether the literal allows none of the possible signs."""
        return self.possible[literal.atom].isdisjoint(literal.signs)

    def include(self, literals: Iterable[Literal]) -> None:
        """Add a clause, and draw the consequences."""
        if self.is_contradictory:
            return
        clause = [literal for literal in merged(literals) if not self.is_false(literal)]
        if len(clause) >= 2:
            self.watching[clause[0].atom].append(clause)
            self.watching[clause[1].atom].append(clause)
        elif not clause or self.meets_conflict(clause):
            self.is_contradictory = True

    def implies(self, clause: Clause) -> bool:
        """Whether the negations of the literals propagate to a conflict. What they led to is taken back."""
        if self.is_contradictory:
            return True
        start = len(self.changes)
        has_conflict = self.meets_conflict([negated(literal) for literal in clause])
        while len(self.changes) > start:
            atom, signs = self.changes.pop()
            self.possible[atom] = signs
        return has_conflict

    def meets_conflict(self, assumed: list[Literal]) -> bool:
        """Take all these literals as true, and all that are then forced. Whether one of them is false."""
        pending = list(assumed)
        for literal in pending:  # the list grows on the way
            if self.is_false(literal):
                return True
            before = self.possible[literal.atom]
            if not before <= literal.signs:
                self.changes.append((literal.atom, before))
                self.possible[literal.atom] = before & literal.signs
                pending += self.forced_by(literal.atom)
        return False

    def forced_by(self, atom: int) -> list[Literal]:
        """Of each clause that watches this atom, the first literal if all the others are now false."""
        forced = []
        clauses = self.watching.pop(atom, [])
        spend(CALL + STEP * len(clauses) + 2 * GLANCE * sum(map(len, clauses)))
        for clause in clauses:
            if clause[0].atom == atom:
                clause[0], clause[1] = clause[1], clause[0]
            if self.is_false(clause[1]):
                for k in range(2, len(clause)):
                    if not self.is_false(clause[k]):
                        clause[1], clause[k] = clause[k], clause[1]
                        break
                else:
                    forced.append(clause[0])
            self.watching[clause[1].atom].append(clause)
        return forced
