"""What each name in a program stands for, and the check that an expression uses no other."""

from __future__ import annotations

import difflib
import re
from collections.abc import Collection, Sequence

from symsos.errors import InputError
from symsos.syntax.calculus import calculus_in
from symsos.syntax.expressions import (
    Call,
    Entry,
    Expression,
    Name,
    Radical,
    Table,
    excerpt,
    refuse_functions,
    walk,
    with_parts,
)
from symsos.syntax.notations import CALCULUS
from symsos.syntax.programs.operators import written_out
from symsos.syntax.programs.unknowns import Declared, UnknownMatrix, UnknownPolynomial
from symsos.syntax.vocabulary import Definition, Vocabulary

_ENTRY = re.compile(r"(.+)_([0-9]{1,9})_([0-9]{1,9})")  # F[1,2] is read as the name F_1_2


class ProgramNames:
    """Definitions are added as they are read."""

    def __init__(self, variables: Sequence[str], unknowns: Sequence[Declared]) -> None:
        self.vocabulary = Vocabulary(variables)
        self.unknowns: dict[str, Declared] = {}
        self.definitions: dict[str, Definition] = {}
        self._variables_of: dict[str, set[str]] = {}  # for each unknown and definition
        if reserved := [name for name in variables if name in CALCULUS]:
            raise InputError(f"in a program, {reserved[0]} is a function and cannot name a variable")
        for unknown in unknowns:
            self._claim(unknown.name, "an unknown")
            self.unknowns[unknown.name] = unknown
            arguments = unknown.arguments if isinstance(unknown, UnknownPolynomial) else ()
            self._variables_of[unknown.name] = set(arguments)
            if strangers := [name for name in arguments if name not in variables]:
                raise InputError(f"the unknown {unknown} is in {strangers[0]}, which is not among the variables")
        for name in (*variables, *self.unknowns):
            self._refuse_entry_name(name)

    def has(self, name: str) -> bool:
        return name in self.vocabulary.listed or name in self.unknowns or name in self.definitions

    def define(self, definition: Definition) -> None:
        self._claim(definition.name, "defined")
        for name in (definition.name, *definition.parameters):
            self._refuse_entry_name(name)
        if taken := [name for name in definition.parameters if name in self.unknowns or name in CALCULUS]:
            raise InputError(f"the name {taken[0]} is taken, so it cannot be a parameter")
        if isinstance(definition.body, Table):  # only the verifier's scalars have names, so this is written out
            self.vocabulary.meanings[definition.name] = self.side(definition.body)
        else:
            body = self.resolved(definition.body, definition.parameters)
            self.definitions[definition.name] = definition._replace(body=body)
            self._variables_of[definition.name] = self._depends_on(body)

    def _claim(self, name: str, role: str) -> None:
        if self.has(name) or name in self.vocabulary.meanings or name in CALCULUS:
            raise InputError(f"{name} cannot be {role}: that name is taken")
        self.vocabulary.defined.add(name)
        self.vocabulary.in_use.add(name)

    def _refuse_entry_name(self, name: str) -> None:
        if (entry := _ENTRY.fullmatch(name)) and isinstance(self.unknowns.get(entry[1]), UnknownMatrix):
            raise InputError(f"the name {name} is taken: it is another spelling of {entry[1]}[{entry[2]},{entry[3]}]")

    def argument_count(self, name: str) -> int:
        """0 if the name cannot be called."""
        unknown = self.unknowns.get(name)
        if isinstance(unknown, UnknownPolynomial):
            return len(unknown.arguments)
        if isinstance(unknown, UnknownMatrix):
            return 2
        return len(self.definitions[name].parameters) if name in self.definitions else 0

    def side(self, expression: Expression) -> Expression:
        """As `resolved`, for a whole side of a statement, which may be a matrix."""
        name = expression.name if isinstance(expression, Name) else ""
        if isinstance(matrix := self.unknowns.get(name), UnknownMatrix):
            indices = range(1, matrix.size + 1)
            return Table(tuple(tuple(Entry(name, i, j) for j in indices) for i in indices))
        expression = self.vocabulary.meanings.get(name, expression)
        return with_parts(expression, self.resolved) if isinstance(expression, Table) else self.resolved(expression)

    def resolved(self, expression: Expression, parameters: Collection[str] = ()) -> Expression:
        """With the entries of matrices marked. Raises InputError for a name that means nothing here."""
        match expression:
            case Name(name):
                return expression if name in parameters else self._resolved_name(name)
            case Table():
                raise InputError("a matrix can only be a whole side of a requirement")
            case Call(function, (_, variable, *_)) if function in CALCULUS:
                self._require_variable(function, variable, parameters)
            case Radical() | Call("abs" | "min" | "max") if not self.has(getattr(expression, "function", "")):
                refuse_functions([expression], "a program with unknowns")
            case Call(function) if not self.has(function):
                raise InputError(f"not a polynomial: {excerpt(expression)} calls no unknown or definition")
            case Call(function, arguments) if len(arguments) != self.argument_count(function):
                raise InputError(f"{excerpt(expression)} calls no unknown or definition with so many arguments")
        resolved = with_parts(expression, lambda part: self.resolved(part, parameters))
        if isinstance(resolved, Call) and resolved.function in self.definitions:
            definition = self.definitions[resolved.function]
            resolved = written_out(resolved, definition, self.vocabulary.listed, self._depends_on)
            for operation in calculus_in(resolved):
                self._require_variable(operation.function, operation.arguments[1], parameters)
        return resolved

    def _require_variable(self, function: str, variable: Expression, parameters: Collection[str]) -> None:
        name = variable.name if isinstance(variable, Name) else ""
        if name not in self.vocabulary.listed and name not in parameters:
            raise InputError(f"{function} needs a variable as its second argument, not {excerpt(variable)}")

    def _depends_on(self, expression: Expression) -> set[str]:
        """The variables and parameters in it, with those that its unknown polynomials and definitions bring."""
        found: set[str] = set()
        for node in walk(expression):
            if isinstance(node, Call) and node.function in self.definitions:
                found |= self._variables_of[node.function] - set(self.definitions[node.function].parameters)
            elif isinstance(node, Name):
                found |= self._variables_of.get(node.name, {node.name})
        return found

    def _resolved_name(self, name: str) -> Expression:
        if isinstance(self.unknowns.get(name), UnknownMatrix) or name in self.vocabulary.meanings:
            raise InputError(f"{name} is a matrix, and can only be a whole side; an entry is written as {name}[1,2]")
        parameters = self.definitions[name].parameters if name in self.definitions else ()
        if not self.vocabulary.listed.issuperset(parameters):
            raise InputError(f"{name} needs arguments, as in {name}({', '.join(parameters)})")
        if self.has(name):
            return Name(name)
        entry = _ENTRY.fullmatch(name)
        if entry and isinstance(matrix := self.unknowns.get(entry[1]), UnknownMatrix):
            row, column = int(entry[2]), int(entry[3])
            if not (1 <= row <= matrix.size and 1 <= column <= matrix.size):
                raise InputError(f"{entry[1]}[{row},{column}] is no entry: its indices run from 1 to {matrix.size}")
            return Entry(entry[1], row, column)
        if name in self.vocabulary.defined:
            raise InputError(f"{name} is used before its definition")
        close = difflib.get_close_matches(name, [*self.vocabulary.variables, *self.unknowns, *self.definitions], 1)
        advice = f"did you mean {close[0]}?" if close else "add it to variables or to unknowns"
        raise InputError(f"{name} is neither a variable nor an unknown; {advice}")
