"""Whether a certificate is about what the caller expects. A pin that fails to reject accepts another claim."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from symsos.checker.claims import Claim, read_claim
from symsos.checker.dimensions import read_dimensions
from symsos.checker.errors import Invalid, Unreadable, located, require
from symsos.checker.expressions import NAME, is_name, parse_number, tokens_of
from symsos.checker.formulas import AMBIGUOUS_NOT
from symsos.checker.index_sums import Dimensions
from symsos.checker.notation import Notation
from symsos.checker.plain_numbers import with_plain_numbers
from symsos.checker.polynomials import Monomial, Polynomial, frozen, power, subtract
from symsos.checker.records import IGNORED_KEYS, on_one_line, read_record, reading_expected_text
from symsos.checker.scalars import Scalar, sign
from symsos.checker.scopes import Scope
from symsos.checker.solutions import meets, read_solution, sense_of

RECORD_NOT_MET = "for the expected program"  # starts the message if the values or proofs fail the caller's record


class Expected(NamedTuple):
    """The caller's words. Without a claim or a program, only the status is pinned; without that, nothing is."""

    status: str | None
    claim: str | None
    given: Sequence[str]
    dimension: int | str | None
    program: Mapping[str, Any] | None  # the record of a program with unknowns
    bound: str | int | Fraction | None  # on its objective


def characters_in(data: Any) -> int:
    """The length of all the texts in some pins, but for the keys of a record that are not read."""
    if isinstance(data, Mapping):
        return sum(characters_in(value) for key, value in data.items() if key not in IGNORED_KEYS)
    if isinstance(data, list | tuple):
        return sum(map(characters_in, data))
    return len(data) if isinstance(data, str) else 0


def pin_status(expected: Expected, status: str) -> None:
    """The status is the expected one. If only a claim is expected, it must be proved."""
    if expected.status:
        require(status == expected.status, f"the status is {status}, not {expected.status}")
    elif expected.claim is not None:
        require(status == "proved", f"the status is {status}, not proved")
    if expected.claim is None and (expected.given or expected.dimension is not None):
        raise Unreadable("expected constraints, or a dimension, need an expected claim")


def pin_kind(expected: Expected, has_unknowns: bool) -> None:
    """A program or a bound is expected only of a claim with unknowns, and a claim only of the other kinds."""
    if has_unknowns:
        require(expected.claim is None, "it is about a program with unknowns, not about the expected claim")
    else:
        require(expected.program is None and expected.bound is None, "it is not about a program with unknowns")
    if expected.bound is not None and expected.program is None:
        raise Unreadable("an expected bound needs an expected program")


def pin_dimension(expected: Expected, scope: Scope) -> None:
    """The claim has the expected dimension, or none if the expected claim has none."""
    if expected.claim is not None:
        require(expected.dimension == scope.dimension, "the dimension is not the expected one")


def pin_dimensions(expected: Expected, status: str, dimensions: Dimensions) -> None:
    """The claim has the expected name for its dimension, and the expected range or, if proved, a wider one."""
    if expected.claim is None:
        return
    message = "the dimension is not the expected one"
    require(isinstance(expected.dimension, str), message)
    try:
        wanted = read_dimensions(str(expected.dimension))
    except Invalid as error:
        raise Unreadable(f"the expected dimension: {error}") from None
    is_wider = status == "proved" and dimensions.name == wanted.name and dimensions.least < wanted.least
    require(dimensions == wanted or is_wider, message)


def pin_statement(texts: Sequence[str], status: str, claim: Claim, scope: Scope) -> None:
    """The claim has the expected constraints and divisors, and the expected statement or, if proved, a stronger one."""
    wanted = read_expected_claim(texts, scope)
    message = "the statement is not the expected one"
    require(wanted.statement.relation == claim.statement.relation and wanted.divisors == claim.divisors, message)
    excess = subtract(wanted.statement.polynomial, claim.statement.polynomial)
    require(excess == {} or (status == "proved" and is_nonnegative_constant(excess, scope)), message)
    ours, theirs = [{(frozen(g), relation) for g, relation in given} for given in (wanted.given, claim.given)]
    require(ours == theirs, "the constraints are not the expected ones")


def spellings_of(expected: Expected, scope: Scope) -> Iterator[list[str]]:
    """The expected statement followed by the constraints: as they are, and then with their numbers worked out."""
    try:
        texts = [on_one_line(text, "the expected claim") for text in [str(expected.claim), *expected.given]]
    except Invalid as error:
        raise Unreadable(str(error)) from None
    yield texts
    yield [with_plain_numbers(text, scope.constants) for text in texts]


def check_any(checks: Iterable[Callable[[], None]]) -> None:
    """One of the checks passes. If none does, the refusal is that of the first."""
    refusals = []
    for check in checks:
        try:
            return check()
        except (Invalid, Unreadable) as refusal:
            refusals.append(refusal)
    raise refusals[0]


def read_expected_claim(texts: Sequence[str], scope: Scope) -> Claim:
    """The caller's statement and constraints, in the certificate's variables.

    Of the constants it may use all but the generator: the certificate chooses what that means.
    """
    constants = {token: value for token, value in scope.constants.items() if not is_name(token)}
    tokens = tokens_of(" , ".join(texts), constants)
    others = " ".join(token for token in tokens if token not in constants)
    for name in re.findall(rf"sqrt\([0-9]+\)|(?<![0-9A-Za-z_]){NAME}", others):
        require(name in scope.unknowns, f"the expected claim uses {name}, and the certificate's does not")
    # A matrix of the certificate's size stands on one side or on both, if that is about a matrix, and else on neither.
    brackets = len(scope.vector) + 1 if scope.vector else 0
    require(texts[0].count("[") in (brackets, 2 * brackets), "the statement is not the expected one")
    require(not any(map(AMBIGUOUS_NOT.match, texts)), 'the certificate has "not" as a variable: expect it as "(not)"')
    try:
        return read_claim(texts[0], texts[1:], scope._replace(constants=constants), "the expected ")
    except Invalid as error:
        raise Unreadable(str(error)) from None


def is_nonnegative_constant(p: Polynomial, scope: Scope) -> bool:
    """Whether p is a nonnegative number or, for matrices, y^T D y with a diagonal D of nonnegative numbers."""
    allowed: list[Monomial] = [()]
    if scope.vector:
        allowed = [monomial for y in scope.vector for monomial in power(scope.unknowns[y], 2)]
    return all(monomial in allowed and sign(c) >= 0 for monomial, c in p.items())


def pin_program(expected: Expected, document: dict[str, Any], digest: str, scope: Scope) -> None:
    """A valid certificate is about the expected program, and shows at least what is expected of it.

    The expected claim is the digest, with bounds on either side or after the words that say which side has no point.
    """
    if expected.claim is None:
        return
    require(not expected.given, "the constraints are not the expected ones")
    require(digest in expected.claim, "the program is not the expected one")
    before, _, after = [part.strip() for part in expected.claim.partition(digest)]
    if before in ("no x", "no Y") and after == "":
        key = "y" if before == "no x" else "x"
        require(document["status"] == "infeasible" and key in document["proof"], f"it does not show {before}")
        return
    if before[-2:] not in ("", "<=") or after[:2] not in ("", "<="):
        raise Unreadable('expected DIGEST, "LOWER <= DIGEST <= UPPER" with either side, "no x DIGEST" or "no Y DIGEST"')
    if before != "":
        pin_bound(before, "lower", document["claim"], scope)
    if after != "":
        pin_bound(after, "upper", document["claim"], scope)


def pin_bound(text: str, side: str, claim: dict[str, Any], scope: Scope) -> None:
    """The claim's "lower" or "upper" bound is at least as good as the rational number beside "<=" in the text."""
    wanted = parse_number(text.replace("<=", "", 1), {}, "the expected bound")
    message = f"the {side} bound is not as good as the expected one"
    require(side in claim, message)
    stated = scope.number(claim[side], side)
    gain: Scalar = stated - wanted if side == "lower" else wanted - stated
    require(sign(gain) >= 0, message)


def pin_solution(
    expected: Expected, claim: dict[str, Any], proof: Any, scope: Scope, value: Scalar | None, *, has_late_call: bool
) -> dict[str, Any]:
    """The claim with the expected program in place of its own. Its values, bound and proofs must hold there.

    The claim is valid, and `value` is that of its objective. The expected objective must also meet the expected bound.
    """
    program = read_expected_program(expected.program, scope)
    sense = sense_of(program)
    require(sense == sense_of(claim), "the objective is not the expected one")
    pinned = program | {key: claim[key] for key in ("values", "bound") if key in claim}
    if pinned != claim or has_late_call:
        with located(RECORD_NOT_MET):
            notation = Notation(scope, substitutes_first=True)
            value = read_solution(pinned, proof, scope, notation, reading_expected_text)
    if expected.bound is None:
        return pinned
    if sense is None:
        raise Unreadable("an expected bound needs a program with an objective")
    require(meets(value, sense, read_expected_bound(expected.bound)), "the objective does not meet the expected bound")
    return pinned


def read_expected_program(record: Any, scope: Scope) -> dict[str, Any]:
    """The caller's program as a claim states it. Its variables are put in the order that the proofs use."""
    with reading_expected_text():
        program = read_record(record, scope.constants)
    require(sorted(program["variables"]) == sorted(scope.variables), "the variables are not the expected ones")
    for root in re.findall(r"\bsqrt\([0-9]+\)", str(program)):
        require(root in scope.constants, f"the expected program uses {root[:40]}, and the certificate does not")
    return program | {"variables": scope.variables}


def read_expected_bound(bound: str | int | Fraction) -> Scalar:
    """The caller's bound, which must be rational."""
    try:
        return bound if type(bound) in (int, Fraction) else parse_number(str(bound), {}, "it must be rational")
    except Invalid as error:
        raise Unreadable(f"the expected bound is outside the verifier's grammar: {error}") from None
