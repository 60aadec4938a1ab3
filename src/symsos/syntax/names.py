"""The names of variables: their order, and those that could be read as something else."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from string import ascii_lowercase, ascii_uppercase

from symsos.syntax.letters import GREEK, GREEK_ALPHABET
from symsos.syntax.notations import FOREIGN_CONSTANTS, INFINITIES, PI

_LONGEST = 64
_INDEXED = re.compile("([A-Za-z]+)_?([0-9]{1,9})")
_CLOSE_LETTERS = 3  # letters of one word that lie within so many steps are likelier variables, as in xz and abd


def natural_order(names: Collection[str]) -> list[str]:
    """Sorted with x2 before x10."""

    def key(name: str) -> list[tuple[int, str]]:
        return [(len(run.lstrip("0")) if run.isdigit() else 0, run) for run in re.findall(r"[0-9]+|[^0-9]+", name)]

    return sorted(names, key=key)


def row_names(size: int, taken: Collection[str]) -> list[str]:
    """New names for the entries of y in y^T S y."""
    stem = "row" + "_" * max((len(name) for name in taken if name.startswith("row")), default=0)
    return [f"{stem}{i + 1}" for i in range(size)]


def pieces_of(name: str, others: Collection[str]) -> list[str]:
    """The name as a run of other names, if it is one in exactly one way."""
    ways: dict[int, list[list[int]]] = {0: [[0]]}
    for end in range(1, len(name) + 1 if len(name) <= _LONGEST else 0):
        if found := [
            [*cuts, end]
            for start, known in ways.items()
            if name[start:end] != name and name[start:end] in others
            for cuts in known
        ]:
            ways[end] = found[:2]
    return [name[a:b] for a, b in pairwise(ways[len(name)][0])] if len(ways.get(len(name), ())) == 1 else []


def doubtful_names(names: Collection[str], defined: Collection[str] = ()) -> Iterator[tuple[str, str]]:
    """Where no list of variables decides: the names that may mean something else, each with what to write."""
    words = [name for name in names if name.isalpha() and 1 < len(name) <= 4 and name.lower() not in GREEK]
    uses = Counter(letter for word in words for letter in set(word))
    known = {*names, *defined}
    for name in natural_order(names):
        runs = re.findall(r"[A-Za-z](?:_[a-z]|_?[0-9]*)", name)
        if pieces := pieces_of(name, known):
            yield name, f"{name} could be one variable or a product; write {'*'.join(pieces)}"
        elif name in words and (any(letter in names for letter in name) or all(uses[letter] > 1 for letter in name)):
            yield name, f"{name} could be one variable or a product; write {'*'.join(name)}"
        elif re.search("[0-9][A-Za-z]|^[A-Za-z]_[a-z][A-Za-z]_[a-z]$", name):
            yield name, f"{name} could be one variable or a product; write * and ^ between its parts {', '.join(runs)}"
        elif twin := _spelled_otherwise(name, known, defined):
            yield name, f"{name} and {twin} could be one variable or two; spell them alike"
        elif name in PI:
            advice = "bound it by a fraction"
            yield name, f"{name} could be a variable or the number 3.14..., which is no coefficient; {advice}"
        elif name in INFINITIES:
            yield name, f"{name} could be a variable or infinity, which is no real number; leave that bound out"


def unlikely_variables(names: Collection[str], in_statement: Collection[str]) -> Iterator[tuple[str, str]]:
    """Where no list of variables decides: the names that are read as variables with a warning, and what each may be."""
    indices: dict[str, set[int]] = defaultdict(set)
    for indexed in filter(None, map(_INDEXED.fullmatch, names)):
        indices[indexed[1]].add(int(indexed[2]))
    counts_from_one = any(min(found) <= 1 for found in indices.values())
    for name in natural_order(names):
        letter, neighbours = name[0], {chr(ord(name[0]) + step) for step in (-1, 1)} if len(name) == 1 else set()
        is_first = re.fullmatch("[A-Za-z][2-9]", name) and int(name[1]) - 1 not in indices[letter]
        is_generic = re.fullmatch("[A-Za-z]+_[ijkn]", name) or name not in in_statement
        if name in FOREIGN_CONSTANTS and neighbours.isdisjoint(names):
            yield name, f"{FOREIGN_CONSTANTS[name]}; for that, write real numbers in its place"
        elif is_first and (letter in names or not counts_from_one):
            yield name, f"a power; for that, write {letter}^{name[1]}"
        elif is_generic and not _INDEXED.fullmatch(name) and len(indices.get(name.partition("_")[0], ())) > 1:
            yield name, "each of a family; for that, list them, as in x_1, x_2 >= 0"
        elif name.isalpha() and list(name) == sorted(set(name)) and 0 < ord(name[-1]) - ord(letter) <= _CLOSE_LETTERS:
            yield name, f"a product; for that, write {'*'.join(name)}"


def are_one_family(names: Sequence[str]) -> bool:
    """Whether they are consecutive letters, or one letter with indices, as the variables of a cyclic sum are."""
    if len({name.rstrip("_0123456789") for name in names}) == 1:
        return True
    for alphabet in (list(ascii_lowercase), list(ascii_uppercase), GREEK_ALPHABET):
        places = [alphabet.index(name) for name in names if name in alphabet]
        if len(places) == len(names) and max(places) - min(places) < len(names):
            return True
    return False


def _spelled_otherwise(name: str, known: Collection[str], defined: Collection[str]) -> str | None:
    """Another name that differs only by underscores, as x1 does from x_1."""
    plain = name.replace("_", "")
    if plain != name and plain in known:
        return plain
    return next((other for other in defined if other != name and other.replace("_", "") == name), None)
