"""Problems of every kind keep their answers and their formats, however they are spelled."""

import json
import random

import pytest
import released_verifier
from hypothesis import given, settings
from hypothesis import strategies as st
from spellings import CORPUS, SPELLINGS, read_records, respelled
from versions import result_of

import symsos

pytestmark = pytest.mark.usefixtures("in_this_process")

RECORDS = {record["id"]: record for record in read_records(CORPUS)}
TOO_MANY_CASES = pytest.mark.xfail(strict=True, reason="without logic, every choice of pieces is listed")
MARKS = {"thirteen-absolute-values": [TOO_MANY_CASES], "hlawka-on-the-line": [pytest.mark.slow]}


@pytest.mark.parametrize("name", [pytest.param(name, marks=MARKS.get(name, ())) for name in RECORDS])
def test_a_problem_gets_its_status_in_a_format_that_the_released_verifier_accepts(name):
    expected, result = RECORDS[name]["meta"], result_of(RECORDS[name], 60)
    assert result.status == expected["status"]
    text = result.certificate.to_json()
    assert json.loads(text)["version"] <= expected["version"]
    assert released_verifier.verify(text, result.status)


@pytest.mark.slow
@pytest.mark.parametrize("spelling", ["with_implies", "with_an_inequation", "with_a_false_alternative"])
def test_a_sparse_statement_is_proved_with_logic_too(spelling):
    keywords = respelled(RECORDS["rosenbrock-40"], spelling, random.Random(0))
    assert symsos.prove(**keywords).status == "proved"


def sums_of(*terms):
    summands = st.tuples(st.sampled_from([-2, -1, 1, 2, 3]), st.sampled_from(terms))
    return st.lists(summands, min_size=1, max_size=3).map(lambda pairs: " + ".join(f"({c})*{t}" for c, t in pairs))


def relations_of(sides):
    return st.tuples(sides, st.sampled_from([">=", "<=", ">"]), sides).map(" ".join)


@settings(max_examples=20)
@given(
    relations_of(sums_of("1", "x", "y", "x^2", "y^2", "x*y", "abs(x)")),
    st.lists(relations_of(sums_of("1", "x", "y")), max_size=2),
    st.integers(0, 99).map(random.Random),
)
def test_equivalent_spellings_get_one_verdict(statement, constraints, rng):
    record = {"polynomial": statement, "given": constraints}
    statuses = {symsos.prove(**respelled(record, spelling, rng)).status for spelling in SPELLINGS}
    assert statuses <= {"proved", "infeasible"} or statuses == {"disproved"}
