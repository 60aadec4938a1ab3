"""The commands and their options."""

import argparse
import re
from collections.abc import Sequence
from typing import Any

from symsos.api.certificate import EXPORT_FORMATS
from symsos.cli import group_arguments
from symsos.cli.streams import show
from symsos.verifier import number_or_text, read_effort

_SHIELD = "\0"  # no real argument can hold it


def parse_arguments(arguments: Sequence[str]) -> argparse.Namespace:
    """A polynomial may start with a minus sign, so only -h, -o and --words count as options."""
    is_option = re.compile(r"-h|-o|--|--[a-z][a-z-]+(=.*)?", re.DOTALL).fullmatch
    options = _parser().parse_args(
        [_SHIELD + word if word[:1] == "-" and not is_option(word) else word for word in arguments]
    )
    for key, value in vars(options).items():
        if isinstance(value, str | list):
            setattr(
                options, key, value.lstrip(_SHIELD) if isinstance(value, str) else [v.lstrip(_SHIELD) for v in value]
            )
    return options


class _Parser(argparse.ArgumentParser):
    def print_help(self, file: Any = None) -> None:
        """argparse would hide a failure to write."""
        show(self.format_help(), end="")


class _Version(argparse.Action):
    """argparse's own action needs the version at every start, and finding it is slow."""

    def __call__(self, parser: argparse.ArgumentParser, *_: Any) -> None:
        from importlib import metadata

        try:
            show(f"symsos {metadata.version('symsos')}")
        except metadata.PackageNotFoundError:
            show("symsos, from a source folder that is not installed")
        parser.exit()


class _Last(argparse.Action):
    """The last use of the option counts. Each earlier one is part of the problem, so losing it gets a warning."""

    def __call__(self, parser: argparse.ArgumentParser, options: argparse.Namespace, value: Any, *_: Any) -> None:
        if getattr(options, self.dest) not in (None, value):
            sentence = (
                f"--{self.dest} is repeated, and only its last value is read; give it once, with all that is meant"
            )
            options.repeated = [*options.repeated, sentence]
        setattr(options, self.dest, value)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        "symsos", description="Exact sum-of-squares certificates for polynomial inequalities.", allow_abbrev=False
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version and exit")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        added.set_defaults(repeated=[])
        if name not in ("verify", "export"):
            added.add_argument("--strict", action="store_true", default=None, help="make each warning an error")
        return added

    bound = command("bound", "find a certified lower or upper bound on a polynomial")
    _add_problem(bound, "POLYNOMIAL")
    bound.add_argument("--maximize", "--maximise", action="store_true", default=None, help="find an upper bound")
    _add_accuracy(bound)
    _add_problem(command("prove", 'prove or refute "f >= g", "f <= g", or "f" for f >= 0'), "STATEMENT")
    _add_program(command("solve", "find exact values of unknown numbers, polynomials and matrices"))
    sdp = command("sdp", "enclose the optimum of a semidefinite program in the sparse SDPA format")
    sdp.add_argument("program", metavar="FILE.dat-s")
    sdp.add_argument(
        "--symmetry", action="append", help='repeatable, on the rows: "(2 3)", "1->-2, 2->1"; or none; or auto'
    )
    _add_accuracy(sdp)
    _add_solving(sdp)
    _add_smt(command("smt", "decide an SMT-LIB script in QF_NRA or QF_LRA"))
    command("verify", "check certificates, and print what they prove")
    export = command("export", "write a certificate's identity for another system")
    export.add_argument("certificate", metavar="CERTIFICATE")
    export.add_argument("--to", required=True, choices=EXPORT_FORMATS)
    export.add_argument("--requirement", type=int, metavar="N", help="of a program with unknowns, only this one")
    export.add_argument("--time-limit", metavar="SECONDS", help="then give up, with exit code 3 (default: none)")
    export.add_argument("--effort", type=read_effort, default=1, metavar="N", help="for checking it, as in verify")
    export.add_argument("-o", dest="output", metavar="PATH", help="write here instead of to standard output")
    group_arguments.add_commands(command)
    _add_batch(command("batch", "solve a file of problem records, or resume doing so"))
    return parser


def _add_problem(parser: argparse.ArgumentParser, metavar: str) -> None:
    parser.add_argument("polynomial", nargs="?", metavar=metavar)
    parser.add_argument(
        "--file", action=_Last, metavar="PATH", help="a record in .toml or .json; any other file holds the polynomial"
    )
    parser.add_argument("--given", action="append", help='repeatable: "x >= 0", "x + y = 1", "0 <= x <= 1"')
    parser.add_argument("--where", action="append", help='repeatable: defines a name, as in "s = x + y + z"')
    parser.add_argument("--variables", action=_Last, metavar="x,y,z", help="the variables, in order")
    parser.add_argument(
        "--symmetry",
        action="append",
        help='repeatable: "x->-y, y->x", "(x y z)", symmetric, alternating, cyclic, dihedral, signs; '
        "or none; or auto (the default), which finds all signed permutations",
    )
    parser.add_argument(
        "--dimension",
        action=_Last,
        type=number_or_text,
        metavar="N",
        help="the variables are p1, p2, ..., e1, e2, ... and h1, h2, ... of N coordinates; "
        'for prove also n or "n >= 3", for every such dimension',
    )
    parser.add_argument("--form", choices=("gram", "invariants"), help="of the certificate (default: gram)")
    parser.add_argument("--primary", action="append", help="repeatable: your own primary invariants for that form")
    parser.add_argument("--level", type=int, help="fix the relaxation; 0 is the lowest (default: climb from 0)")
    _add_sparsity(parser)
    _add_solving(parser)


def _add_program(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--file", action=_Last, metavar="PATH", help="a record in .toml or .json; options replace its keys"
    )
    parser.add_argument("--variables", action=_Last, metavar="x,y,z", help="the variables, in order")
    parser.add_argument("--unknowns", action="append", help='repeatable: "t", "V(x, y): 2..4", "F: psd 3"')
    parser.add_argument("--where", action="append", help='repeatable: "g = 1 - x^2", "G(u, v) = u*v + 1"')
    parser.add_argument("--require", action="append", help='repeatable: "V >= x^2", "t >= x for all x with x^2 <= 1"')
    parser.add_argument("--minimize", "--minimise", action=_Last, metavar="OBJECTIVE", help="linear in the unknowns")
    parser.add_argument("--maximize", "--maximise", action=_Last, metavar="OBJECTIVE")
    parser.add_argument(
        "--symmetry",
        action="append",
        help='repeatable: generators such as "(x y)(a b)"; or none; or auto (the default)',
    )
    _add_sparsity(parser)
    _add_accuracy(parser)
    _add_solving(parser)


def _add_sparsity(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--sparsity", choices=("auto", "none"), help="whether sparse relaxations go before large ones (default: auto)"
    )


def _add_smt(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("script", nargs="?", default="-", metavar="FILE.smt2", help="by default, standard input")
    parser.add_argument("--check", metavar="CERTIFICATE", help="do not search; check that this answers the script")
    parser.add_argument("--time-limit", metavar="SECONDS", help="then answer unknown (default: 120)")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--verbose", action="store_true", help="show each attempt, on standard error")
    parser.add_argument("-o", dest="output", metavar="PATH", help="write the certificate here")


def _add_batch(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("problems", metavar="PROBLEMS.jsonl")
    parser.add_argument("--out", required=True, metavar="DIR", help="for the certificates and results.jsonl")
    parser.add_argument("--jobs", type=int, metavar="N", help="problems at a time (default: one for each core)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    parser.add_argument("--time-limit", metavar="SECONDS", help="for each record that has none (default: 120)")
    parser.add_argument("--json", action="store_true", help="print the totals as one JSON object")


def _add_accuracy(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--gap", help="how far from the optimum a bound may be, relatively (default: 1e-9)")
    parser.add_argument("--exact", action="store_true", default=None, help="certify the optimum itself, over its field")


def _add_solving(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--reduced", metavar="OUT.dat-s", help="write the reduced program, for an outside solver")
    parser.add_argument("--solution", metavar="PATH", help="round this solution of it, in CSDP's format")
    parser.add_argument("--solver", help="the numeric oracle: auto (the default), or a CVXPY solver such as scs")
    parser.add_argument("--time-limit", metavar="SECONDS", help="then return the best result so far (default: 120)")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--verbose", action="store_true", help="show each attempt, on standard error")
    parser.add_argument("-o", dest="output", metavar="PATH", help="write the certificate here")
