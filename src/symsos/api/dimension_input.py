"""The option `dimension`: a number, or a name with the least value that it takes."""

import re

from symsos import verifier
from symsos.errors import InputError
from symsos.syntax.from_objects import is_sympy
from symsos.syntax.integers import whole_number
from symsos.syntax.tokens import tokenize

_LARGEST_DIMENSION = 10**100
_SPELLED = re.compile(r"(?P<name>\w+)(?: (?P<relation>>=?) (?P<least>[0-9]{1,99}))?")
_WORDS = ("all", "any", "every", "inf", "infinity", "oo", "auto", "none", "true", "false")  # none is meant as a name


def read_dimension(value: object) -> verifier.Dimensions | None:
    """Without a name, the least dimension is the only one. Raises InputError."""
    if value is None:
        return None
    advice = f'dimension must be a positive whole number, a name such as "n", or "n >= 3", not {value!r}'
    if (number := whole_number(value)) is not None:
        if not 0 < number < _LARGEST_DIMENSION:
            raise InputError(advice)
        return verifier.Dimensions(None, number)
    if not isinstance(value, str) and not is_sympy(value):
        raise InputError(advice)
    words = (token.text if token.kind in ("name", "number") else token.kind for token in tokenize(str(value))[:-1])
    match = _SPELLED.fullmatch(" ".join(words))
    if match is None or match["name"].lower() in _WORDS or not match["name"][0].isalpha():
        raise InputError(advice)
    least = int(match["least"] or 1) + (1 if match["relation"] == ">" else 0)
    try:
        return verifier.read_dimensions(f"{match['name']} >= {least}")
    except verifier.Invalid as error:
        raise InputError(str(error)) from None
