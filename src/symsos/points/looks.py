"""How hard one search for points tries."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Look:
    seed: int  # of the random starts
    is_quick: bool  # a quick look comes before every relaxation, so it must take milliseconds
    starts: int
    spread: float  # of the logarithms of the starts' lengths
    most_bits: int  # of the longest counterexample that is tried
    distinct_values: int  # among the coordinates, for a goal in power sums


QUICK = Look(seed=0, is_quick=True, starts=16, spread=0.7, most_bits=48, distinct_values=1)


def wide_look(number: int) -> Look:
    """Each number from 1 gives other starts."""
    return Look(seed=number, is_quick=False, starts=64, spread=2.0, most_bits=400, distinct_values=number + 1)


WIDE = wide_look(1)
