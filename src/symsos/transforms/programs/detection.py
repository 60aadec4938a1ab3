"""The signed permutations of variables, rows and coefficients that permute a program's conditions.

They are the automorphisms of a coloured graph. It has a vertex for each sign of a variable, of a coefficient and of
a monomial. A term c*t*m joins its condition to the two pairs of signs of t and m that make it positive.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from symsos.algebra.fields import ONE, ZERO, Number, magnitude
from symsos.algebra.polynomials import Monomial, Polynomial
from symsos.groups.detection import ColouredGraph, colour_of
from symsos.groups.group import SignedGroup
from symsos.problems.sos_program import Condition, SosProgram
from symsos.runtime import deadline
from symsos.transforms.programs.invariant_values import LinearMap

_MOST_ODD_EXPONENTS = 8  # a monomial with k odd exponents takes 2^k vertices; beyond this no sign is changed


class Signed(NamedTuple):
    """The vertices of something and of its negative."""

    plus: int
    minus: int

    def with_sign(self, sign: Number | int) -> int:
        return self.plus if sign > 0 else self.minus


def detect_symmetry(program: SosProgram) -> tuple[SignedGroup, list[LinearMap]]:
    """What the generators do to the variables, and what they do to the coefficients."""
    graph = _ProgramGraph(program)
    signed_coefficient = {
        vertex: (k, sign) for k, pair in graph.coefficients.items() for vertex, sign in zip(pair, (ONE, -ONE))
    }
    count, elements, maps = program.variable_count, [], list[LinearMap]()
    literals = {vertex: k + shift for k, pair in enumerate(graph.variables) for vertex, shift in zip(pair, (0, count))}
    for generator in graph.generators():
        elements.append(SignedGroup.element([literals[generator[x.plus]] for x in graph.variables]))
        moved = {k: generator[t.plus] for k, t in graph.coefficients.items() if generator[t.plus] != t.plus}
        maps.append({k: dict([signed_coefficient[vertex]]) for k, vertex in moved.items()})
    return SignedGroup(count, elements), maps


class _ProgramGraph(ColouredGraph):
    def __init__(self, program: SosProgram) -> None:
        super().__init__()
        self._changes_signs = _most_odd_exponents(program) <= _MOST_ODD_EXPONENTS
        self.variables = [self._variable("variable") for _ in range(program.variable_count)]
        self._monomials: dict[tuple[tuple[Signed, int], ...], Signed] = {}
        self._powers: dict[tuple[Signed, int], int] = {}
        self.coefficients = {k: self._coefficient(program.objective.get(k, ZERO)) for k in program.coefficients}
        for condition in program.conditions:
            deadline.check()
            self._add_condition(condition)

    def _variable(self, kind: str, neighbours: Sequence[int] = ()) -> Signed:
        plus = self.add(kind, neighbours)
        return Signed(plus, self.add(kind if self._changes_signs else f"-{kind}", [plus, *neighbours]))

    def _coefficient(self, cost: Number) -> Signed:
        plus = self.add(("coefficient", colour_of(cost)))
        return Signed(plus, self.add(("coefficient", colour_of(-cost)), [plus]))

    def _add_condition(self, condition: Condition) -> None:
        whole = self.add(("condition", condition.degree, condition.is_equation))
        variables = self.variables + [self._variable("row", [whole]) for _ in range(condition.matrix_size)]
        for sign in (1, -1) if condition.is_equation else (1,):
            side = self.add("side", [whole])
            for number, part in condition.parts.items():
                self._add_terms(side, part * sign, variables, self.coefficients.get(number))
        for constraint in {
            constraint.weakly_normalised() for constraint in condition.constraints if constraint.polynomial
        }:
            scaled = constraint.polynomial * (ONE / max(map(magnitude, constraint.polynomial.terms.values())))
            for sign in (1, -1) if constraint.is_equation else (1,):
                self._add_terms(self.add(("constraint", constraint.relation), [whole]), scaled * sign, variables, None)

    def _add_terms(
        self, owner: int, polynomial: Polynomial, variables: Sequence[Signed], coefficient: Signed | None
    ) -> None:
        for exponents, c in polynomial.terms.items():
            monomial, colour = self._monomial(exponents, variables), ("term", colour_of(magnitude(c)))
            if coefficient is None:
                self.add(colour, [owner, monomial.with_sign(c)])
            else:
                self.add(colour, [owner, monomial.with_sign(c), coefficient.plus])
                self.add(colour, [owner, monomial.with_sign(-c), coefficient.minus])

    def _monomial(self, exponents: Monomial, variables: Sequence[Signed]) -> Signed:
        powers = tuple((x, exponent) for x, exponent in zip(variables, exponents) if exponent)
        if powers not in self._monomials:
            odd = [x for x, exponent in powers if exponent % 2] if self._changes_signs else []
            plus = self.add("monomial", map(self._power, powers))
            monomial = Signed(plus, self.add("monomial" if odd else "-monomial", [plus, *map(self._power, powers)]))
            for signs in product((1, -1), repeat=len(odd)) if odd else ():
                self.add("signs", [monomial.with_sign(prod(signs)), *map(Signed.with_sign, odd, signs)])
            self._monomials[powers] = monomial
        return self._monomials[powers]

    def _power(self, power: tuple[Signed, int]) -> int:
        if power not in self._powers:
            self._powers[power] = self.add(("power", power[1]), power[0])
        return self._powers[power]


def _most_odd_exponents(program: SosProgram) -> int:
    if program.variable_count + 2 <= _MOST_ODD_EXPONENTS:  # two more may belong to rows
        return program.variable_count + 2
    polynomials = (p for c in program.conditions for p in (*c.parts.values(), *(g.polynomial for g in c.constraints)))
    return max((sum(exponent % 2 for exponent in m) for p in polynomials for m in p.terms), default=0)
