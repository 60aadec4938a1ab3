"""Facts together with their proofs. Most derived facts are never needed, so a proof is worked out only on demand."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.problems.derivations import Have, Learn, Step, Summand

ABSURD = Fact(Polynomial.constant(0, 0), ">")


@dataclass(frozen=True)
class Reason:
    """After the steps of `premises` and these, unit propagation leads from the assumptions to the fact."""

    steps: Sequence[Step] = ()
    premises: Sequence[Known] = ()
    discharged: Known | None = None  # an assumption of the premises that this no longer rests on


class Known:
    """Without a reason it is an assumption. If the fact is ABSURD, it refutes the assumptions that it rests on."""

    def __init__(self, fact: Fact, reason: Reason | Callable[[], Reason] | None = None) -> None:
        self.fact, self.polynomial, self.relation = fact, fact.polynomial, fact.relation
        self._reason = reason
        self._assumptions: dict[Known, None] | None = None

    @cached_property
    def variables(self) -> list[int]:
        return self.polynomial.used_variables()

    @cached_property
    def reason(self) -> Reason:
        return self._reason() if callable(self._reason) else self._reason or Reason()

    @property
    def assumptions(self) -> dict[Known, None]:
        for known in self._ancestors(lambda known: known._assumptions is not None):
            found = {known: None} if known._reason is None else {}
            for premise in known.reason.premises:
                found |= premise._assumptions or {}
            known._assumptions = {other: None for other in found if other is not known.reason.discharged}
        return self._assumptions or {}

    def steps(self) -> list[Step]:
        return [step for known in self._ancestors(lambda _: False) for step in known.reason.steps]

    def rests_on(self, other: Known) -> bool:
        return any(known is other for known in self._ancestors(lambda _: False))

    def _ancestors(self, is_done: Callable[[Known], bool]) -> Iterator[Known]:
        """Each after its premises, and itself last."""
        seen: set[Known] = set()
        pending = [(self, False)]
        while pending:
            known, is_ready = pending.pop()
            if is_ready:
                yield known
            elif known not in seen and not is_done(known):
                seen.add(known)
                pending += [(known, True), *((premise, False) for premise in known.reason.premises)]


def by_identity(fact: Fact, step: Have, *premises: Known) -> Known:
    return Known(fact, Reason([step], premises))


def discharge(refutation: Known, assumption: Known) -> Known:
    """The negation of the assumption, from the others that the refutation rests on."""
    clause = Learn([known.fact.negated() for known in refutation.assumptions])
    return Known(assumption.fact.negated(), Reason([clause], [refutation], assumption))


def product_of(factors: Sequence[Known]) -> Summand:
    return Summand([known.fact for known in factors])
