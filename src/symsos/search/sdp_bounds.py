"""Both sides of a semidefinite program, from exact points of its reduction."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial

from flint import ctx, fmpq

from symsos.algebra.approximate import rational
from symsos.algebra.fields import ONE, ZERO, Number, magnitude
from symsos.algebra.matrices import Matrix
from symsos.problems.options import Options
from symsos.relaxations.invariant_sdp.reductions import ReducedSdp
from symsos.runtime import deadline, progress
from symsos.runtime.sizes import TooLarge
from symsos.runtime.supervision import time_limit_reached
from symsos.sdp.duality import dual_points, separating_multipliers, shortest_feasible, slack_program
from symsos.sdp.exact.both_sides import BothSides
from symsos.sdp.exact.feasibility import Effort, NotFound, as_not_found
from symsos.sdp.exact.optimum import StoppingRule
from symsos.sdp.presolve import Infeasible, Unbounded, independent_rows, with_rows
from symsos.sdp.program import Solution, dot
from symsos.sdp.solve import feasible_point, minimise
from symsos.search.log import Stopwatch, show_bounds

_GAP_SHARES = 8  # each side is solved to this part of the gap, which leaves room to shorten both bounds
_ASSUMED_TRACE = fmpq(1000)  # of an optimal Y, if no Y was found; too small a guess only loosens the upper bound
_ROUGH_BITS = 64  # enough for the size of an irrational bound
_MANY_EQUATIONS = 50  # with fewer, two runs at any precision take less time than importing SciPy
_CLOSED = fmpq(7, 4)  # gaps between the sides: each may have one, less what shortening the bounds takes
_FINER_DIGITS = (40, 160, 640)  # of the gaps that are asked for in turn while the sides stay apart
_DIGITS_PER_GAP_DIGIT = 10  # of the oracle: without interior points, the value converges like a root of mu
_FAILURES = (Infeasible, Unbounded, NotFound, TooLarge)


@dataclass(frozen=True)
class Sides:
    """Y bounds the optimum from below and x from above; or one of them is a ray that rules the other side out."""

    y: Sequence[Matrix] | None = None
    x: Sequence[Number] | None = None
    lower: Number | None = None
    upper: Number | None = None
    is_infeasible: bool = False
    reason: str | None = None  # why the search for a side ended early


Listener = Callable[[Callable[[], Sides]], None]


def enclose_optimum(reduction: ReducedSdp, options: Options, on_progress: Listener | None = None) -> Sides:
    """The best exact points of both sides that the time and the memory allow.

    Whenever a side has improved, `on_progress` gets a function that returns the sides as they were then. It is a
    function because expanding Y from the reduced blocks is dear; it works after the time limit too.
    """
    search = _Search(reduction, options, on_progress)
    try:
        search.run()
    except deadline.OutOfTime:
        search.note(time_limit_reached(options.time_limit))
    return _with_y(search.sides, reduction, search.solution)


def _with_y(sides: Sides, reduction: ReducedSdp, solution: Solution | None) -> Sides:
    return sides if solution is None else replace(sides, y=reduction.matrices(solution))


def _why(failure: Exception) -> str:
    """A failure in words."""
    if isinstance(failure, Infeasible):
        return "the equations have no semidefinite solution" if failure.is_exact else "it seems infeasible"
    if isinstance(failure, Unbounded):
        return "the objective seems to have no lower bound"
    if isinstance(failure, deadline.OutOfTime):
        return "the time limit was reached"
    return str(failure.args[0])  # without TooLarge's advice, which is for polynomials


class _Search:
    """`sides` holds all that is known but Y, and `solution` holds Y in the reduced blocks."""

    def __init__(self, reduction: ReducedSdp, options: Options, on_progress: Listener | None) -> None:
        self.reduction, self.program, self.options = reduction, reduction.program, options
        self.effort, self.on_progress = Effort(options.oracle), on_progress
        self.gap = options.gap  # for each side on its own
        self.sides = Sides()
        self.solution: Solution | None = None
        self.is_optimal = False
        self.outside_multipliers: Mapping[int, fmpq] = {}

    def run(self) -> None:
        if self._is_large():
            with suppress(*_FAILURES), self._attempt("both sides in doubles"):
                self._both_sides()
        if not self._is_closed():
            self._lower_side()
        if not self._is_closed() and not self.sides.is_infeasible:
            self._upper_side()
        for digits in _FINER_DIGITS:
            if self._seems_false_gap() and fmpq(1, 10**digits) < self.gap:
                self.gap, self.effort = fmpq(1, 10**digits), replace(self.effort, digits=_DIGITS_PER_GAP_DIGIT * digits)
                self._upper_side()
                if self._seems_false_gap():
                    self._lower_side()

    def _seems_false_gap(self) -> bool:
        """Whether the sides are apart though each seemed to have converged. A path can rest for many digits."""
        sides = self.sides
        has_both = sides.lower is not None and sides.upper is not None and sides.reason is None
        return has_both and not self._is_closed() and not self.options.outside_solver and not self.options.exact

    def _is_large(self) -> bool:
        """And rational, and left to us, with no optimum asked for."""
        options, program = self.options, self.program
        if options.exact or options.oracle or options.outside_solver or not program.objective:
            return False
        return len(program.rows) >= _MANY_EQUATIONS and program.number_field.degree == 1

    def _is_closed(self) -> bool:
        lower, upper = self.sides.lower, self.sides.upper
        if lower is None or upper is None or self.options.exact:
            return False
        return upper - lower <= self.options.gap * max(ONE, magnitude(lower)) * _CLOSED

    def _both_sides(self) -> None:
        kept = independent_rows(self.program)
        if not kept:
            return
        both = BothSides(with_rows(self.program, kept), float(min(self.options.gap, ONE)))
        with self._as_one_report():
            if multipliers := both.multipliers():
                found = dict(zip(kept, multipliers))
                self._keep_x([found.get(k, ZERO) for k in range(len(self.program.rows))])
            if solution := both.solution():
                self._keep_y(solution)

    @contextmanager
    def _as_one_report(self) -> Iterator[None]:
        """Each report is verified, which is dear here. If the search then ends, its result needs none."""
        listener, self.on_progress = self.on_progress, None
        try:
            yield
        finally:
            self.on_progress = listener
        if not self._is_closed():
            self._keep(self.sides, self.solution)

    def note(self, reason: str) -> None:
        self.sides = replace(self.sides, reason=reason)

    def _lower_side(self) -> None:
        try:
            with self._attempt("a matrix Y for the lower bound"):
                self._find_y()
        except Infeasible:
            self.note("no matrix Y seems to meet the equations")
            self._rule_out_y()
        except Unbounded:
            self.note("no x seems to be feasible")
            self._rule_out_x()
        except (NotFound, TooLarge) as failure:
            self.note(f"for Y, {_why(failure)}")

    def _upper_side(self) -> None:
        try:
            with self._attempt("a point x for the upper bound"):
                self._find_x()
            if self.options.exact and self.is_optimal:
                self._find_optimal_x()
        except Infeasible:
            self.note("for x, no feasible point was found")
            self._rule_out_x()
        except (Unbounded, NotFound, TooLarge) as failure:
            self.note(f"for x, {_why(failure)}")

    def _find_y(self) -> None:
        options = self.options
        if options.outside_solver and (outside := options.outside_solver.write_and_read(self.program, ZERO)):
            self.outside_multipliers = outside.multipliers
            self._keep_y(outside.rounded())
            return
        stopping = StoppingRule(
            self.gap / _GAP_SHARES, options.exact, enough=self._just_above(self.sides.upper and -self.sides.upper)
        )
        for step in minimise(self.program, stopping, self.effort):
            self.is_optimal = step.optimal
            self._keep_y(step.solution)
            if step.within_gap and not options.exact:
                break  # the optimum itself has singular matrices, which cost far more to verify

    def _find_x(self) -> None:
        outside = self.outside_multipliers
        if outside and (rounded := shortest_feasible(self.program, outside, self._just_below(outside))):
            self._keep_x(rounded)
            return
        with ctx.workprec(_ROUGH_BITS):
            gap = self.gap * max(ONE, rational(magnitude(self.sides.lower or ZERO))) / _GAP_SHARES
        trace: Number = _ASSUMED_TRACE
        if self.solution is not None:
            trace = sum((block.full().trace() for block in self.solution.blocks), ZERO)
        for multipliers in dual_points(
            self.program, StoppingRule(gap, enough=self._just_above(self.sides.lower)), self.effort, trace
        ):
            self._keep_x(multipliers)

    def _find_optimal_x(self) -> None:
        assert self.sides.lower is not None
        with suppress(Infeasible), self._attempt("a point x that attains the lower bound"):
            at_optimum = slack_program(self.program).with_objective_at(self.sides.lower)
            self._keep_x(feasible_point(at_optimum, self.effort).free)

    def _rule_out_y(self) -> None:
        with suppress(*_FAILURES), self._attempt("a ray x that rules out every Y"):
            ray = [-y for y in separating_multipliers(self.program, self.effort)]
            self._keep(Sides(x=self.reduction.vector(ray, is_ray=True), is_infeasible=True), None)

    def _rule_out_x(self) -> None:
        with suppress(*_FAILURES), self._attempt("a ray Y that rules out every x"):
            rays = replace(self.program, right=[ZERO] * len(self.program.rows)).with_objective_at(-ONE)
            self._keep(Sides(is_infeasible=True), feasible_point(rays, self.effort))

    def _just_above(self, bound: Number | None) -> Number | None:
        """Where a side that is sought at a finer gap has come near enough to the other."""
        if bound is None or self.gap == self.options.gap:
            return None
        return bound + self.options.gap * max(ONE, magnitude(bound)) / 2

    def _just_below(self, multipliers: Mapping[int, Number]) -> Number:
        value = dot(multipliers, self.program.right)
        return value - self.options.gap * max(ONE, magnitude(value))

    def _keep_y(self, solution: Solution) -> None:
        if self.sides.lower is None or -solution.value >= self.sides.lower:
            self._keep(replace(self.sides, lower=-solution.value), solution)

    def _keep_x(self, multipliers: Sequence[Number]) -> None:
        upper = -dot(dict(enumerate(self.program.right)), multipliers)
        if self.sides.upper is not None and upper > self.sides.upper:
            return
        self._keep(replace(self.sides, x=self.reduction.vector(multipliers, is_ray=False), upper=upper), self.solution)

    def _keep(self, sides: Sides, solution: Solution | None) -> None:
        self.sides, self.solution = sides, solution
        show_bounds(sides.lower, sides.upper)
        if self.on_progress is not None:
            self.on_progress(partial(_with_y, sides, self.reduction, solution))

    @contextmanager
    def _attempt(self, sought: str) -> Iterator[None]:
        """Log the body's time and how it ended. A failure of floating point leaves it as NotFound."""
        watch = Stopwatch()
        tried = f"{sought} ({len(self.program.rows)} equations, blocks up to {max(self.program.sizes, default=0)})"
        deadline.check()
        progress.report(sought)
        try:
            with as_not_found():
                yield
        except (*_FAILURES, deadline.OutOfTime) as failure:
            watch.log(tried, _why(failure))
            raise
        watch.log(tried, "found")
