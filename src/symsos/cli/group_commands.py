"""The commands `molien` and `invariants`."""

from argparse import Namespace
from collections.abc import Callable

COMMANDS: dict[str, Callable[[Namespace], int]] = {}
