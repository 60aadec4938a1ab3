"""SMT-LIB scripts: what they mean, what is refused, and that the answers agree with z3's."""

import io
import json
import random
import re
from contextlib import suppress
from fractions import Fraction
from itertools import combinations

import pytest
from random_scripts import script, z3_answer

from symsos import Certificate, InputError, InvalidCertificate, solve_smt
from symsos.cli.main import main
from symsos.problems.circuits import Circuit
from symsos.problems.statement import Statement
from symsos.syntax.logic import FALSE
from symsos.syntax.smtlib.scripts import read_script
from symsos.transforms.lowering import lower

XY = "(declare-const x Real) (declare-fun y () Real) (declare-const p Bool) (declare-const q Bool)\n"


@pytest.fixture(autouse=True)
def in_process(monkeypatch):
    monkeypatch.setenv("SYMSOS_IN_PROCESS", "1")


def declared(names):
    return "".join(f"(declare-const {name} Real)" for name in names)


@pytest.mark.parametrize(
    ("commands", "status"),
    [
        ("", "sat"),
        ("(assert false)", "unsat"),
        ("(assert (let ((x y) (y x)) (< x y))) (assert (< x y))", "unsat"),
        ("(assert (let ((x 1)) (and (let ((x 2)) (= x 2)) (= x 1))))", "sat"),
        ("(define-fun f ((y Real)) Real (+ x y)) (assert (let ((x 5)) (distinct (f x) (f 5))))", "unsat"),
        ("(define-fun f ((y Real)) Real (+ x y)) (assert (= x 0)) (assert (let ((x 5)) (= (f 1) 1)))", "sat"),
        ("(assert (! (> x 0) :named h)) (assert (not h))", "unsat"),
        ("(assert (distinct p q (> x 0)))", "unsat"),
        ("(assert (distinct x y x))", "unsat"),
        ("(assert (xor true true true))", "sat"),
        ("(assert (not (=> false true false)))", "unsat"),
        ("(assert (distinct (- 10 x 3) (- 7 x)))", "unsat"),
        ("(assert (distinct (* 2 (- x) (/ y 4 2)) (* (- 0.25) x y)))", "unsat"),
        ("(assert (< (ite (< x 0) (- x) x) (abs x)))", "unsat"),
        ("(assert (< (^ x 2.0) 0))", "unsat"),
        ("(assert (= y 0)) (assert (= (ite (= y 0) 1 (/ x y)) 1))", "sat"),
        ("(assert (> y 0)) (assert (distinct (* y (/ x y)) x))", "unsat"),
        ("(assert (distinct (* y (/ x y)) x))", "unknown"),  # satisfiable, but only where y = 0
        ("(assert (= (/ 1 0) 5))", "unknown"),
        (
            "(declare-const |a b| Real) (declare-const a_b Real) (declare-const |1| Real) (assert (< 1 |a b| a_b |1|))",
            "sat",
        ),
        ("(declare-const min Real) (assert (< |min| min)) ; (\n", "unsat"),
    ],
)
def test_meanings(commands, status):
    assert solve_smt(XY + commands, time_limit=10).status == status


@pytest.mark.parametrize(
    ("commands", "message"),
    [
        ("(assert (forall ((z Real)) (> z x)))", "quantifiers"),
        ("(declare-const n Int)", "integers"),
        ("(assert (= (div x 2) 1))", "integers"),
        ("(declare-const b (_ BitVec 8))", "sort"),
        ("(declare-fun f (Real) Real)", "uninterpreted"),
        ("(set-logic QF_LIA)", "QF_LIA"),
        ("(push 1)", "push"),
        ("(check-sat) (assert false)", "one check-sat"),
        ("(assert (> z 0))", "z is not declared"),
        ("(assert (+ x 1))", "Bool"),
        ("(assert (and x p))", "Bool"),
        ("(assert (> (^ x y) 0))", "exponent"),
        ("(define-fun f ((z Real)) Real (f z))", "f is not declared"),
        ("(declare-const x Real)", "already"),
        ("(assert (> x 0)", "never closed"),
        ("(assert |x)", "never closed"),
    ],
)
def test_errors_name_the_line(commands, message):
    with pytest.raises(InputError, match=f"line 2: .*{message}"):
        solve_smt(XY + commands)


def test_shared_terms_stay_shared():
    lets = "(let ((x (+ x x)) (p (and (or p q) (or p (not q))))) " * 100
    result = solve_smt(f"{XY}(assert (> x 0)) (assert p) (assert {lets}(or (< x 0) (not p)){')' * 100})")
    assert result.status == "unsat"
    assert len(json.dumps(json.loads(result.certificate.to_json())["claim"])) < 200_000


def test_deep_nesting():
    assert solve_smt(f"{XY}(assert (distinct x {'(- 1 ' * 2000}x{')' * 2000}))").status == "unsat"


def test_a_product_of_many_small_numbers():
    names = [f"x{k}" for k in range(20)]
    squares = " ".join(f"(* {x} {x})" for x in names)
    assert (
        solve_smt(f"{declared(names)}(assert (< (+ {squares}) 1))(assert (> (* {' '.join(names)}) 1))").status
        == "unsat"
    )


@pytest.mark.parametrize(("rows", "status"), [(40, "sat"), (110, "unsat")])
def test_dense_linear_systems(rows, status):
    rng, names = random.Random(rows), [f"x{k}" for k in range(36)]
    sums = [f"(+ {' '.join(f'(* {rng.randint(-9, 9)} {x})' for x in names)})" for _ in range(rows)]
    text = declared(names) + "".join(f"(assert ({'=' if k < 5 else '>'} {s} 1))" for k, s in enumerate(sums))
    assert solve_smt(text).status == status


def test_many_distinct_numbers():
    names = [f"x{k}" for k in range(20)]
    assert len(set(solve_smt(f"{declared(names)}(assert (distinct {' '.join(names)}))").point.values())) == 20


def test_points_on_circles_are_rational():
    text = declared(f"{c}{k}" for k in range(5) for c in "xy")
    text += "".join(f"(assert (= (+ (^ x{k} 2) (^ y{k} 2)) 1))" for k in range(5))
    text += "".join(f"(assert (< (+ (* x{i} x{j}) (* y{i} y{j})) 0.4))" for i, j in combinations(range(5), 2))
    point = {name: Fraction(value) for name, value in solve_smt(text).point.items()}
    assert [point[f"x{k}"] ** 2 + point[f"y{k}"] ** 2 for k in range(5)] == [1] * 5


def test_the_command_reads_standard_input_and_prints_the_model(monkeypatch, capsys):
    text = (
        "(declare-const |a b| Real) (declare-const p Bool) (assert (and p (= (* 3 |a b|) -1))) (check-sat) (get-model)"
    )
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    assert main(["smt"]) == 0
    model = "(\n  (define-fun |a b| () Real (- (/ 1.0 3.0)))\n  (define-fun p () Bool true)\n)"
    assert capsys.readouterr().out == f"sat\n{model}\n"


@pytest.mark.parametrize("bound", ["0", "4"])
def test_a_certificate_is_checked_against_its_script(bound):
    text = f"{XY}(assert (< (* x x) {bound})) (assert (or p (> (/ x y) (ite q 1 2))))"
    result = solve_smt(text)
    assert solve_smt(text, check=result.certificate).status == result.status
    with pytest.raises(InvalidCertificate):
        solve_smt(text.replace(f") {bound})", ") 1)"), check=result.certificate)


def test_a_model_that_divides_by_zero_is_rejected():
    document = json.loads(solve_smt(f"{declared('xy')}(assert (= (/ x y) 0))").certificate.to_json())
    document["proof"]["model"] = ["0", "0"]
    with pytest.raises(InvalidCertificate, match="zero"):
        Certificate(json.dumps(document))


def test_damaged_scripts_are_read_or_refused():
    rng, read = random.Random(0), 0
    extra = [
        "let",
        "!",
        ":named",
        "|",
        '"',
        "()",
        "^",
        "0",
        "define-fun",
        "_",
        "((x 1))",
        "\0",
        "é",
        "-",
        "||",
        "1.",
        "abs",
    ]
    for seed in range(500):
        words = re.findall(r"[()]|[^\s()]+", script(seed))
        for _ in range(rng.randint(1, 2)):
            start = rng.randrange(len(words))
            words[start : start + rng.randint(0, 1)] = rng.choices(rng.choice([words, extra]), k=rng.randint(0, 1))
        with suppress(InputError):
            found = read_script(" ".join(words))
            Circuit.of(*lower(Statement(found.variables, found.constraints, FALSE)))
            read += 1
    assert 0 < read < 500


def test_random_formulas_agree_with_z3():
    """benchmarks/random_smt.py goes on from these to thousands."""
    pytest.importorskip("z3")
    answers = [(solve_smt(script(seed), time_limit=0.5), z3_answer(script(seed), 0.5)) for seed in range(40)]
    pairs = [(result.status, theirs) for result, theirs in answers]
    assert not {("sat", "unsat"), ("unsat", "sat")} & set(pairs)
    assert min(pairs.count(("sat", "sat")), pairs.count(("unsat", "unsat"))) >= 5
    assert [result.reason for result, _ in answers if "verifier" in (result.reason or "")] == []
