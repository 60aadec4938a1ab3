"""Problem records: the keys of a problem in a JSON object or a TOML table."""

import difflib
import json
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from symsos.errors import InputError
from symsos.runtime import files

PROBLEM_KEYS = (
    "polynomial",
    "variables",
    "given",
    "where",
    "symmetry",
    "sparsity",
    "dimension",
    "level",
    "gap",
    "exact",
    "form",
    "primary",
    "solver",
    "time_limit",
    "strict",
)
_OPTIONS_OF_PROGRAMS = ("variables", "where", "symmetry", "sparsity", "gap", "exact", "solver", "time_limit", "strict")
PROGRAM_KEYS = ("unknowns", "require", "minimize", "maximize", "minimise", "maximise")
RECORD_KEYS = (*PROBLEM_KEYS, *PROGRAM_KEYS)
_TASKS = ("bound", "prove", "solve")
_MAXIMIZE = ("maximize", "maximise")  # the objective of a program; for a bound, true or false
PASSED_THROUGH = ("id", "meta")


class Decimal(float):
    """A number in a record, which keeps its text so that it can be read exactly."""

    def __init__(self, text: str) -> None:
        self.text = text.replace("_", "")


def read_record(path: str) -> dict[str, Any]:
    text, suffix = files.read_text(path), Path(path).suffix.lower()
    if suffix not in (".json", ".toml"):
        return {"polynomial": text}
    try:
        return check_record(parse_json(text) if suffix == ".json" else tomllib.loads(text, parse_float=Decimal))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: {error}") from None


def parse_json(text: str) -> Any:
    def without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        keys = [key for key, _ in pairs]
        if len(set(keys)) < len(keys):
            raise InputError(f"the key {next(key for key in keys if keys.count(key) > 1)!r} appears twice")
        return dict(pairs)

    return json.loads(text, object_pairs_hook=without_duplicates, parse_float=Decimal)


def check_record(record: object) -> dict[str, Any]:
    if not isinstance(record, dict):
        raise InputError("a problem record must be an object with the key polynomial")
    known = (*RECORD_KEYS, *PASSED_THROUGH, "task")
    for key in record:
        if key not in known:
            close = difflib.get_close_matches(key.lower(), known, 1)
            raise InputError(
                f"unknown key {key!r}; "
                + (f"did you mean {close[0]}?" if close else f"the keys are {', '.join(known)}")
            )
    if record.get("task") not in (None, *_TASKS):
        raise InputError(f"task must be bound, prove or solve, not {record['task']!r}")
    return {key: _exact(value) if key in RECORD_KEYS else value for key, value in record.items() if value is not None}


def _exact(value: object) -> object:
    if isinstance(value, dict):
        return {key: _exact(entry) for key, entry in value.items()}
    return value.text if isinstance(value, Decimal) else list(map(_exact, value)) if isinstance(value, list) else value


def function_name(record: Mapping[str, Any], task: str) -> str:
    """Of the public function that does the task."""
    if task != "bound":
        return task
    choices = [record[key] for key in _MAXIMIZE if key in record]
    if not all(isinstance(choice, bool) for choice in choices):
        raise InputError("for a bound, maximize must be true or false; an objective belongs to the task solve")
    if len(set(choices)) > 1:
        raise InputError("maximize and maximise are one key, and cannot differ")
    return "upper_bound" if any(choices) else "lower_bound"


def keywords(record: Mapping[str, Any], task: str) -> dict[str, Any]:
    """The arguments of the task's function. What only bounds have means nothing to a proof."""
    arguments = {key: value for key, value in record.items() if key in RECORD_KEYS}
    if task == "solve":
        if strangers := [key for key in arguments if key not in (*PROGRAM_KEYS, *_OPTIONS_OF_PROGRAMS)]:
            advice = "; it belongs to a requirement" if strangers[0] == "given" else ""
            raise InputError(f"a program with unknowns has no key {strangers[0]}{advice}")
        return arguments
    if task == "bound":
        arguments = {key: value for key, value in arguments.items() if key not in _MAXIMIZE}
    if strangers := [key for key in arguments if key in PROGRAM_KEYS]:
        owner = "bound" if arguments[strangers[0]] is True and strangers[0] in _MAXIMIZE else "solve"
        raise InputError(f"the key {strangers[0]} belongs to the task {owner}")
    if "polynomial" not in record:
        raise InputError("there is no polynomial; give one as an argument, or in a file with --file")
    unused = ("gap", "exact") if task == "prove" else ()
    return {key: value for key, value in arguments.items() if key not in unused}
