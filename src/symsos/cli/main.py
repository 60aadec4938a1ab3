"""Runs a command, and turns every way that it can end into an exit code."""

import sys
from collections.abc import Sequence

from symsos.cli import verify
from symsos.cli.arguments import parse_arguments
from symsos.cli.cores import blas_threads
from symsos.cli.process import (
    BAD_INPUT,
    BROKEN_PIPE,
    EXIT_CODES,
    INTERNAL_ERROR,
    INTERRUPTED,
    INVALID,
    internal_error,
    prepare_process,
)
from symsos.cli.streams import input_warnings_shown, warn
from symsos.errors import InputError, InvalidCertificate, LimitReached


def main(arguments: Sequence[str] | None = None) -> int:
    if arguments is None:
        arguments = sys.argv[1:]
        prepare_process(max(map(blas_threads, arguments[1:]), default=1) if arguments[:1] == ["sdp"] else 1)
    with input_warnings_shown():
        return verify.run(arguments[1:]) if list(arguments[:1]) == ["verify"] else _run(arguments)


def _run(arguments: Sequence[str]) -> int:
    try:
        options = parse_arguments(arguments)
        from symsos.cli.commands import COMMANDS

        return COMMANDS[options.command](options)
    except InputError as error:
        return _fail(f"error: {error}", BAD_INPUT)
    except InvalidCertificate as error:
        return _fail(f"invalid certificate: {error}", INVALID)
    except LimitReached as error:
        return _fail(str(error), EXIT_CODES["unknown"])
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)
    except BrokenPipeError:
        return BROKEN_PIPE
    except Exception as error:
        return _fail(internal_error(error), INTERNAL_ERROR)


def _fail(message: str, code: int) -> int:
    warn(message)
    return code
