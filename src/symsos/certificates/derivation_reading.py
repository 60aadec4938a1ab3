"""A verified claim with formulas, and its proof by clauses, as nodes: the inverse of derivations.py."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from symsos.algebra.fields import Field, Number, field_of
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.certificates.scope import Scope
from symsos.errors import InputError
from symsos.problems.derivations import Derivation, Have, Learn, Lemma, Step, Summand, Use
from symsos.problems.proofs import Claim, Proof
from symsos.syntax.expressions import Expression
from symsos.syntax.formula_grammar import FormulaReader
from symsos.syntax.logic import Formula, links_in
from symsos.transforms.auxiliaries import Lifting

JsonObject = Mapping[str, Any]
OrdinaryReader = Callable[[str, JsonObject, Scope], Proof]  # from a status and a proof of version 1


@dataclass(frozen=True)
class FormulaClaim:
    """A claim that the verifier has accepted. `constants` holds the field's generator by name, if there is one."""

    variables: Sequence[str]
    statement: Formula
    given: Sequence[Formula]
    constants: Mapping[str, Number]

    @staticmethod
    def of(written: Claim, constants: Mapping[str, Number]) -> FormulaClaim:
        statement, *given = (_reader(t, written).formula() for t in (written.statement, *written.given))
        return FormulaClaim(written.variables, statement, given, constants)

    @property
    def field(self) -> Field:
        return field_of(self.constants.values())

    @property
    def sides(self) -> list[Expression]:
        return [side for formula in (self.statement, *self.given) for side in formula.sides]


class DerivationReader:
    """Every function in the claim or the steps gets one `Let`, and those come first. Other names are written out."""

    def __init__(self, written: Claim, constants: Mapping[str, Number], read_ordinary: OrdinaryReader) -> None:
        self._written, self._constants, self._read_ordinary = written, constants, read_ordinary
        self._lemmas: list[Lemma] = []

    def read(self, status: str, proof: JsonObject) -> Derivation:
        for entry in proof.get("lemmas", []):
            self._lemmas.append(self._lemma(entry))
        sides = FormulaClaim.of(self._written, self._constants).sides
        return Derivation(self._steps(proof["steps"], self._written.variables, sides), status)

    def _lemma(self, entry: JsonObject) -> Lemma:
        variables, proof = entry["variables"], entry["proof"]
        lifting = self._lifting(variables, [])
        given = [fact for text in entry.get("given", []) for fact in self._facts(text, lifting)]
        statement = self._facts(entry["statement"], lifting)[0] if "statement" in entry else None
        status = "proved" if statement else "infeasible"
        if "steps" in proof:
            return Lemma(len(variables), given, statement, Derivation(self._steps(proof["steps"], variables), status))
        scope = Scope(variables, self._constants)
        return Lemma(len(variables), given, statement, self._read_ordinary(status, proof, scope))

    def _lifting(self, variables: Sequence[str], expressions: Sequence[Expression]) -> Lifting:
        lifting = Lifting(variables, expressions)
        for name, value in self._constants.items():
            lifting.name(name, Polynomial.constant(value, lifting.count))
        return lifting

    def _formula(self, text: str) -> Formula:
        return _reader(text, self._written).formula()

    def _facts(self, text: str, lifting: Lifting) -> list[Fact]:
        return [Fact(lifting.value(link.difference), link.normal_relation) for link in links_in(self._formula(text))]

    def _steps(
        self, entries: Sequence[JsonObject], variables: Sequence[str], sides: Sequence[Expression] = ()
    ) -> list[Step]:
        if any("means" in entry for entry in entries):
            raise InputError("a proof that gives names to formulas has no export")
        in_steps = [side for text in set(_texts_in(entries)) for side in self._formula(text).sides]
        lifting = self._lifting(variables, [*sides, *in_steps])
        for side in sides:
            lifting.value(side)
        steps = [step for entry in entries if (step := self._step(entry, lifting))]
        return [*lifting.lets, *steps]

    def _step(self, entry: JsonObject, lifting: Lifting) -> Step | None:
        def value(text: str) -> Polynomial:
            return lifting.value(_reader(text, self._written).sum())

        def facts(texts: Sequence[str]) -> list[Fact]:
            return [fact for text in texts for fact in self._facts(text, lifting)]

        def summand(term: JsonObject) -> Summand:
            square = value(term["square"]) if "square" in term else None
            return Summand(facts(term.get("given", [])), value(term.get("weight", "1")).constant_term, square)

        if "let" in entry:
            lifting.name(entry["let"], value(entry["be"]))
            return None
        if "use" in entry:
            return Use(self._lemmas[entry["use"]], list(map(value, entry["at"])))
        if "learn" in entry:
            return Learn(facts(entry["learn"]))
        ideal = [(facts([term["given"]])[0], value(term["times"])) for term in entry.get("ideal", [])]
        summands = list(map(summand, entry.get("sum", [])))
        return Have(facts([entry["have"]])[0], summands, facts(entry.get("times", [])), ideal)


def _reader(text: str, claim: Claim) -> FormulaReader:
    return FormulaReader(text, claim.radicands, claim.constants)


def _texts_in(data: object) -> Iterator[str]:
    if isinstance(data, str):
        yield data
    elif isinstance(data, list | dict):
        for part in data.values() if isinstance(data, dict) else data:
            yield from _texts_in(part)
