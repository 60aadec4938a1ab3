"""Parts of a file's record that the command would not use."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

# These say what is asked. The other keys only steer the search, so replacing one loses nothing.
_KEYS_OF_A_STATEMENT = ("given", "where", "unknowns", "require", "minimize", "maximize", "dimension", "variables")
_KEYS_OF_A_GROUP = ("symmetry", "primary")


def dropped_from_record(path: str, record: Mapping[str, Any], options: Mapping[str, Any]) -> Iterator[str]:
    """A warning for each key of which the options lose a part."""
    for key in (*_KEYS_OF_A_STATEMENT, *_KEYS_OF_A_GROUP):
        if key in record and key in options and not _entries(key, record[key]) <= _entries(key, options[key]):
            is_switch = isinstance(record[key], bool) or options[key] in (["auto"], ["none"])
            if not is_switch and record[key] not in ("auto", "none"):
                yield (
                    f"--{key} replaces the key {key} of {path}, and does not add to it; "
                    "to use both, put them in the file together; to use the option alone, take the key out of the file"
                )


def _entries(key: str, value: object) -> set[str]:
    texts = [str(entry) for entry in (value if isinstance(value, list) else [value])]
    if key == "variables":
        return set(re.findall(r"[^,\s]+", " ".join(texts)))
    return {"".join(text.split()) for text in texts}


def hidden_in_meta(path: str, record: Mapping[str, Any]) -> Iterator[str]:
    """A warning for each key of a statement that stands in a TOML file's table meta."""
    meta = record.get("meta")
    for key in _KEYS_OF_A_STATEMENT if isinstance(meta, dict) and path.lower().endswith(".toml") else ():
        if key in record["meta"] and key not in record:
            yield f"the key {key} of {path} is read as part of meta; put it above [meta], or give it another name"
