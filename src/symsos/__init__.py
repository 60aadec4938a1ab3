"""Exact sum-of-squares certificates for polynomial inequalities, using symmetry.

`__all__` is the public interface. Every module is internal, except `symsos.verifier`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from symsos.api import lower_bound, prove
    from symsos.certificates.certificate import Certificate, verify
    from symsos.errors import InputError, InvalidCertificate, SymsosError
    from symsos.groups.public import Group
    from symsos.invariants.api import InvariantTheory, MolienTable, invariant_theory, molien
    from symsos.result import Result
    from symsos.sdp_api import SdpResult, solve_sdp

__all__ = [
    "Certificate",
    "Group",
    "InputError",
    "InvalidCertificate",
    "InvariantTheory",
    "MolienTable",
    "Result",
    "SdpResult",
    "SymsosError",
    "invariant_theory",
    "lower_bound",
    "molien",
    "prove",
    "solve_sdp",
    "verify",
]

# Loaded on use, so that checking a certificate imports neither NumPy nor FLINT.
_HOMES = {
    "Certificate": "certificates.certificate",
    "Group": "groups.public",
    "InputError": "errors",
    "InvalidCertificate": "errors",
    "InvariantTheory": "invariants.api",
    "MolienTable": "invariants.api",
    "Result": "result",
    "SymsosError": "errors",
    "lower_bound": "api",
    "prove": "api",
    "SdpResult": "sdp_api",
    "solve_sdp": "sdp_api",
    "molien": "invariants.api",
    "invariant_theory": "invariants.api",
    "verify": "certificates.certificate",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'symsos' has no attribute {name!r}")
        return getattr(import_module(f"symsos.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
