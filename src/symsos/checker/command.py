"""The command line: it verifies files, prints a verdict on each, and exits with the code of the worst."""

import argparse
import errno
import json
import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from symsos.checker.certificates import verify
from symsos.checker.documents import FORMAT, LATEST_VERSION, STATUSES, VERSION
from symsos.checker.errors import Invalid, Unreadable
from symsos.checker.records import load_record
from symsos.checker.work import UNLIMITED, is_effort

EXIT_CODES = {"valid": 0, "invalid": 1, "unreadable": 2, "internal error": 70, "interrupted": 130, "broken pipe": 141}

Extension = Callable[[argparse.ArgumentParser], None]


def main(arguments: Sequence[str] | None = None, program: str | None = None, extend: Extension | None = None) -> int:
    """Run the command with these arguments, or those of the process, and return its exit code.

    `program` is the name by which its help calls it. `extend` may add options, and set another `check`.
    """
    try:
        if sys.stdout is None:  # Python's sign that it was closed at the start
            raise OSError(errno.EBADF, "it is closed")
        try:
            return report_on_files(read_options(sys.argv[1:] if arguments is None else arguments, program, extend))
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return EXIT_CODES["interrupted"]
    except OSError as error:  # of the output: a file that cannot be read gets a verdict
        sys.stdout = None  # or Python would try again to write what is left, as it exits
        if isinstance(error, BrokenPipeError):
            return EXIT_CODES["broken pipe"]
        print_error(f"error: cannot write to standard output: {error.strerror}")
        return EXIT_CODES["unreadable"]
    except Exception as error:  # a crash must never look like a verdict
        print_error(f"internal error: {error!r}")
        return EXIT_CODES["internal error"]


def print_error(line: str) -> None:
    """Print to standard error, if that can be done. The exit code must not depend on it."""
    try:
        print(line, file=sys.stderr, flush=True)
    except OSError:
        sys.stderr = None


class StoreOnce(argparse.Action):
    """An option that may not be repeated. Keeping only the last would drop a pin without a word."""

    def __call__(
        self, parser: argparse.ArgumentParser, namespace: argparse.Namespace, values: Any, option: str | None = None
    ) -> None:
        if getattr(namespace, self.dest) is not None:
            parser.error(f"{option} may be given only once")
        setattr(namespace, self.dest, values)


def read_options(arguments: Sequence[str], program: str | None, extend: Extension | None) -> argparse.Namespace:
    """The options in the arguments. Exits if they are wrong, or ask for help."""
    parser = argparse.ArgumentParser(program, description="Check symsos certificates.", allow_abbrev=False)
    parser.add_argument("paths", nargs="+", metavar="CERTIFICATE")
    add_pin = partial(parser.add_argument, action=StoreOnce)
    add_pin("--status", choices=STATUSES, help="accept only this status")
    add_pin("--claim", help='accept only a certificate of this statement, such as "x^2 + x >= -1/4"')
    parser.add_argument("--given", action="append", default=[], help="a constraint of that claim; repeatable")
    add_pin("--dimension", type=number_or_text, help='the dimension of that claim, such as 5 or "n >= 2"')
    add_pin("--program", metavar="FILE", help="accept only a solution of this program, in .toml or .json")
    add_pin("--bound", metavar="B", help="a rational number that the objective of that program must meet")
    effort = f'allow N times the usual work for a file of its length, or with "{UNLIMITED}" any'
    parser.add_argument("--effort", type=read_effort, default=1, metavar="N", help=effort)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    versions = f"reads {FORMAT} versions {VERSION} to {LATEST_VERSION}"
    parser.add_argument("--version", action="version", version=versions, help="print the format versions that it reads")
    parser.set_defaults(check=check_as_pinned)
    if extend is not None:
        extend(parser)
    words = list(arguments)
    for k in range(1, len(words)):
        if words[k - 1] in ("--claim", "--given", "--bound"):
            words[k] = " " + words[k]  # or a leading minus sign would read as an option
    return parser.parse_args(words)


def number_or_text(text: str) -> int | str:
    """A whole number, if the text is one."""
    try:
        return int(text)
    except ValueError:
        return text


def read_effort(text: str) -> int | str:
    """The value of --effort."""
    effort = number_or_text(text)
    if not is_effort(effort):
        raise argparse.ArgumentTypeError(f'it must be a positive whole number or "{UNLIMITED}"')
    return effort


def report_on_files(options: argparse.Namespace) -> int:
    """Print the verdict on each file, and return the exit code."""
    results = []
    worst = EXIT_CODES["valid"]
    for path in options.paths:
        verdict, message = verdict_on(path, options)
        worst = max(worst, EXIT_CODES[verdict])
        results.append({"file": path, "verdict": verdict, "message": message})
        if not options.json:
            shown_path = path if path.isprintable() else ascii(path)
            print_escaped(f"{shown_path}: {verdict}: {message}")
    if options.json:
        print(json.dumps({"valid": worst == EXIT_CODES["valid"], "certificates": results}))
    return worst


def verdict_on(path: str, options: argparse.Namespace) -> tuple[str, str]:
    """Whether the file is valid, invalid or unreadable; and what it proves, or what is wrong with it."""
    try:
        record = None if options.program is None else record_in_file(options.program)
        with open(path, "rb") as file:
            data = file.read()
        return "valid", options.check(data, record, options)
    except MemoryError:  # `verify` lets it pass, since a caller with a memory limit of its own must see it
        return "invalid", "it asks for more memory than the limit of this process"
    except Invalid as error:
        return "invalid", str(error)
    except Unreadable as error:
        return "unreadable", str(error)
    except OSError as error:
        return "unreadable", str(error.strerror)


def check_as_pinned(data: bytes, record: dict[str, Any] | None, options: argparse.Namespace) -> str:
    """What the certificate proves, if it is what the options and the record of a program expect."""
    pins = options.status, options.claim, options.given, options.dimension, record, options.bound
    return verify(data, *pins, effort=options.effort)


def record_in_file(path: str) -> dict[str, Any]:
    """The record of a program in a .toml or .json file in UTF-8, or Unreadable."""
    try:
        with open(path, encoding="utf-8-sig") as file:
            return load_record(file.read(), path)
    except OSError as error:
        raise Unreadable(f"cannot read the expected program {path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise Unreadable(f"cannot read the expected program {path}: it is not UTF-8") from None


def print_escaped(line: str) -> None:
    """Print the line, with escapes for the characters that the output cannot take."""
    encoding = sys.stdout.encoding or "ascii"
    print(line.encode(encoding, "backslashreplace").decode(encoding))
