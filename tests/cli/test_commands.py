import json
import os
import pty
import signal
import subprocess
import sys

import pytest
from support import MOTZKIN, S3_QUARTIC

import symsos
from symsos.runtime import files


def test_bound_then_verify(cli, tmp_path):
    path = tmp_path / "s3.json"
    code, output, errors = cli("bound", S3_QUARTIC, "-o", path)
    assert (code, errors) == (0, "")
    assert output.startswith(f"proved: {S3_QUARTIC} >= -2.11291388")
    assert cli("verify", path, "--claim", f"-2.113 <= {S3_QUARTIC}")[0] == 0
    assert cli("verify", path, "--status", "disproved")[0] == 1
    assert cli("verify", path, tmp_path / "missing.json")[0] == 2
    assert json.loads(cli("export", path, "--to", "terms")[1])["squares"]


@pytest.mark.parametrize(
    ("arguments", "status", "code"),
    [
        (["prove", "-x + x^2 + 1"], "proved", 0),
        (["prove", "-h^2"], "disproved", 1),
        (["bound", "-o^2"], "unbounded", 1),
        (["prove", MOTZKIN, "--level", "0"], "not-sos", 3),
        (["prove", "x^4 + x + 1", "--time-limit", "1e-9"], "unknown", 3),
    ],
)
def test_statuses_and_exit_codes(cli, arguments, status, code):
    found, output, _ = cli(*arguments, "--json")
    assert (json.loads(output)["status"], found) == (status, code)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("f.txt", "x^2 +\r\n 0.1\r\n"),
        ("f.json", '{"id": "\u00e9", "task": "bound", "polynomial": "x^2 + 0.1", "gap": 1e-3}'),
        ("f.toml", '# \u00e9\r\npolynomial = "x^2 + 0.1"\r\nvariables = ["x"]\r\ntime_limit = 9.5\r\n'),
    ],
)
def test_files(cli, tmp_path, name, text, encoding):
    (tmp_path / name).write_bytes(text.encode(encoding))
    assert json.loads(cli("bound", "--file", tmp_path / name, "--json")[1])["bound"] == "1/10"


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        ('{"polynomial": "x", "levle": 0}', "did you mean level"),
        ('{"polynomial": "x", "polynomial": "y"}', "twice"),
        ('{"polynomial": "x", "task": "prove"}', "symsos prove"),
        ('{"polynomial": "x", "level": true}', "whole number"),
        ('{"polynomial": "x", "gap": -1}', "positive"),
        ('{"polynomial": "x", "solver": "nonesuch"}', "choose from auto"),
        ('{"polynomial": "x", "variables": ["y"]}', "not among"),
        ('{"polynomial": "x >= 0"}', "not a relation"),
        ("{}", "no polynomial"),
        ("[", "line 1"),
    ],
)
def test_bad_records(cli, tmp_path, record, cause):
    (tmp_path / "f.json").write_text(record)
    code, output, errors = cli("bound", "--file", tmp_path / "f.json")
    assert (code, output) == (2, "")
    assert cause in errors


def test_a_bad_destination_is_refused_first(cli, tmp_path):
    code, _, errors = cli("bound", "x^2", "-o", tmp_path / "nowhere" / "c.json")
    assert code == 2
    assert "does not exist" in errors


def test_an_internal_error_is_no_verdict(cli, monkeypatch):
    monkeypatch.delenv("SYMSOS_TRACEBACK", raising=False)
    monkeypatch.setattr(symsos, "prove", lambda **_: 1 / 0, raising=False)
    code, _, errors = cli("prove", "x")
    assert code == 70
    assert "Traceback" not in errors


def test_an_interrupted_write_keeps_the_old_file(tmp_path, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    path = tmp_path / "c.json"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        files.write_text(path, "new")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_progress_and_ctrl_c_on_a_terminal(tmp_path):
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "symsos", "bound", S3_QUARTIC, "--gap", "1e-9000", "-o", tmp_path / "c.json"]
    with subprocess.Popen(command, stderr=theirs, stdout=subprocess.DEVNULL) as process:
        os.close(theirs)  # so that reading fails, rather than waits, once the command has ended
        shown = os.read(ours, 1000)
        process.send_signal(signal.SIGINT)
        while b"interrupted" not in shown:
            shown += os.read(ours, 1000)
    assert process.returncode == 130
    assert b"digits" in shown
    assert b"Traceback" not in shown
    assert not list(tmp_path.iterdir())
