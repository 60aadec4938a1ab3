"""What a valid certificate proves, in words. They quote the claim's own text, and nothing here checks anything."""

import re
from typing import Any

from symsos.checker.claims import Claim
from symsos.checker.clauses import TRUE, Clauses, Literal, negated
from symsos.checker.declarations import read_definition, read_unknown
from symsos.checker.expressions import TOKEN
from symsos.checker.field_reading import generator_name
from symsos.checker.formulas import AMBIGUOUS_NOT, FormulaClaim, SideCondition
from symsos.checker.guards import is_plain, open_conditions
from symsos.checker.quantities import Quantities
from symsos.checker.scopes import Scope
from symsos.checker.solutions import SENSES, sense_of

MOST_NAMES_SHOWN = 20
LONGEST_OBJECTIVE_SHOWN = 200  # characters
LONGEST_FORMULAS_SHOWN = 2_000  # characters, in a statement and its constraints together
# A reader would take these for the number or the function, unless told.
FAMOUS_NUMBERS = ("pi", "Pi", "PI", "oo", "inf", "Inf", "infty", "infinity", "Infinity")
FAMOUS_FUNCTION = re.compile("(?i)abs|min|max|cbrt|a?(?:cos|sin|tan)h?|exp|ln|log|sign|floor|ceil|norm|det|trace|sum")


def statement_words(document: dict[str, Any], claim: Claim, scope: Scope, dimensions: str | None = None) -> str:
    """What a certificate about an inequality proves. `dimensions` says which, if the claim has a name for them."""
    text, *given = [AMBIGUOUS_NOT.sub("(not)", part) for part in texts_of(document)]
    clauses = [main_clause(document, text, given, scope)]
    if scope.dimension is not None:
        clauses.append(dimensions or f"in dimension {scope.dimension}")
        if document["status"] == "disproved" and "x" in TOKEN.findall(text):
            clauses.append("x being some coordinate there, and each coordinate in a constraint")
        elif document["status"] == "proved" and "x" in TOKEN.findall(text) and "x" in TOKEN.findall(" ".join(given)):
            clauses.append("x being each coordinate, where all coordinates meet the constraints")
        elif "x" in scope.variables:
            clauses.append("x being each coordinate")
    if claim.divisors and document["status"] != "disproved":
        clauses.append(f"wherever no divisor is zero{unshown_statement_words(document)}")
    if scope.vector:
        clauses.append("in the semidefinite order")
    return ", ".join([*clauses, *variable_words(scope)])


def variable_words(scope: Scope) -> list[str]:
    """A clause for each variable, or name of the dimension, that is spelled like a famous number."""
    return [f"{name} being a variable" for name in FAMOUS_NUMBERS if name in scope.unknowns]


def conditions_to_spell_out(
    claim: FormulaClaim, status: str, assumed: list[Literal], quantities: Quantities, scope: Scope
) -> list[SideCondition]:
    """All that the proof has assumed, if one may surprise a reader: logic does not force it, or it may hold nowhere."""
    rested_on = set(assumed) - {TRUE}
    conditions = [condition for condition in claim.domain if condition.literal in rested_on]
    is_about_numbers = any(scope.unknowns.keys().isdisjoint(condition.tokens) for condition in conditions)
    fails_always = any(is_plain(negated(literal), Clauses(), quantities) for literal in rested_on)
    is_unforced = bool(conditions) and any(
        condition.literal in rested_on for condition in open_conditions(claim, status, quantities, scope)
    )
    return conditions if is_about_numbers or fails_always or is_unforced else []


def condition_words(conditions: list[SideCondition]) -> str:
    """Such as "x != 0 and 1 - y >= 0". Each is shown once."""
    texts = [" ".join(tokens) for tokens in {c.literal: c.tokens for c in reversed(conditions)}.values()][::-1]
    tidy = [re.sub(r"(?<=[(*/^]) | (?=[),*/^])|(?<=\w) (?=\()", "", text) for text in texts]
    return " and ".join(re.sub(r"(^|\()- ", r"\1-", text) for text in tidy)


def formula_words(
    document: dict[str, Any], claim: FormulaClaim, spelled_out: list[SideCondition], scope: Scope, digest: str
) -> str:
    """What a certificate about the claim with formulas that has this digest proves."""
    status, field = document["status"], document.get("field")
    statement, *given = texts_of(document)
    text = " ".join([statement, *given])
    tokens = set(TOKEN.findall(text))
    is_quoted = len(text) <= LONGEST_FORMULAS_SHOWN
    if is_quoted:
        clauses = [main_clause(document, statement, kept_apart(given), scope)]
    else:
        verdicts = {
            "proved": f"the claim {digest} holds for all real points",
            "infeasible": f"no real point meets the constraints of the claim {digest}",
            "disproved": f"the claim {digest} is false at the certificate's model",
        }
        clauses = [verdicts[status]]
        if field is not None and generator_name(field) in tokens:
            clauses.append(f"in terms of {generator_name(field)}")
    if status != "disproved":
        # A divisor's literal allows the signs -1 and 1. Any other is a radicand's.
        conditions = [literal for literal, _ in claim.domain if literal != TRUE]
        needs = []
        if any(literal.signs != {-1, 1} for literal in conditions):
            needs.append("no even root has a negative radicand")
        if any(literal.signs == {-1, 1} for literal in conditions):
            needs.append("no divisor after / is zero" if "div" in tokens else "no divisor is zero")
        if needs:
            clauses.append(f"wherever {' and '.join(needs)}{unshown_statement_words(document) if is_quoted else ''}")
        if spelled_out:
            clauses.append(f"so only where {condition_words(spelled_out)}")
        if "div" in tokens:
            clauses.append("whatever div gives for a divisor of zero")
    return ", ".join([*clauses, *variable_words(scope)])


def texts_of(document: dict[str, Any]) -> list[str]:
    """The claim's statement, followed by its constraints."""
    return [document["claim"]["statement"], *document["claim"].get("given", [])]


def kept_apart(given: list[str]) -> list[str]:
    """The constraints, with brackets where a comma between two, read as "and", would bind more tightly than they do."""
    if len(given) < 2:
        return given
    return [f"({text})" if {"or", "implies"} & set(TOKEN.findall(text)) else text for text in given]


def unshown_statement_words(document: dict[str, Any]) -> str:
    """The words for "infeasible" leave out the statement. They must quote it if its roots or divisors may count."""
    statement = document["claim"]["statement"]
    may_be_undefined = "/" in statement or "sqrt" in statement
    return f", here or in {statement}" if document["status"] == "infeasible" and may_be_undefined else ""


def main_clause(document: dict[str, Any], text: str, given: list[str], scope: Scope) -> str:
    """The statement with this text and these constraints, with what the status says of them."""
    status = document["status"]
    constraints = f" with {', '.join(given)}" if given else ""
    if status == "proved":
        return f"{text}{quantifier_words(scope)}{constraints}"
    if status == "infeasible":
        return f"there is no real point{constraints}"
    if status == "disproved":
        (point,) = document["proof"].values()  # under "point" or "model"
        return f"{text}{constraints} is false{point_words(point, scope)}"
    if status == "unbounded":
        return f"{text}{constraints} has no lower bound"
    return f"{difference_words(text)} is no sum of squares"


def quantifier_words(scope: Scope) -> str:
    """Such as " for all real x, y"; nothing if there are no variables."""
    if scope.dimension is not None:
        return " for all real points"
    names = [name for name in scope.variables if name not in scope.vector]
    return f" for all real {', '.join(names)}" if names else ""


def point_words(point: list[Any], scope: Scope) -> str:
    """Such as " at x = 1, y = 2", from the JSON of a point; nothing if there are no variables."""
    if scope.dimension is None:
        parts = [f"{name} = {text}" for name, text in zip(scope.variables, point)]
    else:
        parts = [f"{count} times {bracketed(text)}" for text, count in point]
    return f" at {', '.join(parts)}" if parts else ""


def difference_words(statement: str) -> str:
    """The polynomial of a statement that is not strict: its greater side less the other."""
    sides = [side.strip() for side in re.split("<=|>=", statement)]
    if len(sides) == 1:
        return f"{sides[0]} plus any constant"
    if "<=" in statement:
        sides.reverse()
    greater, lesser = sides
    return greater if lesser == "0" else f"{greater} - {bracketed(lesser)}"


def bracketed(text: str) -> str:
    """The expression, in brackets if it holds a sign."""
    return f"({text})" if "+" in text or "-" in text else text


def program_words(document: dict[str, Any], digest: str) -> str:
    """What a certificate about the semidefinite program with this digest proves."""
    if document["status"] == "proved":
        words = "optimum"
        if "lower" in document["claim"]:
            words = f"{document['claim']['lower']} <= {words}"
        if "upper" in document["claim"]:
            words = f"{words} <= {document['claim']['upper']}"
    elif "y" in document["proof"]:
        words = "no x has a semidefinite slack"
    else:
        words = "no semidefinite Y meets the equations"
    return f"{words}, for the program {digest}"


def solution_words(claim: dict[str, Any], scope: Scope, digest: str, *, has_late_call: bool) -> str:
    """What a certificate about the program with unknowns that has this digest proves."""
    names = [read_unknown(text, scope).name for text in claim["unknowns"]]
    if len(names) > MOST_NAMES_SHOWN:
        names = [*names[:3], "...", names[-1]]
    count = len(claim["require"])
    requirements = "the requirement" if count == 1 else f"all {count} requirements"
    words = f"the values of {', '.join(names) or 'no unknowns'} meet {requirements}"
    sense = sense_of(claim)
    if sense is not None:
        objective, bound = [" ".join(claim[key].split()) for key in (sense, "bound")]
        words = f"{words}, and {shortened(objective)} {SENSES[sense]} {bound}"
        own = [*scope.variables, *claim["values"], *[read_definition(text).name for text in claim.get("where", [])]]
        famous = [name for name in own if name in FAMOUS_NUMBERS or FAMOUS_FUNCTION.fullmatch(name)]
        for name in sorted(set(famous).intersection(TOKEN.findall(objective))):
            words = f"{words}, {name} being the program's own name"
    if has_late_call:
        words = f"{words}, with diff and integrate worked out in each definition before its arguments are put in"
    return f"{words}, for the program {digest}"


def shortened(objective: str) -> str:
    """The text or, if it is long, its first tokens and "...". Part of a number or a name would read as another."""
    if len(objective) <= LONGEST_OBJECTIVE_SHOWN:
        return objective
    ends = [token.end() for token in TOKEN.finditer(objective) if token.end() <= LONGEST_OBJECTIVE_SHOWN]
    return f"{objective[: max(ends, default=0)]} ...".lstrip()


def with_field(words: str, field: Any) -> str:
    """The words, followed by the meaning of the field's generator if they use it. `field` is its JSON, or None."""
    if field is None or generator_name(field) not in TOKEN.findall(words):
        return words
    low, high = field["interval"]
    root = f"the root of {field['minimal_polynomial']} between {low} and {high}"
    return f"{words}, where {generator_name(field)} is {root}"
