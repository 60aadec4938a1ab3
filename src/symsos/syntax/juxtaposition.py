"""Two operands with no sign between them. They are a product only if nothing suggests a call, an index or prose."""

from __future__ import annotations

from collections.abc import Sequence

from symsos.syntax.cursor import Cursor
from symsos.syntax.notations import FOREIGN_FUNCTIONS, FUNCTION_LETTERS, PROSE
from symsos.syntax.pasted import OPENING, closing_of
from symsos.syntax.tokens import Token
from symsos.syntax.usage import is_word

_SILENCE = "or list it in --variables"


def check_product(cursor: Cursor) -> None:
    """The next token starts a factor that follows the last one. Refuses or warns, unless that is surely a product."""
    before, after = cursor.previous, cursor.next
    if after.gap:
        refuse_prose(cursor, before)
        refuse_prose(cursor, after)
    if "quad" in after.gap:
        raise cursor.error(
            'ambiguous: this could be a factor or a remark, or start another relation; write *, or "and"'
        )
    if after.kind in OPENING:
        inside = cursor.tokens[cursor.position + 1 : closing_of(cursor.tokens, cursor.position)]
        if before.kind == "name" and after.is_glued:
            return _check_name_with_bracket(cursor, before, inside)
        _check_remark(cursor, inside)
    if cursor.position > 2 and cursor.peek(-3).kind + before.kind == "()" and is_word(cursor.peek(-2)):
        before = cursor.peek(-2)  # as in C's cast
    if before.kind == "name" and _is_unknown(cursor, before):
        _refuse_foreign_function(cursor, before)
        if is_word(before) or before.text.partition("_")[0] in FUNCTION_LETTERS:
            _warn_of_factor(cursor, before)
    follows_number = before.kind == "number" and not after.gap
    if after.kind == "name" and is_word(after) and _is_unknown(cursor, after) and not follows_number:
        _warn_of_factor(cursor, after)


def refuse_prose(cursor: Cursor, token: Token) -> None:
    if token.kind == "name" and not cursor.vocabulary.is_declared(token.text) and PROSE.fullmatch(token.text):
        advice = "constraints belong in --given, and a product needs *"
        raise cursor.error(f"ambiguous: {token.text} could be a word or a variable; {advice}", token)


def _is_unknown(cursor: Cursor, name: Token) -> bool:
    """Whether nothing in the problem shows that it is a variable."""
    vocabulary = cursor.vocabulary
    is_known = vocabulary.is_declared(name.text) or name.text in vocabulary.usage.values or bool(name.array)
    return not is_known and not cursor.is_function(name)


def _refuse_foreign_function(cursor: Cursor, name: Token) -> None:
    if FOREIGN_FUNCTIONS.fullmatch(name.text):
        raise _no_function(cursor, name)


def _no_function(cursor: Cursor, name: Token) -> Exception:
    advice = f'define it with --where "{name.text}(u) = ...", or for a product write {name.text}*(...)'
    if name.text == "sum":
        advice = "with --dimension it sums over the coordinates; else write out its terms, or use cyc"
    return cursor.error(f"{name.text}(...) is no function that symsos knows; {advice}", name)


def _warn_of_factor(cursor: Cursor, name: Token) -> None:
    sentence = (
        f"{name.text} is read as a variable that multiplies its neighbour; if so write *, {_SILENCE}; "
        f'define a function with --where "{name.text}(u) = ...", and leave a word out'
    )
    cursor.warn(f"factor {name.text}", sentence, name)


def _check_name_with_bracket(cursor: Cursor, name: Token, inside: Sequence[Token]) -> None:
    """As in f(x), s(s - a) and x[i]."""
    vocabulary, text, opening = cursor.vocabulary, name.text, cursor.next.kind
    names = [token.text for token in inside if token.kind == "name"]
    is_simple = not names or [token.kind for token in inside] in (["name"], ["-", "name"])
    if is_simple and (opening == "[" or (name.array and not names)):
        advice = f"write an index as a whole number from 0 up, as in {name.array or text}[1], or a product with *"
        raise cursor.error(f"ambiguous: this could be an index or a factor; {advice}")
    if text in vocabulary.defined or text in vocabulary.parameters - vocabulary.listed:
        advice = f"write {text}*(...) for a product, or give a definition parameters to substitute in it"
        if is_simple:
            raise cursor.error(f"{text} has no parameters, so it cannot be called; {advice}", name)
        if text in vocabulary.meanings and text not in names:
            cursor.warn(
                f"factor {text}", f"{text}(...) is read as a product, as {text} has no parameters; {advice}", name
            )
    elif not vocabulary.is_declared(text) and not name.shape and text[1:2].isalpha() and opening != "{":
        raise _no_function(cursor, name)
    elif _is_unknown(cursor, name):
        if is_word(name):
            raise _no_function(cursor, name)
        sentence = (
            f"{text}(...) is read as the product {text}*(...); write that, {_SILENCE}; "
            f'define a function with --where "{text}(u) = ...", and write an entry as {text}[1]'
        )
        cursor.warn(f"factor {text}", sentence, name)


def _check_remark(cursor: Cursor, inside: Sequence[Token]) -> None:
    """As in x^2 >= 0 (1), 2*a*b (AM-GM) and the recurring decimal 0.1(6)."""
    before, opening = cursor.previous, cursor.next
    is_last = cursor.tokens[min(cursor.position + len(inside) + 2, len(cursor.tokens) - 1)].kind == "end"
    is_label = len(inside) == 1 and inside[0].kind == "number"
    is_prose = all(token.kind == "-" or (token.kind == "name" and is_word(token)) for token in inside)
    is_recurring = is_label and before.kind == "number" and "." in before.text and opening.is_glued
    if is_recurring or (is_last and not opening.is_glued and (is_label or is_prose or before.text == "0")):
        sentence = "this bracket is read as a factor; if so write * before it, and leave out a label or a remark"
        cursor.warn("remark", f"{sentence}; write a recurring decimal as a fraction" if is_recurring else sentence)
