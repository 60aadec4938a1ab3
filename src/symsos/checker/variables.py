"""The kinds of variable. A variable is a string that gives its kind and its index, such as "power sum 2".

These strings are the checker's own. A name in a certificate is only ever looked up, and never becomes a variable.
"""

from symsos.checker.work import STEP, spend

Variable = str

COORDINATE = "coordinate"  # of the point that the claim speaks of, counted from 0
RECIPROCAL = "reciprocal"  # 1/d for the claim's divisor d, counted from 0
POWER_SUM = "power sum"  # with the index j: the sum of the j-th powers of all coordinates
DIMENSION = "dimension"  # the number of coordinates, where a claim has a name for it
CHOSEN = "chosen coordinate"  # the one that a statement about each coordinate calls x
INVARIANT = "invariant"  # a polynomial to which the proof gives a name
PARAMETER = "parameter"  # of a curve
LOCAL = "local"  # a parameter of a definition that is none of the claim's variables
AUXILIARY = "auxiliary"  # a root, an absolute value or the like in a formula, by its number among the quantities
RADICAL = "radical"  # a real number in the values at a model
GENERATOR = "generator"  # the unknown of the field's polynomial


def variable(kind: str, index: int) -> Variable:
    """The variable of this kind with this index."""
    return f"{kind} {index}"


def kind_of(v: Variable) -> str:
    """The kind with which the variable was made."""
    return v.rpartition(" ")[0]


def index_of(v: Variable) -> int:
    """The index with which the variable was made."""
    return int(v.rpartition(" ")[2])


def first_variables(kind: str, count: int) -> list[Variable]:
    """The variables of this kind with the indices 0 to count - 1."""
    spend(2 * STEP * count)
    return [variable(kind, index) for index in range(count)]
