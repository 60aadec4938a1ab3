"""The exceptions that callers may catch, and the warning that they may filter."""


class SymsosError(Exception):
    """The base of the three errors that symsos raises at its callers on purpose.

    >>> import symsos
    >>> issubclass(symsos.InputError, symsos.SymsosError)
    True
    """


class InputError(SymsosError, ValueError):
    """A problem, an option or a file cannot be used; the message names the cause.

    >>> import symsos
    >>> try:
    ...     symsos.prove("x^2 >= 0", level=-1)
    ... except symsos.InputError as error:
    ...     print(error)
    level must be a whole number from 0 up, not -1
    """


class InputWarning(UserWarning):
    """A piece of text may have been meant otherwise than it was read; the message says how to write each meaning.

    >>> import symsos, warnings
    >>> with warnings.catch_warnings(action="ignore", category=symsos.InputWarning):
    ...     len(symsos.prove("f(x)^2 >= 0").warnings)
    1
    """


class InvalidCertificate(SymsosError):
    """The verifier rejected a certificate; the message names the first check that failed.

    >>> import symsos
    >>> try:
    ...     symsos.verify(symsos.prove("x >= 0").certificate, status="proved")
    ... except symsos.InvalidCertificate as error:
    ...     print(error)
    the status is disproved, not proved
    """


class LimitReached(SymsosError):
    """`molien`, `invariant_theory` or an export ran out of time or memory; the message says what to do.

    >>> import symsos
    >>> try:
    ...     symsos.invariant_theory("cyclic", "a b c d e f g", time_limit=0.1).syzygies
    ... except symsos.LimitReached as error:
    ...     print(str(error).split(";")[0])
    the time limit of 0.1 s was reached
    """
