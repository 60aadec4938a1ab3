"""Runs the examples in the README and the manual. In expected output, ... stands for anything."""

import doctest
import logging
import os
import re
import shutil
import subprocess
import sys
import types
from pathlib import Path

import pytest
from support import MOTZKIN, ROOT

from symsos import prove, verifier
from symsos.search import prepared

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
pages = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")], ids=lambda page: page.stem)
@pytest.mark.slow
def test_commands(page, tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    shutil.copytree(ROOT / "certificates" / "programs", tmp_path / "certificates" / "programs")
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, expected = re.fullmatch(r"(.*?[^\\])\n(.*)", example, re.DOTALL).groups()
        run = subprocess.run(
            command, shell=True, cwd=tmp_path, env=os.environ | {"PATH": path}, capture_output=True, text=True
        )
        pattern = ".*".join(re.escape(part) for part in re.split(r"(?<=\n)\.\.\.\n|\.\.\.", expected))
        assert re.fullmatch(pattern, run.stdout + run.stderr, re.DOTALL), f"{command}\n{run.stdout}{run.stderr}"


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "pycon")], ids=lambda page: page.stem)
def test_python(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, None, None)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


def test_the_specifications_example_is_valid():
    assert verifier.verify(blocks(ROOT / "docs" / "certificates.md", "json")[0]).startswith("proved")


def test_the_records_in_the_manual_are_the_stored_ones():
    stored = {path.read_text() for path in (ROOT / "certificates" / "programs").glob("*.toml")}
    assert set() < set(blocks(ROOT / "docs" / "programs.md", "toml")) <= stored


@pages
def test_links(page):
    for target, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]


def test_the_example_transform_works_once_it_is_registered(monkeypatch, patch_solver, caplog):
    module = types.ModuleType("example")
    monkeypatch.setitem(sys.modules, "example", module)
    exec(blocks(ROOT / "docs" / "architecture.md", "python")[0], vars(module))
    patch_solver(prepared, "SIMPLIFICATIONS", (module.MakeMonic, *prepared.SIMPLIFICATIONS))
    cases = [("3*x^2 + 3 >= 6*x", ()), (f"7*({MOTZKIN})", ()), ("5*x^2 >= 5", "x = 1"), ("2*x >= 0", "x^3 >= 0")]
    for statement, given in cases:
        caplog.clear()
        with caplog.at_level(logging.INFO, "symsos"):
            assert prove(statement, given=given).status == "proved"
        assert "transform MakeMonic" in caplog.text
