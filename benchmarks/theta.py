"""Lovász's theta of symmetric graphs, beside CSDP's floating-point solve where that is installed.

python benchmarks/theta.py     (Debian: coinor-csdp with libopenblas0-pthread)
"""

import itertools
import shutil
import tempfile
import time
from pathlib import Path

from harness import measure, print_header, print_row, run


def theta_file(vertices, are_joined):
    """Maximise the sum of the entries of Y, where Y has trace 1 and is zero on the edges."""
    vertices = list(vertices)
    n = len(vertices)
    edges = [(i, j) for (i, a), (j, b) in itertools.combinations(enumerate(vertices, 1), 2) if are_joined(a, b)]
    lines = [str(len(edges) + 1), "1", str(n), " ".join(["1.0"] + ["0.0"] * len(edges))]
    lines += [f"0 1 {i} {j} 1.0" for i in range(1, n + 1) for j in range(i, n + 1)]
    lines += [f"1 1 {i} {i} 1.0" for i in range(1, n + 1)]
    return "\n".join(lines + [f"{k} 1 {i} {j} 1.0" for k, (i, j) in enumerate(edges, 2)]) + "\n"


def paley(p):
    return theta_file(range(p), lambda a, b: pow(a - b, (p - 1) // 2, p) == 1)


def kneser(n, k):
    return theta_file(map(set, itertools.combinations(range(n), k)), set.isdisjoint)


def words(length, distance):
    return theta_file(range(2**length), lambda a, b: (a ^ b).bit_count() < distance)


GRAPHS = {
    "5-cycle": lambda: paley(5),
    "Petersen": lambda: kneser(5, 2),
    "Paley 101": lambda: paley(101),
    "Kneser K(10,3)": lambda: kneser(10, 3),
    "words of length 8": lambda: words(8, 3),
}


def main():
    print_header("graph", "lower", "upper", "group order", "largest block", "symsos s", "MB", "CSDP s")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "theta.dat-s")
        for name, make in GRAPHS.items():
            path.write_text(make())
            result, peer = measure("solve_sdp", program=str(path)), None
            if shutil.which("csdp"):
                start = time.perf_counter()
                peer = time.perf_counter() - start if "Success" in run(["csdp", path], seconds=600).output else "failed"
            seconds = sum(result["stages"].values())  # reading the file counts, as it does for CSDP
            print_row(
                name,
                result["lower"],
                result["upper"],
                result["group_order"],
                result["blocks"][0],
                seconds,
                round(result["megabytes"]),
                peer,
            )


if __name__ == "__main__":
    main()
