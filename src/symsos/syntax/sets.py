"""Membership of an interval or a half line, as in "x, y in [0, 1)", read as relations."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from symsos.syntax.cursor import Cursor, outermost
from symsos.syntax.expressions import Expression, Literal
from symsos.syntax.notations import DOUBTFUL_HALF_LINES, HALF_LINES, INFINITIES, INTERVALS
from symsos.syntax.pasted import is_real_type
from symsos.syntax.relations import RELATIONS, Link

_ENDS_OF_A_LIST = (*RELATIONS, "!=", "and", "or", "xor", "not", "implies", "->", "iff", "for", "forall", ":")
_LOWER_ENDS, _UPPER_ENDS = {"[": "<=", "(": "<"}, {"]": "<=", ")": "<"}
_SETS = 'all variables are real; a set is an interval such as [0, 1) or the reals, and "or" joins single values'


def starts_membership(cursor: Cursor) -> bool:
    """Whether one expression or a list of them follows, and then "in"."""
    if not cursor.has_sets:
        return False
    coming = outermost(cursor.tokens[k] for k in range(cursor.position, len(cursor.tokens)))
    return next((token.kind for token in coming if token.kind in ("in", *_ENDS_OF_A_LIST)), None) == "in"


def links_of_membership(cursor: Cursor) -> list[Link]:
    members = [cursor.expression()]
    while cursor.next.kind == ",":
        cursor.take()
        members.append(cursor.expression())
    if cursor.next.kind != "in":
        cursor.finish()
    return links_of_set(cursor, members)


def links_of_set(cursor: Cursor, members: Sequence[Expression]) -> list[Link]:
    """Takes "in" and a set, and returns what that says of each member."""
    cursor.take()
    if cursor.next.kind == "reals" or is_real_type(cursor.next):
        relation = _half_line(cursor)
        return [Link(x, relation, Literal(fmpq(0))) for x in members] if relation else []
    if cursor.next.text in INTERVALS:
        below, above = INTERVALS[cursor.take().text]
        low, high = cursor.atom(), cursor.atom()
        return [link for x in members for link in (Link(low, below, x), Link(x, above, high))]
    if cursor.next.kind not in _LOWER_ENDS:
        raise cursor.error(_SETS)
    below = _LOWER_ENDS[cursor.take().kind]
    least = _end(cursor, "-")
    cursor.expect(",", _SETS)
    greatest = _end(cursor, "+")
    if cursor.next.kind not in _UPPER_ENDS:
        raise cursor.error(_SETS)
    above = _UPPER_ENDS[cursor.take().kind]
    bounds = (((least, below, x), (x, above, greatest)) for x in members)
    return [Link(left, relation, right) for pair in bounds for left, relation, right in pair if left and right]


def _end(cursor: Cursor, infinite_sign: str) -> Expression | None:
    """None if it is infinite on that side."""
    sign = cursor.next.kind if cursor.next.kind in ("+", "-") else ""
    word = cursor.peek(len(sign)).text
    if word not in INFINITIES or cursor.vocabulary.is_given(word) or (sign or "+") != infinite_sign:
        return cursor.expression()
    for _ in range(len(sign) + 1):
        cursor.take()
    return None


def _half_line(cursor: Cursor) -> str | None:
    """The relation to zero of R^+ and the like, or None for all the reals."""
    reals = cursor.take()
    if is_real_type(reals):
        return None
    written = reals.text.removeprefix("R")
    if relation := HALF_LINES.get(written.replace("^", "").replace("_", "")):
        return relation
    if relation := DOUBTFUL_HALF_LINES.get(written if written[0] in "^_" else f"^{written}"):
        other = relation[0] if "=" in relation else f"{relation}="
        cursor.warn("half line", f"{reals.text} is read as x {relation} 0; write that, or x {other} 0", reals)
        return relation
    raise cursor.error(_SETS, reals)
