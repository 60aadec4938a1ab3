"""Splits users' text into tokens, and points at places in it."""

import re
from typing import NamedTuple

from symsos.errors import InputError

NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_TOKEN = re.compile(
    r"\s*(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    rf"|(?P<name>{NAME.pattern})"
    r"|(?P<symbol>\*\*|->|[<>=]=|[-+*/^()<>=,\[\]])"
    r"|(?P<stray>\S))"
)
_SPELLINGS = {"**": "^", "==": "="}


class Token(NamedTuple):
    kind: str  # "number", "name", "end", or the symbol itself
    text: str
    start: int


def tokenize(text: str) -> list[Token]:
    tokens = []
    for match in _TOKEN.finditer(text.rstrip()):
        kind = match.lastgroup or ""
        word, start = match[kind], match.start(kind)
        if kind == "stray":
            raise error_at(text, start, f"cannot read the character {word!r}")
        tokens.append(Token(_SPELLINGS.get(word, word) if kind == "symbol" else kind, word, start))
    return [*tokens, Token("end", "", len(text.rstrip()))]


def error_at(text: str, position: int, message: str) -> InputError:
    """An error that shows the line, with a caret under the position."""
    line_start = text.rfind("\n", 0, position) + 1
    line = text[line_start:].split("\n", 1)[0]
    column = position - line_start
    left = max(0, column - 40)
    shown = "".join(c if c.isprintable() else " " for c in line[left : column + 30])
    number = text.count("\n", 0, position) + 1
    place = f"line {number}, column {column + 1}" if "\n" in text.strip() else f"column {column + 1}"
    return InputError(f"{message} ({place})\n  {shown}\n  {' ' * (column - left)}^")
