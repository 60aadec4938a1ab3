"""A group as users build and pass it."""

from collections.abc import Sequence

from symsos.errors import InputError
from symsos.groups import pickling
from symsos.groups.closure import generate
from symsos.groups.notation import GeneratorReader, Substitution, describe
from symsos.syntax.variables import read_variables

pickling.register()


class Group:
    """A finite group of linear substitutions of named variables.

    Args:
        symmetry: One generator or a list of them: images "x->-y, y->x"; cycles "(x y z)" or "(1,2,3)"; one of
            "symmetric", "alternating", "cyclic", "dihedral" and "signs"; or a matrix whose row i holds the
            image of variable i.
        variables: Their order, as in "x,y,z" or a list of names or symbols.

    Raises InputError if the generators cannot be read, or make an infinite group.

    >>> from symsos import Group
    >>> Group(["(x y)", "x->-x"], "x,y").order
    8
    """

    def __init__(self, symmetry: object, variables: object) -> None:
        names = read_variables(variables)
        if names is None:
            raise InputError("a group needs its variables")
        self._variables = tuple(names)
        self._substitutions = read_generators(symmetry, names)
        self._group = generate(self._substitutions, len(names))

    @property
    def variables(self) -> tuple[str, ...]:
        """Their names, in order."""
        return self._variables

    @property
    def generators(self) -> tuple[str, ...]:
        """Each as the images of the variables that it moves; as given, if it needs a field of degree above 2."""
        return tuple(
            given if any(image.field.degree > 2 for image in images) else describe(images, self._variables)
            for given, images in self._substitutions.items()
        )

    @property
    def order(self) -> int:
        """The number of elements."""
        return self._group.order

    def __repr__(self) -> str:
        return f"Group({list(self.generators)!r}, {list(self.variables)!r})"


def read_generators(symmetry: object, names: Sequence[str]) -> dict[str, Substitution]:
    """The substitutions that the value of `symmetry` stands for, each under a name for messages."""
    reader = GeneratorReader(names)
    if isinstance(symmetry, Group):
        return reader.read_images(symmetry._substitutions, symmetry.variables)
    if isinstance(symmetry, list | tuple) and not _is_matrix(symmetry):
        return reader.read_all(symmetry)
    return reader.read_all([symmetry])


def _is_matrix(rows: Sequence[object]) -> bool:
    first = rows[0] if rows else None
    return isinstance(first, list | tuple) and len(first) > 0 and not isinstance(first[0], list | tuple)
