"""Times each statement of a file of records in equivalent spellings, and lists those whose answers or times differ.

python benchmarks/spellings.py [PROBLEMS.jsonl [SECONDS]]
"""

import json
import random
import re
import sys
from pathlib import Path

from harness import print_header, print_row

import symsos

CORPUS = Path(__file__).with_name("corpus.jsonl")
MOST_SLOWDOWN = 3
NOISE_SECONDS = 0.05  # shorter times count as this long

NAME = re.compile(r"\b[A-Za-z]\w*\b(?!\()")
CONNECTIVES = {"and", "or", "not", "implies"}
RELATION = re.compile(r"(>=|<=|!=|>|<|=)")
MIRRORED = {">=": "<=", "<=": ">=", ">": "<", "<": ">", "=": "=", "!=": "!="}


def variables_of(statement, given):
    return sorted(set(NAME.findall(" ".join([statement, *given]))) - CONNECTIVES - {"pi"})


def as_written(statement, given, rng):
    return {"polynomial": statement, "given": given}


def with_implies(statement, given, rng):
    premises = " and ".join(f"({constraint})" for constraint in given or ["1 > 0"])
    return {"polynomial": f"{premises} implies ({statement})"}


def with_an_inequation(statement, given, rng):
    return {"polynomial": statement, "given": [*given, "unused != 7"]}


def with_a_false_alternative(statement, given, rng):
    return {"polynomial": f"({statement}) or 0 > 1", "given": given}


def renamed(statement, given, rng):
    old = variables_of(statement, given)
    new = dict(zip(old, (f"w{k}" for k in rng.sample(range(len(old)), len(old)))))
    statement, *given = (NAME.sub(lambda name: new.get(name[0], name[0]), text) for text in (statement, *given))
    return {"polynomial": statement, "given": given}


def reordered(statement, given, rng):
    names = variables_of(statement, given)
    return {"polynomial": statement, "given": rng.sample(given, len(given)), "variables": rng.sample(names, len(names))}


def with_sides_swapped(statement, given, rng):
    def swapped(text):
        parts = RELATION.split(text)
        is_one_relation = len(parts) == 3 and not CONNECTIVES & set(NAME.findall(text))
        return f"{parts[2].strip()} {MIRRORED[parts[1]]} {parts[0].strip()}" if is_one_relation else text

    return {"polynomial": swapped(statement), "given": list(map(swapped, given))}


SPELLINGS = {
    spelling.__name__: spelling
    for spelling in (
        as_written,
        with_implies,
        with_an_inequation,
        with_a_false_alternative,
        renamed,
        reordered,
        with_sides_swapped,
    )
}


def read_records(path):
    return [json.loads(line) for line in Path(path).read_text().splitlines()]


def can_be_respelled(record):
    """Other keys, such as a dimension or definitions, give some names a meaning that renaming would lose."""
    return record.get("task") == "prove" and record.keys() <= {"id", "task", "polynomial", "given", "variables", "meta"}


def respelled(record, spelling, rng):
    """The keywords of `prove`."""
    statement = record["polynomial"] if RELATION.search(record["polynomial"]) else f"{record['polynomial']} >= 0"
    return SPELLINGS[spelling](statement, record.get("given", []), rng)


def answer(keywords, seconds):
    try:
        result = symsos.prove(**keywords, time_limit=seconds)
    except symsos.InputError:
        return "refused", 0.0
    return result.status, result.seconds


def main():
    records = list(filter(can_be_respelled, read_records(sys.argv[1] if sys.argv[1:] else CORPUS)))
    seconds, uneven = float(sys.argv[2]) if sys.argv[2:] else 10, 0
    print_header("problem", *(name.replace("_", " ") for name in SPELLINGS))
    for record in records:
        answers = [answer(respelled(record, spelling, random.Random(0)), seconds) for spelling in SPELLINGS]
        times = [max(time, NOISE_SECONDS) for _, time in answers]
        if len({status for status, _ in answers}) > 1 or max(times) > MOST_SLOWDOWN * min(times):
            uneven += 1
            print_row(record["id"], *(f"{status}, {time:.2f} s" for status, time in answers))
    print(f"\n{uneven} of {len(records)} differ in their answers, or over {MOST_SLOWDOWN} times in their seconds.")


if __name__ == "__main__":
    main()
