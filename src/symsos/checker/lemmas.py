"""The key "lemmas": facts about polynomials in variables of their own, which steps may use at any values."""

from typing import Any

from symsos.checker.claims import BOUNDED, Claim, Condition
from symsos.checker.clauses import negated
from symsos.checker.derivations import Lemma, check_steps
from symsos.checker.documents import as_object, items, members
from symsos.checker.errors import located, require
from symsos.checker.expressions import is_name
from symsos.checker.formulas import FormulaParser, Vocabulary
from symsos.checker.polynomials import multiply
from symsos.checker.quantities import Quantities
from symsos.checker.scopes import Scope
from symsos.checker.statuses import check_status
from symsos.checker.variables import COORDINATE, first_variables


def read_lemmas(data: Any, scope: Scope) -> list[Lemma]:
    """The lemmas in a list. Each is true, by a proof that may use those before it."""
    lemmas: list[Lemma] = []
    for k, entry in enumerate(items(data, "proof.lemmas")):
        with located(f"proof.lemmas[{k}]"):
            lemmas.append(read_lemma(entry, scope, lemmas))
    return lemmas


def read_lemma(data: Any, outer: Scope, earlier: list[Lemma]) -> Lemma:
    """One lemma, which is true. Of the claim it knows only the field."""
    entry = members(data, "a lemma", ["variables", "proof"], ["given", "statement"])
    names = items(entry["variables"], "variables")
    require(all(is_name(name) for name in names), "variables must be names")
    require(len({*outer.constants, *names}) == len(outer.constants) + len(names), "a name has two meanings")
    scope = outer._replace(variables=names).with_unknowns(names, first_variables(COORDINATE, len(names)))
    quantities = Quantities()
    vocabulary = Vocabulary(scope, quantities)

    given = []
    for text in items(entry.get("given", []), "given"):
        given += FormulaParser(text, vocabulary).read_whole_chain()
    statement = FormulaParser(entry["statement"], vocabulary).read_whole_relation() if "statement" in entry else None
    require(not quantities.listed, "a lemma must be about polynomials")

    proof = as_object(entry["proof"], "proof")
    if "steps" in proof:
        assumed = [quantities.literal(*g) for g in given]
        if statement is not None:
            assumed.append(negated(quantities.literal(*statement)))
        check_steps(members(proof, "proof", ["steps"])["steps"], assumed, vocabulary, scope, earlier)
    else:
        ordinary = [Condition(multiply(g.polynomial, g.polynomial), ">") if g.relation == "!=" else g for g in given]
        if statement is None:
            check_status("infeasible", Claim(Condition({}, BOUNDED), ordinary, []), proof, scope)
        else:
            check_status("proved", Claim(statement, ordinary, []), proof, scope)
    return Lemma(len(names), given, statement)
