"""A verified certificate about a program with unknowns, as ordinary claims with the values put in."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from symsos.algebra.fields import field_of
from symsos.algebra.printing import Printer
from symsos.certificates.claims import ParsedClaim
from symsos.certificates.reading import read_steps
from symsos.certificates.scope import Scope
from symsos.certificates.solution_reading import SolutionClaim, read_solution_claim
from symsos.errors import InputError
from symsos.problems.proofs import Claim, Proof
from symsos.syntax.expressions import Expression, Table
from symsos.syntax.programs.statement import Requirement
from symsos.syntax.relations import Link


class ProvedClaim(NamedTuple):
    """One inequality of a requirement. A chain has several, and an equation has two."""

    requirement: int  # its place in the certificate, from 1
    part: int | None  # its place among the requirement's goals, from 1; None if it is the only one
    claim: ParsedClaim
    proof: Proof

    @property
    def title(self) -> str:
        return f"requirement {self.requirement}" + (f", part {self.part}" if self.part else "")

    @property
    def identifier(self) -> str:
        return f"Requirement{self.requirement}" + (f"_{self.part}" if self.part else "")


def read_goals(document: Mapping[str, Any], chosen: int | None = None) -> list[ProvedClaim]:
    """Those of all requirements, or of the one with this number. Raises InputError if there is none."""
    solution = read_solution_claim(document)
    count = len(solution.program.requirements)
    if not count:
        raise InputError("this program has no requirement to export")
    if chosen is not None and not 1 <= chosen <= count:
        raise InputError(f"there is no requirement {chosen}; this certificate numbers them from 1 to {count}")
    reader = _GoalReader(solution)
    pairs = zip(solution.program.requirements, document["proof"]["requirements"])
    return [goal for stated, entry in pairs if chosen in (None, stated.number) for goal in reader.goals(stated, entry)]


class _GoalReader:
    def __init__(self, solution: SolutionClaim) -> None:
        self._variables, self._constants = solution.program.variables, solution.constants
        self._evaluator = solution.evaluator()

    def goals(self, requirement: Requirement, entry: Mapping[str, Any]) -> Iterator[ProvedClaim]:
        vector = entry.get("vector", ())
        printer = Printer(self._variables, field_of(self._constants.values()), vector)
        constants = dict(zip([printer.generator], self._constants.values()))  # none over the rationals
        scope = Scope([*self._variables, *vector], self._constants)
        given = [self._text(link, printer) for link in requirement.given]
        links = _inequalities(requirement.statement.links)
        for part, (link, proof) in enumerate(zip(links, entry["proofs"]), 1):
            claim = ParsedClaim(
                Claim(self._variables, self._text(link, printer), given=given, vector=vector), constants
            )
            yield ProvedClaim(requirement.number, part if len(links) > 1 else None, claim, read_steps(proof, scope))

    def _text(self, link: Link, printer: Printer) -> str:
        return f"{self._side(link.left, printer)} {link.relation} {self._side(link.right, printer)}"

    def _side(self, side: Expression, printer: Printer) -> str:
        if isinstance(side, Table):
            rows = (", ".join(self._side(entry, printer) for entry in row) for row in side.rows)
            return "[" + ", ".join(f"[{row}]" for row in rows) + "]"
        return printer.polynomial(self._evaluator.polynomial(side, "a side"))


def _inequalities(links: Sequence[Link]) -> list[Link]:
    """In the order in which the certificate proves them."""
    return [
        Link(link.left, relation, link.right)
        for link in links
        for relation in ((">=", "<=") if link.relation == "=" else (link.relation,))
    ]
