"""Brings other systems' phrases of several tokens into the grammar's own form: matrices, types and number suffixes."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from symsos.syntax import notations
from symsos.syntax.relations import RELATIONS
from symsos.syntax.tokens import Token, error_at, warn_at

OPENING, CLOSING = ("(", "[", "{"), (")", "]", "}")
OPERAND_STARTS = ("name", "number", "ratio", "sqrt", "frac", "cyc", "sym", "total", *OPENING)
OPERAND_ENDS = ("name", "number", "ratio", "!", *CLOSING)

_ARITHMETIC = ("+", "-", "*", "/")
_PLAINLY_A_SUFFIX = re.compile(r"[0-9]\.0*[fFlLdD]|\.[0-9]*[dD](?:0|[-+][0-9])")  # nobody writes a product so
_CODE = re.compile(r"\*|&&|[A-Za-z]{3}\(")
_LATEX = re.compile(r"(?<!/)\\[A-Za-z]{2}|\$")


def in_own_form(tokens: list[Token], text: str, known: Collection[str], listed: Collection[str]) -> list[Token]:
    """The `known` names are no suffixes of numbers, and the `listed` ones no types."""
    _check_signs(tokens, text)
    for phrase, sentence in notations.DOUBTFUL_PHRASES.items():
        if found := re.search(phrase, text):
            warn_at(text, found.start(), sentence, sentence)
    if "[" in text:
        tokens = list(_with_row_vectors(tokens, text))
    for rewrite, sign in ((_without_types, ":"), (_without_alignment, "&"), (_with_rows, ";"), (_with_rows, "\\begin")):
        if sign in text:
            tokens = list(rewrite(tokens))
    if re.search(r"(?:in|∈)", text):
        tokens = _with_balanced_intervals(tokens)
    if re.search(r"\((?:double|float|int|long)\)", text):
        tokens = list(_without_casts(tokens, text, listed))
    return list(_without_suffixes(tokens, text, known))


def closing_of(tokens: Sequence[Token], opening: int) -> int:
    """The position of the bracket that closes the one at `opening`, or else of the last token."""
    depth = 0
    for position in range(opening, len(tokens)):
        depth += (tokens[position].kind in OPENING) - (tokens[position].kind in CLOSING)
        if depth == 0:
            return position
    return len(tokens) - 1


def _check_signs(tokens: Sequence[Token], text: str) -> None:
    """Signs that are arithmetic or logic here, and something else where the text may come from."""
    if not re.search(r"[-+<]-|-\+|//|~|\.\.\.|=[LGElge]=", text):
        return
    for before, token, after in zip([tokens[-1], *tokens], tokens, tokens[1:]):
        pair = before.text + token.text if not token.gap else ""
        starts_words = bool(after.gap) and after.kind == "name" and len(after.text) > 1 and after.text.isalpha()
        if starts_words and (pair == "--" or (token.kind == "//" and token.gap)):
            raise error_at(
                text, token.start, "this looks like a comment; leave it out, or write brackets after the sign"
            )
        if pair == "<-" and before.gap and after.gap:
            if sum(1 for other in tokens if other.kind in RELATIONS) > 2:
                raise error_at(text, before.start, f"ambiguous: write < - for a sign, and {notations.REFUSED['<--']}")
            warn_at(text, before.start, "<-", "<- is read as < and a minus sign; write < - for that, or = to assign")
        if "..." in token.gap and before.kind in _ARITHMETIC and token.kind in _ARITHMETIC:
            raise error_at(text, token.start, notations.REFUSED["..."])
        if pair in ("+-", "-+"):
            sentence = f"{pair} is read as a minus sign; write - for that, and for both signs {notations.REFUSED['±']}"
            warn_at(text, before.start, "+-", sentence)
        elif pair == "--" and before.gap and after.gap:
            warn_at(text, before.start, "--", "-- is read as a plus sign; write + for that, and leave a comment out")
        elif token.kind == "//" and (token.gap or "**" in text):
            warn_at(
                text, token.start, "//", "// is read as exact division; write / for that, as nothing is rounded down"
            )
        elif token.text == "~" and (pair == ",~" or _LATEX.search(text)):
            raise error_at(
                text, token.start, "ambiguous: ~ could be LaTeX's space or a negation; write a space, or not"
            )
        elif before.kind == after.kind == "=" and token.text.lower() in notations.GAMS_RELATIONS and not after.gap:
            sentence = f"={token.text}= is read as two equations; write spaces round {token.text}, or for GAMS <= or >="
            warn_at(text, before.start, "GAMS", sentence)


def _without_types(tokens: Sequence[Token]) -> Iterator[Token]:
    """Lean's (x : Real) and (2 : Nat), and Isabelle's (x::real)."""
    dropped = set()
    for k in (k for k, token in enumerate(tokens[:-2]) if token.kind == ":" and tokens[k + 2].kind == ")"):
        is_number = k > 1 and tokens[k - 2].kind == "(" and tokens[k - 1].text.isdigit()
        if is_real_type(tokens[k + 1]) or (is_number and tokens[k + 1].text.lower() in notations.WHOLE_TYPES):
            dropped |= {k, k + 1}
    return (token for k, token in enumerate(tokens) if k not in dropped)


def is_real_type(token: Token) -> bool:
    """Whether it names all the reals."""
    return notations.SYMBOLS.get(token.text) == "reals" or token.text.lower() in notations.REAL_TYPES


def _with_balanced_intervals(tokens: Sequence[Token]) -> list[Token]:
    """The French ]0, 1[ as (0, 1), so that every bracket that opens is closed."""
    balanced = list(tokens)
    for k in (k for k, token in enumerate(tokens[:-1]) if "in" in (token.kind, token.text)):
        if tokens[k + 1].kind in ("[", "]"):
            last = next((j for j in range(k + 2, len(tokens)) if tokens[j].kind in ("[", "]")), k)
            if tokens[k + 1].kind == "]":
                balanced[k + 1] = tokens[k + 1]._replace(kind="(")
            if tokens[last].kind == "[" and tokens[last + 1].kind not in (*OPERAND_STARTS, "+", "-"):
                balanced[last] = tokens[last]._replace(kind=")")
    return balanced


def _without_casts(tokens: Sequence[Token], text: str, variables: Collection[str]) -> Iterator[Token]:
    """C's (double) x."""
    dropped = set()
    for k, (opening, name, closing, operand) in enumerate(zip(tokens, tokens[1:], tokens[2:], tokens[3:])):
        if opening.kind + closing.kind == "()" and operand.kind in OPERAND_STARTS and name.text not in variables:
            if name.text in ("int", "long"):
                raise error_at(text, name.start, "nothing is rounded to a whole number; leave this cast out")
            if name.text in ("double", "float"):
                dropped |= {k, k + 1, k + 2}
    return (token for k, token in enumerate(tokens) if k not in dropped)


def _without_alignment(tokens: Sequence[Token]) -> Iterator[Token]:
    """LaTeX's & in a &\\ge b."""
    yield from (token for token, after in pairwise(tokens) if token.text != "&" or after.kind not in RELATIONS)
    yield tokens[-1]


def _with_rows(tokens: Sequence[Token]) -> Iterator[Token]:
    """MATLAB's [a, b; b, c] and [a b; b c], Lean's !![a, b; b, c] and LaTeX's pmatrix, as [[a, b], [b, c]]."""
    position = 0
    while position < len(tokens):
        opening = position + 2 if [token.text for token in tokens[position : position + 3]] == list("!![") else position
        closing = closing_of(tokens, opening) if tokens[opening].kind == "[" else opening
        rows = _rows(tokens[opening + 1 : closing], is_latex=tokens[opening].text != "[")
        if len(rows) < 2 or tokens[closing].kind != "]":
            yield tokens[position]
            position += 1
            continue
        left, comma, right = (Token(kind, kind, tokens[opening].start) for kind in "[,]")
        yield left._replace(gap=tokens[position].gap)
        for k, row in enumerate(rows):
            yield from (*([comma] if k else []), left, *row, right)
        yield right
        position = closing + 1


def _rows(inside: Sequence[Token], *, is_latex: bool) -> list[list[Token]]:
    """With commas between their entries. There are none if the brackets hold relations."""
    rows: list[list[Token]] = [[]]
    depth = 0
    for token in inside:
        if token.kind in (*RELATIONS, "!=", "in"):
            return []
        if depth == 0 and token.text == ("\\\\" if is_latex else ";"):
            rows.append([])
        else:
            rows[-1].append(token._replace(kind=",") if is_latex and token.text == "&" else token)
        depth += (token.kind in OPENING) - (token.kind in CLOSING)
    return [row if is_latex else _with_commas(row) for row in rows if row]


def _with_commas(row: list[Token]) -> list[Token]:
    """In a row without commas, a space parts entries as MATLAB says: [a -b] has two, and [a - b] one."""
    parted, depth = row[:1], 0
    for before, token, after in zip(row, row[1:], [*row[2:], *row[-1:]]):
        depth += (before.kind in OPENING) - (before.kind in CLOSING)
        if depth == 0 and token.kind == ",":
            return row
        starts_entry = token.kind in OPERAND_STARTS or (token.kind in ("+", "-") and not after.gap)
        if depth == 0 and token.gap and before.kind in OPERAND_ENDS and starts_entry:
            parted.append(Token(",", ",", token.start))
        parted.append(token)
    return parted


def _with_row_vectors(tokens: Sequence[Token], text: str) -> Iterator[Token]:
    """MATLAB's [a b] gets its commas inside min and max. Standing alone it is a product, and is warned of."""
    position = 0
    while position < len(tokens):
        token, before = tokens[position], tokens[position - 1]
        yield token
        position += 1
        if token.text != "[" or before.kind in (*OPERAND_ENDS, "sqrt", "in", "[", ","):
            continue
        closing = closing_of(tokens, position - 1)
        inside = list(tokens[position:closing])
        is_row = not any(other.kind in (*RELATIONS, "and") for other in inside)
        if is_row and len(row := _with_commas(inside)) > len(inside):
            function = notations.FUNCTIONS.get(tokens[position - 3].text.lower()) if before.kind == "(" else None
            if function in ("min", "max"):
                yield from row
                position = closing
            else:
                sentence = "[a b] is read as one number; write (a*b) for that, and a list as in a, b >= 0"
                warn_at(text, token.start, "row", sentence)


def _without_suffixes(tokens: Sequence[Token], text: str, variables: Collection[str]) -> Iterator[Token]:
    """1.0f and 1.5d-3 are numbers in what looks like code, such as a text with a *. Elsewhere they may be products."""
    is_code = _CODE.search(text) is not None and _PLAINLY_A_SUFFIX.search(text) is not None
    taken = 0  # the text up to here belongs to a number
    for token, after in pairwise(tokens):
        if token.start < taken:
            continue
        is_open = token.kind == "number" and after.kind == "name" and not after.gap and after.text not in variables
        suffix = notations.NUMBER_SUFFIX.match(text, after.start) if is_open else None
        has_point = "." in token.text
        if suffix and is_code and has_point and suffix.lastgroup and token.text.replace(".", "").isdigit():
            token, taken = token._replace(text=f"{token.text}E{suffix['exponent'] or 0}"), suffix.end()
        elif suffix and _may_be_one_number(token.text, suffix[0]):
            product = f"{token.text}*{after.text}"
            sentence = f"{token.text}{after.text} is read as the product {product}; write that, or the number alone"
            warn_at(text, token.start, f"suffix {after.text}", sentence)
        yield token
    yield tokens[-1]


def _may_be_one_number(digits: str, suffix: str) -> bool:
    """2d1 and 3f are far likelier products."""
    if suffix.startswith("x"):
        return digits == "0"
    return "." in digits or suffix in ("d0", "f0", "j", "L") or suffix[1:2] in ("+", "-")
