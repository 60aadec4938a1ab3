"""The numbers that steer the search. None of them affects what a certificate proves."""

from flint import fmpq

# ---- Precision, in decimal digits by which the interior-point method reduces its duality gap ----

FIRST_DIGITS = 30  # nearly every relaxation is decided here, and a hopeless one is left cheaply
MORE_DIGITS = 3  # an undecided relaxation comes back with so many times the digits
MOST_DIGITS = 1000  # after which it is given up
DIGITS_AT_COST = 4  # it comes back once higher levels cost as much as it does per so many digits
FIXED_LEVEL_DIGITS = 500  # with a fixed level there is nothing else to spend the time on
EXACT_DIGITS = 400  # enough to recognise an algebraic optimum of degree 24 with long coefficients
CONFLICT_DIGITS = 60  # for each subset of a program's requirements; an undecided one only lengthens the list
NONZERO_DIGITS = 40  # for ruling out equality, which has one try at each relaxation

# ---- Sparse relaxations ----

SPARSE_LEVELS = 8  # only the degrees of so many dense levels have sparse relaxations
MOST_REFORMULATED = 30  # variables; with more, the search for a change of variables would take all the time
SPARSE_AIM_DIGITS = 1  # a single run: if the best point is no minimiser, the optimisation that follows will say so

# ---- Looks for points ----

WIDE_LOOKS = 3  # after the quick one; each has other starts
PATIENCE_SECONDS = 0.4  # most true statements are proved by then, and need no wide look for a counterexample
PATIENCE_GROWTH = 4  # each further look waits so many times as long
QUOTIENT_STEPS = 3  # of Dinkelbach's iteration, which converges superlinearly

# ---- Bounds ----

SHARPNESS_MARGIN = fmpq(101, 100)  # the point's own distance from the minimum may add to the gap
AIM_FROM, AIM_TO = fmpq(9, 10), fmpq(1, 2)  # a target lies between these parts of the gap below the best point
AIM_SPARE_BITS = 128  # beyond the gap's, to evaluate an irrational value
IDLE_LEVELS = 2  # levels without a gain, after which a bound near the best point is final
NEAR = fmpq(1, 10**4)  # relative: so near, the point is more likely still approaching an infimum than a level short
LEVELS_WITHOUT_BOUND = 6  # after so many, a very low point suggests that there is none
VERY_LOW = -(10**4)

# ---- Signs of divisors ----

SIGN_LEVELS = 3  # a factor whose sign needs more is cheaper to keep
SIGN_SHARE_OF_TIME = 0.05  # for each factor

# ---- Contradictions ----

BOUNDARY_LEVELS = (1, 3)  # once level 0 has failed, and once more: where strict constraints may leave no point
HIGHEST_STRICT_POWER = 8  # of the product of the strict constraints
HIGHEST_STRICT_DEGREE = 16  # of that power; the first is always tried
DEGREES_PER_POWER = 5  # then the next power is more promising than a higher degree
CHEAP_COST = 1e8  # relaxations up to here take a tenth of a second

# ---- Strict statements ----

HEAD_START_SECONDS = 1.0  # of the more promising route, before the two take turns

# ---- Cases and their routes ----

ROUTE_HEAD_START = 0.5  # seconds that each route of a case has before the next one starts; most need no more
ATTEMPT_GROWTH = 2  # an attempt is expected to take so many times as long as the last on its route
ATTEMPT_SHARE = 0.6  # of the time that is left, for one attempt
TERM_LEVELS = 13  # degrees of the relaxation for terms: beyond, even three variables are out of reach
LARGEST_CLIQUE = 4  # auxiliary variables that share their squares; more are no better than the dense relaxation
MOST_DENSE = 5  # variables, auxiliary ones included, for which one relaxation in all of them is worth a try
HIGHEST_STRICT_PRODUCT = 6  # its degree; multiplying a case's statement by a higher one costs more than it ever gains
ROOT_DIGITS = 50  # equality cases on the boundary make faces that take a few runs to recognise
MOST_CASES = 4096  # of abs, min and max together
REFORMULATE_AFTER = 2.0  # seconds, after which a claim without roots also tries changes of variables
COST_PER_SECOND = 5e7  # of a relaxation, over its group's order; cleared fractions have faces that are slow to find
EXTREME_TERMS = 1500  # of a cleared numerator: from here on, even looking for its zeros takes seconds
EXTREME_DEGREE = 30  # from here on it tries them first, as its own lowest relaxation is hardly in reach
HIGHEST_SIGN_DEGREE = 4  # the sign of a polynomial of higher degree is a goal of its own, not a side step
LOOSER_GAPS = (fmpq(1, 10**4), fmpq(1, 20))  # for a bound with roots, tried beside the gap that was asked for
SHOWN_ERROR = fmpq(1, 10**18)  # relative: an irrational value at a point is reported as a decimal so near above it

# ---- Every dimension ----

FAMILY_DIGITS = 60  # each level has one try, and the powers of n need more digits than a fixed dimension does
LARGE_HEAD_START_SECONDS = 0.5  # of the identity for all large dimensions; most are found by then
SIDE_SHARE = 0.3  # of its time for the small dimensions, and of both for looks; it is by far the hardest part
LAST_LOOK_SECONDS = 1.0  # when no proof is left to try, looks go on until they have had so long
TYPICAL_DIMENSION = 8  # so far past the least, a dimension is no longer a special case
ROWS_OF_A_SMALL_IDENTITY = 60  # in all its blocks; such a program is solved in about a tenth of a second
EARLIER_STARTS = 4  # are tried for a small identity, from the least dimension on
VALUES_IN_DESCENT = 3  # distinct ones among the coordinates, in the look for a counterexample in a lower dimension
FIRST_IN_DESCENT = 4  # so many of the least dimensions are each tried in that look
DESCENT_SHARE_OF_TIME = 0.5  # of what is left, for that look
