"""The Coq or Lean file for a proof by clauses or a counterexample. Each lemma is a module with a theorem `claim`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from importlib.resources import files
from textwrap import indent

from symsos.algebra.printing import Printer
from symsos.certificates.derivation_reading import FormulaClaim
from symsos.errors import InputError
from symsos.exports.assistants.dialects import Dialect
from symsos.exports.assistants.inferences import REFUTED, Inferences, hypothesis_name
from symsos.exports.assistants.plan import Plan
from symsos.exports.assistants.syntax import is_plain
from symsos.exports.clauses.evaluation import evaluation
from symsos.exports.clauses.outline import outline_of
from symsos.exports.clauses.replay import Instance, Replay, Rule
from symsos.exports.clauses.theorems import Statement, claim_statement, ordinary_claim, written
from symsos.problems.definitions import Let
from symsos.problems.derivations import Derivation, Lemma, Model
from symsos.syntax.expressions import constants_in
from symsos.syntax.logic import Connective


def formula_file(claim: FormulaClaim, proof: Derivation | Model, dialect: Dialect) -> str:
    """Raises InputError if the numbers need more than one square root."""
    if constant := next(iter(constants_in(claim.sides)), None):
        raise InputError(f"Coq and Lean exports know no constants but sqrt(k), and this claim has {constant}")
    if claim.field.degree > 1 and claim.field.radicand is None:
        raise InputError(
            f"this certificate needs a number field of degree {claim.field.degree}, and Coq and Lean exports "
            "are over Q or Q(sqrt k)"
        )
    return _File(claim, dialect).text(proof)


class _File:
    def __init__(self, claim: FormulaClaim, dialect: Dialect) -> None:
        self._claim, self._dialect, self._field = claim, dialect, claim.field
        self._lemmas: dict[Lemma, str] = {}
        self._plans: list[Plan] = []
        self._parts = {"signs": True, "roots": False, "logic": False}  # of the prelude, and whether each is needed

    def text(self, proof: Derivation | Model) -> str:
        statement = claim_statement(self._claim, proof.status)
        if isinstance(proof, Model):
            theorems = [self._counterexample(statement, proof)]
        else:
            lemmas, main = outline_of(statement, proof, self._field, _names)
            theorems = [*map(self._module, lemmas, lemmas.values()), self._theorem(main)]
        self._parts["logic"] = any(isinstance(f, Connective) for f in (statement.conclusion, *statement.given))
        folder, suffix = files(__package__), self._dialect.writer.suffix
        parts = [part for part, is_needed in self._parts.items() if is_needed]
        preludes = [folder.joinpath(f"{part}.{suffix}").read_text("utf-8").rstrip() for part in parts]
        return "\n\n".join([self._dialect.writer.prelude(self._plans), *preludes, *theorems, self._dialect.closing])

    def _module(self, lemma: Lemma, replay: Replay | None) -> str:
        if replay:
            text = self._theorem(replay)
        else:
            self._plans.append(Plan(ordinary_claim(lemma, self._field), lemma.proof))
            text = self._dialect.writer(self._plans[-1]).theorems()
        self._lemmas[lemma] = f"Lemma{len(self._lemmas) + 1}"
        return self._dialect.module.format(self._lemmas[lemma], text)

    def _theorem(self, replay: Replay) -> str:
        statement = replay.statement
        self._parts["roots"] |= any(let.index > 2 for let in replay.lets)
        inner = {name: name if is_plain(name) else f"v'{k}" for k, name in enumerate(statement.variables, 1)}
        introduced = [*inner.values(), *map(hypothesis_name, range(len(statement.hypotheses)))]
        return self._proved(self._stated(statement), introduced, replay, inner)

    def _counterexample(self, statement: Statement, model: Model) -> str:
        """The statement is supposed, and used at the point."""
        printer = Printer((), self._field)
        values = [written(x, printer) for x in model.coordinates]
        instance, nothing = statement.at(values), Statement((), (), (), None)
        derivation = evaluation(instance)
        rule = Rule(instance.hypotheses, instance.conclusion, Instance(values))
        replay = Replay(nothing, derivation, _names(nothing, derivation), self._field, rule)
        return self._proved(f"{self._dialect.connectives['not']} ({self._stated(statement)})", [REFUTED], replay, {})

    def _stated(self, statement: Statement) -> str:
        dialect, name = self._dialect, self._dialect.writer.stated
        binders = dialect.forall.format(" ".join(map(name, statement.variables))) if statement.variables else ""
        parts = [dialect.formula(formula, name) for formula in statement.hypotheses]
        parts.append(dialect.formula(statement.conclusion, name) if statement.conclusion else "False")
        return binders + dialect.implication(parts, "\n  ")

    def _proved(self, theorem: str, introduced: Sequence[str], replay: Replay, inner: Mapping[str, str]) -> str:
        steps = [self._dialect.tactic("intro", " ".join(introduced))] if introduced else []
        steps += Inferences(replay, self._dialect, inner, self._lemmas).steps()
        return self._dialect.theorem.format(theorem, indent("\n".join(steps), "  "))


def _names(statement: Statement, derivation: Derivation) -> list[str]:
    lets = [step for step in derivation.steps if isinstance(step, Let)]
    return [*statement.variables, *(f"t'{k}" for k in range(1, len(lets) + 1))]
