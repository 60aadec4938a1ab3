"""The source has layers, and no import cycle, wherever an import stands."""

import ast
import graphlib
import sys

from support import ROOT

SOURCE = ROOT / "src"
ENTRY_POINTS = {"symsos", "symsos.__main__"}  # they stand above all layers
LAYERS = (
    *("errors", "checker", "verifier", "runtime", "algebra", "syntax", "groups", "invariants", "sdp", "problems"),
    *("transforms", "relaxations", "points", "search", "certificates", "exports", "api", "cli"),
)
MOST_LINES = 800


def module_name(path):
    return ".".join(path.relative_to(SOURCE).with_suffix("").parts).removesuffix(".__init__")


MODULES = {module_name(path): path for path in SOURCE.rglob("*.py")}


def imports_of(name):
    """Also those inside functions, and those for type checking only."""
    found = set()
    for node in ast.walk(ast.parse(MODULES[name].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            found.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{name} has a relative import"
            members = (f"{node.module}.{alias.name}" for alias in node.names)
            found.update(member if member in MODULES else node.module for member in members)
    return found


def layer_of(name):
    return name.split(".")[1]


def test_each_layer_imports_only_those_listed_before_it():
    assert set(LAYERS) == {layer_of(name) for name in MODULES.keys() - ENTRY_POINTS}
    for name in MODULES.keys() - ENTRY_POINTS:
        for imported in imports_of(name) & MODULES.keys():
            # The package itself hands out the public names of api/.
            layer = "api" if imported == "symsos" else layer_of(imported)
            assert LAYERS.index(layer) <= LAYERS.index(layer_of(name)), f"{name} imports {imported}"


def test_there_is_no_import_cycle():
    graph = {name: imports_of(name) & MODULES.keys() for name in MODULES}
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(MODULES)


def test_the_verifier_needs_only_the_standard_library():
    assert {name.split(".")[0] for name in imports_of("symsos.verifier")} <= sys.stdlib_module_names


def test_files_are_short():
    lengths = {name: len(path.read_text(encoding="utf-8").splitlines()) for name, path in MODULES.items()}
    assert [name for name, length in lengths.items() if length > MOST_LINES] == ["symsos.verifier"]
