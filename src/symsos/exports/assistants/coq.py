"""The plan in Coq. Sums of squares are data, checked by computation; small equations go to `field`."""

from collections.abc import Callable, Iterable, Sequence

from flint import fmpq, fmpz

from symsos.certificates.claims import ParsedClaim
from symsos.certificates.goals import ProvedClaim
from symsos.exports.assistants.plan import Plan
from symsos.exports.assistants.steps import REFINEMENT, TIME, Equation, Fact, Lemma, Nonnegativity, PolynomialInTime
from symsos.exports.assistants.syntax import Writer, render
from symsos.problems.proofs import Proof
from symsos.syntax.expressions import Expression, Name, renamed

# Coq's keywords, and the names that a statement needs.
_RESERVED = frozenset(
    "Axiom CoFixpoint Definition Fixpoint Hypothesis IF Parameter Prop SProp Set Theorem Type Variable as at by cofix "  # noqa: SIM905
    "else end exists exists2 fix for forall fun if in let match mod return then using where with False R sqrt "
    "True Rabs Rmin Rmax".split()
)
_LEAST_IN_HEXADECIMAL = 10**9  # shorter numerals cost Coq nothing, and people read decimals


def to_coq(claim: ParsedClaim, proof: Proof) -> str:
    """The text of a Coq file that states the claim as a theorem and proves it."""
    plan = Plan(claim, proof)
    return f"{Coq.prelude([plan])}\n\n{Coq(plan).theorems()}"


def goals_to_coq(goals: Sequence[ProvedClaim]) -> str:
    """One file, in which each goal has a module with its theorem."""
    plans = {goal.identifier: Plan(goal.claim, goal.proof) for goal in goals}
    modules = (f"Module {name}.\n\n{Coq(plan).theorems()}\n\nEnd {name}." for name, plan in plans.items())
    return "\n\n".join([Coq.prelude(plans.values()), *modules])


class Coq(Writer):
    suffix, root, gap, relations = "v", "sqrt", "_", {"!=": "<>"}

    @classmethod
    def numeral(cls, number: fmpz) -> str:
        return str(number)

    @classmethod
    def exponent(cls, degree: int) -> str:
        return str(degree)

    @classmethod
    def reciprocal(cls, divisor: str) -> str:
        return f"(/ ({divisor}))"

    @classmethod
    def positive(cls, number: fmpq) -> str:
        return f"(positive_number {number})"

    @classmethod
    def stated(cls, variable: str) -> str:
        return f"{variable}'" if variable in _RESERVED else variable

    def equation_names(self, equation: Equation) -> list[str]:
        """Atoms are variables here, which leaves `field` no side conditions."""
        return self.atoms.used_by(self.atoms.named(equation.left), equation.right)

    def theorems(self) -> str:
        """The lemmas of the plan, and then its theorem."""
        plan, variables = self.plan, self.plan.theorem.variables
        binders = f"forall {' '.join(map(self.stated, variables))} : R,\n  " if variables else ""
        names = self.names([*variables, *plan.theorem.hypotheses])
        steps = [f"intros {names}."] if names else []
        for name, proof in plan.derivation.steps.items():
            steps.append(
                f"refine {self.term(proof)}." if name == REFINEMENT else f"pose proof {self.term(proof)} as {name}."
            )
        theorem = f"Theorem claim : {binders}" + " ->\n  ".join(self.statement())
        return "\n\n".join(
            [
                *map(self._lemma, plan.derivation.lemmas),
                _proved(theorem, *steps, f"exact {self.term(plan.last)}."),
            ]
        )

    def _lemma(self, lemma: Lemma) -> str:
        names = self.bound_by(lemma)
        head = f"Lemma {lemma.name} ({self.names(names)} : R)" if names else f"Lemma {lemma.name}"
        if isinstance(lemma, Equation):
            return _proved(f"{head} :\n  {self.formal(lemma.left)} =\n  {self.formal(lemma.right)}", "field.")
        if isinstance(lemma, PolynomialInTime):
            return self._polynomial_in_time(head, lemma)
        return self._nonnegativity(head, lemma, names)

    def _polynomial_in_time(self, head: str, lemma: PolynomialInTime) -> str:
        names, paths = self.atoms.used_by(lemma.expression), "(Forall_nil _)"
        for name in reversed(names):
            path = f"fun {TIME} => {self.formal(renamed(Name(name), lemma.moving))}"
            paths = f"(Forall_cons ({path}) {'(moving _ _)' if name in lemma.moving else '(resting _)'}\n    {paths})"
        return _proved(
            f"{head} :\n  polynomial (fun {TIME} => {self.formal(renamed(lemma.expression, lemma.moving))})",
            f"exact (polynomial_on_paths _ {paths}\n    ({_reflecting(names)(lemma.expression)})%poly).",
        )

    def _nonnegativity(self, head: str, lemma: Nonnegativity, names: list[str]) -> str:
        reflected = _reflecting(names)
        equations = [fact for fact in lemma.facts if fact.is_equation]

        def listing(facts: Sequence[Fact], proof: Callable[[Fact], str]) -> str:
            entries = "".join(f"(Forall_cons ({reflected(f.expression)})%poly {proof(f)}\n    " for f in facts)
            return f"{entries}(Forall_nil _){')' * len(facts)}"

        summands = [
            f"summand {_hexadecimal(s.weight.p)} [{'; '.join(str(lemma.facts.index(f)) for f in s.facts)}]%nat\n    "
            + _listed(map(reflected, s.roots), "    ")
            for s in lemma.summands
        ]
        ideal = [f"({equations.index(fact)}%nat, {reflected(cofactor)})" for cofactor, fact in lemma.ideal]
        data = [f"({reflected(lemma.goal)})%poly", f"{_listed(summands, '  ')}%poly", f"{_listed(ideal, '  ')}%poly"]
        definition = "\n  ".join([f"Definition {lemma.name}'data := identity {_hexadecimal(lemma.scale.p)}", *data])
        point = "; ".join(map(self.name, names))
        signs, zeros = listing(lemma.facts, self.sign), listing(equations, lambda f: f.name)
        return f"{definition}.\n\n" + _proved(
            f"{head}{self.premises(lemma)} :\n  0 <= {self.formal(lemma.goal)}",
            f"refine (identity_sound [{point}] _ _ {lemma.name}'data\n    {signs}\n    {zeros} _).",
            "vm_cast_no_check (eq_refl true).",
        )


def _proved(statement: str, *steps: str) -> str:
    return f"{statement}.\nProof.\n  " + "\n  ".join(steps) + "\nQed."


def _listed(entries: Iterable[str], indent: str) -> str:
    return "[" + f";\n{indent} ".join(entries) + "]"


def _hexadecimal(number: fmpz) -> str:
    """Coq reads a long numeral much faster in this base."""
    return hex(int(number)) if number >= _LEAST_IN_HEXADECIMAL else str(number)


def _reflecting(names: list[str]) -> Callable[[Expression], str]:
    """A function that writes an expression as the prelude's data, with these names as its numbered variables."""
    numbers = {name: f"var {k}" for k, name in enumerate(names, 1)}

    def integer(value: fmpq) -> str:
        assert value.q == 1, "the plan has cleared all denominators"
        return f"int {_hexadecimal(value.p)}"

    return lambda expression: render(expression, numbers.__getitem__, integer)
