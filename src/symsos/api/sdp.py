"""The public function for semidefinite programs."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from itertools import chain
from typing import Any

from flint import fmpq

from symsos.algebra.approximate import log2
from symsos.algebra.fields import ONE, Number, magnitude, own_field
from symsos.algebra.printing import Printer, approximately, describe_blocks
from symsos.algebra.recognition import shortest_decimal
from symsos.api.certificate import Certificate
from symsos.api.certify import Refusal, certify
from symsos.api.option_input import DEFAULT_GAP, DEFAULT_TIME_LIMIT, read_options
from symsos.api.report import as_fraction, rational_below
from symsos.api.result import json_order, json_rational, laid_out, summary_html
from symsos.api.running import BEFORE_READING, INTERRUPTION, UNREAD_SUMMARY, Run, within_limits
from symsos.api.sdp_input import sdp_from_matrices
from symsos.api.summary import with_short_bound
from symsos.api.symmetry_input import symmetry_keyword
from symsos.certificates.programs import encode_program
from symsos.errors import InputError
from symsos.groups.group import FiniteGroup, SignedGroup
from symsos.problems.options import Options
from symsos.relaxations.invariant_sdp.components import Split, SplitReduction
from symsos.relaxations.invariant_sdp.reductions import ReducedSdp, reduce_sdp
from symsos.relaxations.invariant_sdp.symmetry import MANY_ROWS, detect, read_group
from symsos.runtime import deadline, files, progress, stages
from symsos.runtime.sizes import TooLarge, check_blocks
from symsos.sdp.files.sdpa import Sdp, read_sdpa
from symsos.search.sdp_bounds import Sides, enclose_optimum

_SHORT_BITS = 32  # a fraction of up to ten digits reads as well as a decimal
_ROUNDING_SHARE = 8  # each side may move by this part of the gap
_BYTES_PER_ENTRY = 500  # of an unreduced block, on its way into the certificate
_ENORMOUS = 10**12  # times the data: beside such entries doubles have hardly a digit left


@dataclass(frozen=True, kw_only=True)
class SdpResult:
    """The answer of `solve_sdp`. `str` gives it in words. What does not apply is None.

    Attributes:
        status: "proved" if a bound is certified, "infeasible" if one side has no point, or "unknown".
        claim: What the verifier accepted, in words.
        lower: A rational lower bound on the optimum, from an exactly feasible matrix Y.
        upper: A rational upper bound, from an exactly feasible point x of the dual.
        optimum: With `exact`: the optimum, as a `minimal_polynomial` and an `interval` that holds it.
        group_order: The order of the symmetry group that was used.
        blocks: The sizes of the reduced program's blocks, largest first.
        seconds: The time from the parsed input to the verified certificate.
        reason: Why there is less than was asked for, or that the point behind a bound is enormous.
        warnings: Sentences on text that may have been meant otherwise than it was read.
        certificate: The Certificate.

    >>> from symsos import solve_sdp
    >>> result = solve_sdp([[0, 1], [1, 0]], [[[1, 0], [0, 1]]], [1], exact=True)
    >>> result.status, result.lower
    ('proved', Fraction(1, 1))
    """

    status: str
    lower: Fraction | None = None
    upper: Fraction | None = None
    optimum: Mapping[str, Any] | None = None
    group_order: int | None = None
    blocks: tuple[int, ...] | None = None
    seconds: float = 0.0
    reason: str | None = None
    warnings: tuple[str, ...] = ()
    certificate: Certificate | None = None
    _summary: str = field(default="", repr=False, compare=False)

    @property
    def claim(self) -> str | None:
        """What the verifier accepted, in words."""
        return self.certificate.claim if self.certificate else None

    def to_dict(self) -> dict[str, Any]:
        """The attributes but the certificate, as `--json` prints them."""
        return {
            "status": self.status,
            "claim": self.claim,
            "lower": json_rational(self.lower),
            "upper": json_rational(self.upper),
            "optimum": self.optimum,
            "group_order": json_order(self.group_order),
            "blocks": None if self.blocks is None else list(self.blocks),
            "seconds": round(self.seconds, 4),
            "reason": self.reason,
            "warnings": list(self.warnings),
        }

    def _repr_html_(self) -> str:
        return summary_html(self._summary)

    def __str__(self) -> str:
        return self._summary


def solve_sdp(
    program: object,
    constraints: Sequence[object] | None = None,
    right: Sequence[object] | None = None,
    *,
    symmetry: object = "auto",
    gap: object = DEFAULT_GAP,
    exact: bool = False,
    solver: str = "auto",
    time_limit: object = DEFAULT_TIME_LIMIT,
    reduced: files.PathLike | None = None,
    solution: files.PathLike | None = None,
    strict: bool = False,
) -> SdpResult:
    """Enclose the optimum of: maximise <F0, Y> such that <Fk, Y> = ck and Y is positive semidefinite.

    Args:
        program: The path of a file in the sparse SDPA format, or the matrix F0. Matrices may be NumPy, SciPy or
            SymPy ones, or nested lists. A float stands for its shortest decimal.
        constraints: The matrices F1, F2, ..., unless there is a file.
        right: The numbers c1, c2, ..., unless there is a file.
        symmetry: "auto" finds signed permutations of the rows, and "none" uses none. Or generators on the rows,
            which count from 1: "(2 3)", "1->-2, 2->1", or a matrix g that acts by Y -> g^T Y g.
        gap: How far from the optimum a bound may be, relative to max(1, |optimum|).
        exact: Whether to certify the optimum itself, over the number field that it needs.
        solver: "auto", or the name of a CVXPY solver that gets the first try, such as "scs".
        time_limit: Seconds, or "inf". At the limit the best result so far is returned.
        reduced: A path to write the reduced program to, in the SDPA format, for an outside solver.
        solution: The path of that solver's solution, in CSDP's format, to be rounded.
        strict: Whether a warning about the input is an error.

    Returns an SdpResult. Raises InputError on bad input.

    >>> from symsos import solve_sdp
    >>> result = solve_sdp([[2, 1], [1, 2]], [[[1, 0], [0, 1]]], [1])
    >>> result.lower <= 3 <= result.upper
    True
    """
    options = read_options(
        gap=gap, exact=exact, solver=solver, time_limit=time_limit, reduced=reduced, solution=solution, strict=strict
    )
    if isinstance(program, str | os.PathLike):
        files.check_apart([reduced], [program])
    work = partial(_work, program, constraints, right, symmetry, options)
    return within_limits(work, options, SdpResult(status="unknown", reason=BEFORE_READING, _summary=UNREAD_SUMMARY))


def _work(
    program: object,
    constraints: Sequence[object] | None,
    right: Sequence[object] | None,
    symmetry: object,
    options: Options,
    run: Run,
) -> SdpResult:
    with run.reading():
        sdp = _read(program, constraints, right)
    return _enclosed(sdp, symmetry, options, run)


def _enclosed(sdp: Sdp, symmetry: object, options: Options, run: Run) -> SdpResult:
    run.start_clock()
    known = SdpResult(status="unknown")

    def result(sides: Sides) -> SdpResult:
        with deadline.lifted():
            short = _shortened(sides, options)
            return _with_summary(_certified(known, sdp, short, options), short)

    def on_progress(sides: Callable[[], Sides]) -> None:
        if run.is_worth_keeping(options.time_limit):
            run.put_aside(lambda: result(replace(sides(), reason=INTERRUPTION)))

    run.put_aside(lambda: result(Sides(reason=f"{_size_of(sdp)} was not yet reduced when {INTERRUPTION}")))
    try:
        reduction, order = _reduced(sdp, symmetry)
        known = replace(known, group_order=order, blocks=tuple(sorted(reduction.program.sizes, reverse=True)))
        run.put_aside(lambda: result(Sides(reason=INTERRUPTION)))
        return result(enclose_optimum(reduction, options, on_progress))
    except deadline.OutOfTime:
        return result(Sides(reason=f"{_size_of(sdp)} was not yet reduced when {INTERRUPTION}"))
    except TooLarge as failure:
        return result(Sides(reason=f"{_size_of(sdp)} is too large: {failure.args[0]}"))


def _size_of(sdp: Sdp) -> str:
    return f"the program, with {len(sdp.costs)} equations and blocks up to {max(map(abs, sdp.sizes))},"


def _read(program: object, constraints: Sequence[object] | None, right: Sequence[object] | None) -> Sdp:
    if not isinstance(program, str | os.PathLike):
        return sdp_from_matrices(program, () if constraints is None else constraints, () if right is None else right)
    if constraints is not None or right is not None:
        raise InputError("give either a file or matrices, not both")
    text = files.read_text(program)
    try:
        return read_sdpa(text)
    except InputError as error:
        raise InputError(f"{os.fspath(program)}, {error}") from None


def _reduced(sdp: Sdp, symmetry: object) -> tuple[ReducedSdp, int]:
    """With the order of the group that was used."""
    keyword = symmetry_keyword(symmetry)
    progress.report("symmetry")
    with stages.stage("group"):
        given = None if keyword else read_group(symmetry, sdp)
        check_blocks(sdp.sizes, bytes_per_entry=_BYTES_PER_ENTRY)
        split = Split.of(sdp) if keyword == "auto" and max(sdp.sizes) >= MANY_ROWS else None
        parts = split.sdp if split else sdp
        group: FiniteGroup = given or SignedGroup(0)
        group, order = detect(parts) if keyword == "auto" else (group, group.order)
    with stages.stage("bases"):
        reduction = reduce_sdp(parts, group, is_checked=keyword == "auto")
    return SplitReduction(split, reduction) if split else reduction, order


def _shortened(sides: Sides, options: Options) -> Sides:
    """With long bounds rounded outwards by a small part of the gap. An optimum that was reached stays as it is."""
    if sides.lower == sides.upper:
        return sides

    def below(value: Number) -> Number:
        if isinstance(value, fmpq) and value.height_bits() <= _SHORT_BITS:
            return value
        near = rational_below(value, options.gap)
        return -shortest_decimal(-near, -near + options.gap * max(ONE, abs(near)) / _ROUNDING_SHARE)

    lower = None if sides.lower is None else below(sides.lower)
    return replace(sides, lower=lower, upper=None if sides.upper is None else -below(-sides.upper))


def _enormous_points(sdp: Sdp, sides: Sides) -> Iterator[str]:
    """Floating-point solvers do not reach such points, and so may report quite another optimum."""
    data = max(map(abs, chain(sdp.costs, *(entries.values() for entries in sdp.matrices))), default=ONE)
    diagonal = [block[i, i] for block in sides.y or () for i in range(block.height)]
    for side, name, entries in (("lower", "Y", diagonal), ("upper", "x", sides.x or ())):
        largest = max(map(magnitude, entries), default=ONE)
        if not sides.is_infeasible and largest > _ENORMOUS * max(ONE, data):
            yield (
                f"the point {name} behind the {side} bound is enormous, with entries near "
                f"10^{round(log2(largest) * math.log10(2))}, so floating-point solvers may report another value"
            )


def _certified(result: SdpResult, sdp: Sdp, sides: Sides, options: Options) -> SdpResult:
    bounds = {side: value for side, value in (("lower", sides.lower), ("upper", sides.upper)) if value is not None}
    if not bounds and not sides.is_infeasible:
        return replace(result, reason=sides.reason)
    certificate = certify(partial(encode_program, sdp, sides.y, sides.x, bounds))
    if isinstance(certificate, Refusal):
        return replace(result, reason=certificate.reason)
    reason = "; ".join(filter(None, [_shortfall(sides, options), *_enormous_points(sdp, sides)]))
    result = replace(result, status=certificate.status, certificate=certificate, reason=reason or None)
    if sides.lower is not None and sides.lower == sides.upper and options.exact:
        result = replace(result, optimum=Printer((), own_field(sides.lower)).field_object(always=True))
    return replace(result, lower=_outward(sides.lower, 1, options.gap), upper=_outward(sides.upper, -1, options.gap))


def _outward(value: Number | None, side: int, gap: fmpq) -> Fraction | None:
    rounded = None if value is None else rational_below(value * side, gap) * side
    return None if rounded is None else as_fraction(rounded)


def _shortfall(sides: Sides, options: Options) -> str | None:
    cause = f": {sides.reason}" if sides.reason else ""
    if sides.is_infeasible:
        return None
    if sides.lower is None or sides.upper is None:
        return f"only the {'upper' if sides.lower is None else 'lower'} bound is certified{cause}"
    if sides.upper - sides.lower > 2 * options.gap * max(ONE, magnitude(sides.lower)):
        return f"the bounds hold, but are further apart than the gap{cause}"
    return (
        f"the bounds hold, but the exact optimum was not certified{cause}"
        if options.exact and sides.lower != sides.upper
        else None
    )


def _with_summary(result: SdpResult, sides: Sides) -> SdpResult:
    rows = [("reason" if result.status == "unknown" else "note", result.reason)]
    if result.certificate:
        rows += [
            (f"{side} bound", approximately(v, side == "upper"))
            for side, v in (("lower", sides.lower), ("upper", sides.upper))
            if v is not None
        ]
    if result.group_order:
        rows.append(("symmetry", f"a group of order {result.group_order}" if result.group_order > 1 else "none"))
    rows.append(("blocks", describe_blocks(result.blocks or ())))
    head = f"{result.status}: {result.certificate.claim}" if result.certificate else result.status
    head = with_short_bound(with_short_bound(head, sides.lower, upward=False), sides.upper, upward=True)
    return replace(result, _summary=laid_out(head, [(label, text) for label, text in rows if text]))
