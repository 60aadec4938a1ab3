"""The plan in Lean 4 with Mathlib: each identity by `ring`, and each sign by an explicit term."""

from collections.abc import Sequence

from flint import fmpq, fmpz

from symsos.certificates.claims import ParsedClaim
from symsos.certificates.goals import ProvedClaim
from symsos.exports.assistants.atoms import product, total
from symsos.exports.assistants.plan import Plan
from symsos.exports.assistants.steps import REFINEMENT, TIME, Equation, Lemma, Nonnegativity, PolynomialInTime
from symsos.exports.assistants.syntax import Writer, is_plain, render
from symsos.problems.proofs import Proof
from symsos.syntax.expressions import Expression, Literal, Power, renamed

_EVALUATION = ", ".join(f"Polynomial.eval_{rule}" for rule in ("add", "sub", "neg", "mul", "pow", "C", "X"))

Signed = tuple[Expression, str]  # with the proof that it is nonnegative


def to_lean(claim: ParsedClaim, proof: Proof) -> str:
    """The text of a Lean file that states the claim as a theorem and proves it."""
    plan = Plan(claim, proof)
    return "\n\n".join([Lean.prelude([plan]), Lean(plan).theorems(), "end Symsos"])


def goals_to_lean(goals: Sequence[ProvedClaim]) -> str:
    """One file, in which each goal has a namespace with its theorem."""
    plans = {goal.identifier: Plan(goal.claim, goal.proof) for goal in goals}
    namespaces = (f"namespace {name}\n\n{Lean(plan).theorems()}\n\nend {name}" for name, plan in plans.items())
    return "\n\n".join([Lean.prelude(plans.values()), *namespaces, "end Symsos"])


class Lean(Writer):
    suffix, root, gap, relations = "lean", "Real.sqrt", "?_", {"!=": "≠", "<=": "≤", ">=": "≥"}

    @classmethod
    def numeral(cls, number: fmpz) -> str:
        return f"({number} : ℝ)"

    @classmethod
    def exponent(cls, degree: int) -> str:
        """Lean elaborates untyped exponents in a time that is quadratic in their number."""
        return f"({degree} : ℕ)"

    @classmethod
    def reciprocal(cls, divisor: str) -> str:
        return f"(({divisor})⁻¹)"

    @classmethod
    def positive(cls, number: fmpq) -> str:
        return f"(by norm_num : (0 : ℝ) < {cls.numeral(number.p)})"

    @classmethod
    def stated(cls, variable: str) -> str:
        """Mathlib has too many keywords to list, and quotes make any word a name."""
        if is_plain(variable):
            return variable
        return f"{variable}'" if variable in ("Real", "False", "True") else f"«{variable}»"

    def equation_names(self, equation: Equation) -> list[str]:
        """`ring` knows that division multiplies by a reciprocal, so atoms keep their values."""
        return list(self.atoms.variables)

    def theorems(self) -> str:
        """The lemmas of the plan, and then its theorem."""
        plan, variables = self.plan, self.plan.theorem.variables
        binders = f"∀ {' '.join(map(self.stated, variables))} : ℝ,\n    " if variables else ""
        names = self.names([*variables, *plan.theorem.hypotheses])
        steps = [f"intro {names}"] if names else []
        for name, proof in plan.derivation.steps.items():
            steps.append(f"refine {self.term(proof)}" if name == REFINEMENT else f"have {name} := {self.term(proof)}")
        theorem = f"theorem claim : {binders}" + " →\n    ".join(self.statement()) + " := by"
        claim = "\n  ".join([theorem, *steps, f"exact {self.term(plan.last)}"])
        return "\n\n".join([*map(self._lemma, plan.derivation.lemmas), claim])

    def _lemma(self, lemma: Lemma) -> str:
        names = self.bound_by(lemma)
        head = f"theorem {lemma.name} ({self.names(names)} : ℝ)" if names else f"theorem {lemma.name}"
        if isinstance(lemma, Equation):
            return f"{head} :\n    {self.actual(lemma.left)} =\n    {self.actual(lemma.right)} := by\n  ring"
        if isinstance(lemma, PolynomialInTime):
            return self._polynomial_in_time(head, lemma)
        right, proof = self._right_side(lemma)
        left = product(Literal(lemma.scale), lemma.goal)
        return (
            f"{head}{self.premises(lemma)} :\n    (0 : ℝ) ≤ {self.formal(lemma.goal)} := by\n"
            f"  have identity : {self.formal(left)} =\n    {self.formal(right)} := by\n    ring\n"
            f"  exact unscale_nonneg {self.positive(lemma.scale)} identity\n    {proof}"
        )

    def _polynomial_in_time(self, head: str, lemma: PolynomialInTime) -> str:
        moved = renamed(lemma.expression, lemma.moving)
        abstract = render(
            moved,
            lambda name: "Polynomial.X" if name == TIME else f"Polynomial.C {self.name(name)}",
            # A fraction stays inside C: between polynomials, / is Euclidean division.
            lambda value: f"Polynomial.C ({self.number(value)})",
            self.exponent,
        )
        return (
            f"{head} :\n    IsPolynomial (fun {TIME} : ℝ => {self.formal(moved)}) := by\n"
            f"  refine ⟨({abstract} : Polynomial ℝ), fun {TIME} => ?_⟩\n  simp only [{_EVALUATION}]"
        )

    def _right_side(self, lemma: Nonnegativity) -> Signed:
        """The right side of the lemma's identity, with the proof that it is nonnegative."""
        terms: list[Signed] = []
        for summand in lemma.summands:
            signed = _sum([(Power(root, 2), "(sq_nonneg _)") for root in summand.roots])
            weight = Literal(summand.weight), f"(weaken {self.positive(summand.weight)})"
            for factor, proof in [*((f.expression, self.sign(f)) for f in reversed(summand.facts)), weight]:
                signed = product(factor, signed[0]), f"(mul_nonneg {proof} {signed[1]})"
            terms.append(signed)
        terms += [(product(c, fact.expression), f"(multiple_nonneg {fact.name})") for c, fact in lemma.ideal]
        return _sum(terms or [(Literal(fmpq(0)), "zero_nonneg")])


def _sum(terms: Sequence[Signed]) -> Signed:
    """In halves, which keeps the term shallow."""
    if len(terms) == 1:
        return terms[0]
    (left, first), (right, second) = _sum(terms[: len(terms) // 2]), _sum(terms[len(terms) // 2 :])
    return total(left, right), f"(add_nonneg {first}\n    {second})"
