"""Pickles work for the server's child, so that its arguments mean there just what they mean here."""

from __future__ import annotations

import pickle
import sys
from dataclasses import dataclass
from types import FunctionType
from typing import Any

from symsos.runtime import flint_pickling
from symsos.runtime.sympy_pickling import FaithfulPickler

# Importing any other module again could run the user's own program a second time. Dask has tblib pickle errors.
_LIBRARIES = {"symsos", "flint", "gmpy2", "mpmath", "numpy", "pandas", "scipy", "sympy", "tblib"}

flint_pickling.register()


class Unsendable(Exception):
    """No other process can do the work; the message says why."""


@dataclass(frozen=True)
class Parcel:
    data: bytes
    modules: set[str]  # of libraries, which unpickling imports


def pack(work: Any) -> Parcel:
    """`work` is a module-level function, or a `partial` of one. Raises Unsendable."""
    pickler = _Packer(getattr(getattr(work, "func", work), "__module__", ""))
    try:
        return Parcel(pickler.dumps(work), pickler.modules)
    except Exception as error:
        raise Unsendable(str(error)) from None


class _Packer(FaithfulPickler):
    def __init__(self, home: str) -> None:
        """`home` is the module of the work's function."""
        super().__init__()
        self.modules: set[str] = set()
        self._home = home

    def reducer_override(self, value: Any) -> Any:
        reduced = super().reducer_override(value)
        if reduced is NotImplemented and isinstance(value, type | FunctionType):
            self._note(value)
        return reduced

    def _note(self, named: type | FunctionType) -> None:
        module = str(named.__module__)
        package = module.partition(".")[0]
        if package in _LIBRARIES:
            self.modules.add(module)
        elif package == "__main__" or (package not in sys.stdlib_module_names and module != self._home):
            raise pickle.PicklingError(f"{named.__qualname__} is defined in {module}")
