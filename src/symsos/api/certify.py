"""The one gate between the search and the user: what was found is an answer only once the verifier accepts it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from symsos.api.certificate import Certificate
from symsos.errors import InvalidCertificate
from symsos.runtime import deadline, progress, stages


@dataclass(frozen=True)
class Refusal:
    """The verifier did not accept a certificate. `reason` is a sentence for the user."""

    reason: str


def certify(write: Callable[[], str], symbols: Mapping[str, Any] | None = None) -> Certificate | Refusal:
    """Write a certificate's JSON and verify it, even past the search's deadline.

    `symbols` are those of the user's SymPy input, by name. The certificate gives its identity in them.
    """
    progress.report("verification")
    with stages.stage("verification"), deadline.lifted():
        try:
            certificate = Certificate(write())
        except InvalidCertificate as error:
            return Refusal(f"the verifier did not accept the certificate that was found: {error}")
    certificate._symbols = dict(symbols or {})
    return certificate
