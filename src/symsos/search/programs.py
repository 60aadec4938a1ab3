"""Searches values for the unknowns of a program, and says what stands in the way if there are none."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from symsos.algebra.fields import ONE, ZERO, Number, magnitude
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.printing import describe_blocks
from symsos.problems.options import Options
from symsos.problems.sos_program import CONSTANT, Assignment, Condition, SosProgram
from symsos.relaxations.sos_program import relaxations
from symsos.runtime import progress, stages
from symsos.runtime.sizes import TooLarge
from symsos.sdp.exact.feasibility import Effort, NotFound
from symsos.sdp.exact.optimum import StoppingRule
from symsos.sdp.presolve import Infeasible, Unbounded
from symsos.sdp.solve import feasible_point, minimise
from symsos.search import tuning
from symsos.search.log import Stopwatch
from symsos.transforms.programs.conditions import VECTOR_DEGREE
from symsos.transforms.programs.given_symmetry import GivenSymmetry
from symsos.transforms.programs.reduction import Reduction

_DEGREE_STEP = 2  # squares grow only at every second degree
_FAR_DIGITS = 20  # an objective that can improve by so many digits is likelier unbounded than badly scaled


@dataclass(frozen=True)
class Sized:
    """The relaxation was built."""

    group_order: int
    blocks: tuple[int, ...]


@dataclass(frozen=True)
class Solved:
    assignment: Assignment
    is_within_gap: bool
    is_optimal: bool


@dataclass(frozen=True)
class Conflict:
    """These requirements, by position, seem to have no solution together.

    It is minimal if each is needed for that. `higher_degree_helps` is None until that was tried.
    """

    requirements: Sequence[int]
    is_minimal: bool = False
    higher_degree_helps: bool | None = None


@dataclass(frozen=True)
class NoOptimum:
    """The requirements can be met, and the objective seems to improve without end."""


@dataclass(frozen=True)
class Stopped:
    """`detail` is a sentence for the user."""

    detail: str


ProgramOutcome = Sized | Solved | Conflict | NoOptimum | Stopped


def search_values(program: SosProgram, given: GivenSymmetry | None, options: Options) -> Iterator[ProgramOutcome]:
    """Each outcome is news, and replaces an earlier one of its kind. Raises OutOfTime."""
    watch = Stopwatch()
    for outcome in _outcomes(program, given, options):
        watch.log("the program", _in_words(outcome))
        yield outcome


def _outcomes(program: SosProgram, given: GivenSymmetry | None, options: Options) -> Iterator[ProgramOutcome]:
    short_of_gap: Number | None = None  # the latest objective, while that is not within the gap
    try:
        with stages.stage("group"):
            reduction = Reduction(program, given)
        for outcome in _climb(reduction, options):
            if isinstance(outcome, Solved):
                short_of_gap = None if outcome.is_within_gap else outcome.assignment.objective
            yield outcome
    except Infeasible:
        yield from _conflicts(program, options)
    except NotFound as failure:
        yield Stopped(str(failure))
        if short_of_gap is not None and _can_be_far_better(program, short_of_gap, options):
            yield Stopped(f"it may be unbounded, as other values improve it by more than 10^{_FAR_DIGITS}")
    except TooLarge as failure:
        yield Stopped(f"the program is too large: {failure.args[0]}; try lower degrees")


def _climb(reduction: Reduction, options: Options) -> Iterator[ProgramOutcome]:
    """From sparse relaxations to the dense one. Only that one shows that there are no values, or no better ones."""
    best: Solved | None = None
    least: Number | None = None
    blocks: tuple[int, ...] = ()
    for relaxation in relaxations(reduction.reduced, reduction.groups, options.uses_sparsity):
        sized = Sized(reduction.group_order, tuple(sorted(relaxation.sizes, reverse=True)))
        if best is None:
            yield sized
        is_final = not relaxation.is_sparse or not any(k != CONSTANT for k in reduction.reduced.objective)
        effort = Effort(options.oracle, tuning.FIRST_DIGITS if relaxation.is_sparse else tuning.FIXED_LEVEL_DIGITS)
        stopping = StoppingRule(options.gap, options.exact and is_final, is_thrifty=relaxation.is_sparse)
        try:
            for step in minimise(relaxation.program, stopping, effort, options.outside_solver):
                if best is None or least is None or step.solution.value <= least:
                    if best is not None and sized.blocks != blocks:
                        yield sized
                    with stages.stage("program"):
                        assignment = reduction.lift(relaxation.assignment(step.solution))
                    least, blocks = step.solution.value, sized.blocks
                    yield (best := Solved(assignment, is_final and step.within_gap, is_final and step.optimal))
                elif is_final and step.within_gap:
                    yield replace(best, is_within_gap=True)
        except Unbounded:
            feasible_point(relaxation.program, effort)
            yield NoOptimum()
            return
        except (Infeasible, NotFound, TooLarge):
            if not relaxation.is_sparse:
                raise
        if is_final and best is not None:
            return


def _conflicts(program: SosProgram, options: Options) -> Iterator[Conflict]:
    """Leaves out ever smaller runs of requirements, as long as the rest still conflict."""
    kept = sorted({c.requirement for c in program.conditions if c.requirement is not None})
    yield Conflict(kept)
    run, is_minimal = len(kept), True
    while run > 1:
        run = (run + 1) // 2
        for left_out in [kept[k : k + run] for k in range(0, len(kept), run)]:
            rest = [position for position in kept if position not in left_out]
            is_solvable = _is_solvable(program, _of(program, rest), options) if rest else True
            if is_solvable is False:
                kept = rest
                yield Conflict(kept)
            elif is_solvable is None and run == 1:
                is_minimal = False
    yield Conflict(kept, is_minimal)
    if degrees := higher_degrees(_of(program, kept)):
        raised = [replace(c, degree=degrees.get(c.requirement, c.degree)) for c in _of(program, kept)]
        yield Conflict(kept, is_minimal, _is_solvable(program, raised, options))


def higher_degrees(conditions: Iterable[Condition]) -> dict[int | None, int]:
    """For each requirement, by position, that a higher degree could help: the next one worth trying."""
    degrees: dict[int | None, int] = {}
    for condition in conditions:
        own, constraints = condition.own_degree, condition.usable_constraints
        if constraints:
            highest = max(c.polynomial.degree for c in constraints) + (VECTOR_DEGREE if condition.matrix_size else 0)
            needed = max(own, highest)
            degree = max(condition.degree + _DEGREE_STEP, needed + needed % 2)
        elif not condition.is_equation and condition.degree < own - own % 2:
            degree = own - own % 2
        else:
            continue
        degrees[condition.requirement] = max(degree, degrees.get(condition.requirement, 0))
    return degrees


def _of(program: SosProgram, requirements: Sequence[int]) -> list[Condition]:
    """The conditions of these requirements, and those that the unknowns bring with them."""
    chosen = {None, *requirements}
    return [condition for condition in program.conditions if condition.requirement in chosen]


def _can_be_far_better(program: SosProgram, objective: Number, options: Options) -> bool:
    """An objective can fall without limit along a curve and along no ray. The oracle sees only rays."""
    target = objective - max(ONE, magnitude(objective)) * 10**_FAR_DIGITS
    slack = {k: -cost for k, cost in program.objective.items()}
    slack[CONSTANT] = slack.get(CONSTANT, ZERO) + target
    parts = {k: Polynomial.constant(c, program.variable_count) for k, c in slack.items()}
    far_better = Condition(None, program.variable_count, parts, (), 0)
    return bool(_is_solvable(program, [*program.conditions, far_better], options))


def _is_solvable(program: SosProgram, conditions: Sequence[Condition], options: Options) -> bool | None:
    """Whether these conditions on the program's coefficients can be met. None if that stays undecided."""
    progress.report("looking for the obstacle")
    try:
        reduction = Reduction(replace(program, conditions=conditions, objective={}), None)
        (relaxation,) = relaxations(reduction.reduced, reduction.groups, uses_sparsity=False)
        feasible_point(relaxation.program, Effort(options.oracle, tuning.CONFLICT_DIGITS))
    except Infeasible:
        return False
    except (NotFound, TooLarge):
        return None
    return True


def _in_words(outcome: ProgramOutcome) -> str:
    match outcome:
        case Sized(order, blocks):
            return f"groups up to order {order}, blocks {describe_blocks(blocks)}"
        case Solved(_, is_within_gap, is_optimal):
            return "optimal values" if is_optimal else "values within the gap" if is_within_gap else "values"
        case Conflict(requirements):
            return f"a conflict among {len(requirements)} of the requirements"
        case NoOptimum():
            return "the objective seems unbounded"
        case Stopped(detail):
            return detail
