"""Splits users' text into tokens, whatever system it was pasted from, and points at places in it."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from symsos.errors import InputError

NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
# Unicode spells lambda without its b.
GREEK = {unicodedata.name(chr(code)).split()[-1].lower().replace("lamda", "lambda") for code in range(0x3B1, 0x3CA)}

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_INDICES = r"[0-9]+(?: *, *[0-9]+)*"
_TOKEN = re.compile(
    r"(?P<space>(?:[\s$\u200b-\u200d\u2060\ufeff]|\\\r?\n|\\[ ,;:!()]|\\\[(?![A-Z])|\\\]"
    r"|\\(?:left|right|[bB]ig[lr]?|q?quad|displaystyle)\b)+)"
    r"|(?P<ratio>[0-9]+//[0-9]+)"
    r"|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:(?:[eE]|\*\^)[-+\u2212]?[0-9]+)?)"
    r"|(?P<sum>(?:\\?sum|[Σ∑])(?:\\limits)?[_ ]?(?P<open>\{)?(?P<font>\\(?:text|mathrm)\{)?"
    r"(?P<over>cyc|sym)(?:lic|metric|l)?(?(font)\})(?(open)\})(?![A-Za-z0-9_])|(?P<short>cyc|sym)(?=\())"
    rf"|Subscript\[(?P<stem>[A-Za-z]+), *(?P<subscript>{_INDICES})\]"
    rf"|(?P<name>(?P<base>[A-Za-z](?:[A-Za-z0-9]|_(?![{{(]))*|\\\[[A-Z][a-z]+\]|\\[A-Za-z]+"
    r"|[^\W\d_\u00b2\u00b3\u00b9\u00bc-\u00be\u2070-\u218f][0-9]*)"
    rf"(?P<index>_[0-9]+|_\{{(?:{_INDICES}|[A-Za-z]+)\}}|_\({_INDICES}\)|\[{_INDICES}\]|[₀-₉]+)?)"
    r"|(?P<superscript>⁻?[⁰¹²³⁴-⁹]+)"
    r"|(?P<symbol>\*\*|->|[<>=]=|[-+*/^()<>=,\[\]{}])"
    r"|(?P<other>.)",
    re.DOTALL,
)
_SPELLINGS = {
    spelling: symbol
    for symbol, spellings in {
        "^": "**",
        "=": "==",
        "-": "− – ‐ ‑",
        "*": r"· ⋅ × ∗ ∙ • \cdot \times \ast",
        "/": "⁄ ∕ ÷",
        ">=": r"≥ ⩾ ≧ \ge \geq \geqslant",
        "<=": r"≤ ⩽ ≦ \le \leq \leqslant",
        ">": r"\gt",
        "<": r"\lt",
        "->": r"→ ↦ \to \mapsto",
        "sqrt": r"√ \sqrt Sqrt sqrt",
        "frac": r"\frac \dfrac \tfrac",
    }.items()
    for spelling in spellings.split()
}


class Token(NamedTuple):
    kind: str  # "number", "ratio", "name", "sqrt", "frac", "cyc", "sym", "end", or the symbol itself
    text: str
    start: int
    starts_line: bool = False


def tokenize(text: str) -> list[Token]:
    text = text.rstrip()
    text = text[:-1] if text.endswith((";", ":", ".")) else text  # the end of a command or of a sentence
    tokens, starts_line = [], False
    for match in _TOKEN.finditer(text):
        kind, start = match.lastgroup, match.start()
        if kind == "space":
            starts_line = "\n" in match[0].replace("\\\n", "").replace("\\\r\n", "")
        elif kind == "number" or (kind == "symbol" and match[0] not in _SPELLINGS):
            tokens.append(
                Token(
                    match[0] if kind == "symbol" else kind,
                    match[0].replace("*^", "E").replace("−", "-"),
                    start,
                    starts_line,
                )
            )
            starts_line = False
        elif kind == "name" and match[0].isalnum() and match[0].isascii() and match[0] not in _SPELLINGS:
            tokens.append(Token(kind, match[0], start, starts_line))
            starts_line = False
        else:
            tokens += [Token(kind, word, start, starts_line) for kind, word in _translated(match, text)]
            starts_line = False
    return [*tokens, Token("end", "", len(text))]


def _translated(match: re.Match[str], text: str) -> Iterator[tuple[str, str]]:
    word, base = match[0], match["base"]
    if (base or word) in _SPELLINGS:
        yield _SPELLINGS[base or word], base or word
        if index := match["index"]:
            if not index.startswith("[") or base == r"\sqrt" or not index[1:-1].isdigit():
                raise error_at(text, match.start(), "of all roots, only square roots can be read; write sqrt(k)")
            yield from [("(", "["), ("number", index[1:-1]), (")", "]")]
    elif match["ratio"]:
        yield "ratio", word.replace("//", "/")
    elif match["sum"]:
        yield match["over"] or match["short"], word
    elif match["superscript"]:
        digits = word.translate(_SUPERSCRIPTS)
        yield from [("^", "^"), *[("-", "-")] * digits.startswith("-"), ("number", digits.lstrip("-"))]
    elif match["stem"] or base:
        indices = re.findall("[0-9A-Za-z]+", (match["subscript"] or match["index"] or "").translate(_SUBSCRIPTS))
        yield "name", "_".join([_plain_name(match["stem"] or base, text, match.start()), *indices])
    elif re.fullmatch("[0-9]+⁄[0-9]+", plain := unicodedata.normalize("NFKC", word)):
        yield "ratio", plain.replace("⁄", "/")
    elif plain != word and plain in "+-*/^()<>=":
        yield plain, word
    else:
        hint = (
            "; write >= or <="
            if word in "!≠"
            else "; a sum must be cyclic or symmetric, as in sum_cyc"
            if word == "∑"
            else ""
        )
        raise error_at(text, match.start(), f"cannot read the character {word!r}{hint}")


def _plain_name(base: str, text: str, position: int) -> str:
    """Letters of other alphabets are refused: they look like Latin ones, and would silently be other variables."""
    if base.isascii() and base[0] != "\\":
        return base
    if base[0] == "\\":
        name = base.strip("\\[]").removeprefix("var")
        name, digits = name.lower() if base[1] == "[" else name, ""
    else:
        letter, digits = unicodedata.normalize("NFKC", base[0]), base[1:]
        if NAME.fullmatch(letter):
            return letter + digits
        *kind, name = unicodedata.name(letter[0], "?").lower().replace("lamda", "lambda").split()
        name = (
            ""
            if kind[:1] != ["greek"] or name == "omicron" or letter == "Σ"
            else name.capitalize()
            if "capital" in kind
            else name
        )
    if name.lower() not in GREEK:
        raise error_at(
            text,
            position,
            f"cannot read {base!r}; names have Latin or Greek letters, and only simple LaTeX is known",
        )
    return name + digits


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
