"""Letters beyond ASCII: the plain name of each, and its shape, which tells \\phi from \\varphi."""

import re
import unicodedata


def _name_of(letter: str) -> str:
    return unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")  # Unicode spells it without its b


_SMALL = {_name_of(chr(code)): chr(code) for code in range(0x3B1, 0x3CA)}
GREEK_ALPHABET = list(_SMALL)
GREEK = frozenset(_SMALL)

# The letters that LaTeX sets in two shapes: as \phi, and as \varphi.
_TWO_SHAPES = {"epsilon": "ϵε", "theta": "θϑ", "kappa": "κϰ", "pi": "πϖ", "rho": "ρϱ", "sigma": "σς", "phi": "ϕφ"}
VARIANTS = frozenset(pair[1] for pair in _TWO_SHAPES.values())
_MICRO_SIGN = "\u00b5"


def read_command(command: str) -> tuple[str, str] | None:
    """The name and the shape of a Greek letter as LaTeX or Mathematica writes it; None for any other command."""
    word = command.strip("\\[]")
    if command.startswith("\\["):
        word = word.lower().replace("curly", "var")
    name = word.removeprefix("var")
    if name.lower() not in GREEK:
        return None
    if name in _TWO_SHAPES:
        return name, _TWO_SHAPES[name][0 if name == word else 1]
    if name != word:
        return name, command
    return name, _SMALL[name] if name.islower() else _SMALL[name.lower()].upper()


def read_letter(letter: str) -> tuple[str, str] | None:
    """The name and the shape of a Latin or Greek letter in any style.

    None for other alphabets: their letters look like Latin ones, and would silently be other variables.
    """
    if unicodedata.decomposition(letter).startswith(("<super>", "<sub>")):  # as in eˣ or xᵀ
        return None
    plain = unicodedata.normalize("NFKC", letter)
    if re.fullmatch("[A-Za-z]+", plain):
        return plain, _without_italics(letter)
    description = unicodedata.name(plain[0], "").split()
    if description[:1] != ["GREEK"] or plain == "Σ":
        return None
    name = _name_of(plain[0])
    if name not in GREEK or name == "omicron":
        return None
    return name.capitalize() if "CAPITAL" in description else name, _without_italics(letter)


def _without_italics(letter: str) -> str:
    """Italics are how formulas set every letter. Bold or script ones mean something else."""
    if unicodedata.name(letter).startswith(("MATHEMATICAL ITALIC", "PLANCK CONSTANT")) or letter == _MICRO_SIGN:
        return chr(int(unicodedata.decomposition(letter).split()[-1], 16))
    return unicodedata.normalize("NFC", letter)


def are_twins(shapes: set[str]) -> bool:
    """Whether these are the two shapes of one Greek letter."""
    return any(shapes == set(pair) for pair in _TWO_SHAPES.values())
