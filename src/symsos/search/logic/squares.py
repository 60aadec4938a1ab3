"""Hands a case to the search for sums of squares. A case that is another one renamed shares its lemma."""

from __future__ import annotations

from collections.abc import Sequence

from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.problems.cases import Case
from symsos.problems.circuits import Circuit
from symsos.problems.derivations import Lemma, Use
from symsos.problems.goal import Goal
from symsos.problems.options import Options
from symsos.runtime.sizes import TooLarge
from symsos.search.cases.routes import Refuter
from symsos.search.logic.knowledge import ABSURD, Known, Reason
from symsos.search.scheduler import first_without_pausing
from symsos.transforms.cases.isomorphism import renaming
from symsos.transforms.cases.rewriting import Rewriting
from symsos.transforms.cases.simplify import without_pieces

_PIECES = ("abs", "min", "max", "ite")


class SumsOfSquares:
    def __init__(self, goal: Goal, circuit: Circuit, options: Options) -> None:
        self._goal, self._circuit, self._refuter = goal, circuit, Refuter(options)
        self._proved: list[tuple[Case, Lemma]] = []

    def by_symmetry(self, knowns: Sequence[Known]) -> Known | None:
        rewriting = self._rewriting(knowns)
        for case, lemma in self._proved:
            if (images := renaming(case, rewriting.children[0].case)) is not None:
                return self._refutation(knowns, rewriting, lemma, images)
        return None

    def refute(self, knowns: Sequence[Known]) -> Known | None:
        rewriting = self._rewriting(knowns)
        case = rewriting.children[0].case
        try:
            lemma = first_without_pausing(self._refuter.refute(case))
        except TooLarge:
            return None
        if lemma is None:
            return None
        self._proved.append((case, lemma))
        return self._refutation(knowns, rewriting, lemma, Polynomial.variables(case.variable_count))

    def _rewriting(self, knowns: Sequence[Known]) -> Rewriting:
        """The denial is the most intricate inequality, and if possible one that negates the statement."""
        goal, circuit = self._goal, self._circuit
        defining = {relation.equation(t).normalised() for t, relation in goal.relations.items()}
        facts = [known.fact for known in knowns if known.fact not in defining]

        def rank(fact: Fact) -> tuple[bool, int, int]:
            return circuit.literal(fact) in circuit.denials, fact.polynomial.degree, len(fact.polynomial)

        denial = max((fact for fact in facts if fact.relation in (">", ">=")), key=rank, default=None)
        case = Case(circuit.variable_count, [fact for fact in facts if fact is not denial], denial, goal.relations)
        return without_pieces(case, {let.variable for let in goal.definitions if let.function in _PIECES})

    def _refutation(
        self, knowns: Sequence[Known], rewriting: Rewriting, lemma: Lemma, images: Sequence[Polynomial]
    ) -> Known:
        at = [image.substitute(rewriting.children[0].at, self._circuit.variable_count) for image in images]
        return Known(ABSURD, Reason([*rewriting.steps, Use(lemma, at)], knowns))
