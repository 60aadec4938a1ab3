"""Exact sum-of-squares certificates for polynomial inequalities, using symmetry.

`__all__` is the public interface. Every module is internal, except `symsos.verifier`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from symsos.api.certificate import Certificate, verify
    from symsos.api.invariant_theory.results import InvariantTheory, MolienTable, invariant_theory, molien
    from symsos.api.polynomials import lower_bound, prove, upper_bound
    from symsos.api.program_builder import Program
    from symsos.api.program_result import ProgramResult
    from symsos.api.programs import solve
    from symsos.api.result import Result
    from symsos.api.sdp import SdpResult, solve_sdp
    from symsos.api.smt import SmtResult, solve_smt
    from symsos.errors import InputError, InputWarning, InvalidCertificate, LimitReached, SymsosError
    from symsos.groups.user_group import Group

__all__ = [
    "Certificate",
    "Group",
    "InputError",
    "InputWarning",
    "InvalidCertificate",
    "InvariantTheory",
    "LimitReached",
    "MolienTable",
    "Program",
    "ProgramResult",
    "Result",
    "SdpResult",
    "SmtResult",
    "SymsosError",
    "invariant_theory",
    "lower_bound",
    "molien",
    "prove",
    "solve",
    "solve_sdp",
    "solve_smt",
    "upper_bound",
    "verify",
]

# Loaded on use, so that checking a certificate imports neither NumPy nor FLINT.
_HOMES = {
    "Certificate": "api.certificate",
    "Group": "groups.user_group",
    "InputError": "errors",
    "InputWarning": "errors",
    "InvalidCertificate": "errors",
    "InvariantTheory": "api.invariant_theory.results",
    "LimitReached": "errors",
    "MolienTable": "api.invariant_theory.results",
    "Program": "api.program_builder",
    "ProgramResult": "api.program_result",
    "solve": "api.programs",
    "Result": "api.result",
    "SymsosError": "errors",
    "lower_bound": "api.polynomials",
    "upper_bound": "api.polynomials",
    "prove": "api.polynomials",
    "SdpResult": "api.sdp",
    "solve_sdp": "api.sdp",
    "SmtResult": "api.smt",
    "solve_smt": "api.smt",
    "molien": "api.invariant_theory.results",
    "invariant_theory": "api.invariant_theory.results",
    "verify": "api.certificate",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'symsos' has no attribute {name!r}")
        return getattr(import_module(f"symsos.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
