"""Certificates as callers hold them. This module needs nothing but the verifier until one is exported."""

from __future__ import annotations

import html
import os
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from symsos import verifier
from symsos.api.pins import Pins, verify_pinned
from symsos.errors import InputError, InvalidCertificate
from symsos.runtime import files

EXPORT_FORMATS = ("terms", "sympy", "latex", "coq", "lean")  # named here too, as the exporters need NumPy and FLINT

_LONGEST_TYPESET = 4000  # characters of JSON; a longer proof is no use as a formula in a notebook
_LONGEST_CLAIM_IN_HTML = 2000  # characters: about a screenful
_LONGEST_CLAIM_IN_REPR = 200  # about two lines


class Certificate:
    """A certificate that the verifier has accepted.

    Args:
        text: Its JSON, which is verified here. Raises InvalidCertificate, or InputError if it is no certificate.
        effort: As for `verify`. By default the work has no limit, so that all that the prover finds can be held.

    >>> from symsos import Certificate, prove
    >>> Certificate(prove("x^2 + 1 >= 2*x").certificate.to_json()).claim
    'x^2 + 1 >= 2*x for all real x'
    """

    def __init__(self, text: str, *, effort: int | str = verifier.UNLIMITED) -> None:
        self._text = text
        self._effort = effort
        self._symbols: Mapping[str, Any] = {}  # those of the SymPy input that it was made from
        self._status, _, self._claim = _check(text, Pins(), effort).partition(": ")

    @classmethod
    def load(cls, path: files.PathLike, *, effort: int | str = 1) -> Certificate:
        """Read and verify the file at `path`, with the `effort` that `verify` describes."""
        return cls(files.read_text(path), effort=effort)

    @property
    def status(self) -> str:
        """One of "proved", "infeasible", "disproved", "unbounded" and "not-sos"."""
        return self._status

    @property
    def claim(self) -> str:
        """What the verifier found to be true, in words."""
        return self._claim

    def to_json(self) -> str:
        """The text that `save` writes, and that any copy of the verifier checks."""
        return self._text

    def save(self, path: files.PathLike) -> None:
        """Write the JSON to `path`, whole or not at all."""
        files.write_text(path, self._text)

    def export(self, to: str, *, requirement: int | None = None, time_limit: object = None) -> str:
        """The proof for another system. `to` is "terms" (JSON), "sympy", "latex", "coq" or "lean".

        Of a program with unknowns it holds every requirement with the values put in, or only the one whose number,
        from 1, is `requirement`. Past `time_limit` seconds, LimitReached is raised; by default there is no limit.
        """
        if requirement is not None and type(requirement) is not int:
            raise InputError(f"requirement must be a whole number, not {requirement!r}")
        if to not in EXPORT_FORMATS:
            raise InputError(f"cannot export to {to!r}; choose from {', '.join(EXPORT_FORMATS)}")
        from symsos.exports import formats

        if time_limit is None:
            return formats.export(self._text, to, requirement)
        from functools import partial

        from symsos.api.limits import Limit

        return Limit.read(time_limit).computed(partial(formats.export, self._text, to, requirement))

    def to_sympy(self) -> Any:
        """The identity of `export("terms")` as an unevaluated SymPy equation; for a program, a list of them."""
        from symsos.exports import formats

        return formats.sympy_equation(self._text, self._symbols)

    @cached_property
    def _notebook_formula(self) -> str | None:
        """Kept, since a notebook asks for both LaTeX and HTML."""
        if len(self._text) >= _LONGEST_TYPESET:
            return None
        from symsos.exports import formats

        return formats.notebook_formula(self._text)

    def _repr_latex_(self) -> str | None:
        return self._notebook_formula

    def _repr_html_(self) -> str | None:
        """Notebooks prefer HTML, so there is none where there is a formula."""
        if self._notebook_formula:
            return None
        return f"<p><b>{self.status}</b>: <code>{html.escape(self.claim[:_LONGEST_CLAIM_IN_HTML])}</code></p>"

    def __repr__(self) -> str:
        return f"<Certificate {self.status}: {self.claim[:_LONGEST_CLAIM_IN_REPR]}>"


def verify(
    certificate: Certificate | files.PathLike,
    *,
    status: str | None = None,
    claim: str | None = None,
    given: Sequence[str] | str = (),
    dimension: int | str | None = None,
    program: Mapping[str, Any] | files.PathLike | None = None,
    bound: str | int | Fraction | None = None,
    where: object = (),
    variables: object = None,
    effort: int | str | None = None,
) -> str:
    """Check a certificate, and return in words what it proves.

    Args:
        certificate: A Certificate, or the path of a file that holds one.
        status: Accept only this status. With a claim, the default is "proved".
        claim: Accept only this statement, as text that `prove` reads. A proved one may be stronger by a constant.
        given: Exactly the constraints of that claim, in any order.
        dimension: The dimension of that claim, if it has one: a number, or a range such as "n >= 2".
        program: Accept only values and proofs that hold for this program with unknowns: a record, or the path of a
            .toml or .json file that holds one.
        bound: A rational number that the objective of that program must meet.
        where: The definitions that the claim uses.
        variables: The variables of the claim, where its reading depends on them.
        effort: Allow so many times the usual work for a certificate of its length, or with "unlimited" any. The
            default is 1 for a file, and for a Certificate the effort with which it was accepted.

    Raises InvalidCertificate if a check fails, and InputError if there is no certificate to read, or what is
    expected cannot be read.

    >>> from symsos import lower_bound, verify
    >>> verify(lower_bound("x^2 + x").certificate, claim="x^2 + x >= -1")
    'proved: x^2 + x >= -1/4 for all real x'
    """
    if not isinstance(certificate, Certificate | str | os.PathLike):
        raise InputError(f"expected a Certificate or a path, not {type(certificate).__name__}")
    if status not in (None, *verifier.STATUSES):
        raise InputError(f"no certificate has the status {status!r}; choose from {', '.join(verifier.STATUSES)}")
    text = certificate.to_json() if isinstance(certificate, Certificate) else files.read_text(certificate)
    record = _record_in(program) if isinstance(program, str | os.PathLike) else program
    if effort is None:
        effort = certificate._effort if isinstance(certificate, Certificate) else 1
    constraints = [given] if isinstance(given, str) else list(given)
    return _check(text, Pins(status, claim, constraints, dimension, record, bound, where, variables), effort)


def _record_in(path: files.PathLike) -> dict[str, Any]:
    try:
        return verifier.load_record(files.read_text(path), os.fspath(path))
    except verifier.Unreadable as error:
        raise InputError(str(error)) from None


def _check(text: str, pins: Pins, effort: int | str) -> str:
    try:
        return verify_pinned(text, pins, effort)
    except verifier.Invalid as error:
        raise InvalidCertificate(str(error)) from None
    except verifier.Unreadable as error:
        raise InputError(str(error)) from None
