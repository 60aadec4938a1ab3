"""Named formulas and matrices, laid out for a terminal or in LaTeX."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from symsos.verifier import NAME

_WIDTH = 116
_TERMS_PER_LINE = 8
_GREEK = {"alpha", "eta", "Pi", "theta"}
_TOKEN = re.compile(rf"sqrt\((\d+)\)|(\d+)/(\d+)|\^(\d+)|({NAME})|(\d+|>=|\S)")
_SYMBOLS = {"*": r"\,", "<": r"\langle ", ">": r"\rangle ", ">=": r"\ge ", "'": r"^{\mathsf T}"}


@dataclass(frozen=True)
class Formula:
    """`value` is printed text, or rows of it. Only if it is `in_variables` are its names the user's."""

    name: str
    value: str | Sequence[Sequence[str]]
    in_variables: bool = False


Line = Formula | str  # or a line of our own prose


def field_line(described: Mapping[str, Any] | None) -> list[Line]:
    """What the generator of a field is, unless square roots say it."""
    if described is None or re.fullmatch(rf"{NAME}\^2 - \d+", described["minimal_polynomial"]):
        return []
    low, high = described["interval"]
    return [
        f"{described.get('generator', 'alpha')} is the root of {described['minimal_polynomial']} in ({low}, {high})"
    ]


def as_text(lines: Sequence[Line]) -> str:
    return "\n".join(line if isinstance(line, str) else _formula_text(line) for line in lines)


def _formula_text(formula: Formula) -> str:
    rows, start = formula.value, f"  {formula.name} = "
    if isinstance(rows, str):
        return start + rows
    if len(rows) == 1 and len(rows[0]) == 1:
        return start + rows[0][0]
    if len(rows[0]) == 1:
        return f"{start}({', '.join(row[0] for row in rows)})"
    widths = [max(map(len, column)) for column in zip(*rows)]
    if len(start) + sum(widths) + 2 * len(widths) <= _WIDTH:
        padded = (f"[{'  '.join(entry.rjust(width) for entry, width in zip(row, widths))}]" for row in rows)
        return start + f"\n{' ' * len(start)}".join(padded)
    is_symmetric = list(map(tuple, rows)) == list(zip(*rows))
    return "\n".join(
        f"  {formula.name}[{i + 1},{j + 1}] = {entry}"
        for i, row in enumerate(rows)
        for j, entry in enumerate(row)
        if j >= i or not is_symmetric
    )


def as_latex(lines: Sequence[Line], variables: Collection[str], environment: str = "aligned") -> str:
    """For amsmath: `aligned` goes inside a formula, and `align*` stands alone."""
    rows = [
        rf"&\text{{{_escaped(line)}}}" if isinstance(line, str) else _formula_latex(line, variables)
        for line in lines
        if line
    ]
    return f"\\begin{{{environment}}}\n" + " \\\\\n".join(rows) + f"\n\\end{{{environment}}}"


def _formula_latex(formula: Formula, variables: Collection[str]) -> str:
    rows, names = formula.value, variables if formula.in_variables else ()
    start = f"&{latex(formula.name)} = "
    if isinstance(rows, str) or (len(rows) == 1 and len(rows[0]) == 1):
        terms = re.split(r" (?=[-+] )", rows if isinstance(rows, str) else rows[0][0])
        parts = (" ".join(terms[k : k + _TERMS_PER_LINE]) for k in range(0, len(terms), _TERMS_PER_LINE))
        return start + " \\\\\n&\\qquad ".join(latex(part, names) for part in parts)
    # An array, as amsmath's matrices stop at ten columns.
    body = r" \\ ".join(" & ".join(latex(entry, names) for entry in row) for row in rows)
    return rf"{start}\left[\begin{{array}}{{{'c' * len(rows[0])}}} {body} \end{{array}}\right]"


def latex(text: str, variables: Collection[str] = ()) -> str:
    """A printed polynomial. The name of one of the `variables` is set as letters, and never becomes a command."""

    def token(match: re.Match[str]) -> str:
        radicand, top, bottom, exponent, name, other = match.groups()
        if name:
            return _name(name, name in variables)
        if other:
            return _SYMBOLS.get(other) or _escaped(other)
        return rf"\sqrt{{{radicand}}}" if radicand else rf"\tfrac{{{top}}}{{{bottom}}}" if top else f"^{{{exponent}}}"

    return _TOKEN.sub(token, text)


def _name(name: str, is_variable: bool) -> str:
    stem = name.rstrip("0123456789")
    index = f"_{{{name[len(stem) :]}}}" if stem != name else ""
    if stem in _GREEK and not is_variable:
        return f"\\{stem}{index or ' '}"
    return (stem if len(stem) == 1 and stem.isalpha() else rf"\mathit{{{_escaped(stem)}}}") + index


def _escaped(text: str) -> str:
    words = {"\\": r"\backslash ", "^": r"\^{}", "~": r"\~{}", "--": "-{}-"}
    return re.sub(r"[\\^~#$%&_{}]|--", lambda match: words.get(match[0], f"\\{match[0]}"), text)
