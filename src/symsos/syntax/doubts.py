"""Warnings about text that keeps a plausible reading, and may have been meant otherwise."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from symsos.errors import InputError, InputWarning

_MOST_WARNINGS = 20  # of one problem; a generated text may repeat a habit for each of a thousand names

_collected: ContextVar[dict[str, str] | None] = ContextVar("collected", default=None)


@contextmanager
def collected() -> Iterator[list[str]]:
    """Gives a list that holds the warnings of the body once that has ended."""
    by_subject: dict[str, str] = {}
    sentences: list[str] = []
    token = _collected.set(by_subject)
    try:
        yield sentences
    finally:
        _collected.reset(token)
        sentences += by_subject.values()
        if (others := len(sentences) - _MOST_WARNINGS) > 0:
            sentences[_MOST_WARNINGS:] = [f"{others} more pieces of text may have been meant otherwise"]


def is_new(subject: str) -> bool:
    return subject not in (_collected.get() or ())


def warn(subject: str, sentence: str) -> None:
    """Only the first sentence on each subject is kept. It says what was read, and how to write each meaning."""
    by_subject = _collected.get()
    if by_subject is None:
        warnings.warn(sentence, InputWarning, stacklevel=_depth_in_symsos())
    else:
        by_subject.setdefault(subject, sentence)


def issue(sentences: Iterable[str]) -> None:
    """Hands collected warnings on: to Python's, unless they are being collected further out."""
    for sentence in sentences:
        warn(sentence, sentence)


def refuse(sentences: Sequence[str]) -> None:
    """What `strict` does with warnings."""
    if sentences:
        raise InputError("\n".join(sentences))


def _depth_in_symsos() -> int:
    """So that Python names the line of the user's program."""
    depth, frame = 0, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith("symsos."):
        depth, frame = depth + 1, frame.f_back
    return depth
