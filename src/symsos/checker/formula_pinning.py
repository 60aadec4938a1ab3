"""Whether a claim with formulas is the one that the caller expects. This only ever rejects.

The caller's text is read into the same list of quantities as the claim. Equal literals then mean the same.
"""

from collections.abc import Sequence

from symsos.checker.clauses import NO_ATOM, TRUE, Literal
from symsos.checker.errors import Invalid, Unreadable, require
from symsos.checker.expressions import is_name, tokens_of
from symsos.checker.formulas import FORMULA_TOKEN, FUNCTIONS, LOGIC_WORDS, FormulaClaim, Vocabulary, read_formula_claim
from symsos.checker.polynomials import constant_term, degree, subtract
from symsos.checker.quantities import POSITIVE, Quantities
from symsos.checker.scalars import sign
from symsos.checker.scopes import Scope


def pin_formulas(
    statement: str, given: Sequence[str], status: str, claim: FormulaClaim, quantities: Quantities, scope: Scope
) -> None:
    """The claim has the expected constraints and domain, and the expected statement or, if proved, a stronger one."""
    wanted = read_expected_formulas(statement, given, quantities, scope)
    is_same = conjuncts([wanted.statement], quantities) == conjuncts([claim.statement], quantities)
    is_enough = is_same or (status == "proved" and is_stronger(claim.statement, wanted.statement, quantities))
    require(is_enough and wanted.is_expression == claim.is_expression, "the statement is not the expected one")
    has_same_constraints = conjuncts(wanted.given, quantities) == conjuncts(claim.given, quantities)
    require(has_same_constraints, "the constraints are not the expected ones")
    has_same_domain = conjuncts(wanted.domain, quantities) == conjuncts(claim.domain, quantities)
    require(has_same_domain, "the radicands and divisors are not the expected ones")


def read_expected_formulas(statement: str, given: Sequence[str], quantities: Quantities, scope: Scope) -> FormulaClaim:
    """The caller's claim, in the certificate's variables. It cannot use the generator, whose meaning is not its own."""
    texts = [" ".join(text.split()) for text in [statement, *given]]
    for name in filter(is_name, tokens_of(" , ".join(texts), scope.constants, FORMULA_TOKEN)):
        is_known = name in scope.unknowns or name in FUNCTIONS + LOGIC_WORDS
        require(is_known, f"the expected claim uses {name}, and the certificate's does not")
    try:
        return read_formula_claim(texts[0], texts[1:], Vocabulary(scope, quantities), "the expected ")
    except Invalid as error:
        raise Unreadable(str(error)) from None


def conjuncts(literals: list[Literal], quantities: Quantities) -> set[Literal]:
    """Literals that together say what these say, with each "and" taken apart and "true" left out."""
    parts = set()
    pending = list(literals)
    while pending:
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
