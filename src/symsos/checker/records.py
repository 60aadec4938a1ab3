"""The caller's own record of a program with unknowns, brought into the form that a claim has."""

import json
import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from symsos.checker.declarations import read_head
from symsos.checker.documents import members, without_repeated_keys
from symsos.checker.errors import Invalid, Unreadable, require
from symsos.checker.expressions import NAME, Names
from symsos.checker.plain_numbers import with_plain_numbers

OBJECTIVE_KEYS = {"minimize": "minimize", "minimise": "minimize", "maximize": "maximize", "maximise": "maximize"}
# These steer the search, or are the caller's own.
IGNORED_KEYS = ("degree", "symmetry", "sparsity", "gap", "exact", "solver", "time_limit", "strict", "id", "meta")
WORD_OF_CONSTANTS = re.compile(r"\b(?:cbrt|cos|sin|tan|pi)\b")
SPACED_CALL = re.compile(rf"(?<![A-Za-z0-9_])(?!(?:diff|integrate|sqrt|cbrt|cos|sin|tan)\b){NAME} [(\[]")


def load_record(text: str, path: str) -> dict[str, Any]:
    """The record in the text of a .toml or .json file, or Unreadable."""
    try:
        if path.lower().endswith(".toml"):
            return tomllib.loads(text)
        if not path.lower().endswith(".json"):
            raise ValueError("it must be a .toml or .json file")
        record = json.loads(text, object_pairs_hook=without_repeated_keys)
        if not isinstance(record, dict):
            raise ValueError("it must hold an object")
        return record
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"cannot read the expected program {path}: {error}") from None


@contextmanager
def reading_expected_text() -> Iterator[None]:
    """A fault in the caller's own text says nothing about the certificate, so it is Unreadable."""
    try:
        yield
    except Invalid as error:
        reason = str(error).removeprefix("claim.")
        raise Unreadable(f"the expected program is outside the verifier's grammar: {reason}") from None


def read_record(data: Any, constants: Names) -> dict[str, Any]:
    """The keys of a claim that state this program. Without "variables", those are the ones of its polynomials."""
    keys = ["task", "variables", "where", *OBJECTIVE_KEYS, *IGNORED_KEYS]
    record = members(without_nulls(data), "the record", ["unknowns", "require"], keys)
    require(record.get("task", "solve") == "solve", 'task must be "solve"')
    definitions = [text.partition("=") for text in record_texts(record.get("where", []), "where")]
    declared = [str(record["unknowns"]), str(record.get("variables")), *[head for head, _, _ in definitions]]
    plain = None if WORD_OF_CONSTANTS.search(" ".join(declared)) else constants
    unknowns = [re.split(r",(?![^(]*\))", text) for text in record_texts(record["unknowns"], "unknowns")]
    program: dict[str, Any] = {
        "unknowns": [text.strip(" ") for texts in unknowns for text in texts],
        "require": [record_requirement(entry, plain) for entry in one_or_many(record["require"])],
    }
    if "variables" in record:
        program["variables"] = re.findall("[^, ]+", " ".join(record_texts(record["variables"], "variables")))
    else:
        heads = [read_head(text.partition(":")[0], "unknowns") for text in program["unknowns"]]
        program["variables"] = sorted({name for _, names in heads for name in names})
    if definitions:
        program["where"] = [head + mark + expression_text(body, plain) for head, mark, body in definitions]
    objectives = [key for key in OBJECTIVE_KEYS if key in record]
    require(len(objectives) <= 1, "the record has two objectives")
    for key in objectives:
        program[OBJECTIVE_KEYS[key]] = expression_text(on_one_line(record[key], key), plain)
    return program


def record_requirement(data: Any, constants: Names | None) -> dict[str, Any]:
    """The JSON of a requirement, from a text or a table."""
    table = {"statement": data} if isinstance(data, str) else without_nulls(data)
    entry = members(table, "a requirement", ["statement"], ["given", "degree"])
    texts = [on_one_line(entry["statement"], "a statement"), *record_texts(entry.get("given", []), "given")]
    statement, *given = [expression_text(text, constants) for text in texts]
    return {"statement": statement, "given": given} if given else {"statement": statement}


def without_nulls(data: Any) -> Any:
    """A table without the keys whose value is null, which count as absent. Anything else stays as it is."""
    return {str(key): value for key, value in data.items() if value is not None} if isinstance(data, Mapping) else data


def one_or_many(data: Any) -> list[Any]:
    """The entries of a list. Anything else stands for a list of one."""
    return list(data) if isinstance(data, list | tuple) else [data]


def record_texts(data: Any, where: str) -> list[str]:
    """The texts in a list, or one text."""
    return [on_one_line(entry, f"an entry of {where}") for entry in one_or_many(data)]


def expression_text(text: str, constants: Names | None) -> str:
    """The text with its numbers worked out. There are no `constants` if the record gives cos or the like a meaning."""
    # To a person V (1 + x) may be a product, where the grammar has a call.
    require(SPACED_CALL.search(text) is None, "a name has a space before its bracket; write * or leave no space")
    return text if constants is None else with_plain_numbers(text, constants)


def on_one_line(data: Any, where: str) -> str:
    """A text, in which any white space counts as a space."""
    require(isinstance(data, str), f"{where} must be a string")
    for side in re.split("[<>=]", data)[1:-1]:
        require(not may_be_two_sides(side), f"{where} has a line that could continue a chain or start another relation")
    return " ".join(data.split())


def may_be_two_sides(text: str) -> bool:
    """Whether a line starts with a sign after a whole expression, as in the middle of the lines a >= 1 and -b >= 0."""
    depth, is_whole = 0, False
    for line in filter(None, map(str.strip, text.splitlines())):
        if is_whole and line[0] in "+-":
            return True
        depth += line.count("(") - line.count(")")
        is_whole = depth == 0 and re.search(r"[-+*/^]$|\b(?:and|or|not|implies)$", line) is None
    return False
