"""The caller's text with its roots of numbers worked out, as a certificate writes them: 2 for sqrt(4).

Each piece is replaced by one with the same value, so the text keeps its meaning.
"""

import math
import re
from fractions import Fraction
from itertools import pairwise

from symsos.checker.constants import CIRCULAR_FUNCTIONS, NAMED_ROOTS, is_value_of
from symsos.checker.enclosures import whole_root
from symsos.checker.errors import Invalid
from symsos.checker.expressions import Names, is_name, parse_number
from symsos.checker.fields import Algebraic
from symsos.checker.formulas import FORMULA_TOKEN, LOGIC_WORDS, ROOT_TOKEN
from symsos.checker.limits import MAX_DEGREE, MAX_NESTING
from symsos.checker.work import GLANCE, spend

POWER_SIGNS = ("^", "**")
FRACTIONAL_EXPONENT = re.compile(r"\( ([0-9]{1,4}) / ([0-9]{1,4}) \)")
RATIONAL_COSINES = ("0", "1/2", "-1/2", "1", "-1")  # no cos, sin or tan of a rational multiple of pi is another
SHORT_NUMBER = 10**500  # Python prints smaller ones under any setting


def with_plain_numbers(text: str, constants: Names) -> str:
    """`constants` are those of the field. A root that is not rational may come to be written with one of them."""
    fixed = {token: value for token, value in constants.items() if not is_name(token)}
    pieces: list[str] = []  # tokens, and whole brackets that are closed
    openings: list[int] = []
    is_changed = False
    tokens = FORMULA_TOKEN.findall(re.sub(r"\bsqrt\(", "sqrt (", text))
    for token, following in pairwise([*tokens, ""]):
        pieces.append(token)
        if token == "(":
            openings.append(len(pieces) - 1)
        elif token == ")" and 0 < len(openings) <= MAX_NESTING:
            start = openings.pop()
            pieces[start:] = [" ".join(pieces[start:])]
            spend(GLANCE * len(pieces[-1]))
            is_tower = following in POWER_SIGNS and pieces[-2:-1] in (["^"], ["**"])  # 8^(1/3)^2 has two readings
            is_changed |= not is_tower and work_out_last(pieces, fixed)
    return with_root_tokens(" ".join(pieces)) if is_changed else text


def with_root_tokens(text: str) -> str:
    """The text with each sqrt(k) as one token again."""
    return re.sub(r"\bsqrt \( ([0-9]+) \)", r"sqrt(\1)", text)


def work_out_last(pieces: list[str], constants: Names) -> bool:
    """Whether the last piece, a bracket, ends a root, cos, sin or tan with a plainer form. If so, that is put there."""
    *_, earlier, base, before, last = ["", "", "", *pieces[-4:]]
    exponent = FRACTIONAL_EXPONENT.fullmatch(last)
    is_own_base = earlier not in POWER_SIGNS and (not is_name(earlier) or earlier in LOGIC_WORDS)
    if before not in POWER_SIGNS and is_name(base) and base not in LOGIC_WORDS:
        return False  # in V sqrt(4), a bracket would turn an error into a call
    try:
        if before in NAMED_ROOTS:
            plain, length = plain_root(last, NAMED_ROOTS[before], constants), 2
        elif before in CIRCULAR_FUNCTIONS:
            values = (c for c in RATIONAL_COSINES if is_value_of(before + last, Fraction(c), {}))
            plain, length = next(values, None), 2
        elif before in POWER_SIGNS and exponent is not None and is_own_base:
            k, q = map(int, exponent.groups())
            root = plain_root(base, q, constants) if q >= 2 and math.gcd(k, q) == 1 else None
            plain, length = root and (root if k == 1 else f"({root})^{k}"), 3
        else:
            return False
    except Invalid:  # it holds a variable, or is no number for another reason
        return False
    if plain is None or with_root_tokens(plain) == with_root_tokens(" ".join(pieces[-length:])):
        return False
    pieces[-length:] = [plain if ROOT_TOKEN.fullmatch(plain) else f"({plain})"]
    return True


def plain_root(text: str, order: int, constants: Names) -> str | None:
    """The root as a constant of the field, a fraction, or one with a square root of the field. None if it is none."""
    for name, named_order in NAMED_ROOTS.items():
        spelling = f"{name} {text}" if text.startswith("(") else f"{name} ( {text} )"
        if order == named_order and spelling in constants:
            return spelling
    radicand = parse_number(with_root_tokens(text), constants, "a radicand")
    if isinstance(radicand, Algebraic) or order > MAX_DEGREE or (radicand < 0 and order % 2 == 0):
        return None
    above, below = abs(radicand.numerator), radicand.denominator
    if max(above, below) >= SHORT_NUMBER:
        return None
    root = Fraction(whole_root(above, order), whole_root(below, order))
    if root**order == abs(radicand):
        return str(root if radicand >= 0 else -root)
    if order != 2 or f"sqrt({above * below})" not in constants:
        return None
    return f"sqrt({above * below})" if below == 1 else f"sqrt({above * below})/{below}"
