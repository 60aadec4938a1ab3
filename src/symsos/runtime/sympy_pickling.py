"""Pickles SymPy's objects as they stand. Its own pickles call constructors, which turn an unevaluated x/x into 1."""

import io
import pickle
import sys
from functools import partial
from typing import Any


class FaithfulPickler(pickle.Pickler):
    def __init__(self) -> None:
        self._stream, self._sympy = io.BytesIO(), sys.modules.get("sympy")
        super().__init__(self._stream, pickle.HIGHEST_PROTOCOL)

    def dumps(self, value: object) -> bytes:
        """Once for each pickler."""
        self.dump(value)
        return self._stream.getvalue()

    def reducer_override(self, value: Any) -> Any:
        if self._sympy is None:
            return NotImplemented
        if isinstance(value, self._sympy.core.function.UndefinedFunction):
            return partial(self._sympy.Function, value.name, **value._kwargs), ()
        if not isinstance(value, self._sympy.Basic) or not value.args:
            return NotImplemented
        if value.is_Poly and not value.domain.is_Exact:  # its floats belong to classes that have no name
            return self._sympy.Poly, value.args
        return _node, (type(value), _attributes(value))


def _attributes(node: Any) -> dict[str, Any]:
    state: Any = object.__getstate__(node)
    attributes: dict[str, Any] = (state[0] or {}) | state[1]
    attributes["_mhash"] = None  # it differs between processes
    if not node.is_Atom:
        attributes.pop("_assumptions", None)  # they were only deduced
    return attributes


def _node(kind: Any, attributes: dict[str, Any]) -> Any:
    node = object.__new__(kind)
    for name, value in ({"_assumptions": kind.default_assumptions} | attributes).items():
        object.__setattr__(node, name, value)
    return node
