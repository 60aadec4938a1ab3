"""Seconds per stage and peak memory: with symmetry, without it, and for Macaulay2 where it is installed.

python benchmarks/stages.py [NAME...]
"""

import sys
import tomllib
from pathlib import Path

import macaulay2
from harness import measure, print_header, print_row

STAGES = [
    "input",
    "group",
    "points",
    "bases",
    "program",
    "presolve",
    "oracle",
    "precision",
    "faces",
    "rounding",
    "verification",
]
EXAMPLES = Path(__file__).parent.parent / "certificates"


def problems():
    for name in ["s3-quartic", "d4-robinson", "choi-lam-times-sphere", "sottile-20", "even-sextic-10", "even-octic-10"]:
        record = tomllib.loads((EXAMPLES / f"{name}.toml").read_text())
        yield name, "lower_bound" if record["task"] == "bound" else "prove", record["polynomial"]


def main():
    print_header("problem", "method", "outcome", "largest block", *STAGES, "total", "MB")
    for name, task, polynomial in problems():
        if sys.argv[1:] and name not in sys.argv[1:]:
            continue
        for method, symmetry in [("symmetry", "auto"), ("no symmetry", "none")]:
            r = measure(task, polynomial=polynomial, symmetry=symmetry, level=0)
            stages = [round(r["stages"][stage], 3) if stage in r["stages"] else None for stage in STAGES]
            print_row(
                name, method, r["status"], max(r["blocks"] or [0]) or None, *stages, r["seconds"], round(r["megabytes"])
            )
        if macaulay2.INSTALLED:
            outcome, seconds, megabytes = macaulay2.measure(task, " ".join(polynomial.split()))
            print_row(name, "Macaulay2", outcome, None, *[None] * len(STAGES), seconds, megabytes and round(megabytes))


if __name__ == "__main__":
    main()
