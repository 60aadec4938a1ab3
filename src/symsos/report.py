"""What a search found, as a verified certificate, a result, and words for a person."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby
from math import factorial

import numpy as np
from flint import ctx, fmpq

from symsos import clock
from symsos.algebra.approximate import log2, rational
from symsos.algebra.expressions import Name
from symsos.algebra.fields import ONE, ZERO, Algebraic, Number, field_of, magnitude, own_field
from symsos.algebra.printing import Printer, decimal
from symsos.algebra.recognition import shortest_decimal
from symsos.certificates.certificate import Certificate
from symsos.certificates.model import Curve
from symsos.certificates.writing import encode
from symsos.errors import InvalidCertificate
from symsos.groups.group import FiniteGroup
from symsos.identity_text import identity_rows
from symsos.problem import Options, Problem
from symsos.relaxations.findings import Findings
from symsos.relaxations.points import Sample
from symsos.relaxations.power_sums.points import power_sums_at
from symsos.result import Result

_LONGEST_ORBIT, _LARGEST_FACTORIAL = 500, 1000


def conclude(problem: Problem, options: Options, found: Findings, start: float) -> Result:
    certificate = _certify(problem, found)
    if certificate is None:
        found = replace(found, proof=None, bound=None)
    result = Result(
        status=certificate.status if certificate else "unknown",
        certificate=certificate,
        group_order=_group_order(problem, found),
        blocks=None if found.blocks is None else tuple(found.blocks),
        level=found.level,
        reason=_reason(options, found),
        seconds=time.perf_counter() - start,
    )
    if found.bound is not None:
        below = rational_below(found.bound, options.gap)
        result = replace(result, bound=Fraction(int(below.p), int(below.q)))
    if found.bound is not None and options.exact and found.is_optimal:
        optimum = Printer(problem.variables, own_field(found.bound)).field_object(always=True)
        result = replace(result, optimum=optimum)
    if found.sample is not None:
        printer = Printer(problem.variables, field_of([*found.sample.point, found.sample.value]))
        point = {name: printer.number(x) for name, x in _named_values(problem, found.sample).items()}
        if found.sample.counts:
            result = replace(
                result, multiplicities=tuple(zip(map(printer.number, found.sample.point), found.sample.counts))
            )
        result = replace(result, upper=printer.number(found.sample.value), point=point, field=printer.field_object())
    return replace(result, _summary="\n".join(_lines(problem, found, result)))


def _group_order(problem: Problem, found: Findings) -> int | None:
    if dimension := problem.claim.dimension:
        return factorial(dimension) if dimension <= _LARGEST_FACTORIAL else None
    return found.group.order if found.group else None


def _named_values(problem: Problem, sample: Sample) -> dict[str, Number]:
    if sample.counts is None:
        return dict(zip(problem.variables, sample.point))
    sums = [ZERO, *power_sums_at(sample.point, sample.counts, problem.numerator.count - 1)]
    return {name: problem.divisors.fraction(Name(name))[0](sums) for name in problem.variables if name != "x"}


def _certify(problem: Problem, found: Findings) -> Certificate | None:
    if found.proof is None:
        return None
    with clock.stage("verification"):
        try:
            return Certificate(encode(problem.claim, found.proof, found.bound))
        except InvalidCertificate as error:
            found.reason = f"the verifier did not accept the certificate that was found: {error}"
            return None


def _reason(options: Options, found: Findings) -> str | None:
    """Why there is no certificate, or why a bound is less than was asked for."""
    if found.proof is None:
        return found.reason
    if found.bound is not None and not found.is_within_gap:
        return f"the bound holds but may not be within the gap: {found.reason}"
    if found.bound is not None and options.level is None and not found.is_sharp:
        return f"the bound holds but no point was found that meets it: {found.reason}"
    if found.bound is not None and options.exact and not found.is_optimal:
        return f"the bound holds but the exact optimum was not certified: {found.reason}"
    return None


def rational_below(bound: Number, gap: fmpq) -> fmpq:
    if isinstance(bound, fmpq):
        return bound
    with ctx.workprec(128 - int(min(0, log2(gap)))):
        value = rational(bound)
    step = min(gap, fmpq(1, 10**15)) * max(ONE, abs(value))
    return shortest_decimal(value - step / 2, value - step / 1000)


def _lines(problem: Problem, found: Findings, result: Result) -> Iterator[str]:
    claim = (
        result.certificate.claim
        if result.certificate
        else " with ".join(filter(None, [problem.claim.statement, ", ".join(problem.claim.given)]))
    )
    yield f"{result.status}: {claim if len(claim) <= 600 else f'{claim[:300]} ... {claim[-300:]}'}"
    rows: list[tuple[str, str]] = []
    if result.reason:
        rows.append(("reason" if result.status == "unknown" else "note", result.reason))
    if found.bound is not None:
        rows.append(
            ("lower bound", approximately(found.bound, False) + " (the relaxation's optimum)" * found.is_optimal)
        )
    if result.optimum and isinstance(found.bound, Algebraic):
        rows.append(
            (
                "optimum",
                f"the root of {result.optimum['minimal_polynomial']} in [{', '.join(result.optimum['interval'])}]",
            )
        )
    if found.sample is not None and not problem.relation:
        rows += _upper_rows(problem, found, found.sample, result)
    rows += identity_rows(problem, found)
    if isinstance(found.proof, Curve):
        printer = Printer(["t", "(1/t)"], field_of(c for x in found.proof.coordinates for c in x.terms.values()))
        names = [f"{n} of the coordinates" for n in found.proof.counts] if found.proof.counts else problem.variables
        moves = (f"{name} = {printer.polynomial(x)}" for name, x in zip(names, found.proof.coordinates))
        rows.append(("falls along", f"{', '.join(moves)}, as t grows"))
    if found.group is not None:
        rows.append(
            (
                "symmetry",
                f"a group of order {approximately(fmpq(found.group.order), False)}"
                if found.group.order > 1
                else "none",
            )
        )
    if problem.claim.dimension:
        rows.append(("symmetry", f"all permutations of {problem.claim.dimension} coordinates"))
    if found.blocks:
        rows.append(("blocks", describe_blocks(found.blocks)))
    rows.append(("time", f"{result.seconds:.2f} s"))
    yield from (f"  {label:<12} {text}" for label, text in rows)


def describe_blocks(sizes: Sequence[int]) -> str:
    runs = [(size, len(list(run))) for size, run in groupby(sizes)]
    return ", ".join(f"{n} of size {size}" if n > 3 else ", ".join([str(size)] * n) for size, n in runs)


def _upper_rows(problem: Problem, found: Findings, sample: Sample, result: Result) -> Iterator[tuple[str, str]]:
    is_minimum = found.bound is not None and sample.value == found.bound
    yield "upper bound", approximately(sample.value, True) + " (so this is the minimum)" * is_minimum
    if result.multiplicities:
        values = [
            text if is_minimum else approximately(x, False, 7)
            for (text, _), x in zip(result.multiplicities, sample.point)
        ]
        yield (
            "at" if is_minimum else "near",
            ", ".join(f"{n} coordinates {x}" for x, (_, n) in zip(values, result.multiplicities)),
        )
    elif result.point:
        exact = ", ".join(f"{name} = {x}" for name, x in result.point.items())
        rounded = ", ".join(
            f"{name} = {approximately(x, False, 7)}" for name, x in zip(problem.variables, sample.point)
        )
        yield ("at", exact) if is_minimum else ("near", rounded)
        if found.group is not None and (size := _orbit_size(found.group, sample)) > 1:
            others = f"{size - 1} more" if size <= _LONGEST_ORBIT else f"over {_LONGEST_ORBIT} more"
            yield "", f"and at {others} {'point' if size == 2 else 'points'}, its images under the group"


def approximately(number: Number, upward: bool, digits: int = 16) -> str:
    with ctx.workprec(128):
        return decimal(rational(number), digits, upward)


def _orbit_size(group: FiniteGroup, sample: Sample) -> int:
    """Counted in doubles, as the point only approximates a minimiser with a larger stabiliser."""
    matrices = [group.matrix(g).to_floats() for g in group.generators]
    largest = max(map(magnitude, sample.point), default=ONE) or ONE
    points = np.array([[float(x / largest) for x in sample.point]])
    position = 0
    while position < len(points) <= _LONGEST_ORBIT:
        for image in (matrix @ points[position] for matrix in matrices):
            if np.abs(points - image).max(axis=1).min() > 1e-4:
                points = np.vstack([points, image])
        position += 1
    return len(points)
