"""Calls of definitions that differentiate or integrate, such as Lie(f) = x*diff(f, x).

A certificate's definitions are multiplied out before they are called, so there `diff` would never see its argument.
Wherever that could matter, the call is written out instead.
"""

from __future__ import annotations

from collections.abc import Callable, Collection

from symsos.errors import InputError
from symsos.syntax.calculus import AT, calculus_in, substituted
from symsos.syntax.expressions import Call, Expression, Name, excerpt, names_in, to_text, walk
from symsos.syntax.vocabulary import Definition

_MOST_NODES = 1_000_000  # of one call that is written out: each level of Lie(Lie(f)) multiplies them

Dependence = Callable[[Expression], set[str]]  # the variables and parameters on which an expression depends


def written_out(call: Call, definition: Definition, variables: Collection[str], depends_on: Dependence) -> Expression:
    """The call itself, or the body that it stands for. Raises InputError if that is not clear."""
    pairs = zip(definition.parameters, call.arguments)
    # A parameter that is a variable, and gets that very variable, changes nothing.
    changed = {name: argument for name, argument in pairs if name not in variables or argument != Name(name)}
    moved, is_operator = changed.keys() & set(variables), False
    for operation in calculus_in(definition.body):
        operand, [variable] = operation.arguments[0], names_in(operation.arguments[1])
        exposed = {name: depends_on(changed[name]) for name in names_in(operand) & changed.keys() - {variable}}
        if variable not in definition.parameters:
            # A function of the variables could be meant to be taken first, and then at the argument.
            if any(variable in exposed[name] or not exposed[name] <= set(variables) for name in moved & exposed.keys()):
                raise _ambiguous(call, operation.function)
            is_operator |= bool(exposed.keys() - moved)
        elif variable not in depends_on(operand):
            if variable in moved and to_text(changed[variable]) in depends_on(operand) - changed.keys():
                raise _ambiguous(call, operation.function)  # diff(x, y) with x for y is 0, or else 1
            is_operator |= bool(exposed.keys() - moved) or variable not in variables
        elif any(to_text(changed.get(variable, Name(variable))) in exposed[name] for name in exposed.keys() - moved):
            raise _ambiguous(call, operation.function)  # so could diff(u*v, u), with x for both u and v
    if not is_operator:
        return call
    body = substituted(definition.body, changed)
    hides_variable = any(moved & _hidden_in(node, depends_on) for node in walk(definition.body))
    if hides_variable or any(isinstance(node, Call) and node.function == AT for node in walk(body)):
        raise _ambiguous(call, "diff or integrate")
    if sum(1 for _ in walk(body)) > _MOST_NODES:
        raise InputError(f"{excerpt(call)} is too long once it is written out; define its argument as a name")
    return body


def _hidden_in(node: Expression, depends_on: Dependence) -> set[str]:
    """The variables that an unknown polynomial or a definition brings, and that no substitution in the text reaches."""
    if isinstance(node, Call):
        return depends_on(Call(node.function, ()))
    return depends_on(node) - {node.name} if isinstance(node, Name) else set()


def _ambiguous(call: Call, function: str) -> InputError:
    return InputError(
        f"ambiguous: in {excerpt(call)}, the arguments could be put in before {function} or after it; give an "
        "operator parameters that are no variables, and let it work on the variables themselves, as "
        "Lie(f) = x*diff(f, x) does"
    )
