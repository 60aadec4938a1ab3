"""The way into the exporters: from the text of a verified certificate to each format."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from symsos import verifier
from symsos.certificates.claims import ParsedClaim
from symsos.certificates.goals import ProvedClaim, read_goals
from symsos.certificates.reading import Contents, FormulaContents, decode, decode_formulas
from symsos.errors import InputError
from symsos.exports.assistants.coq import goals_to_coq, to_coq
from symsos.exports.assistants.lean import goals_to_lean, to_lean
from symsos.exports.dimension_latex import to_theorem
from symsos.exports.formula_formats import ASSISTANTS, as_model, export_formulas, no_identity
from symsos.exports.latex import for_notebook, goals_for_notebook, goals_to_latex, to_latex
from symsos.exports.sympy_script import goals_to_sympy_script, to_equation, to_sympy_script
from symsos.exports.terms import goals_to_terms, to_terms
from symsos.problems.proofs import Proof


class Exporter(NamedTuple):
    of_claim: Callable[[ParsedClaim, Proof], str]
    of_goals: Callable[[Sequence[ProvedClaim]], str]  # those of a program with unknowns, in one file


EXPORTERS: Mapping[str, Exporter] = {
    "terms": Exporter(to_terms, goals_to_terms),
    "sympy": Exporter(to_sympy_script, goals_to_sympy_script),
    "latex": Exporter(to_latex, goals_to_latex),
    "coq": Exporter(to_coq, goals_to_coq),
    "lean": Exporter(to_lean, goals_to_lean),
}


def export(certificate: str, to: str, requirement: int | None = None) -> str:
    """The text of a file in the format `to`, a key of EXPORTERS. Raises InputError if the proof has no such export."""
    goals, exporter = _goals(certificate, requirement), EXPORTERS[to]
    if goals:
        text = exporter.of_goals(goals)
    elif formulas := _formulas(certificate, to):
        text = export_formulas(formulas, to)
    else:
        claim, proof = _exportable(certificate, allows_dimension=to == "latex")
        text = to_theorem(claim, proof) if _has_dimension(claim) else exporter.of_claim(claim, proof)
    return text.rstrip("\n") + "\n"


def sympy_equation(certificate: str, symbols: Mapping[str, Any]) -> Any:
    """The proof's identity as an unevaluated SymPy equation, or a program's as a list of them.

    `symbols` holds the user's own, by name.
    """
    if goals := _goals(certificate):
        return [to_equation(goal.claim, goal.proof, symbols) for goal in goals]
    claim, proof = _exportable(certificate)
    return to_equation(claim, proof, symbols)


def notebook_formula(certificate: str) -> str | None:
    """The proof's identity as LaTeX for a notebook; None if there is no identity, or it is too long."""
    try:
        if goals := _goals(certificate):
            return goals_for_notebook(goals)
        claim, proof = _exportable(certificate)
        return for_notebook(claim, proof)
    except InputError:
        return None


def _goals(certificate: str, requirement: int | None = None) -> list[ProvedClaim]:
    """Empty unless the certificate is about a program with unknowns."""
    document = verifier.load(certificate)
    if "unknowns" in document["claim"]:
        return read_goals(document, requirement)
    if requirement is not None:
        raise InputError("only the certificate of a program with unknowns has requirements to choose from")
    return []


def _formulas(certificate: str, to: str) -> FormulaContents | None:
    """For a proof by steps or a model, and for any counterexample that goes to a proof assistant."""
    formulas = decode_formulas(certificate)
    if formulas is None and to in ASSISTANTS and verifier.load(certificate)["status"] == "disproved":
        contents = decode(certificate)
        return contents and as_model(contents)
    return formulas


def _has_dimension(claim: ParsedClaim) -> bool:
    return claim.written.dimension is not None or claim.written.dimensions is not None


def _exportable(certificate: str, allows_dimension: bool = False) -> Contents:
    if formulas := decode_formulas(certificate):
        raise no_identity(formulas)
    contents = decode(certificate)
    if contents is None:
        raise InputError("the certificate of a semidefinite program has no polynomial identity to export")
    if contents.proof.status not in ("proved", "infeasible"):
        raise InputError(f"this certificate is {contents.proof.status}; only a proved one has an identity to export")
    if _has_dimension(contents.claim) and not allows_dimension:
        raise InputError(
            "a certificate with a dimension has only the export latex; for others, write the variables out"
        )
    return contents
