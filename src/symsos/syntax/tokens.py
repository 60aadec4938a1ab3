"""Splits users' text into tokens, whatever system it was pasted from, and points at places in it."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from symsos.errors import InputError
from symsos.syntax import doubts, notations
from symsos.syntax.letters import GREEK, read_command, read_letter
from symsos.syntax.notations import REFUSED, SYMBOLS

NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")


def _any_of(spellings: Iterable[str]) -> str:
    """A pattern that takes the longest."""
    return "|".join(map(re.escape, sorted(spellings, key=len, reverse=True)))


_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_INDICES = r"[0-9]+(?: *, *[0-9]+)*"
_LAYOUT = r"left|right|[bB]igg?[lr]?|q?quad|displaystyle|nonumber|notag"
_TEX_FUNCTIONS = {rf"\{name}": name for name in notations.TEX_FUNCTIONS}
_OPERATORS = "sqrt|[cdt]?frac|sum|min|max|abs|cbrt|cos|sin|tan|l?vert"
# Before one of these, /\ is a division and the start of a LaTeX command.
_DIVISOR_COMMAND = rf"[,;:!\r\n]|\[[A-Z]|(?i:(?:var)?(?:{'|'.join(GREEK)})|{_OPERATORS}|{_LAYOUT})(?![A-Za-z])"
# Those of several characters, but for words and LaTeX's commands, which are found as names.
_SIGNS = [s for s in (*SYMBOLS, *REFUSED) if len(s) > 1 and s != "/\\" and not re.fullmatch(r"\\?[A-Za-z]+", s)]
_SPACE = (
    r"[\s$\u200b-\u200d\u2060\ufeff]|\\\r?\n|\\[ ,;:!()]|\\\[(?![A-Z])|\\\]"
    rf"|\\(?:{_LAYOUT})\b|\\(?:tag|label)\{{[^{{}}]*\}}"
    rf"|\\(?:begin|end)\{{(?:{'|'.join(notations.DISPLAY_ENVIRONMENTS)})\*?\}}"
    r"|\.\.\.(?=[ \t]*\r?\n)|(?:(?<![^\n])|(?<=  ))#[^\n]*|/\*[^*]*\*/|\(\*[^*]*\*\)|%R\b"
)
_TOKEN = re.compile(
    rf"(?P<space>(?:{_SPACE})+)"
    r"|(?P<number>(?:[0-9]+(?:_[0-9]{3})*(?:\.(?!\.\.|[A-Za-z]{2,3}\.))?[0-9]*|\.[0-9]+)(?:(?:[eE]|\*\^)[-+\u2212]?[0-9]+)?)"
    r"|(?P<sum>(?:\\?sum|[Σ∑])(?:\\limits)?[_ ]?(?P<open>\{)?(?P<font>\\(?:text|mathrm)\{)?"
    r"(?P<over>cyc|sym)(?:lic|metric|l)?(?(font)\})(?(open)\})(?![A-Za-z0-9_])|(?P<short>cyc|sym)(?=\())"
    r"|(?P<total>(?:\\sum(?![A-Za-z])|∑|(?:sum|Σ)(?=_\{ *[A-Za-z] *=))(?:\\limits)?"
    r"(?:_(?:\{[^{}]*\}|[A-Za-z]))?(?: *\^(?:\{[^{}]*\}|[A-Za-z0-9]))?)"
    r"|(?P<member>(?:∈|\\in(?![A-Za-z])|in )\s*(?:ℝ|\\mathbb *(?:\{R\}|R)|\\?R)(?![A-Za-z0-9])"
    r"(?P<half>(?:[_^](?:\{[^{}]*\}|[-+*]+)|[⁺₊]|[>≥]0|\++(?!\s*[\w(]))*))"
    rf"|(?P<environment>\\(?P<edge>begin|end)\{{(?:{'|'.join(notations.MATRIX_ENVIRONMENTS)})\}})"
    r"|(?<=\s)=(?P<gams>[LGElge])=(?=\s)"
    rf"|(?P<symbol>{_any_of(_SIGNS)}|//|->|[<>!]=|\\\\|/\\(?!{_DIVISOR_COMMAND})|\.(?=\s)|[-+*/^()<>=,:!\[\]{{}}])"
    r"|\\(?:text|textrm|mbox|mathrm) *\{(?P<prose>[ ,~]*[A-Za-z][A-Za-z ,~]*)\}"
    rf"|Subscript\[(?P<stem>[A-Za-z]+), *(?P<subscript>{_INDICES})\]"
    rf"|(?:(?:{'|'.join(notations.LIBRARIES)})(?:\.|::)|\\operatorname *(?P<brace>\{{))"
    r"(?P<qualified>[A-Za-z][A-Za-z0-9_.]*)(?(brace)\})"
    rf"|(?P<name>(?P<base>[A-Za-z](?:[A-Za-z0-9]|_(?![{{(]))*|\\\[[A-Z][A-Za-z]+\]|\\[A-Za-z]+"
    r"|[^\W\d_\u00b2\u00b3\u00b9\u00bc-\u00be\u2070-\u209f\u2150-\u218f][0-9]*)"
    rf"(?P<index>_[0-9]+|_\{{(?:{_INDICES}|[A-Za-z]+)\}}|_\({_INDICES}\)|(?:\[{_INDICES}\])+|\[\[{_INDICES}\]\]|[₀-₉]+)?)"
    r"|(?P<superscript>⁻?[⁰¹²³⁴-⁹]+)"
    r"|(?P<other>.)",
    re.DOTALL,
)
_ESCAPED_COMMAND = re.compile(
    "(?:{})(?![A-Za-z0-9])".format(
        "|".join(escape + word[1:] for escape, words in notations.ESCAPED_COMMANDS.items() for word in words.split())
    )
)
_INVISIBLE = re.compile(r"\\(?:left|[bB]igg?l?|!)")
_LINE_BREAKS = re.compile(r"\\\r?\n")


class Token(NamedTuple):
    """`kind` is "number", "ratio", "name", "word", "cyc", "sym", "total", "end", or the usual spelling of a symbol."""

    kind: str
    text: str
    start: int = 0
    gap: str = ""  # the space before it
    shape: str = ""  # of a name's first letter, unless that is written in ASCII
    array: str = ""  # of a name such as x[1]: the x
    is_qualified: bool = False  # as np.abs and \abs are, which can only be functions

    @property
    def starts_line(self) -> bool:
        return "\n" in _LINE_BREAKS.sub("", self.gap)

    @property
    def is_glued(self) -> bool:
        """Whether a reader sees no space before it."""
        return not self.gap or not _INVISIBLE.sub("", self.gap)


def tokenize(text: str) -> list[Token]:
    """The last token has the kind "end"."""
    _check_backslashes(text)
    tokens, gap = [], ""
    for match in _TOKEN.finditer(text):
        kind, word, start = match.lastgroup, match[0], match.start()
        if kind == "space":
            gap = word
            continue
        if word in REFUSED:
            raise error_at(text, start, REFUSED[word])
        if kind == "number":
            tokens.append(Token(kind, word.replace("_", "").replace("*^", "E").replace("−", "-"), start, gap))
        elif word in SYMBOLS:
            tokens.append(Token(SYMBOLS[word], word, start, gap))
        elif kind == "symbol" or word == ".":
            tokens.append(Token(word, word, start, gap))
        elif kind == "total" or (kind == "name" and word.isalnum() and word.isascii()):
            tokens.append(Token(kind, word, start, gap))
        else:
            first, *others = _translated(match, text)
            tokens += [first._replace(start=start, gap=gap), *(token._replace(start=start) for token in others)]
        gap = ""
    if tokens and tokens[-1].text in (";", ":", ".", ",", "\\\\"):  # the end of a command or of a sentence
        tokens.pop()
    return [*tokens, Token("end", "", len(text.rstrip()))]


def _translated(match: re.Match[str], text: str) -> list[Token]:
    word, base = match[0], match["base"]
    if word in _TEX_FUNCTIONS:
        return [Token("name", _TEX_FUNCTIONS[word], is_qualified=True)]
    if word in (r"\infty", "∞"):
        return [Token("name", "infty")]
    if match["qualified"]:
        return [_from_library(match, text)]
    if base in SYMBOLS:  # Sqrt[2] looks like a name with an index
        index = match["index"]
        if SYMBOLS[base] != "sqrt" or not re.fullmatch(r"\[[0-9]+\]", index):
            raise error_at(text, match.start(), f"cannot read an index on {base}")
        return [Token("sqrt", base), Token("[", "["), Token("number", index[1:-1]), Token("]", "]")]
    if base in _TEX_FUNCTIONS:
        advice = "bound finds the least or greatest value of an expression"
        raise error_at(text, match.start(), f"cannot read an index on {base}; {advice}")
    if base in notations.MATHEMATICA_FUNCTIONS and (match["index"] or "").startswith("["):  # and so does Max[1, 2]
        parts = re.findall(r"[0-9]+|[^ ]", match["index"])
        return [Token("name", base), *(Token("number" if part.isdigit() else part, part) for part in parts)]
    if match["sum"]:
        return [Token(match["over"] or match["short"], word)]
    if match["member"]:
        half = re.sub(r"[{}\s]", "", match["half"]).replace("⁺", "^+").replace("₊", "_+")
        return [Token("in", "in"), Token("reals", f"R{half}")]
    if match["environment"]:
        return [Token("[" if match["edge"] == "begin" else "]", word)]
    if match["gams"]:
        return [Token(notations.GAMS_RELATIONS[match["gams"].lower()], word)]
    if match["prose"]:
        return [
            Token("," if part == "," else "word", part, gap=" ") for part in re.findall("[A-Za-z]+|,", match["prose"])
        ]
    if match["superscript"]:
        if text.startswith("√", match.end()) and not text[match.start() - 1 : match.start()].strip(" (+-*/<>="):
            raise error_at(text, match.start(), "write a higher root as ∛x, ∜x or x^(1/5)")
        digits = word.translate(_SUPERSCRIPTS)
        sign = [Token("-", "-")] if digits.startswith("-") else []
        return [Token("^", "^"), *sign, Token("number", digits.lstrip("-"))]
    if match["stem"] or base:
        name, shape = _plain_name(match["stem"] or base, text, match.start())
        index = match["subscript"] or match["index"] or ""
        indices = re.findall("[0-9A-Za-z]+", index.translate(_SUBSCRIPTS))
        return [Token("name", "_".join([name, *indices]), shape=shape, array=name if index[:1] == "[" else "")]
    plain = unicodedata.normalize("NFKC", word)
    if re.fullmatch("[0-9]+⁄[0-9]+", plain):
        return [Token("ratio", plain.replace("⁄", "/"))]
    if plain in set("+-*/^()<>=,") and unicodedata.decomposition(word).startswith(("<wide>", "<small>")):
        return [Token(plain, word)]
    raise error_at(text, match.start(), f"cannot read the character {word!r}")


def _from_library(match: re.Match[str], text: str) -> Token:
    """As in np.sqrt or Real.pi, which is never a variable."""
    name = match["qualified"]
    if name == "sqrt":
        return Token("sqrt", match[0], is_qualified=True)
    others = (*notations.PI, *notations.MATRIX_CALLS, *notations.INTERVALS, *notations.CALCULUS, "Rational", "sum")
    if name.lower() not in notations.FUNCTIONS and name not in others:
        known = "sqrt, cbrt, abs, min, max and powers"
        raise error_at(text, match.start(), f"{match[0]} is nothing that symsos knows; its functions are {known}")
    return Token("name", name, is_qualified=True)


def _plain_name(base: str, text: str, position: int) -> tuple[str, str]:
    """The name in ASCII, and the shape of its letter."""
    if base.startswith("\\"):
        found, digits = read_command(base), ""
    elif base.isascii():
        return base, ""
    else:
        found, digits = read_letter(base[0]), base[1:]
    if found is None:
        message = f"cannot read {base!r}; names have Latin or Greek letters, and only simple LaTeX is known"
        raise error_at(text, position, message)
    return found[0] + digits, found[1]


def _check_backslashes(text: str) -> None:
    """In a string of TOML, JSON or Python, \\frac is a form feed and "rac", and \\nu a line break and "u"."""
    for match in _ESCAPED_COMMAND.finditer(text):
        escape, rest = match[0][0], match[0][1:]
        command = f"\\{notations.ESCAPED_COMMANDS[escape][0]}{rest}"
        advice = "double each backslash, or use a raw string (in TOML, single quotes)"
        may_be_layout = escape in "\n\t" and len(rest) <= 2
        if may_be_layout and (text.count(escape) > text.count(match[0]) or text[match.start() - 1] not in " ({["):
            reading = f"{rest} after a {'line break' if escape in chr(10) else 'tab'} is read as a variable"
            warn_at(text, match.start() + 1, command, f"{reading}; put a space before it, or for {command} {advice}")
        else:
            raise error_at(text, match.start(), f"this looks like {command} that has lost its backslash; {advice}")


def error_at(text: str, position: int, message: str) -> InputError:
    """An error that shows the line, with a caret under the position."""
    line_start = text.rfind("\n", 0, position) + 1
    line = text[line_start:].split("\n", 1)[0]
    column = position - line_start
    left = max(0, column - 40)
    shown = "".join(c if c.isprintable() else " " for c in line[left : column + 30])
    return InputError(f"{message} ({_place(text, position)})\n  {shown}\n  {' ' * (column - left)}^")


def warn_at(text: str, position: int, subject: str, sentence: str) -> None:
    """Warns once on each subject."""
    if doubts.is_new(subject):
        doubts.warn(subject, f"{sentence} ({_place(text, position)})")


def _place(text: str, position: int) -> str:
    line, column = text.count("\n", 0, position) + 1, position - text.rfind("\n", 0, position)
    return f"line {line}, column {column}" if "\n" in text.strip() else f"column {column}"
