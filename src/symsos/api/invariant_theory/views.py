"""A real irreducible representation as users see it, alone or with its module of equivariants."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from symsos.algebra.fields import Field, join, join_all
from symsos.algebra.matrices import Matrix
from symsos.algebra.printing import Printer
from symsos.api.invariant_theory.inputs import refusing_large
from symsos.api.invariant_theory.limits import limited
from symsos.api.invariant_theory.names import InvariantPrinter
from symsos.api.limits import Limit
from symsos.errors import InputError
from symsos.groups.user_group import Group
from symsos.invariants.free_modules import FreeModule
from symsos.invariants.molien import Component

Table = tuple[tuple[str, ...], ...]

_TYPES = {1: "real", 2: "complex", 4: "quaternionic"}
_MAX_DIMENSION = 1000  # of matrices that are written out
_MAX_IDLE_FORM = 50  # the dimension up to which a form is written even without equivariants


class Irrep:
    """The attributes are the keys of `symsos molien --json`."""

    def __init__(self, group: Group, component: Component, degree: int, limit: Limit) -> None:
        self._group, self._component, self._degree, self._limit = group, component, degree, limit

    @property
    def dimension(self) -> int:
        return self._component.representation.dimension

    @property
    def type(self) -> str:
        return _TYPES[self._component.endomorphisms]

    @property
    def count(self) -> int:
        """How many representations it stands for, which differ by a renaming of variables; usually 1."""
        return self._component.count

    @property
    def field(self) -> Mapping[str, Any] | None:
        return self._printer.field_object()

    @property
    def molien(self) -> str:
        return str(self._component.series)

    @property
    def multiplicities(self) -> tuple[int, ...]:
        return tuple(self._component.series.coefficients(self._degree))

    @cached_property
    @limited
    def matrices(self) -> tuple[Table, ...]:
        """One for each of the group's `generators`."""
        if self.dimension > _MAX_DIMENSION:
            raise InputError(
                f"too large: a representation has dimension {self.dimension}, "
                f"and matrices are written up to {_MAX_DIMENSION}"
            )
        finite = self._group._group
        elements = [
            next((g for g in finite.generators if finite.images(g) == list(images)), finite.identity)
            for images in self._group._substitutions.values()
        ]
        return tuple(self._table(self._component.representation.matrix(element)) for element in elements)

    @cached_property
    def _printer(self) -> Printer:
        return Printer(self._group.variables, self._field())

    def _field(self) -> Field:
        representation, finite = self._component.representation, self._group._group
        if representation.field.degree == 1:
            return representation.field
        return join_all(representation.matrix(generator).field for generator in finite.generators)

    def _table(self, matrix: Matrix) -> Table:
        return tuple(tuple(map(self._printer.number, row)) for row in matrix.rows())

    def _to_dict(self, matrices: bool) -> dict[str, Any]:
        entry: dict[str, Any] = {"dimension": self.dimension, "type": self.type, "field": self.field}
        entry |= {"molien": self.molien, "multiplicities": list(self.multiplicities)}
        entry |= {"count": self.count} if self.count > 1 else {}
        return entry | ({"matrices": list(map(_lists, self.matrices))} if matrices else {})

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of dimension {self.dimension}, {self.type} type: {self.molien}>"


class EquivariantModule(Irrep):
    """An irrep with the further keys of `symsos invariants --json`."""

    def __init__(
        self, group: Group, component: Component, degree: int, limit: Limit, module: FreeModule, reach: int
    ) -> None:
        super().__init__(group, component, degree, limit)
        self._module, self._reach = module, reach

    @cached_property
    @limited
    def equivariants(self) -> Table:
        """A free basis over the primary invariants."""
        with refusing_large():
            basis = self._module.basis(self._reach)
        return tuple(tuple(map(self._printer.polynomial, element.vector)) for element in basis)

    @cached_property
    @limited
    def form(self) -> Table:
        return self._table(self._module.form()) if self.dimension <= _MAX_IDLE_FORM or self.equivariants else ()

    @cached_property
    @limited
    def pi(self) -> Table:
        with refusing_large():
            matrix = self._module.pi(self._reach)
        printer = InvariantPrinter(self._group.variables, self._printer.field)
        lower = [list(map(printer.text, row[: k + 1])) for k, row in enumerate(matrix)]
        return tuple(tuple(lower[max(k, j)][min(k, j)] for j in range(len(lower))) for k in range(len(lower)))

    def _field(self) -> Field:
        return join(self._module.rewriter.ring.field, self._component.representation.field)

    def _to_dict(self, matrices: bool) -> dict[str, Any]:
        tables = {"equivariants": self.equivariants, "form": self.form, "pi": self.pi}
        return super()._to_dict(matrices) | {key: _lists(table) for key, table in tables.items()}


def _lists(table: Table) -> list[list[str]]:
    return list(map(list, table))
