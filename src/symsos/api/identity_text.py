"""A short proof as one identity that a person can read and check."""

from collections.abc import Sequence

from symsos.algebra.fields import ONE, Number, field_of, join_all
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.printing import Printer
from symsos.exports.flatten import Term, block_terms
from symsos.groups.closure import generate
from symsos.groups.group import FiniteGroup
from symsos.problems.goal import Goal
from symsos.problems.pi_form import PiForm
from symsos.problems.proofs import (
    Contradiction,
    Factorisation,
    Margin,
    Multiplier,
    Nonzero,
    Proof,
    Squares,
    SumOfSquares,
    TimesStrict,
)
from symsos.problems.statement import Statement

_MOST_SQUARES, _MOST_CHARACTERS = 12, 500


def identity_rows(statement: Statement, goal: Goal, proof: Proof, bound: Number) -> list[tuple[str, str]]:
    """Labelled lines; none if the identity would be long."""
    left = goal.at_bound(bound).numerator
    if isinstance(proof, Contradiction):
        proof, left = proof.proof, Polynomial.constant(-1, left.variable_count)
    if isinstance(proof, Margin):
        rows = identity_rows(statement, goal, proof.proof, bound + proof.margin)
        margin = Printer((), field_of([proof.margin])).citable(proof.margin)
        return rows and [*rows, ("", f"so the statement holds with a margin of {margin}")]
    if isinstance(proof, Nonzero):
        rows = identity_rows(statement, goal, proof.proof, bound)
        return rows and [*rows, ("", "and a second identity, in the certificate, shows that F is not zero")]
    if isinstance(proof, TimesStrict):
        return []
    if isinstance(proof, Factorisation) and proof.factors[-1].proof:
        left, proof = proof.factors[-1].polynomial, proof.factors[-1].proof
    if isinstance(proof, PiForm):
        from symsos.exports.formulas import as_text
        from symsos.exports.pi_form import pi_form_lines

        lines = as_text(
            pi_form_lines(proof, Printer(statement.coordinates, join_all([*proof.fields(), left.field])), left)
        ).splitlines()
        is_short = sum(map(len, lines)) <= 10 * _MOST_CHARACTERS
        return (
            [("" if k else "identity", line) for k, line in enumerate(lines)]
            if is_short
            else [("identity", "too long to show; see export --to latex")]
        )
    if not isinstance(proof, SumOfSquares) or proof.width is not None:
        return []
    multiplier = proof.multiplier or Multiplier(ONE, [])
    vectors = [vector for block in (*proof.squares, *multiplier.squares) for vector in block.vectors]
    if len(vectors) > _MOST_SQUARES or 4 * (len(left) + sum(len(vector[0]) for vector in vectors)) > _MOST_CHARACTERS:
        return []
    signed = generate({str(k): images for k, images in enumerate(proof.symmetry)}, left.variable_count)
    writer = _Writer(
        goal,
        signed,
        Printer(
            statement.coordinates,
            join_all([*proof.fields(), left.field, *(c.polynomial.field for c in goal.constraints)]),
        ),
    )
    factor, right = writer.terms(multiplier.squares), writer.terms(proof.squares)
    if multiplier.constant:
        factor.insert(0, writer.printer.number(multiplier.constant))
    if multiplier.even_power:
        right.insert(0, f"F^{multiplier.even_power}")
    right += [writer.summed([cofactor, goal.constraints[k].polynomial], []) for k, cofactor in proof.ideal]
    rows = [("identity", ("F" if factor == ["1"] else f"({' + '.join(factor)})*F") + f" = {right[0] if right else 0}")]
    rows += [("", f"  + {term}") for term in right[1:]] + [("", f"where F = {writer.printer.polynomial(left)}")]
    if writer.has_sums:
        rows.append(("", f"and sum_G adds the images under the {signed.order} elements of the group"))
    return rows if sum(len(text) for _, text in rows) <= _MOST_CHARACTERS else []


class _Writer:
    def __init__(self, goal: Goal, group: FiniteGroup, printer: Printer) -> None:
        self.constraints, self.group, self.printer = goal.constraints, group, printer
        self.has_sums = False

    def terms(self, blocks: Sequence[Squares]) -> list[str]:
        return [self._term(term) for block in blocks for term in block_terms(block)]

    def _term(self, term: Term) -> str:
        weight = Polynomial.constant(term.weight, term.root.variable_count)
        return self.summed([weight, *(self.constraints[k].polynomial for k in term.given)], [term.root])

    def summed(self, factors: list[Polynomial], roots: list[Polynomial]) -> str:
        """The average of a product: the product itself if it is invariant, else a sum over the group."""
        product = factors[0]
        for factor in (*factors[1:], *roots, *roots):
            product *= factor
        is_invariant = all(self.group.apply(g, product) == product for g in self.group.generators)
        if not is_invariant:
            self.has_sums, factors = True, [factors[0] * (ONE / self.group.order), *factors[1:]]
        texts = [self._bracketed(p, "+- ") for p in factors] + [
            f"{self._bracketed(p, '+-*/^')}^2" for p in roots if p.degree
        ]
        text = "*".join(t for t in texts if t != "1") or "1"
        return text if is_invariant else f"sum_G({text})"

    def _bracketed(self, polynomial: Polynomial, marks: str) -> str:
        text = self.printer.polynomial(polynomial)
        return f"({text})" if any(mark in text for mark in marks) else text
