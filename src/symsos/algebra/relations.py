"""Relations between expressions, read together so that they agree on what each name is."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from symsos.algebra.expressions import Expression, Name, Product, Sum, Table, names_in, renamed, to_text, walk
from symsos.algebra.foreign import to_chain
from symsos.algebra.parser import parse_chain
from symsos.algebra.tokens import tokenize
from symsos.errors import InputError

Chain = tuple[list[Expression], list[str]]

_MOST_NODES = 5_000_000


@dataclass(frozen=True)
class Link:
    left: Expression
    relation: str
    right: Expression

    @property
    def difference(self) -> Expression:
        """What stands in `normal_relation` to zero."""
        is_less = "<" in self.relation
        return Sum(((is_less, self.left), (not is_less, self.right)))

    @property
    def normal_relation(self) -> str:
        return self.relation.replace("<", ">")

    def __str__(self) -> str:
        return f"{to_text(self.left)} {self.relation} {to_text(self.right)}"


def read_chains(sources: Sequence[object], definitions: Sequence[object], declared: Collection[str]) -> list[Chain]:
    """Each source as a chain of relations, with the defined names written out."""
    texts = [source for source in (*sources, *definitions) if isinstance(source, str)]
    nearby = {token.text for text in texts[len(texts) == 1 :] for token in tokenize(text) if token.kind == "name"}

    def read(source: object) -> Chain:
        return parse_chain(source, declared, nearby) if isinstance(source, str) else to_chain(source)

    meanings: dict[str, Expression] = {}
    for sides, relations in map(read, definitions):
        if relations != ["="] or not isinstance(sides[0], Name):
            raise InputError('a definition has the form "name = expression"')
        name, meaning = sides[0].name, _written_out(sides[1], meanings)
        if name in meanings or name in declared or any(name in names_in(e) for e in (meaning, *meanings.values())):
            raise InputError(f"{name} cannot be defined: it is a variable, or is used before its definition")
        meanings[name] = meaning
    return [([_written_out(side, meanings) for side in sides], relations) for sides, relations in map(read, sources)]


def _written_out(expression: Expression, meanings: Mapping[str, Expression]) -> Expression:
    if not meanings:
        return expression
    result = renamed(expression, meanings)
    if any(position > _MOST_NODES for position, _ in enumerate(walk(result))):
        raise InputError("the definitions are too long once they are written out")
    return result


def quadratic_form(side: Expression, vector: Sequence[str]) -> Expression:
    """y^T S y, where a scalar stands for its multiple of the identity. With no vector, the side itself."""
    y = [Name(name) for name in vector]
    if isinstance(side, Table) and y:
        products = ((entry, y[i], y[j]) for i, row in enumerate(side.rows) for j, entry in enumerate(row))
    else:
        products = ((side, a, a) for a in y)
    return (
        Sum(tuple((False, Product(tuple((False, factor) for factor in factors))) for factors in products))
        if y
        else side
    )
