"""Pins in any notation that symsos reads. The verifier has a small grammar, so these are spelled out for it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from symsos import verifier
from symsos.errors import InputError


@dataclass(frozen=True)
class Pins:
    """What the caller expects, as `symsos.verify` takes it."""

    status: str | None = None
    claim: str | None = None
    given: Sequence[str] = ()
    dimension: int | str | None = None
    program: Mapping[str, Any] | None = None
    bound: str | int | Fraction | None = None
    where: object = ()
    variables: object = None


def verify_pinned(data: str | bytes, pins: Pins, effort: int | str) -> str:
    """Return what the certificate proves. Raises the verifier's Invalid or Unreadable.

    The verifier reads the pins first. Only if it then refuses does the parser of `prove` and `solve` read them.
    """
    needs_parser = bool(pins.where) or pins.variables is not None
    if needs_parser and pins.claim is None:
        raise verifier.Unreadable("expected definitions, or variables, need an expected claim")
    refusal: Exception | None = None
    if not needs_parser:
        try:
            return _verify(data, pins, effort)
        except (verifier.Invalid, verifier.Unreadable) as error:
            # A record that the verifier has read, and found not to be met, is not for the parser to excuse.
            if pins.claim is None and (pins.program is None or str(error).startswith(verifier.RECORD_NOT_MET)):
                raise
            refusal = error
    return _verify_spelled_out(data, pins, effort, refusal)


def _verify(data: str | bytes, pins: Pins, effort: int | str) -> str:
    return verifier.verify(data, pins.status, pins.claim, pins.given, pins.dimension, pins.program, pins.bound, effort)


def _verify_spelled_out(data: str | bytes, pins: Pins, effort: int | str, refusal: Exception | None) -> str:
    from symsos.syntax import doubts

    try:
        with doubts.collected() as warnings:
            spellings = list(_spelled_programs(pins) if pins.claim is None else _spelled_claims(pins))
    except InputError as error:
        raise refusal or verifier.Unreadable(f"the expected claim: {error}") from None
    refusals = []
    for spelled in spellings:
        try:
            words = _verify(data, spelled, effort)
        except (verifier.Invalid, verifier.Unreadable) as error:
            refusals.append(error)
        else:
            doubts.issue(warnings)
            return words
    raise refusal if isinstance(refusal, verifier.Invalid) else refusals[0]


def _spelled_claims(pins: Pins) -> Iterator[Pins]:
    """As `prove` would state it and, for a status that `bound` also gives, as that would."""
    from symsos.api.problem_input import read_problem

    for wants_bound in (False, True) if pins.status in ("infeasible", "unbounded", "not-sos") else (False,):
        try:
            problem = read_problem(
                pins.claim,
                wants_bound=wants_bound,
                variables=pins.variables,
                given=pins.given,
                where=pins.where,
                dimension=pins.dimension,
            )
        except InputError:
            if not wants_bound:
                raise
        else:
            claim = problem.statement.claim
            dimension = claim.dimensions or claim.dimension
            yield replace(pins, claim=claim.statement, given=claim.given, dimension=dimension)


def _spelled_programs(pins: Pins) -> Iterator[Pins]:
    from symsos.api.program_input import program_sources
    from symsos.certificates.solutions import write_program
    from symsos.syntax.programs.reading import read_program

    record = {key: value for key, value in (pins.program or {}).items() if value is not None}
    objectives = {key: record.pop(key, None) for key in verifier.OBJECTIVE_KEYS}
    parts = [record.pop(key, None) for key in ("variables", "unknowns", "require", "where")]
    try:
        stated = read_program(program_sources(parts[0], parts[1], parts[2], parts[3], objectives))
    except RecursionError:
        raise InputError("the expected program is nested too deeply") from None
    yield replace(pins, program=record | write_program(stated))
