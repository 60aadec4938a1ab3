"""A program on its invariant values, with one condition from each orbit, each in its own variables with its group."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import prod

from symsos.algebra.fields import ONE, ZERO, Number
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact, System
from symsos.groups.closure import generate
from symsos.groups.detection import detect
from symsos.groups.group import FiniteGroup, SignedGroup
from symsos.problems.proofs import Squares, SumOfSquares
from symsos.problems.sos_program import CONSTANT, Assignment, Condition, SosProgram
from symsos.runtime import deadline
from symsos.transforms.programs.conditions import used_variables
from symsos.transforms.programs.detection import detect_symmetry
from symsos.transforms.programs.given_symmetry import GivenSymmetry
from symsos.transforms.programs.instances import Instance, random_values, with_rows
from symsos.transforms.programs.invariant_values import invariant_directions


@dataclass(frozen=True)
class _Origin:
    """A condition is the reduced one at this position, with these images for its variables."""

    position: int
    images: Sequence[Polynomial]


class Reduction:
    """`reduced` has a coefficient for each invariant direction, and `groups` one group for each of its conditions.

    Without a given symmetry, it is detected.
    """

    def __init__(self, program: SosProgram, given: GivenSymmetry | None) -> None:
        self._program, self._given = program, given
        self._group, maps = given or GivenSymmetry(*detect_symmetry(program))
        self._directions = dict(enumerate(invariant_directions(program.coefficients, maps), 1))
        self._values = random_values(self._directions)
        self._uses: dict[int, dict[int, Number]] = defaultdict(dict, {CONSTANT: {CONSTANT: ONE}})
        for new, direction in self._directions.items():
            for old, weight in direction.items():
                self._uses[old][new] = weight
        self.groups: list[FiniteGroup] = []
        self._kept: list[Condition] = []
        self._origins: list[_Origin] = []
        self._keep_one_of_each_orbit([self._restricted(condition) for condition in program.conditions])
        objective: dict[int, Number] = defaultdict(lambda: ZERO)
        for old, cost in program.objective.items():
            for new, weight in self._uses[old].items():
                objective[new] += cost * weight
        self.reduced = SosProgram(program.variable_count, list(self._directions), self._kept, dict(objective))

    @property
    def group_order(self) -> int:
        """The largest that serves a requirement."""
        stated = (group for group, condition in zip(self.groups, self._kept) if condition.requirement is not None)
        return max((group.order for group in stated), default=1)

    def _restricted(self, condition: Condition) -> Condition:
        terms: dict[int, list[Polynomial]] = defaultdict(list)
        for old, part in condition.parts.items():
            for new, weight in self._uses[old].items():
                terms[new].append(part if weight == 1 else part * weight)
        parts = {new: Polynomial.sum(summands, condition.variable_count) for new, summands in terms.items()}
        return replace(condition, parts={new: part for new, part in parts.items() if part})

    def _keep_one_of_each_orbit(self, conditions: Sequence[Condition]) -> None:
        instances = [Instance.of(condition, self._values) for condition in conditions]
        present, origins = set(instances), dict[Instance, _Origin]()
        # Under any other group, a moved proof would be averaged over more than signed permutations.
        generators = self._group.generators if isinstance(self._group, SignedGroup) else []
        for condition, instance in zip(conditions, instances):
            deadline.check()
            orbit = [] if instance in origins else [instance]
            if orbit:
                origins[instance] = self._keep(condition, instance)
            for member in orbit:
                for images in map(self._group.images, generators):
                    if (image := member.moved(images)) in present and image not in origins:
                        whole = with_rows(images, member.matrix_size)
                        origin = origins[member]
                        origins[image] = replace(origin, images=[x.substitute(whole) for x in origin.images])
                        orbit.append(image)
            self._origins.append(origins[instance])

    def _keep(self, condition: Condition, instance: Instance) -> _Origin:
        count, ring = self._program.variable_count, Polynomial.variables(condition.variable_count)
        own = [k for k in used_variables(condition) if k < count] + list(range(count, condition.variable_count))
        to_own = dict(zip(own, Polynomial.variables(len(own))))
        projection = [to_own.get(k, Polynomial.constant(0, len(own))) for k in range(len(ring))]
        local = condition if len(own) == len(ring) else condition.substitute(projection, len(own))
        if self._given is None:
            system = System(local.at(self._values), local.constraints)
            group: FiniteGroup = detect(
                [system.polynomial], [*system.inequalities.values()], [*system.equations.values()]
            )
        else:
            fixing, _ = self._group.stabiliser(instance, lambda g, item: item.moved(self._group.images(g)))
            substitutions = [with_rows(fixing.images(g), condition.matrix_size) for g in fixing.generators]
            inside = [
                images for images in substitutions if all(set(images[k].used_variables()) <= set(own) for k in own)
            ]
            restricted = [[images[k].substitute(projection, len(own)) for k in own] for images in inside]
            group = generate({str(k): images for k, images in enumerate(restricted)}, len(own))
        self._kept.append(local)
        self.groups.append(group)
        return _Origin(len(self._kept) - 1, [ring[k] for k in own])

    def lift(self, reduced: Assignment) -> Assignment:
        """The assignment for the whole program."""
        values = {
            old: sum((weight * reduced.values[new] for new, weight in self._uses[old].items()), ZERO)
            for old in self._program.coefficients
        }
        proofs = [
            _moved(reduced.proofs[origin.position], self._kept[origin.position], origin.images, condition)
            for origin, condition in zip(self._origins, self._program.conditions)
        ]
        return Assignment(values, reduced.objective, proofs)


def _moved(proof: SumOfSquares, source: Condition, images: Sequence[Polynomial], target: Condition) -> SumOfSquares:
    """The proof of one condition as that of another, whose variables, with signs, are the images."""
    count, ring = target.variable_count, Polynomial.variables(target.variable_count)
    if list(images) == ring and list(source.constraints) == list(target.constraints):
        return proof
    numbers = {constraint.weakly_normalised(): k for k, constraint in enumerate(target.constraints)}

    def constraint_image(number: int) -> tuple[int, Number]:
        """The constraint that this one becomes, and by which factor."""
        constraint = source.constraints[number]
        image = constraint.polynomial.substitute(images, count)
        found = numbers[Fact(image, constraint.relation).weakly_normalised()]
        return found, image.leading_coefficient / target.constraints[found].polynomial.leading_coefficient

    def conjugate(substitution: Sequence[Polynomial]) -> list[Polynomial]:
        whole = list(ring)
        for literal, image in zip(images, substitution):
            whole[literal.used_variables()[0]] = image.substitute(images, count) * literal.leading_coefficient
        return whole

    def block_image(block: Squares) -> Squares:
        factors = [constraint_image(number) for number in block.given]
        vectors = [[p.substitute(images, count) for p in vector] for vector in block.vectors]
        gram = block.gram * prod((scale for _, scale in factors), start=ONE)
        return Squares(vectors, gram, block.form, tuple(sorted(number for number, _ in factors)))

    ideal = []
    for number, cofactor in proof.ideal:
        found, scale = constraint_image(number)
        ideal.append((found, cofactor.substitute(images, count) * scale))
    return SumOfSquares(list(map(conjugate, proof.symmetry)), list(map(block_image, proof.squares)), ideal)
