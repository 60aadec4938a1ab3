"""The text of a program with unknowns, to polynomials. Its grammar is that of expressions.py, with more atoms:

atom   = ... | name "(" sum {"," sum} ")" | name "[" digits "," digits "]"
             | "diff(" sum "," name ")" | "integrate(" sum "," name "," sum "," sum ")"
matrix = "[" row {"," row} "]"
row    = "[" sum {"," sum} "]"

In a certificate each name stands for a polynomial that is already multiplied out, and a call substitutes in that.
To a person, the arguments of Lie(f) = x*diff(f, x) go in before the derivative is taken. A call is *late* if the two
may differ. In the caller's own record, such a call is read as a person would read it, or else refused.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from symsos.checker.calculus import derivative_of, integral_of
from symsos.checker.constants import check_names_against_constants
from symsos.checker.errors import Invalid, located, require
from symsos.checker.expressions import EXPONENT, Parser, is_name
from symsos.checker.polynomials import Polynomial, as_polynomial, combine, constant, multiply, replaced, variables_in
from symsos.checker.scalars import Triangle, entry_at
from symsos.checker.scopes import Scope
from symsos.checker.variables import COORDINATE, LOCAL, Variable, first_variables, variable
from symsos.checker.work import CALL, GLANCE, STEP, spend

RESERVED_NAMES = ("diff", "integrate", "sqrt")
CALL_DEPTH = 2  # the brackets of a call count as so many: reading them takes twice as much of Python's stack


class Operation(NamedTuple):
    """A derivative or an integral in a definition."""

    variable: str
    operand: set[str]  # the tokens of what is differentiated or integrated


class Function(NamedTuple):
    """What can be called: the arguments replace the parameters in the body."""

    parameters: list[Variable]
    body: Polynomial
    # Of a definition:
    names: Sequence[str] = ()  # of the parameters
    text: str = ""
    operations: Sequence[Operation] = ()


class Notation:
    """What the names in a program's text stand for. It starts with the variables and the field's constants.

    The field's generator is left out: the certificate chooses its meaning, and the text alone must say the program.
    """

    def __init__(self, scope: Scope, *, substitutes_first: bool) -> None:
        self.substitutes_first = substitutes_first
        self.has_late_call = False
        self.variables = dict(zip(scope.variables, first_variables(COORDINATE, len(scope.variables))))
        self.names = {token: value for token, value in scope.constants.items() if not is_name(token)} | scope.unknowns
        self.functions: dict[str, Function] = {}
        self.matrices: dict[str, Triangle] = {}

    def polynomial(self, text: Any, where: str) -> Polynomial:
        """The value of an expression."""
        require(isinstance(text, str), f"{where} must be a string")
        with located(where):
            return ProgramParser(text, self, {}).read_all()

    def matrix(self, text: str, where: str) -> list[list[Polynomial]]:
        """The rows of a matrix that is written out."""
        with located(where):
            return ProgramParser(text, self, {}).read_rows()

    def define(self, name: str, parameters: list[str], text: str, where: str) -> None:
        """Give a new name to the value of the text. A parameter is the variable of its name, or else a local one.

        Every call replaces all the local variables, and no other use is allowed while there is one. So they never
        leave their definition, and all definitions can number theirs from 0.
        """
        local = {p: variable(LOCAL, k) for k, p in enumerate(parameters) if p not in self.variables}
        with located(where):
            parser = ProgramParser(text, self, local)
            body = parser.read_all()
        if parameters:
            variables = [local[p] if p in local else self.variables[p] for p in parameters]
            self.functions[name] = Function(variables, body, parameters, text, parser.operations)
        if not local:
            self.names[name] = body


class ProgramParser(Parser):
    """Reads one text of a program."""

    def __init__(self, text: str, notation: Notation, local: dict[str, Variable]) -> None:
        super().__init__(text, notation.names, divisors=None)
        self.written = self.tokens[:0:-1]
        self.notation, self.local = notation, local
        self.arguments: dict[str, Polynomial] = {}  # for parameters, if this text is read again for one call
        self.operations: list[Operation] = []
        check_names_against_constants(local, self.tokens)

    def read_atom(self, token: str, depth: int) -> Polynomial:
        """The atom that starts with this token, which is no bracket."""
        if token in self.arguments:
            return self.arguments[token]
        if token in self.local:
            return as_polynomial(self.local[token])
        if token in ("diff", "integrate"):
            return self.read_calculus(token, depth + CALL_DEPTH)
        if token in self.notation.matrices:
            return self.read_use_of_matrix(token, depth + CALL_DEPTH)
        if token in self.notation.functions and (self.tokens[-1] == "(" or token not in self.names):
            return self.read_call(token, depth + CALL_DEPTH)
        return super().read_atom(token, depth)

    def tokens_since(self, left: int) -> set[str]:
        """Those that have been taken since so many were left."""
        spend(GLANCE * (left - len(self.tokens)))
        return set(self.written[len(self.written) + 1 - left : len(self.written) + 1 - len(self.tokens)])

    def read_call(self, name: str, depth: int) -> Polynomial:
        """What follows the name of an unknown polynomial or of a definition with parameters."""
        function, left, variables = self.notation.functions[name], len(self.tokens), self.notation.variables
        values = self.read_arguments(name, len(function.parameters), depth)
        # A parameter that is a variable, and gets that very variable, changes nothing.
        changed = {p: x for p, x in zip(function.names, values) if p not in variables or x != self.names[p]}
        spend(CALL * len(function.operations) * len(changed))
        # Whatever works on the local parameters there works on their arguments here.
        inherited = {v for v, operand in function.operations if operand & (changed.keys() - variables)}
        self.operations += [Operation(v, self.tokens_since(left)) for v in sorted(inherited - set(function.names))]
        if any(self.is_late(operation, function, changed) for operation in function.operations):
            self.notation.has_late_call = True
            if self.notation.substitutes_first:
                is_clear = changed.keys().isdisjoint(variables) and inherited.isdisjoint(function.names)
                require(is_clear, f"the arguments of {name[:40]} could be put in before diff or integrate, or after")
                again = ProgramParser(function.text, self.notation, {})
                again.arguments = changed
                return again.read_sum(depth)
        return replaced(function.body, dict(zip(function.parameters, values, strict=True)))

    def is_late(self, operation: Operation, function: Function, changed: dict[str, Polynomial]) -> bool:
        """Whether an argument under this derivative or integral holds its variable, or may once it is called too."""
        name, operand = operation
        variables, own = self.notation.variables, set(self.local.values())
        exposed = {p: variables_in(changed[p]) for p in operand & changed.keys() - {name}}
        if name not in function.names:
            return any(held & {variables[name], *own} for held in exposed.values())
        if name not in operand and name not in variables:  # the result is 0 unless the argument goes in first
            return True
        # By a parameter: that is done before its argument is put in, which others may hold too.
        image = changed[name] if name in changed else self.names[name]
        rivals = {v for v in variables_in(image) if image == as_polynomial(v)} | (set() if name in operand else own)
        return any(held & rivals for p, held in exposed.items() if p not in variables)

    def read_calculus(self, operation: str, depth: int) -> Polynomial:
        """What follows "diff" or "integrate"."""
        self.expect("(")
        left, p = len(self.tokens), self.read_sum(depth)
        operand = self.tokens_since(left)
        self.expect(",")
        name = self.tokens.pop()
        v = self.local.get(name, self.notation.variables.get(name))
        if v is None:
            raise Invalid(f"{operation} needs a variable or a parameter, not {name[:40]!a}")
        self.operations.append(Operation(name, operand))
        if operation == "diff":
            self.expect(")")
            return derivative_of(p, v)
        self.expect(",")
        low = self.read_sum(depth)
        self.expect(",")
        high = self.read_sum(depth)
        self.expect(")")
        return integral_of(p, v, low, high)

    def read_use_of_matrix(self, name: str, depth: int) -> Polynomial:
        """What follows the name of a matrix F: [i,j], or (a, b) for the sum of F[i,j] * a^(i-1) * b^(j-1)."""
        matrix = self.notation.matrices[name]
        size = len(matrix)
        if self.tokens[-1] == "[":
            self.expect("[")
            i = self.read_index(name, size)
            self.expect(",")
            j = self.read_index(name, size)
            self.expect("]")
            return constant(entry_at(matrix, i, j))
        a, b = self.read_arguments(name, 2, depth)
        spend(STEP * size**2)
        powers = [constant(1)]
        while len(powers) < size:
            powers.append(multiply(powers[-1], b))
        value: Polynomial = {}
        for i in reversed(range(size)):  # Horner's rule in a
            row = [(entry_at(matrix, i, j), powers[j]) for j in range(size)]
            value = combine([(1, multiply(value, a)), *row])
        return value

    def read_index(self, name: str, size: int) -> int:
        """A row or column that is written from 1, counted from 0."""
        token = self.tokens.pop()
        fits = EXPONENT.fullmatch(token) is not None and 1 <= int(token) <= size
        require(fits, f"an index of {name[:40]} must be from 1 to {size}")
        return int(token) - 1

    def read_arguments(self, name: str, count: int, depth: int) -> list[Polynomial]:
        """So many sums in round brackets."""
        message = f"{name[:40]} needs arguments, {count} in all"
        require(self.tokens.pop() == "(", message)
        arguments = self.read_list(")", depth)
        require(len(arguments) == count, message)
        return arguments

    def read_rows(self) -> list[list[Polynomial]]:
        """A matrix, with nothing after it."""
        self.expect("[")
        self.expect("[")
        rows = [self.read_list("]", 0)]
        while self.tokens[-1] == ",":
            self.expect(",")
            self.expect("[")
            rows.append(self.read_list("]", 0))
        self.expect("]")
        self.check_end()
        return rows

    def read_list(self, closing: str, depth: int) -> list[Polynomial]:
        """Sums with commas between them, and the closing bracket."""
        values = [self.read_sum(depth)]
        while self.tokens[-1] == ",":
            self.expect(",")
            values.append(self.read_sum(depth))
        self.expect(closing)
        return values

    def expect(self, wanted: str) -> None:
        """Take away the next token, which must be this one."""
        require(self.tokens.pop() == wanted, f"{wanted!a} is missing")
