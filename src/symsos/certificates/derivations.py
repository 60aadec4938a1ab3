"""A proof by clauses as JSON."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from symsos.algebra.printing import Printer
from symsos.algebra.system import Fact
from symsos.problems.definitions import Let
from symsos.problems.derivations import Derivation, Have, Learn, Lemma, Step, Summand, Use
from symsos.problems.proofs import Proof

ProofWriter = Callable[[Proof, Printer], dict[str, object]]


def write_derivation(derivation: Derivation, printer: Printer, write_ordinary: ProofWriter) -> dict[str, object]:
    """The printer has the names of the claim's variables."""
    numbers = {lemma: k for k, lemma in enumerate(derivation.lemmas())}
    lemmas = [_lemma(lemma, printer, numbers, write_ordinary) for lemma in numbers]
    steps = _steps(derivation.steps, printer, numbers)
    return {"lemmas": lemmas, "steps": steps} if lemmas else {"steps": steps}


def _lemma(
    lemma: Lemma, outer: Printer, numbers: Mapping[Lemma, int], write_ordinary: ProofWriter
) -> dict[str, object]:
    printer = outer.renamed([f"y{k + 1}" for k in range(lemma.variable_count)])
    written: dict[str, object] = {"variables": list(printer.variables)}
    if lemma.given:
        written["given"] = [_fact(fact, printer) for fact in lemma.given]
    if lemma.statement is not None:
        written["statement"] = _fact(lemma.statement, printer)
    if isinstance(lemma.proof, Derivation):
        return written | {"proof": {"steps": _steps(lemma.proof.steps, printer, numbers)}}
    return written | {"proof": write_ordinary(lemma.proof, printer)}


def _steps(steps: Sequence[Step], printer: Printer, numbers: Mapping[Lemma, int]) -> list[dict[str, Any]]:
    count = max((step.variable + 1 for step in steps if isinstance(step, Let)), default=0)
    stem = "t" + "_" * max((len(name) for name in printer.variables if name.startswith("t")), default=0)
    named = printer.renamed([*printer.variables, *(f"{stem}{k + 1}" for k in range(count - len(printer.variables)))])
    return [_step(step, named, numbers) for step in steps]


def _step(step: Step, printer: Printer, numbers: Mapping[Lemma, int]) -> dict[str, Any]:
    match step:
        case Let():
            return {"let": printer.variables[step.variable], "be": _application(step, printer)}
        case Have():
            return _have(step, printer)
        case Use(lemma, at):
            return {"use": numbers[lemma], "at": list(map(printer.polynomial, at))}
        case Learn(facts):
            return {"learn": [_fact(fact, printer) for fact in facts]}


def _application(let: Let, printer: Printer) -> str:
    arguments = ", ".join(map(printer.polynomial, let.arguments))
    if let.function == "ite":
        return f"ite({let.condition}, {arguments})"
    if let.function == "reciprocal":
        return f"1/({arguments})"
    return f"({arguments})^(1/{let.index})" if let.function == "root" else f"{let.function}({arguments})"


def _have(step: Have, printer: Printer) -> dict[str, Any]:
    written: dict[str, Any] = {"have": _fact(step.fact, printer)}
    if step.times:
        written["times"] = [_fact(fact, printer) for fact in step.times]
    if step.summands:
        written["sum"] = [_summand(summand, printer) for summand in step.summands]
    if step.ideal:
        written["ideal"] = [{"given": _fact(f, printer), "times": printer.polynomial(p)} for f, p in step.ideal]
    return written


def _summand(summand: Summand, printer: Printer) -> dict[str, object]:
    written: dict[str, object] = {} if summand.weight == 1 else {"weight": printer.number(summand.weight)}
    if summand.square is not None:
        written["square"] = printer.polynomial(summand.square)
    if summand.given:
        written["given"] = [_fact(fact, printer) for fact in summand.given]
    return written


def _fact(fact: Fact, printer: Printer) -> str:
    return f"{printer.polynomial(fact.polynomial)} {fact.relation} 0"
