"""Finds the records in a file of problems, which holds one JSON object after another, or one array of them."""

import json
import re

from symsos.cli.streams import warn
from symsos.errors import InputError
from symsos.runtime import files

# This only finds where a value ends. Each record is parsed again alone, so that its faults cost only itself.
_SCANNER = json.JSONDecoder(parse_int=str, parse_float=str, strict=False)
_BETWEEN_RECORDS = re.compile(r"[\s,]*")


def record_texts(path: str) -> tuple[str, dict[int, str]]:
    """What the records' numbers count, "line" or "record", and the text of each record by its number."""
    lines = files.read_lines(path, warn)
    text = "\n".join(lines)
    if _is_one_array(text, path):
        return "record", dict(enumerate(_elements(text), 1))
    return "line", _by_line(lines)


def _is_one_array(text: str, path: str) -> bool:
    if not text.lstrip().startswith("["):
        return False
    try:
        _, end = _SCANNER.raw_decode(text, text.index("["))
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{path}, {place}: {error.msg}; the file starts as a JSON array, but is not one") from None
    except RecursionError:
        raise InputError(f"{path} is nested too deeply") from None
    return not text[end:].strip()


def _elements(array: str) -> list[str]:
    elements: list[str] = []
    end = array.index("[") + 1
    while True:
        gap = _BETWEEN_RECORDS.match(array, end)
        assert gap is not None
        if array[gap.end()] == "]":
            return elements
        _, end = _SCANNER.raw_decode(array, gap.end())
        elements.append(array[gap.end() : end])


def _by_line(lines: list[str]) -> dict[int, str]:
    """A pretty-printed object runs from a line that is only { to the next that is only }, neither indented."""
    texts: dict[int, str] = {}
    opening = None
    for number, line in enumerate(lines, 1):
        if line.strip():
            texts[number] = line
        if line.rstrip() == "{":
            opening = number
        elif line.rstrip() == "}" and opening is not None:
            parts = [texts.pop(k, "") for k in range(opening, number + 1)]
            texts[opening], opening = "\n".join(parts), None
    return texts
