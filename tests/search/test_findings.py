"""The findings on made-up outcomes, and the log on real ones."""

import logging
import os
import re
import subprocess
import sys

import pytest
from flint import fmpq
from support import MOTZKIN, S3_QUARTIC

import symsos
from symsos.api.option_input import read_options
from symsos.points.explorer import Sample
from symsos.problems.proofs import SumOfSquares
from symsos.search.findings import Findings
from symsos.search.outcomes import Attained, Bounded, Failed, Proved, Trial, Why

PROOF = SumOfSquares([], [])


def options(level=None, exact=False):
    return read_options(level=level, gap="1/100", exact=exact)


def bounded(value, level=0, is_within_gap=True):
    return Bounded(Trial("", level, (level + 1,)), PROOF, fmpq(value), is_within_gap, False)


def attained(value):
    return Attained(Trial(""), Sample([], fmpq(value)))


def failed(detail, level=None, why=Why.NO_PROOF):
    return Failed(Trial("", level), why, detail)


def test_the_best_bound_and_point_are_kept():
    outcomes = bounded(1), attained(9), bounded(3, 1), attained(4), bounded(2, 2), bounded(3, 3), attained(5)
    findings = Findings(options(), outcomes)
    assert (findings.bound, findings.trial.level, findings.sample.value, findings.is_sharp) == (3, 1, 4, False)
    assert findings.after(attained("3001/1000")).is_sharp
    assert not findings.is_sharp


@pytest.mark.parametrize(
    ("outcomes", "keywords", "reason"),
    [
        ([failed("first", 0), failed("second", 1), failed("a look", why=Why.NO_POINT)], {}, "second"),
        ([failed("first", 0), failed("late", why=Why.INTERRUPTED)], {}, "late"),
        (
            [failed("weak", 0, Why.NOT_STRICT), failed("other", 1), failed("late", why=Why.INTERRUPTED)],
            {},
            "weak; late",
        ),
        ([failed("first", 0), Proved(Trial("", 1), PROOF)], {}, None),
        ([bounded(1), attained(1)], {}, None),
        ([bounded(1), attained(2)], {"level": 0}, None),
        ([bounded(1), attained(2)], {}, "the bound holds but no point was found that meets it"),
        ([bounded(1, 0, False), failed("lost", 0)], {}, "the bound holds but may not be within the gap: lost"),
        ([bounded(1), attained(1)], {"exact": True}, "the bound holds but the exact optimum was not certified"),
    ],
)
def test_the_reason_follows_from_the_outcomes(outcomes, keywords, reason):
    assert Findings(options(**keywords), tuple(outcomes)).reason == reason


def test_the_log_shows_what_was_tried_its_size_its_time_and_why_it_failed(caplog, cli):
    with caplog.at_level(logging.INFO, "symsos"):
        symsos.prove(MOTZKIN)
    pattern = r"level 0, degree 6, no multiplier, blocks 1, 1, 1, [0-9.]+ s: level 0 seems to hold no proof"
    assert any(re.fullmatch(pattern, message) for message in caplog.messages)
    assert caplog.messages[-1].endswith(": proved")
    code, output, errors = cli("prove", MOTZKIN, "--verbose", "--json")
    assert (code, output[0], bool(re.search(pattern, errors))) == (0, "{", True)
    assert cli("prove", MOTZKIN)[2] == ""


def test_certificates_do_not_depend_on_the_order_of_hashes():
    script = f"import symsos; print(symsos.lower_bound({S3_QUARTIC!r}, given='x, y, z <= 1').certificate.to_json())"
    first, second = (
        subprocess.check_output([sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "12"
    )
    assert first == second
