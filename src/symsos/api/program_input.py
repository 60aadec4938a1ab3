"""A program with unknowns as a user gives it, read and checked."""

from __future__ import annotations

import difflib
from collections.abc import Mapping
from dataclasses import dataclass

from symsos.api.problem_input import listed
from symsos.api.symmetry_input import symmetry_keyword
from symsos.errors import InputError
from symsos.groups.group import SignedGroup
from symsos.problems.sos_program import SosProgram
from symsos.syntax.from_objects import is_sympy
from symsos.syntax.integers import whole_number
from symsos.syntax.programs.coefficients import Coefficients
from symsos.syntax.programs.evaluation import Evaluator
from symsos.syntax.programs.reading import ProgramSources, RequirementSource, read_program
from symsos.syntax.programs.statement import StatedProgram
from symsos.syntax.programs.unknowns import UnknownPolynomial, read_unknowns
from symsos.syntax.variables import read_variables
from symsos.transforms.programs.conditions import sos_program, with_assumed_signs
from symsos.transforms.programs.given_symmetry import GivenSymmetry, read_symmetry
from symsos.verifier import MAX_DEGREE

_REQUIREMENT_KEYS = ("statement", "given", "degree")


@dataclass(frozen=True)
class ProgramQuestion:
    """The certificate will repeat `stated`. No `symmetry` means that it is to be detected."""

    stated: StatedProgram
    coefficients: Coefficients
    program: SosProgram
    symmetry: GivenSymmetry | None


def program_sources(
    variables: object, unknowns: object, require: object, where: object, objectives: Mapping[str, object]
) -> ProgramSources:
    """`objectives` has the value of each keyword for one, or None. Raises InputError."""
    declared = [u for text in listed(unknowns, "unknowns") for u in read_unknowns(getattr(text, "name", text))]
    names = read_variables(variables)
    if names is None:
        polynomials = (unknown for unknown in declared if isinstance(unknown, UnknownPolynomial))
        names = list(dict.fromkeys(name for unknown in polynomials for name in unknown.arguments))
    is_one = isinstance(require, Mapping) or is_sympy(require)
    entries = [require] if is_one else listed(require, "require")
    if not declared:
        raise InputError("a program needs unknowns; to prove a statement without any, use prove")
    if not entries and not any(source is not None for source in objectives.values()):
        raise InputError("a program needs a requirement or an objective; list statements under require")
    chosen = [(key.replace("ise", "ize"), source) for key, source in objectives.items() if source is not None]
    if len(chosen) > 1:
        raise InputError("a program has one objective: give minimize or maximize, and only once")
    symbols = [x for x in (*listed(variables, "variables"), *listed(unknowns, "unknowns")) if is_sympy(x)]
    requirements = [_requirement(entry, number) for number, entry in enumerate(entries, 1)]
    return ProgramSources(names, declared, listed(where, "where"), requirements, chosen[0] if chosen else None, symbols)


def _requirement(entry: object, number: int) -> RequirementSource:
    if not isinstance(entry, Mapping):
        return RequirementSource(entry)
    for key in entry:
        if key not in _REQUIREMENT_KEYS:
            close = difflib.get_close_matches(str(key).lower(), _REQUIREMENT_KEYS, 1)
            # In TOML, every key below [[require]] belongs to that table.
            advice = f"did you mean {close[0]}?" if close else "keys of the whole program stand above [[require]]"
            raise InputError(f"requirement {number} has the unknown key {key!r}; {advice}")
    if entry.get("statement") is None:
        raise InputError(f"requirement {number} has no statement")
    degree = whole_number(entry.get("degree"))
    if entry.get("degree") is not None and (degree is None or not 0 <= degree <= MAX_DEGREE):
        rule = f"a whole number from 0 to {MAX_DEGREE}, without quotes or a point"
        raise InputError(f"the degree of requirement {number} must be {rule}, not {entry['degree']!r}")
    return RequirementSource(entry["statement"], listed(entry.get("given"), "given"), degree)


def read_program_question(sources: ProgramSources, symmetry: object) -> ProgramQuestion:
    """Raises InputError."""
    try:
        stated = read_program(sources)
        coefficients = Coefficients(stated.variables, stated.unknowns)
        evaluator = Evaluator(stated, coefficients)
        stated = with_assumed_signs(stated, evaluator)
        program = sos_program(stated, coefficients, evaluator)
    except RecursionError:
        raise InputError("an expression of the program is nested too deeply") from None
    match symmetry_keyword(symmetry):
        case "auto":
            given = None
        case "none":
            given = GivenSymmetry(SignedGroup(program.variable_count), [])
        case _:
            given = read_symmetry(symmetry, stated, coefficients, program)
    return ProgramQuestion(stated, coefficients, program, given)
