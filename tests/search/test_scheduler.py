"""The scheduler on made-up searches, with a clock that only they advance."""

import math
import re
from itertools import count, islice

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT

from symsos.api.option_input import read_options
from symsos.problems.proofs import SumOfSquares
from symsos.runtime import deadline
from symsos.search.findings import Journal
from symsos.search.outcomes import Failed, Proved, Trial, Why
from symsos.search.scheduler import (
    Attempt,
    Pause,
    Share,
    capped,
    cheapest_first,
    first,
    share_time,
    staggered,
    within,
)


class Clock:
    seconds = 0.0

    def __call__(self):
        return self.seconds


@pytest.fixture(autouse=True, scope="module")
def fake_clock():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(deadline, "now", Clock())
        yield


def work(seconds):
    deadline.now.seconds += seconds
    deadline.check()


# ---- Cheapest first ----


def failed(detail):
    return Failed(Trial(""), Why.NO_PROOF, detail)


def attempt(name, cost, seconds=1, **keywords):
    def run():
        work(seconds)
        yield failed(name)

    return Attempt(cost, run, **keywords)


def order_of(*strategies):
    steps = cheapest_first(Journal(read_options()), list(map(iter, strategies)))
    return "".join(step.detail for step in steps if isinstance(step, Failed))


def test_the_cheapest_attempt_goes_first_and_ties_to_the_earlier_strategy():
    assert order_of([attempt("a", 1), attempt("d", 5)], [attempt("b", 1), attempt("c", 2), attempt("e", 5)]) == "abcde"


def test_an_attempt_that_is_due_overtakes_cheaper_ones():
    looks = [attempt("a", 0), attempt("c", math.inf, due_after=0), attempt("e", math.inf, due_after=1000)]
    assert order_of(looks, [attempt("b", 1), attempt("d", 2)]) == "abcde"


@pytest.mark.parametrize(("seconds", "order"), [(1, "abcx"), (2, "abxc"), (3, "axbc")])
def test_how_soon_an_attempt_is_due_depends_on_the_seconds_of_the_others(seconds, order):
    levels = [attempt(name, cost, seconds) for cost, name in enumerate("abc", 1)]
    assert order_of([attempt("x", math.inf, due_after=2.5)], levels) == order


def test_an_attempt_without_work_holds_its_strategy_back():
    assert order_of([Attempt(3), attempt("b", 1)], [attempt("a", 2), attempt("c", 4)]) == "abc"


def test_a_verdict_ends_the_attempts():
    proving = Attempt(2, lambda: [Proved(Trial(""), SumOfSquares([], [])), failed("never")])
    assert order_of([attempt("a", 1), proving, attempt("never", 3)]) == "a"


def test_a_failure_of_floating_point_ends_only_its_attempt():
    overflowing = Attempt(1, lambda: [math.exp(1000)])
    assert order_of([overflowing, attempt(", a", 2)]) == "floating point failed (math range error), a"


def test_a_pause_before_each_attempt_predicts_its_seconds():
    strategy = iter([attempt("a", 4), attempt("b", math.inf)])
    steps = cheapest_first(Journal(read_options()), [strategy], seconds_per_cost=0.5)
    assert list(steps) == [Pause(2), failed("a"), Pause(0), failed("b")]


# ---- Sharing the time ----


def search(name, seconds=1, turns=None, pause=None):
    for _ in islice(count(), turns):
        work(seconds)
        yield name
        yield pause or Pause()


def turns_of(shares, most=100, **keywords):
    return "".join(islice((step for step in share_time(shares, **keywords) if isinstance(step, str)), most))


def test_equal_searches_alternate_until_each_has_ended():
    assert turns_of([Share(search("a", turns=2)), Share(search("b", turns=4))]) == "ababbb"


def test_a_slow_search_gets_fewer_turns():
    assert turns_of([Share(search("a", 3)), Share(search("b"))], 8) == "abbbabbb"


def test_each_search_has_a_head_start_over_the_next():
    assert turns_of(staggered([search("a"), search("b"), search("c")], 2), 10) == "aaabababca"


def test_a_search_that_predicts_a_long_turn_lets_the_other_go_first():
    assert turns_of([Share(search("a", pause=Pause(3))), Share(search("b"))], 7) == "abbbbab"


def test_turns_can_be_expected_to_grow():
    assert turns_of([Share(search("a", 2)), Share(search("b"))], 7, growth=2) == "abbbbab"


def test_a_search_that_has_had_enough_runs_only_beside_another():
    assert turns_of([Share(search("a", turns=3)), Share(search("b"), enough=0)]) == "ababab"
    assert turns_of([Share(search("a", turns=1)), Share(search("b"), enough=4)]) == "abbbb"


def test_an_idle_search_waits_for_a_turn_of_another():
    assert turns_of([Share(search("a", 0, pause=Pause(is_idle=True))), Share(search("b"))], 6) == "ababab"
    assert turns_of([Share(search("a", 0, turns=2, pause=Pause(is_idle=True)))]) == "aa"


def test_the_callers_time_is_charged_to_no_search():
    order = ""
    for step in islice(share_time([Share(search("a")), Share(search("b"))]), 8):
        order += step if isinstance(step, str) else ""
        work(100 if step == "a" else 0)
    assert order == "abab"


@given(st.lists(st.tuples(st.integers(1, 5), st.integers(1, 4)), min_size=2, max_size=4))
def test_seconds_per_weight_differ_by_at_most_one_turn(searches):
    turns = turns_of([Share(search(str(k), seconds), weight) for k, (seconds, weight) in enumerate(searches)], 200)
    had = [turns.count(str(k)) * seconds / weight for k, (seconds, weight) in enumerate(searches)]
    assert max(had) - min(had) <= max(seconds / weight for seconds, weight in searches) + 1e-9


def test_sharing_ends_at_the_deadline():
    with deadline.limit(5), pytest.raises(deadline.OutOfTime):
        turns_of([Share(search("a")), Share(search("b"))])


# ---- Cutting a search short ----


def test_work_that_overruns_its_seconds_gives_nothing():
    assert [within(2, lambda seconds=seconds: work(seconds) or "done") for seconds in (1, 3)] == ["done", None]


def test_the_outer_deadline_is_not_mistaken_for_the_inner():
    with deadline.limit(2), pytest.raises(deadline.OutOfTime):
        within(10, lambda: work(3))


def test_a_search_ends_at_a_step_that_takes_too_much_of_the_time_left():
    with deadline.limit(10):
        assert list(capped(search("a", 3), 0.5)) == ["a", Pause(), "a", Pause()]


def test_the_first_finding_is_returned_and_the_pauses_before_it_are_passed_on():
    def caller(steps):
        yield (yield from first(iter(steps)))

    assert list(caller([Pause(1), "a", Pause(2), "b"])) == [Pause(1), "a"]
    assert list(caller([Pause(1)])) == [Pause(1), None]


def test_only_the_scheduler_and_the_log_read_the_clock():
    files = (ROOT / "src" / "symsos" / "search").rglob("*.py")
    readers = {path.name for path in files if re.search(r"\bnow\(|import time\b", path.read_text(encoding="utf-8"))}
    assert readers == {"scheduler.py", "log.py"}
