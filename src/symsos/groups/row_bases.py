"""Symmetry-adapted vectors for signed permutations of the rows of a block-diagonal matrix."""

from collections.abc import Sequence

import numpy as np

from symsos.algebra.approximate import Integers, rational
from symsos.groups.bases import first_components
from symsos.groups.modules import SignedModule, signed_orbits
from symsos.groups.splitting import isotypic_components

Vector = dict[int, int]


def adapted_vectors(images: Integers, signs: Integers, block_of: Sequence[int]) -> list[list[Vector]]:
    """One basis for each irreducible representation in each orbit of blocks. No entry couples two such orbits."""
    blocks = np.array(block_of)
    firsts = np.unique(blocks, return_index=True)[1]
    families, _ = signed_orbits(blocks[images[:, firsts]], np.ones_like(images[:, firsts]))
    orbits, _ = signed_orbits(images, np.ones_like(images))
    members: dict[int, dict[int, list[int]]] = {}
    for row, (family, orbit) in enumerate(zip(families[blocks].tolist(), orbits.tolist())):
        members.setdefault(family, {}).setdefault(orbit, []).append(row)
    return [basis for family in members.values() for basis in _split(list(family.values()), images, signs)]


def _split(orbits: Sequence[list[int]], images: Integers, signs: Integers) -> list[list[Vector]]:
    modules: dict[bytes, SignedModule] = {}
    kinds = []
    for rows in orbits:
        local = np.searchsorted(rows, images[:, rows])
        kinds.append(
            modules.setdefault(local.tobytes() + signs[:, rows].tobytes(), SignedModule(local, signs[:, rows]))
        )
    bases = []
    for component in isotypic_components(list(modules.values())):
        firsts = {m: first_components(copies) for m, copies in zip(modules.values(), component.copies)}
        bases.append(
            [
                {row: int(rational(c)) for row, c in zip(rows, vector) if c}
                for rows, kind in zip(orbits, kinds)
                for vector in firsts[kind]
            ]
        )
    return bases
