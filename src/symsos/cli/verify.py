"""The command `verify`: the verifier's own, with pins in any notation that symsos reads."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from typing import Any

from symsos import verifier
from symsos.api.pins import Pins, verify_pinned


def run(arguments: Sequence[str]) -> int:
    return verifier.main(arguments, "symsos verify", _extend)


def _extend(parser: ArgumentParser) -> None:
    parser.add_argument("--where", action="append", default=[], help="a definition for that claim; repeatable")
    parser.add_argument("--variables", action=verifier.StoreOnce, metavar="x,y,z", help="the variables of that claim")
    parser.set_defaults(check=_check)


def _check(data: bytes, record: dict[str, Any] | None, options: Namespace) -> str:
    claim = options.claim, options.given, options.dimension
    pins = Pins(options.status, *claim, record, options.bound, options.where, options.variables)
    return verify_pinned(data, pins, options.effort)
