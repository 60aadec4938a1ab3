"""How a problem's texts use each name. That tells a variable from what may be a function, an array or a word."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from symsos.syntax.letters import GREEK
from symsos.syntax.notations import SPECIAL_FUNCTIONS
from symsos.syntax.pasted import OPERAND_ENDS, OPERAND_STARTS
from symsos.syntax.tokens import Token


@dataclass
class Usage:
    values: set[str] = field(default_factory=set)  # somewhere they stand as only a variable can
    apart_from_numbers: set[str] = field(default_factory=set)  # somewhere they are not the end of 1.0f
    arrays: dict[str, set[str]] = field(default_factory=dict)  # for x[1] and x(2): the x, with x_1 and x_2

    def take_note(self, tokens: Sequence[Token]) -> None:
        for position, token in enumerate(tokens):
            if token.kind != "name":
                continue
            is_suffix = tokens[position - 1].kind == "number" and not token.gap
            if not is_suffix:
                self.apart_from_numbers.add(token.text)
            if token.array:
                self.arrays.setdefault(token.array, set()).add(token.text)
            if indices := round_indices(tokens, position):
                self.arrays.setdefault(token.text, set()).add("_".join([token.text, *indices]))
            elif token.text not in self.values and _stands_as_a_value(tokens, position, is_suffix=is_suffix):
                self.values.add(token.text)


def _stands_as_a_value(tokens: Sequence[Token], position: int, *, is_suffix: bool) -> bool:
    """No operand follows it, as one would a function. A word does not follow one either, as "squared" would."""
    before, after = position - 1, position + 1
    if not is_word(tokens[position]):
        return tokens[after].kind not in OPERAND_STARTS
    if tokens[before].kind + tokens[after].kind == "()":
        before, after = before - 1, after + 1
    return tokens[after].kind not in OPERAND_STARTS and (is_suffix or tokens[before].kind not in OPERAND_ENDS)


def is_word(name: Token) -> bool:
    """Whether it is more than a letter with an index."""
    stem = name.text.partition("_")[0].rstrip("0123456789")
    return len(stem) > 1 and not name.shape and stem.lower().removeprefix("var") not in GREEK


def is_usual_array(name: Token) -> bool:
    """Whether x(1) can hardly be anything else. A capital may be a matrix, a binomial coefficient or SymPy's S."""
    return name.text.islower() and not is_word(name) and name.text not in SPECIAL_FUNCTIONS


def round_indices(tokens: Sequence[Token], position: int) -> list[str]:
    """The whole numbers in the brackets of x(1) or x(1, 2), if the name at this position has such."""
    if tokens[position + 1].kind != "(" or not tokens[position + 1].is_glued:
        return []
    indices = []
    for k in range(position + 2, len(tokens) - 1, 2):
        if tokens[k].kind != "number" or not tokens[k].text.isdigit():
            break
        indices.append(tokens[k].text)
        if tokens[k + 1].kind != ",":
            return indices if tokens[k + 1].kind == ")" else []
    return []
