"""Recognises a case as an earlier one with its variables permuted and their signs changed."""

from __future__ import annotations

from collections import Counter

from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.groups.detection import find_substitution
from symsos.problems.cases import Case


def renaming(source: Case, target: Case) -> list[Polynomial] | None:
    """Values for the source's variables, in the target's, at which the source's facts are the target's."""
    if source.variable_count != target.variable_count or _outline(source) != _outline(target):
        return None
    images = find_substitution(_roles(source), _roles(target))
    if images is None:
        return None
    moved = {fact.substitute(images, target.variable_count).normalised() for fact in source.all_facts}
    return images if moved == {fact.normalised() for fact in target.all_facts} else None


def _outline(case: Case) -> Counter[tuple[str, int, int]]:
    return Counter((fact.relation, fact.polynomial.degree, len(fact.polynomial)) for fact in case.all_facts)


def _roles(case: Case) -> list[tuple[str, Polynomial]]:
    """An equation goes in with both signs."""
    facts = [fact for fact in case.all_facts if fact.polynomial]
    mirrored = [Fact(-fact.polynomial, fact.relation) for fact in facts if fact.relation in ("=", "!=")]
    return [(fact.relation, fact.polynomial) for fact in (*facts, *mirrored)]
