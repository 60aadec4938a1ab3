"""Large symmetric problems, and time against the number of variables with and without symmetry.

python benchmarks/scale.py [PLOT.svg]     (the plot needs matplotlib)
"""

import sys

import families
import macaulay2
from harness import measure, print_header, print_row


def row(name, task, **keywords):
    result = measure(task, **keywords)
    seconds, oracle = result["seconds"], result["stages"].get("oracle")
    outcome = result["status"] + " (inexact)" * bool(result.get("reason"))
    print_row(name, outcome, max(result["blocks"] or [0]), oracle, seconds, round(result["megabytes"]))
    return seconds if outcome == "proved" else None


def plot(path, curves):
    import matplotlib.pyplot as pyplot

    pyplot.rcParams["svg.fonttype"] = "none"
    figure, axes = pyplot.subplots(figsize=(6, 3.6), layout="constrained")
    for label, times in curves.items():
        axes.loglog(*zip(*((n, t) for n, t in times.items() if t)), "o-", label=label)
    axes.set(xlabel="variables N", ylabel="seconds", title="A verified bound on f_4")
    axes.legend()
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def main():
    print_header("problem", "outcome", "largest block", "oracle s", "total s", "MB")
    curves = {"in power sums": {}, "expanded, symmetry detected": {}, "expanded, no symmetry": {}}
    for degree, sizes in [(4, [4, 8, 20, 1000, 10**6]), (8, [20, 1000, 10**6]), (12, [20, 1000, 10**6])]:
        for n in sizes:
            seconds = row(f"f_{degree}, N = {n}", "lower_bound", polynomial=families.symmetric(degree, n), dimension=n)
            curves["in power sums"] |= {n: seconds} if degree == 4 else {}
    for label, symmetry, sizes in [
        ("expanded, symmetry detected", "auto", [4, 8, 30, 100]),
        ("expanded, no symmetry", "none", [4, 8, 12]),
    ]:
        for n in sizes:
            curves[label][n] = row(
                f"f_4, N = {n}, {label}", "lower_bound", polynomial=families.symmetric_expanded(4, n), symmetry=symmetry
            )
    if macaulay2.INSTALLED:
        outcome, seconds, megabytes = macaulay2.measure("lower_bound", families.symmetric_expanded(4, 8))
        print_row("f_4, N = 8, Macaulay2", outcome, None, None, seconds, megabytes and round(megabytes))
    row("ring of 30", "lower_bound", polynomial=families.ring(30))
    row("edges of K_8", "lower_bound", polynomial=families.complete_graph(8))
    row("4 groups of 5", "lower_bound", polynomial=families.wreath(4, 5))
    row("even octic in 14", "prove", polynomial=families.even_form(14, 8))
    if sys.argv[1:]:
        plot(sys.argv[1], curves)


if __name__ == "__main__":
    main()
