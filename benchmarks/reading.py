"""Seconds to read a long polynomial: our parser, the verifier's, and SymPy's.

python benchmarks/reading.py
"""

import itertools
import time

import sympy
from harness import print_header, print_row

from symsos import verifier
from symsos.api.problem_input import read_problem

NAMES = [f"x{i}" for i in range(1, 50)]


def seconds(read, text):
    start = time.perf_counter()
    try:
        read(text)
    except RecursionError:
        return "failed"
    return time.perf_counter() - start


def main():
    readers = [
        lambda text: read_problem(text, wants_bound=True),
        lambda text: verifier.parse(text, {name: {(k,): 1} for k, name in enumerate(NAMES)}, "the text"),
        sympy.parse_expr,  # on text that this file wrote
    ]
    print_header("terms", "symsos", "verifier", "SymPy")
    for count in (2_000, 20_000, 200_000):
        monomials = itertools.islice(itertools.combinations(NAMES, 4), count)
        text = " + ".join(f"{k % 97 + 1}*{'*'.join(monomial)}" for k, monomial in enumerate(monomials))
        print_row(count, *(seconds(read, text) for read in readers))


if __name__ == "__main__":
    main()
