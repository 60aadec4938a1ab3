"""Logic that guards a division or a root. Whatever is returned is right in Kleene's logic; the rest is refused."""

import pytest

from symsos import InputError, lower_bound, prove, verify

pytestmark = pytest.mark.usefixtures("in_this_process")


@pytest.mark.parametrize(
    ("statement", "given", "condition"),
    [
        ("x != 0", ["x = 0 or 1/x > 5"], "x != 0"),
        ("|y| <= 1", ["x >= 0 implies y = sqrt(x)", "x < 0 implies y = -sqrt(-x)"], "x >= 0 and -x >= 0"),
        ("y > 0", ["x = 0 implies y = -1", "x != 0 implies y = 1/x^2"], r"x\^2 != 0"),
        ("sqrt(x) >= 0 and x >= 0", [], "x >= 0"),
    ],
)
def test_a_statement_that_fails_only_at_a_guarded_point_is_not_proved(statement, given, condition):
    with pytest.raises(InputError, match=f"assumes {condition},"):
        prove(statement, given=given)


def test_a_bound_does_not_drop_a_guarded_point():
    with pytest.raises(InputError, match="assumes x >= 0"):
        lower_bound("x", given="x = -3 or sqrt(x) >= 1")


@pytest.mark.parametrize(
    ("statement", "given", "status"),
    [
        ("x = 0 or 1/x^2 > 0", [], "proved"),
        ("x = 0 or 1/x > 5", ["x = 0"], "proved"),
        ("a, b >= 0 implies sqrt(a*b) <= (a + b)/2 <= a + b", [], "proved"),
        ("1/(x^2 - x + 1) > 0 and x^2 >= 0", [], "proved"),
        ("sqrt(x - y) > 0 and x > 0", ["y > 0", "x >= y + 1"], "proved"),
        ("sqrt(sqrt(x - 1) + x - 2) >= 0 and x > 0", ["x >= 2"], "proved"),
        ("sqrt(x) >= 1 and x > 3", [], "disproved"),
    ],
)
def test_a_guard_that_makes_no_difference_is_no_obstacle(statement, given, status):
    result = prove(statement, given=given)
    assert result.status == status and "so only" not in result.claim
    assert verify(result.certificate, status=status, claim=statement, given=given)


def test_a_bound_under_a_guard_that_makes_no_difference():
    assert lower_bound("x", given="x = 2 or 1/(x^2 - x + 1) >= 1").bound == 0


@pytest.mark.parametrize("statement", ["1/max(y, 0) >= 0", "1/(x + abs(x)) > 0", "1/min(y, 0) + sqrt(y^2) <= -y"])
def test_a_divisor_that_is_zero_on_a_whole_piece(statement):
    assert prove(statement).status == "proved"
