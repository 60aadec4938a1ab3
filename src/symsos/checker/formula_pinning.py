"""Whether a claim is the formula that the caller expects. A pin that fails to reject accepts another claim.

The caller's text is read into the same list of quantities as the claim. Equal literals then mean the same.
"""

from collections.abc import Sequence
from functools import partial
from itertools import chain
from typing import Any

from symsos.checker.claims import Claim
from symsos.checker.clauses import NO_ATOM, TRUE, Literal, negated
from symsos.checker.errors import Invalid, Unreadable, require
from symsos.checker.expressions import is_name, tokens_of
from symsos.checker.formulas import FORMULA_TOKEN, FUNCTIONS, LOGIC_WORDS, FormulaClaim, Vocabulary, read_formula_claim
from symsos.checker.guards import open_conditions
from symsos.checker.pinning import Expected, check_any, pin_statement, spellings_of
from symsos.checker.polynomials import constant_term, degree, subtract
from symsos.checker.quantities import POSITIVE, Quantities
from symsos.checker.scalars import sign
from symsos.checker.scopes import Scope
from symsos.checker.wording import condition_words, texts_of
from symsos.checker.work import STEP, spend


def pin_inequality(expected: Expected, document: dict[str, Any], claim: Claim, scope: Scope) -> None:
    """A claim without logic is the expected one. That may be written with logic, as "x > 0 and y > 0" is."""
    if expected.claim is None:
        return
    status, (statement, *given) = document["status"], texts_of(document)

    def pin_as_formulas() -> None:
        require(not scope.vector, "formulas have no matrices")
        quantities = Quantities()
        own = read_formula_claim(statement, given, Vocabulary(scope, quantities), "claim.")
        pin_formulas(expected, status, own, [condition.literal for condition in own.domain], quantities, scope)

    plain = (partial(pin_statement, texts, status, claim, scope) for texts in spellings_of(expected, scope))
    check_any(chain(plain, [pin_as_formulas]))


def pin_formulas(
    expected: Expected, status: str, claim: FormulaClaim, assumed: list[Literal], quantities: Quantities, scope: Scope
) -> None:
    """The claim is the expected one, which forces each side condition that the proof has `assumed`."""

    def pin_texts(texts: Sequence[str]) -> None:
        wanted = read_expected_formulas(texts, quantities, scope)
        check_any(partial(check_same, wanted, status, claim, quantities, is_flat=is_flat) for is_flat in (False, True))
        if status in ("proved", "infeasible"):
            rested_on = set(assumed)
            unforced = [c for c in open_conditions(wanted, status, quantities, scope) if c.literal in rested_on]
            require(
                not unforced,
                f"the proof assumes {condition_words(unforced)}, which the logic of the claim does not force",
            )

    check_any(partial(pin_texts, texts) for texts in spellings_of(expected, scope))


def check_same(
    wanted: FormulaClaim, status: str, claim: FormulaClaim, quantities: Quantities, *, is_flat: bool
) -> None:
    """The claim has the wanted constraints and domain, and the wanted statement or, if proved, a stronger one.

    The wanted constraints may also state the claim's side conditions. With `is_flat`, brackets in one "and" or "or"
    do not count.
    """
    flat = flattened(quantities) if is_flat else {}

    def parts(literals: Sequence[Literal]) -> set[Literal]:
        return conjuncts([flat.get(literal, literal) for literal in literals], quantities)

    ours, theirs = wanted.statement.literal, claim.statement.literal
    is_enough = parts([ours]) == parts([theirs]) or (status == "proved" and is_stronger(theirs, ours, quantities))
    require(is_enough and wanted.is_expression == claim.is_expression, "the statement is not the expected one")
    domain, given = parts([condition.literal for condition in claim.domain]), parts(claim.given)
    require(given <= parts(wanted.given) <= given | domain, "the constraints are not the expected ones")
    has_same_domain = parts([condition.literal for condition in wanted.domain]) == domain
    require(has_same_domain, "the radicands and divisors are not the expected ones")


def read_expected_formulas(texts: Sequence[str], quantities: Quantities, scope: Scope) -> FormulaClaim:
    """The caller's claim, in the certificate's variables. It cannot use the generator, whose meaning is not its own."""
    for name in filter(is_name, tokens_of(" , ".join(texts), scope.constants, FORMULA_TOKEN)):
        is_known = name in scope.unknowns or name in FUNCTIONS + LOGIC_WORDS
        require(is_known, f"the expected claim uses {name}, and the certificate's does not")
    try:
        return read_formula_claim(texts[0], list(texts[1:]), Vocabulary(scope, quantities), "the expected ")
    except Invalid as error:
        raise Unreadable(str(error)) from None


def flattened(quantities: Quantities) -> dict[Literal, Literal]:
    """For each "and" and its negation, a literal that says the same, with no "and" directly inside another."""
    flat: dict[Literal, Literal] = {}
    for number, quantity in enumerate(list(quantities.listed)):
        if quantity.function == "and":
            parts = conjuncts([flat.get(literal, literal) for literal in quantity.literals], quantities)
            whole = quantities.all_of(parts) if parts else TRUE
            flat[Literal(number, POSITIVE)], flat[negated(Literal(number, POSITIVE))] = whole, negated(whole)
    return flat


def conjuncts(literals: list[Literal], quantities: Quantities) -> set[Literal]:
    """Literals that together say what these say, with each "and" taken apart and "true" left out."""
    parts = set()
    pending = list(literals)
    while pending:
        spend(STEP)
        literal = pending.pop()
        if literal.signs == POSITIVE and quantities.listed[literal.atom].function == "and":
            pending += quantities.listed[literal.atom].literals
        elif literal != TRUE:
            parts.add(literal)
    return parts


def is_stronger(stated: Literal, wanted: Literal, quantities: Quantities) -> bool:
    """Whether both are the same inequality but for a constant, by which the wanted one is easier to meet."""
    if NO_ATOM in (stated.atom, wanted.atom) or stated.signs != wanted.signs:
        return False
    p, q = quantities.listed[stated.atom], quantities.listed[wanted.atom]
    if p.function != "polynomial" or q.function != "polynomial":
        return False
    excess = subtract(q.arguments[0], p.arguments[0])
    return degree(excess) == 0 and stated.signs - {0} == {sign(constant_term(excess))}
