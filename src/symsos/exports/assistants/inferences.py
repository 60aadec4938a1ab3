"""A replayed proof by clauses as the steps of a theorem's proof. Each inference is one explicit term."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from itertools import count

from symsos.algebra.fields import ONE, Number, magnitude, sign
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.exports.assistants.atoms import difference, product, total
from symsos.exports.assistants.dialects import Dialect, higher_root
from symsos.exports.assistants.equalities import Equalities, call, grouped
from symsos.exports.clauses.propagation import Branch, Inference, Nogood, Sign, Supposition
from symsos.exports.clauses.replay import HOLDS, Hypothesis, Instance, Property, Replay, Rule
from symsos.exports.clauses.theorems import NOUGHT, link_of
from symsos.problems.definitions import Let
from symsos.problems.derivations import Have, Lemma, Summand, Use
from symsos.syntax.expressions import Expression, Power, Sum
from symsos.syntax.logic import Connective, Formula
from symsos.syntax.relations import Link

REFUTED = "claimed'0"  # the statement that a counterexample refutes
_RELATIONS = {">=": "ge", "<=": "le", ">": "gt", "<": "lt", "=": "eq", "!=": "ne"}

Signed = tuple[Expression, str]  # with the proof that it is positive, or nonnegative


def hypothesis_name(number: int) -> str:
    return f"given'{number}"


class Inferences:
    """An atom that is a polynomial gets a name, and its literals are `has` of that. A connective stands for itself."""

    def __init__(self, replay: Replay, dialect: Dialect, inner: Mapping[str, str], lemmas: Mapping[Lemma, str]) -> None:
        self._replay, self._dialect, self._lemmas = replay, dialect, lemmas
        self._equalities = Equalities(replay, dialect, inner)
        self._numbers = count(1)
        self._atom_names: dict[int, str] = {}
        self._names: dict[Inference | Branch | Supposition, str] = {}

    def steps(self) -> list[str]:
        """Those that follow the introduction of the hypotheses."""
        replay, steps = self._replay, []
        if replay.failure and replay.statement.conclusion:
            name = self._names[replay.failure] = self._fresh("h")
            absurd = self._supposing(replay.failure.literal, name, self._dialect.writer.gap)
            literal = self._denied(replay.failure.literal, absurd)
            steps.append(self._dialect.tactic("refine", self._stated(replay.statement.conclusion, literal)))
        steps += self._chain(replay.steps)
        return [*self._equalities.steps, *steps]

    def _chain(self, chain: Sequence[Inference | Branch]) -> list[str]:
        steps = []
        for step in chain:
            name = self._names[step] = self._fresh("h")
            if isinstance(step, Branch):
                self._names |= {supposition: self._fresh("h") for supposition in step.suppositions}
                names = " ".join(self._names[supposition] for supposition in step.suppositions)
                claim = self._dialect.implication([*(self._text(s.literal) for s in step.suppositions), "False"])
                opening = [self._dialect.tactic("intro", names)] if names else []
                steps.append(self._dialect.block(name, claim, [*opening, *self._chain(step.inferences)]))
            elif step.result is None:
                steps.append(self._dialect.tactic("exact", self._conflict(step, {})))
            else:
                steps.append(self._dialect.have(name, self._inferred(step, step.result)))
        return steps

    def _fresh(self, letter: str) -> str:
        return f"{letter}'{next(self._numbers)}"

    # Literals.

    def _is_connective(self, literal: Sign) -> bool:
        return isinstance(self._replay.atoms[literal.atom], Connective)

    def _atom(self, number: int) -> tuple[str, Expression]:
        atom = self._replay.atoms[number]
        assert isinstance(atom, Polynomial)
        written = self._replay.written(atom)
        if number not in self._atom_names:
            self._atom_names[number] = self._fresh("p")
            self._equalities.name(self._equalities.argument(written), self._atom_names[number])
        return self._atom_names[number], written

    def _text(self, literal: Sign) -> str:
        atom = self._replay.atoms[literal.atom]
        if isinstance(atom, Polynomial):
            return f"{self._dialect.has} {_flags(literal)} {self._atom(literal.atom)[0]}"
        text = self._formula(atom)
        return text if literal.signs == HOLDS else f"({self._dialect.implication([text, 'False'])})"

    def _formula(self, formula: Formula) -> str:
        return self._dialect.formula(formula, self._equalities.spelled)

    def _supposing(self, literal: Sign, name: str, body: str) -> str:
        return f"(fun ({name} : {self._text(literal)}) => {body})"

    def _denied(self, literal: Sign, absurd: str) -> str:
        """The negated literal, from the proof that the literal implies False."""
        if not self._is_connective(literal):
            return call("otherwise", _flags(literal.negated()), absurd, self._dialect.by_computing)
        return absurd if literal.signs == HOLDS else call("indirectly", absurd)

    def _clash(self, literal: Sign, proof: str, denial: str) -> str:
        if not self._is_connective(literal):
            return call("clash", proof, denial, self._dialect.by_computing)
        return call(denial, proof) if literal.signs == HOLDS else call(proof, denial)

    def _narrowed(self, literal: Sign, first: str, second: str) -> str:
        return call("narrow", _flags(literal), first, second, self._dialect.by_computing)

    def _inferred(self, inference: Inference, result: Sign) -> str:
        supposed, name = Sign(result.atom, inference.nogood.merged()[result.atom]), self._fresh("s")
        conflict = self._conflict(inference, {result.atom: (supposed, name)})
        proof = self._denied(supposed, self._supposing(supposed, name, conflict))
        return self._narrowed(result, proof, self._names[inference.before]) if inference.before else proof

    def _conflict(self, inference: Inference, supposed: Mapping[int, tuple[Sign, str]]) -> str:
        known = {r.result.atom: (r.result, self._names[r]) for r in inference.reasons if r.result} | dict(supposed)
        proofs = []
        for literal in inference.nogood.literals:
            stronger, name = known[literal.atom]
            proofs.append(name if stronger == literal else self._narrowed(literal, name, name))
        return self._absurdity(inference.nogood, proofs)

    def _absurdity(self, nogood: Nogood, proofs: Sequence[str]) -> str:
        cause = nogood.cause
        if isinstance(cause, Supposition):
            return self._clash(cause.literal, self._names[cause], proofs[0])
        if isinstance(cause, Branch):
            return call(self._names[cause], *proofs)
        assert isinstance(cause, Rule)
        premises = list(map(self._stated, cause.premises, proofs))
        if isinstance(cause.source, Property) and cause.source.name in ("either", "vacuous", "regardless"):
            return _against(cause.source, proofs[-1], premises[0])
        conclusion = self._concluded(cause, premises)
        return self._contrary(cause.conclusion, conclusion, proofs[-1]) if cause.conclusion else conclusion

    # Between formulas as they are written and their literals.

    def _contrary(self, formula: Formula, proof: str, denial: str) -> str:
        """False, from the formula and the negation of its literal."""
        return self._clash(self._replay.literal(formula), self._read(formula, proof), denial)

    def _read(self, formula: Formula, proof: str) -> str:
        """The literal, from the formula."""
        if isinstance(formula, Link):
            atom, factor = self._replay.atom_of(formula)
            (name, written), (plain, same) = self._atom(atom), self._equalities.rewritten(difference(*formula.sides))
            signs = call("along", same, call(f"read_{_RELATIONS[formula.relation]}", proof))
            return call("along", f"{name}'is", self._scaled(signs, plain, factor, written))
        if formula.kind != "not":
            return proof
        inner, name = self._replay.literal(formula.parts[0]), self._fresh("s")
        return self._denied(inner, self._supposing(inner, name, call(proof, self._stated(formula.parts[0], name))))

    def _stated(self, formula: Formula, proof: str) -> str:
        """The formula, from the literal."""
        if isinstance(formula, Link):
            atom, factor = self._replay.atom_of(formula)
            (name, written), (plain, same) = self._atom(atom), self._equalities.rewritten(difference(*formula.sides))
            signs = self._scaled(call("along", call("turned", f"{name}'is"), proof), written, ONE / factor, plain)
            return call(f"state_{_RELATIONS[formula.relation]}", call("along", call("turned", same), signs))
        if formula.kind != "not":
            return proof
        name = self._fresh("s")
        return f"(fun ({name} : {self._formula(formula.parts[0])}) => {self._contrary(formula.parts[0], name, proof)})"

    def _scaled(self, signs: str, source: Expression, factor: Number, target: Expression) -> str:
        """The signs of the target, which is the source times the factor."""
        equalities, size = self._equalities, magnitude(factor)
        if factor == 1:
            return call("along", equalities.equation(source, target), signs)
        rule, signed = ("rescale", source) if sign(factor) > 0 else ("mirror", Sum(((True, grouped(source)),)))
        equation = equalities.equation(target, product(equalities.number(size), signed))
        return call(rule, equalities.positive(size), equation, signs)

    # Rules.

    def _concluded(self, rule: Rule, premises: Sequence[str]) -> str:
        match rule.source:
            case Hypothesis(number):
                return hypothesis_name(number)
            case Use(lemma, at):
                values = (self._equalities.argument(self._replay.written(value)) for value in at)
                return call(f"{self._lemmas[lemma]}.claim", *values, *premises)
            case Instance(values):
                return call(REFUTED, *map(self._equalities.argument, values), *premises)
            case Have() as have:
                proofs = dict(zip(rule.premises, premises))
                return self._by_identity(have, lambda fact: proofs[link_of(fact, self._replay.printer)])
            case Property(name, Let() as let) if let.index > 2:
                rule_name = name.replace("root", higher_root(let.index))
                order = [self._dialect.by_computing] if name == "root_power" else []
                return call(rule_name, self._equalities.definition(let), *order, *premises)
            case Property(name, Let() as let, position):
                return _of_function(name, let, position, self._equalities.definition(let), premises)
            case Property(name, Connective() as whole, position):
                return _of_connective(name, whole, position, premises)
        return rule.source.name

    def _by_identity(self, have: Have, proof_of: Callable[[Fact], str]) -> str:
        equalities, written = self._equalities, self._replay.written

        def positive(fact: Fact) -> Signed:
            if fact.relation == "!=":
                return Power(written(fact.polynomial), 2), call("positive_square", proof_of(fact))
            return written(fact.polynomial), call("flip_gt", proof_of(fact))

        def nonnegative(fact: Fact) -> Signed:
            if fact.is_strict:
                return _weakened(positive(fact))
            return written(fact.polynomial), call("flip_ge", proof_of(fact))

        def weight(number: Number) -> Signed:
            return equalities.number(number), equalities.positive(number)

        def term(summand: Summand) -> Signed:
            factors = [_weakened(weight(summand.weight)), *map(nonnegative, summand.given)]
            if summand.square is not None:
                root = written(summand.square)
                factors.append((Power(root, 2), call("nonneg_square", equalities.argument(root))))
            return _joined(product, "nonneg_product", factors)

        summands, relation = list(have.summands), have.fact.relation
        terms: list[Signed] = []
        if relation == ">":
            strict = summands.pop(next(k for k, summand in enumerate(summands) if _is_positive(summand)))
            size = strict.weight * (strict.square.constant_term**2 if strict.square else ONE)
            terms.append(_joined(product, "positive_product", [weight(size), *map(positive, strict.given)]))
        terms += map(term, summands)
        right, signed = _joined(
            total, "positive_sum" if relation == ">" else "nonneg_sum", terms or [(NOUGHT, "zero_nonneg")]
        )
        times, is_positive = _joined(product, "positive_product", list(map(positive, have.times)) or [weight(ONE)])
        multiples = [product(written(cofactor), written(fact.polynomial)) for fact, cofactor in have.ideal]
        equation = equalities.equation(product(times, written(have.fact.polynomial)), total(right, *multiples))
        for fact, _ in reversed(have.ideal):
            equation = call("modulo", equation, proof_of(fact))
        return call(f"quotient_{_RELATIONS[relation]}", is_positive, equation, *([] if relation == "=" else [signed]))


def _flags(literal: Sign) -> str:
    return " ".join("true" if s in literal.signs else "false" for s in (-1, 0, 1))


def _weakened(positive: Signed) -> Signed:
    return positive[0], call("weaken", positive[1])


def _joined(operation: Callable[..., Expression], rule: str, parts: Sequence[Signed]) -> Signed:
    expressions, proofs = zip(*parts)
    return operation(*expressions), reduce(lambda left, right: call(rule, left, right), proofs)


def _is_positive(summand: Summand) -> bool:
    return (summand.square is None or summand.square.degree == 0) and all(fact.is_strict for fact in summand.given)


def _of_function(name: str, let: Let, position: int, definition: str, premises: Sequence[str]) -> str:
    """min and max of several arguments lean right."""
    if name == "attained":
        return reduce(lambda rest, differs: call(f"{let.function}_other", rest, differs), premises, definition)
    if name == "bound":
        bound = call(f"{let.function}_bound", definition)
        return _descended(bound, f"{let.function}_rest", f"{let.function}_first", position, len(let.arguments))
    return call(name, definition, *premises)


def _of_connective(name: str, whole: Connective, position: int, premises: Sequence[str]) -> str:
    if name == "both":
        return reduce(lambda rest, first: call("both", first, rest), reversed(premises)) if premises else "truth"
    if name == "part":
        return _descended(premises[0], "other_parts", "first_part", position, len(whole.parts))
    if name == "neither" and whole.parts:
        return call(premises[-1], reduce(lambda rest, denial: call("remaining", rest, denial), premises[:-1]))
    return call(*premises)


def _against(rule: Property, denial: str, premise: str) -> str:
    """False, from the negation of an "or" or an "implies". That way its other parts need not be written."""
    assert isinstance(rule.of, Connective)
    if rule.name == "either":
        return call(_descended(denial, "not_others", "not_first", rule.position, len(rule.of.parts)), premise)
    return call(f"not_{rule.name}", denial, premise)


def _descended(proof: str, to_rest: str, to_first: str, position: int, length: int) -> str:
    """From a chain that leans right to its member at this position."""
    for _ in range(position):
        proof = call(to_rest, proof)
    return proof if position == length - 1 else call(to_first, proof)
