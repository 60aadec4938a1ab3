"""No output replaces an input, and a stream that cannot be used is no internal error."""

import io
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import symsos

SDP = "1\n1\n1\n1\n0 1 1 1 3\n1 1 1 1 1\n"

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it needs /dev/full and a shell")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize("name", ["in.json", "./sub/../in.json", "soft", "hard"])
@pytest.mark.parametrize(
    "command",
    [
        *(f"{task} --file in.json {option}" for task in ("bound", "prove", "solve") for option in ("-o", "--reduced")),
        *(f"{task} --solution in.json {option}" for task in ("bound x", "sdp p") for option in ("-o", "--reduced")),
        "sdp in.json -o",
        "sdp in.json --reduced",
        "smt in.json -o",
        "smt s --check in.json -o",
        "export in.json --to terms -o",
    ],
)
def test_no_output_overwrites_an_input(command, name, cli, folder):
    Path("in.json").write_text("precious")
    Path("sub").mkdir()
    os.symlink("in.json", "soft")
    os.link("in.json", "hard")
    code, _, errors = cli(*command.split(), name)
    assert (code, Path("in.json").read_text(), Path(name).read_text()) == (2, "precious", "precious")
    assert "would overwrite the input in.json" in errors


def test_two_outputs_are_two_files(cli, folder):
    os.symlink("new", "link")
    for other in ("new", "link"):
        code, _, errors = cli("bound", "x^4 - x", "--reduced", "new", "-o", other)
        assert (code, "would overwrite the other output new" in errors, os.path.exists("new")) == (2, True, False)
    assert cli("bound", "x^4 - x", "--reduced", os.devnull, "-o", os.devnull)[0] == 0


def test_the_keywords_are_checked_too(folder):
    Path("p").write_text(SDP)
    with pytest.raises(symsos.InputError, match="would overwrite the input p"):
        symsos.solve_sdp("p", reduced=folder / "p")
    with pytest.raises(symsos.InputError, match="would overwrite the input p"):
        symsos.lower_bound("x^4 - x", reduced=folder / "p", solution="p")
    assert Path("p").read_text() == SDP


def test_a_certificate_of_a_batch_does_not_replace_its_problems(cli, folder):
    text = json.dumps({"meta": symsos.verifier.FORMAT, "id": "a", "polynomial": "x^2"})
    Path("a.json").write_text(text)
    Path("results.jsonl").touch()
    assert (cli("batch", "a.json", "--out", ".")[0], Path("a.json").read_text()) == (2, text)


class Full(io.StringIO):
    def write(self, _):
        raise OSError(28, "No space left on device")


@pytest.mark.parametrize(("stream", "cause"), [(Full(), "No space left on device"), (None, "it is closed")])
@pytest.mark.parametrize(
    "command",
    ["prove x^2", "export c --to terms", "molien --variables x --symmetry signs", "batch b --out o", "-h", "--version"],
)
def test_every_command_reports_an_output_that_fails(command, stream, cause, cli, folder, monkeypatch):
    symsos.prove("x^2").certificate.save("c")
    Path("b").write_text("{}")
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        code, _, errors = cli(*command.split())
    assert code == 2 and errors.endswith(f"symsos: error: cannot write to standard output: {cause}\n")


@on_linux
@pytest.mark.parametrize(
    ("command", "code", "output", "errors"),
    [
        ("prove x^2 >/dev/full", 2, "", "cannot write to standard output: No space left on device"),
        ("prove x^2 <&- >&-", 2, "", "cannot write to standard output: it is closed"),
        ("prove x^2 <&- 2>&-", 0, "proved", ""),
        ("prove + 2>/dev/full", 2, "", ""),
        ("smt <&-", 2, "", "cannot read standard input: it is closed"),
        ("smt -o s <s", 2, "", "cannot write s: that would overwrite standard input; choose another path"),
    ],
)
def test_streams_in_a_shell(command, code, output, errors, folder, monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    Path("s").write_text("(check-sat)")
    run = subprocess.run(f"'{sys.executable}' -m symsos {command}", shell=True, capture_output=True, text=True)
    assert (run.returncode, run.stdout.partition(":")[0]) == (code, output)
    assert run.stderr == (errors and f"symsos: error: {errors}\n")


def test_version(cli):
    code, output, _ = cli("--version")
    assert code == 0 and re.fullmatch(r"symsos [0-9]+\.[0-9]+\S*\n", output)
