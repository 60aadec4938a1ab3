"""The options of `batch`."""

from argparse import ArgumentParser
from collections.abc import Callable


def add_command(command: Callable[[str, str], ArgumentParser]) -> None:
    """`command(name, summary)` makes a subcommand."""
