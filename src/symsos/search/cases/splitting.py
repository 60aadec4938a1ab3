"""Decides a claim with roots, abs, min or max: one case for each choice of pieces, and one proof for each orbit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import prod

from symsos.algebra.fields import ZERO, Number
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.points.looks import Look
from symsos.points.models import candidate_points
from symsos.points.root_values import Enclosure
from symsos.problems.cases import Case
from symsos.problems.derivations import Derivation, Learn, Lemma, Step, Use
from symsos.problems.goal import Goal
from symsos.runtime import deadline
from symsos.runtime.sizes import TooLarge
from symsos.search import tuning
from symsos.search.cases.routes import Refuter
from symsos.search.scheduler import Steps, first
from symsos.transforms.cases.isomorphism import renaming
from symsos.transforms.cases.rewriting import Rewriting
from symsos.transforms.cases.simplify import without_pieces


@dataclass(frozen=True, eq=False)
class _Branch:
    choice: Sequence[Fact]  # one fact from each clause that has several
    rewriting: Rewriting  # from the case in the claim's variables to that without pieces

    @property
    def case(self) -> Case:
        return self.rewriting.children[0].case


class Splitting:
    """The cases in which the denial, which negates the statement, would hold. Raises TooLarge."""

    def __init__(self, goal: Goal, denial: Fact) -> None:
        self._goal, self._denial = goal, denial
        self._choices = [clause for clause in goal.clauses if len(clause) > 1]
        if (count := prod(map(len, self._choices))) > tuning.MOST_CASES:
            raise TooLarge(f"abs, min and max make {count} cases, and the limit is {tuning.MOST_CASES}")

    @cached_property
    def _branches(self) -> list[_Branch]:
        goal, branches = self._goal, []
        units = [clause[0] for clause in goal.clauses if len(clause) == 1]
        pieces = {let.variable for let in goal.definitions} - goal.relations.keys()
        for choice in product(*self._choices):
            deadline.check()
            whole = Case(goal.variable_count, [*units, *choice], self._denial, goal.relations)
            rewriting = without_pieces(whole, pieces)
            branches.append(_Branch(choice, rewriting))
        return branches

    @cached_property
    def _orbits(self) -> list[tuple[_Branch, Sequence[Polynomial]]]:
        """For each branch the representative of its orbit, and the values of that one's variables in its own."""
        representatives: list[_Branch] = []
        orbits: list[tuple[_Branch, Sequence[Polynomial]]] = []
        for branch in self._branches:
            deadline.check()
            matches = ((other, renaming(other.case, branch.case)) for other in representatives)
            representative, images = next((match for match in matches if match[1] is not None), (branch, None))
            if images is None:
                representatives.append(branch)
            orbits.append((representative, images or Polynomial.variables(branch.case.variable_count)))
        return orbits

    @property
    def _representatives(self) -> list[_Branch]:
        return [branch for branch, (other, _) in zip(self._branches, self._orbits) if other is branch]

    def feasible_points(self, look: Look, is_for_a_bound: bool = False) -> Iterator[tuple[list[Number], Enclosure]]:
        """Points of the claim's variables at which it is defined and its constraints hold, and the denial may."""
        for branch in self._representatives:
            places = [value.used_variables()[0] for value in branch.rewriting.children[0].at]
            for base in candidate_points(branch.case, look, is_for_a_bound):
                deadline.check()
                known = dict(zip(places, base))
                point = [known.get(k, ZERO) for k in range(self._goal.base_count)]
                if (enclosure := Enclosure(self._goal, point)).is_feasible:
                    yield point, enclosure

    def refute(self, refuter: Refuter, *, skips_ordinary: bool = False) -> Steps[Derivation]:
        """Search for the proof. The search ends without one if some case has no route left."""
        lemmas: dict[_Branch, Lemma] = {}
        for representative in self._representatives:
            if (lemma := (yield from first(refuter.refute(representative.case, skips_ordinary)))) is None:
                return
            lemmas[representative] = lemma
        steps: list[Step] = list(self._goal.definitions)
        for branch, (representative, images) in zip(self._branches, self._orbits):
            at = branch.rewriting.children[0].at
            values = [image.substitute(at, self._goal.variable_count) for image in images]
            steps += [*branch.rewriting.steps, Use(lemmas[representative], values)]
        # Once each way to go on from some choices is refuted, so are those choices.
        for depth in range(len(self._choices), 0, -1):
            steps += [Learn([fact.negated() for fact in choice]) for choice in product(*self._choices[:depth])]
        yield Derivation(steps)
