"""The standard streams of a command, any of which may be closed or full."""

import atexit
import io
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO

from symsos.errors import InputError, InputWarning


def prepare_streams() -> None:
    # The next file to be opened would take the number of a closed stream, and get what is written to that.
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)
    if sys.stderr is None:  # `print` would take that for standard output
        sys.stderr = open(os.devnull, "w", errors="backslashreplace")  # noqa: SIM115
    atexit.register(_drop_unwritable_errors)
    # A path or an id that the console's code page lacks is shown escaped, as Python does on standard error.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def show(text: str, end: str = "\n") -> None:
    """Print on standard output. Raises BrokenPipeError if its reader has left, and else InputError on a failure."""
    if sys.stdout is None:
        raise InputError("cannot write to standard output: it is closed")
    try:
        print(text, end=end, flush=True)
    except OSError as error:
        _silence(sys.stdout)
        if isinstance(error, BrokenPipeError):
            raise
        raise InputError(f"cannot write to standard output: {error.strerror}") from None


def warn(message: str) -> None:
    """Print on standard error. If that fails, the exit code still tells how the command went."""
    with suppress(OSError):
        print(f"symsos: {message}", file=sys.stderr)


def _drop_unwritable_errors() -> None:
    try:
        sys.stderr.flush()
    except OSError:
        _silence(sys.stderr)


def _silence(stream: TextIO) -> None:
    """Or Python would try again on exit, complain, and change the exit code."""
    with suppress(OSError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


@contextmanager
def input_warnings_shown() -> Iterator[None]:
    """Each warning about the input becomes a plain line on standard error, whatever Python's filters say."""
    usual = warnings.showwarning

    def show_warning(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if issubclass(category, InputWarning):
            warn(f"warning: {message}")
        else:
            usual(message, category, *place, **more)

    with warnings.catch_warnings(action="always", category=InputWarning):
        warnings.showwarning = show_warning
        yield
