"""What the names in a problem's texts stand for. All texts of one problem share one vocabulary."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from symsos.syntax.bars import with_paired_bars
from symsos.syntax.expressions import Expression, to_text
from symsos.syntax.letters import GREEK, VARIANTS, are_twins
from symsos.syntax.names import pieces_of
from symsos.syntax.notations import CALCULUS, FOREIGN_FUNCTIONS, FUNCTIONS, INTERVALS, TEX_FUNCTIONS
from symsos.syntax.pasted import OPENING, OPERAND_ENDS, in_own_form, is_real_type
from symsos.syntax.tokens import Token, error_at, tokenize, warn_at
from symsos.syntax.usage import Usage, is_usual_array, is_word, round_indices

# In any case, and each with the kind of token that it becomes.
_WORDS_OF_LOGIC = {word: word for word in ("and", "or", "not", "implies", "iff", "xor", "forall", "exists", "for")}
_WORDS_OF_LOGIC |= {"if": "implies", "then": "implies", "true": "truth", "false": "truth"}
_WORDS_IN_TEXT = _WORDS_OF_LOGIC | {"in": "in"}  # inside LaTeX's \text
_OF_A_DIMENSION = re.compile("x(?:_[A-Za-z])?|[peh]_?[0-9]+")


class Definition(NamedTuple):
    """`s = x + y`, or with parameters `G(u, v) = u*v + 1`."""

    name: str
    parameters: tuple[str, ...]
    body: Expression

    def __str__(self) -> str:
        head = f"{self.name}({', '.join(self.parameters)})" if self.parameters else self.name
        return f"{head} = {to_text(self.body)}"


@dataclass
class Vocabulary:
    """`variables` are those that the user listed, in order. `in_use` holds every name in the problem."""

    variables: Sequence[str] = ()
    in_use: set[str] = field(default_factory=set)
    defined: set[str] = field(default_factory=set)  # by the problem's definitions, whether read yet or not
    meanings: dict[str, Expression] = field(default_factory=dict)  # of the definitions that were read
    dimension: str | None = None  # its name, or its digits
    functions: dict[str, Definition] = field(default_factory=dict)  # the definitions with parameters that were read
    parameters: set[str] = field(default_factory=set)  # of all definitions
    usage: Usage = field(default_factory=Usage)

    def __post_init__(self) -> None:
        self.listed = set(self.variables)
        self.in_use |= self.listed

    @property
    def has_dimension(self) -> bool:
        return self.dimension is not None

    def is_given(self, name: str) -> bool:
        """Whether the user has listed or defined it, or made it a parameter."""
        return name in self.listed or name in self.defined or name in self.parameters

    def is_declared(self, name: str) -> bool:
        """Whether it is given, or has a meaning because there is a dimension."""
        is_implied = self.has_dimension and (name == self.dimension or _OF_A_DIMENSION.fullmatch(name) is not None)
        return is_implied or self.is_given(name)

    def take_note(self, texts: Iterable[str]) -> None:
        """Learn the names in these texts. Two shapes of one letter are two variables, as in \\phi and \\varphi."""
        sightings: dict[str, dict[str, tuple[str, Token]]] = defaultdict(dict)
        for text in texts:
            tokens = tokenize(text)
            self.usage.take_note(tokens)
            for token in tokens:
                if token.kind == "name":
                    self.in_use.add(token.text)
                    is_spelled_out = not token.shape and token.text.rstrip("_0123456789").lower() in GREEK
                    if not is_spelled_out:
                        sightings[token.text].setdefault(token.shape or token.text[0], (text, token))
        for name, shapes in sightings.items():
            if len(shapes) > 1:
                _check_twins(name, shapes)
                self.in_use.add(f"var{name}")

    def take_note_of_symbols(self, names: set[str]) -> None:
        """Learn the variables of a SymPy expression or a polynomial."""
        for known in (self.in_use, self.usage.values, self.usage.apart_from_numbers):
            known.update(names)

    def expect_definitions(self, text: str) -> None:
        """Learn the names and the parameters that this text is going to define."""
        tokens = tokenize(text)
        for position in (k for k, token in enumerate(tokens) if token.kind == "="):
            head = tokens[:position]
            if head and head[-1].kind == ")":
                while head and head[-1].kind != "(":
                    if (token := head.pop()).kind == "name":
                        self.parameters.add(token.text)
                head = head[:-1]
            self.defined.update(token.text for token in head[-1:])

    def tokens(self, text: str) -> list[Token]:
        """With words of logic marked, bars paired, products such as xy taken apart, and x(1) as one name."""
        known = self.usage.apart_from_numbers | self.listed | self.defined | self.parameters
        tokens, written = [], in_own_form(tokenize(text), text, known, self.listed)
        for position, token in enumerate(written):
            if token.kind == "name" and not token.is_qualified:
                pieces = self._read_name(token)
                if token.text == "in" and self._is_membership(written, position):
                    pieces = [token._replace(kind="in")]
                elif len(pieces) > 1 and token.text.lower() in FUNCTIONS and written[position + 1].kind in OPENING:
                    pieces = [_as_function(token, pieces, text)]
                tokens += pieces
            elif token.kind == "word":
                tokens.append(token._replace(kind=_WORDS_IN_TEXT.get(token.text.lower(), "word")))
            else:
                tokens.append(token)
        return with_paired_bars(self._with_indices(tokens, text) if self.usage.arrays or self.listed else tokens, text)

    def _is_membership(self, tokens: Sequence[Token], position: int) -> bool:
        """Whether this "in" stands between an expression and a set."""
        after = tokens[position + 1]
        is_set = after.kind in OPENING or after.text in INTERVALS or is_real_type(after)
        return is_set and tokens[position - 1].kind in (*OPERAND_ENDS, "|") and not self.is_given("in")

    def _with_indices(self, tokens: Sequence[Token], text: str) -> list[Token]:
        """MATLAB's x(1) becomes the name x_1, as x[1] has. Whatever else is called with numbers stays as it is."""
        joined, position = [], 0
        while position < len(tokens):
            token = tokens[position]
            indices = round_indices(tokens, position) if token.kind == "name" and self._may_be_array(token) else []
            if indices:
                self._check_round_indices(token, indices, text)
                token = token._replace(text="_".join([token.text, *indices]), array=token.array or token.text)
                position += 2 * len(indices) + 1
            joined.append(token)
            position += 1
        return joined

    def _may_be_array(self, name: Token) -> bool:
        text = name.text
        if text in self.listed:
            return True
        is_function = text.lower() in FUNCTIONS or text in CALCULUS or FOREIGN_FUNCTIONS.fullmatch(text)
        is_listed = any(entry in self.listed for entry in self.usage.arrays.get(text, ()))
        return not is_function and not self.is_given(text) and (is_listed or not is_word(name))

    def _check_round_indices(self, name: Token, indices: Sequence[str], text: str) -> None:
        written, entry = f"{name.text}({', '.join(indices)})", f"{name.text}[{', '.join(indices)}]"
        if self.is_declared(name.text):
            advice = f"write {name.text}*{indices[0]} for a product, and for entries such as {entry} list those instead"
            raise error_at(
                text, name.start, f"ambiguous: {name.text} is a variable, so {written} is no entry; {advice}"
            )
        if name.text == "S" and len(self.usage.arrays.get("S", ())) <= 1 and not self.listed:
            advice = f"write {entry}, or the number alone"
            raise error_at(text, name.start, f"ambiguous: {written} could be an entry or SymPy's number; {advice}")
        if not is_usual_array(name) and not self.listed:
            sentence = (
                f"{written} is read as a variable, an entry of the array {name.text}; if so write {entry}; "
                f'define a function with --where "{name.text}(u) = ...", and write a product with *'
            )
            warn_at(text, name.start, f"array {name.text}", sentence)

    def _read_name(self, token: Token) -> list[Token]:
        name = token.text
        if token.shape in VARIANTS and f"var{name}" in self.in_use:
            return [token._replace(text=f"var{name}")]
        if name in self.listed:
            return [token]
        if name.lower() in _WORDS_OF_LOGIC:
            return [token._replace(kind=_WORDS_OF_LOGIC[name.lower()])]
        if not self.listed or name in self.defined or name in self.parameters or token.shape:
            return [token]
        first, *others = pieces_of(name, self.listed | self.defined | self.parameters) or [name]
        return [token._replace(text=first), *(Token("name", piece, token.start) for piece in others)]


def _as_function(name: Token, pieces: Sequence[Token], text: str) -> Token:
    """Its letters are variables too. The commas of min and max rule out their product."""
    if name.text.lower() not in ("min", "max"):
        product = "*".join(piece.text for piece in pieces)
        spelling = f"\\{name.text}" if name.text in TEX_FUNCTIONS else f"math.{name.text}"
        advice = f"write {spelling} for the function, or {product}"
        raise error_at(text, name.start, f"ambiguous: {name.text} could be a function or a product; {advice}")
    return name


def _check_twins(name: str, shapes: dict[str, tuple[str, Token]]) -> None:
    """People who mix LaTeX with Unicode may not mean the shapes that the standards give them."""
    in_latex = {text[token.start] == "\\" for text, token in shapes.values()}
    if not are_twins(set(shapes)) or len(in_latex) > 1:
        text, token = list(shapes.values())[-1]
        advice = "spell them alike, or give one another name"
        raise error_at(text, token.start, f"ambiguous: two styles of {name} could be one variable or two; {advice}")
