"""Claims and lemmas as theorems: hypotheses and a conclusion, with no name in them but the variables."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from symsos.algebra.fields import ZERO, Field, Number, sign
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.printing import Printer
from symsos.algebra.system import Fact
from symsos.certificates.claims import ParsedClaim
from symsos.certificates.derivation_reading import FormulaClaim
from symsos.problems.derivations import Derivation, Lemma
from symsos.problems.proofs import Claim
from symsos.syntax.expressions import (
    Call,
    Expression,
    Literal,
    Name,
    Power,
    Product,
    Radical,
    Sum,
    expand,
    has_functions,
    names_in,
    renamed,
    with_parts,
)
from symsos.syntax.grammar import read_expression
from symsos.syntax.logic import Formula, with_links
from symsos.syntax.relations import Link

NOUGHT = Literal(ZERO)


@dataclass(frozen=True)
class Statement:
    """For all values of the variables, `given` and `defined` imply the conclusion. Without one, they are absurd."""

    variables: Sequence[str]
    given: Sequence[Formula]
    defined: Sequence[Link]  # radicands are nonnegative, and divisors not zero
    conclusion: Formula | None

    @property
    def hypotheses(self) -> list[Formula]:
        return [*self.given, *self.defined]

    def at(self, values: Sequence[Expression]) -> Statement:
        """Each value is put in as a sum of one term, so that it stays in brackets."""
        meanings = {name: Sum(((False, value),)) for name, value in zip(self.variables, values)}
        hypotheses = [_substituted(formula, meanings) for formula in self.hypotheses]
        return Statement((), hypotheses, (), self.conclusion and _substituted(self.conclusion, meanings))


def claim_statement(claim: FormulaClaim, status: str) -> Statement:
    """The claim, with a quadratic field's generator as a square root. A counterexample refutes this statement."""
    printer = Printer(claim.variables, claim.field)
    constants = {name: read_expression(printer.number(x)) for name, x in claim.constants.items()}
    statement, *given = (_substituted(formula, constants) for formula in (claim.statement, *claim.given))
    sides = [side for formula in (*given, statement) for side in formula.sides]
    defined = dict.fromkeys(link for side in sides for link in _conditions(side) if not _is_plain(link))
    needed = [link for link in defined if link not in given]
    return Statement(claim.variables, given, needed, None if status == "infeasible" else statement)


def lemma_statement(lemma: Lemma, field: Field) -> Statement:
    printer = _lemma_printer(lemma, field)
    given = [link_of(fact, printer) for fact in hypotheses_of(lemma)]
    return Statement(printer.variables, given, (), link_of(lemma.statement, printer) if lemma.statement else None)


def ordinary_claim(lemma: Lemma, field: Field) -> ParsedClaim:
    """A lemma with an ordinary proof, as the exporters of those take it. It says what `lemma_statement` does."""
    printer = _lemma_printer(lemma, field)
    texts = [f"{printer.polynomial(fact.polynomial)} {fact.relation} 0" for fact in hypotheses_of(lemma)]
    goal = lemma.statement
    statement = f"{printer.polynomial(goal.polynomial)} {goal.relation} 0" if goal else "0"
    generator = {printer.generator: field.generator} if field.degree > 1 else {}
    return ParsedClaim(Claim(printer.variables, statement, given=texts), generator)


def hypotheses_of(lemma: Lemma) -> Sequence[Fact]:
    """An ordinary proof reads p != 0 as p^2 > 0."""
    if isinstance(lemma.proof, Derivation):
        return lemma.given
    return [Fact(fact.nonnegative_factor, ">") if fact.relation == "!=" else fact for fact in lemma.given]


def link_of(fact: Fact, printer: Printer) -> Link:
    return Link(written(fact.polynomial, printer), fact.relation, NOUGHT)


def written(value: Polynomial | Number, printer: Printer) -> Expression:
    """Names that the grammar cannot read are put in afterwards."""
    polynomial = value if isinstance(value, Polynomial) else Polynomial.constant(value, 0)
    plain = {f"x{k}": Name(name) for k, name in enumerate(printer.variables)}
    return renamed(read_expression(printer.renamed(list(plain)).polynomial(polynomial)), plain)


def _lemma_printer(lemma: Lemma, field: Field) -> Printer:
    return Printer([f"y{k + 1}" for k in range(lemma.variable_count)], field)


def _substituted(formula: Formula, meanings: Mapping[str, Expression]) -> Formula:
    def changed(node: Expression) -> Expression:
        if isinstance(node, Radical):  # it stays a root, even of a number
            return Radical(changed(node.radicand), node.exponent, node.index)
        return meanings.get(node.name, node) if isinstance(node, Name) else with_parts(node, changed)

    return with_links(formula, lambda link: Link(changed(link.left), link.relation, changed(link.right)))


def _conditions(expression: Expression) -> Iterator[Link]:
    """Those of inner parts first."""
    match expression:
        case Power(base, _):
            yield from _conditions(base)
        case Radical(radicand, _, index):
            yield from _conditions(radicand)
            if index % 2 == 0:
                yield Link(radicand, ">=", NOUGHT)
        case Call(_, arguments):
            yield from (link for argument in arguments for link in _conditions(argument))
        case Sum(terms):
            yield from (link for _, term in terms for link in _conditions(term))
        case Product(factors):
            for divides, factor in factors:
                yield from _conditions(factor)
                if divides:
                    yield Link(factor, "!=", NOUGHT)


def _is_plain(condition: Link) -> bool:
    """Whether it is about a number, and true."""
    if names_in(condition.left) or has_functions(condition.left):
        return False
    return condition.relation == "!=" or sign(expand(condition.left, {}, 0).constant_term) >= 0
