"""The exceptions that callers may catch."""


class SymsosError(Exception):
    """The base of every error that symsos raises on purpose."""


class InputError(SymsosError, ValueError):
    """A problem, an option or a file cannot be used; the message names the cause."""


class InvalidCertificate(SymsosError):
    """The verifier rejected a certificate; the message names the first check that failed."""
