"""Claims about every dimension from some least one on, and statements about each coordinate.

A proof for every n has one proof for each of the first few dimensions, and one identity for all the rest.
"""

import re
from typing import Any

from symsos.checker.claims import Claim, Condition
from symsos.checker.constants import check_names_against_constants
from symsos.checker.divisors import check_divisors, cleared
from symsos.checker.documents import as_object, is_integer, items, members
from symsos.checker.errors import Invalid, located, require
from symsos.checker.expressions import NAME
from symsos.checker.index_sums import CLAIMED_X, DIMENSION_N, Dimensions, check_index_sums
from symsos.checker.limits import MAX_DIMENSION_DIGITS
from symsos.checker.polynomials import Polynomial, as_polynomial, constant, coordinates_in, replaced, variables_in
from symsos.checker.power_sums import in_first_power_sums
from symsos.checker.proved import check_infeasible
from symsos.checker.refutations import check_disproved
from symsos.checker.scopes import Scope
from symsos.checker.statuses import check_status
from symsos.checker.variables import POWER_SUM, kind_of

NAMED_DIMENSION = re.compile(rf" *({NAME})(?: *>= *([1-9][0-9]{{0,99}}))? *")
NAMES_OF_SYMMETRIC_CLAIMS = re.compile("x|[xpeh][0-9]+|sqrt")


def read_dimensions(text: str) -> Dimensions:
    """From "n >= 3", or from "n", which starts at 1."""
    match = NAMED_DIMENSION.fullmatch(text)
    if match is None:
        raise Invalid('a dimension must be a positive whole number, a name such as "n", or a range such as "n >= 3"')
    require(NAMES_OF_SYMMETRIC_CLAIMS.fullmatch(match[1]) is None, f"{match[1][:40]} cannot name the dimension")
    return Dimensions(match[1], int(match[2] or "1"))


def with_dimension_named(scope: Scope, dimensions: Dimensions) -> Scope:
    """The scope of a claim with a dimension, in which one more name stands for that."""
    name = str(dimensions.name)
    require(name not in scope.constants, "a name has two meanings")
    check_names_against_constants([name], scope.constants)
    return scope._replace(unknowns=scope.unknowns | {name: as_polynomial(DIMENSION_N)})


def check_every_dimension(claim: Claim, data: Any, scope: Scope, dimensions: Dimensions) -> None:
    """The claim holds in each of these dimensions."""
    check_symmetric_claim(claim)
    proof = members(data, "proof", ["small", "from", "large"])
    start = proof["from"]
    require(is_integer(start) and start >= dimensions.least, "proof.from must be a dimension of the claim")
    small = items(proof["small"], "proof.small")
    message = f"proof.small must have one proof for each dimension from {dimensions.least} and below {start}"
    require(len(small) == start - dimensions.least, message)
    # The proof for one dimension has no name for it: the rules that check such a proof know no variable n.
    unnamed = {name: p for name, p in scope.unknowns.items() if name != dimensions.name}
    for n, entry in enumerate(small, dimensions.least):
        with located(f"in dimension {n}"):
            check_small_dimension(in_dimension(claim, n), entry, scope._replace(dimension=n, unknowns=unnamed), n)
    check_index_sums(claim, proof["large"], scope, dimensions._replace(least=start), "proof.large")


def check_small_dimension(claim: Claim, data: Any, scope: Scope, n: int) -> None:
    """The claim holds in dimension n: by a proof, or because it speaks of no point there."""
    if data is None:
        is_undefined = any(in_first_power_sums(divisor, n) == {} for divisor in claim.divisors)
        require(is_undefined, "a proof is missing, and no divisor is zero everywhere")
    elif "infeasible" in as_object(data, "proof"):
        check_infeasible(claim, members(data, "proof", ["infeasible"])["infeasible"], scope)
    else:
        check_in_one_dimension("proved", claim, data, scope, n)


def check_some_dimension_fails(claim: Claim, data: Any, scope: Scope, dimensions: Dimensions) -> int:
    """The proof gives a counterexample in one of these dimensions, which is returned."""
    check_symmetric_claim(claim)
    pairs = items(members(data, "proof", ["point"])["point"], "proof.point")
    counts = [items(pair, "proof.point", 2)[1] for pair in pairs]
    require(all(is_integer(count) for count in counts), "proof.point must count with positive integers")
    n: int = sum(counts)
    require(n >= dimensions.least, "proof.point must lie in a dimension of the claim")
    require(n < 10**MAX_DIMENSION_DIGITS, f"the dimension of proof.point has more than {MAX_DIMENSION_DIGITS} digits")
    check_disproved(in_dimension(claim, n), data, scope._replace(dimension=n))
    return n


def check_in_one_dimension(status: str, claim: Claim, data: Any, scope: Scope, n: int) -> None:
    """The claim has this status in dimension n. Only two rules know a statement about each coordinate."""
    if status == "proved" and "sums" in as_object(data, "proof"):
        check_symmetric_claim(claim)
        check_divisors(claim.divisors, n)
        check_index_sums(claim, data, scope, Dimensions(None, n), "proof")
    elif status == "disproved":
        check_symmetric_claim(claim)
        check_disproved(claim, data, scope)
    else:
        check_status(status, claim, data, scope)


def check_symmetric_claim(claim: Claim) -> None:
    """The claim is an inequality in x, n and the power sums. No divisor holds x, or is written as zero."""
    require(claim.statement.relation in (">=", ">"), "the statement must be an inequality")
    require(not any(coordinates_in(divisor) for divisor in claim.divisors), "a divisor cannot hold x")
    check_divisors(claim.divisors, None)
    for p in [claim.cleared_statement(), *[g for g, _ in claim.cleared_constraints()]]:
        others = variables_in(p) - {CLAIMED_X, DIMENSION_N}
        require(all(kind_of(v) == POWER_SUM for v in others), "with a dimension, a claim must be rational")


def in_dimension(claim: Claim, n: int) -> Claim:
    """What the claim says in one dimension. It is cleared of its divisors first, so that no reciprocal is left."""

    def at_n(p: Polynomial) -> Polynomial:
        return replaced(p, {DIMENSION_N: constant(n)})

    return Claim(
        Condition(at_n(claim.cleared_statement()), claim.statement.relation),
        [Condition(at_n(g), relation) for g, relation in claim.cleared_constraints()],
        [at_n(cleared(divisor, "=", claim.divisors)) for divisor in claim.divisors],
    )
