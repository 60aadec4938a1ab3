"""Certificates for claims in which logic may guard a division or a root, as in `x = 0 or 1/x > 5`.

The format speaks only of points where the whole text is defined, and the user's statement also of the others. So a
proof is returned only if the verifier, with the claim as a pin, finds that the two agree.
"""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

from symsos import verifier
from symsos.api.certificate import Certificate
from symsos.errors import InputError
from symsos.problems.derivations import Derivation, Use
from symsos.problems.guards import Guards
from symsos.problems.options import Options
from symsos.problems.statement import Statement
from symsos.transforms.guards import guards_of

_ADVICE = (
    "symsos cannot yet prove what may depend on points where a part of the text has no value; "
    "add that condition to --given, and prove the other case apart"
)


class GuardCheck:
    def __init__(self, statement: Statement, options: Options) -> None:
        self._statement, self._options = statement, options

    @cached_property
    def _guards(self) -> Guards:
        return guards_of(self._statement)

    def text(self, derivation: Derivation, encode: Callable[[Derivation], str]) -> str:
        """Write the certificate. Raises InputError if the proof needs a side condition that does not follow."""
        if (refusal := _refusal(text := encode(derivation))) is None:
            return text
        Certificate(text)  # raises InvalidCertificate if the fault is not with the pin
        named, rest = derivation.steps[: self._guards.auxiliary_count], derivation.steps[self._guards.auxiliary_count :]
        # What shows that the constraints have no point may have used the statement's side conditions.
        for status in dict.fromkeys([derivation.status, "proved"]):
            text = encode(replace(derivation, steps=[*named, *self._steps, *rest], status=status))
            if (refusal := _refusal(text)) is None:
                return text
        raise InputError(f"{refusal}; {_ADVICE}")

    @cached_property
    def _steps(self) -> list[Use]:
        from symsos.search.logic.guards import steps_for

        return steps_for(self._guards, self._options)


def _refusal(text: str) -> str | None:
    document = json.loads(text)
    status, claim = document["status"], document["claim"]
    try:
        verifier.verify(text, status, claim["statement"], claim.get("given", []), effort=verifier.UNLIMITED)
    except verifier.Invalid as error:
        return str(error)
    return None
