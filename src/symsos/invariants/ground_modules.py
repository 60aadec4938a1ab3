"""The modules that a certificate needs: those of the representations that are irreducible over the ground field.

They are split off the forms of low degree, so no element of the group is listed, and no field is extended.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

from symsos.algebra.fields import join_all
from symsos.algebra.matrices import Matrix, content
from symsos.algebra.polynomials import Monomial, Polynomial, monomials_of_degree
from symsos.groups.bases import AdaptedBasis, _orbit_modules, adapted_bases
from symsos.groups.group import SignedGroup
from symsos.groups.modules import SignedModule
from symsos.groups.splitting import isotypic_components
from symsos.invariants.averages import Vector, normalised
from symsos.invariants.free_modules import FreeBasis, FreeModule
from symsos.invariants.normal_form import Rewriter


def ground_modules(rewriter: Rewriter, degree: int) -> list[FreeModule]:
    """Every module with an equivariant up to this degree, and complete that far; the invariants come first."""
    ring, group = rewriter.ring, rewriter.ring.group
    degrees = range(min(degree, ring.top) + 1)
    if isinstance(group, SignedGroup):
        bases = list(_signed_bases(group, [m for d in degrees for m in ring.coinvariants(ring.field).monomials(d)]))
    else:
        bases = adapted_bases(group, [m for d in degrees for m in monomials_of_degree(d, group.variable_count)])
    others = [basis for basis in bases if all(vector[0].degree for vector in basis.vectors)]
    others.sort(key=lambda basis: min(vector[0].degree for vector in basis.vectors))
    modules = [_module(rewriter, basis) for basis in others]
    return [FreeModule(rewriter, ring.secondary, partial(Matrix.identity, 1)), *modules]


def _module(rewriter: Rewriter, spanning: AdaptedBasis) -> FreeModule:
    field = join_all(p.field for vector in spanning.vectors for p in vector)
    basis = FreeBasis(rewriter.ring, field, partial(_candidates, spanning))
    return FreeModule(rewriter, basis.up_to, partial(_form, spanning))


def _candidates(spanning: AdaptedBasis, degree: int) -> list[Vector]:
    return sorted((normalised(v) for v in spanning.vectors if v[0].degree == degree), key=lambda v: len(v[0]))


def _form(spanning: AdaptedBasis) -> Matrix:
    return spanning.form or Matrix.identity(1)


def _signed_bases(group: SignedGroup, monomials: Sequence[Monomial]) -> Iterator[AdaptedBasis]:
    """Whole equivariants in the orbits of the monomials. Orbits that sign changes tell apart are split apart."""
    if not group.generators:
        return
    classes: dict[tuple[int, ...], list[tuple[list[Monomial], SignedModule]]] = defaultdict(list)
    for orbit, module in _orbit_modules(group, monomials):
        classes[min(map(group.sign_character, orbit))].append((orbit, module))
    for members in classes.values():
        for component in isotypic_components([module for _, module in members]):
            vectors = [
                [Polynomial.of(dict(zip(orbit, row)), group.variable_count) for row in copy.rows()]
                for (orbit, _), copies in zip(members, component.copies)
                for copy in copies
            ]
            form = component.gram.inverse()
            yield AdaptedBasis(vectors, form * (1 / content(form.entries())))
