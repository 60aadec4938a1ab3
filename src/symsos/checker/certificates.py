"""A whole certificate: `verify` reads it, hands it to the rules for its kind of claim, and says what it proves."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from symsos.checker.claims import read_claim, read_scope
from symsos.checker.clauses import Literal
from symsos.checker.dimensions import (
    check_every_dimension,
    check_in_one_dimension,
    check_some_dimension_fails,
    read_dimensions,
    with_dimension_named,
)
from symsos.checker.documents import STATUSES, as_object, load, members
from symsos.checker.errors import Invalid, require
from symsos.checker.formula_pinning import pin_formulas, pin_inequality
from symsos.checker.formulas import Vocabulary, read_formula_claim
from symsos.checker.guards import check_with_fewest_conditions
from symsos.checker.lemmas import read_lemmas
from symsos.checker.models import check_model
from symsos.checker.notation import Notation
from symsos.checker.pinning import (
    Expected,
    characters_in,
    pin_dimension,
    pin_dimensions,
    pin_kind,
    pin_program,
    pin_solution,
    pin_status,
)
from symsos.checker.programs import check_program, digest_of
from symsos.checker.quantities import Quantities
from symsos.checker.solutions import program_of, read_solution, read_solution_claim
from symsos.checker.statuses import check_status
from symsos.checker.wording import (
    conditions_to_spell_out,
    formula_words,
    program_words,
    solution_words,
    statement_words,
    with_field,
)
from symsos.checker.work import metered


def verify(
    data: str | bytes,
    status: str | None = None,
    claim: str | None = None,
    given: Sequence[str] = (),
    dimension: int | str | None = None,
    program: Mapping[str, Any] | None = None,
    bound: str | int | Fraction | None = None,
    effort: int | str = 1,
) -> str:
    """Return in words what the certificate with this JSON text proves, or raise Invalid or Unreadable.

    `status`, and `claim` with its constraints `given` and its `dimension`, pin what the caller expects.
    A claim without a status must be proved. A program with unknowns is pinned by the caller's record `program`, and
    by a rational `bound` that its objective must meet.

    The work is limited by the length of all those texts. `effort` multiplies that limit, and "unlimited" lifts it.
    """
    expected = Expected(status, claim, given, dimension, program, bound)
    try:
        with metered(len(data) + characters_in(expected), effort):
            return verify_document(data, expected)
    except RecursionError:
        raise Invalid("it is nested too deeply for Python's recursion limit") from None


def verify_document(data: str | bytes, expected: Expected) -> str:
    """Check a certificate by the rules for its kind of claim, and return in words what it proves."""
    document = members(load(data), "the certificate", ["format", "version", "status", "claim", "proof"], ["field"])
    require(document["status"] in STATUSES, "unknown status")
    has_constants = isinstance(document.get("field"), dict) and "constants" in document["field"]
    require(document["version"] >= 2 or not has_constants, "field.constants needs version 2")
    pin_status(expected, document["status"])
    keys = as_object(document["claim"], "claim").keys()
    pin_kind(expected, "unknowns" in keys)
    if "unknowns" in keys:
        words = verify_solution(document, expected)
    elif "program" in keys:
        words = verify_program(document, expected)
    elif isinstance(document["claim"].get("dimension"), str):
        words = verify_every_dimension(document, expected)
    elif isinstance(document["proof"], dict) and document["proof"].keys() & {"steps", "model"}:
        words = verify_formulas(document, expected)
    else:
        words = verify_statement(document, expected)
    return f"{document['status']}: {with_field(words, document.get('field'))}"


def verify_statement(document: dict[str, Any], expected: Expected) -> str:
    """Check a certificate whose claim is an inequality, and return in words what it proves."""
    stated = members(document["claim"], "claim", ["variables", "statement"], ["given", "dimension", "vector"])
    scope = read_scope(stated, document.get("field"))
    pin_dimension(expected, scope)
    claim = read_claim(stated["statement"], stated.get("given", []), scope, "claim.")
    pin_inequality(expected, document, claim, scope)
    if scope.dimension is None:
        check_status(document["status"], claim, document["proof"], scope)
    elif document["version"] >= 2:
        check_in_one_dimension(document["status"], claim, document["proof"], scope, scope.dimension)
    else:
        require(not any(name.startswith("h") for name in scope.variables), "h1, h2, ... need version 2")
        check_status(document["status"], claim, document["proof"], scope)
    return statement_words(document, claim, scope)


def verify_every_dimension(document: dict[str, Any], expected: Expected) -> str:
    """Check a certificate whose claim has a name for its dimension, and return in words what it proves."""
    require(document["version"] >= 2, "a name for the dimension needs version 2")
    status = document["status"]
    require(status in ("proved", "disproved"), f"a claim about every dimension cannot be {status}")
    stated = members(document["claim"], "claim", ["variables", "statement", "dimension"], ["given"])
    dimensions = read_dimensions(stated["dimension"])
    pin_dimensions(expected, status, dimensions)
    scope = read_scope(stated | {"dimension": dimensions.least}, document.get("field"))
    scope = with_dimension_named(scope, dimensions)
    claim = read_claim(stated["statement"], stated.get("given", []), scope, "claim.")
    pin_inequality(expected, document, claim, scope)
    if status == "disproved":
        n = check_some_dimension_fails(claim, document["proof"], scope, dimensions)
        return statement_words(document, claim, scope, f"in dimension {dimensions.name} = {n}")
    check_every_dimension(claim, document["proof"], scope, dimensions)
    return statement_words(document, claim, scope, f"in every dimension {dimensions.name} >= {dimensions.least}")


def verify_program(document: dict[str, Any], expected: Expected) -> str:
    """Check a certificate whose claim is about a semidefinite program, and return in words what it proves."""
    stated = members(document["claim"], "claim", ["program"], ["lower", "upper"])
    scope = read_scope(stated, document.get("field"))
    pin_dimension(expected, scope)
    check_program(document["status"], stated, document["proof"], scope)
    digest = digest_of(stated["program"])
    pin_program(expected, document, digest, scope)
    return program_words(document, digest)


def verify_solution(document: dict[str, Any], expected: Expected) -> str:
    """Check a certificate whose claim has unknowns, and return in words what it proves."""
    require(document["version"] >= 2, "a claim with unknowns needs version 2")
    require(document["status"] == "proved", f"a claim with unknowns cannot be {document['status']}")
    stated = read_solution_claim(document["claim"])
    scope = read_scope(stated, document.get("field"))
    notation = Notation(scope, substitutes_first=False)
    value = read_solution(stated, document["proof"], scope, notation)
    if expected.program is None:
        return solution_words(stated, scope, digest_of(program_of(stated)), has_late_call=notation.has_late_call)
    pinned = pin_solution(expected, stated, document["proof"], scope, value, has_late_call=notation.has_late_call)
    return solution_words(pinned, scope, digest_of(program_of(pinned)), has_late_call=False)


def verify_formulas(document: dict[str, Any], expected: Expected) -> str:
    """Check a certificate with steps or a model, and return in words what it proves."""
    require(document["version"] >= 2, "a proof with steps or a model needs version 2")
    status = document["status"]
    require(status in ("proved", "infeasible", "disproved"), f"a claim with formulas cannot be {status}")
    stated = members(document["claim"], "claim", ["variables", "statement"], ["given"])
    scope = read_scope(stated, document.get("field"))
    pin_dimension(expected, scope)
    quantities = Quantities()
    claim = read_formula_claim(stated["statement"], stated.get("given", []), Vocabulary(scope, quantities), "claim.")
    require(status == "infeasible" or not claim.is_expression, f"the statement cannot be {status}")
    assumed: list[Literal] = []  # the side conditions on which the proof may rest
    if status == "disproved":
        check_model(claim, document["proof"], quantities, scope)
    else:
        proof = members(document["proof"], "proof", ["steps"], ["lemmas"])
        lemmas = read_lemmas(proof.get("lemmas", []), scope)
        assumed = check_with_fewest_conditions(claim, status, proof["steps"], quantities, scope, lemmas)
    spelled_out = conditions_to_spell_out(claim, status, assumed, quantities, scope)
    if expected.claim is not None:  # last, so that the caller's text adds nothing to the proof
        pin_formulas(expected, status, claim, assumed, quantities, scope)
    return formula_words(document, claim, spelled_out, scope, digest_of(stated))
