"""The options of `molien` and `invariants`."""

from argparse import ArgumentParser
from collections.abc import Callable


def add_commands(command: Callable[[str, str], ArgumentParser]) -> None:
    """`command(name, summary)` makes a subcommand."""
