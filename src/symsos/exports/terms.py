"""The export "terms": the identity behind a proof as JSON, with one entry for each weighted square."""

from collections.abc import Sequence

from symsos.algebra.printing import Printer
from symsos.certificates.claims import ParsedClaim
from symsos.certificates.goals import ProvedClaim
from symsos.certificates.layout import layout
from symsos.exports.flatten import Term
from symsos.exports.identity import Identity, identity_of
from symsos.problems.proofs import Proof


def to_terms(claim: ParsedClaim, proof: Proof) -> str:
    """The JSON text of the identity by which the proof shows the claim."""
    return layout(_written(identity_of(claim, proof), Printer(claim.variables, claim.field)))


def goals_to_terms(goals: Sequence[ProvedClaim]) -> str:
    """The JSON text of a list with the identity of each goal."""
    return layout(
        [
            {"requirement": requirement, "part": part}
            | _written(identity_of(claim, proof), Printer(claim.variables, claim.field))
            for requirement, part, claim, proof in goals
        ]
    )


def _written(identity: Identity, printer: Printer) -> dict[str, object]:
    def listed(terms: Sequence[Term]) -> list[dict[str, object]]:
        return [
            {"weight": printer.number(t.weight), "given": list(t.given), "square": printer.polynomial(t.root)}
            for t in terms
        ]

    target, witness = identity.target, identity.witness
    written: dict[str, object] = {
        "variables": list(printer.variables),
        "polynomial": printer.polynomial(target.polynomial),
        "constraints": [f"{printer.polynomial(c.polynomial)} {c.relation} 0" for c in target.constraints],
        "bound": printer.number(target.bound),
        "field": printer.field_object(),
        "witness": None if witness is None else dict(zip(printer.variables, map(printer.number, witness))),
        "multiplier": listed(identity.multiplier),
        "squares": listed(identity.squares),
        "ideal": [{"given": number, "times": printer.polynomial(p)} for number, p in identity.ideal.items()],
    }
    if identity.nonzero:
        written["nonzero"] = _written(identity.nonzero, printer)
    if identity.factors:
        written["factors"] = [_written(factor, printer) for factor in identity.factors]
    return written
