"""The numbers on the lines of an SDPA file. Text beside them is a remark, unless it could be part of the data."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby, islice, takewhile

from flint import fmpq, fmpz

from symsos.errors import InputError

Entry = tuple[int, int, int, int, fmpq]  # the matrix; block, row and column from 0 in the lower triangle; the value

_SHORT_INTEGER = 12  # digits; longer ones take the careful way, since int() refuses very long texts
_QUOTED = 30  # characters of a bad word in a message
_NUMBER = re.compile(r"([-+]?)(?=\.?[0-9])([0-9]{0,2000})\.?([0-9]{0,2000})(?:[eEdD]([-+]?[0-9]{1,4}))?")
_PUNCTUATION = str.maketrans("{}(),\x1a", "      ")
_REMARK = re.compile(r"(?<=[0-9.)}])\s*\([^()]*[A-Za-z]{2}.*")  # as in: 3 -2 (2 blocks)
_COMMENT_STARTS = '"*#%'
_SPREADSHEET_ERROR = re.compile(r"#(?:[A-Z/0]+[!?]|N/A)")
_WORD = re.compile(r"\S+")
_DECIMAL_COMMA = re.compile(r"[0-9] +[-+]?[0-9]+,[0-9]")
# What makes the number before it part of a longer one.
_CONTINUATION = re.compile(
    r"""[\s(){},]* (?:
        [-+*/\\^:.'_xX−–×·⋅∗÷∕⁄±] [-+*/−\s({]* \.?[0-9]      # 3 / 2, 3 x 10^2
      | [-+*/\\^−×·⋅∗÷\s({]* (?:(?i:pi|sqrt|exp|log|ln|sin|cos)(?![A-Za-z])|[π√∛])
      | [eEdD] \s* [-+−]? \s* [0-9]                          # 3 e-2
      | [*×·]? \s* (?:[-+/^−×·÷%‰eEijIk]|[eE][-+]|im) [\s)}]* $
      | [0-9]+ \s* / \s* [0-9]                               # 3 1/2
      | (?:thousand|[mb]illion)\b
      | [¼-¾⅐-⅞¹²³⁰⁴-⁻]
    )""",
    re.VERBOSE,
)


class Lines:
    """The words of each line that is no comment."""

    def __init__(self, text: str) -> None:
        self.texts = text.splitlines()
        split = enumerate(map(str.split, text.translate(_PUNCTUATION).splitlines()), 1)
        self.rest = ((k, words) for k, words in split if words and not _is_comment(words))
        self.number = 0

    def error(self, message: str) -> InputError:
        return InputError(f"line {max(self.number, 1)}: {message}")

    def __iter__(self) -> Iterator[list[str]]:
        for self.number, words in self.rest:  # noqa: B020
            yield words

    def exact(self, word: str, what: str) -> fmpq:
        if (value := _exact(word)) is None:
            raise self.error(f"expected {what}, but found {word[:_QUOTED]!r}")
        return value

    def integer(self, word: str, what: str, low: int, high: int) -> int:
        is_plain = word.isascii() and word.isdigit() and len(word) < _SHORT_INTEGER
        value = int(word) if is_plain else self.exact(word, what)
        if not low <= value <= high or value != int(value):
            raise self.error(f"{what} must be a whole number from {low} to {high}, not {word[:_QUOTED]}")
        return int(value)

    def count(self, what: str, low: int, high: int) -> int:
        """The first number of the next line. The format ignores whatever follows it."""
        for words in self:
            number = _without_text(words[0])
            value = self.integer(number, what, low, high)
            self._remark(0, number, what)
            return value
        raise self.error(f"the file ends before {what}")

    def header(self, count: int, what: str) -> list[str]:
        """So many numbers, over as many lines as they take. Text after the last one is a comment."""
        found: list[str] = []
        while len(found) < count:
            if next(iter(self), None) is None:
                raise self.error(f"the file ends before {what}")
            words = _REMARK.sub("", self.texts[self.number - 1]).translate(_PUNCTUATION).split()
            numbers, after = words[: count - len(found)], words[count - len(found) :]
            is_complete = len(found) + len(numbers) == count
            if is_complete and _without_text(numbers[-1]) != numbers[-1]:
                numbers[-1] = _without_text(numbers[-1])
            elif after and _exact(_without_text(after[0])) is not None:
                noun = "number" if count == 1 else "numbers"
                raise self.error(f"expected {count} {noun} for {what}, but there are more")
            for word in numbers:
                self.exact(word, what)
            if is_complete:
                self._remark(len(numbers) - 1, numbers[-1], what)
            found += numbers
        return found

    def _remark(self, position: int, number: str, what: str) -> str:
        """The text after the last number of this line, which starts the word at that position."""
        line = self.texts[self.number - 1]
        word = next(islice(_WORD.finditer(line.translate(_PUNCTUATION)), position, None))
        remark = line[word.start() + len(number) :]
        if _CONTINUATION.match(remark):
            raise self.error(
                f"expected {what}, but found {(number + remark).strip()[:_QUOTED]!r}; "
                "write it as one decimal number, or start a comment with #"
            )
        return remark

    def entries(self, matrices: range, sizes: Sequence[int]) -> Iterator[Entry]:
        """All that are left. As for CSDP, a line may hold several, and text may follow the last."""
        has_entries = False
        for words in self:
            if has_entries and not _NUMBER.match(words[0]):
                return self._skip_closing_text(words)
            has_entries = True
            if len(words) == 5:
                yield self._entry(words, matrices, sizes)
            else:
                yield from self._entries_of_line(words, matrices, sizes)

    def _entries_of_line(self, words: list[str], matrices: range, sizes: Sequence[int]) -> Iterator[Entry]:
        count = max(len(leading_numbers(words)), min(len(words), 5))
        if count % 5 or (count > 5 and _DECIMAL_COMMA.search(self.texts[self.number - 1])):
            raise self.error(f"an entry has 5 numbers (matrix, block, row, column, value), but this line has {count}")
        for start in range(0, count, 5):
            yield self._entry(words[start : start + 5], matrices, sizes)
        remark = self._remark(count - 1, words[count - 1], "a value").strip()
        if remark[:1] not in _COMMENT_STARTS and _holds_entry(words[count:]):
            raise self.error("there is text between two entries; delete it, or start a comment with #")

    def _skip_closing_text(self, words: list[str]) -> None:
        """CSDP stops at text, and so drops any entries after it without a word."""
        first, text = self.number, self.texts[self.number - 1].strip()
        if _holds_entry(words) or (_CONTINUATION.match(text) and any(map(str.isdigit, text))):
            raise self.error(f"expected an entry, but found {text[:_QUOTED]!r}")
        for later in self:
            if _holds_entry(later) or len(leading_numbers(later)) >= min(2, len(later)):
                raise self.error(
                    f"numbers follow the text {text[:_QUOTED]!r} of line {first}; "
                    "delete that line, or start it with * to make it a comment"
                )

    def _entry(self, words: list[str], matrices: range, sizes: Sequence[int]) -> Entry:
        digits = "".join(words[:4])
        if digits.isascii() and digits.isdigit() and len(digits) < 4 * _SHORT_INTEGER:  # as nearly all are
            matrix, block, i, j = map(int, words[:4])
            if matrix in matrices and 0 < block <= len(sizes) and 0 < i <= j <= sizes[block - 1]:
                return matrix, block - 1, j - 1, i - 1, self.exact(words[4], "a value")
        matrix = self.integer(words[0], "the matrix", matrices.start, matrices.stop - 1)
        block = self.integer(words[1], "the block", 1, len(sizes)) - 1
        i, j = (
            self.integer(words[2], "the row", 1, abs(sizes[block])),
            self.integer(words[3], "the column", 1, abs(sizes[block])),
        )
        if sizes[block] < 0 and i != j:
            raise self.error(f"block {block + 1} is diagonal, so it has no entry ({i}, {j})")
        return matrix, block, max(i, j) - 1, min(i, j) - 1, self.exact(words[4], "a value")


def _is_comment(words: list[str]) -> bool:
    """An entry from a spreadsheet can start like one, with "0" or #REF!, and must not be lost."""
    if words[0][0] not in _COMMENT_STARTS:
        return False
    is_quoted = all(word[0] == word[-1] == '"' for word in words[:4])
    return not ((is_quoted or _SPREADSHEET_ERROR.fullmatch(words[0])) and _holds_entry(words))


def leading_numbers(words: list[str]) -> list[str]:
    return list(takewhile(_NUMBER.fullmatch, words))


def _holds_entry(words: list[str]) -> bool:
    """Four numbers in a row are what is left of an entry with one mistyped."""
    runs = groupby(re.findall(r'[^\s;|"]+', " ".join(words)), lambda word: _exact(word) is not None)
    return any(is_number and len(list(run)) >= 4 for is_number, run in runs)


@lru_cache(maxsize=4096)
def _exact(word: str) -> fmpq | None:
    if not (match := _NUMBER.fullmatch(word)):
        return None
    sign, whole, decimals, exponent = match.groups("0")
    return fmpz(whole + decimals) * fmpq(10) ** (int(exponent) - len(decimals)) * (-1 if sign == "-" else 1)


def _without_text(word: str) -> str:
    """The number in 3=mDIM or 20; but not in 1/2 or 0x10, where what follows may be a part of it."""
    number = _NUMBER.match(word)
    if number is None or re.match(r"[^=]*[0-9]", word[number.end() :]):
        return word
    return number[0]
