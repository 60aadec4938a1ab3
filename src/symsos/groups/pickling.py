"""What groups and their invariant theory need to be pickled, with all that has been computed about them."""

import copyreg
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from symsos.algebra.fields import QQ, Field
from symsos.runtime import flint_pickling

Value = TypeVar("Value")


class Memo(Generic[Value]):
    """As `functools.cache`, for an attribute: it can be pickled if the function can."""

    def __init__(self, function: Callable[..., Value]) -> None:
        self._function = function
        self._values: dict[Hashable, Value] = {}

    def __call__(self, *arguments: Hashable) -> Value:
        if arguments not in self._values:
            self._values[arguments] = self._function(*arguments)
        return self._values[arguments]


def _field(coefficients: tuple[int, ...], index: int) -> Field:
    """Arithmetic knows Q by its identity."""
    field = Field(coefficients, index)
    return QQ if field == QQ else field


def register() -> None:
    flint_pickling.register()
    copyreg.pickle(Field, lambda field: (_field, (field.coefficients, field.index)))
