"""The public functions of invariant theory, and what they return."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property, partial
from typing import Any

from flint import fmpz

from symsos.algebra.fields import join
from symsos.algebra.printing import Printer
from symsos.api.invariant_theory import display
from symsos.api.invariant_theory.inputs import (
    listed,
    read_degree,
    read_group,
    read_invariant,
    read_primary,
    refusing_large,
)
from symsos.api.invariant_theory.limits import INVARIANTS_ADVICE, MOLIEN_ADVICE, limited
from symsos.api.invariant_theory.names import InvariantPrinter, word_text
from symsos.api.invariant_theory.views import EquivariantModule, Irrep
from symsos.api.limits import Limit
from symsos.errors import InputError
from symsos.exports.formulas import Line, as_latex, as_text
from symsos.groups.user_group import Group
from symsos.invariants.molien import Molien
from symsos.invariants.sizes import answer_size, highest_degree
from symsos.invariants.theory import Theory

_TABLE_DEGREE = 10
_MAX_SECONDARY = 5000
_MAX_SHOWN_TERMS, _MAX_WRITTEN_TERMS = 20_000, 10_000_000


def molien(
    symmetry: object, variables: object = None, *, degree: int = _TABLE_DEGREE, time_limit: object = None
) -> MolienTable:
    """The real irreducible representations of a group, and how often each occurs among the forms up to `degree`.

    Args:
        symmetry: A Group, or generators as Group takes them.
        variables: Their order, as in "x,y,z". A Group brings its own.
        degree: The highest degree that is tabulated.
        time_limit: Seconds for this call, and again for each attribute that is computed on use. Past it,
            LimitReached is raised. By default there is none.

    Returns a MolienTable. Raises InputError on bad input.

    >>> from symsos import molien
    >>> molien("symmetric", "x,y", degree=4).irreps[0].multiplicities
    (1, 1, 2, 2, 3)
    """
    limit = Limit.read(time_limit, MOLIEN_ADVICE)
    return limit.built(partial(_table, symmetry, variables, degree, limit))


def _table(symmetry: object, variables: object, degree: object, limit: Limit) -> MolienTable:
    return MolienTable(read_group(symmetry, variables), read_degree(degree), limit)


def invariant_theory(
    symmetry: object,
    variables: object = None,
    *,
    degree: int | None = None,
    primary: object = None,
    time_limit: object = None,
) -> InvariantTheory:
    """Primary and secondary invariants, equivariants and Pi matrices; each is computed on first use.

    Args:
        symmetry: A Group, or generators as Group takes them.
        variables: Their order, as in "x,y,z". A Group brings its own.
        degree: Keeps only what a polynomial of twice this degree needs. By default everything is computed.
        primary: Your own primary invariants, one for each variable. They are checked.
        time_limit: Seconds for this call, and again for each attribute that is computed on use. Past it,
            LimitReached is raised. By default there is none.

    Returns an InvariantTheory. Raises InputError on bad input.

    >>> from symsos import invariant_theory
    >>> invariant_theory("symmetric", "x,y").primary
    ('x + y', 'x*y')
    """
    limit = Limit.read(time_limit, INVARIANTS_ADVICE)
    return limit.built(partial(_theory, symmetry, variables, degree, primary, limit))


def _theory(symmetry: object, variables: object, degree: object, primary: object, limit: Limit) -> InvariantTheory:
    group, highest = read_group(symmetry, variables), None if degree is None else read_degree(degree)
    theory = Theory(group._group, None if primary is None else read_primary(primary, group))
    return InvariantTheory(group, theory, highest, limit)


class MolienTable:
    """What `molien` returns. `str` gives it as a table.

    Attributes:
        group: The Group.
        irreps: Its real irreducible representations. Each has `dimension`, `type` (real, complex or quaternionic),
            `count` (of those that it stands for), `field`, `molien` (the series, as text), `multiplicities`
            (by degree) and `matrices` (one for each generator).

    >>> from symsos import molien
    >>> [irrep.dimension for irrep in molien("symmetric", "x,y,z").irreps]
    [1, 2, 1]
    """

    def __init__(self, group: Group, degree: int, limit: Limit) -> None:
        self.group, self._limit = group, limit
        with refusing_large():
            self.irreps = tuple(Irrep(group, component, degree, limit) for component in Molien(group._group).components)

    @limited
    def to_dict(self, *, matrices: bool = False) -> dict[str, Any]:
        """What `--json` prints; with `matrices`, also each representation's matrices for the generators."""
        return {"order": self.group.order, "irreps": [irrep._to_dict(matrices) for irrep in self.irreps]}

    @limited
    def __str__(self) -> str:
        return display.molien_text(self.group, self.irreps)

    __repr__ = __str__

    @limited
    def _repr_html_(self) -> str:
        return display.molien_html(self.group, self.irreps)


class InvariantTheory:
    """What `invariant_theory` returns. `str` gives all of it. Polynomials are texts.

    Attributes:
        group: The Group.
        primary: The primary invariants theta1, theta2, ...
        secondary: The secondary invariants eta1 = 1, eta2, ...
        syzygies: Equations that reduce any product of secondary invariants.
        irreps: As those of a MolienTable, and each also with `equivariants` (a free basis over the primary
            invariants), `form` (the invariant inner product) and `pi` (their inner products, in theta and eta).

    >>> from symsos import invariant_theory
    >>> invariant_theory("symmetric", "x,y").rewrite("x^2 + y^2")
    'theta1^2 - 2*theta2'
    """

    def __init__(self, group: Group, theory: Theory, degree: int | None, limit: Limit) -> None:
        self.group, self._theory, self._degree, self._limit = group, theory, degree, limit

    @cached_property
    @limited
    def primary(self) -> tuple[str, ...]:
        with refusing_large():
            forms = list(map(self._theory.ring.primary.form, range(len(self.group.variables))))
        return tuple(map(self._printer.polynomial, forms))

    @cached_property
    @limited
    def secondary(self) -> tuple[str, ...]:
        ring = self._theory.ring
        with refusing_large():
            if self._degree is None and ring.rank > _MAX_SECONDARY:
                raise InputError(f"too large: there are {fmpz(ring.rank)} secondary invariants; give a --degree")
            return tuple(self._printer.polynomial(eta.vector[0]) for eta in ring.secondary(2 * self._reach))

    @cached_property
    @limited
    def syzygies(self) -> tuple[str, ...]:
        """Equations that reduce any product of secondary invariants."""
        printer = InvariantPrinter(self.group.variables, self._printer.field)
        with refusing_large():
            syzygies = self._theory.syzygies(2 * self._reach) if self.secondary[1:] else ()
            return tuple(f"{word_text(word)} = {printer.text(value)}" for word, value in syzygies)

    @cached_property
    def irreps(self) -> tuple[EquivariantModule, ...]:
        return self._limit.built(self._modules)

    def _modules(self) -> tuple[EquivariantModule, ...]:
        ring, degree = self._theory.ring, _TABLE_DEGREE if self._degree is None else self._degree
        with refusing_large():
            components = [replace(c, series=c.series.over(ring.primary.degrees)) for c in ring.molien.components]
            modules = zip(components, self._theory.real_modules)
            return tuple(
                EquivariantModule(self.group, c, degree, self._limit, module, self._reach) for c, module in modules
            )

    @limited
    def rewrite(self, polynomial: object, *, where: object = ()) -> str:
        """An invariant `polynomial` of any degree in theta and eta. `where` defines names, as in "s = x + y"."""
        invariant = read_invariant(polynomial, self.group, "the polynomial", listed(where))
        with refusing_large():
            rewritten = self._theory.rewriter.rewrite(invariant)
        return InvariantPrinter(self.group.variables, join(self._printer.field, invariant.field)).text(rewritten)

    @limited
    def to_dict(self, *, ring: bool = False, matrices: bool = False) -> dict[str, Any]:
        """What `--json` prints: with `ring`, the invariants alone; with `matrices`, those of the irreps too."""
        if not ring and (excess := self._excess(_MAX_WRITTEN_TERMS)):
            raise InputError(excess)
        written: dict[str, Any] = {"order": self.group.order, "field": self._printer.field_object()}
        written |= {"primary": list(self.primary), "secondary": list(self.secondary)}
        if ring:
            return written
        return written | {"syzygies": list(self.syzygies), "irreps": [r._to_dict(matrices) for r in self.irreps]}

    @property
    def _reach(self) -> int:
        return self._theory.ring.top if self._degree is None else self._degree

    @cached_property
    def _printer(self) -> Printer:
        with refusing_large():
            return Printer(self.group.variables, self._theory.ring.field)

    def _excess(self, most_terms: int) -> str | None:
        """Why the answer cannot be given within so many terms, and what to ask for instead."""
        with refusing_large():
            entries, terms = answer_size(self._theory.ring, self._reach)
        if terms <= most_terms:
            return None
        advice = f"give --degree {highest_degree(self._theory.ring, most_terms)} or less, or --ring"
        if terms <= _MAX_WRITTEN_TERMS:
            advice += "; --json writes all of it"
        return (
            f"too large to print: the Pi matrices have {display.roughly(entries)} entries, which take up to "
            f"{display.roughly(terms)} terms; {advice}"
        )

    def _lines(self, ring: bool = False, matrices: bool = False) -> list[Line]:
        with refusing_large():
            lines = display.ring_summary(self.group, self._theory.ring, self._degree)
        if not ring and (excess := self._excess(_MAX_SHOWN_TERMS)):
            return [*lines, excess]
        words = self._theory.ring.words
        lines += display.definitions(self.primary, self.secondary, words, self._printer.field_object())
        return lines if ring else lines + display.modules(self.syzygies, self.irreps, matrices)

    @limited
    def __str__(self) -> str:
        return as_text(self._lines())

    __repr__ = __str__

    @limited
    def _repr_latex_(self) -> str:
        return f"$${as_latex(self._lines(), self.group.variables)}$$"
