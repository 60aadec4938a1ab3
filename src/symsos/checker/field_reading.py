"""The key "field" of a certificate: it gives a name to one real algebraic number, and to square roots."""

import re
from typing import Any

from symsos.checker.constants import with_constants
from symsos.checker.documents import as_object, items, members
from symsos.checker.errors import require
from symsos.checker.expressions import Names, is_name, parse, parse_number
from symsos.checker.fields import Field
from symsos.checker.limits import MAX_FIELD_DEGREE
from symsos.checker.polynomials import as_polynomial, constant, degree
from symsos.checker.scalars import Scalar, sign, times
from symsos.checker.univariates import Univariate
from symsos.checker.variables import GENERATOR, variable


def generator_name(field: dict[str, Any]) -> Any:
    """The name that the JSON of a field gives to its root."""
    return field.get("generator", "alpha")


def read_field(data: Any) -> Names:
    """The constants that the JSON of a field defines: its generator, each "sqrt(k)", and its other constants."""
    data = members(data, "field", ["minimal_polynomial", "interval"], ["generator", "square_roots", "constants"])
    name = generator_name(data)
    require(is_name(name), "field.generator must be a name")
    modulus = read_modulus(data["minimal_polynomial"], name)
    low, high = [parse_number(end, {}, "field.interval") for end in items(data["interval"], "field.interval", 2)]
    constants = {name: constant(Field(modulus, low, high).element([0, 1]))}
    for radicand, text in as_object(data.get("square_roots", {}), "field.square_roots").items():
        constants[f"sqrt({radicand})"] = constant(read_square_root(radicand, text, constants))
    return with_constants(as_object(data.get("constants", {}), "field.constants"), constants)


def read_modulus(text: Any, name: str) -> Univariate:
    """The coefficients of the field's polynomial, which is written in this name."""
    t = variable(GENERATOR, 0)
    p = parse(text, {name: as_polynomial(t)}, "field.minimal_polynomial")
    require(2 <= degree(p) <= MAX_FIELD_DEGREE, f"the field's degree must be from 2 to {MAX_FIELD_DEGREE}")
    return [p.get((t,) * k, 0) for k in range(degree(p) + 1)]


def read_square_root(radicand: str, text: Any, constants: Names) -> Scalar:
    """The value of the text, which must be positive and have the radicand as its square."""
    where = "field.square_roots"
    require(re.fullmatch("[0-9]+", radicand) is not None, f"the keys of {where} must be whole numbers")
    root = parse_number(text, constants, where)
    is_root = times(root, root) == parse_number(radicand, {}, where)
    require(is_root and sign(root) > 0, f"{where}: that is not sqrt({radicand[:40]})")
    return root
