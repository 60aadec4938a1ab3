"""A claim with its texts parsed: its relations, its divisors, and the polynomials that a proof is about."""

from collections.abc import Mapping
from functools import cached_property

from symsos.algebra.fields import Number, field_of
from symsos.algebra.system import Fact
from symsos.problems.proofs import Claim
from symsos.syntax.divisors import Divisors
from symsos.syntax.expressions import divisions_in
from symsos.syntax.grammar import read_chain
from symsos.syntax.relations import Chain, Link, quadratic_form


class ParsedClaim:
    """A claim that the verifier has accepted.

    Attributes:
        written: Its texts, as `encode` takes them.
        constants: The field's generator by name, if there is one.
        field: The field of all numbers in the claim and in its proof.
        variables: The claim's own, and then those of a matrix's vector y.
        statement: One relation, or one expression. A matrix S has become y^T S y.
        given: The constraints link by link, as proofs number them.
        sides: All expressions of the statement and the constraints, in the order in which they are written.
    """

    def __init__(self, written: Claim, constants: Mapping[str, Number]) -> None:
        self.written = written
        self.constants = constants
        self.field = field_of(constants.values())
        self.variables = [*written.variables, *written.vector]
        sides, relations = read_chain(written.statement)
        self.statement = Chain([quadratic_form(side, written.vector) for side in sides], relations)
        chains = [read_chain(text) for text in written.given]
        self.given = [link for chain in chains for link in chain.links]
        self.sides = [side for chain in (self.statement, *chains) for side in chain.sides]

    @property
    def inequality(self) -> Link:
        """The statement, which must have a relation. A proved one has."""
        [link] = self.statement.links
        return link

    @cached_property
    def divisors(self) -> Divisors:
        """Those of the whole claim, numbered as the verifier numbers them."""
        divisors = Divisors(self.variables, self.sides, self.constants)
        for side in filter(divisions_in, self.sides):
            divisors.expanded(side)  # which gives each new divisor the next number
        return divisors

    @cached_property
    def constraints(self) -> tuple[Fact, ...]:
        """The constraints as polynomials, cleared of their divisors."""
        return tuple(self._cleared(link) for link in self.given)

    @property
    def equality(self) -> Fact:
        """The constraint that the statement's two sides are equal, which a `Nonzero` proof refutes."""
        numerator, _ = self.divisors.fraction(self.inequality.difference, any_power=True)
        return Fact(numerator, "=")

    def _cleared(self, link: Link) -> Fact:
        numerator, _ = self.divisors.fraction(link.difference, any_power=link.relation == "=")
        return Fact(numerator, link.normal_relation)
