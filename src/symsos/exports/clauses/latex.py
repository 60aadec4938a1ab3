"""A proof by clauses in LaTeX: the theorem, its lemmas, and numbered facts, each with its reason.

Formulas stand in the running text, where TeX breaks them at signs.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import count

from symsos.algebra.polynomials import Polynomial
from symsos.algebra.printing import Printer
from symsos.algebra.system import Fact
from symsos.certificates.claims import ParsedClaim
from symsos.certificates.derivation_reading import FormulaClaim
from symsos.exports.clauses.outline import outline_of
from symsos.exports.clauses.propagation import Branch, Inference, Sign, Supposition
from symsos.exports.clauses.replay import HOLDS, SIGNS, Hypothesis, Property, Replay, Rule
from symsos.exports.clauses.theorems import NOUGHT, Statement, claim_statement, lemma_statement, ordinary_claim
from symsos.exports.formulas import as_display, field_line
from symsos.exports.identity import Identity, identity_of
from symsos.exports.latex import identity_lines
from symsos.exports.latex_expressions import Typesetter
from symsos.problems.definitions import Let
from symsos.problems.derivations import Derivation, Have, Lemma, Summand, Use
from symsos.problems.proofs import Proof
from symsos.syntax.expressions import Call, Expression, Literal, Name, Power, Product, Radical, Sum
from symsos.syntax.logic import Connective
from symsos.syntax.relations import Link

_RELATIONS = {frozenset(signs): relation for relation, signs in SIGNS.items()}
_ORDINARY = (
    "Below, weighted squares and products of hypotheses are nonnegative, and multiples of equations are zero. "
    "So $F$ is nonnegative, which gives the lemma."
)


def to_prose(claim: FormulaClaim, proof: Derivation) -> str:
    """For a document that loads amsmath."""
    field, statement = claim.field, claim_statement(claim, proof.status)
    replays, main = outline_of(statement, proof, field, _names)
    lemmas = {lemma: f"Lemma~{k}" for k, lemma in enumerate(replays, 1)}
    paragraphs = [_stated("Theorem", statement)]
    if described := field_line(Printer(claim.variables, field).field_object()):
        paragraphs.append(as_display(described, claim.variables))
    for lemma, replay in replays.items():
        paragraphs.append(_stated(lemmas[lemma], lemma_statement(lemma, field)))
        if replay:
            paragraphs += _Proof(replay, lemmas).paragraphs("Proof")
        else:
            paragraphs.append(_ordinary_proof(ordinary_claim(lemma, field), lemma.proof))
    paragraphs += _Proof(main, lemmas).paragraphs("Proof of the theorem")
    return "\n\n".join([r"\begingroup\raggedright\setlength{\parskip}{0.6ex}", *paragraphs, r"\endgroup"])


def _ordinary_proof(claim: ParsedClaim, proof: Proof) -> str:
    """The lemma has stated its hypotheses, so they are not listed again."""
    identity = identity_of(claim, proof)
    lines = identity_lines(identity, Printer(claim.variables, claim.field), lists_given=False)
    words = [r"\emph{Proof.}", _ORDINARY, *_cancelling(identity)]
    return "\n".join([*words, as_display(lines, claim.variables)])


def _cancelling(identity: Identity) -> list[str]:
    """Why the identity's multiplier hides nothing, if it has one."""
    if identity.witness is not None:
        return ["The hypotheses are linear, and $D > 0$ at a point that meets them, so $D$ cancels by continuity."]
    first, *others = identity.multiplier
    if first.given or first.root.degree > 0:
        return ["The right side starts with an even power of $F$, so $F < 0$ would make $D\\,F$ positive."]
    return ["The multiplier $D$ is positive."] if others or first.weight != 1 else []


def _names(statement: Statement, derivation: Derivation) -> list[str]:
    free = (name for k in count(1) if (name := f"t{k}") not in statement.variables)
    return [*statement.variables, *(next(free) for step in derivation.steps if isinstance(step, Let))]


def _stated(title: str, statement: Statement) -> str:
    typesetter = Typesetter(statement.variables)
    sentences = [rf"\medskip\textbf{{{title}.}}"]
    if statement.variables:
        sentences.append(f"Let {', '.join(typesetter.math(Name(name)) for name in statement.variables)} be real.")
    if statement.given:
        sentences.append(f"Assume {_listed(map(typesetter.formula, statement.given))}.")
    if statement.defined:
        sentences.append(f"So that all is defined, assume {_listed(map(typesetter.formula, statement.defined))}.")
    conclusion = f"Then {typesetter.formula(statement.conclusion)}." if statement.conclusion else "This is impossible."
    return "\n".join([*sentences, conclusion])


def _listed(parts: Iterable[str]) -> str:
    *others, last = parts
    return f"{', '.join(others)} and {last}" if others else last


class _Proof:
    def __init__(self, replay: Replay, lemmas: Mapping[Lemma, str]) -> None:
        self._replay, self._lemmas, self._typesetter = replay, lemmas, Typesetter(replay.printer.variables)
        self._numbers = count(1)
        self._labels: dict[Inference | Branch, str] = {}

    def paragraphs(self, title: str) -> list[str]:
        opening = [rf"\emph{{{title}.}}"]
        if self._replay.lets:
            opening.append(f"Put {_listed(map(self._definition, self._replay.lets))}.")
        if self._replay.failure:
            opening.append("Suppose that the conclusion is false.")
        return ["\n".join(opening), *self._chain(self._replay.steps)]

    def _definition(self, let: Let) -> str:
        arguments = tuple(map(self._replay.written, let.arguments))
        value: Expression = Call(let.function, arguments)
        if let.function == "root":
            value = Radical(arguments[0], 1, let.index)
        elif let.function == "reciprocal":
            value = Product(((False, self._replay.written(let.arguments[0] ** 0)), (True, arguments[0])))
        return self._typesetter.formula(Link(self._variable(let), "=", value))

    def _variable(self, let: Let) -> Name:
        return Name(self._replay.printer.variables[let.variable])

    def _chain(self, chain: Sequence[Inference | Branch]) -> list[str]:
        lines = []
        for step in chain:
            if isinstance(step, Branch):
                label = self._labels[step] = f"({next(self._numbers)})"
                supposed = _listed([self._literal(s.literal) for s in step.suppositions] or ["nothing more"])
                lines.append(f"{label} It cannot be that {supposed}. For suppose so.")
                lines.append(r"\begingroup\advance\leftskip by 2em")
                lines += [*self._chain(step.inferences), r"\endgroup"]
            elif step.result is None:
                lines.append(f"This is a contradiction, {self._reason(step)}.")
            elif not self._is_about_numbers(step.result):
                label = self._labels[step] = f"({next(self._numbers)})"
                lines.append(f"{label} {self._literal(step.result)}, {self._reason(step)}.")
        return lines

    def _is_about_numbers(self, literal: Sign) -> bool:
        """And true, so that it goes without saying."""
        atom = self._replay.atoms[literal.atom]
        return isinstance(atom, Polynomial) and atom.degree <= 0

    def _literal(self, literal: Sign) -> str:
        atom = self._replay.atoms[literal.atom]
        if isinstance(atom, Polynomial):
            return self._typesetter.formula(Link(self._replay.written(atom), _RELATIONS[literal.signs], NOUGHT))
        return self._typesetter.formula(atom if literal.signs == HOLDS else Connective("not", (atom,)))

    def _reason(self, inference: Inference) -> str:
        cause = inference.nogood.cause
        cited = [self._labels[ground] for ground in inference.grounds if ground in self._labels]
        start = f"from {_listed(cited)} " if cited else ""
        if isinstance(cause, Supposition):
            return f"{start}by the supposition"
        if isinstance(cause, Branch):
            return f"{start}by {self._labels[cause]}"
        assert isinstance(cause, Rule)
        return start + self._by_rule(cause)

    def _by_rule(self, rule: Rule) -> str:
        match rule.source:
            case Hypothesis():
                return "by hypothesis"
            case Use(lemma, at):
                values = ", ".join(self._typesetter.math(self._replay.written(value)) for value in at)
                return f"by {self._lemmas[lemma]}" + (f" at {values}" if values else "")
            case Have() as have:
                return f"by the identity {self._identity(have)}"
            case Property(_, Let() as let):
                return f"by the definition of {self._typesetter.math(self._variable(let))}"
            case Property(_, Connective(kind)):
                return f"by the meaning of ``{kind}''"
        return "by arithmetic"

    def _identity(self, have: Have) -> str:
        written = self._replay.written

        def factor_of(fact: Fact) -> Expression:
            return Power(written(fact.polynomial), 2) if fact.relation == "!=" else written(fact.polynomial)

        def term(summand: Summand) -> Expression:
            square = [] if summand.square is None else [Power(written(summand.square), 2)]
            return _product([written(summand.weight), *square, *map(factor_of, summand.given)])

        multiples = [_product([written(cofactor), written(fact.polynomial)]) for fact, cofactor in have.ideal]
        right = Sum(tuple((False, part) for part in [*map(term, have.summands), *multiples] or [NOUGHT]))
        left = _product([*map(factor_of, have.times), written(have.fact.polynomial)])
        return self._typesetter.formula(Link(left, "=", right))


def _product(factors: Sequence[Expression]) -> Expression:
    shown = [factor for factor in factors if not (isinstance(factor, Literal) and factor.value == 1)] or factors[:1]
    return shown[0] if len(shown) == 1 else Product(tuple((False, factor) for factor in shown))
