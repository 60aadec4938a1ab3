"""The list of variables that a user gives."""

import re
from collections import Counter
from collections.abc import Iterable

from flint import fmpq_mpoly, fmpz_mpoly

from symsos.errors import InputError
from symsos.syntax.letters import VARIANTS
from symsos.syntax.names import natural_order
from symsos.syntax.tokens import NAME, Token, tokenize


def variable_name(value: object) -> str:
    """Of text, a SymPy symbol or a generator of a python-flint ring."""
    return _name_token(value).text


def read_variables(variables: object) -> list[str] | None:
    if variables is None:
        return None
    if isinstance(variables, str):
        tokens = [
            _checked(token, token.text)
            for token in tokenize(_with_square_indices(variables))
            if token.kind not in (",", "end")
        ]
    elif isinstance(variables, Iterable) and not isinstance(variables, dict):
        tokens = list(map(_name_token, variables))
    elif getattr(variables, "is_Symbol", False):
        tokens = [_name_token(variables)]
    else:
        raise InputError('variables must be a list of names, or text such as "x,y,z"')
    usual = {token.text for token in tokens if token.shape not in VARIANTS}
    names = [f"var{t.text}" if t.shape in VARIANTS and t.text in usual else t.text for t in tokens]
    if len(set(names)) < len(names):
        raise InputError(f"the variable {Counter(names).most_common(1)[0][0]} is listed twice")
    return natural_order(names) if isinstance(variables, set | frozenset) else names


def _with_square_indices(text: str) -> str:
    """x[1] for MATLAB's x(1)."""
    return re.sub(r"(?<=[^\W_])\(([0-9][0-9, ]*)\)", r"[\1]", text)


def _name_token(value: object) -> Token:
    name = str(value) if isinstance(value, fmpq_mpoly | fmpz_mpoly) else getattr(value, "name", value)
    token = Token("name", name if isinstance(name, str) else "")
    if isinstance(name, str) and not NAME.fullmatch(name) and len(tokens := tokenize(_with_square_indices(name))) == 2:
        token = tokens[0]  # a Greek letter, or an index
    return _checked(token, name)


def _checked(token: Token, written: object) -> Token:
    if not NAME.fullmatch(token.text) or token.text == "sqrt":
        raise InputError(f"{written!r} cannot name a variable: use a letter followed by letters, digits or _")
    return token
