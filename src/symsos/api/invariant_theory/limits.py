"""The time limit of `molien` and `invariant_theory`, whose results compute their parts on use."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, wraps
from typing import Any, Concatenate, ParamSpec, Protocol, TypeVar

from symsos.api.limits import Limit

Value = TypeVar("Value")
Arguments = ParamSpec("Arguments")

MOLIEN_ADVICE = "ask for a lower --degree, or a subgroup"
INVARIANTS_ADVICE = "ask for --ring, a lower --degree, or give your own --primary"


class _HasLimit(Protocol):
    _limit: Limit


Owner = TypeVar("Owner", bound=_HasLimit)


def limited(method: Callable[Concatenate[Owner, Arguments], Value]) -> Callable[Concatenate[Owner, Arguments], Value]:
    """Runs a method within its object's limit."""

    @wraps(method)
    def within_limit(self: Owner, /, *arguments: Arguments.args, **keywords: Arguments.kwargs) -> Value:
        if not self._limit.needs_supervision:
            return method(self, *arguments, **keywords)
        value: Value = self._limit.computed(partial(_member, self, method.__name__, *arguments, **keywords))
        return value

    return within_limit


def _member(owner: object, name: str, /, *arguments: object, **keywords: object) -> Any:
    """A decorated method or property can be pickled only by its name."""
    member = getattr(owner, name)
    return member(*arguments, **keywords) if callable(member) else member
