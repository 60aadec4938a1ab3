"""An argument means in the server's child what it means in the caller's process."""

import itertools
import logging
import re
import sys
from decimal import Decimal
from fractions import Fraction
from functools import partial

import flint
import numpy as np
import pytest
import supervised_work as work
import sympy
from scipy.sparse import coo_array, csr_matrix

import symsos
from symsos.runtime import iterators
from symsos.runtime.supervision import supervised

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="only Linux runs the work in a child process"),
    pytest.mark.usefixtures("beside_a_thread"),
]

x, y = sympy.symbols("x y")
p = sympy.Symbol("p", positive=True)
a = sympy.IndexedBase(sympy.Symbol("a"), positive=True)
V = sympy.Function("V", real=True)
u, v = flint.fmpq_mpoly_ctx.get(("u", "v"), "lex").gens()
w = flint.fmpz_mpoly_ctx.get(("w",), "deglex").gen(0)


def broken():
    yield "x >= 0"
    raise KeyError("lost")


def program():
    built = symsos.Program([x])
    P, F = built.polynomial("P", 2), built.psd_matrix("F", 2)
    built.require(x**2 + F[0, 0] <= P, given=(g for g in [x >= 0]))
    built.require(P.diff(x).subs(x, 0) >= sympy.Integral(P, (x, 0, 1)) - 1)
    built.minimize(P.subs(x, 1))
    return built.solve()


CALLS = {
    "assumptions": lambda: symsos.prove(p + 1 / p >= 2),
    "indexed": lambda: symsos.prove(a[1] + a[2] >= 0 * x, given=sympy.Ge(x, x, evaluate=False)),
    "unevaluated relation": lambda: symsos.prove(sympy.Ge(p**2, 0, evaluate=False)),
    "unevaluated quotient": lambda: symsos.prove(sympy.Mul(x, 1 / x, evaluate=False)),
    "logic": lambda: symsos.prove(sympy.Or(x >= 0, sympy.Max(x, y, -1) >= sympy.Abs(x) - x**2 - 2) | (x <= 0)),
    "Poly": lambda: symsos.lower_bound(sympy.Poly(x**2 - x * y + y**2 + x / 3, x, y)),
    "Poly of floats": lambda: symsos.lower_bound(sympy.Poly(x**2 + 0.1 * x, x)),
    "Poly in one variable": lambda: symsos.lower_bound(sympy.Poly(x**2 + x, x)),
    "matrix": lambda: symsos.prove(sympy.Matrix([[1 + x**2, x], [x, 1]])),
    "immutable matrix": lambda: symsos.prove(sympy.ImmutableMatrix([[2, 1], [1, 2]])),
    "function": lambda: symsos.solve(unknowns="V(x): 2", require=V(x) >= x**2, minimize=V(1)),
    "stray function": lambda: symsos.prove(V(x)),
    "Program": program,
    "flint": lambda: symsos.lower_bound(u**2 + v**2 - u / 3, variables=[v, u]),
    "flint integers": lambda: symsos.lower_bound(w**2 - w),
    "flint in one variable": lambda: symsos.lower_bound(flint.fmpq_poly([1, flint.fmpq(1, 2), 1])),
    "flint matrix": lambda: symsos.prove("x^2 + y^2", symmetry=flint.fmpz_mat([[0, 1], [1, 0]])),
    "arrays": lambda: symsos.solve_sdp(csr_matrix(np.ones((2, 2))), [coo_array(np.eye(2))], np.ones(1)),
    "numbers": lambda: symsos.solve_sdp([[Decimal("0.1")]], iter([[[flint.fmpz(2)]]]), map(Fraction, [3])),
    "generators": lambda: symsos.prove("x*y", given=(f"{s} >= 0" for s in "xy"), variables={"y": 0, "x": 0}.keys()),
    "nested generators": lambda: symsos.solve(
        unknowns="t", variables="x", require=({"statement": "t >= x", "given": (g for g in ["x <= 1"])} for _ in "1")
    ),
    "misplaced generator": lambda: symsos.prove(s for s in "x"),
    "generator of generators": lambda: symsos.prove("x^2 + y^2", symmetry=filter(None, ["(x y)"])),
    "failing generator": lambda: symsos.prove("x", given=broken()),
    "set": lambda: symsos.prove("x", given={"x >= 0"}),
    "Group": lambda: symsos.prove("x^2 - x*y + y^2", symmetry=symsos.Group([[0, -1], [1, -1]], "x y")),
    "theory": lambda: symsos.prove("x^2 + y^2", symmetry=symsos.invariant_theory("cyclic", "x y"), form="invariants"),
    "generator within a limit": lambda: symsos.molien("cyclic", (s for s in "xyz"), time_limit=60),
}


def outcome(call):
    try:
        result = call()
    except (symsos.InputError, KeyError) as error:
        return type(error), re.sub("0x[0-9a-f]+", "", str(error))
    certificate = getattr(result, "certificate", None)
    return result.to_dict() | {"seconds": None}, certificate and (certificate.to_json(), certificate._symbols)


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_the_same_as_in_this_process(call, monkeypatch, caplog):
    with caplog.at_level(logging.INFO, "symsos"):
        sent = outcome(call)
    assert "in the caller's process" not in caplog.text
    monkeypatch.setenv("SYMSOS_IN_PROCESS", "1")
    assert sent == outcome(call)


def test_results_are_in_the_callers_symbols():
    result = symsos.lower_bound(p**2 - 2 * p + (a[1] - 1) ** 2)
    assert result.point[p] == "1"
    assert {p, a[1]} <= result.to_sympy().free_symbols
    assert result.certificate._symbols["a_1"].is_positive


def test_a_generator_is_not_lost_beside_what_cannot_be_sent():
    class Own(sympy.Symbol):
        pass

    z = Own("z")
    assert symsos.prove(z, given=(g for g in [z >= 1])).claim == "z >= 0 for all real z with z >= 1"


def test_a_polynomial_over_a_finite_field_is_still_refused():
    with pytest.raises(symsos.InputError, match="finite field"):
        symsos.prove(sympy.Poly(x**2 + 1, x, modulus=3))


def test_a_generator_without_end_meets_the_limits(monkeypatch):
    monkeypatch.setattr(iterators, "_MOST_ITEMS", 100)
    assert "the memory ran out" in symsos.prove("x", given=itertools.repeat("x >= 0")).reason
    assert "time limit" in symsos.prove("x", given=itertools.repeat("x >= 0"), time_limit=1e-9).reason


def test_large_arguments():
    assert supervised(partial(work.echo, b"x" * 3_000_000), 60, 60).value == b"x" * 3_000_000
