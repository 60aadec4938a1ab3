"""Decides which bars open an absolute value, which close one, and which mean "or". Two readings are refused."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from symsos.syntax.tokens import Token, error_at

LEFT_BAR, RIGHT_BAR = "left bar", "right bar"

_MOST_READINGS = 2000  # of the text so far; a text that people can read has a handful
_DEEPEST_BARS = 12  # without a limit, a long sum such as |a| - 2|b| + ... keeps ever more unfinished readings
_DEPTH_CHANGES = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}
_FACTOR_ENDS = {"name", "reals", "number", "ratio", "truth", "!", ")", "]", "}", RIGHT_BAR}
_FACTOR_STARTS = {"name", "number", "ratio", "sqrt", "frac", "cyc", "sym", "total", "(", "[", "{"}
_RELATIONS = {">=", "<=", ">", "<", "=", "!=", "in", "truth"}
_OUTSIDE_BARS = {*_RELATIONS, "and", "or", "not", "implies", "iff", "xor", "for", "forall", "->", ":", "end"}
_SIZED = re.compile(r"\\(?:(?P<left>left|[bB]igl)|right|[bB]igr) *$")
_ADVICE = "write abs(...)"


class _State(NamedTuple):
    open_bars: tuple[int, ...]  # for each, how many brackets stand around it
    last: str  # the kind of the last token


class _Choices(NamedTuple):
    """The kinds that the latest bar was given, after those of the bars before it."""

    kinds: tuple[str, ...]
    earlier: "_Choices | None"


class _Reading(NamedTuple):
    choices: _Choices | None
    has_rival: bool  # whether another reading has led to the same state


def with_paired_bars(tokens: list[Token], text: str) -> list[Token]:
    """Each bar becomes LEFT_BAR, RIGHT_BAR or "or"."""
    first = next(filter(_is_bar, tokens), None)
    if first is None:
        return tokens
    readings = _readings(tokens, text)
    if not readings and not any(token.kind == "|" for token in tokens):
        return tokens  # a misplaced "or", which the parser explains
    if not readings and _is_settled(loose := _readings(tokens, text, single_is_or=True)):
        return _paired(tokens, loose[0].choices)
    if not readings:
        raise error_at(text, first.start, f"these bars do not pair up; {_ADVICE}")
    if _is_settled(readings):
        return _paired(tokens, readings[0].choices)
    plain = _readings(tokens, text, plain_only=True)
    if _is_settled(plain) and not _nests_a_product(paired := _paired(tokens, plain[0].choices)):
        return paired
    raise error_at(text, first.start, f"ambiguous: these bars can be paired in two ways; {_ADVICE}, or *")


def _nests_a_product(tokens: Sequence[Token]) -> bool:
    """As |a|b| - c| would, which is no likelier than |a|*b*|-c|."""
    depth = 0
    for before, token in pairwise(tokens):
        depth += {LEFT_BAR: 1, RIGHT_BAR: -1}.get(before.kind, 0)
        if depth and token.kind == LEFT_BAR and before.kind in _FACTOR_ENDS and not _side_of(token):
            return True
    return False


def _paired(tokens: Sequence[Token], choices: _Choices | None) -> list[Token]:
    paired: list[Token] = []
    for token in reversed(tokens):
        if _is_bar(token) and choices is not None:
            kinds, choices = choices
            paired += [token._replace(kind=kind, text="|", start=token.start + 1, gap="") for kind in kinds[1:]]
            token = token._replace(kind=kinds[0])
        paired.append(token)
    return paired[::-1]


def _is_bar(token: Token) -> bool:
    return token.kind == "|" or token.text == "||"


def _is_settled(readings: Sequence[_Reading]) -> bool:
    return len(readings) == 1 and not readings[0].has_rival


def _readings(
    tokens: Sequence[Token], text: str, *, plain_only: bool = False, single_is_or: bool = False
) -> list[_Reading]:
    """Of the whole text: none, or one that may have a rival.

    In a plain one, no bar opens between a factor and a sign or a bar. So |a| - 2|b| is not |a*|-2|*b|.
    With `single_is_or`, one bar may mean "or" wherever two may, as in MATLAB.
    """
    relations = [k for k, token in enumerate(tokens) if token.kind in _RELATIONS]
    readings, depth = {_State((), ""): _Reading(None, False)}, 0
    for position, token in enumerate(tokens):
        following: dict[_State, _Reading] = {}
        for state, reading in readings.items():
            if _is_bar(token):
                may_be_or = bool(relations) and relations[0] < position < relations[-1]
                sign = token._replace(text="||") if single_is_or and token.text == "|" else token
                roles = [*_roles(token, tokens[position + 1], state, depth, plain_only)]
                if may_be_or and _can_be_or(sign, tokens[position + 1], state):
                    roles.append((("or",), _State((), "or")))
                steps = [(after, reading._replace(choices=_Choices(kinds, reading.choices))) for kinds, after in roles]
            else:
                steps = [(state._replace(last=token.kind), reading)] if _may_follow(token, state, depth) else []
            for after, longer in steps:
                following[after] = longer._replace(has_rival=True) if after in following else longer
        if len(following) > _MOST_READINGS:
            raise error_at(text, token.start, f"ambiguous: these bars can be paired in many ways; {_ADVICE}")
        readings, depth = following, depth + _DEPTH_CHANGES.get(token.kind, 0)
    return list(readings.values())


def _may_follow(token: Token, state: _State, depth: int) -> bool:
    if not state.open_bars:
        return True
    if state.last == LEFT_BAR and token.kind not in (*_FACTOR_STARTS, "+", "-"):
        return False
    return token.kind not in _OUTSIDE_BARS and not (token.kind in (",", ")", "]", "}") and state.open_bars[-1] == depth)


def _can_be_or(bar: Token, following: Token, state: _State) -> bool:
    is_between_brackets = state.last == ")" and following.kind in ("(", "not")  # as SymPy prints a disjunction
    ends_formula = not _side_of(bar) and not state.open_bars and state.last in _FACTOR_ENDS
    return ends_formula and (bar.text == "||" or is_between_brackets)


def _roles(
    bar: Token, following: Token, state: _State, depth: int, plain_only: bool
) -> Iterator[tuple[tuple[str, ...], _State]]:
    """The kinds that one bar or two can have, each with the state after it."""
    side = _side_of(bar)
    is_double = bar.text == "||"
    for first in _moves(side, "|" if is_double else following.kind, state, depth, plain_only):
        if is_double:
            for second in _moves(None, following.kind, first, depth, plain_only):
                yield (first.last, second.last), second
        else:
            yield (first.last,), first


def _moves(side: str | None, following: str, state: _State, depth: int, plain_only: bool) -> Iterator[_State]:
    can_close = state.last in _FACTOR_ENDS and state.open_bars[-1:] == (depth,)
    if can_close and side != LEFT_BAR:
        yield _State(state.open_bars[:-1], RIGHT_BAR)
    is_plain = state.last not in _FACTOR_ENDS or following in _FACTOR_STARTS
    may_open = side == LEFT_BAR or (side is None and (is_plain or not plain_only))
    if may_open and len(state.open_bars) < _DEEPEST_BARS:
        yield _State((*state.open_bars, depth), LEFT_BAR)


def _side_of(bar: Token) -> str | None:
    """If LaTeX says it."""
    if sized := _SIZED.search(bar.gap):
        return LEFT_BAR if sized["left"] else RIGHT_BAR
    return {"\\lvert": LEFT_BAR, "\\rvert": RIGHT_BAR}.get(bar.text)
