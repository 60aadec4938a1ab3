"""Claims with the key "unknowns": these values of the unknowns meet every requirement, and the objective its bound.

The values are put into the program's own text. What is left are claims about polynomials, for the other rules.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import Any

from symsos.checker.declarations import enter_values, read_declarations
from symsos.checker.documents import items, members
from symsos.checker.errors import require
from symsos.checker.notation import Notation
from symsos.checker.polynomials import constant_term, degree
from symsos.checker.requirements import check_requirement, read_requirement
from symsos.checker.scalars import Scalar, sign
from symsos.checker.scopes import Scope

SENSES = {"minimize": "<=", "maximize": ">="}  # the key of an objective, and its relation to its bound


def read_solution_claim(data: Any) -> dict[str, Any]:
    """The JSON of a claim with unknowns. It has one objective and a bound, or neither."""
    claim = members(data, "claim", ["variables", "unknowns", "require", "values"], ["where", "bound", *SENSES])
    require(not all(sense in claim for sense in SENSES), "claim has two objectives")
    require(("bound" in claim) == (sense_of(claim) is not None), "claim must have a bound exactly with an objective")
    return claim


def sense_of(claim: dict[str, Any]) -> str | None:
    """The key of the claim's objective, if it has one."""
    return next((sense for sense in SENSES if sense in claim), None)


def program_of(claim: dict[str, Any]) -> dict[str, Any]:
    """The part of the claim that states the program."""
    return {key: value for key, value in claim.items() if key not in ("values", "bound")}


def read_solution(
    claim: dict[str, Any],
    proof: Any,
    scope: Scope,
    notation: Notation,
    reading_text: Callable[[], AbstractContextManager[None]] = nullcontext,
) -> Scalar | None:
    """The objective at the values, or None if there is none. The proof must show the whole claim.

    The program's text is read with the new `notation`, and inside `reading_text`, so that a caller can tell its faults
    from the certificate's.
    """
    with reading_text():
        unknowns, definitions, taken = read_declarations(claim, scope)
    enter_values(notation, unknowns, claim["values"], scope)
    sense = sense_of(claim)
    with reading_text():
        for k, (name, parameters, text) in enumerate(definitions):
            notation.define(name, parameters, text, f"claim.where[{k}]")
        entries = items(claim["require"], "claim.require")
        requirements = [read_requirement(entry, notation, f"claim.require[{k}]") for k, entry in enumerate(entries)]
        objective = {} if sense is None else notation.polynomial(claim[sense], f"claim.{sense}")

    where = "proof.requirements"
    proofs = items(members(proof, "proof", ["requirements"])["requirements"], where, len(requirements))
    for k, requirement in enumerate(requirements):
        check_requirement(requirement, proofs[k], scope, taken, f"{where}[{k}]")
    if sense is None:
        return None
    require(degree(objective) == 0, "the objective is not a constant")
    value = constant_term(objective)
    require(meets(value, sense, scope.number(claim["bound"], "claim.bound")), "the objective does not meet the bound")
    return value


def meets(value: Scalar, sense: str, bound: Scalar) -> bool:
    """Whether an objective with this value is at least as good as the bound."""
    return sign(bound - value if sense == "minimize" else value - bound) >= 0
