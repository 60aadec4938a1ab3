"""A proof about symmetric polynomials, in one dimension or in every one, as a theorem and its proof in LaTeX."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from symsos import verifier
from symsos.algebra.fields import ONE, ZERO
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.printing import Printer
from symsos.algebra.symmetric.power_sums import is_about_x, power_sum_names
from symsos.certificates.claims import ParsedClaim
from symsos.errors import InputError
from symsos.exports.flatten import block_terms
from symsos.exports.formulas import Formula, as_display, field_line
from symsos.exports.latex_expressions import RELATIONS_IN_LATEX, inline, relation_in_latex
from symsos.problems.families import EveryDimension, Family, IndexSum, SummedIdentity, index_sum_names
from symsos.problems.proofs import Contradiction, Margin, Multiplier, Proof, Squares, SumOfSquares
from symsos.syntax.expressions import Literal, divisions_in, names_in
from symsos.syntax.relations import Chain
from symsos.transforms.lowering import family_goal

_FUNCTIONS = {
    "e": "$e_k$ for the elementary symmetric polynomials",
    "h": "$h_k$ for the complete homogeneous symmetric polynomials",
}
_OWN_LETTERS = "FMSgikpqxeh"  # a dimension whose name starts with one of these is called n


def to_theorem(claim: ParsedClaim, proof: Proof) -> str:
    """For a document that loads amsmath. Raises InputError if the proof has a step that has no words here."""
    return _Writer(claim).theorem(proof)


@dataclass(frozen=True)
class _Place:
    """How the polynomials of one sum or average are printed, and its constraints named."""

    printer: Printer
    coordinates: Sequence[str]  # for which the constraints are numbered in turn


class _Writer:
    def __init__(self, claim: ParsedClaim) -> None:
        written = claim.written
        name, least = verifier.read_dimensions(written.dimensions) if written.dimensions else (None, written.dimension)
        statement = claim.statement
        if not statement.relations:  # a bound was asked for, and no point meets the constraints
            statement = Chain([*statement.sides, Literal(ZERO)], [">="])
        self._claim = claim
        dimensions = verifier.Dimensions(name, least or 1)
        goal = family_goal(statement.links[0], claim.given, written.variables, dimensions, claim.constants)
        self._family = Family.of(goal)
        self._name = "n" if name is None or name[0] in _OWN_LETTERS else name
        self._n = inline(self._name)
        self._printer = Printer(claim.variables, claim.field, [self._name])

    def theorem(self, proof: Proof) -> str:
        paragraphs = [self._statement(proof), self._setting()]
        if isinstance(proof, EveryDimension):
            paragraphs.append(self._case(rf"\ge {proof.start}", bool(proof.small)) + self._summed(proof.large))
            for n, inner in enumerate(proof.small, self._family.least):
                paragraphs.append(self._case(f"= {n}", True) + self._in_one_dimension(inner))
        else:
            paragraphs.append(self._in_one_dimension(proof))
        if generator := field_line(self._printer.field_object()):
            paragraphs.append("Throughout,\n" + as_display(generator, []))
        return "\n\n".join(paragraphs) + "\nThis completes the proof."

    def _case(self, condition: str, is_named: bool) -> str:
        return rf"\medskip\noindent\emph{{Case ${self._n} {condition}$.}} " if is_named else ""

    # ---- The statement ----

    def _statement(self, proof: Proof) -> str:
        claim, family, n = self._claim, self._family, self._n
        size = f"${n} = {family.least}$" if family.name is None else rf"${n} \ge {family.least}$ be a whole number"
        notation = [rf"$p_k = x_1^k + \dots + x_{{{n}}}^k$"]
        notation += [words for letter, words in _FUNCTIONS.items() if any(v[0] == letter for v in claim.variables)]
        names = {family.name or "": self._name}
        text = rf"\noindent\textbf{{Theorem.}} Let {size}, and let $x_1, \dots, x_{{{n}}}$ be real numbers."
        text += f"\nWrite {' and '.join(notation)}."
        if any("x" in names_in(side) for side in claim.sides):
            text += "\nA relation that holds $x$ is meant for each of these numbers as $x$."
        given = ", ".join(f"${relation_in_latex(link, names)}$" for link in claim.given)
        if isinstance(proof, Contradiction):
            return f"{text}\nThen these cannot all hold: {given}."
        text += f"\nSuppose that {given}." if given else ""
        proviso = ", wherever no divisor is zero," if any(map(divisions_in, claim.sides)) else ""
        return f"{text}\nThen{proviso}\n\\[ {relation_in_latex(claim.inequality, names)}. \\]"

    def _setting(self) -> str:
        family = self._family
        sums = [f"p{j}" for j in range(1, family.numerator.variable_count - 1)]
        printer = self._printer.renamed(["x", *sums, self._name])
        cleared = ", times even powers of the divisors," if family.divisors else ""
        text = rf"\medskip\noindent\emph{{Proof.}} The greater side less the other{cleared} is"
        text += "\n" + self._display([("F", printer.polynomial(family.numerator))])
        if family.constraints:
            relations = ", ".join(
                f"$g_{{{k}}} {RELATIONS_IN_LATEX[c.relation]} 0$" for k, c in enumerate(family.constraints, 1)
            )
            text += f"\nThe hypotheses say that {relations}, where\n"
            text += self._display(
                [(f"g{k + 1}", printer.polynomial(c.polynomial)) for k, c in enumerate(family.constraints)]
            )
            if any(is_about_x(c.polynomial) for c in family.constraints):
                text += "\nWe write $g_k(x_i)$ for $g_k$ with $x_i$ in the place of $x$."
        return text

    # ---- Identities ----

    def _in_one_dimension(self, proof: Proof | None) -> str:
        match proof:
            case None:
                return "A divisor is zero at every point, so there is nothing to show."
            case SummedIdentity():
                return self._summed(proof)
            case SumOfSquares():
                return self._averaged(proof, "F", r"So $F \ge 0$.")
            case Margin(margin, SumOfSquares() as inner) if not self._family.divisors or self._family.name:
                return self._averaged(inner, f"(F - ({self._printer.number(margin)}))", "So $F > 0$.")
            case Contradiction(SumOfSquares() as inner):
                return self._averaged(inner, "(-1)", r"So $-1 \ge 0$, and no point meets the hypotheses.")
        raise InputError("with a dimension, only a proof by identities can be exported, and this one has other steps")

    def _summed(self, proof: SummedIdentity) -> str:
        among = f"$1, \\dots, {self._n}$" + (" other than that of $x$" if proof.over_others else "")
        positive = self._printer.renamed([self._name]).polynomial(proof.positive)
        least = _product([positive, f"p{proof.power_sum}" if proof.power_sum else "1"])
        least = positive if proof.power_sum is None else least
        multiplier = " + ".join([*([least] if proof.positive else []), *self._sums(proof.multiplier)]) or "0"
        power = [f"F^{proof.even_power}"] if proof.even_power else []
        margin = [] if proof.margin is None else [self._printer.number(proof.margin)]
        right = " + ".join([*power, *margin, *self._sums(proof.sums)]) or "0"
        text = ""
        if any(entry.width for entry in (*proof.sums, *proof.multiplier)):
            text = (
                r"For a polynomial $q$ in $x_1, \dots, x_k$, let $S_k(q)$ be the sum of $q(x_{i_1}, \dots, x_{i_k})$ "
                f"over all tuples of distinct indices among {among}; all other symbols stay as they are.\n"
            )
        text += "Multiplying out shows that\n" + self._identity(multiplier, "F", right)
        text += "\n" + self._about_terms(any(entry.ideal for entry in proof.sums))
        if proof.even_power:
            text += " So is $M$. Where $F < 0$, the left side would be at most 0 and the right side positive."
        elif proof.power_sum:
            text += f" So $M \\ge {inline(least)}$ is positive except at the origin, where $F = 0$."
        elif multiplier != "1":
            text += " So $M$ is positive."
        return f"{text} Hence $F > 0$." if margin else rf"{text} Hence $F \ge 0$."

    def _sums(self, entries: Sequence[IndexSum]) -> list[str]:
        summands = []
        for entry in entries:
            names = index_sum_names(self._name, entry.width)
            place = _Place(self._printer.renamed(names), names[1 : entry.width + 2])
            weight, inner = place.printer.polynomial(entry.weight), self._terms(entry.squares, entry.ideal, place)
            if inner and entry.width:
                summands.append(_product([weight, f"S{entry.width}({inner})"], bare_last=True))
            elif inner:
                summands.append(inner if weight == "1" else _product([weight, inner]))
        return summands

    def _averaged(self, proof: SumOfSquares, left: str, conclusion: str) -> str:
        names = power_sum_names(proof.width or 0)
        place = _Place(self._printer.renamed(names), names[: proof.width] or ["x1"])
        multiplier = proof.multiplier or Multiplier(ONE, [])
        parts = [self._printer.number(multiplier.constant)] if multiplier.constant else []
        if squares := self._terms(multiplier.squares, [], place):
            parts.append(f"<{squares}>")
        right = [f"{left}^{multiplier.even_power}"] if multiplier.even_power else []
        if terms := self._terms(proof.squares, proof.ideal, place):
            right.append(f"<{terms}>")
        text = r"With $\langle q \rangle$ for the average of $q$ over all permutations of the coordinates,"
        text = f"{text}\n" if squares or terms else "Multiplying out shows that\n"
        text += self._identity(" + ".join(parts) or "0", left, " + ".join(right) or "0")
        if squares or terms:
            text += "\n" + self._about_terms(bool(proof.ideal))
        return f"{text} {self._side_condition(multiplier, left)}{conclusion}"

    def _side_condition(self, multiplier: Multiplier, left: str) -> str:
        if multiplier.constant:
            return "So $M$ is positive. " if multiplier.squares else ""
        if multiplier.even_power or multiplier.witness is None:
            return f"Where ${left} < 0$, the left side would be at most 0 and the right side positive. "
        counted = zip(multiplier.witness.coordinates, multiplier.witness.counts or ())
        point = ", ".join(f"{count} equal to ${inline(self._printer.number(x))}$" for x, count in counted)
        return (
            f"The hypotheses are affine, and hold weakly at the point whose coordinates are {point}, where $M > 0$. "
            "On the segment from there to any other such point $M$ has finitely many zeros, and $F$ is continuous. "
        )

    def _about_terms(self, has_ideal: bool) -> str:
        return "Each term on the right is nonnegative" + (", or zero by an equation." if has_ideal else ".")

    def _identity(self, multiplier: str, left: str, right: str) -> str:
        return self._display([(left, right)] if multiplier == "1" else [("M", multiplier), (f"M*{left}", right)])

    def _terms(self, blocks: Sequence[Squares], ideal: Sequence[tuple[int, Polynomial]], place: _Place) -> str:
        printer, terms = place.printer, []
        for term in (term for block in blocks for term in block_terms(block)):
            square = f"{_bracketed(printer.polynomial(term.root))}^2" if term.root.degree > 0 else "1"
            factors = [*(self._constraint(k, place.coordinates) for k in term.given), square]
            terms.append(_product([printer.number(term.weight), "*".join(f for f in factors if f != "1") or "1"], True))
        terms += [_product([printer.polynomial(p), self._constraint(k, place.coordinates)], True) for k, p in ideal]
        return " + ".join(terms)

    def _constraint(self, number: int, coordinates: Sequence[str]) -> str:
        coordinate, k = divmod(number, len(self._family.constraints))
        is_plain = not is_about_x(self._family.constraints[k].polynomial) or coordinates[coordinate] == "x"
        return f"g{k + 1}" if is_plain else f"g{k + 1}({coordinates[coordinate]})"

    def _display(self, equations: Sequence[tuple[str, str]]) -> str:
        return as_display([Formula(left, right) for left, right in equations], [])


def _bracketed(text: str) -> str:
    return text if text.isidentifier() or text.isdigit() else f"({text})"


def _product(factors: Sequence[str], bare_last: bool = False) -> str:
    """Without the factors that are 1. With `bare_last`, the last one needs no brackets."""
    shown = [f"({text})" if " " in text or text.startswith("-") else text for text in factors]
    if bare_last:
        shown[-1] = factors[-1]
    return "*".join(text for text in shown if text != "1") or "1"
