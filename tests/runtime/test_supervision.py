"""Limits hold whatever a step does. How promptly is measured by benchmarks/limits.py, not here."""

import json
import logging
import os
import resource
import signal
import subprocess
import sys
import time
from fractions import Fraction
from functools import partial

import psutil
import pytest
import supervised_work as work
from supervised_work import hang
from support import S3_MINIMUM, S3_QUARTIC

import symsos
from symsos.runtime import memory, progress, stages, threads
from symsos.runtime.supervision import Ending, supervised

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux runs the work in a child process")


@pytest.fixture(params=["forked", "served"])
def either_child(request, monkeypatch):
    if request.param == "served":
        request.getfixturevalue("beside_a_thread")
    else:
        monkeypatch.setattr(threads, "is_alone", lambda: True)  # the other threads of this process are idle


@pytest.fixture
def patch_child(monkeypatch):
    """As `monkeypatch.setattr`, in the process that does the work."""
    changes = {}

    def with_changes(task, *arguments, **keywords):
        return supervised(partial(work.patched, changes, task), *arguments, **keywords)

    for caller in ("running", "limits"):
        monkeypatch.setattr(f"symsos.api.{caller}.supervised", with_changes)
    return changes.__setitem__


def test_a_value_comes_back(either_child):
    assert supervised(partial(work.echo, "x" * 3_000_000), 60, 60) == Ending("x" * 3_000_000)


def test_what_was_put_aside_survives_a_step_that_cannot_be_interrupted(either_child):
    ending = supervised(work.put_aside_and_hang, 0.5, 0.5)
    assert ending == Ending(2, "the time limit of 0.5 s was reached; raise --time-limit")


@pytest.mark.parametrize("aborts", [True, False], ids=["as FLINT", "as NumPy"])
def test_running_out_of_memory_is_an_ending(aborts, monkeypatch):
    monkeypatch.setattr(threads, "is_alone", lambda: True)
    monkeypatch.setattr(memory, "memory_bytes", lambda: 2**29)
    ending = supervised(partial(work.exhaust_memory, aborts), 60, 60)
    assert ending.value == "best"
    assert "memory" in ending.interruption and ending.interruption.endswith("blocks up to 999")


@pytest.mark.parametrize(("aborts", "cause"), [(True, "(status 6)"), (False, "the memory ran out")])
def test_the_servers_child_has_the_callers_memory_limit(aborts, cause, beside_a_thread, monkeypatch):
    supervised(work.parent, 60, 60)
    real = resource.getrlimit
    monkeypatch.setattr(resource, "getrlimit", lambda kind: (2**31, real(kind)[1]))
    ending = supervised(partial(work.exhaust_memory, aborts), 60, 60)
    assert ending.value == "best"
    assert cause in ending.interruption and ending.interruption.endswith("blocks up to 999")


def test_errors_logs_progress_and_stages_reach_the_caller(caplog, either_child):
    reports = []
    with caplog.at_level(logging.INFO, "symsos"), progress.listening(reports.append), stages.timed() as seconds:
        assert supervised(work.log_and_report, 60, 60).value == 7
    assert (caplog.messages, reports, "oracle" in seconds) == (["100% sure"], ["half way"], True)
    with pytest.raises(KeyError, match="lost"):
        supervised(work.fail, 60, 60)


def test_in_this_process_the_deadline_still_counts(monkeypatch):
    monkeypatch.setenv("SYMSOS_IN_PROCESS", "1")
    ending = supervised(work.run_out_of_time, 3, 3)
    assert ending == Ending(os.getpid(), "the time limit of 3 s was reached; raise --time-limit")


@pytest.mark.slow
def test_a_certified_bound_survives_a_later_attempt_that_hangs(patch_child):
    patch_child("symsos.points.point_search.suggested_points", hang)
    patch_child("symsos.search.tuning.SHARPNESS_MARGIN", 0)
    result = symsos.lower_bound(S3_QUARTIC, time_limit=3)
    assert 0 < Fraction(S3_MINIMUM) - result.bound < Fraction(1, 10**8)
    assert symsos.verify(result.certificate, claim=f"{S3_QUARTIC} >= -2.113")
    assert result.reason.endswith("the time limit of 3 s was reached; raise --time-limit")
    assert result.reason in str(result)


@pytest.mark.parametrize(
    ("place", "reason"),
    [("symsos.api.polynomials.read_problem", "still being read"), ("symsos.verifier.verify", "time limit")],
)
def test_reading_and_verification_are_limited_too(place, reason, patch_child):
    patch_child(place, hang)
    result = symsos.prove("x^2 >= 0", time_limit=0.3)
    assert (result.status, result.certificate) == ("unknown", None)
    assert reason in result.reason


@pytest.mark.parametrize("command", ["molien", "invariants"])
def test_invariant_theory_takes_the_limit(command, cli, patch_child):
    arguments = [command, "--variables", "x,y", "--symmetry", "symmetric", "--json", "--time-limit"]
    assert json.loads(cli(*arguments, 60)[1])["order"] == 2
    patch_child("symsos.invariants.molien.Molien.__init__", hang)
    code, output, errors = cli(*arguments, 0.2)
    assert (code, output) == (3, "")
    assert "the time limit of 0.2 s was reached" in errors and "a lower --degree" in errors


def test_invariant_theory_gives_the_same_with_a_limit():
    free, limited = (symsos.invariant_theory("symmetric", "x y z", time_limit=limit) for limit in (None, 60))
    assert (limited.to_dict(), str(limited), limited.irreps[1].pi) == (free.to_dict(), str(free), free.irreps[1].pi)
    assert symsos.molien("cyclic", "x y z", time_limit=60).to_dict() == symsos.molien("cyclic", "x y z").to_dict()


def test_a_theory_keeps_its_pi_matrices_for_later_calls(patch_child):
    theory = symsos.invariant_theory("symmetric", "x y z")
    assert symsos.lower_bound(S3_QUARTIC, symmetry=theory, form="invariants").status == "proved"
    patch_child("symsos.invariants.theory.ground_modules", hang)
    assert symsos.lower_bound(f"{S3_QUARTIC} + 1", symmetry=theory, form="invariants", time_limit=9).status == "proved"


def test_an_export_takes_a_limit(cli, patch_child, tmp_path):
    certificate, source, target = symsos.prove("x^2 >= 0").certificate, tmp_path / "c.json", tmp_path / "out"
    certificate.save(source)
    assert certificate.export("lean", time_limit=60) == certificate.export("lean")
    assert cli("export", source, "--to", "lean", "--time-limit", 60) == (0, certificate.export("lean"), "")
    assert cli("export", source, "--to", "lean", "--time-limit", "soon")[0] == 2
    patch_child("symsos.verifier.verify", hang)
    code, output, errors = cli("export", source, "--to", "lean", "--time-limit", 0.01, "-o", target)
    assert (code, output, target.exists()) == (3, "", False) and "the time limit of 0.01 s was reached" in errors
    patch_child("json.loads", hang)
    with pytest.raises(symsos.LimitReached, match="time limit"):
        certificate.export("lean", time_limit=0.01)


@pytest.mark.parametrize(("number", "code"), [(signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)])
def test_an_interrupt_or_a_kill_leaves_no_process_behind(number, code):
    script = (
        "import ctypes, sys, symsos.api.polynomials as api; from symsos.cli.main import main; "
        "api.read_problem = lambda *_, **__: ctypes.PyDLL(None).sleep(600); sys.exit(main(['prove', 'x']))"
    )
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.DEVNULL) as command:
        while not (children := psutil.Process(command.pid).children()):
            assert command.poll() is None
            time.sleep(0.05)
        command.send_signal(number)
        assert command.wait(60) == code
    for _ in range(600):
        if not children[0].is_running() or children[0].status() == psutil.STATUS_ZOMBIE:
            return
        time.sleep(0.1)
    pytest.fail("the solver's process is still running")
