"""A claim and the identity that proves it, as an amsmath display."""

from collections.abc import Sequence

from symsos.algebra.polynomials import Polynomial
from symsos.algebra.printing import Printer
from symsos.algebra.system import Fact
from symsos.certificates.claims import ParsedClaim
from symsos.certificates.goals import ProvedClaim
from symsos.exports.estimates import seems_longer_than
from symsos.exports.flatten import Term
from symsos.exports.formulas import Formula, Line, as_display, as_latex, field_line
from symsos.exports.identity import Identity, identity_of
from symsos.exports.pi_form import pi_form_lines
from symsos.exports.targets import statement_target
from symsos.problems.pi_form import PiForm
from symsos.problems.proofs import Margin, Proof

_LONGEST_IN_NOTEBOOK = 50_000  # characters; averages can blow a short certificate up to more than MathJax can hold
_MOST_TERMS_IN_NOTEBOOK = 20_000  # a term takes several characters, but the estimate of their number errs high

_IN_WORDS = {"=": "is zero", ">": "is positive", ">=": "is nonnegative"}


def to_latex(claim: ParsedClaim, proof: Proof) -> str:
    """The proof's identity, for a document that loads amsmath."""
    return as_display(_proof_lines(claim, proof), claim.variables)


def for_notebook(claim: ParsedClaim, proof: Proof) -> str | None:
    """The proof's identity between double dollars, or None if it is too long to show."""
    if seems_longer_than(_MOST_TERMS_IN_NOTEBOOK, claim, proof):
        return None
    return _between_dollars(as_latex(_proof_lines(claim, proof), claim.variables))


def goals_to_latex(goals: Sequence[ProvedClaim]) -> str:
    """A display for each goal."""
    return "\n".join(as_display(_goal_lines(goal), goal.claim.variables) for goal in goals)


def goals_for_notebook(goals: Sequence[ProvedClaim]) -> str | None:
    """As `for_notebook`, with all goals in one formula."""
    if any(seems_longer_than(_MOST_TERMS_IN_NOTEBOOK, goal.claim, goal.proof) for goal in goals):
        return None
    variables = dict.fromkeys(name for goal in goals for name in goal.claim.variables)
    return _between_dollars(as_latex([line for goal in goals for line in _goal_lines(goal)], variables))


def _goal_lines(goal: ProvedClaim) -> list[Line]:
    return [f"{goal.title}:", *_proof_lines(goal.claim, goal.proof)]


def _between_dollars(text: str) -> str | None:
    return f"$${text}$$" if len(text) <= _LONGEST_IN_NOTEBOOK else None


def _proof_lines(claim: ParsedClaim, proof: Proof) -> list[Line]:
    """A proof that is wholly in the paper's form is shown in it."""
    printer = Printer(claim.variables, claim.field)
    match proof:
        case PiForm():
            return pi_form_lines(proof, printer, statement_target(claim).difference)
        case Margin(margin, PiForm() as inner):
            return pi_form_lines(inner, printer, statement_target(claim, margin).difference)
    return identity_lines(identity_of(claim, proof), printer)


def identity_lines(identity: Identity, printer: Printer, lists_given: bool = True) -> list[Line]:
    constraints = identity.target.constraints
    multiplier = [_term(term, constraints, printer) for term in identity.multiplier]
    summands = [_term(term, constraints, printer) for term in identity.squares]
    for number, cofactor in identity.ideal.items():
        summands.append(f"{_factor(cofactor, printer)}*{_factor(constraints[number].polynomial, printer)}")
    right = " + ".join(summands) or "0"

    lines: list[Line] = [Formula("F", printer.polynomial(identity.target.difference), in_variables=True)]
    if multiplier == ["1"]:
        lines.append(Formula("F", right, in_variables=True))
    else:
        lines.append(Formula("D", " + ".join(multiplier), in_variables=True))
        lines.append(Formula("D*F", right, in_variables=True))
    for constraint in constraints if lists_given else ():
        lines.append(f"given that this {_IN_WORDS[constraint.relation]}:")
        lines.append(Formula("g", printer.polynomial(constraint.polynomial), in_variables=True))
    for part in identity.factors:
        lines.append("the denominator has this factor, nonnegative in the same way:")
        lines += identity_lines(part, printer, lists_given)
    if identity.nonzero:
        lines.append("and it is not zero, since the following F would be both negative and nonnegative:")
        lines += identity_lines(identity.nonzero, printer)
    return lines + field_line(printer.field_object())


def _term(term: Term, constraints: Sequence[Fact], printer: Printer) -> str:
    """The term as a product, without the factors that are 1."""
    weight = printer.number(term.weight)
    factors = [f"({weight})" if " " in weight else weight]
    factors += [_factor(constraints[k].polynomial, printer) for k in term.given]
    if term.root.degree > 0:
        factors.append(f"{_factor(term.root, printer)}^2")
    return "*".join(factor for factor in factors if factor != "1") or "1"


def _factor(polynomial: Polynomial, printer: Printer) -> str:
    text = printer.polynomial(polynomial)
    return text if text.isidentifier() or text.isdigit() else f"({text})"
