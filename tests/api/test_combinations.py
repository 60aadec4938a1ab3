"""Each pair of features that the manual says do not combine is refused with its cause."""

import pytest

from symsos import InputError, lower_bound, prove

pytestmark = pytest.mark.usefixtures("in_this_process")

MATRIX = "[[1, x], [x, 2]]"


@pytest.mark.parametrize(
    ("task", "text", "keywords", "cause"),
    [
        (prove, "[[abs(x), 0], [0, 1]] >= 0", {}, "a matrix takes no roots"),
        (prove, "[[abs(x), 0], [0, 1]] >= 0", {"given": "x != 0"}, "a matrix takes no roots"),
        (prove, "sqrt(p2) >= 0", {"dimension": 3}, "a dimension takes no roots"),
        (prove, "abs(x) >= 0", {"form": "invariants"}, "invariants takes no roots"),
        (prove, "abs(x) >= 0", {"level": 0}, "its own relaxations"),
        (prove, "x >= 0 or x <= 0", {"symmetry": "none"}, "its own relaxations"),
        (prove, "p1 >= 0 or p1 <= 0", {"dimension": "n"}, "without logic"),
        (prove, "[[1, p1], [p1, 2]] >= 0", {"dimension": 3}, "a matrix takes no dimension"),
        (prove, f"{MATRIX} > 0", {}, "a relation >= or <="),
        (prove, "[[1/x, 0], [0, 1]] >= 0", {}, "polynomial entries"),
        (lower_bound, MATRIX, {"given": "x != 0"}, "no constraints with logic"),
        (prove, "p2 >= 0", {"dimension": 3, "symmetry": "none"}, "cannot be chosen"),
        (prove, "p2 >= 0", {"dimension": 3, "form": "invariants"}, "the form invariants is for"),
        (lower_bound, "x^2", {"dimension": 3}, "only constraints can speak of it"),
        (prove, "1/p2 >= 0", {"dimension": 3}, "only constants may divide"),
        (lower_bound, "p2", {"dimension": "n"}, "state the bound and prove it"),
        (prove, "p2 >= 0", {"dimension": "n", "solution": "none.sol"}, "an outside solver needs a number"),
        (prove, "x^2 >= 0", {"given": "x >= 1", "form": "invariants"}, "the form invariants is for"),
    ],
)
def test_refused(task, text, keywords, cause):
    with pytest.raises(InputError, match=cause):
        task(text, **keywords)
