"""What is pinned here may grow, and must never change: programs depend on it."""

import dataclasses
import doctest
import inspect
import re
import subprocess
import sys
from importlib.resources import files

import pytest

import symsos
from symsos import verifier

OPTIONS = "variables=None, given=(), where=(), symmetry='auto', sparsity='auto', dimension=None, level=None"
SOLVING = "solver='auto', time_limit=120, reduced=None, solution=None, strict=False"
SIGNATURES = {
    "lower_bound": f"(polynomial, *, {OPTIONS}, gap='1e-9', exact=False, form='gram', primary=None, {SOLVING})",
    "upper_bound": f"(polynomial, *, {OPTIONS}, gap='1e-9', exact=False, form='gram', primary=None, {SOLVING})",
    "prove": f"(polynomial, *, {OPTIONS}, form='gram', primary=None, {SOLVING})",
    "solve": "(*, unknowns=(), require=(), variables=None, where=(), minimize=None, maximize=None, minimise=None, "
    f"maximise=None, symmetry='auto', sparsity='auto', gap='1e-9', exact=False, {SOLVING})",
    "solve_sdp": f"(program, constraints=None, right=None, *, symmetry='auto', gap='1e-9', exact=False, {SOLVING})",
    "solve_smt": "(script, *, time_limit=120, check=None)",
    "verify": "(certificate, *, status=None, claim=None, given=(), dimension=None, program=None, bound=None, "
    "where=(), variables=None, effort=None)",
    "molien": "(symmetry, variables=None, *, degree=10, time_limit=None)",
    "invariant_theory": "(symmetry, variables=None, *, degree=None, primary=None, time_limit=None)",
    "Group": "(symmetry, variables)",
    "Certificate": "(text, *, effort='unlimited')",
}
SHARED = "status claim optimum group_order blocks seconds reason warnings certificate to_dict"
MEMBERS = {
    "Result": f"{SHARED} bound attained upper point multiplicities dimension field level to_sympy",
    "Program": "variables number polynomial psd_matrix require minimize maximize solve",
    "ProgramResult": "status claim values bound optimum field group_order blocks seconds reason certificate value "
    "warnings to_dict",
    "SdpResult": f"{SHARED} lower upper",
    "SmtResult": "status point field seconds reason warnings certificate to_dict",
    "Certificate": "load save status claim to_json export to_sympy",
    "Group": "variables generators order",
    "InvariantTheory": "primary secondary syzygies irreps rewrite to_dict",
    "MolienTable": "to_dict",
}


def plain(function):
    parameters = (p.replace(annotation=p.empty) for p in inspect.signature(function).parameters.values())
    return str(inspect.Signature(list(parameters)))


def test_names():
    assert set(symsos.__all__) == {
        *SIGNATURES,
        *MEMBERS,
        "SymsosError",
        "InputError",
        "InputWarning",
        "InvalidCertificate",
        "LimitReached",
    }
    assert issubclass(symsos.InputError, symsos.SymsosError)
    assert issubclass(symsos.InvalidCertificate, symsos.SymsosError)


def test_signatures():
    assert {name: plain(getattr(symsos, name)) for name in SIGNATURES} == SIGNATURES
    assert (
        plain(verifier.verify)
        == "(data, status=None, claim=None, given=(), dimension=None, program=None, bound=None, effort=1)"
    )


def test_members():
    for name, members in MEMBERS.items():
        kind = getattr(symsos, name)
        fields = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
        assert {member for member in [*vars(kind), *fields] if member[0] != "_"} == set(members.split()), name


def test_members_of_irreps():
    def members(value):
        return {name for name in dir(value) if name[0] != "_"}

    table, theory = symsos.molien("signs", "x"), symsos.invariant_theory("signs", "x")
    assert table.group.order == theory.group.order == 2
    shared = {"dimension", "type", "count", "field", "molien", "multiplicities", "matrices"}
    assert members(table.irreps[0]) == shared
    assert members(theory.irreps[0]) == shared | {"equivariants", "form", "pi"}


def test_the_package_is_typed():
    assert files("symsos").joinpath("py.typed").is_file()


def test_slow_libraries_are_imported_on_use():
    def loaded(code):
        report = "; import sys; print(*{'numpy', 'flint', 'scipy', 'sympy', 'cvxpy'} & set(sys.modules))"
        return set(subprocess.check_output([sys.executable, "-c", f"import symsos; {code}{report}"], text=True).split())

    assert loaded("symsos.verify") == set()
    # The second call loads what the first one's process did.
    assert loaded("[symsos.lower_bound('x^4 + y^4 + x*y') for _ in range(2)]") == {"numpy", "flint"}


def test_help_describes_every_parameter_and_field():
    for name in symsos.__all__:
        public = getattr(symsos, name)
        described = set(re.findall(r"^ +(\w+): \S", inspect.getdoc(public), re.MULTILINE))
        if name in SIGNATURES:
            assert described == set(inspect.signature(public).parameters), name
        for member in MEMBERS.get(name, "").split():
            value = vars(public).get(member)
            if inspect.isfunction(value) or isinstance(value, classmethod):
                parameters = set(inspect.signature(getattr(public, member)).parameters) - {"self"}
                assert parameters <= set(re.findall(r"`(\w+)`", value.__doc__)), member
            else:
                assert member in described or (isinstance(value, property) and value.__doc__), member


@pytest.mark.parametrize("name", symsos.__all__)
def test_help_has_an_example_that_runs(name):
    text = inspect.getdoc(getattr(symsos, name))
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, name, None, None))
    assert (outcome.failed, outcome.attempted > 0, "docs/" in text) == (0, True, False)
