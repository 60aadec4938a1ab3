"""verifier.py is the checker's modules and nothing else, and the modules keep to their rules."""

import ast
import graphlib
import re
import runpy
import shutil

import pytest
from support import ROOT

from symsos import verifier

TOOL = runpy.run_path(str(ROOT / "tools" / "assemble_verifier.py"))
SOURCE = ROOT / "src" / "symsos" / "checker"
MODULES = [name for part in TOOL["PARTS"].values() for name in part]


def imported_by(name):
    nodes = ast.walk(ast.parse((SOURCE / f"{name}.py").read_text(encoding="utf-8")))
    origins = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    return {origin.removeprefix("symsos.checker.") for origin in origins if origin.startswith("symsos")}


def test_the_assembled_file_is_not_stale():
    text = (SOURCE.parent / "verifier.py").read_text(encoding="utf-8")
    assert text.startswith("# GENERATED")
    assert text == TOOL["assemble"](), "run python tools/assemble_verifier.py"


def test_the_modules_import_only_each_other_with_no_cycle():
    order = graphlib.TopologicalSorter({name: imported_by(name) for name in MODULES}).static_order()
    assert sorted(order) == sorted(MODULES)


def test_the_modules_are_short():
    assert max(len(path.read_text(encoding="utf-8").splitlines()) for path in SOURCE.glob("*.py")) <= 400


def test_no_rule_uses_wording_or_pinning():
    users = [name for name in MODULES if imported_by(name) & {"wording", "pinning", "formula_pinning"}]
    assert users == ["certificates", "formula_pinning"]


def test_the_formats_page_lists_the_modules_in_the_order_of_the_file():
    page = (ROOT / "docs" / "certificates.md").read_text(encoding="utf-8")
    assert re.findall(r"^\| `(\w+)\.py` \|", page, re.MULTILINE) == MODULES


@pytest.mark.parametrize(
    ("module", "old", "new", "message"),
    [
        ("wording", "def bracketed(", "def is_psd(", "two meanings: is_psd"),
        ("wording", "def bracketed(", "def all(", "two meanings: all"),
        ("wording", "def bracketed(", "def Fraction(", "two meanings: Fraction"),
        ("wording", "import re\n", "import numpy\n", "standard library"),
        ("wording", "import re\n", "from symsos.errors import InputError\n", "standard library"),
        ("wording", "import TOKEN", "import NAME as TOKEN", "renames"),
        ("errors", "    if not condition:", "    import os\n    if not condition:", "all its imports"),
    ],
)
def test_the_assembler_refuses_what_joining_could_change(tmp_path, module, old, new, message):
    path = shutil.copytree(SOURCE, tmp_path / "checker") / f"{module}.py"
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    with pytest.raises(ValueError, match=message):
        TOOL["assemble"](path.parent)


def test_the_assembler_refuses_to_leave_a_module_out(tmp_path):
    source = shutil.copytree(SOURCE, tmp_path / "checker")
    (source / "new_rule.py").write_text('"""A rule."""\n')
    with pytest.raises(ValueError, match="each module"):
        TOOL["assemble"](source)


def test_what_programs_use_of_the_released_verifier_is_still_there():
    assert (verifier.FORMAT, verifier.VERSION, verifier.NAME) == ("symsos-certificate", 1, "[A-Za-z][A-Za-z0-9_]*")
    assert verifier.STATUSES == ("proved", "infeasible", "disproved", "unbounded", "not-sos")
    limits = {"DEGREE": 2_000, "DIGITS": 200_000, "NESTING": 200, "FIELD_DEGREE": 128}
    limits |= {"PRODUCTS": 50_000_000, "ORBIT": 5_000_000, "BASIS": 5_000, "WIDTH": 32}
    assert {name: getattr(verifier, f"MAX_{name}") for name in limits} == limits
    assert all(callable(getattr(verifier, name)) for name in ["verify", "main", "load", "symmetric_function"])


def test_the_formats_page_gives_valid_examples():
    page = (ROOT / "docs" / "certificates.md").read_text(encoding="utf-8")
    examples = re.findall(r'^```json\n(\{"format".*?)^```', page, re.DOTALL | re.MULTILINE)
    assert len(examples) >= 4
    assert all(verifier.verify(text).startswith("proved") for text in examples)
