"""Generators and other iterators among a call's arguments, read once so that they can be pickled or read again."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator
from functools import cache, partial
from typing import Any, TypeVar

from symsos.runtime import deadline

Work = TypeVar("Work")

_MOST_ITEMS = 10**6  # no argument has so many, unless it never ends
_DEEPEST = 8  # levels of calls, lists and dictionaries; a list may hold itself
_PLAIN = {str, int, float}


class Items:
    """What an iterable gave, and the error that it then raised. Messages show the original's type and text."""

    def __init__(self, text: str, items: list[Any], error: Exception | None) -> None:
        self._text, self._items, self._error = text, items, error

    def __iter__(self) -> Iterator[Any]:
        yield from self._items
        if self._error is not None:
            raise self._error

    def __repr__(self) -> str:
        return self._text

    def __reduce__(self) -> tuple[Any, ...]:
        return _items, (type(self).__name__, self._text, self._items, self._error)


@cache
def _kind(name: str) -> type[Items]:
    return type(name, (Items,), {})


def _items(name: str, text: str, items: list[Any], error: Exception | None) -> Items:
    return _kind(name)(text, items, error)


def replayable(work: Work, until: float) -> Work:
    """With `Items` for each iterator in a `partial`'s arguments. They are read until `perf_counter` says `until`."""
    copy: Work = _replaced(work, until, _DEEPEST)
    return copy


def _replaced(value: Any, until: float, depth: int) -> Any:
    def inner(part: Any) -> Any:
        return _replaced(part, until, depth - 1)

    if depth < 0:
        return value
    if type(value) is partial:
        return partial(value.func, *map(inner, value.args), **inner(value.keywords))
    if type(value) in (list, tuple):
        return value if set(map(type, value)) <= _PLAIN else type(value)(map(inner, value))
    if type(value) is dict:
        return {key: inner(entry) for key, entry in value.items()}
    if isinstance(value, Iterator | type({}.keys()) | type({}.values()) | type({}.items())):
        items, error = _read(value, until)
        return _items(type(value).__name__, repr(value), items if error else inner(items), error)
    return value


def _read(iterable: Iterable[Any], until: float) -> tuple[list[Any], Exception | None]:
    items = []
    try:
        for item in iterable:
            items.append(item)
            if time.perf_counter() > until:
                return items, deadline.OutOfTime()
            if len(items) > _MOST_ITEMS:
                return [], MemoryError()
    except Exception as error:
        return items, error
    return items, None
